"""What the map shows of a plan, whether it is finished or still being searched for."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from uavplanner_gui.engine.layout import Progress
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.coverage import DiscCoverage
from uavplanner_gui.model.plan import Footprint, Plan
from uavplanner_gui.model.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Picture:
    standing: Literal["current", "live", "stale", "failed"]
    scenario: Scenario
    points: Floats  # rows of (x, y)
    point_ids: tuple[str, ...]
    circle_of_point: Ints
    circle_ids: tuple[str, ...]
    routes: tuple[Floats, ...]
    circle_of_route: Ints
    plan: Plan | None = None  # None while it is live

    @classmethod
    def of_plan(cls, plan: Plan, stale: bool) -> Picture:
        circle_of = {point: index for index, circle in enumerate(plan.circles) for point in circle.point_ids}
        flown = [point for point in plan.points if point.id in circle_of]
        return cls(
            standing="failed" if not plan.flyable else "stale" if stale else "current",
            scenario=plan.scenario,
            points=np.array([point.position for point in flown], dtype=float).reshape(-1, 2),
            point_ids=tuple(point.id for point in flown),
            circle_of_point=np.array([circle_of[point.id] for point in flown], dtype=np.int64),
            circle_ids=tuple(circle.id for circle in plan.circles),
            routes=tuple(np.array(route) for circle in plan.circles for route in circle.routes),
            circle_of_route=_owners([len(circle.routes) for circle in plan.circles]),
            plan=plan,
        )

    @classmethod
    def of_progress(cls, progress: Progress, scenario: Scenario) -> Picture:
        return cls(
            standing="live",
            scenario=scenario,
            points=progress.points.reshape(-1, 2),
            point_ids=tuple(f"P{number + 1}" for number in range(len(progress.points))),
            circle_of_point=np.array(progress.circle_of_point, dtype=np.int64),
            circle_ids=tuple(
                f"C{number + 1}" for number in range(max(progress.circle_of_point, default=-1) + 1)
            ),
            routes=tuple(route for routes in progress.routes for route in routes),
            circle_of_route=_owners([len(routes) for routes in progress.routes]),
        )

    @cached_property
    def footprints(self) -> list[Footprint]:
        if self.plan is not None:
            of_point = {point.id: point.footprint for point in self.plan.points}
            return [of_point[point] for point in self.point_ids]
        coverage = DiscCoverage(self.scenario)  # tracing the terrain's shadows would hold up the window
        return [coverage.footprint(xy) for xy in self.scenario.frame.to_metres(self.points)]

    @cached_property
    def outages(self) -> dict[str, str]:
        """By point, as of the last replan: "no service" for the rest of the mission, or else "gaps"."""
        if (plan := self.plan) is None:
            return {}
        end_s, to_come = plan.scenario.operation.duration_s, plan.open_gaps
        since_s = max(plan.replanned_s, 0)
        dark = {gap.point for gap in to_come if gap.from_s <= since_s and gap.to_s >= end_s}
        return {gap.point: "no service" if gap.point in dark else "gaps" for gap in to_come}

    @property
    def shadowed(self) -> bool:
        """Whether the footprints are what the terrain leaves of their discs."""
        return self.plan is not None and self.scenario.terrain is not None

    def circle_id(self, point: int) -> str:
        return self.circle_ids[self.circle_of_point[point]]


def _owners(counts: list[int]) -> Ints:
    return np.repeat(np.arange(len(counts)), counts)
