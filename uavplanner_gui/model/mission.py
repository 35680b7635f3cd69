"""A plan's flights as they unfold: what each drone is doing, where, and on how much battery."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.flight import FlightModel
from uavplanner_gui.model.parameters import Drone
from uavplanner_gui.model.plan import Flight, Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.track import STILL_M

Phase: TypeAlias = Literal["climb", "transit", "serve", "return", "turnaround"]


class Span(NamedTuple):
    phase: Phase
    from_s: float
    to_s: float


@dataclass(frozen=True)
class DroneState:
    drone: str
    circle: str
    position: Position  # in the scenario's coordinates
    height_m: float  # above the ground at the station
    phase: Phase
    battery: float  # a fraction


def drones_at(plan: Plan, time_s: float) -> list[DroneState]:
    """The drones in the air, in order of launch. One that has just touched down is not among them."""
    airborne = (flight for flight in plan.flights if flight.launch_s <= time_s < flight.landing_s)
    return [_state(plan, flight, time_s) for flight in airborne]


def mission_span_s(plan: Plan) -> tuple[float, float]:
    """From the first take-off to the last touchdown."""
    if not plan.flights:
        return 0.0, plan.scenario.operation.duration_s
    return plan.flights[0].launch_s, max(flight.landing_s for flight in plan.flights)


def flights_by_drone(plan: Plan) -> dict[str, list[Flight]]:
    """Drones in natural order (D2 before D10), each with its flights in order of launch."""
    drones = sorted({flight.drone for flight in plan.flights}, key=lambda drone: (len(drone), drone))
    flights: dict[str, list[Flight]] = {drone: [] for drone in drones}
    for flight in plan.flights:
        flights[flight.drone].append(flight)
    return flights


def sorties_in_order(plan: Plan) -> list[Flight]:
    """The first flight of each, C2-1 before C10-1."""
    return sorted(plan.sorties.values(), key=lambda f: [(len(part), part) for part in f.sortie.split("-")])


def phases(flight: Flight, drone: Drone) -> list[Span]:
    """From take-off to the end of the turnaround, with no gaps. "return" includes the descent."""
    launch_s, landing_s = flight.launch_s, flight.landing_s
    top_row = np.argmax(flight.path.height_m >= flight.waypoints[1].height_m - STILL_M)
    climbed_s = float(flight.path.time_s[top_row])
    ends: list[tuple[Phase, float]] = [("climb", climbed_s)]
    for visit in flight.serves:
        ends += [("transit", visit.from_s), ("serve", visit.to_s)]
    ends.append(("return", landing_s))

    # A point right above the station is served before the climb is over; serving then takes precedence.
    if flight.serves:
        ends[0] = ("climb", min(climbed_s, flight.serves[0].from_s))
    spans, from_s = [], launch_s
    for phase, to_s in (*ends, ("turnaround", landing_s + drone.turnaround_s)):
        if to_s > from_s:
            spans.append(Span(phase, from_s, to_s))
            from_s = to_s
    return spans


def battery_curve(flight: Flight, scenario: Scenario) -> Floats:
    """The share of the battery that is left at each row of the track. It falls evenly in between."""
    track = flight.path.in_metres(scenario.frame)
    spent_j = np.cumsum(FlightModel(scenario.drone).energies_j(track))
    return 1 - np.append(0, spent_j) / scenario.drone.battery_j


def _state(plan: Plan, flight: Flight, time_s: float) -> DroneState:
    x, y, height_m = flight.path.place_at(time_s, plan.scenario.geographic)
    return DroneState(
        drone=flight.drone,
        circle=flight.circle,
        position=(x, y),
        height_m=height_m,
        phase=next(span.phase for span in phases(flight, plan.scenario.drone) if time_s < span.to_s),
        battery=float(np.interp(time_s, flight.path.time_s, battery_curve(flight, plan.scenario))),
    )
