"""Annealing over positions, channels and relays. Every move is judged on the whole network."""

import math

from numpy.random import Generator

from uavplanner_gui.engine.compiled import inner, lean_kernel
from uavplanner_gui.engine.search.cells.admission import serve_nearest, serve_shared
from uavplanner_gui.engine.search.cells.links import join_up, relink
from uavplanner_gui.engine.search.cells.moves import (
    CellMix,
    CellState,
    change,
    nearest_on,
    propose,
    retune,
    undo,
)
from uavplanner_gui.engine.search.cells.signals import cast, transmit
from uavplanner_gui.engine.search.circles.ruin_recreate import ruin_and_recreate
from uavplanner_gui.engine.search.objective import (
    Totals,
    accepts,
    rank,
    score,
    totals_of,
)
from uavplanner_gui.engine.search.placement.annealing import adapt_penalty
from uavplanner_gui.engine.search.solution import NONE, Solution, any_point, copy_solution
from uavplanner_gui.model.arrays import Floats

_SWAPS = 0.6  # of the changes of channel, in which the nearest point on the new one takes the old
_REPRICINGS, _SURCHARGE_STEP = 0.12, 12  # the share of all moves, and the most grades


@inner
def _evaluate(state: CellState) -> tuple[Totals, int]:
    """The totals, as if every point had a link; and how many have none."""
    points, circles = state.solution
    sharing, efficiency = len(state.radio.costs) > 0, state.objective.per_efficiency > 0
    if efficiency or not sharing:
        serve_nearest(state.radio, state.signals, state.scratch, points)
    if sharing:
        serve_shared(state.radio, state.signals, state.scratch, points, not efficiency)
    for index in range(len(circles)):
        circles[index].people = circles[index].capacity_bps = 0.0
    for slot in range(len(points)):
        if points[slot].circle != NONE:
            circles[points[slot].circle].people += points[slot].people
            circles[points[slot].circle].capacity_bps += points[slot].capacity_bps
    return totals_of(circles, state.costs.shared), join_up(state.radio, state.graph, points)


@inner
def _set_up(state: CellState) -> None:
    """From scratch, which also clears the rounding errors that moves leave."""
    signals, points = state.signals, state.solution.points
    for on_channel in range(len(signals.heard)):
        for user in range(signals.heard.shape[1]):
            signals.heard[on_channel, user] = 1.0
    for slot in range(len(points)):
        signals.counts[slot] = 0
        relink(state.radio, state.graph, points, slot)
        if points[slot].circle != NONE:
            cast(state.radio, signals, slot, points[slot].x, points[slot].y)
            transmit(signals, slot, points[slot].channel, 1.0)


@lean_kernel
def anneal_cells(
    state: CellState, kept: Solution, best: Solution, mix: CellMix, temperatures: Floats, random: Generator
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
            ruin_and_recreate(state.costs, objective, penalty, solution, math.inf, state.graph.queue, random)
            totals, cut_off = totals_of(solution.circles, state.costs.shared), kept_cut_off
        elif move and len(state.radio.costs) and random.random() < _REPRICINGS:
            point = solution.points[any_point(solution.points, 0, random)]
            point.surcharge = max(
                0, point.surcharge + round(_SURCHARGE_STEP * random.random() * (2 * random.random() - 1))
            )
            totals, cut_off = _evaluate(state)
        elif move:
            slot, x, y, on_channel = propose(state, mix, kept_totals.points - objective.fewest_points, random)
            if slot == NONE:
                continue
            change(state, slot, x, y, on_channel, random)
            if on_channel != kept.points[slot].channel and x < math.inf and random.random() < _SWAPS:
                swapped = nearest_on(solution.points, slot, on_channel)
            if swapped != NONE:
                retune(state, swapped, kept.points[slot].channel)
            totals, cut_off = _evaluate(state)
        if not cut_off and rank(objective, totals) > rank(objective, best_totals):
            best_totals = totals
            copy_solution(solution, best)
        adapt_penalty(objective, penalty, True, mix.penalty_growth, kept_totals, best_totals)
        rise = score(objective, penalty, totals) - score(objective, penalty, kept_totals)
        rise -= mix.cut_off_charge * (cut_off - kept_cut_off)
        if accepts(rise, temperatures[move - 1] if slot != NONE else 1e-9, random):
            kept_totals, kept_cut_off = totals, cut_off
            copy_solution(solution, kept)
        elif slot != NONE:
            if swapped != NONE:
                retune(state, swapped, kept.points[swapped].channel)
            undo(state, slot, kept)
        else:
            copy_solution(kept, solution)
