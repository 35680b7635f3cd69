"""The room and the time that keep drones apart."""

from dataclasses import dataclass

from uavplanner_gui.model.autopilot import autopilot_of
from uavplanner_gui.model.radio import radius_at_m
from uavplanner_gui.model.scenario import Scenario

_GAP_PER_SEPARATION = 1.1
_CLEARANCE_PER_GAP = 0.92  # flights are planned this far apart, which is still over the separation
_LOWEST_LANE_M = 30.0  # and not under half the hover altitude, unless that leaves too few lanes
_FEWEST_LANES = 3
_MOST_LANES = 6
_LOWEST_FLIGHT_M = 10.0
_SHORTEST_LEG_M = 12.0  # an autopilot crawls along a leg of a few metres
_PAD_RESET_S = 60.0


@dataclass(frozen=True)
class Lanes:
    """With no separation the gap is 0 and every height is the hover altitude, as in the paper."""

    gap_m: float  # between lanes, between pads, and between a drone and its relief
    hover_m: float
    wait_m: float  # a relief serves from here, straight above or below the point, until that is free
    heights_m: tuple[float, ...]  # of the lanes, from the top
    drift_m: float  # of the autopilot, from its track
    shortest_leg_m: float
    pad_reach_m: float  # from the station
    pad_reset_s: float  # between two launches from one pad
    margin_s: float  # for the autopilot's timing, on top of a late launch
    spread_s: float  # those two together

    @classmethod
    def of(cls, scenario: Scenario) -> "Lanes":
        operation, autopilot = scenario.operation, autopilot_of(scenario.drone)
        drift_m, margin_s = (autopilot.drift_m, autopilot.margin_s) if autopilot else (0.0, 0.0)
        # A drone counts as serving within twice the separation, and a relief waits one gap away.
        gap_m = min(_GAP_PER_SEPARATION * operation.separation_m + 2 * drift_m, 2 * operation.separation_m)
        hover_m = operation.altitude_m
        lowest_m = operation.clearance_m if scenario.terrain or scenario.buildings else _LOWEST_FLIGHT_M
        levels_m = [hover_m + step * gap_m for step in (1, -1, 0, 2, -2, -3, -4, 3, 4)]
        levels_m = [m for m in dict.fromkeys(levels_m) if min(lowest_m, hover_m) <= m <= operation.ceiling_m]
        waits_m = [m for m in levels_m if m in (hover_m + gap_m, hover_m - gap_m)]
        high_m = [m for m in levels_m if m >= max(min(_LOWEST_LANE_M, hover_m), hover_m / 2)]
        heights_m = high_m[:_MOST_LANES] if len(high_m) >= _FEWEST_LANES else levels_m[:_FEWEST_LANES]
        return cls(
            gap_m=gap_m,
            hover_m=hover_m,
            wait_m=max(waits_m, key=lambda m: radius_at_m(scenario.radio, operation, m), default=hover_m),
            heights_m=tuple(sorted(heights_m, reverse=True)),
            drift_m=drift_m,
            shortest_leg_m=_SHORTEST_LEG_M if autopilot else 0.0,
            pad_reach_m=49.0 if scenario.idealised else 99.0,
            pad_reset_s=0.0 if scenario.idealised else _PAD_RESET_S,
            margin_s=margin_s,
            spread_s=operation.late_s + margin_s,
        )

    @property
    def clearance_m(self) -> float:
        return _CLEARANCE_PER_GAP * self.gap_m

    @property
    def side_m(self) -> float:
        """How far from a hover point a drone passes the level of the one that is there."""
        return self.gap_m and max(self.gap_m, self.shortest_leg_m)

    @property
    def point_spacing_m(self) -> float:
        """Far enough that the side spots of two points are a gap apart, whichever way they face."""
        return 2 * self.side_m + self.gap_m

    def on_waiting_side(self, height_m: float) -> bool:
        return (height_m - self.hover_m) * (self.wait_m - self.hover_m) > 0
