"""The loss of a radio path over terrain: Bullington's method (ITU-R P.526)."""

import numpy as np

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.ground import Ground
from uavplanner_gui.model.radio import EARTH_M

STEP_M = 10.0
GRAZING = -0.78  # below this v there is no loss
_SAMPLES_AT_ONCE = 400_000


def obstruction(ground: Ground, start: Floats, ends: Floats, wavelength_m: float) -> Floats:
    """Bullington's v, from one place (x, y, height) to rows of places. NaN where ground is unknown."""
    lengths_m = np.hypot(*(ends[:, :2] - start[:2]).T)
    batches = 1 + int(lengths_m.max(initial=0) / STEP_M * len(ends) / _SAMPLES_AT_ONCE)
    parts = zip(np.array_split(ends, batches), np.array_split(lengths_m, batches), strict=True)
    return np.concatenate([_obstruction(ground, start, *part, wavelength_m) for part in parts])


def _obstruction(
    ground: Ground, start: Floats, ends: Floats, lengths_m: Floats, wavelength_m: float
) -> Floats:
    steps, v = np.ceil(lengths_m / STEP_M).astype(np.int64), np.full(len(ends), -np.inf)
    paths = np.flatnonzero(steps > 1)
    if not len(paths):
        return v
    counts = steps[paths] - 1
    firsts, path = np.cumsum(counts) - counts, np.repeat(paths, counts)
    share = (np.arange(len(path)) - np.repeat(firsts, counts) + 1) / steps[path]
    whole_m = lengths_m[path]
    near_m, far_m = share * whole_m, (1 - share) * whole_m
    above_m = near_m * far_m / (2 * EARTH_M) - start[2] - (ends[path, 2] - start[2]) * share
    if ground.terrain is not None:  # a straight path is a parabola among the cells
        first, middle, last = (
            ground.cells(start[:2]),
            ground.cells((ends[:, :2] + start[:2]) / 2),
            ground.cells(ends[:, :2]),
        )
        bow, t = 4 * middle - 2 * (first + last), share[:, None]
        above_m += ground.in_cells_m(first + t * ((last - first)[path] + (1 - t) * bow[path]))
    nearest = np.maximum.reduceat(above_m * np.sqrt(2 * whole_m / (wavelength_m * near_m * far_m)), firsts)
    slopes = np.maximum.reduceat(above_m / near_m, firsts) * np.maximum.reduceat(above_m / far_m, firsts)
    v[paths] = np.where(nearest >= 0, np.sqrt(2 * lengths_m[paths] * np.abs(slopes) / wavelength_m), nearest)
    return v


def diffraction_db(v: Floats, lengths_m: Floats) -> Floats:
    edge = np.maximum(v, GRAZING) - 0.1
    knife_db = np.where(v <= GRAZING, 0.0, 6.9 + 20 * np.log10(np.sqrt(edge**2 + 1) + edge))
    return knife_db + (1 - np.exp(-knife_db / 6)) * (10 + 0.02 * lengths_m / 1000)
