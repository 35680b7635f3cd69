"""The users round one moving point, with what each would lose by leaving its present point.

The buffer is filled once, and then rates a position in some tens of nanoseconds: its arrays are short,
single precision and free of branches. Nothing is stored for each user between moves.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from uavplanner_gui.engine.compiled import inner, vectorised
from uavplanner_gui.engine.search.circles.insertion import credit
from uavplanner_gui.engine.search.shadows import NO_VIEWPOINT, span_limit, viewpoint
from uavplanner_gui.engine.search.solution import NONE, Points, Solution
from uavplanner_gui.engine.search.user_grid import PEOPLE, UserGrid, X, Y, rate_at, rows_near, users_near
from uavplanner_gui.model.arrays import Ints, Position

Singles: TypeAlias = NDArray[np.float32]
Curve: TypeAlias = tuple[np.float32, ...]

NOWHERE = (1e12, 1e12)  # out of every user's reach
_VECTOR_WIDTH = 16  # the arrays are padded to this, so that no loop ends with a slow remainder
_PADDING_X = 1e3  # in radii: out of every point's reach
_ZERO = np.float32(0)


class NearbyUsers(NamedTuple):
    """Positions are in radii, from the neighbourhood's centre."""

    x: Singles
    y: Singles
    people: Singles
    span: Singles  # from its rival, or 1: the moving point must come nearer than this
    limit: Singles  # the same, less what the terrain takes; on flat ground the very same array
    loss: Singles  # to the score, if it leaves its rival
    rival: NDArray[np.int32]  # its nearest other point
    user: NDArray[np.uint32]  # its row in the grid
    neighbours: Ints  # the other points that matter here


class Neighbourhood(NamedTuple):
    """Which part of the grid `NearbyUsers` holds now."""

    x: float
    y: float
    leash_m: float  # how far from here the point may go
    users: int
    neighbours: int


def nearby_for(grid: UserGrid, slots: int) -> NearbyUsers:
    size = len(grid.users) + _VECTOR_WIDTH
    x, y, people, span, loss = np.zeros((5, size), dtype=np.float32)
    rival, user = np.zeros(size, dtype=np.int32), np.zeros(size, dtype=np.uint32)
    limit = span.copy() if len(grid.shadows.memory) else span
    return NearbyUsers(x, y, people, span, limit, loss, rival, user, np.zeros(slots, dtype=np.int64))


@inner
def fill(grid: UserGrid, nearby: NearbyUsers, x: float, y: float, leash_m: float) -> int:
    """Copy the users that a point within `leash_m` could reach, as if there were no other point."""
    users, reach_m, per_m = grid.users, grid.radius_m + leash_m, 1 / grid.radius_m
    count, one = np.uint64(0), np.uint64(1)
    low, high = rows_near(grid, y, reach_m)
    for row in range(low, high):
        first, last = users_near(grid, row, x, y, reach_m)
        for user in range(np.uint64(first), np.uint64(last)):
            nearby.x[count], nearby.y[count] = (users[user, X] - x) * per_m, (users[user, Y] - y) * per_m
            nearby.people[count], nearby.user[count] = users[user, PEOPLE], user
            count += one
    padded = (int(count) + _VECTOR_WIDTH - 1) // _VECTOR_WIDTH * _VECTOR_WIDTH
    for index in range(count, np.uint64(padded)):
        nearby.x[index] = _PADDING_X
    for index in range(padded):
        nearby.span[index], nearby.loss[index], nearby.rival[index] = 1, 0, NONE
    return padded


@vectorised
def _rough_rate(curve: Curve, span: np.float32) -> np.float32:
    return ((curve[0] * span + curve[1]) * span + curve[2]) * span + curve[3]


@vectorised
def add_rival(
    nearby: NearbyUsers, users: int, rival: int, at: tuple[np.float32, np.float32], worth: Curve
) -> None:
    """`worth` is what one of the rival's people adds to the score, as a cubic in span."""
    for index in range(users):
        dx, dy = nearby.x[index] - at[0], nearby.y[index] - at[1]
        span = dx * dx + dy * dy
        loss = nearby.people[index] * _rough_rate(worth, span)
        old_span, old_loss, old_rival = nearby.span[index], nearby.loss[index], nearby.rival[index]
        nearer = span < old_span
        nearby.span[index] = span if nearer else old_span
        nearby.loss[index] = loss if nearer else old_loss
        nearby.rival[index] = np.int32(rival) if nearer else old_rival


