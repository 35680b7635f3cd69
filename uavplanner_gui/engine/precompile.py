"""Getting the kernels ready before anybody waits for them."""

import threading

import numpy as np
import shapely

from uavplanner_gui.engine import search
from uavplanner_gui.engine.build import build_plan
from uavplanner_gui.engine.layout import Control
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.model.frame import LOCAL
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.scenario import Scenario

_lock = threading.Lock()
_ready: set[str] = set()


def warm_up(solver: str = "auto") -> None:
    """Make a tiny plan, which loads a solver's kernels, or on the first run ever compiles them."""
    with _lock:
        if solver in _ready:
            return
        users = np.column_stack([np.linspace(0, 900, 13), np.zeros(13), np.ones(13)])
        area, zone = shapely.box(-10, -10, 910, 10), shapely.box(-20, 40, 20, 60)
        goal = Goal(kind="coverage", points=2)
        scenario = Scenario(crs=LOCAL, area=area, station=(0, 250), users=users, no_fly=(zone,), goal=goal)
        problem = prepare(
            scenario.replace(operation=scenario.operation.replace(rotation="circles", radius_m=100))
        )
        build_plan(scenario, search.search(problem, solver, Control(effort=1e-3)))
        for points in (users[:3, :2], users[:, :2]):  # stage B is exact for few points, and anneals many
            search.best_circles(problem, points, objective="fleet", rotation="circles")
        search.coverage_upper_bound(problem, 2)
        _ready.add(solver)
