"""What the search must allow for inertia, pads and lanes, before the schedule has worked them out."""

import numpy as np

from uavplanner_gui.engine.schedule.corridors import trace, without_repeats
from uavplanner_gui.model.flight import Cost, FlightModel
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.rotation import Budget
from uavplanner_gui.model.scenario import Scenario

_SLOT_S = 6.0  # ground time in hand for each sortie, so that launches can be moved apart
_SHORTEST_HOVER_S = 5.0  # below this, the fleet and the timetable grow without limit
_SETTLING_S = 20.0
_TYPICAL_LEG_M = 500.0


def shortest_hover_s(scenario: Scenario) -> float:
    """A relief needs time to take over and come onto the point before the next one arrives."""
    drone, operation, lanes = scenario.drone, scenario.operation, Lanes.of(scenario)
    least_s = max(_SHORTEST_HOVER_S, lanes.pad_reset_s and lanes.pad_reset_s + lanes.spread_s + _SLOT_S)
    if not lanes.gap_m:
        return least_s
    slowest_mps = min(drone.climb_mps, drone.descent_mps, drone.cruise_mps - operation.wind_mps)
    moves_s = 4 * (lanes.gap_m / slowest_mps + FlightModel(drone).corner_s)
    return max(least_s, operation.handover_s + 3 * lanes.spread_s + _SETTLING_S + moves_s)


def cautious_budget(scenario: Scenario, caution: float = 1.0) -> Budget:
    """The model's budget, less an estimate. `caution` scales only time on the ground, so never the reach."""
    drone, operation, lanes = scenario.drone, scenario.operation, Lanes.of(scenario)
    budget = Budget.of(drone, operation)
    if scenario.idealised and not lanes.gap_m:
        return budget
    one, two = (_beyond_cruise(FlightModel(drone), lanes, stops) for stops in (1, 2))
    to_pads_s = 2 * min(lanes.gap_m, lanes.pad_reach_m) / (drone.cruise_mps - operation.wind_mps)
    whole_second_j = drone.hover_w  # holds are rounded down
    in_hand_j = to_pads_s * drone.cruise_w + lanes.margin_s * drone.hover_w + whole_second_j
    ground_s = drone.turnaround_s + lanes.spread_s + caution * (to_pads_s + _SLOT_S)
    return budget._replace(
        usable_j=budget.usable_j + budget.vertical_j - one.joules - in_hand_j,
        home_s=one.seconds + ground_s,
        handover_s=operation.handover_s + lanes.spread_s,
        hop_s=two.seconds - one.seconds,
        hop_j=two.joules - one.joules + whole_second_j,
    )


def _beyond_cruise(flight: FlightModel, lanes: Lanes, stops: int) -> Cost:
    """What a typical sortie costs besides its length at full speed and its holds."""
    line = np.array([(_TYPICAL_LEG_M * stop, 0.0) for stop in (*range(stops + 1), 0)])
    lane_m = lanes.heights_m[len(lanes.heights_m) // 2]
    parts = [trace(lanes, line[None, i : i + 2], lane_m, i == 0, i == stops)[0] for i in range(stops + 1)]
    places = without_repeats(np.vstack(parts))
    holds = [x in line[1:-1, 0] and height_m in (lanes.wait_m, lanes.hover_m) for x, _, height_m in places]
    waypoints = [
        each._replace(hold_s=float(hold)) for each, hold in zip(flight.waypoints(places), holds, strict=True)
    ]
    flown, cruise = flight.fly(waypoints), flight.cruise(line)
    held_s = sum(holds)
    return Cost(
        flown.track.duration_s - held_s - cruise.seconds,
        flown.energy_j - held_s * flight.drone.hover_w - cruise.joules,
    )
