"""Standing for many users by few rows, which is what keeps a million of them quick."""

import math

import numpy as np

from uavplanner_gui.model.arrays import Floats, Ints

_MOST_CELLS_PER_USER = 8  # up to this, counting in every cell is quicker than sorting


def occupied_cells(users: Floats, cell_m: float) -> Ints:
    """For each user, the number of its cell among those that have somebody in them."""
    columns, rows = (((users[:, axis] - users[:, axis].min()) / cell_m).astype(np.int64) for axis in (0, 1))
    cells = rows * (columns.max() + 1) + columns
    if cells.max() > _MOST_CELLS_PER_USER * len(users):
        return np.unique(cells, return_inverse=True)[1]
    return (np.cumsum(np.bincount(cells) > 0) - 1)[cells]


def merge_users(users: Floats, cell_m: float) -> tuple[Floats, Ints]:
    """One row for each occupied cell, at its people's centre, and the row that each user joined."""
    joined, weights = occupied_cells(users, cell_m), np.maximum(users[:, 2], 1e-12)
    totals = np.bincount(joined, weights)
    centres = [np.bincount(joined, users[:, axis] * weights) / totals for axis in (0, 1)]
    return np.column_stack([*centres, np.bincount(joined, users[:, 2])]), joined


def rows_per_disc(users: Floats, radius_m: float) -> float:
    """About how many rows lie within the radius of a typical row: what one move costs."""
    counts = np.bincount(occupied_cells(users, radius_m * math.sqrt(math.pi)))
    return float(counts @ counts / len(users))
