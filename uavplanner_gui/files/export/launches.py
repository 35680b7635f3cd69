"""The flights in order: as the crew needs them, on paper or in a spreadsheet, and as JSON for scripts."""

from collections import defaultdict
from dataclasses import asdict, dataclass
from datetime import datetime
from functools import partial
from typing import Literal, TypeAlias

from uavplanner_gui.files.export.earth import elevation
from uavplanner_gui.files.json_text import json_bytes
from uavplanner_gui.files.plan_file import flight_to_json
from uavplanner_gui.model.clock import time_text
from uavplanner_gui.model.conflict_words import encounter_text
from uavplanner_gui.model.mission import flights_by_drone
from uavplanner_gui.model.plan import Conflict, Flight, Gap, Plan

Stage: TypeAlias = Literal["planned", "launched", "recalled", "lost"]  # as of the last replan


@dataclass(frozen=True)
class ListedLaunch:
    number: int
    flight: Flight
    destination: str  # "P3", or "P3 > P1" for a sortie that visits two points
    warning: str  # empty unless this flight comes too near another
    stage: Stage
    mishap: str  # empty unless it is lost or recalled


def conflicts_of(plan: Plan) -> tuple[Conflict, ...]:
    return plan.verdict.conflicts if plan.verdict else ()


def gap_text(gap: Gap, start: datetime | None) -> str:
    return f"{gap.point} has no service from {time_text(start, gap.from_s)} to {time_text(start, gap.to_s)}."


def stage_of(plan: Plan, flight: Flight) -> Stage:
    if flight.lost:
        return "lost"
    if flight.turn_home_s is not None:
        return "recalled"
    return "launched" if flight.launch_s < plan.replanned_s else "planned"


def _mishap(flight: Flight, start: datetime | None) -> str:
    if flight.lost:
        return f"LOST at {time_text(start, flight.landing_s)}"
    if flight.turn_home_s is None:
        return ""
    cause = "by hand, for the new no-fly zone" if flight.danger == "zone" else "for the wind"
    return f"RECALLED: turn home by {time_text(start, flight.turn_home_s)}, {cause}"


def launches(plan: Plan, start: datetime | None) -> list[ListedLaunch]:
    flights, encounters = flights_by_drone(plan), defaultdict(list)
    for conflict in conflicts_of(plan):
        for drone, other in (conflict.drones, conflict.drones[::-1]):
            flight = min(flights[drone], key=partial(_time_from_s, conflict))
            encounters[id(flight)].append(encounter_text(conflict, other, time_text(start, conflict.time_s)))

    def warning(flight: Flight) -> str:
        return f"NOT SEPARATED: {'; '.join(near)}" if (near := encounters[id(flight)]) else ""

    return [
        ListedLaunch(
            number,
            flight,
            " > ".join(visit.point for visit in flight.serves),
            warning(flight),
            stage_of(plan, flight),
            _mishap(flight, start),
        )
        for number, flight in enumerate(plan.flights, 1)
    ]


def _time_from_s(conflict: Conflict, flight: Flight) -> float:
    """Not always 0 or less for the flight concerned: it may be late, or still waiting for its pad."""
    until_s = flight.launch_s if conflict.pad else flight.landing_s
    return max(flight.launch_s - conflict.time_s, conflict.time_s - until_s)


def flights_file(plan: Plan) -> bytes:
    """Positions stay in the scenario's coordinates."""
    document = {
        "crs": plan.scenario.crs,
        "heights": "metres above the ground at the station",
        "ground_checked": plan.scenario.terrain is not None,
        **elevation(plan, 0),
        "flights": [flight_to_json(flight) for flight in plan.flights],
        "conflicts": [asdict(conflict) for conflict in conflicts_of(plan)],
        "gaps": [asdict(gap) for gap in plan.gaps],
        "changes": [asdict(change) for change in plan.changes],
    }
    return json_bytes(document)
