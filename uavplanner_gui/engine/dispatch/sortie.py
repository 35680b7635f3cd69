"""A flight as a pattern that can be launched at any time."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from uavplanner_gui.engine.schedule.course import legs_of
from uavplanner_gui.model.arrays import Floats, frozen
from uavplanner_gui.model.plan import Flight, Visit
from uavplanner_gui.model.scenario import Scenario


class Sortie:
    def __init__(self, scenario: Scenario, flight: Flight) -> None:
        self.scenario, self.flight = scenario, _delayed(flight, -flight.launch_s)
        self.name, self.serves, self.duration_s = flight.sortie, self.flight.serves, self.flight.landing_s

    def launched(self, launch_s: float) -> Flight:
        return _delayed(self.flight, launch_s)

    @cached_property
    def legs(self) -> Floats:
        return legs_of(self.flight.path.in_metres(self.scenario.frame).rows)

    def shortened(self, by_s: float) -> "Sortie | None":
        """With a shorter hold on its point. None if it has several points, or no such time to spare."""
        flight, by_s = self.flight, math.floor(by_s)
        last = max(index for index, waypoint in enumerate(flight.waypoints) if waypoint.hold_s)
        hold_s = flight.waypoints[last].hold_s - by_s
        if len(self.serves) > 1 or hold_s < 1:
            return None
        track, (visit,), waypoints = np.array(flight.track), self.serves, list(flight.waypoints)
        track[np.abs(track[:, 0] - visit.to_s).argmin() :, 0] -= by_s
        waypoints[last] = waypoints[last]._replace(hold_s=hold_s)
        drone = self.scenario.drone
        shorter = replace(
            flight,
            sortie=f"{self.name}-less{by_s}s",
            track=frozen(track),
            serves=(replace(visit, to_s=visit.to_s - by_s),),
            landing_battery=flight.landing_battery + by_s * drone.hover_w / drone.battery_j,
            waypoints=tuple(waypoints),
        )
        return Sortie(self.scenario, shorter)


def _delayed(flight: Flight, delay_s: float) -> Flight:
    serves = tuple(Visit(each.point, each.from_s + delay_s, each.to_s + delay_s) for each in flight.serves)
    return replace(flight, track=frozen(flight.path.delayed(delay_s).rows), serves=serves)
