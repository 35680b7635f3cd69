"""Who is served from where. Everything that counts or draws people asks `coverage_of`. Metres."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from uavplanner_gui.model.arrays import Floats, Ints, Mask
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.plan import Footprint, Plan
from uavplanner_gui.model.radio import radius_at_m, rate_bps
from uavplanner_gui.model.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Service:
    """Who is served by whom."""

    owner: Ints  # per user row: its hover point, or -1
    rate_bps: Floats  # per user row; 0 when it is not covered
    served: Floats  # per user row: its people, less its share of those whom a full radio turns away
    people: Floats  # per hover point
    capacity_bps: Floats  # per hover point, C_n


class Coverage(ABC):
    """A model says whom a drone reaches and at what rate. The sharing out is the same for all."""

    def __init__(self, scenario: Scenario) -> None:
        self.radio, self.operation, self.lanes = scenario.radio, scenario.operation, Lanes.of(scenario)
        # Nobody further away is served at every instant: a waiting relief may reach less far.
        self.radius_m = radius_at_m(self.radio, self.operation, self.lanes.wait_m)

    @abstractmethod
    def reaches(self, drone: ArrayLike, positions: Floats) -> Mask:
        """Which positions a drone at (x, y, height) reaches."""

    @abstractmethod
    def footprint(self, point: ArrayLike) -> Footprint:
        """What a hover point at (x, y) covers at every instant."""

    @abstractmethod
    def rate_bps(self, point: ArrayLike, positions: Floats) -> Floats:
        """One user's capacity at each position, from a hover point at (x, y); 0 out of its range."""

    def serve(self, users: Floats, points: Floats, footprints: Sequence[Footprint] | None = None) -> Service:
        """Join each user row (x, y, people) to the nearest point that covers it (Eq. 5)."""
        owner, rates = np.full(len(users), -1, dtype=np.int64), np.zeros(len(users))
        nearest_m2 = np.full(len(users), np.inf)
        xs, ys, heads = users.T
        by_x = np.argsort(xs)
        sorted_xs = xs[by_x]
        for index, (x, y) in enumerate(points):
            radius_m = (footprints[index] if footprints else self.footprint((x, y))).radius_m
            rows = by_x[slice(*np.searchsorted(sorted_xs, [x - radius_m - 1, x + radius_m + 1]))]
            distance_m2 = (xs[rows] - x) ** 2 + (ys[rows] - y) ** 2
            nearer = (distance_m2 <= radius_m**2) & (distance_m2 < nearest_m2[rows])  # the first of equals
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

    def reaches(self, drone: ArrayLike, positions: Floats) -> Mask:
        x, y, height_m = np.asarray(drone)
        return _squared_m2((x, y), positions) <= radius_at_m(self.radio, self.operation, height_m) ** 2

    def footprint(self, point: ArrayLike) -> Footprint:
        return Footprint(self.radius_m)

    def rate_bps(self, point: ArrayLike, positions: Floats) -> Floats:
        distance_m2 = _squared_m2(point, positions)
        rates = rate_bps(self.radio, self.operation.altitude_m, np.sqrt(distance_m2))
        return np.where(distance_m2 <= self.radius_m**2, rates, 0.0)


def coverage_of(scenario: Scenario) -> Coverage:
    return DiscCoverage(scenario)


def service_of(plan: Plan) -> Service:
    """For the rows of `plan.scenario.users_in_area`."""
    scenario = plan.scenario
    points = scenario.frame.to_metres([point.position for point in plan.points])
    footprints = [point.footprint for point in plan.points]
    return coverage_of(scenario).serve(scenario.users_in_metres, points, footprints)


def _squared_m2(point: ArrayLike, positions: Floats) -> Floats:
    east, north = np.subtract(positions, point).T
    return east**2 + north**2
