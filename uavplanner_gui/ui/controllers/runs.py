"""The kinds of run that the planner starts. The engine is imported in the worker: it takes seconds."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from shapely import Geometry

from uavplanner_gui.engine.layout import Progress
from uavplanner_gui.model.coverage import traced
from uavplanner_gui.model.errors import InfeasibleError, InputError
from uavplanner_gui.model.parameters import SolverOptions
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.workspace import Draft

# A warm start begins near a good plan, so a short search is enough and keeps up with the operator.
LIVE_EFFORT = 0.1


@dataclass(frozen=True)
class Solve:
    scenario: Scenario
    options: SolverOptions
    start: Plan | Progress | None = None
    live: bool = False
    searches: bool = True  # or else `start` is scheduled and checked as it is

    @property
    def activity(self) -> str:
        if not self.searches:
            return "Scheduling and checking…"
        return "Following your edit…" if self.live else "Planning…"

    def __call__(self, report: Callable[[Any], None], should_stop: Callable[[], bool]) -> Plan:
        from uavplanner_gui.engine.solve import solve

        try:
            plan = solve(
                self.scenario,
                **self.options.model_dump(),
                progress=report,
                should_stop=should_stop if self.searches else lambda: True,
                start=self.start,
                effort=1.0 if self.start is None else LIVE_EFFORT,
            )
        except InfeasibleError as error:
            traced(error.best)
            raise
        return traced(plan)


@dataclass(frozen=True)
class SuggestStation:
    scenario: Scenario
    region: Geometry
    start: Plan | None
    activity = "Trying station sites…"

    def __call__(self, report: Callable[[Any], None], should_stop: Callable[[], bool]) -> Plan:
        from uavplanner_gui.engine.questions import suggest_station

        return traced(suggest_station(self.scenario, self.region, start=self.start, should_stop=should_stop))


@dataclass(frozen=True)
class Sketch:
    proposal: Callable[[], Scenario]
    start: Plan

    def __call__(self, report: Callable[[Any], None], should_stop: Callable[[], bool]) -> Draft:
        from uavplanner_gui.engine.solve import draft

        try:
            scenario = self.proposal()
            return Draft(scenario, draft(scenario, self.start))
        except (InfeasibleError, InputError) as error:
            return Draft(refusal=str(error))


def warm_up(report: Callable[[Any], None], should_stop: Callable[[], bool]) -> None:
    from uavplanner_gui.engine import precompile

    precompile.warm_up()
