"""Exact answers for a dozen points: the quickest tour of every subset, and the best partition."""

import numpy as np

from uavplanner_gui.engine.compiled import lean_kernel
from uavplanner_gui.engine.routes import Trips
from uavplanner_gui.engine.search.circles.travel_costs import TravelCosts, circle_fleets
from uavplanner_gui.model.arrays import Floats, Ints

MOST_POINTS = 12


@lean_kernel
def _fill_paths(matrix_s: Floats, paths_s: Floats) -> None:
    count = len(matrix_s) - 1
    for subset in range(1, 1 << count):
        for last in range(count):
            if subset >> last & 1:
                rest = subset ^ (1 << last)
                least_s = np.inf if rest else matrix_s[0, last + 1]
                for before in range(count):
                    least_s = min(least_s, paths_s[rest, before] + matrix_s[last + 1, before + 1])
                paths_s[subset, last] = least_s


@lean_kernel
def _fill_partitions(gains: Floats, totals: Floats, choices: Ints) -> None:
    """The best split of each set, by the part that holds its lowest point."""
    for subset in range(1, len(gains)):
        lowest = subset & -subset
        others = with_it = subset ^ lowest
        best = -np.inf
        while True:
            total = gains[with_it | lowest] + totals[others ^ with_it]
            if total > best:
                best, choices[subset] = total, with_it | lowest
            if not with_it:
                break
            with_it = (with_it - 1) & others
        totals[subset] = best


def _paths_s(matrix_s: Floats) -> Floats:
    """Held and Karp: the quickest way from the station through each subset, by its last point."""
    count = len(matrix_s) - 1
    paths_s = np.full((1 << count, count), np.inf)
    _fill_paths(np.ascontiguousarray(matrix_s), paths_s)
    return paths_s


def _tour(matrix_s: Floats, paths_s: Floats, subset: int) -> list[int]:
    order = [-1]
    while subset:
        order.append(int(np.argmin(paths_s[subset] + matrix_s[1:, order[-1] + 1])))
        subset ^= 1 << order[-1]
    return order[1:]


def quickest_order(matrix_s: Floats) -> list[int]:
    """Exact up to a dozen points; beyond, the given order with every helpful reversal made."""
    count = len(matrix_s) - 1
    if count <= MOST_POINTS:
        return _tour(matrix_s, _paths_s(matrix_s), (1 << count) - 1)
    stops = np.arange(count + 1)
    while True:
        after = np.roll(stops, -1)
        legs_s = matrix_s[stops, after]
        saved_s = legs_s + legs_s[:, None] - matrix_s[np.ix_(stops, stops)] - matrix_s[np.ix_(after, after)]
        first, last = divmod(int(np.triu(saved_s, 2).argmax()), len(stops))
        if last < first + 2 or saved_s[first, last] < 1e-9:
            return (stops[1:] - 1).tolist()
        stops[first + 1 : last + 1] = stops[last:first:-1].copy()


def _partition(gains: Floats) -> list[int]:
    totals, choices = np.zeros(len(gains)), np.zeros(len(gains), dtype=np.int64)
    _fill_partitions(gains, totals, choices)
    parts, left = [], len(gains) - 1
    while left:
        parts.append(int(choices[left]))
        left ^= parts[-1]
    return parts


def optimal_groups(
    costs: TravelCosts, matrix_s: Floats, trips: Trips, capacity_bps: Floats | None
) -> list[list[int]]:
    """The highest η, or without capacities the fewest drones. Every point must be within reach."""
    count = len(matrix_s) - 1
    members = np.arange(1 << count)[:, None] >> np.arange(count) & 1
    sizes, costliest_j = members.sum(axis=1), (members * trips.joules).max(axis=1)
    if costs.shared:
        hover_s, drones = circle_fleets(costs, sizes, members @ trips.seconds, costliest_j)
        parts = _partition(-drones - 0.5 / count)  # of equal fleets, the one with the fewest circles
        return [np.flatnonzero(members[part]).tolist() for part in parts]

    paths_s = _paths_s(matrix_s)
    tours_s = (paths_s + matrix_s[0, 1:]).min(axis=1)
    hover_s, drones = circle_fleets(costs, sizes, tours_s, costliest_j)
    parts = _partition(-drones - 0.5 / count)
    if capacity_bps is not None:
        # Dinkelbach: a ratio is at its highest once no partition has bits - ratio * drones above zero.
        bits = np.where(np.isfinite(drones), drones, 0) * hover_s * (members * capacity_bps).sum(axis=1)
        while (ratio := bits[parts].sum() / drones[parts].sum()) >= 0:
            rival = _partition(bits - max(ratio, 1e-9) * drones)
            if bits[rival].sum() / drones[rival].sum() <= ratio * (1 + 1e-13):
                break
            parts = rival
    return [_tour(matrix_s, paths_s, part) for part in parts]
