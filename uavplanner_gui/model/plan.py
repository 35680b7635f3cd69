"""The answer. Positions are in the scenario's coordinates; times are seconds from the start of service."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, TypeAlias

import shapely
from shapely import Geometry

from uavplanner_gui.model.arrays import Floats, Position, same_fields
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.track import Track, Waypoint, waypoints_along

FaultKind: TypeAlias = Literal[
    "gap", "handover", "battery", "turnaround", "zone", "ground", "backhaul", "track", "fleet", "kit", "claim"
]

STATION = "station"
_DISC_QUARTER_EDGES = 16


@dataclass(frozen=True)
class Footprint:
    """The ground that a hover point covers at every instant, handovers included."""

    radius_m: float  # nobody further away is served
    trace: Callable[[], Geometry] | None = field(default=None, compare=False, repr=False)  # if it is no disc

    @cached_property
    def shape(self) -> Geometry:
        """In metres east and north of the point."""
        if self.trace is not None:
            return self.trace()
        return shapely.Point(0, 0).buffer(self.radius_m, quad_segs=_DISC_QUARTER_EDGES)


@dataclass(frozen=True)
class HoverPoint:
    """In a plan, one that states no height and no footprint takes the scenario's altitude and radius."""

    id: str  # "P1"
    position: Position
    people: float
    capacity_bps: float  # C_n
    height_m: float = 0.0  # above the ground below it
    footprint: Footprint = Footprint(0.0)
    ground_m: float = 0.0  # like every height of a track or a waypoint, above the ground at the station
    channel: int = 1
    load: float | None = None  # the share of a shared cell's airtime that is in use
    throughput_bps: float | None = None  # what a shared cell carries
    via: str | None = None  # with a backhaul: the next point towards the mast, or STATION


@dataclass(frozen=True)
class Circle:
    """A closed chain of sorties, flown by its own drones one behind the other."""

    id: str  # "C1"
    sorties: tuple[tuple[str, ...], ...]  # point ids in flying order
    drones: int  # M_j
    hover_s: float  # T_j^h
    length_m: float  # D_j, over all its sorties
    efficiency_bit_per_j: float = 0.0  # η_j
    routes: tuple[tuple[Position, ...], ...] = ()  # per sortie: as flown, or if idealised from the station

    @property
    def point_ids(self) -> tuple[str, ...]:
        return tuple(point for sortie in self.sorties for point in sortie)


@dataclass(frozen=True)
class Pad:
    id: str  # "Pad 1", or "Station" when that is the only one
    position: Position
    ground_m: float = 0.0


@dataclass(frozen=True)
class Visit:
    """One of no length was planned, and cut off by a mishap."""

    point: str
    from_s: float
    to_s: float


@dataclass(frozen=True)
class Gap:
    """Service that a replan could not save, if launches are as late as they may be."""

    point: str
    from_s: float
    to_s: float


@dataclass(frozen=True)
class Change:
    """A replan in flight. The scenario has the conditions after the last one."""

    at_s: float
    wind_before: tuple[float, float]  # speed, and the direction that it came from
    zones_before: int  # how many of the scenario's no-fly zones were known
    gone: tuple[str, ...] = ()  # drones that were lost or grounded
    ready_s: tuple[tuple[str, float], ...] = ()  # late drones, and when each can launch
    points_before: int | None = None  # how many hover points there were; new ones come after them


@dataclass(frozen=True, eq=False)
class Flight:
    """One battery, from take-off to touchdown."""

    drone: str  # "D1"
    circle: str
    sortie: str  # fit for a file name. Flights that share it differ only in drone and launch time
    launch_pad: str
    landing_pad: str
    track: Floats  # rows of (t, x, y, height), from the start of the mission to touchdown
    serves: tuple[Visit, ...]
    landing_battery: float  # a fraction
    waypoints: tuple[Waypoint, ...] = ()  # its mission, from which the track follows
    battery: str = ""  # "B1"
    lost: bool = False  # its track ends where the drone was lost
    turn_home_s: float | None = None  # a change endangers it: it must leave its mission by then
    danger: Literal["wind", "zone"] | None = None

    __eq__ = same_fields

    @property
    def path(self) -> Track:
        return Track(self.track)

    @cached_property
    def launch_s(self) -> float:
        return float(self.track[0, 0])

    @cached_property
    def landing_s(self) -> float:
        return float(self.track[-1, 0])


@dataclass(frozen=True)
class Conflict:
    """Two airborne drones nearer than the separation, at their nearest over all allowed delays."""

    drones: tuple[str, str]
    time_s: float
    position: Position
    height_m: float
    distance_m: float
    late_s: float = 0.0  # it takes one launch this much later than the other to bring them too near
    pad: str = ""  # set if they are not near in the air, but launch from this pad within a minute


@dataclass(frozen=True)
class Fault:
    kind: FaultKind
    message: str  # a `Note`, which has a code and values


@dataclass(frozen=True)
class Slack:
    """How much may go wrong, one thing at a time."""

    late_launch_s: float  # of any launches at once, before a gap, a short turnaround or a conflict
    extra_wind_mps: float  # from the worst direction, before a battery empties or the wind limit is met
    battery_wear: float  # the share of capacity that may be missing before a battery empties


@dataclass(frozen=True)
class Verdict:
    """What the replay found."""

    faults: tuple[Fault, ...]
    conflicts: tuple[Conflict, ...]
    slack: Slack

    @property
    def status(self) -> Literal["verified", "conflicts", "failed"]:
        return "failed" if self.faults else "conflicts" if self.conflicts else "verified"


@dataclass(frozen=True)
class Logistics:
    batteries: int  # those in the drones included
    chargers: int
    launches_per_hour: float
    mean_charging_w: float
    peak_charging_w: float
    crews: int = 1


