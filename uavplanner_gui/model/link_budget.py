"""The coverage radius follows the link budget until the operator types another.

Nothing records which is the case: a radius that equals the budget's is following it. So undo,
saving and opening all keep an override as it is.
"""

from functools import lru_cache
from typing import Literal

from uavplanner_gui.model.parameters import Radio
from uavplanner_gui.model.radio import best_altitude_m, horizon_m, link_radius_m
from uavplanner_gui.model.scenario import Scenario

NO_REACH_M = 1  # the least radius that a scenario may have


@lru_cache(maxsize=32)
def budget_radius_m(radio: Radio, altitude_m: float) -> int | None:
    if radio.max_path_loss_db is None:
        return None
    return max(NO_REACH_M, int(link_radius_m(radio, altitude_m)))


def binding(radio: Radio, altitude_m: float) -> Literal["downlink", "uplink", "radio horizon"] | None:
    """What ends the budget's radius. None without a budget."""
    if radio.max_path_loss_db is None:
        return None
    if budget_radius_m(radio, altitude_m) == int(horizon_m(altitude_m)):
        return "radio horizon"
    uplink_db = radio.uplink_path_loss_db
    return "uplink" if uplink_db is not None and uplink_db < radio.max_path_loss_db else "downlink"


@lru_cache(maxsize=32)
def suggested_altitude_m(radio: Radio, ceiling_m: float) -> int | None:
    return None if radio.max_path_loss_db is None else int(best_altitude_m(radio, ceiling_m))


def carry_radius(before: Scenario, after: Scenario) -> Scenario:
    """`after`, with the budget's radius if `before` had the budget's and the edit left the radius alone."""
    radius_m = before.operation.radius_m
    following = radius_m == budget_radius_m(before.radio, before.operation.altitude_m)
    derived_m = budget_radius_m(after.radio, after.operation.altitude_m)
    if not following or after.operation.radius_m != radius_m or derived_m in (None, radius_m):
        return after
    return after.replace(operation=after.operation.replace(radius_m=derived_m))
