"""A proven limit on the people that any plan with so many hover points covers.

Give each user a price between 0 and its head count. A covered user's price lies in some point's disc, so

    people covered <= Σ (head count - price) + points * (the most price in any one disc)

whatever the prices are. They are chosen to make this small; the last factor is then bounded rigorously.
"""

import math
from dataclasses import replace

import numpy as np
import shapely

from uavplanner_gui.engine.interruption import checkpoint
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.bound.duals import DualState, pool_of, update_duals
from uavplanner_gui.engine.search.bound.heaviest_disc import Squares, heaviest
from uavplanner_gui.engine.search.merging import merge_users, occupied_cells, rows_per_disc
from uavplanner_gui.engine.search.nearby_users import nearby_for
from uavplanner_gui.engine.search.user_grid import user_grid
from uavplanner_gui.model.arrays import Floats

_SQUARE = 0.5  # lengths here are in radii
_GLANCE = 0.13  # the half side down to which squares are split: for a first look,
_SEARCH = 0.003  # for discs to price,
_PROOF = 0.0002  # and for the bound itself
_MERGE_CELL = 0.1
_CROWDED_ROWS = 250
_MOST_CELLS = 50_000  # with people in them; more would take too long
_ROUNDS = 8
_STEPS = 30
_NEW_DISCS_PER_POINT = 25


def coverage_upper_bound(problem: Problem, points: int) -> float | None:
    """For plans that keep the pinned points, at the full radius. None if it would not be cheap."""
    radius_m = problem.operation.radius_m
    problem, users = replace(problem, radius_m=radius_m), _within_range(problem)
    certain = 0.0
    for position in problem.pinned:
        near = np.hypot(*(users[:, :2] - position).T) <= radius_m * (1 + 1e-9)
        certain, users = certain + users[near, 2].sum(), users[~near]
    radio = problem.coverage.radio
    by_airtime = (
        radio.bandwidth_hz * radio.top_bps_per_hz / radio.demand_bps if radio.demand_bps else math.inf
    )
    seats = points * min(radio.max_people or math.inf, by_airtime)
    free, rest = points - len(problem.pinned), 0.0
    if free > 0 and len(users):
        in_one_disc = np.sort(np.bincount(occupied_cells(users, math.sqrt(2) * radius_m), users[:, 2]))
        if certain + in_one_disc[-free:].sum() >= seats:  # no prices could give less
            rest = math.inf
        elif occupied_cells(users, _SQUARE * radius_m).max() >= _MOST_CELLS:
            return None
        else:
            rest = min(users[:, 2].sum(), _bound(problem, users, free))
    bound = min(certain + rest, seats) * (1 + 1e-12)
    counts = np.append(problem.users[:, 2], problem.coverage.radio.max_people or 0)
    whole = (counts % 1 == 0).all() and points * by_airtime > bound
    return float(math.floor(bound) if whole else bound)


def _within_range(problem: Problem) -> Floats:
    """The users that a drone could conceivably reach. Detours are ignored, to stay on the safe side."""
    airspace, users = problem.airspace, problem.users
    sky = airspace.within(problem.budget.longest_travel_s(0.0) * 1.01) - airspace.zones
    covered = sky.buffer(problem.operation.radius_m * 1.01 + 0.02 * problem.operation.no_fly_margin_m)
    return users[(users[:, 2] > 0) & shapely.intersects_xy(covered, users[:, 0], users[:, 1])]


def _bound(problem: Problem, users: Floats, points: int) -> float:
    merged, joined = users, np.arange(len(users))
    if rows_per_disc(users, problem.radius_m) > _CROWDED_ROWS:
        merged, joined = merge_users(users, _MERGE_CELL * problem.radius_m)
    prices = users[:, 2] * np.clip(_priced_shares(problem, merged, points), 0, 1)[joined]
    priced = np.column_stack([users[:, :2], prices])[prices > 0]
    if not len(priced):
        return math.inf
    grid, squares = user_grid(problem, priced), _squares(priced, problem.radius_m)
    nearby = nearby_for(grid, 0)
    heaviest(grid, nearby, squares, 0.0, _GLANCE, False)
    most = heaviest(grid, nearby, squares, squares.weights.max(), _PROOF, True)
    return float((users[:, 2] - prices).sum() + points * most)


def _squares(users: Floats, radius_m: float) -> Squares:
    """A tiling of every position within the radius of a user."""
    side_m, reach = _SQUARE * radius_m, math.ceil(1 / _SQUARE)
    occupied = np.unique(np.floor(users[:, 0] / side_m) + 1j * np.floor(users[:, 1] / side_m))
    steps = np.arange(-reach, reach + 1)
    near = np.unique(np.unique(occupied[:, None] + steps)[:, None] + 1j * steps)
    centres = (np.column_stack([near.real, near.imag]) + 0.5) * side_m
    return Squares(side_m / 2, centres, centres.copy(), np.zeros(len(centres)), np.zeros((64, 3)))


def _priced_shares(problem: Problem, users: Floats, points: int) -> Floats:
    """Price over head count: settle the prices on a pool of discs, add discs that beat them, and repeat."""
    grid = user_grid(problem, np.column_stack([users[:, :2], np.arange(len(users))]))
    order = grid.users[:, 2].astype(int)  # the grid's third column holds the prices from here on
    people = users[order, 2]
    nearby, squares = nearby_for(grid, 0), _squares(users, problem.radius_m)
    prices, level, pace = people / 2, 0.0, 4 * people.mean()
    positions, shares = np.empty((0, 2)), np.empty(0)
    for number in range(_ROUNDS):
        checkpoint()
        grid.users[:, 2] = prices
        heaviest(grid, nearby, squares, level, _SEARCH if number else _GLANCE, False)
        found = np.argsort(-squares.weights)[: (squares.weights > level).sum()]
        if number:
            found = found[: _NEW_DISCS_PER_POINT * points]
        else:
            level = squares.weights[found[: 10 * points][-1]] / 2
        positions, shares = np.vstack([positions, squares.positions[found]]), np.pad(shares, (0, len(found)))
        if not len(positions):
            break
        pool = pool_of(grid, positions, shares)
        steps = pace / np.maximum(1, np.bincount(pool.members, minlength=len(people)))
        level = update_duals(
            pool, DualState(people, prices, steps, np.empty(len(people))), points, level, pace, _STEPS
        )
        useful = (shares > 0) | (pool.loads > 0.9 * level)
        positions, shares = positions[useful], shares[useful]
    return (prices / people)[np.argsort(order)]
