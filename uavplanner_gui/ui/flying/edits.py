"""Which edits a flying plan can take: another wind, more zones and more people."""

from dataclasses import replace

import numpy as np

from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.population import Cluster
from uavplanner_gui.model.report import Report
from uavplanner_gui.model.scenario import Scenario

MOST_NEW_ROWS = 1000  # each imported row becomes a cluster; more than this is a new population


def with_edits(plan: Plan, edited: Scenario, report: Report) -> tuple[Plan, Report] | None:
    """What to replan so that it takes in the edits as well as the report. None if no report can say them."""
    known = plan.scenario.replace(
        name=edited.name, no_fly_known=edited.no_fly_known, no_fly_known_up_to_m=edited.no_fly_known_up_to_m
    )
    old, new = known.operation, edited.operation
    zones, clusters, rows = len(known.no_fly), len(known.clusters), len(known.users)
    if len(edited.users) > rows + MOST_NEW_ROWS or not np.array_equal(edited.users[:rows], known.users):
        return None
    without = edited.replace(
        operation=new.replace(wind_mps=old.wind_mps, wind_from_deg=old.wind_from_deg),
        no_fly=edited.no_fly[:zones],
        clusters=edited.clusters[:clusters],
        users=known.users,
    )
    if without != known:
        return None
    imported = (Cluster((x, y), people, 0.0) for x, y, people in edited.users[rows:].tolist())
    return replace(plan, scenario=known), replace(
        report,
        wind=report.wind or (None if new == old else (new.wind_mps, new.wind_from_deg)),
        zones=edited.no_fly[zones:],
        crowds=(*edited.clusters[clusters:], *imported),
    )
