"""The gaps in service as the operator reads them."""

import re
from dataclasses import replace

from uavplanner_gui.model.notes import as_note
from uavplanner_gui.model.plan import Gap, Plan


def shown_gaps(plan: Plan) -> list[Gap]:
    """The plan counts a new point's gap from T+0, but nobody waited for that point before the report."""
    new = _new_points(plan)
    gaps = (
        replace(gap, from_s=min(max(gap.from_s, plan.replanned_s), gap.to_s)) if gap.point in new else gap
        for gap in plan.gaps
    )
    return sorted(gaps, key=lambda gap: gap.from_s)


def _new_points(plan: Plan) -> list[str]:
    """Those of the last replan. They come last in the plan, and its note names the first few."""
    notes = (note for note in map(as_note, plan.notes) if note.code == "new_points")
    named = {name for note in notes for name in re.findall(r"\w+", str(note.values["points"]))}
    ids = [point.id for point in plan.points]
    return next((ids[index:] for index, point in enumerate(ids) if point in named), [])
