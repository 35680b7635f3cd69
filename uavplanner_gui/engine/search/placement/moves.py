"""What stage A does to one point. Each changes the solution in place and leaves its figures exact."""

import math

from numpy.random import Generator

from uavplanner_gui.engine.compiled import inner
from uavplanner_gui.engine.search.allowed_region import AllowedRegion, in_region
from uavplanner_gui.engine.search.circles.insertion import (
    best_place,
    link,
    move_to,
    place_alone,
    reprice,
    time_leg,
    unlink,
)
from uavplanner_gui.engine.search.nearby_users import NOWHERE, has_room, reassign_users
from uavplanner_gui.engine.search.objective import score, totals_of
from uavplanner_gui.engine.search.placement.local_search import (
    MoveMix,
    SearchState,
    WalkSettings,
    gather_nearby,
    metropolis_walk,
)
from uavplanner_gui.engine.search.solution import NONE, Points, any_below, any_point, empty_slot
from uavplanner_gui.engine.search.user_grid import UserGrid
from uavplanner_gui.model.arrays import Position

_INSERTION_LEASH = 0.6  # in radii
_NEIGHBOURLY = 2.1  # in radii
_MOST_SITE_DRAWS = 24  # in search of people who are not served
_MOST_RIVALS = 4  # in the tournament for the weakest point


@inner
def shift_point(
    state: SearchState, moving: int, leash_m: float, walk: WalkSettings, batteries: float, random: Generator
) -> float:
    """Let a point walk a little. Returns the rise in score that the walk has already accepted."""
    solution, point = state.solution, state.solution.points[moving]
    around = gather_nearby(state, moving, leash_m, batteries)
    x, y, rise = metropolis_walk(state, around, moving, walk, random)
    if x != point.x or y != point.y:
        reassign_users(state.grid, state.nearby, around, solution, moving, (point.x, point.y), (x, y))
        move_to(state.costs, point, x, y)
        time_leg(state.costs, solution.points, moving)
        time_leg(state.costs, solution.points, point.next)
        reprice(state.costs, solution.points, solution.circles[point.circle])
    return rise


@inner
def remove_point(state: SearchState, moving: int, batteries: float) -> None:
    """Take a point away."""
    around = gather_nearby(state, moving, 0.0, batteries)
    reassign_users(state.grid, state.nearby, around, state.solution, moving, (around.x, around.y), NOWHERE)
    unlink(state.costs, state.solution, moving, state.grid.max_people)


@inner
def insert_point(
    state: SearchState,
    moving: int,
    circle: int,
    near: Position,
    walk: WalkSettings,
    batteries: float,
    random: Generator,
) -> bool:
    """Put a point into an empty slot: near a position, or with NOWHERE at a site.

    It joins the given circle, or with NONE the best one. False if the place drawn is not allowed.
    """
    grid, costs, solution, point = state.grid, state.costs, state.solution, state.solution.points[moving]
    walks = False
    if near[0] != NOWHERE[0]:
        gap_m = state.allowed.spacing_m * 1.01 + 2 * grid.radius_m * random.random() ** 3
        angle = math.tau * random.random()
        x, y = near[0] + gap_m * math.cos(angle), near[1] + gap_m * math.sin(angle)
    else:
        x, y, walks = _open_site(state.allowed, grid, solution.points, random)
    if not in_region(state.allowed, x, y):
        return False
    move_to(costs, point, x, y)
    point.people = point.capacity_bps = 0.0
    around = gather_nearby(state, moving, _INSERTION_LEASH * grid.radius_m if walks else 0.0, batteries)
    if not has_room(state.nearby, around, solution.points, x, y, state.allowed.spacing_m):
        return False
    link(costs, solution, moving, place_alone(solution.circles), grid.max_people)
    if walks:
        x, y, _ = metropolis_walk(state, around, moving, walk, random)
        move_to(costs, point, x, y)
    reassign_users(grid, state.nearby, around, solution, moving, NOWHERE, (x, y))
    unlink(costs, solution, moving, grid.max_people)
    place = circle, NONE
    if circle == NONE:
        place = best_place(
            costs, state.objective, state.penalty, solution, point, grid.max_people, True, random
        )
    link(costs, solution, moving, place, grid.max_people)
    return True