@inner
def add_shaded_rival(
    grid: UserGrid, nearby: NearbyUsers, users: int, rival: int, at: Position, centre: Position, worth: Curve
) -> None:
    """`add_rival` over terrain, for a rival at a position in metres."""
    eye, (x, y) = viewpoint(grid.shadows, at[0], at[1]), in_radii(grid, at[0] - centre[0], at[1] - centre[1])
    for index in range(users):
        span = (nearby.x[index] - x) * (nearby.x[index] - x) + (nearby.y[index] - y) * (nearby.y[index] - y)
        if span < nearby.span[index] and span < span_limit(grid.shadows, eye, nearby.user[index]):
            nearby.span[index], nearby.rival[index] = span, rival
            nearby.loss[index] = nearby.people[index] * _rough_rate(worth, span)


@inner
def shade(grid: UserGrid, nearby: NearbyUsers, around: Neighbourhood, at: Position, reach: float) -> None:
    """Set the limits of the users with no rival within `reach` of a position, as seen from it. In radii."""
    eye = viewpoint(grid.shadows, around.x + at[0] * grid.radius_m, around.y + at[1] * grid.radius_m)
    for index in range(around.users):
        nearby.limit[index] = nearby.span[index]
        if (nearby.rival[index] == NONE) & (
            (nearby.x[index] - at[0]) ** 2 + (nearby.y[index] - at[1]) ** 2 < reach**2
        ):
            nearby.limit[index] = span_limit(grid.shadows, eye, nearby.user[index])


@inner
def in_radii(grid: UserGrid, x: float, y: float) -> tuple[np.float32, np.float32]:
    return np.float32(x / grid.radius_m), np.float32(y / grid.radius_m)


@vectorised
def estimate(
    nearby: NearbyUsers, limits: Singles, users: int, at: tuple[np.float32, np.float32], curve: Curve
) -> tuple[float, float, float]:
    """The people and capacity of a point here, and what its rivals would lose."""
    people = capacity_bps = lost = _ZERO
    for index in range(users):
        dx, dy = nearby.x[index] - at[0], nearby.y[index] - at[1]
        span = dx * dx + dy * dy
        heads, loss, joins = nearby.people[index], nearby.loss[index], span < limits[index]
        heads = heads if joins else _ZERO
        people += heads
        capacity_bps += heads * _rough_rate(curve, span)
        lost += loss if joins else _ZERO
    return np.float64(people), np.float64(capacity_bps), np.float64(lost)


@inner
def has_room(
    nearby: NearbyUsers, around: Neighbourhood, points: Points, x: float, y: float, spacing_m: float
) -> bool:
    for index in range(around.neighbours):
        other = points[nearby.neighbours[index]]
        if (other.x - x) ** 2 + (other.y - y) ** 2 < spacing_m**2:
            return False
    return True


@inner
def reassign_users(
    grid: UserGrid,
    nearby: NearbyUsers,
    around: Neighbourhood,
    solution: Solution,
    moving: int,
    old: Position,
    new: Position,
) -> None:
    """Hand users between a moving point and its rivals, in double precision. An end may be NOWHERE."""
    points, point = solution.points, solution.points[moving]
    credit(solution, moving, grid.max_people, -1.0)
    for index in range(around.neighbours):
        credit(solution, nearby.neighbours[index], grid.max_people, -1.0)

    old_x, old_y = in_radii(grid, old[0] - around.x, old[1] - around.y)
    new_x, new_y = in_radii(grid, new[0] - around.x, new[1] - around.y)
    shaded = len(grid.shadows.memory) > 0
    old_eye = viewpoint(grid.shadows, old[0], old[1]) if shaded and old != NOWHERE else NO_VIEWPOINT
    new_eye = viewpoint(grid.shadows, new[0], new[1]) if shaded and new != NOWHERE else NO_VIEWPOINT
    people = capacity_bps = 0.0
    for index in range(around.users):
        x, y, rival_span = nearby.x[index], nearby.y[index], nearby.span[index]
        span = (x - new_x) * (x - new_x) + (y - new_y) * (y - new_y)
        old_span = (x - old_x) * (x - old_x) + (y - old_y) * (y - old_y)
        had, has = old_span < rival_span, span < rival_span
        if shaded:
            contested = nearby.rival[index] != NONE  # or else it does not matter whom it had
            had = had and contested and old_span < span_limit(grid.shadows, old_eye, nearby.user[index])
            has = has and span < span_limit(grid.shadows, new_eye, nearby.user[index])
        heads = grid.users[nearby.user[index], PEOPLE]
        people += heads * has
        capacity_bps += heads * has * rate_at(grid, min(span, rival_span))
        if (had != has) & (nearby.rival[index] != NONE):
            rival, change = points[np.uint32(nearby.rival[index])], heads if had else -heads
            rival.people += change
            rival.capacity_bps += change * rate_at(grid, rival_span)
    point.people, point.capacity_bps = people, capacity_bps

    credit(solution, moving, grid.max_people, 1.0)
    for index in range(around.neighbours):
        credit(solution, nearby.neighbours[index], grid.max_people, 1.0)
