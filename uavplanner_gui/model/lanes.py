"""The spacing that keeps drones apart."""

from dataclasses import dataclass

from uavplanner_gui.model.radio import radius_at_m
from uavplanner_gui.model.scenario import Scenario

PAD_REACH_M = 49.0  # pads lie within 50 m of the station
_GAP_PER_SEPARATION = 1.1
_LOWEST_LANE_M = 30.0  # lanes go above the hover altitude rather than below this, if the ceiling allows
_LOWEST_WAIT_M = 10.0


@dataclass(frozen=True)
class Lanes:
    """With no separation the gap is 0 and every height is the hover altitude, as in the paper."""

    gap_m: float  # between lanes, between pads, and between a drone and its relief
    hover_m: float
    wait_m: float  # a relief serves from here, straight above or below the point, until that is free
    outbound_m: float
    inbound_m: float

    @classmethod
    def of(cls, scenario: Scenario) -> "Lanes":
        operation = scenario.operation
        gap_m, hover_m = _GAP_PER_SEPARATION * operation.separation_m, operation.altitude_m
        waits_m = [hover_m + gap_m, hover_m - gap_m]
        waits_m = [
            wait_m for wait_m in waits_m if min(_LOWEST_WAIT_M, hover_m) <= wait_m <= operation.ceiling_m
        ]
        wait_m = max(waits_m, key=lambda m: radius_at_m(scenario.radio, operation, m), default=hover_m)
        for floor_m in (min(_LOWEST_LANE_M, hover_m), min(gap_m, hover_m)):
            for outbound, inbound in ((-1, -2), (1, -1), (1, 2), (-1, -1), (1, 1)):
                heights_m = hover_m + outbound * gap_m, hover_m + inbound * gap_m
                if min(heights_m) >= floor_m and max(heights_m) <= operation.ceiling_m:
                    return cls(gap_m, hover_m, wait_m, *heights_m)
        return cls(gap_m, hover_m, wait_m, hover_m, hover_m)

    def on_waiting_side(self, height_m: float) -> bool:
        return (height_m - self.hover_m) * (self.wait_m - self.hover_m) > 0

    @property
    def point_spacing_m(self) -> float:
        """Far enough that the side spots of two points are a gap apart, whichever way they face."""
        return 3 * self.gap_m
