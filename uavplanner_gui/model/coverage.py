"""Who is in range of what, and the paper's way of sharing them out. `service` adds shared cells. Metres."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry

from uavplanner_gui.model.arrays import Floats, Ints, Mask
from uavplanner_gui.model.diffraction import diffraction_db, obstruction
from uavplanner_gui.model.frame import outline_of, polygons_of
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.plan import Footprint, Plan
from uavplanner_gui.model.radio import HANDSET_M, LIGHT_MPS, path_loss, radius_at_m, rate_bps, shannon_bps
from uavplanner_gui.model.scenario import Scenario

Document = TypeVar("Document")

_ROUNDING = 1e-9
_OUTLINE_CELLS = 56  # across a footprint


@dataclass(frozen=True, eq=False)
class Service:
    """Who is served by whom."""

    owner: Ints  # per user row: its hover point, or -1
    rate_bps: Floats  # per user row; 0 when it is not covered
    served: Floats  # per user row: its people, less its share of those whom a full radio turns away
    people: Floats  # per hover point
    capacity_bps: Floats  # per hover point, C_n


class _Strips:
    """Users in order of x, so that those near a point are found without looking at all."""

    def __init__(self, users: Floats) -> None:
        self._order = np.argsort(users[:, 0])
        self._xs, self._ys = users[self._order, 0], users[self._order, 1]

    def within(self, point: ArrayLike, radius_m: float) -> tuple[Ints, Floats]:
        """Their rows, and their squared distances."""
        x, y = np.asarray(point)
        strip = slice(*np.searchsorted(self._xs, [x - radius_m - 1, x + radius_m + 1]))
        distance_m2 = (self._xs[strip] - x) ** 2 + (self._ys[strip] - y) ** 2
        near = distance_m2 <= radius_m**2
        return self._order[strip][near], distance_m2[near]


class Coverage(ABC):
    """A model says whom a drone reaches and at what rate. The sharing out is the same for all."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.radio, self.operation, self.lanes = scenario.radio, scenario.operation, Lanes.of(scenario)
        # Nobody further away is served at every instant: a waiting relief may reach less far.
        self.radius_m = radius_at_m(self.radio, self.operation, self.lanes.wait_m)

    @abstractmethod
    def loss(self, drone: ArrayLike, positions: Floats) -> Floats:
        """The mean path loss from a drone at (x, y, height), as a plain factor and at any distance."""

    @abstractmethod
    def reaches(self, drone: ArrayLike, positions: Floats) -> Mask:
        """Which positions a drone at (x, y, height) reaches."""

    @abstractmethod
    def footprint(self, point: ArrayLike) -> Footprint:
        """What a hover point at (x, y) covers at every instant."""

    @abstractmethod
    def rate_bps(self, point: ArrayLike, positions: Floats) -> Floats:
        """One user's capacity at each position, from a hover point at (x, y); 0 out of its range."""

    def in_range(self, users: Floats, points: Floats, footprints: Sequence[Footprint]) -> list[Ints]:
        """For each point, the rows of all the users whom it covers, however near another point is."""
        strips, found = _Strips(users), []
        for point, footprint in zip(points, footprints, strict=True):
            rows, _ = strips.within(point, footprint.radius_m)
            found.append(rows[self.rate_bps(point, users[rows, :2]) > 0])
        return found

    def serve(self, users: Floats, points: Floats, footprints: Sequence[Footprint] | None = None) -> Service:
        """Join each user row (x, y, people) to the nearest point that covers it (Eq. 5)."""
        owner, rates = np.full(len(users), -1, dtype=np.int64), np.zeros(len(users))
        nearest_m2 = np.full(len(users), np.inf)
        strips, heads = _Strips(users), users[:, 2]
        for index, (x, y) in enumerate(points):
            radius_m = (footprints[index] if footprints else self.footprint((x, y))).radius_m
            rows, distance_m2 = strips.within((x, y), radius_m)
            nearer = distance_m2 < nearest_m2[rows]  # the first of equals keeps a user
            rows, distance_m2 = rows[nearer], distance_m2[nearer]
            offered_bps = self.rate_bps((x, y), users[rows, :2])
            joins = offered_bps > 0
            rows = rows[joins]
            owner[rows], nearest_m2[rows], rates[rows] = index, distance_m2[joins], offered_bps[joins]

        covered, served = owner >= 0, np.zeros(len(users))
        asking = np.bincount(owner[covered], heads[covered], len(points)).astype(float)
        people = np.minimum(asking, self.radio.max_people or np.inf)
        share = np.divide(people, asking, out=np.ones(len(points)), where=asking > 0)
        served[covered] = heads[covered] * share[owner[covered]]
        capacity_bps = np.bincount(owner[covered], (heads * rates)[covered], len(points)) * share
        return Service(owner, rates, served, people, capacity_bps)


