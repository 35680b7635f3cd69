"""Where drones may fly, and how long it takes, in wind and round no-fly zones. Metres."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry

from uavplanner_gui.engine.climbs import FLAT, JOULES, SECONDS, Climbs, climb_extras
from uavplanner_gui.engine.layout import Chain
from uavplanner_gui.engine.visibility_graph import (
    TURN_S,
    VisibilityGraph,
    corner_legs_s,
    in_sight,
    round_trips_s,
    seen_from,
    sight_matrix,
)
from uavplanner_gui.model.arrays import Floats, Mask
from uavplanner_gui.model.flight import FlightModel
from uavplanner_gui.model.frame import polygons_of
from uavplanner_gui.model.rotation import Sortie

_ROUND_FROM_M = 40.0  # a tighter margin is bevelled: an autopilot would stop at each step of a small arc
_BEVEL_LIMIT = 1.09  # one waypoint for a turn of up to 45°, two for a sharper one
_CHORD_ALLOWANCE = 1.011  # a buffer's chords cut into the true arc by up to this factor
_WALL_INSET_M = 0.02  # walls lie just inside the corners, so that a grazing leg never touches one
_MOST_CORNERS = 1500


class Trips(NamedTuple):
    """To each point alone and back; infinite when it is walled off."""

    seconds: Floats
    joules: Floats


class Airspace:
    """Quickest routes from one station, round the zones with their margin and round what is `solid`."""

    def __init__(
        self,
        station: ArrayLike,
        flight: FlightModel,
        zones: Sequence[Geometry] = (),
        margin_m: float = 0.0,
        solid: Sequence[Geometry] = (),
        climbs: Climbs = FLAT,
    ) -> None:
        self.station: Floats = np.array(station, dtype=float)
        self.flight, self.climbs, self.zones = flight, climbs, _grow(zones, margin_m)
        self.obstacles: Geometry = polygons_of(self.zones | _grow(solid, 0.0)) if solid else self.zones
        walls = _walls(self.obstacles.buffer(-_WALL_INSET_M, join_style="mitre"))
        corners = _convex_corners(self.obstacles, flight.corner_s)
        capped = flight.drone.cruise_mps + flight.wind_mps > flight.top_speed_mps
        least_s_per_m = 1 / flight.top_speed_mps if capped else 0.0
        self.graph = VisibilityGraph(
            *flight.pace, least_s_per_m, self.station, walls, corners, np.empty((0, 0)), np.empty(0)
        )
        if len(corners):
            self._connect_corners()

    def _connect_corners(self) -> None:
        from scipy.sparse.csgraph import dijkstra

        legs_s = np.array([corner_legs_s(self.graph, x, y) for x, y in self.graph.corners[:, :2]])
        legs_s += self.graph.corners[:, TURN_S, None] / 2
        between_s, self._corner_before = dijkstra(np.maximum(legs_s, legs_s.T), return_predecessors=True)
        self.graph = self.graph._replace(corner_to_corner_s=np.ascontiguousarray(between_s))
        self.graph = self.graph._replace(station_to_corner_s=self._to_corners_s(self.station)[0])

    def _to_corners_s(self, position: Floats) -> tuple[Floats, Floats]:
        """The quickest time to every corner, and the first corner on the way to each."""
        legs_s = corner_legs_s(self.graph, position[0], position[1])
        seen = np.union1d(np.flatnonzero(np.isfinite(legs_s)), [0])
        via_s = legs_s[seen, None] + self.graph.corner_to_corner_s[seen]
        return via_s.min(axis=0), seen[via_s.argmin(axis=0)]

    def in_sight(self, start: Floats, end: Floats) -> bool:
        return in_sight(self.graph, start[0], start[1], end[0], end[1])

    def seen_from(self, positions: Floats, target: Floats) -> Mask:
        return seen_from(self.graph, np.ascontiguousarray(positions), target[0], target[1])

    def route(self, start: Floats, end: Floats) -> Floats:
        """The quickest line between two positions that can both be reached from the station."""
        if self.in_sight(start, end):
            return np.array([start, end])
        to_corners_s, firsts = self._to_corners_s(start)
        times_s = to_corners_s + corner_legs_s(self.graph, end[0], end[1])
        if not np.isfinite(times_s.min()):
            raise ValueError(f"no route from {start} to {end}")
        bends = [int(times_s.argmin())]
        first = int(firsts[bends[0]])
        while bends[-1] != first:
            bends.append(self._corner_before[first, bends[-1]])
        return np.array([start, *self.graph.corners[bends[::-1], :2], end])

    def tour(self, stops: Floats) -> Floats:
        """The line from the station through the stops and back."""
        legs = (self.route(a, b)[1:] for a, b in pairwise([self.station, *stops, self.station]))
        return np.vstack([self.station, *legs])

    def sorties(self, points: Floats, chain: Chain) -> list[Sortie]:
        """A circle as the equations see it."""
        return [Sortie(*self.flight.cruise(self.tour(points[list(stops)])), len(stops)) for stops in chain]

    def round_trips_s(self, points: ArrayLike) -> Floats:
        """To each point alone and back, as if the ground were flat; infinite when it is walled off."""
        return round_trips_s(self.graph, np.array(points, dtype=float, order="C").reshape(-1, 2))

    def trips(self, points: ArrayLike) -> Trips:
        """With an estimate of the climbs."""
        positions = np.array(points, dtype=float, order="C").reshape(-1, 2)
        seconds = self.round_trips_s(positions) + climb_extras(self.climbs, positions, SECONDS)
        return Trips(
            seconds, self.flight.drone.cruise_w * seconds + climb_extras(self.climbs, positions, JOULES)
        )

    def cruise_equivalents_s(self, points: ArrayLike) -> Floats:
        """For each round trip, the time in level flight that takes as much battery."""
        return self.trips(points).joules / self.flight.drone.cruise_w

    def matrix_s(self, points: Floats) -> Floats:
        """Symmetric times between the station (index 0) and the points, exact when summed over a tour."""
        stops = np.vstack([self.station, points])
        times_s = sight_matrix(self.graph, stops)
        if np.isinf(times_s).any():
            last_legs_s = np.array([corner_legs_s(self.graph, x, y) for x, y in stops])
            for index, stop in enumerate(stops):
                round_zones_s = (self._to_corners_s(stop)[0] + last_legs_s).min(axis=1)
                times_s[index] = np.minimum(times_s[index], round_zones_s)
        seconds, joules = (np.append(0, climb_extras(self.climbs, stops[1:], i)) for i in (SECONDS, JOULES))
        hills_s = seconds + joules / self.flight.drone.cruise_w  # as `travel_costs.leg_s` has it
        return np.minimum(times_s, times_s.T) + abs(hills_s - hills_s[:, None]) / 2

    def within(self, round_trip_s: float) -> Geometry:
        """What a round trip of this length reaches when no zone is in the way."""
        angles = np.linspace(0, 2 * np.pi, 720, endpoint=False)
        rim = np.column_stack([np.cos(angles), np.sin(angles)]) @ np.linalg.inv(self.graph.stretch).T
        trips_s = self.flight.level_s(rim) + self.flight.level_s(-rim)
        return shapely.Polygon(self.station + rim * round_trip_s / trips_s[:, None])


def _grow(zones: Sequence[Geometry], margin_m: float) -> Geometry:
    """The zones with their margin. Intricate outlines are simplified, always outwards."""
    merged = shapely.union_all(zones)
    for tolerance_m in (0.02, 0.2, 1.0, 5.0, 25.0):
        outline = merged.simplify(tolerance_m)
        grown_m = margin_m + tolerance_m + 2 * _WALL_INSET_M
        if margin_m >= _ROUND_FROM_M:
            grown = outline.buffer(grown_m * _CHORD_ALLOWANCE, quad_segs=8)
        else:
            # The rounded shape lies inside the bevelled one, except where bevelling slips in a narrow notch.
            bevelled = outline.buffer(grown_m, join_style="mitre", mitre_limit=_BEVEL_LIMIT)
            grown = bevelled | outline.buffer(grown_m - _WALL_INSET_M, quad_segs=32)
        if shapely.get_num_coordinates(grown) <= _MOST_CORNERS:
            break
    return polygons_of(grown)


def _rings(shape: Geometry) -> list[Floats]:
    """Closed rings with the inside on their left."""
    parts = shapely.get_parts(shapely.orient_polygons(polygons_of(shape)))
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(parts)]


def _walls(shape: Geometry) -> Floats:
    return np.vstack([np.empty((0, 4)), *(np.hstack([ring[:-1], ring[1:]]) for ring in _rings(shape))])


def _convex_corners(shape: Geometry, corner_s: float) -> Floats:
    corners = [np.empty((0, 7))]
    for ring in _rings(shape):
        here = ring[:-1]
        before, after = np.roll(here, 1, axis=0), np.roll(here, -1, axis=0)
        arriving, leaving = here - before, after - here
        left = arriving[:, 0] * leaving[:, 1] - arriving[:, 1] * leaving[:, 0]
        turn_s = corner_s * np.minimum(1, np.arctan2(left, (arriving * leaving).sum(axis=1)) / (np.pi / 2))
        corners.append(np.column_stack([here, before, after, turn_s])[left > 0])
    return np.vstack(corners)
