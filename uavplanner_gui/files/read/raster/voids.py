"""Cells without a height: finding those that a file does not own up to, and filling the small ones."""

import numpy as np

from uavplanner_gui.model.arrays import Mask
from uavplanner_gui.model.terrain import HIGHEST_M, Heights

SEA_FLOOR_M = -10.0  # polders lie above this
_LOWEST_SHORE_M = -500.0  # the Dead Sea lies at -430 m
_LARGEST_FILLED_M2 = 150_000
_CELLS_ALWAYS_FILLED = 4
_LEAST_CLIFF_M = 20.0
_NEIGHBOURS = np.ones((3, 3), dtype=bool)


def blank_impossible(heights_m: Heights) -> int:
    """Marks such as -9999 and -32768, and the deep sea floor. Gives their number."""
    wrong = (heights_m < _LOWEST_SHORE_M) | (heights_m > HIGHEST_M)
    heights_m[wrong] = np.nan
    return int(wrong.sum())


def blank_false_zeros(heights_m: Heights, cell_m2: float) -> int:
    """Zeros with a cliff all round them stand for missing ground. Gives their number.

    A real shore is low somewhere, and a plain at 0 meets a wall or a quay of one height.
    """
    zeros = heights_m == 0
    if not zeros.any():
        return 0
    labels, small = _regions(zeros, cell_m2)
    lowest, highest = (
        sign * _highest_beside(sign * heights_m, zeros, labels, len(small)) for sign in (-1, 1)
    )
    false = np.isfinite(lowest) & (lowest >= _LEAST_CLIFF_M) & (small | (highest > lowest))
    wrong = false[labels]
    heights_m[wrong] = np.nan
    return int(wrong.sum())


def fill_small(heights_m: Heights, cell_m2: float) -> int:
    """Each small void takes the height of the highest cell beside it. Gives the number of cells filled."""
    voids = np.isnan(heights_m)
    if not voids.any():
        return 0
    labels, small = _regions(voids, cell_m2)
    filled = small[labels]
    heights_m[filled] = _highest_beside(heights_m, voids, labels, len(small))[labels[filled]]
    return int(filled.sum())


def _regions(cells: Mask, cell_m2: float) -> tuple[np.ndarray, Mask]:
    """A label for each cell, and which labels are small. What meets the edge may go on beyond it."""
    from scipy import ndimage

    labels, regions = ndimage.label(cells, _NEIGHBOURS)
    sizes = np.bincount(labels[cells], minlength=regions + 1)
    small = sizes <= max(_LARGEST_FILLED_M2 / cell_m2, _CELLS_ALWAYS_FILLED)
    small[np.concatenate([[0], labels[0], labels[-1], labels[:, 0], labels[:, -1]])] = False
    return labels, small


def _highest_beside(heights_m: Heights, cells: Mask, labels: np.ndarray, regions: int) -> Heights:
    from scipy import ndimage

    beside = ndimage.maximum_filter(np.where(cells | np.isnan(heights_m), -np.inf, heights_m), size=3)
    rim = cells & (beside > -np.inf)
    highest = np.full(regions, -np.inf, np.float32)
    np.maximum.at(highest, labels[rim], beside[rim])
    return highest
