"""Whom the terrain hides from a hover point, for the search. `model.coverage` has the figure that counts.

The terrain adds to a user's loss, and so shrinks the span within which a point reaches that user. That
loss is worked out from the middle of the cell in which the point lies, and remembered.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from uavplanner_gui.engine.compiled import inlined, inner
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.circles.travel_costs import cell_key
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.coverage import TerrainCoverage
from uavplanner_gui.model.diffraction import GRAZING, STEP_M
from uavplanner_gui.model.ground import FIT_UNIT_M
from uavplanner_gui.model.radio import EARTH_M, HANDSET_M, LIGHT_MPS, path_loss

EAST, NORTH, COLUMN, ROW, GROUND = range(5)  # the columns of `users`
_MEMORY = 1 << 22
_LOSS_BITS = 24  # of a remembered loss; the bits above say whose it is
_FULL = (1 << _LOSS_BITS) - 1
_CAUTION_DB = 0.02  # for the straight line that stands for a path among the cells
_LONGEST_STEP_M = 30.0  # a path that starts from the middle of a large cell need not be followed closely
_STEP_DB, _MOST_DB = 0.05, 80.0


class Shadows(NamedTuple):
    """`memory` is empty if the ground hides nobody. Threads share it, since an entry is one word."""

    memory: Ints
    cell_m: float
    users: Floats  # in the order of the grid's
    heights_m: NDArray[np.float32]
    fit: Floats  # `Ground.fit`, and in a last row the station
    limits: Floats  # the span that is left at each step of extra loss
    drone_m: float  # the lower of a point's two levels
    altitude_m: float
    wavelength_m: float
    # a, b, the two losses as factors or their logarithms, and whether it is the logarithms that are averaged
    channel: tuple[float, float, float, float, bool]


class Viewpoint(NamedTuple):
    key: int
    x: float
    y: float
    column: float
    row: float
    height_m: float


NO_VIEWPOINT = Viewpoint(0, 0.0, 0.0, 0.0, 0.0, 0.0)


def casts_shadows(problem: Problem) -> bool:
    coverage = problem.coverage
    if not isinstance(coverage, TerrainCoverage):
        return False
    rim = coverage.ground.station + np.array([[problem.radius_m, 0], [-problem.radius_m, 0]])
    return coverage.ground.hilly or not coverage.rate_bps(coverage.ground.station, rim).any()


def shadows_of(problem: Problem, users: Floats, cell_m: float | None) -> Shadows:
    """With no cell size, the ground is taken to hide nobody."""
    coverage, radio, none = problem.coverage, problem.coverage.radio, np.empty((0, 0))
    in_db, losses = radio.loss_average == "db", 10 ** (np.array([radio.los_loss_db, radio.nlos_loss_db]) / 10)
    los, nlos = (np.log(losses) if in_db else losses).tolist()
    channel = radio.los_a, radio.los_b, los, nlos, in_db
    levels_m = float(min(coverage.lanes.hover_m, coverage.lanes.wait_m)), float(coverage.lanes.hover_m)
    settings = *levels_m, LIGHT_MPS / radio.frequency_hz, channel
    if cell_m is None or not isinstance(coverage, TerrainCoverage) or not casts_shadows(problem):
        return Shadows(
            np.empty(0, np.int64), 1.0, none, none.astype(np.float32), none, np.empty(0), *settings
        )
    ground = coverage.ground
    assert ground.terrain is not None
    spans = np.linspace(0, 1, 4096)
    spare_db = 10 * np.log10(
        coverage.most_loss / path_loss(radio, levels_m[1], problem.radius_m * np.sqrt(spans))
    )
    limits = np.interp(np.arange(0, _MOST_DB, _STEP_DB), spare_db[::-1], spans[::-1], right=0.0)
    heights_m = ground.heights_m(users[:, :2]) + ground.station_m
    table = np.column_stack([users[:, :2], ground.cells(users[:, :2]), heights_m])
    fit = np.vstack([ground.fit, ground.station])
    return Shadows(
        np.zeros(_MEMORY, np.int64), cell_m, table, ground.terrain.heights_m.copy(), fit, limits, *settings
    )


@inner
def _ground_m(heights_m: NDArray[np.float32], column: float, row: float) -> float:
    if not len(heights_m):
        return 0.0
    if not (0 <= column < heights_m.shape[1] - 1 and 0 <= row < heights_m.shape[0] - 1):
        return math.nan
    i, j, one = np.uint32(row), np.uint32(column), np.uint32(1)
    across, down = column - j, row - i
    upper = heights_m[i, j] + across * (heights_m[i, j + one] - heights_m[i, j])
    lower = heights_m[i + one, j] + across * (heights_m[i + one, j + one] - heights_m[i + one, j])
    return upper + down * (lower - upper)


@inner
def viewpoint(shadows: Shadows, x: float, y: float) -> Viewpoint:
    cell_m, fit = shadows.cell_m, shadows.fit
    if not len(fit):
        return Viewpoint(0, x, y, 0.0, 0.0, shadows.drone_m)
    key = cell_key(cell_m, x, y)
    x, y = (math.floor(x / cell_m) + 0.5) * cell_m, (math.floor(y / cell_m) + 0.5) * cell_m
    east, north = (x - fit[-1, 0]) / FIT_UNIT_M, (y - fit[-1, 1]) / FIT_UNIT_M
    column = row = 0.0
    term = 0
    for i in range(4):
        for j in range(4 - i):
            value = east**i * north**j
            column, row, term = column + value * fit[term, 0], row + value * fit[term, 1], term + 1
    return Viewpoint(key, x, y, column, row, _ground_m(shadows.heights_m, column, row) + shadows.drone_m)


@inner
def obstruction(
    shadows: Shadows, eye: Viewpoint, end: tuple[float, float, float], length_m: float, wavelength_m: float
) -> float:
    """Bullington's v, to a place given as (column, row, height). NaN where ground is unknown."""
    steps = math.ceil(length_m / min(max(STEP_M, shadows.cell_m), _LONGEST_STEP_M))
    stride, bulge_m = 1 / max(steps, 1), length_m * length_m / (2 * EARTH_M)
    least, near_slope, far_slope = math.inf, -math.inf, -math.inf
    for step in range(1, steps):
        share = step * stride
        column, row = eye.column + share * (end[0] - eye.column), eye.row + share * (end[1] - eye.row)
        ray_m, both = eye.height_m + share * (end[2] - eye.height_m), share * (1 - share)
        above_m = _ground_m(shadows.heights_m, column, row) + both * bulge_m - ray_m
        if above_m < 0:
            least = min(least, above_m * above_m / both)
        elif above_m >= 0:
            near_slope, far_slope = max(near_slope, above_m / share), max(far_slope, above_m / (1 - share))
        else:
            return math.nan
    if near_slope >= 0:
        return math.sqrt(2 * near_slope * far_slope / (wavelength_m * length_m))
    return -math.sqrt(2 * least / (wavelength_m * length_m))


