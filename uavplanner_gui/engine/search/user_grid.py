"""The users, sorted into a grid so that those near a hover point are found at once."""

import math
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.compiled import inner
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.shadows import Shadows, shadows_of
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.radio import rate_bps

X, Y, PEOPLE = range(3)  # the columns of `users`
_RATE_STEPS = 2048
_MOST_ROWS = 512
_COLUMNS_PER_ROW = 4  # cells are narrow, because a row of them is read in one run


class UserGrid(NamedTuple):
    """Kernels measure a user's distance r as its `span`, (r / rim)², which is at most 1 when covered."""

    users: Floats  # rows of (x, y, people), cell by cell
    cell_starts: Ints  # per row of cells: where each cell's users start, and where the last one's end
    west: float
    south: float
    row_m: float
    radius_m: float
    max_people: float
    rates_bps: Floats  # Eq. 4 at even steps of span
    rate_curve: tuple[np.float32, ...]  # a cubic in span close to it, for estimates
    shadows: Shadows


def user_grid(problem: Problem, users: Floats, shadow_cell_m: float | None = None) -> UserGrid:
    """With no `shadow_cell_m`, every point covers its whole disc."""
    west, south = users[:, 0].min(), users[:, 1].min()
    xs, ys = users[:, 0] - west, users[:, 1] - south
    row_m = max(problem.radius_m / 2, xs.max() / _MOST_ROWS, ys.max() / _MOST_ROWS)
    rows, columns = (ys / row_m).astype(int), (xs * _COLUMNS_PER_ROW / row_m).astype(int)
    height, width = rows.max() + 1, columns.max() + 2
    cells = rows * width + columns
    counts = np.bincount(cells, minlength=height * width)
    spans = np.arange(_RATE_STEPS + 2) / _RATE_STEPS
    rates = rate_bps(problem.coverage.radio, problem.operation.altitude_m, problem.radius_m * np.sqrt(spans))
    users = np.ascontiguousarray(users[np.argsort(cells, kind="stable")], dtype=float)
    return UserGrid(
        users=users,
        cell_starts=(np.cumsum(counts) - counts).astype(np.int64).reshape(height, width),
        west=float(west),
        south=float(south),
        row_m=float(row_m),
        radius_m=float(problem.radius_m),
        max_people=float(problem.coverage.radio.max_people or np.inf),
        rates_bps=rates,
        rate_curve=tuple(np.polyfit(spans[::32], rates[::32], 3).astype(np.float32)),
        shadows=shadows_of(problem, users, shadow_cell_m),
    )


@inner
def rows_near(grid: UserGrid, y: float, reach_m: float) -> tuple[int, int]:
    first = max(0, int((y - reach_m - grid.south) / grid.row_m))
    return first, min(len(grid.cell_starts), int((y + reach_m - grid.south) / grid.row_m) + 1)


@inner
def users_near(grid: UserGrid, row: int, x: float, y: float, reach_m: float) -> tuple[int, int]:
    """The run of users in one row of cells that holds all who are within reach."""
    gap_m = max(0.0, abs(grid.south + (row + 0.5) * grid.row_m - y) - grid.row_m / 2)
    chord_m = math.sqrt(max(0.0, reach_m * reach_m - gap_m * gap_m))
    per_m, last = _COLUMNS_PER_ROW / grid.row_m, grid.cell_starts.shape[1] - 1
    left = min(last, max(0, int((x - chord_m - grid.west) * per_m)))
    right = min(last, max(0, int((x + chord_m - grid.west) * per_m) + 1))
    return grid.cell_starts[row, left], grid.cell_starts[row, right]


@inner
def rate_at(grid: UserGrid, span: float) -> float:
    steps = span * _RATE_STEPS
    step = np.uint32(steps)  # unsigned, which spares the test for an index from the end
    low = grid.rates_bps[step]
    return low + (steps - step) * (grid.rates_bps[np.uint32(step + 1)] - low)
