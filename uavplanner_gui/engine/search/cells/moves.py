"""What is done to one point of a network of cells, and how it is undone."""

import math
from typing import NamedTuple

from numpy.random import Generator

from uavplanner_gui.engine.compiled import inner
from uavplanner_gui.engine.search.allowed_region import AllowedRegion, in_region
from uavplanner_gui.engine.search.cells.admission import Scratch
from uavplanner_gui.engine.search.cells.links import LinkGraph, has_link, join_up, relink
from uavplanner_gui.engine.search.cells.signals import Propagation, Signals, cast, copy_slot, transmit
from uavplanner_gui.engine.search.circles.insertion import best_place, link, move_to, unlink
from uavplanner_gui.engine.search.circles.travel_costs import TravelCosts
from uavplanner_gui.engine.search.objective import (
    FleetPenalty,
    Objective,
)
from uavplanner_gui.engine.search.solution import (
    NONE,
    Points,
    Solution,
    any_below,
    any_point,
    copy_solution,
    empty_slot,
)
from uavplanner_gui.engine.search.user_grid import X, Y
from uavplanner_gui.model.arrays import Position

_DROPS = 0.35  # of the moves that change the number of points
_TRIES = 24  # for a place that is allowed, has people left, or has a link
_NOWHERE = (math.inf, math.inf)


class CellState(NamedTuple):
    radio: Propagation
    signals: Signals
    graph: LinkGraph
    scratch: Scratch
    allowed: AllowedRegion
    costs: TravelCosts
    objective: Objective
    penalty: FleetPenalty
    solution: Solution


class CellMix(NamedTuple):
    """Shares of the moves. The rest shift a point by a step."""

    regroupings: float
    retunes: float
    resizes: float
    relocations: float
    least_step_m: float
    most_step_m: float
    cut_off_charge: float  # for each point with no chain of links
    penalty_growth: float


@inner
def _has_room(state: CellState, slot: int, x: float, y: float) -> bool:
    points = state.solution.points
    for other in range(len(points)):
        gap_m2 = (points[other].x - x) ** 2 + (points[other].y - y) ** 2
        if gap_m2 < state.allowed.spacing_m**2 and other != slot and points[other].circle != NONE:
            return False
    return in_region(state.allowed, x, y)


@inner
def _around(x: float, y: float, distance_m: float, random: Generator) -> Position:
    angle = math.tau * random.random()
    return x + distance_m * math.cos(angle), y + distance_m * math.sin(angle)


@inner
def _by_a_link(state: CellState, slot: int, random: Generator) -> Position:
    """An allowed place with a link to the mast, or to a point that has a chain to it."""
    radio, points = state.radio, state.solution.points
    for _ in range(_TRIES):
        node = any_below(random, len(points) + 1)
        if node == slot or not state.graph.joined[node]:
            node = len(points)
        x, y = (radio.mast[0], radio.mast[1]) if node == len(points) else (points[node].x, points[node].y)
        x, y = _around(x, y, radio.range_m * random.random() ** 0.3, random)
        if _has_room(state, slot, x, y) and has_link(radio, points, x, y, node):
            return x, y
    return _NOWHERE


@inner
def _among_the_unserved(state: CellState, random: Generator) -> Position:
    users, best = state.radio.users, 0
    for attempt in range(1 + int(_TRIES * random.random())):
        user = any_below(random, len(users))
        if not attempt or state.scratch.left[user] * random.random() > state.scratch.left[best] / 2:
            best = user
    return _around(users[best, X], users[best, Y], state.radio.radius_m * 0.6 * random.random(), random)


@inner
def _weak_point(state: CellState, random: Generator) -> int:
    """A free point at random: most often one with no link, or else with few people."""
    points, joined = state.solution.points, state.graph.joined
    weakest = any_point(points, state.objective.pinned, random)
    for _ in range(int(4 * random.random()) if weakest != NONE else 0):
        other = any_point(points, state.objective.pinned, random)
        if other != NONE and (joined[other], points[other].people) < (
            joined[weakest],
            points[weakest].people,
        ):
            weakest = other
    return weakest


