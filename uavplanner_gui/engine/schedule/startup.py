"""Start-up and stand-down: cutting the steady rotation down to the mission.

A real crew flies whole sorties, so that each has one mission file. In the paper's world a point's first
drone need not arrive before time 0, nor its last stay past the end. Only the half of the flight that
moves can meet another drone; where no time suits, the flight stays whole.
"""

import math
from dataclasses import dataclass

import numpy as np

from uavplanner_gui.engine.schedule.clashes import DURATION, START, clashes
from uavplanner_gui.engine.schedule.corridors import trace
from uavplanner_gui.engine.schedule.course import ARRIVES, LEAVES, ON_POINT, Course, TimedCourse
from uavplanner_gui.engine.schedule.shaping import shaped_route
from uavplanner_gui.engine.schedule.site import Site
from uavplanner_gui.engine.schedule.steady import Steady
from uavplanner_gui.engine.schedule.traffic import Traffic
from uavplanner_gui.model.arrays import Floats

_GUARD_S = 2.0


@dataclass(eq=False)
class DraftFlight:
    """A flight in the making."""

    track: TimedCourse
    launch_s: float
    drone: int
    first: bool = False  # shortened for the start-up
    last: bool = False  # shortened for the stand-down


def mission_flights(site: Site, steady: Steady) -> list[DraftFlight]:
    """The flights that the mission needs, in order of launch."""
    flights, firsts, lasts = [], [], []
    start_s, spread_s = _best_start_s(steady) + site.lanes.spread_s, site.lanes.spread_s
    end_s = site.operation.duration_s + site.lanes.margin_s
    for number, track in enumerate(steady.traffic.tracks):
        members = np.flatnonzero(steady.track == number)
        launch_s = steady.launch_s[members] - start_s
        # Per stop: the last flight to arrive by time 0, and the first to stay until the end.
        opening = np.searchsorted(launch_s, -track.visits_s[:, ARRIVES] - spread_s, side="right") - 1
        closing = np.searchsorted(launch_s, end_s - track.visits_s[:, LEAVES])
        closing = np.maximum(closing, opening)  # a whole mission may fall within one handover
        for turn in range(opening.min(), closing.max() + 1):
            needed = np.flatnonzero((opening <= turn) & (turn <= closing))
            if not len(needed):
                continue
            flight = DraftFlight(track, float(launch_s[turn]), int(steady.drone[members[turn]]))
            flights.append(flight)
            first, last = needed[0], needed[-1]
            if first > 0 or opening[first] == turn:
                firsts.append((flight, track.course.stops[first], opening[first] == turn))
            if last < len(opening) - 1 or closing[last] == turn:
                lasts.append((flight, track.course.stops[last], closing[last] == turn))
    if site.scenario.idealised:
        for flight, point, opens in [] if site.operation.crews else firsts:  # they would all launch at once
            _start_late(steady.traffic, flight, point, opens, flights)
        for flight, point, closes in lasts:
            _end_early(steady.traffic, flight, point, closes, flights)
    return sorted(flights, key=lambda flight: flight.launch_s)


def _best_start_s(steady: Steady) -> float:
    """The moment of the rotation at which to begin: when the next relief is furthest off.

    Otherwise some point's first drone would fly all the way out to be relieved within seconds.
    """
    longest_s = max(rota.period_s for rota in steady.rotas)
    tracks = enumerate(steady.traffic.tracks)
    arrivals = [
        steady.launch_s[steady.track == number, None] + track.visits_s[:, ARRIVES] for number, track in tracks
    ]
    arrivals_s = np.sort(np.concatenate([times_s.ravel() for times_s in arrivals]))
    soon = (arrivals_s[:-1] >= 0) & (arrivals_s[:-1] <= longest_s)
    if not soon.any():
        return 0.0
    return float(arrivals_s[:-1][soon][np.diff(arrivals_s)[soon].argmax()]) + 1e-6