@dataclass(frozen=True)
class Summary:
    drones: int
    drones_lower_bound: int  # for these hover points
    people_covered: float
    people_total: float
    efficiency_bit_per_j: float  # η
    delivered_bit_per_j: float
    solver: str = "auto"
    seed: int = 0
    stop_reason: str = "converged"  # or "time_limit", or "cancelled"
    solve_s: float = 0.0  # the search alone
    drones_paper_rotation: int | None = None  # the circles with the best η over the same points
    people_upper_bound: float | None = None  # proven: no plan with as many points covers more
    people_out_of_reach: float = 0.0
    people_in_range: float | None = None  # `people_covered` is those of them who are connected
    held_back: dict[str, float] = field(default_factory=dict)  # the people left out, by cause, the most first
    people_unbroken: float | None = None  # after a replan: those whom no gap is still to touch


@dataclass(frozen=True)
class Plan:
    """`verdict` and `logistics` are never read from a file: `engine.verify` works them out."""

    scenario: Scenario
    points: tuple[HoverPoint, ...]
    circles: tuple[Circle, ...]
    summary: Summary
    pads: tuple[Pad, ...] = ()
    flights: tuple[Flight, ...] = ()  # in order of launch
    notes: tuple[str, ...] = ()  # what else the operator should know, as `Note`s
    verdict: Verdict | None = None
    logistics: Logistics | None = None
    recount: bool = False  # from format version 1, whose count of people ignored handovers
    gaps: tuple[Gap, ...] = ()  # in order of time. Only a replan leaves any
    changes: tuple[Change, ...] = ()  # in order of time

    def __post_init__(self) -> None:
        height_m, disc = self.scenario.operation.altitude_m, Footprint(self.scenario.operation.radius_m)
        points = (p if p.height_m else replace(p, height_m=height_m, footprint=disc) for p in self.points)
        object.__setattr__(self, "points", tuple(points))
        bare = {flight.sortie: flight for flight in self.flights[::-1] if not flight.waypoints}
        if bare:
            missions = {
                name: waypoints_along(flight.path, self.scenario.frame) for name, flight in bare.items()
            }
            flights = (f if f.waypoints else replace(f, waypoints=missions[f.sortie]) for f in self.flights)
            object.__setattr__(self, "flights", tuple(flights))

    @property
    def flyable(self) -> bool:
        """Whether the plan passed the replay. Listed conflicts do not fail it."""
        return self.verdict is not None and not self.verdict.faults

    @cached_property
    def sorties(self) -> dict[str, Flight]:
        """The first flight of each sortie that is still to be flown, by name. The others are the same."""
        first: dict[str, Flight] = {}
        for flight in self.flights:
            if flight.launch_s >= self.replanned_s:
                first.setdefault(flight.sortie, flight)
        return first

    @property
    def replanned_s(self) -> float:
        return self.changes[-1].at_s if self.changes else -math.inf

    @property
    def drones_left(self) -> int:
        return self.summary.drones - len(self.drones_gone)

    @property
    def drones_gone(self) -> set[str]:
        return {drone for change in self.changes for drone in change.gone}

    @property
    def open_gaps(self) -> list[Gap]:
        """Those that had not ended at the last replan."""
        return [gap for gap in self.gaps if gap.to_s > self.replanned_s]

    @property
    def felt_gaps(self) -> list[Gap]:
        """A new point has a gap from time 0, but nobody waited for it before the report that brought it."""
        since_s = {
            point.id: change.at_s
            for change in self.changes
            for point in self.points[
                len(self.points) if change.points_before is None else change.points_before :
            ]
        }
        gaps = (
            replace(gap, from_s=min(max(gap.from_s, since_s.get(gap.point, 0.0)), gap.to_s))
            for gap in self.gaps
        )
        return sorted(gaps, key=lambda gap: gap.from_s)

    @property
    def recalls(self) -> list[Flight]:
        """The flights that must turn home, and were still in the air at the last replan."""
        return [f for f in self.flights if f.turn_home_s is not None and f.landing_s > self.replanned_s]

    @cached_property
    def stages(self) -> tuple[tuple[float, Scenario], ...]:
        """Until when each wind and set of zones held. A flight answers to those at its launch."""
        stages = [(math.inf, self.scenario)]
        for change in self.changes[::-1]:
            later, (wind_mps, from_deg) = stages[0][1], change.wind_before
            operation = later.operation.replace(wind_mps=wind_mps, wind_from_deg=from_deg)
            if operation == later.operation and change.zones_before == len(later.no_fly):
                continue
            earlier = later.replace(operation=operation, no_fly=later.no_fly[: change.zones_before])
            stages.insert(0, (change.at_s, earlier))
        return tuple(stages)

    def scenario_at(self, time_s: float) -> Scenario:
        return next(scenario for until_s, scenario in self.stages if time_s < until_s)

    @property
    def ground_unchecked(self) -> bool:
        """At real coordinates the ground is not flat, and without terrain nobody has looked at it."""
        return self.scenario.geographic and self.scenario.terrain is None

    def point(self, point_id: str) -> HoverPoint:
        return next(point for point in self.points if point.id == point_id)

    def circle_index(self, point_id: str) -> int:
        return next(index for index, circle in enumerate(self.circles) if point_id in circle.point_ids)

    def require_flyable(self) -> None:
        """Raise unless the plan passed the replay. Listed conflicts do not fail it."""
        if self.verdict is None:
            raise InfeasibleError("This plan has not been checked. Pass it through verify() first.")
        if self.verdict.faults:
            causes = " ".join(fault.message for fault in self.verdict.faults[:3])
            raise InfeasibleError(f"This plan failed its check and must not be flown. {causes} Plan again.")