@inner
def propose(
    state: CellState, mix: CellMix, spare_points: int, random: Generator
) -> tuple[int, float, float, int]:
    """A slot, or NONE, with its new position and channel. An infinite position drops it."""
    radio, points, draw = state.radio, state.solution.points, random.random()
    if draw < mix.retunes:
        slot = any_point(points, 0, random)
        other = (points[slot].channel + 1 + any_below(random, radio.channels - 1)) % radio.channels
        return slot, points[slot].x, points[slot].y, other
    draw = random.random()
    if draw >= mix.resizes + mix.relocations:
        slot = any_point(points, state.objective.pinned, random)
        step_m = mix.least_step_m * (mix.most_step_m / mix.least_step_m) ** random.random()
        x, y = _around(points[slot].x, points[slot].y, step_m, random)
        on_channel = points[slot].channel
    elif draw < mix.resizes * _DROPS:
        return _weak_point(state, random) if spare_points > 0 else NONE, math.inf, math.inf, 0
    else:
        slot = empty_slot(points) if draw < mix.resizes else _weak_point(state, random)
        by_link = radio.range_m > 0 and random.random() < 0.5
        x, y = _by_a_link(state, slot, random) if by_link else _among_the_unserved(state, random)
        on_channel = any_below(random, radio.channels)
    return slot if slot != NONE and x < math.inf and _has_room(state, slot, x, y) else NONE, x, y, on_channel


@inner
def change(state: CellState, slot: int, x: float, y: float, on_channel: int, random: Generator) -> None:
    """The slot's signals are first copied to the spare row, for `undo`."""
    signals, solution, point = state.signals, state.solution, state.solution.points[slot]
    copy_slot(signals, slot, len(solution.points))
    used, place = point.circle != NONE, (point.circle, point.previous)
    if used:
        transmit(signals, slot, point.channel, -1.0)
    if not used or x != point.x or y != point.y:
        near = used and math.hypot(x - point.x, y - point.y) < state.radio.radius_m
        if used:
            unlink(state.costs, solution, slot, math.inf)
        signals.counts[slot] = 0
        if x < math.inf:
            move_to(state.costs, point, x, y)
            if not near:
                point.people = point.capacity_bps = 0.0
                place = best_place(
                    state.costs, state.objective, state.penalty, solution, point, math.inf, True, random
                )
            link(state.costs, solution, slot, place, math.inf)
            cast(state.radio, signals, slot, x, y)
        relink(state.radio, state.graph, solution.points, slot)
    point.channel = on_channel
    if point.circle != NONE:
        transmit(signals, slot, on_channel, 1.0)


@inner
def retune(state: CellState, slot: int, on_channel: int) -> None:
    transmit(state.signals, slot, state.solution.points[slot].channel, -1.0)
    transmit(state.signals, slot, on_channel, 1.0)
    state.solution.points[slot].channel = on_channel


@inner
def nearest_on(points: Points, slot: int, on_channel: int) -> int:
    best, least_m2 = NONE, math.inf
    for other in range(len(points)):
        gap_m2 = (points[other].x - points[slot].x) ** 2 + (points[other].y - points[slot].y) ** 2
        if (
            other != slot
            and points[other].circle != NONE
            and points[other].channel == on_channel
            and gap_m2 < least_m2
        ):
            best, least_m2 = other, gap_m2
    return best


@inner
def undo(state: CellState, slot: int, kept: Solution) -> None:
    signals, points = state.signals, state.solution.points
    if points[slot].circle != NONE:
        transmit(signals, slot, points[slot].channel, -1.0)
    copy_solution(kept, state.solution)
    copy_slot(signals, len(points), slot)
    relink(state.radio, state.graph, points, slot)
    join_up(state.radio, state.graph, points)
    if points[slot].circle != NONE:
        transmit(signals, slot, points[slot].channel, 1.0)
