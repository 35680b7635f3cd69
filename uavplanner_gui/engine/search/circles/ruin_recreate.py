"""Stage B by annealing: take a few related points out of their circles, and put each back where it fits."""

import math

from numpy.random import Generator

from uavplanner_gui.engine.compiled import inner, lean_kernel
from uavplanner_gui.engine.search.circles.insertion import best_place, link, place_alone, unlink
from uavplanner_gui.engine.search.circles.travel_costs import TravelCosts
from uavplanner_gui.engine.search.objective import FleetPenalty, Objective, accepts, rank, score, totals_of
from uavplanner_gui.engine.search.solution import (
    NONE,
    Points,
    PointSlot,
    Solution,
    any_below,
    any_point,
    copy_solution,
)
from uavplanner_gui.model.arrays import Floats, Ints

_LONGEST_STRING = 8
_MOST_STRINGS = 3.5  # beyond the first
_STRING_RATE = 0.3  # the chance that a point takes those after it along
_NEW_CIRCLE_RATE = 0.1  # of the moves, in which the first point put back starts a circle
_FREE_CHOICE_RATE = 0.6  # in the rest, a point joins an old circle if it can


@inner
def _related(points: Points, to: PointSlot, shared: bool, random: Generator) -> int:
    """The nearest of a few points drawn at random: on the map, or in round trip if spares are shared."""
    best, least = NONE, math.inf
    for _ in range(1 + int(random.random() ** 2 * len(points) / 2)):
        index = any_below(random, len(points))
        other = points[index]
        gap = abs(other.trip_s - to.trip_s) if shared else (other.x - to.x) ** 2 + (other.y - to.y) ** 2
        if other.circle != NONE and gap < least:
            best, least = index, gap
    return best


@inner
def ruin_and_recreate(
    costs: TravelCosts,
    objective: Objective,
    penalty: FleetPenalty,
    solution: Solution,
    max_people: float,
    loose: Ints,
    random: Generator,
) -> None:
    """One move. `loose` is room for the points that are out."""
    points, count = solution.points, 0
    index = any_point(points, 0, random)
    if index == NONE:
        return
    first = points[index]
    for _ in range(1 + int(_MOST_STRINGS * random.random() ** 2)):
        length = 1
        if random.random() < _STRING_RATE:
            length += any_below(random, _LONGEST_STRING)
            if index != NONE and solution.circles[points[index].circle].points <= length:
                index = solution.circles[points[index].circle].first
        while length and index != NONE:
            unlink(costs, solution, index, max_people)
            loose[count] = index
            index, count, length = points[index].next, count + 1, length - 1
        index = _related(points, first, costs.shared, random)

    habit = random.random()
    free = habit < _FREE_CHOICE_RATE
    for left in range(count, 0, -1):
        chosen = any_below(random, left)
        index, loose[chosen] = loose[chosen], loose[left - 1]
        if habit < _NEW_CIRCLE_RATE and left == count:
            place = place_alone(solution.circles)
        else:
            place = best_place(costs, objective, penalty, solution, points[index], max_people, free, random)
        link(costs, solution, index, place, max_people)


@lean_kernel
def regroup(
    costs: TravelCosts,
    objective: Objective,
    penalty: FleetPenalty,
    solutions: tuple[Solution, Solution, Solution],
    loose: Ints,
    temperatures: Floats,
    random: Generator,
) -> None:
    """One move at each temperature. The solutions: the working one, the one to fall back on, the best."""
    solution, kept, best = solutions
    kept_score = score(objective, penalty, totals_of(kept.circles, costs.shared))
    best_rank = rank(objective, totals_of(best.circles, costs.shared))
    for move in range(len(temperatures)):
        ruin_and_recreate(costs, objective, penalty, solution, math.inf, loose, random)
        totals = totals_of(solution.circles, costs.shared)
        if rank(objective, totals) > best_rank:
            best_rank = rank(objective, totals)
            copy_solution(solution, best)
        value = score(objective, penalty, totals)
        if accepts(value - kept_score, temperatures[move], random):
            kept_score = value
            copy_solution(solution, kept)
        else:
            copy_solution(kept, solution)
