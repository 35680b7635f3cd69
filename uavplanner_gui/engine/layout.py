"""What a search finds, how it reports, and how it is stopped."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from uavplanner_gui.model.arrays import Floats

Chain: TypeAlias = tuple[tuple[int, ...], ...]  # a circle: its sorties, each point indices in flying order
Stage: TypeAlias = Literal["A", "B"]

SOLVERS = ("auto", "pso", "ga", "greedy")


@dataclass(frozen=True, eq=False)
class Layout:
    """Hover points in metres, the pinned ones first, and the circles that serve them."""

    points: Floats
    circles: tuple[Chain, ...]
    channels: tuple[int, ...] = ()  # from 1; all are on the first if none are given

    @property
    def circles_in_order(self) -> list[Chain]:
        """By their first point, so that a circle keeps its number and colour as the search goes on."""
        return sorted(self.circles, key=lambda chain: min(map(min, chain)))


@dataclass(frozen=True, eq=False)
class Step:
    """The best layout so far. `value` is η for the efficiency goal, and people covered otherwise."""

    stage: Stage
    round: int
    value: float
    people: float
    drones: int
    layout: Layout


@dataclass(frozen=True)
class Control:
    """A search calls both hooks from the thread that called it, at least every 100 ms or so."""

    seed: int = 0
    should_stop: Callable[[], bool] = lambda: False
    report: Callable[[Step], None] = lambda step: None
    start: Layout | None = None  # a warm start, whose points may no longer be allowed
    effort: float = 1.0  # scales the work done, which never depends on the clock


@dataclass(frozen=True, eq=False)
class Progress:
    """The best layout so far, in the scenario's coordinates."""

    stage: Stage  # "A" moves the points, "B" forms the circles
    round: int
    elapsed_s: float
    value: float  # η in bit/J for the efficiency goal, and people covered otherwise
    people: float
    drones: int
    points: Floats  # rows of (x, y)
    circle_of_point: tuple[int, ...]
    routes: tuple[tuple[Floats, ...], ...]  # per circle, per sortie: a line from station to station
    circles: tuple[Chain, ...] = ()
    channels: tuple[int, ...] = ()
