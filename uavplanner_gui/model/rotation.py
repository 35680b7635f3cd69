"""Sorties, circles and the fleet (Eq. 13 to 25)."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from uavplanner_gui.model.flight import FlightModel
from uavplanner_gui.model.parameters import Drone, Operation

CEILING_GUARD = 1e-9  # so that 4.0000000001 drones, a rounding error, are 4


class Sortie(NamedTuple):
    """One battery's flight, as the equations see it."""

    travel_s: float
    travel_j: float
    points: int


class Budget(NamedTuple):
    """What one battery can do. Plain floats in a tuple, so that compiled kernels take it too."""

    battery_j: float  # W
    usable_j: float  # for cruising and hovering: W less the reserve and E_vert
    vertical_j: float  # E_vert
    cruise_w: float
    hover_w: float
    home_s: float  # T_home. This and the handover must hold for a late launch too
    handover_s: float
    hop_s: float = 0.0  # extra time for each point of a sortie after the first, to change lanes
    hop_j: float = 0.0  # the energy that this takes

    @classmethod
    def of(cls, drone: Drone, operation: Operation) -> "Budget":
        up_and_down = [(0, 0, 0), (0, 0, operation.altitude_m), (0, 0, 0)]
        vertical_s, vertical_j = FlightModel(drone).cost(up_and_down)
        return cls(
            battery_j=drone.battery_j,
            usable_j=drone.battery_j * (1 - operation.reserve) - vertical_j,
            vertical_j=vertical_j,
            cruise_w=drone.cruise_w,
            hover_w=drone.hover_w,
            home_s=drone.turnaround_s + vertical_s + operation.late_s,
            handover_s=operation.handover_s + operation.late_s,
        )

    def hover_s(self, sorties: Iterable[Sortie]) -> float:
        """T_j^h (Eq. 24). The circle is infeasible unless this is positive."""
        stays_s = (
            (self.usable_j - travel_j - (points - 1) * self.hop_j) / (points * self.hover_w)
            for travel_s, travel_j, points in sorties
        )
        return min(stays_s) - self.handover_s

    def cycle_s(self, sorties: Iterable[Sortie], hover_s: float) -> float:
        """How long one drone takes to fly the whole circle, turnarounds included."""
        return sum(
            travel_s + self.home_s + points * (hover_s + self.handover_s) + (points - 1) * self.hop_s
            for travel_s, travel_j, points in sorties
        )

    def drones(self, sorties: Iterable[Sortie], hover_s: float) -> int:
        """M_j (Eq. 25)."""
        return whole_drones(self.cycle_s(sorties, hover_s) / hover_s)

    def energy_j(self, sorties: Iterable[Sortie], hover_s: float) -> float:
        """What one drone spends on the whole circle (Eq. 13)."""
        stay_j = self.hover_w * (hover_s + self.handover_s)
        return sum(
            self.vertical_j + travel_j + points * stay_j + (points - 1) * self.hop_j
            for travel_s, travel_j, points in sorties
        )

    def longest_travel_s(self, hover_s: float) -> float:
        """The longest round trip that leaves this much hover time at one point."""
        return (self.usable_j - self.hover_w * (hover_s + self.handover_s)) / self.cruise_w

    def spares(self, trip_s: float, trip_j: float) -> float:
        """The share of a spare drone that a point with this round trip needs at the least."""
        return (trip_s + self.home_s + self.handover_s) / self.hover_s([Sortie(trip_s, trip_j, 1)])

    def fleet_lower_bound(self, trips_s: Iterable[float], trips_j: Iterable[float]) -> int:
        """No endless schedule serves points with these round trips with fewer drones."""
        spares = list(map(self.spares, trips_s, trips_j))
        return len(spares) + whole_drones(sum(spares))


class CircleLoad(NamedTuple):
    """A circle's terms in the efficiency."""

    drones: int
    sorties: int
    hover_s: float
    capacity_bps: float


def whole_drones(drones: float) -> int:
    return math.ceil(drones - CEILING_GUARD)


def efficiency_bit_per_j(circles: Sequence[CircleLoad], battery_j: float) -> float:
    """η (Eq. 17). Of one circle alone, it is η_j."""
    bits = sum(circle.drones * circle.hover_s * circle.capacity_bps for circle in circles)
    return bits / sum(circle.drones * circle.sorties * battery_j for circle in circles)