@inner
def _spread(shadows: Shadows, distance_m: float, height_m: float) -> float:
    """Eq. 3 as a plain factor, but for its constant."""
    a, b, los, nlos, in_db = shadows.channel
    in_sight = 1 / (1 + a * math.exp(-b * (math.degrees(math.atan2(height_m, distance_m)) - a)))
    excess = in_sight * los + (1 - in_sight) * nlos
    return (distance_m**2 + height_m**2) * (math.exp(excess) if in_db else excess)


@inner
def extra_loss_db(shadows: Shadows, eye: Viewpoint, user: int) -> float:
    """Over that of flat ground. NaN where ground is unknown."""
    users = shadows.users
    length_m = math.sqrt((users[user, EAST] - eye.x) ** 2 + (users[user, NORTH] - eye.y) ** 2)
    handset = users[user, COLUMN], users[user, ROW], users[user, GROUND] + HANDSET_M
    v = obstruction(shadows, eye, handset, length_m, shadows.wavelength_m)
    here = _spread(shadows, length_m, eye.height_m - users[user, GROUND])
    extra_db = 10 * math.log10(here / _spread(shadows, length_m, shadows.altitude_m))
    if v <= GRAZING:
        return extra_db
    knife_db = 6.9 + 20 * math.log10(math.sqrt((v - 0.1) ** 2 + 1) + v - 0.1)
    return extra_db + knife_db + (1 - math.exp(-knife_db / 6)) * (10 + 0.02 * length_m / 1000)


@inner
def _coded_loss(shadows: Shadows, eye: Viewpoint, user: int) -> int:
    extra_db = extra_loss_db(shadows, eye, user) + _CAUTION_DB
    share = (max(extra_db, -_MOST_DB) + _MOST_DB) / (2 * _MOST_DB) if extra_db < _MOST_DB else 1.0
    return math.ceil(share * _FULL)


@inlined
def remembered_loss_db(shadows: Shadows, eye: Viewpoint, user: int) -> float:
    """`extra_loss_db`, rounded up, and the most where ground is unknown."""
    slot, tag = (eye.key + np.int64(user)) & (_MEMORY - 1), eye.key | _FULL
    entry = shadows.memory[slot]
    if entry | _FULL != tag:
        entry = shadows.memory[slot] = tag - _FULL + _coded_loss(shadows, eye, user)
    return (entry & _FULL) * (2 * _MOST_DB / _FULL) - _MOST_DB


@inlined
def limit_after(shadows: Shadows, extra_db: float) -> float:
    """With so much extra loss, a point reaches a user whose span is under this."""
    steps = extra_db * (1 / _STEP_DB)
    if not 0 < steps < len(shadows.limits) - 1:
        return 1.0 if steps <= 0 else 0.0
    low = shadows.limits[int(steps)]
    return low + (steps - int(steps)) * (shadows.limits[int(steps) + 1] - low)


@inlined
def span_limit(shadows: Shadows, eye: Viewpoint, user: int) -> float:
    return limit_after(shadows, remembered_loss_db(shadows, eye, user))
