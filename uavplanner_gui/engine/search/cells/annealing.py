"""Annealing over positions, channels and relays. Every move is judged on the whole network."""

import math
from typing import NamedTuple

from numpy.random import Generator

from uavplanner_gui.engine.compiled import inner, lean_kernel
from uavplanner_gui.engine.search.allowed_region import AllowedRegion, in_region
from uavplanner_gui.engine.search.cells.network import (
    Channel,
    Signals,
    Work,
    cast,
    copy_slot,
    has_link,
    join_up,
    relink,
    serve_nearest,
    serve_shared,
    transmit,
)
from uavplanner_gui.engine.search.circles.insertion import best_place, link, move_to, unlink
from uavplanner_gui.engine.search.circles.ruin_recreate import ruin_and_recreate
from uavplanner_gui.engine.search.circles.travel_costs import TravelCosts
from uavplanner_gui.engine.search.objective import (
    FleetPenalty,
    Objective,
    Totals,
    accepts,
    rank,
    score,
    totals_of,
)
from uavplanner_gui.engine.search.placement.annealing import adapt_penalty
from uavplanner_gui.engine.search.placement.local_search import MoveMix
from uavplanner_gui.engine.search.solution import NONE, Points, Solution, any_below, any_point, copy_solution
from uavplanner_gui.engine.search.user_grid import X, Y
from uavplanner_gui.model.arrays import Floats, Ints, Position

_DROPS = 0.35  # of the moves that change the number of points
_SWAPS = 0.6  # of the changes of channel, in which the nearest point on the new one takes the old
_REPRICINGS, _SURCHARGE_STEP = 0.12, 12  # the share of all moves, and the most grades
_TRIES = 24  # for a place that is allowed, has people left, or has a link
_NOWHERE = (math.inf, math.inf)


class CellState(NamedTuple):
    channel: Channel
    signals: Signals
    work: Work
    allowed: AllowedRegion
    costs: TravelCosts
    objective: Objective
    penalty: FleetPenalty
    solution: Solution
    queue: Ints
    retunes: float  # the share of the moves that change a channel
    cut_off_charge: float  # for each point with no chain of links


@inner
def _evaluate(state: CellState) -> tuple[Totals, int]:
    """The totals, as if every point had a link; and how many have none."""
    points, circles = state.solution
    sharing, efficiency = len(state.channel.costs) > 0, state.objective.per_efficiency > 0
    if efficiency or not sharing:
        serve_nearest(state.channel, state.signals, state.work, points)
    if sharing:
        serve_shared(state.channel, state.signals, state.work, points, not efficiency)
    for index in range(len(circles)):
        circles[index].people = circles[index].capacity_bps = 0.0
    for slot in range(len(points)):
        if points[slot].circle != NONE:
            circles[points[slot].circle].people += points[slot].people
            circles[points[slot].circle].capacity_bps += points[slot].capacity_bps
    return totals_of(circles, state.costs.shared), join_up(state.channel, state.signals, points, state.queue)


@inner
def _set_up(state: CellState) -> None:
    """From scratch, which also clears the rounding errors that moves leave."""
    signals, points = state.signals, state.solution.points
    for on_channel in range(len(signals.heard)):
        for user in range(signals.heard.shape[1]):
            signals.heard[on_channel, user] = 1.0
    for slot in range(len(points)):
        signals.counts[slot] = 0
        relink(state.channel, signals, points, slot)
        if points[slot].circle != NONE:
            cast(state.channel, signals, slot, points[slot].x, points[slot].y)
            transmit(signals, slot, points[slot].channel, 1.0)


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
    channel, points = state.channel, state.solution.points
    for _ in range(_TRIES):
        node = any_below(random, len(points) + 1)
        if node == slot or not state.signals.joined[node]:
            node = len(points)
        x, y = (channel.mast[0], channel.mast[1]) if node == len(points) else (points[node].x, points[node].y)
        x, y = _around(x, y, channel.range_m * random.random() ** 0.3, random)
        if _has_room(state, slot, x, y) and has_link(channel, points, x, y, node):
            return x, y
    return _NOWHERE


@inner
def _among_the_unserved(state: CellState, random: Generator) -> Position:
    users, best = state.channel.users, 0
    for attempt in range(1 + int(_TRIES * random.random())):
        user = any_below(random, len(users))
        if not attempt or state.work.left[user] * random.random() > state.work.left[best] / 2:
            best = user
    return _around(users[best, X], users[best, Y], state.channel.radius_m * 0.6 * random.random(), random)


@inner
def _weak_point(state: CellState, random: Generator) -> int:
    """A free point at random: most often one with no link, or else with few people."""
    points, joined = state.solution.points, state.signals.joined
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
def _empty_slot(points: Points) -> int:
    for slot in range(len(points)):
        if points[slot].circle == NONE:
            return slot
    return NONE


