"""Whom a plan leaves out and why, as the map shows and tells it."""

from weakref import finalize

import numpy as np

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.service import Cause, connections_of
from uavplanner_gui.model.words import count
from uavplanner_gui.ui.map.scene import Scene

_NEAR_PX = 6
CAUSES = {  # the name, and what it means
    Cause.FLEET: ("no drone in range", "No hover point is near enough."),
    Cause.TERRAIN: ("behind the terrain", "A hover point is near enough, but the ground takes its signal."),
    Cause.BACKHAUL: ("beyond the backhaul", "A drone here would have no link to the mast."),
    Cause.INTERFERENCE: ("interference", "Other drones on the same channel drown or slow the signal."),
    Cause.FULL: ("full cell", "The cells in range have no airtime or no place left."),
}

_known: dict[int, dict[Cause, Floats]] = {}  # by the plan's id, for as long as it lives


def left_out(plan: Plan) -> dict[Cause, Floats]:
    """Rows of (x, y, people left out). It may take seconds: not for the GUI thread."""
    if id(plan) not in _known:
        found, rows = connections_of(plan), plan.scenario.users_in_area
        rows = np.column_stack([rows[:, :2], rows[:, 2] - found.service.served])
        _known[id(plan)] = {cause: rows[found.causes == cause] for cause in CAUSES}
        finalize(plan, _known.pop, id(plan), None)
    return _known[id(plan)]


def left_out_at(scene: Scene, pixel: Floats) -> str:
    """For a tooltip. Empty until the layer has been drawn, so it never holds up the window."""
    lines = []
    for cause, rows in _known.get(id(scene.current_plan), {}).items() if "uncovered" in scene.shown else ():
        if people := rows[np.hypot(*(scene.pixels(rows[:, :2]) - pixel).T) <= _NEAR_PX, 2].sum():
            name, meaning = CAUSES[cause]
            lines.append(f"{count(max(people, 1), 'person', 'people')} left out here: {name}. {meaning}")
    return "\n".join(lines)
