"""How much may go wrong before a verified plan stops working."""

from bisect import bisect_left

import numpy as np

from uavplanner_gui.engine.replay.legs import Legs, wind_delay_s
from uavplanner_gui.engine.replay.service import ground_times, overlaps
from uavplanner_gui.model.plan import Plan, Slack

_WIND_STEPS = 1024


def service_slack_s(plan: Plan) -> float:
    """How late any launches may be before there is a gap or a short turnaround."""
    turnaround_s, operation = plan.scenario.drone.turnaround_s, plan.scenario.operation
    usual_s = operation.handover_s + operation.late_s
    spare_s = [min((overlap_s for *_, overlap_s in overlaps(plan, 0.0)), default=usual_s)]
    spare_s += [ground_s - turnaround_s for _, ground_s in ground_times(plan)]
    if not plan.scenario.idealised:  # whose first drones arrive on the stroke of 0
        early_s = {point.id: 0.0 for point in plan.points}
        for visit in (visit for flight in plan.flights for visit in flight.serves if visit.to_s > 0):
            early_s[visit.point] = max(early_s[visit.point], -visit.from_s)
        late_starts = {gap.point for gap in plan.gaps if gap.from_s <= 0}
        spare_s += [time_s for point, time_s in early_s.items() if point not in late_starts]
    return max(0.0, min(spare_s))


def slack(plan: Plan, legs: Legs, late_launch_s: float) -> Slack:
    wear = max(0.0, float(1 - legs.flight_energy_j.max() / plan.scenario.drone.battery_j))
    return Slack(late_launch_s, _extra_wind_mps(plan, legs), wear)


def _extra_wind_mps(plan: Plan, legs: Legs) -> float:
    """The same missions with more wind on top of the planned one, from any direction."""
    drone, operation = plan.scenario.drone, plan.scenario.operation
    distinct = list(
        {f.sortie: index for index, f in enumerate(plan.flights) if f.sortie in plan.sorties}.values()
    )
    if not distinct:
        return 0.0
    level = legs.level & np.isin(legs.flight, distinct)
    flight, ground_m, course_rad = legs.flight[level], legs.ground_m[level], legs.course_rad[level]
    firsts, planned_s = np.flatnonzero(np.diff(flight, prepend=-1)), legs.duration_s[level]
    spare_s = (drone.battery_j - legs.flight_energy_j[flight[firsts]]) / drone.cruise_w
    from_rad = np.radians(operation.wind_from_deg + np.arange(0, 360, 5))[:, None]
    upwind = np.exp(1j * (from_rad - course_rad))

    def all_get_home(extra_mps: float) -> bool:
        wind_mps = operation.wind_mps * upwind[0] + extra_mps * upwind
        extra_s = np.add.reduceat(
            wind_delay_s(drone.cruise_mps, ground_m, planned_s, wind_mps), firsts, axis=1
        )
        return bool((extra_s <= spare_s).all())

    limit_mps = drone.cruise_mps if drone.max_wind_mps is None else min(drone.cruise_mps, drone.max_wind_mps)
    extras_mps = np.linspace(0, max(0.0, limit_mps - operation.wind_mps), _WIND_STEPS).tolist()
    return extras_mps[
        max(bisect_left(extras_mps, True, key=lambda extra_mps: not all_get_home(extra_mps)) - 1, 0)
    ]
