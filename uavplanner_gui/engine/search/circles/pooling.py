"""Shared spares: which points pool their spares in one circle."""

import numpy as np

from uavplanner_gui.engine.routes import Trips
from uavplanner_gui.engine.search.circles.travel_costs import TravelCosts, circle_fleets
from uavplanner_gui.model.arrays import Floats


def pool_by_distance(costs: TravelCosts, trips: Trips) -> list[list[int]]:
    """The best way to cut the points, sorted by round trip, into runs: fewest drones, then fewest circles."""
    order = np.argsort(trips.joules, kind="stable")
    sorted_s, count = trips.seconds[order], len(order)
    sums_s, ends = np.concatenate([[0], np.cumsum(sorted_s)]), np.arange(1, count + 1)[:, None]
    _, drones = circle_fleets(
        costs, ends - np.arange(count), sums_s[ends] - sums_s[:-1], trips.joules[order, None]
    )
    fleets, starts = np.zeros(count + 1), [0]
    for end in range(1, count + 1):
        options = fleets[:end] + drones[end - 1, :end]
        starts.append(int(options.argmin()))
        fleets[end] = options[starts[end]] + 0.5 / count
    groups, end = [], count
    while end:
        groups.append(order[starts[end] : end].tolist())
        end = starts[end]
    return groups


def pooled_fleet(costs: TravelCosts, trips: Trips, groups: list[list[int]]) -> tuple[float, int]:
    """The drones, and the circles: less is better."""
    return float(circle_fleets(costs, *_sizes(trips, groups))[1].sum()), len(groups)


def _sizes(trips: Trips, groups: list[list[int]]) -> Floats:
    """Rows of the points, the travel time and the costliest round trip of each circle."""
    return np.array(
        [(len(group), trips.seconds[group].sum(), trips.joules[group].max()) for group in groups]
    ).T


def merge_pools(costs: TravelCosts, trips: Trips, groups: list[list[int]]) -> list[list[int]]:
    """Join circles wherever that takes no more drones."""
    groups = list(groups)
    while len(groups) > 1:
        points, travel_s, costliest_j = _sizes(trips, groups)
        _, apart = circle_fleets(costs, points, travel_s, costliest_j)
        _, joined = circle_fleets(
            costs,
            np.add.outer(points, points),
            np.add.outer(travel_s, travel_s),
            np.maximum.outer(costliest_j, costliest_j),
        )
        saved = np.add.outer(apart, apart) - joined
        np.fill_diagonal(saved, -1)
        first, second = sorted(divmod(int(saved.argmax()), len(groups)))
        if saved[first, second] < 0:
            break
        groups[first] = groups[first] + groups.pop(second)
    return groups
