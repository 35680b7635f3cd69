"""Good prices for the coverage bound: the dual of the covering program over a pool of discs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from uavplanner_gui.engine.compiled import lean_kernel
from uavplanner_gui.engine.search.user_grid import UserGrid, X, Y, rows_near, users_near
from uavplanner_gui.model.arrays import Floats, Ints


class DiscPool(NamedTuple):
    starts: Ints  # where each disc's users start in `members`, and where the last one's end
    members: NDArray[np.uint32]
    shares: Floats  # how much of each disc the fractional plan takes
    loads: Floats  # the price of each disc's users


class DualState(NamedTuple):
    people: Floats
    prices: Floats  # of each user, from 0 to its people
    steps: Floats  # the step size of each price
    work: Floats  # room for one figure for each user


def pool_of(grid: UserGrid, positions: Floats, shares: Floats) -> DiscPool:
    pool = DiscPool(
        np.zeros(len(positions) + 1, dtype=np.int64), np.empty(0, np.uint32), shares, np.zeros(len(shares))
    )
    _list_members(grid, positions, pool)
    pool = pool._replace(members=np.empty(pool.starts[-1], dtype=np.uint32))
    _list_members(grid, positions, pool)
    return pool


@lean_kernel
def _list_members(grid: UserGrid, positions: Floats, pool: DiscPool) -> None:
    """With no room for members, only count them."""
    count = 0
    for disc in range(len(positions)):
        x, y = positions[disc, 0], positions[disc, 1]
        low, high = rows_near(grid, y, grid.radius_m)
        for row in range(low, high):
            first, last = users_near(grid, row, x, y, grid.radius_m)
            for user in range(first, last):
                if count < len(pool.members):
                    pool.members[count] = user
                distance_m2 = (grid.users[user, X] - x) ** 2 + (grid.users[user, Y] - y) ** 2
                count += distance_m2 <= grid.radius_m**2 * (1 + 1e-5)
        pool.starts[disc + 1] = count


@lean_kernel
def update_duals(
    pool: DiscPool, duals: DualState, points: int, level: float, pace: float, steps: int
) -> float:
    """Primal-dual steps (Chambolle and Pock). `level` is the price of one point; its new value is returned.

    A user's price rises while it is covered less than once, and a disc's share while it beats the level.
    """
    discs, work = len(pool.shares), duals.work
    typical = len(pool.members) / discs
    for _ in range(steps):
        for user in range(len(work)):
            work[user] = 0.0
        taken = 0.0
        for disc in range(discs):
            if pool.shares[disc] > 0:
                taken += pool.shares[disc]
                for member in range(np.uint64(pool.starts[disc]), np.uint64(pool.starts[disc + 1])):
                    work[pool.members[member]] += pool.shares[disc]
        for user in range(len(work)):
            old = duals.prices[user]
            duals.prices[user] = min(max(old + duals.steps[user] * (1 - work[user]), 0.0), duals.people[user])
            work[user] = 2 * duals.prices[user] - old
        old_level, level = level, max(0.0, level + pace * typical / discs * (taken - points))
        for disc in range(discs):
            load = 0.0
            for member in range(np.uint64(pool.starts[disc]), np.uint64(pool.starts[disc + 1])):
                load += work[pool.members[member]]
            size = pool.starts[disc + 1] - pool.starts[disc] + typical
            pool.shares[disc] = max(0.0, pool.shares[disc] + (load - 2 * level + old_level) / (pace * size))
            pool.loads[disc] = load
    return level
