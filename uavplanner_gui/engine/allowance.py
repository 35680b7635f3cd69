"""What the search must allow for pads, lanes and waiting, before the schedule has worked them out."""

from uavplanner_gui.model.flight import FlightModel
from uavplanner_gui.model.lanes import PAD_REACH_M, Lanes
from uavplanner_gui.model.rotation import Budget
from uavplanner_gui.model.scenario import Scenario

_SLOT_S = 6.0  # ground time in hand for each sortie, so that launches can be moved apart
_SHORTEST_HOVER_S = 5.0  # below this, the fleet and the timetable grow without limit
_SETTLING_S = 20.0


def shortest_hover_s(scenario: Scenario) -> float:
    """A relief needs time to take over and come onto the point before the next one arrives."""
    drone, operation, gap_m = scenario.drone, scenario.operation, Lanes.of(scenario).gap_m
    if not gap_m:
        return _SHORTEST_HOVER_S
    slowest_mps = min(drone.climb_mps, drone.descent_mps, drone.cruise_mps - operation.wind_mps)
    return operation.handover_s + _SETTLING_S + 4 * gap_m / slowest_mps


def cautious_budget(scenario: Scenario, caution: float = 1.0) -> Budget:
    """The model's budget, less an estimate. `caution` scales only time on the ground, so never the reach."""
    drone, operation, lanes = scenario.drone, scenario.operation, Lanes.of(scenario)
    budget, flight = Budget.of(drone, operation), FlightModel.of(drone, operation)
    if not lanes.gap_m:
        return budget
    above_m = max(lanes.wait_m, lanes.outbound_m, lanes.inbound_m) - lanes.hover_m
    above, hop = (flight.cost([(0, 0, 0), (0, 0, m), (0, 0, 0)]) for m in (max(above_m, 0), lanes.gap_m))
    to_pads_s = 2 * min(lanes.gap_m, PAD_REACH_M) / (drone.cruise_mps - operation.wind_mps)
    whole_second_j = drone.hover_w  # holds are rounded down
    return budget._replace(
        usable_j=budget.usable_j - above.joules - to_pads_s * drone.cruise_w - whole_second_j,
        home_s=budget.home_s + above.seconds + caution * (to_pads_s + _SLOT_S),
        hop_s=hop.seconds,
        hop_j=hop.joules + whole_second_j,
    )
