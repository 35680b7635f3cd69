"""One sortie's way through the air, and the waypoints and track that it becomes once its holds are known."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from uavplanner_gui.engine.routes import Airspace
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.flight import Place
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.parameters import Drone, Operation
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.track import STILL_M, Track, Waypoint

ARRIVES, ON_POINT, LEAVES = range(3)  # the columns of `TimedCourse.visits_s`


@dataclass(frozen=True, eq=False)
class Site:
    """What all the flights of a mission have in common."""

    scenario: Scenario
    airspace: Airspace
    points: Floats
    pad_hold_s: float = 0.0  # how long a drone occupies its pad before launch and after touchdown

    @property
    def drone(self) -> Drone:
        return self.scenario.drone

    @property
    def operation(self) -> Operation:
        return self.scenario.operation

    @cached_property
    def lanes(self) -> Lanes:
        return Lanes.of(self.scenario)

    @property
    def clearance_m(self) -> float:
        """The separation, and a little over for the change of projection."""
        return self.operation.separation_m * 1.01


@dataclass(frozen=True, eq=False)
class TimedCourse(Track):
    """Launched at 0."""

    course: "Course"
    holds_s: tuple[tuple[float, float], ...]  # per stop: while waiting, and on the point
    waypoints: tuple[Waypoint, ...]
    visits_s: Floats  # per stop
    energy_j: float

    @cached_property
    def legs(self) -> Floats:
        """In the columns of `clashes`, time on the pads included."""
        rows, hold_s = self.rows, self.course.site.pad_hold_s
        if hold_s:
            rows = np.vstack([self.delayed(-hold_s).rows[0], rows, self.delayed(hold_s).rows[-1]])
        starts, steps = Track(rows[:-1]), Track(np.diff(rows, axis=0))
        return np.column_stack(
            [starts.time_s, steps.time_s, starts.places, steps.places / steps.time_s[:, None]]
        )


class Course:
    """Out on one lane and home on another.

    A relief waits straight above or below its point, so that it covers the same ground, and moves onto
    the point once the other drone has left. Whichever must cross the other's level does so at a side spot.
    """

    def __init__(self, site: Site, stops: Sequence[int], launch_pad: Floats, landing_pad: Floats) -> None:
        self.site, self.stops = site, tuple(stops)
        self.launch_pad, self.landing_pad = launch_pad, landing_pad
        self._places: list[Place] = [(float(launch_pad[0]), float(launch_pad[1]), 0.0)]
        self._holds: list[int] = []  # two places for each stop
        for stop in stops:
            self._arrive(site.points[stop], site.lanes.outbound_m)
        self._follow(site.airspace.route(site.points[stops[-1]], landing_pad), site.lanes.inbound_m)
        self._add(landing_pad, 0.0)
        self._waypoints = site.airspace.flight.waypoints(self._places)
        self.moving_j = self.timed([(1, 1)] * len(stops)).energy_j - 2 * len(stops) * site.drone.hover_w

    def timed(self, holds_s: Sequence[tuple[float, float]]) -> TimedCourse:
        waypoints = list(self._waypoints)
        for place, hold_s in zip(self._holds, np.ravel(holds_s).tolist(), strict=True):
            waypoints[place] = waypoints[place]._replace(hold_s=waypoints[place].hold_s + hold_s)
        track, arrivals_s, energy_j = self.site.airspace.flight.fly(waypoints)
        leaves_s = np.array([arrivals_s[place] + waypoints[place].hold_s for place in self._holds[1::2]])
        on_point_s = leaves_s - [hold_s for _, hold_s in holds_s]
        visits_s = np.column_stack([arrivals_s[self._holds[::2]], on_point_s, leaves_s])
        return TimedCourse(track.rows, self, tuple(holds_s), tuple(waypoints), visits_s, energy_j)

    def _arrive(self, point: Floats, lane_m: float) -> None:
        lanes = self.site.lanes
        route = self.site.airspace.route(np.array(self._places[-1][:2]), point)
        if not lanes.on_waiting_side(lane_m):
            approach, route = _split_before_end(route, lanes.gap_m)
            self._follow(approach, lane_m)
            lane_m = lanes.wait_m
        self._follow(route, lane_m)
        for height_m in (lanes.wait_m, lanes.hover_m):
            self._add(point, height_m)
            self._holds.append(len(self._places) - 1)

    def _follow(self, line: Floats, lane_m: float) -> None:
        lanes = self.site.lanes
        if self._holds[-1:] == [len(self._places) - 1] and lanes.on_waiting_side(lane_m):
            line, aside = (part[::-1] for part in _split_before_end(line[::-1], lanes.gap_m))
            for position in aside:
                self._add(position, lanes.hover_m)
        for position in line:
            self._add(position, lane_m)

    def _add(self, position: Floats, height_m: float) -> None:
        place = float(position[0]), float(position[1]), height_m
        if math.dist(place, self._places[-1]) > STILL_M:
            self._places.append(place)


def _split_before_end(route: Floats, gap_m: float) -> tuple[Floats, Floats]:
    """Cut a route where it is last `gap_m` from its end. A spot on the route is clear of the zones."""
    outside = np.flatnonzero(np.hypot(*(route - route[-1]).T) > gap_m)
    if not len(outside):
        return route[:1], route
    if not gap_m:
        return route, route[-1:]
    last = outside[-1]
    inner, outwards = route[last + 1] - route[-1], route[last] - route[last + 1]
    a, half_b, c = outwards @ outwards, inner @ outwards, inner @ inner - gap_m**2
    spot = route[last + 1] + outwards * (np.sqrt(max(0.0, half_b**2 - a * c)) - half_b) / a
    return np.vstack([route[: last + 1], spot]), np.vstack([spot, route[last + 1 :]])
