"""A conflict in words, the same in the window, on maps and on paper."""

import math
from collections.abc import Callable

from uavplanner_gui.model.plan import Conflict


def conflict_text(conflict: Conflict, length: Callable[[float], str] = "{:.1f} m".format) -> str:
    drones = " and ".join(conflict.drones)
    if conflict.pad:
        return f"{drones} launch from {conflict.pad} within a minute{_condition(conflict)}."
    side = "below" if conflict.height_m < 0 else "above"
    where = f"{length(conflict.distance_m)} apart, {length(abs(conflict.height_m))} {side} the station"
    return f"{drones} {'may pass' if conflict.late_s else 'pass'} {where}{_condition(conflict)}."


def encounter_text(conflict: Conflict, other: str, when: str) -> str:
    """As one of the two drones meets it."""
    if conflict.pad:
        return f"on {conflict.pad} within a minute of {other}{_condition(conflict)}"
    return f"{conflict.distance_m:.1f} m from {other} at {when}{_condition(conflict)}"


def _condition(conflict: Conflict) -> str:
    """Rounded down: a margin is never shown larger than it is."""
    if not conflict.late_s:
        return ""
    whole_s = math.floor(conflict.late_s + 1e-6)
    return f", if one launches {f'{whole_s} s or more' if whole_s else 'at all'} late"
