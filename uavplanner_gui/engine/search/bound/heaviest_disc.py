"""The most weight that one disc can cover, over all positions, by branch and bound on squares."""

from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.compiled import lean_kernel, vectorised
from uavplanner_gui.engine.search.nearby_users import NearbyUsers, fill
from uavplanner_gui.engine.search.user_grid import UserGrid
from uavplanner_gui.model.arrays import Floats

_ZERO = np.float32(0)
_RIM = np.float32(1 + 1e-5)  # single precision must never leave a user out


class Squares(NamedTuple):
    """Squares of one size, and the heaviest disc found in each."""

    half_side_m: float
    centres: Floats
    positions: Floats
    weights: Floats
    stack: Floats  # room for the squares that wait, as rows of (x, y, half side) in radii


@vectorised
def _weights(
    nearby: NearbyUsers, users: int, x: np.float32, y: np.float32, half: np.float32
) -> tuple[float, float]:
    """What a disc at a square's centre covers, and what discs anywhere in the square can reach."""
    central = reachable = _ZERO
    for index in range(users):
        dx, dy, weight = abs(nearby.x[index] - x), abs(nearby.y[index] - y), nearby.people[index]
        central += weight if dx * dx + dy * dy <= _RIM else _ZERO
        dx, dy = dx - half if dx > half else _ZERO, dy - half if dy > half else _ZERO
        reachable += weight if dx * dx + dy * dy <= _RIM else _ZERO
    return np.float64(central), np.float64(reachable) * (1 + 1e-7 * (users + 1))


@lean_kernel
def heaviest(
    grid: UserGrid, nearby: NearbyUsers, squares: Squares, floor: float, finest: float, prove: bool
) -> float:
    """A weight that no disc in the squares exceeds. Squares are split down to `finest`, in radii.

    Discs under the floor are of no interest. To `prove` the figure, the floor rises with every find.
    """
    stack, ceiling = squares.stack, floor
    for square in range(len(squares.centres)):
        centre_x, centre_y = squares.centres[square, 0], squares.centres[square, 1]
        users = fill(grid, nearby, centre_x, centre_y, 1.42 * squares.half_side_m)
        stack[0, 0], stack[0, 1], stack[0, 2] = 0.0, 0.0, squares.half_side_m / grid.radius_m
        waiting, best = 1, 0.0
        while waiting:
            waiting -= 1
            x, y, half = stack[waiting, 0], stack[waiting, 1], stack[waiting, 2]
            central, reachable = _weights(nearby, users, np.float32(x), np.float32(y), np.float32(half))
            if central > best:
                best = central
                squares.positions[square, 0] = centre_x + x * grid.radius_m
                squares.positions[square, 1] = centre_y + y * grid.radius_m
            if reachable <= (ceiling if prove else max(floor, 1.01 * best)) or half <= finest:
                ceiling = max(ceiling, reachable)
                continue
            for quarter in range(4):
                stack[waiting, 0] = x + half * (quarter % 2 - 0.5)
                stack[waiting, 1] = y + half * (quarter // 2 - 0.5)
                stack[waiting, 2] = half / 2
                waiting += 1
        squares.weights[square] = best
    return ceiling