def _start_late(
    traffic: Traffic, flight: DraftFlight, point: int, opens: bool, flights: list[DraftFlight]
) -> None:
    """Fly straight to the first point that needs this flight, and leave it at the usual time."""
    whole = flight.track
    place = whole.course.stops.index(point)
    if place and traffic.site.uneven:  # a short cut would need a profile of its own
        return
    course = _part_of(whole.course, slice(place, None))
    (wait_s, usual_s), onward = whole.holds_s[place], whole.holds_s[place + 1 :]
    wait_s = 0 if opens else wait_s  # a point's first drone has nobody to wait for
    leaves_s = flight.launch_s + whole.visits_s[place, LEAVES]
    brief = course.timed([(wait_s, 0), *onward])
    serves_s, on_point_s, _ = brief.visits_s[0]

    due_s = 0.0 if opens else flight.launch_s + whole.visits_s[place, ARRIVES]
    least_s = leaves_s - due_s - (on_point_s - serves_s)
    holds_s = _whole_seconds(least_s, usual_s if opens else least_s + 1)
    legs = brief.legs(traffic.pad_hold_s)
    outbound = legs[legs[:, START] < on_point_s - 1e-9]
    choice = _first_clear(traffic, outbound, leaves_s - holds_s - on_point_s, flight, flights)
    if choice is not None:
        launch_s = float(leaves_s - holds_s[choice] - on_point_s)
        track = course.timed([(wait_s, float(holds_s[choice])), *onward])
        if launch_s >= flight.launch_s and track.energy_j <= whole.energy_j:
            flight.track, flight.launch_s, flight.first = track, launch_s, True


def _end_early(
    traffic: Traffic, flight: DraftFlight, point: int, closes: bool, flights: list[DraftFlight]
) -> None:
    """Go home from the last point that needs this flight, as soon as the mission is over."""
    whole = flight.track
    place = whole.course.stops.index(point)
    if point != whole.course.stops[-1] and traffic.site.uneven:
        return
    course = _part_of(whole.course, slice(place + 1))
    before, (wait_s, usual_s) = whole.holds_s[:place], whole.holds_s[place]
    brief = course.timed([*before, (wait_s, 0)])
    on_point_s = brief.visits_s[place, ON_POINT]

    until_end_s = traffic.site.operation.duration_s - flight.launch_s - on_point_s
    holds_s = _whole_seconds(until_end_s, usual_s) if closes else np.array([usual_s])
    legs = brief.legs(traffic.pad_hold_s)
    inbound = legs[legs[:, START] >= on_point_s - 1e-9]
    choice = _first_clear(traffic, inbound, flight.launch_s + holds_s, flight, flights)
    if choice is not None:
        track = course.timed([*before, (wait_s, float(holds_s[choice]))])
        if track.duration_s <= whole.duration_s and track.energy_j <= whole.energy_j:
            flight.track, flight.last = track, True


def _part_of(course: Course, stops: slice) -> Course:
    """Straight from the launch pad to the first of these stops, or from the last to the landing pad."""
    site, kept = course.site, course.stops[stops]
    first, last = course.stops.index(kept[0]), course.stops.index(kept[-1])
    corridors = list(course.corridors[first : last + 2])
    if first:
        line = shaped_route(site.airspace, site.lanes, course.launch_pad, site.points[kept[0]])
        corridors[0] = trace(site.lanes, line[None], course.corridors[0][1, 2], True, False)[0]
    if last < len(course.stops) - 1:
        line = shaped_route(site.airspace, site.lanes, site.points[kept[-1]], course.landing_pad)
        corridors[-1] = trace(site.lanes, line[None], site.lanes.hover_m, False, True)[0]
    return course if kept == course.stops else Course(site, kept, corridors)


def _whole_seconds(least_s: float, most_s: float) -> Floats:
    return np.arange(max(1, math.ceil(least_s)), math.floor(most_s) + 1, dtype=float)


def _first_clear(
    traffic: Traffic, legs: Floats, delays_s: Floats, flight: DraftFlight, flights: list[DraftFlight]
) -> int | None:
    """The first of the delays at which these legs meet no other flight."""
    if not len(delays_s):
        return None
    if traffic.clash is None:
        return 0
    from_s = delays_s.min() + legs[0, START] - _GUARD_S
    to_s = delays_s.max() + legs[-1, START] + legs[-1, DURATION] + _GUARD_S
    hold_s = traffic.pad_hold_s
    near = [
        other
        for other in flights
        if from_s - other.track.duration_s - hold_s < other.launch_s < to_s + hold_s and other is not flight
    ]
    if not near:
        return 0
    their_legs = [other.track.legs(hold_s) for other in near]
    others = np.vstack(their_legs)
    others[:, START] += np.repeat([other.launch_s for other in near], [len(each) for each in their_legs])
    others = others[(others[:, START] < to_s) & (others[:, START] + others[:, DURATION] > from_s)]
    _, opens_s, closes_s = clashes(legs, others, traffic.site.lanes.clearance_m).T
    blocking = np.searchsorted(np.sort(opens_s), delays_s + _GUARD_S)
    blocking -= np.searchsorted(np.sort(closes_s), delays_s - _GUARD_S)
    clear = np.flatnonzero(blocking == 0)
    return int(clear[0]) if len(clear) else None