@inner
def _propose(
    state: CellState, mix: MoveMix, spare_points: int, random: Generator
) -> tuple[int, float, float, int]:
    """A slot, or NONE, with its new position and channel. An infinite position drops it."""
    channel, points, draw = state.channel, state.solution.points, random.random()
    if draw < state.retunes:
        slot = any_point(points, 0, random)
        other = (points[slot].channel + 1 + any_below(random, channel.channels - 1)) % channel.channels
        return slot, points[slot].x, points[slot].y, other
    draw = random.random()
    if draw >= mix.resizes + mix.relocations:
        slot = any_point(points, state.objective.pinned, random)
        step_m = mix.least_leash_m * (mix.most_leash_m / mix.least_leash_m) ** random.random()
        x, y = _around(points[slot].x, points[slot].y, step_m, random)
        on_channel = points[slot].channel
    elif draw < mix.resizes * _DROPS:
        return _weak_point(state, random) if spare_points > 0 else NONE, math.inf, math.inf, 0
    else:
        slot = _empty_slot(points) if draw < mix.resizes else _weak_point(state, random)
        by_link = channel.range_m > 0 and random.random() < 0.5
        x, y = _by_a_link(state, slot, random) if by_link else _among_the_unserved(state, random)
        on_channel = any_below(random, channel.channels)
    return slot if slot != NONE and x < math.inf and _has_room(state, slot, x, y) else NONE, x, y, on_channel


@inner
def _change(state: CellState, slot: int, x: float, y: float, on_channel: int, random: Generator) -> None:
    """The slot's signals are first copied to the spare row, for `_undo`."""
    signals, solution, point = state.signals, state.solution, state.solution.points[slot]
    copy_slot(signals, slot, len(solution.points))
    used, place = point.circle != NONE, (point.circle, point.previous)
    if used:
        transmit(signals, slot, point.channel, -1.0)
    if not used or x != point.x or y != point.y:
        near = used and math.hypot(x - point.x, y - point.y) < state.channel.radius_m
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
            cast(state.channel, signals, slot, x, y)
        relink(state.channel, signals, solution.points, slot)
    point.channel = on_channel
    if point.circle != NONE:
        transmit(signals, slot, on_channel, 1.0)


@inner
def _retune(state: CellState, slot: int, on_channel: int) -> None:
    transmit(state.signals, slot, state.solution.points[slot].channel, -1.0)
    transmit(state.signals, slot, on_channel, 1.0)
    state.solution.points[slot].channel = on_channel


@inner
def _nearest_on(points: Points, slot: int, on_channel: int) -> int:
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
def _undo(state: CellState, slot: int, kept: Solution) -> None:
    signals, points = state.signals, state.solution.points
    if points[slot].circle != NONE:
        transmit(signals, slot, points[slot].channel, -1.0)
    copy_solution(kept, state.solution)
    copy_slot(signals, len(points), slot)
    relink(state.channel, signals, points, slot)
    join_up(state.channel, signals, points, state.queue)
    if points[slot].circle != NONE:
        transmit(signals, slot, points[slot].channel, 1.0)


@lean_kernel
def anneal_cells(
    state: CellState, kept: Solution, best: Solution, mix: MoveMix, temperatures: Floats, random: Generator
) -> None:
    """One move at each temperature. `best` stays empty until every point has a chain of links."""
    objective, penalty, solution = state.objective, state.penalty, state.solution
    _set_up(state)
    kept_totals, kept_cut_off = totals, cut_off = _evaluate(state)
    best_totals = totals_of(best.circles, state.costs.shared)
    copy_solution(solution, kept)
    for move in range(len(temperatures) + 1):
        slot = swapped = NONE
        if move and random.random() < mix.regroupings:
            ruin_and_recreate(state.costs, objective, penalty, solution, math.inf, state.queue, random)
            totals, cut_off = totals_of(solution.circles, state.costs.shared), kept_cut_off
        elif move and len(state.channel.costs) and random.random() < _REPRICINGS:
            point = solution.points[any_point(solution.points, 0, random)]
            point.surcharge = max(
                0, point.surcharge + round(_SURCHARGE_STEP * random.random() * (2 * random.random() - 1))
            )
            totals, cut_off = _evaluate(state)
        elif move:
            slot, x, y, on_channel = _propose(
                state, mix, kept_totals.points - objective.fewest_points, random
            )
            if slot == NONE:
                continue
            _change(state, slot, x, y, on_channel, random)
            if on_channel != kept.points[slot].channel and x < math.inf and random.random() < _SWAPS:
                swapped = _nearest_on(solution.points, slot, on_channel)
            if swapped != NONE:
                _retune(state, swapped, kept.points[slot].channel)
            totals, cut_off = _evaluate(state)
        if not cut_off and rank(objective, totals) > rank(objective, best_totals):
            best_totals = totals
            copy_solution(solution, best)
        adapt_penalty(objective, penalty, mix, kept_totals, best_totals)
        rise = score(objective, penalty, totals) - score(objective, penalty, kept_totals)
        rise -= state.cut_off_charge * (cut_off - kept_cut_off)
        if accepts(rise, temperatures[move - 1] if slot != NONE else 1e-9, random):
            kept_totals, kept_cut_off = totals, cut_off
            copy_solution(solution, kept)
        elif slot != NONE:
            if swapped != NONE:
                _retune(state, swapped, kept.points[swapped].channel)
            _undo(state, slot, kept)
        else:
            copy_solution(kept, solution)
