"""What the ground crew needs."""

import numpy as np

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.kit import Usage, battery_back_s
from uavplanner_gui.model.plan import Logistics, Plan

_ROUNDING_S = 1e-3


def logistics(plan: Plan) -> Logistics:
    """A battery that will fly again goes on the first free charger, for the whole recharge time.

    Power is what goes into the batteries, at a constant rate; the chargers' own losses come on top.
    """
    drone, operation = plan.scenario.drone, plan.scenario.operation
    usage = Usage.of(plan.scenario, plan.flights)
    left = np.array([flight.landing_battery for flight in sorted(plan.flights, key=battery_back_s)])
    in_drones = min(len({flight.drone for flight in plan.flights}), operation.batteries or len(left))
    batteries = max(usage.batteries(operation.chargers), in_drones)
    launches_per_hour = 3600 * sum(len(circle.sorties) / circle.hover_s for circle in plan.circles)
    if plan.changes:  # the circles no longer tell
        coming = int((usage.launch_s >= plan.replanned_s).sum())
        launches_per_hour = 3600 * coming / max(operation.duration_s - plan.replanned_s, 3600)

    reused = len(left) - batteries  # the first to land are the first to fly again
    if not reused:
        return Logistics(batteries, 0, launches_per_hour, 0.0, 0.0, usage.crews)
    charging_s = max(drone.on_charger_s, 1.0)
    to_s, energy_j = usage.full_s(operation.chargers)[:reused], (1 - left[:reused]) * drone.battery_j
    peak_w = _peak(to_s - charging_s, to_s, energy_j / charging_s)
    # In steady rotation the chargers put back what the drones draw. A short mission never gets there.
    steady_w = (1 - left).sum() * drone.battery_j / operation.duration_s
    return Logistics(
        batteries=batteries,
        chargers=round(_peak(to_s - charging_s, to_s, np.ones(reused))),
        launches_per_hour=launches_per_hour,
        mean_charging_w=float(min(steady_w, peak_w)),
        peak_charging_w=peak_w,
        crews=usage.crews,
    )


def _peak(from_s: Floats, to_s: Floats, loads: Floats) -> float:
    order = np.argsort(np.concatenate([from_s, to_s - _ROUNDING_S]), kind="stable")
    return float(np.cumsum(np.concatenate([loads, -loads])[order]).max())