class DiscCoverage(Coverage):
    """The paper's: on flat ground, everybody within the radius."""

    def loss(self, drone: ArrayLike, positions: Floats) -> Floats:
        x, y, height_m = np.asarray(drone)
        return path_loss(self.radio, height_m, np.sqrt(_squared_m2((x, y), positions)))

    def reaches(self, drone: ArrayLike, positions: Floats) -> Mask:
        x, y, height_m = np.asarray(drone)
        return _squared_m2((x, y), positions) <= radius_at_m(self.radio, self.operation, height_m) ** 2

    def footprint(self, point: ArrayLike) -> Footprint:
        return Footprint(self.radius_m)

    def rate_bps(self, point: ArrayLike, positions: Floats) -> Floats:
        distance_m2 = _squared_m2(point, positions)
        rates = rate_bps(self.radio, self.operation.altitude_m, np.sqrt(distance_m2))
        return np.where(distance_m2 <= self.radius_m**2, rates, 0.0)


class TerrainCoverage(Coverage):
    """Within the radius, whoever has no more loss than the rim of the disc has on flat ground."""

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        self.ground = ground_of(scenario)
        self.most_loss = float(path_loss(self.radio, self.operation.altitude_m, self.operation.radius_m))

    def loss(self, drone: ArrayLike, positions: Floats) -> Floats:
        place, ground_m = np.asarray(drone, dtype=float), self.ground.heights_m(positions)
        distance_m = np.sqrt(_squared_m2(place[:2], positions))
        handsets = np.column_stack([positions, ground_m + HANDSET_M])
        v = obstruction(self.ground, place, handsets, LIGHT_MPS / self.radio.frequency_hz)
        loss = path_loss(self.radio, place[2] - ground_m, distance_m) * 10 ** (
            diffraction_db(v, distance_m) / 10
        )
        return np.where(np.isnan(loss), np.inf, loss)

    def reaches(self, drone: ArrayLike, positions: Floats) -> Mask:
        reached = _squared_m2(np.asarray(drone)[:2], positions) <= self.operation.radius_m**2
        reached[reached] = self.loss(drone, positions[reached]) <= self.most_loss * (1 + _ROUNDING)
        return reached

    def footprint(self, point: ArrayLike) -> Footprint:
        return Footprint(self.radius_m, partial(self._outline, np.array(point, dtype=float)))

    def rate_bps(self, point: ArrayLike, positions: Floats) -> Floats:
        x, y = np.asarray(point, dtype=float)
        ground_m, rates = float(self.ground.heights_m((x, y))), np.zeros(len(positions))
        near = np.flatnonzero(_squared_m2(point, positions) <= self.radius_m**2)
        loss = self.loss((x, y, ground_m + self.lanes.hover_m), positions[near])
        reached = loss <= self.most_loss * (1 + _ROUNDING)
        if self.lanes.wait_m != self.lanes.hover_m:
            reached[reached] = self.reaches((x, y, ground_m + self.lanes.wait_m), positions[near[reached]])
        rates[near[reached]] = shannon_bps(self.radio, loss[reached])
        return rates

    def _outline(self, point: Floats) -> Geometry:
        """For drawing, on a raster. People are counted at their own positions."""
        cell_m = 2 * self.radius_m / _OUTLINE_CELLS
        centres_m = (np.arange(_OUTLINE_CELLS) + 0.5) * cell_m - self.radius_m
        offsets = np.stack(np.meshgrid(centres_m, centres_m), axis=-1).reshape(-1, 2)
        offsets *= np.minimum(1, (self.radius_m - cell_m / 4) / np.hypot(*offsets.T))[
            :, None
        ]  # onto the disc
        reached = (self.rate_bps(point, point + offsets) > 0).reshape(_OUTLINE_CELLS, -1)
        cells = shapely.transform(outline_of(reached), lambda xy: xy * cell_m + centres_m[0])
        return polygons_of(cells.simplify(0.75 * cell_m) & Footprint(self.radius_m).shape)


def coverage_of(scenario: Scenario) -> Coverage:
    return TerrainCoverage(scenario) if scenario.terrain else DiscCoverage(scenario)


def traced(document: Document) -> Document:
    """The same thing. A plan's outlines are traced now: a worker calls this, so that the window need not."""
    for point in document.points if isinstance(document, Plan) else ():
        _ = point.footprint.shape
    return document


def _squared_m2(point: ArrayLike, positions: Floats) -> Floats:
    east, north = np.subtract(positions, point).T
    return east**2 + north**2
