"""The plan file. It keeps the flights, so that a timetable once handed out never changes."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from uavplanner_gui.files.atomic import write_atomic
from uavplanner_gui.files.json_text import json_bytes
from uavplanner_gui.files.migrations import VERSION
from uavplanner_gui.files.records import Number, Pair, Record, parse_tagged
from uavplanner_gui.files.scenario_file import scenario_from_json, scenario_to_json
from uavplanner_gui.model.arrays import frozen
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.notes import KEPT_NOTES, Note, as_note
from uavplanner_gui.model.parameters import Operation
from uavplanner_gui.model.plan import (
    STATION,
    Change,
    Circle,
    Flight,
    Footprint,
    Gap,
    HoverPoint,
    Pad,
    Plan,
    Summary,
    Verdict,
    Visit,
)
from uavplanner_gui.model.track import Waypoint

_Amount = Annotated[Number, Field(ge=0, le=1e30)]
_Count = Annotated[int, Field(ge=0, le=10**9)]
_Bounded = Annotated[Number, Field(ge=-1e9, le=1e9)]
_FileName = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]{0,80}$")]


class _Point(Record):
    id: _FileName
    position: Pair
    people: _Amount
    capacity_bps: _Amount
    height_m: _Amount | None = None
    radius_m: _Amount | None = None
    ground_m: _Bounded = 0.0
    channel: Annotated[_Count, Field(ge=1)] = 1
    load: _Amount | None = None
    throughput_bps: _Amount | None = None
    via: str | None = None


class _Circle(Record):
    id: _FileName
    sorties: Annotated[tuple[Annotated[tuple[str, ...], Field(min_length=1)], ...], Field(min_length=1)]
    drones: _Count
    hover_s: Annotated[_Amount, Field(ge=1e-3)]
    length_m: _Amount
    efficiency_bit_per_j: _Amount = 0.0
    routes: tuple[Annotated[tuple[Pair, ...], Field(min_length=2)], ...] = ()


class _Summary(Record):
    drones: _Count
    drones_lower_bound: _Count
    people_covered: _Amount
    people_total: _Amount
    efficiency_bit_per_j: _Amount
    delivered_bit_per_j: _Amount
    solver: str
    seed: int
    stop_reason: str
    solve_s: _Amount
    drones_paper_rotation: _Count | None = None
    people_upper_bound: _Amount | None = None
    people_out_of_reach: _Amount = 0.0
    people_in_range: _Amount | None = None
    held_back: dict[str, _Amount] = Field(default_factory=dict)
    people_unbroken: _Amount | None = None


class _Pad(Record):
    id: str
    position: Pair
    ground_m: _Bounded = 0.0


class _Visit(Record):
    point: str
    from_s: _Bounded
    to_s: _Bounded


class _Flight(Record):
    drone: str
    circle: str
    sortie: _FileName
    launch_pad: str
    landing_pad: str
    track: Annotated[list[tuple[_Bounded, _Bounded, _Bounded, _Bounded]], Field(min_length=2)]
    serves: Annotated[list[_Visit], Field(min_length=1)]
    landing_battery: _Bounded
    battery: str = ""
    lost: bool = False
    turn_home_s: _Bounded | None = None
    danger: Literal["wind", "zone"] | None = None


class _Change(Record):
    at_s: _Bounded
    wind_before: Pair
    zones_before: _Count
    gone: tuple[str, ...] = ()
    ready_s: tuple[tuple[str, _Bounded], ...] = ()
    points_before: _Count | None = None


class _Sortie(Record):
    id: _FileName
    waypoints: Annotated[list[tuple[_Bounded, _Bounded, _Bounded, _Amount, _Amount]], Field(min_length=3)]


class _Note(Record):
    code: str
    values: dict[str, Any]


class _Plan(Record):
    scenario: dict[str, Any]
    points: Annotated[list[_Point], Field(min_length=1)]
    circles: Annotated[list[_Circle], Field(min_length=1)]
    summary: _Summary
    coded_notes: tuple[_Note, ...] = ()
    recount: bool = False
    sorties: tuple[_Sortie, ...] = ()
    pads: tuple[_Pad, ...] = ()
    flights: tuple[_Flight, ...] = ()
    gaps: tuple[_Visit, ...] = ()
    changes: tuple[_Change, ...] = ()
    notes: tuple[str, ...] = ()  # these three are written for scripts, and never trusted
    verdict: Any = None
    logistics: Any = None


def write_plan(plan: Plan, path: str | Path) -> None:
    write_atomic(path, json_bytes(plan_to_json(plan)))


def plan_to_json(plan: Plan) -> dict[str, Any]:
    missions = {flight.sortie: flight.waypoints for flight in plan.flights}
    return {
        "format": "uavplanner-plan",
        "version": VERSION,
        "summary": asdict(plan.summary),
        "verdict": plan.verdict and _verdict_to_json(plan, plan.verdict),
        "logistics": plan.logistics and asdict(plan.logistics),
        "notes": plan.notes,
        **({"recount": True} if plan.recount else {}),
        "coded_notes": [vars(as_note(note)) for note in plan.notes],
        "gaps": [asdict(gap) for gap in plan.gaps],
        "changes": [asdict(change) for change in plan.changes],
        "points": [_point_to_json(point) for point in plan.points],
        "circles": [asdict(circle) for circle in plan.circles],
        "pads": [asdict(pad) for pad in plan.pads],
        "scenario": scenario_to_json(plan.scenario),
        "sorties": [{"id": name, "waypoints": waypoints} for name, waypoints in missions.items()],
        "flights": [flight_to_json(flight) for flight in plan.flights],
    }


def _verdict_to_json(plan: Plan, verdict: Verdict) -> dict[str, Any]:
    return {"status": verdict.status, "ground_checked": plan.scenario.terrain is not None, **asdict(verdict)}


def flight_to_json(flight: Flight) -> dict[str, Any]:
    fields = {
        key: getattr(flight, key)
        for key, field in _Flight.model_fields.items()
        if field.is_required() or getattr(flight, key) is not field.default
    }
    return fields | {"track": flight.track.tolist(), "serves": [*map(vars, flight.serves)]}


def _point_to_json(point: HoverPoint) -> dict[str, Any]:
    fields = {key: value for key, value in vars(point).items() if key != "footprint"}
    return fields | {"radius_m": point.footprint.radius_m}


def plan_from_json(document: Any) -> Plan:
    """The plan as saved, not yet verified."""
    saved = parse_tagged(document, "plan", _Plan)
    scenario = scenario_from_json(saved.scenario)
    missions = {each.id: tuple(Waypoint(*row) for row in each.waypoints) for each in saved.sorties}
    flights = (_flight(flight, missions.get(flight.sortie, ())) for flight in saved.flights)
    plan = Plan(
        scenario=scenario,
        points=tuple(_point(point, scenario.operation) for point in saved.points),
        circles=tuple(Circle(**dict(circle)) for circle in saved.circles),
        summary=Summary(**dict(saved.summary)),
        pads=tuple(Pad(**dict(pad)) for pad in saved.pads),
        flights=tuple(sorted(flights, key=lambda flight: flight.launch_s)),
        notes=tuple(_note(note) for note in saved.coded_notes if note.code in KEPT_NOTES),
        recount=saved.recount,
        gaps=tuple(Gap(**dict(gap)) for gap in saved.gaps),
        changes=tuple(Change(**dict(change)) for change in saved.changes),
    )
    _check_references(plan)
    return plan


def _point(saved: _Point, operation: Operation) -> HoverPoint:
    fields: dict[str, Any] = dict(saved) | {"height_m": saved.height_m or operation.altitude_m}
    return HoverPoint(footprint=Footprint(fields.pop("radius_m") or operation.radius_m), **fields)


def _flight(saved: _Flight, waypoints: tuple[Waypoint, ...]) -> Flight:
    serves = tuple(Visit(**dict(visit)) for visit in saved.serves)
    return Flight(**{**dict(saved), "track": frozen(saved.track), "serves": serves}, waypoints=waypoints)


def _note(saved: _Note) -> Note:
    try:
        return Note(saved.code, **saved.values)
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError(f"The values of the note {saved.code} are not whole. Remove the note.") from None


def _check_references(plan: Plan) -> None:
    scenario = plan.scenario
    if scenario.area is None or scenario.station is None:
        raise InputError("The plan's scenario has no area or no station. Plan again from the scenario.")
    points, circles = {point.id for point in plan.points}, {circle.id for circle in plan.circles}
    flown = sorted(point for circle in plan.circles for point in circle.point_ids)
    if len(points) < len(plan.points) or len(circles) < len(plan.circles) or flown != sorted(points):
        raise InputError(
            "Each point of a plan must have its own id and lie in exactly one circle. Plan again."
        )
    if any(
        point.channel > scenario.radio.channels or point.via not in {None, STATION, *points}
        for point in plan.points
    ):
        raise InputError("A hover point names a channel or a relay that the plan lacks. Plan again.")
    _check_history(plan)
    pads = {pad.id for pad in plan.pads}
    for flight in plan.flights:
        known = flight.circle in circles and {flight.launch_pad, flight.landing_pad} <= pads
        if not known or any(visit.point not in points for visit in flight.serves):
            raise InputError(
                f"A flight of drone {flight.drone:.40} names a circle, pad or point that the plan lacks. "
                "Plan again."
            )
    scenario.check_range([point.position for point in plan.points], "A hover point")
    scenario.check_range([pad.position for pad in plan.pads], "A pad")
    scenario.check_range([xy for item in plan.circles for route in item.routes for xy in route], "A route")
    for flight in plan.flights:
        scenario.check_range(flight.path.xy, "A flight")
    missions = {id(flight.waypoints): flight.waypoints for flight in plan.flights}.values()
    scenario.check_range([(each.x, each.y) for waypoints in missions for each in waypoints], "A waypoint")


def _check_history(plan: Plan) -> None:
    marked = [
        flight for flight in plan.flights if flight.lost or flight.danger or flight.turn_home_s is not None
    ]
    times_s = [change.at_s for change in plan.changes]
    if (
        (plan.gaps and not plan.changes)
        or times_s != sorted(times_s)
        or not {gap.point for gap in plan.gaps} <= {point.id for point in plan.points}
        or any(
            f.launch_s >= plan.replanned_s or (f.danger is None) != (f.turn_home_s is None) for f in marked
        )
        or not plan.stages  # which refuses a wind that cannot be
    ):
        raise InputError("The plan's gaps and mishaps do not match its changes. Replan from the plan before.")
