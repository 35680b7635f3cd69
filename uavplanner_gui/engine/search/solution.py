"""A layout as kernels change it: slots for points, each linked into the list of its circle."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, Self, TypeAlias, TypeVar, cast, overload

import numpy as np
from numpy.random import Generator

from uavplanner_gui.engine.compiled import inner, record_dtype
from uavplanner_gui.engine.layout import Chain, Layout
from uavplanner_gui.model.arrays import Floats

Group: TypeAlias = Sequence[int]  # the points of one circle, in flying order
Row = TypeVar("Row")

NONE = -1  # no point, so the station; or no circle, so an empty slot


class PointSlot(Protocol):
    x: float
    y: float
    people: float  # all who join it, before `max_people`
    capacity_bps: float
    trip_s: float  # there and back, alone
    trip_j: float
    leg_s: float  # from the stop before, in a tour
    channel: int  # from 0
    surcharge: int  # on its links, when people are shared out among cells
    circle: int
    previous: int
    next: int


class CircleSlot(Protocol):
    people: float  # those served, after `max_people`
    capacity_bps: float
    travel_s: float
    costliest_j: float  # the round trip to its costliest point
    hover_s: float
    demand: float  # M_j before the ceiling
    points: int
    first: int


class Slots(Protocol[Row]):
    """A structured array. Kernels take a row and read its attributes; Python takes a column by name."""

    @overload
    def __getitem__(self, slot: int | np.integer) -> Row: ...
    @overload
    def __getitem__(self, column: str) -> np.ndarray: ...
    def __setitem__(self, slot: int, row: Row) -> None: ...
    def __len__(self) -> int: ...
    def copy(self) -> Self: ...


Points: TypeAlias = Slots[PointSlot]
Circles: TypeAlias = Slots[CircleSlot]


class Solution(NamedTuple):
    points: Points
    circles: Circles

    def copy(self) -> "Solution":
        return Solution(self.points.copy(), self.circles.copy())

    def positions(self) -> Floats:
        return np.column_stack([self.points["x"], self.points["y"]])[self.points["circle"] != NONE]

    def groups(self) -> list[list[int]]:
        """Indices into `positions`."""
        numbers = (np.cumsum(self.points["circle"] != NONE) - 1).tolist()
        following, groups = self.points["next"].tolist(), []
        for point in self.circles["first"][self.circles["points"] > 0].tolist():
            group = []
            while point != NONE:
                group.append(numbers[point])
                point = following[point]
            groups.append(group)
        return groups

    def layout(self, shared: bool) -> Layout:
        return Layout(self.positions(), chains_of(self.groups(), shared))


def solution_of(positions: Floats, groups: Sequence[Group], slots: int = 0) -> Solution:
    """Positions and links alone: the figures are for `evaluate` to fill in."""
    slots = max(slots, len(positions))
    circle_of, before, after, first = ([NONE] * slots for _ in range(4))
    for circle, group in enumerate(groups):
        first[circle] = group[0]
        for previous, point, following in zip([NONE, *group], group, [*group[1:], NONE], strict=False):
            circle_of[point], before[point], after[point] = circle, previous, following
    points, circles = np.zeros(slots, record_dtype(PointSlot)), np.zeros(slots, record_dtype(CircleSlot))
    points["x"][: len(positions)], points["y"][: len(positions)] = positions.T
    points["circle"], points["previous"], points["next"] = circle_of, before, after
    circles["first"] = first
    circles["points"][: len(groups)] = [len(group) for group in groups]
    return Solution(cast(Points, points), cast(Circles, circles))


def singles(points: int) -> list[list[int]]:
    return [[point] for point in range(points)]


def without_point(positions: Floats, groups: Sequence[Group], dropped: int) -> tuple[Floats, list[list[int]]]:
    kept = [[point - (point > dropped) for point in group if point != dropped] for group in groups]
    return np.delete(positions, dropped, axis=0), [group for group in kept if group]


def chains_of(groups: Sequence[Group], shared: bool) -> tuple[Chain, ...]:
    """In the order of their lowest point, so that circles keep their numbers while a plan improves."""
    ordered = sorted(groups, key=min)
    if shared:
        return tuple(tuple((point,) for point in sorted(group)) for group in ordered)
    return tuple((tuple(group),) for group in ordered)


@inner
def copy_solution(source: Solution, target: Solution) -> None:
    for slot in range(len(source.points)):
        target.points[slot] = source.points[slot]
        target.circles[slot] = source.circles[slot]


@inner
def any_below(random: Generator, count: int) -> int:
    return int(random.random() * count)


@inner
def any_point(points: Points, first: int, random: Generator) -> int:
    """A point at random, from slot `first` on; NONE if there is none."""
    count = len(points) - first
    for _ in range(8 * count):
        point = first + any_below(random, count)
        if points[point].circle != NONE:
            return point
    return NONE


@inner
def empty_slot(points: Points) -> int:
    for slot in range(len(points)):
        if points[slot].circle == NONE:
            return slot
    return NONE
