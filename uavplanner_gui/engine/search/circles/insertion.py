"""Kernels that put points into circles and take them out, keeping each circle's figures true."""

import math

from numpy.random import Generator

from uavplanner_gui.engine.compiled import inner, lean_kernel
from uavplanner_gui.engine.search.circles.travel_costs import TravelCosts, leg_s, price, trip
from uavplanner_gui.engine.search.objective import (
    FEASIBLE,
    Evaluation,
    FleetPenalty,
    Objective,
    plus,
    rank,
    score,
    totals_of,
)
from uavplanner_gui.engine.search.solution import NONE, Circles, CircleSlot, Points, PointSlot, Solution
from uavplanner_gui.engine.visibility_graph import straight_s

_BLINK_RATE = 0.05  # the chance of overlooking a circle, so that the same choice is not made every time


@inner
def served(people: float, capacity_bps: float, max_people: float) -> tuple[float, float]:
    """A point's people and capacity, within what one radio serves."""
    if people <= max_people:
        return people, capacity_bps
    return max_people, capacity_bps * max_people / people


@inner
def credit(solution: Solution, index: int, max_people: float, sign: float) -> None:
    """Add a point's service to its circle, or withdraw it."""
    point = solution.points[index]
    people, capacity_bps = served(point.people, point.capacity_bps, max_people)
    circle = solution.circles[point.circle]
    circle.people += sign * people
    circle.capacity_bps += sign * capacity_bps


@inner
def stop_at(costs: TravelCosts, points: Points, point: int) -> tuple[float, float]:
    """Where a sortie is before or after a point, given that point's neighbour in the list."""
    if point == NONE or costs.shared:
        return costs.graph.station[0], costs.graph.station[1]
    return points[point].x, points[point].y


@inner
def move_to(costs: TravelCosts, point: PointSlot, x: float, y: float) -> None:
    point.x, point.y = x, y
    point.trip_s, point.trip_j = trip(costs, x, y)


@inner
def time_leg(costs: TravelCosts, points: Points, index: int) -> None:
    """Time the leg that arrives at a point."""
    if index == NONE or costs.shared:
        return
    point = points[index]
    if point.previous == NONE:
        point.leg_s = point.trip_s / 2
    else:
        point.leg_s = leg_s(costs, points[point.previous].x, points[point.previous].y, point.x, point.y)


@inner
def reprice(costs: TravelCosts, points: Points, circle: CircleSlot) -> None:
    if not circle.points:
        circle.people = circle.capacity_bps = 0.0
        return
    travel_s = costliest_j = 0.0
    index = circle.first
    while index != NONE:
        point = points[index]
        costliest_j = max(costliest_j, point.trip_j)
        index = point.next
        if costs.shared:
            travel_s += point.trip_s
        else:
            travel_s += point.leg_s + (point.trip_s / 2 if index == NONE else 0.0)
    circle.travel_s, circle.costliest_j = travel_s, costliest_j
    circle.hover_s, circle.demand = price(costs, circle.points, travel_s, costliest_j)


@inner
def unlink(costs: TravelCosts, solution: Solution, index: int, max_people: float) -> None:
    points, point = solution.points, solution.points[index]
    circle = solution.circles[point.circle]
    credit(solution, index, max_people, -1.0)
    if point.previous == NONE:
        circle.first = point.next
    else:
        points[point.previous].next = point.next
    if point.next != NONE:
        points[point.next].previous = point.previous
    circle.points -= 1
    point.circle = NONE
    time_leg(costs, points, point.next)
    reprice(costs, points, circle)


@inner
def link(
    costs: TravelCosts, solution: Solution, index: int, place: tuple[int, int], max_people: float
) -> None:
    """A place is a circle, and the point in it to follow."""
    points, point = solution.points, solution.points[index]
    point.circle, point.previous = place
    circle = solution.circles[point.circle]
    if point.previous == NONE:
        point.next, circle.first = circle.first, index
    else:
        point.next, points[point.previous].next = points[point.previous].next, index
    if point.next != NONE:
        points[point.next].previous = index
    circle.points += 1
    credit(solution, index, max_people, 1.0)
    time_leg(costs, points, index)
    time_leg(costs, points, point.next)
    reprice(costs, points, circle)


