"""Getting the kernels ready before anybody waits for them."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial

import numpy as np
import shapely
from numba.core import event

from uavplanner_gui.engine import search
from uavplanner_gui.engine.build import build_plan
from uavplanner_gui.engine.layout import Control, Layout
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.model.frame import LOCAL
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Terrain

_USERS = np.column_stack([np.linspace(0, 900, 13), np.zeros(13), np.ones(13)])
_TERRAIN, _CELLS = "flying over terrain", "shared cells"

_lock = threading.Lock()
_done: set[str] = set()


def steps(solver: str) -> dict[str, Callable[[], object]]:
    """Tiny jobs that between them call every kernel of a solver, each under the name that is shown for it."""
    return {
        "routes": _problem,
        f"the {solver} search": partial(_layout, solver),
        "the schedule": lambda: build_plan(_scenario(), _layout(solver)),
        _TERRAIN: lambda: build_plan(_scenario().replace(terrain=_slope()), _layout(solver)),
        _CELLS: _cells,
        "circles of few points": partial(_circles, 3),
        "circles of many points": partial(_circles, len(_USERS)),
        "the coverage bound": lambda: search.coverage_upper_bound(_problem(), 2),
    }


def warm_up(
    *solvers: str, starting: Callable[[str, int, int], None] | None = None, only_for: Scenario | None = None
) -> None:
    """Load the kernels of `auto` or of these solvers, or on the first run ever compile them.

    `starting` hears each step's name, how many are done, and how many there are.
    """
    jobs = {name: job for solver in solvers or ("auto",) for name, job in steps(solver).items()}
    if only_for is not None and not (only_for.terrain or only_for.buildings):
        del jobs[_TERRAIN]
    if only_for is not None and not (only_for.radio.demand_bps or only_for.radio.backhaul):
        del jobs[_CELLS]
    with _lock:
        for done, (name, job) in enumerate(jobs.items()):
            if starting is not None:
                starting(name, done, len(jobs))
            if name not in _done:
                job()
                _done.add(name)


@contextmanager
def on_compiling(hear: Callable[[], None]) -> Iterator[None]:
    """Meanwhile, `hear` is called whenever machine code is not in the cache, and so has to be made."""

    class Listener(event.Listener):
        def on_start(self, _: object) -> None:
            hear()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def _scenario() -> Scenario:
    area, zone = shapely.box(-10, -10, 910, 10), shapely.box(-20, 40, 20, 60)
    goal = Goal(kind="coverage", points=2)
    scenario = Scenario(crs=LOCAL, area=area, station=(0, 250), users=_USERS, no_fly=(zone,), goal=goal)
    radio, operation = scenario.radio.replace(demand_bps=None), scenario.operation.replace(duration_s=60)
    return scenario.replace(radio=radio, operation=operation)


def _slope() -> Terrain:
    """3 km square round the scenario, rising by 5 m in each cell to the east."""
    return Terrain(np.tile(5.0 * np.arange(30), (30, 1)), (100, 0, -1000, 0, -100, 1500), LOCAL)


@cache
def _problem() -> Problem:
    scenario = _scenario()
    return prepare(scenario.replace(operation=scenario.operation.replace(rotation="circles", radius_m=100)))


@cache
def _layout(solver: str) -> Layout:
    return search.search(_problem(), solver, Control(effort=1e-3))


def _cells() -> None:
    scenario = _scenario()
    search.search(
        prepare(scenario.replace(radio=scenario.radio.replace(max_people=1, demand_bps=1))),
        "auto",
        Control(effort=1e-3),
    )


def _circles(points: int) -> None:
    search.best_circles(_problem(), _USERS[:points, :2], objective="fleet", rotation="circles")
