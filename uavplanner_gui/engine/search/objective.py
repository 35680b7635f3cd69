"""What makes one layout better than another.

`rank` is the goal itself, and picks the best layout. `score` is a smoother figure that steers the search.
"""

import math
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.random import Generator

from uavplanner_gui.engine.compiled import inner, record_dtype
from uavplanner_gui.engine.search.circles.travel_costs import INFEASIBLE_DRONES
from uavplanner_gui.engine.search.solution import Circles
from uavplanner_gui.model.rotation import CEILING_GUARD

Rank: TypeAlias = tuple[float, float, float, float]  # compared from the left

INFEASIBLE = -1e30
FEASIBLE = -1e20  # every layout that can be flown scores more
_HOPELESS = 10  # a loss of this many temperatures is refused without a draw
_ROUNDING_CHARGE = 0.25  # of a drone, for barely needing it
_ROUNDING_BULGE = 0.5
_NEAR_MISS_CREDIT = 0.95  # of the penalty, for a circle that all but does with one drone fewer


class FleetPenalty(Protocol):
    """Going over the fleet is allowed for a while, at a price."""

    limit: float
    per_drone: float


class Objective(NamedTuple):
    """The score is linear in the first four. The rest say which layouts count."""

    per_person: float = 0.0
    per_bps: float = 0.0
    per_drone: float = 0.0
    per_efficiency: float = 0.0  # 1 / W for the efficiency goal
    enough_people: float = math.inf  # from here on, fewer drones beat more people
    people_grain: float = 1.0  # smaller differences are rounding errors
    most_drones: float = INFEASIBLE_DRONES - 1
    fewest_points: int = 0
    pinned: int = 0


class Totals(NamedTuple):
    """Sums over circles."""

    points: int
    people: float
    capacity_bps: float
    bits: float  # the numerator of Eq. 17
    batteries: float  # its denominator, without W
    drones: float
    smooth_drones: float  # the drones, less a credit for each circle that nearly does with one fewer
    remainder: float  # the least part of a drone by which a circle misses doing with one fewer


class Evaluation(NamedTuple):
    rank: Rank
    people: float
    drones: float


def fleet_penalty(per_drone: float = 0.0) -> FleetPenalty:
    return np.array([(INFEASIBLE_DRONES, per_drone)], record_dtype(FleetPenalty))[0]


@inner
def plus(
    totals: Totals, shared: bool, points: int, priced: tuple[float, float], people: float, capacity_bps: float
) -> Totals:
    """With one more circle, or with one fewer if `points` is negative."""
    hover_s, demand = priced
    sign = 1.0 if points > 0 else -1.0
    drones = np.ceil(demand - CEILING_GUARD)
    remainder = demand - drones + 1
    credit = (1 - _ROUNDING_CHARGE) * (1 - remainder) * (1 - _ROUNDING_BULGE * remainder)
    return Totals(
        totals.points + points,
        totals.people + sign * people,
        totals.capacity_bps + sign * capacity_bps,
        totals.bits + sign * drones * hover_s * capacity_bps,
        totals.batteries + drones * (points if shared else sign),
        totals.drones + sign * drones,
        totals.smooth_drones + sign * (drones - credit),
        min(totals.remainder, remainder),
    )


@inner
def totals_without(circles: Circles, shared: bool, skipped: int) -> Totals:
    totals = Totals(0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0)
    for index in range(len(circles)):
        circle = circles[index]
        if circle.points and index != skipped:
            priced = circle.hover_s, circle.demand
            totals = plus(totals, shared, circle.points, priced, circle.people, circle.capacity_bps)
    return totals


@inner
def totals_of(circles: Circles, shared: bool) -> Totals:
    return totals_without(circles, shared, len(circles))


@inner
def score(objective: Objective, penalty: FleetPenalty, totals: Totals) -> float:
    if totals.drones >= INFEASIBLE_DRONES:
        return INFEASIBLE * np.floor(totals.drones / INFEASIBLE_DRONES)
    value = (
        objective.per_person * totals.people
        + objective.per_bps * totals.capacity_bps
        - objective.per_drone * totals.smooth_drones
    )
    if objective.per_efficiency:
        value += objective.per_efficiency * totals.bits / max(totals.batteries, 1.0)
    if totals.drones > penalty.limit:
        value -= penalty.per_drone * (
            totals.drones - penalty.limit - _NEAR_MISS_CREDIT * (1 - totals.remainder)
        )
    return value


@inner
def rank(objective: Objective, totals: Totals) -> Rank:
    """People and capacity are rounded, so that the order of a sum decides no tie."""
    if totals.drones > objective.most_drones or totals.points < objective.fewest_points:
        return INFEASIBLE, float(totals.points), -totals.drones, 0.0
    people = np.floor(totals.people / objective.people_grain + 0.5)
    if objective.per_efficiency:
        return (
            objective.per_efficiency * totals.bits / max(totals.batteries, 1.0),
            people,
            -totals.drones,
            0.0,
        )
    first = math.inf if totals.people >= objective.enough_people else people
    return first, -totals.drones, people, np.float64(np.float32(totals.capacity_bps))


@inner
def accepts(rise: float, temperature: float, random: Generator) -> bool:
    """The Metropolis rule."""
    return rise >= 0 or (rise > -_HOPELESS * temperature and random.random() < math.exp(rise / temperature))