@inner
def place_alone(circles: Circles) -> tuple[int, int]:
    for index in range(len(circles)):
        if not circles[index].points:
            return index, NONE
    return NONE, NONE


@inner
def cheapest_gap(
    costs: TravelCosts, points: Points, circle: CircleSlot, point: PointSlot
) -> tuple[int, float]:
    """The stop after which a point adds least to a circle, and the time added: with zones, an estimate."""
    if costs.shared or not circle.points:
        return NONE, point.trip_s
    best, least_s = NONE, math.inf
    before, after, arrive_s = NONE, circle.first, point.trip_s / 2
    while after != NONE:
        leave_s = straight_s(costs.graph, points[after].x - point.x, points[after].y - point.y)
        skipped_s = points[after].leg_s
        if len(costs.detours_s) and before != NONE:  # a detour is taken to stay as long as it is
            skipped_s = straight_s(
                costs.graph, points[after].x - points[before].x, points[after].y - points[before].y
            )
        if arrive_s + leave_s - skipped_s < least_s:
            best, least_s = before, arrive_s + leave_s - skipped_s
        before, after, arrive_s = after, points[after].next, leave_s
    last_s = arrive_s + (point.trip_s - points[before].trip_s) / 2
    return (before, last_s) if last_s < least_s else (best, least_s)


@inner
def best_place(
    costs: TravelCosts,
    objective: Objective,
    penalty: FleetPenalty,
    solution: Solution,
    point: PointSlot,
    max_people: float,
    alone: bool,
    random: Generator,
) -> tuple[int, int]:
    """Where an unlinked point scores best. Unless `alone`, a circle of its own is the last resort."""
    shared, totals = costs.shared, totals_of(solution.circles, costs.shared)
    people, capacity_bps = served(point.people, point.capacity_bps, max_people)
    best, best_score = place_alone(solution.circles), FEASIBLE
    if alone:
        priced = price(costs, 1, point.trip_s, point.trip_j)
        best_score = score(objective, penalty, plus(totals, shared, 1, priced, people, capacity_bps))
    for index in range(len(solution.circles)):
        circle = solution.circles[index]
        if not circle.points or random.random() < _BLINK_RATE:
            continue
        before, added_s = cheapest_gap(costs, solution.points, circle, point)
        priced = price(
            costs, circle.points + 1, circle.travel_s + added_s, max(circle.costliest_j, point.trip_j)
        )
        was = circle.hover_s, circle.demand
        rest = plus(totals, shared, -circle.points, was, circle.people, circle.capacity_bps)
        people_then, capacity_then_bps = circle.people + people, circle.capacity_bps + capacity_bps
        value = score(
            objective, penalty, plus(rest, shared, circle.points + 1, priced, people_then, capacity_then_bps)
        )
        if value > best_score:
            best, best_score = (index, before), value
    return best


@lean_kernel
def price_all(costs: TravelCosts, objective: Objective, solution: Solution, max_people: float) -> Evaluation:
    """Time every leg and price every circle, taking each point's people and capacity as they stand."""
    points, circles = solution
    for index in range(len(circles)):
        circles[index].people = circles[index].capacity_bps = 0.0
    for index in range(len(points)):
        if points[index].circle != NONE:
            move_to(costs, points[index], points[index].x, points[index].y)
            time_leg(costs, points, index)
            credit(solution, index, max_people, 1.0)
    for index in range(len(circles)):
        reprice(costs, points, circles[index])
    totals = totals_of(circles, costs.shared)
    return Evaluation(rank(objective, totals), totals.people, totals.drones)