@inner
def _open_site(
    allowed: AllowedRegion, grid: UserGrid, points: Points, random: Generator
) -> tuple[float, float, bool]:
    """A site at random, most often one that is not served, and whether to walk uphill from it."""
    x = y = 0.0
    for _ in range(1 + int(_MOST_SITE_DRAWS * random.random() ** 2)):
        site = any_below(random, len(allowed.sites))
        x, y = allowed.sites[site, 0], allowed.sites[site, 1]
        nearest, least_m2 = NONE, grid.radius_m**2
        for index in range(len(points)):
            gap_m2 = (points[index].x - x) ** 2 + (points[index].y - y) ** 2
            if gap_m2 < least_m2 and points[index].circle != NONE:
                nearest, least_m2 = index, gap_m2
        if nearest == NONE:
            break
        if points[nearest].people > grid.max_people and random.random() < 0.5:
            # A full radio's mirror image splits its people along a line through the site.
            return 2 * x - points[nearest].x, 2 * y - points[nearest].y, False
    return x, y, True


@inner
def _weak_point(points: Points, pinned: int, random: Generator) -> int:
    """A free point at random, most often one with few people."""
    weakest = any_point(points, pinned, random)
    for _ in range(int(_MOST_RIVALS * random.random() ** 2)):
        other = any_point(points, pinned, random)
        if other != NONE and weakest != NONE and points[other].people < points[weakest].people:
            weakest = other
    return weakest


@inner
def _destination(points: Points, home: Position, mix: MoveMix, left: Position, random: Generator) -> Position:
    draw = random.random()
    if draw < mix.kicks:
        return left
    if draw > 1 - mix.home:
        return home
    other = any_point(points, 0, random) if draw < mix.kicks + mix.beside else NONE
    return NOWHERE if other == NONE else (points[other].x, points[other].y)


@inner
def relocate(
    state: SearchState, mix: MoveMix, change: int, wanted: float, batteries: float, random: Generator
) -> tuple[bool, int]:
    """Change the number of points by -1, 0 or 1, hoping for a score of `wanted`.

    Returns whether the solution is whole, and how many further points were moved.
    """
    points, pinned, radius_m = state.solution.points, state.objective.pinned, state.grid.radius_m
    moving = empty_slot(points) if change > 0 else _weak_point(points, pinned, random)
    if moving == NONE:
        return False, 0
    point, left, others = points[moving], NOWHERE, 0
    circle = NONE if mix.regroupings else point.circle
    if change <= 0:
        left = point.x, point.y
        remove_point(state, moving, batteries)
    near = _destination(points, state.allowed.home, mix, left, random)
    if change >= 0 and not insert_point(state, moving, circle, near, mix.uphill, batteries, random):
        return False, 0
    while change == 0 and random.random() < mix.followers:
        follower, others = _weak_point(points, pinned, random), others + 1
        remove_point(state, follower, batteries)
        if not insert_point(state, follower, NONE, (point.x, point.y), mix.uphill, batteries, random):
            return False, others

    short = wanted - score(
        state.objective, state.penalty, totals_of(state.solution.circles, state.costs.shared)
    )
    if 0 < short < mix.near_miss:
        free = len(points) - pinned
        for turn in range(free):  # the point that was relocated comes last, or it would just walk back
            index = pinned + (moving - pinned + 1 + turn) % free
            x, y = points[index].x, points[index].y
            gap_m2 = min((x - left[0]) ** 2 + (y - left[1]) ** 2, (x - point.x) ** 2 + (y - point.y) ** 2)
            if gap_m2 < (_NEIGHBOURLY * radius_m) ** 2 and points[index].circle != NONE:
                shift_point(state, index, _INSERTION_LEASH * radius_m, mix.uphill, batteries, random)
                others += 1
    return True, others
