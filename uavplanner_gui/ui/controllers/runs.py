"""The kinds of run that the planner starts. The engine is imported in the worker: it takes seconds."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from shapely import Geometry

from uavplanner_gui.model.coverage import traced
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.parameters import SolverOptions
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario

# A warm start begins near a good plan, so a short search is enough and keeps up with the operator.
LIVE_EFFORT = 0.1


@dataclass(frozen=True)
class Solve:
    scenario: Scenario
    options: SolverOptions
    start: Plan | None = None
    live: bool = False

    @property
    def activity(self) -> str:
        return "Following your edit…" if self.live else "Planning…"

    def __call__(self, report: Callable[[Any], None], should_stop: Callable[[], bool]) -> Plan:
        from uavplanner_gui.engine.solve import solve

        try:
            plan = solve(
                self.scenario,
                **self.options.model_dump(),
                progress=report,
                should_stop=should_stop,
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


def warm_up(report: Callable[[Any], None], should_stop: Callable[[], bool]) -> None:
    from uavplanner_gui.engine import precompile

    precompile.warm_up()
