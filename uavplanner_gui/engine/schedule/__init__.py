"""From circles to flights: which drone launches when, from which pad, and along which track."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.layout import Chain
from uavplanner_gui.engine.schedule.course import TimedCourse
from uavplanner_gui.engine.schedule.site import Site
from uavplanner_gui.engine.schedule.startup import DraftFlight, mission_flights
from uavplanner_gui.engine.schedule.steady import steady_rotation
from uavplanner_gui.model.arrays import Floats, Position, frozen
from uavplanner_gui.model.frame import Frame
from uavplanner_gui.model.plan import Circle, Flight, Pad, Visit
from uavplanner_gui.model.track import Track, Waypoint

__all__ = ["Schedule", "Site", "schedule"]


class Schedule(NamedTuple):
    circles: tuple[Circle, ...]  # not yet scored. Their sorties may have changed places
    pads: tuple[Pad, ...]
    flights: tuple[Flight, ...]


def schedule(
    site: Site, chains: Mapping[str, Chain], point_ids: Sequence[str], most_drones: int | None
) -> Schedule:
    """`most_drones` limits the drones added to part flights; those that the circles need are always taken."""
    frame, steady = site.scenario.frame, steady_rotation(site, list(chains.values()), most_drones)
    launches = mission_flights(site, steady)
    pad_ids = _pad_ids(site, steady.traffic.tracks)
    circle_of_drone = np.repeat(list(chains), [rota.drones for rota in steady.rotas]).tolist()
    drone_ids = _drone_ids(launches, circle_of_drone)
    sortie_names = _sortie_names(launches, point_ids)

    placed = {track: _placed(track, frame) for track in dict.fromkeys(launch.track for launch in launches)}
    flights = []
    for launch in launches:
        track, course, (path, waypoints) = launch.track, launch.track.course, placed[launch.track]
        visits = zip(course.stops, (track.visits_s + launch.launch_s).tolist(), strict=True)
        flights.append(
            Flight(
                drone=drone_ids[launch.drone],
                circle=circle_of_drone[launch.drone],
                sortie=f"{circle_of_drone[launch.drone]}-{sortie_names[track]}",
                launch_pad=pad_ids[_key(course.launch_pad)],
                landing_pad=pad_ids[_key(course.landing_pad)],
                track=frozen(path.delayed(launch.launch_s).rows),
                serves=tuple(Visit(point_ids[stop], from_s, to_s) for stop, (from_s, _, to_s) in visits),
                landing_battery=1 - track.energy_j / site.drone.battery_j,
                waypoints=waypoints,
            )
        )
    pads = tuple(
        Pad(name, _key(frame.from_metres(xy)), float(site.ground.heights_m(xy)))
        for xy, name in pad_ids.items()
    )
    circles = tuple(
        Circle(
            name, tuple(tuple(point_ids[i] for i in s) for s in rota.chain), rota.drones, rota.period_s, 0.0
        )
        for name, rota in zip(chains, steady.rotas, strict=True)
    )
    return Schedule(circles, pads, tuple(flights))


def _placed(track: TimedCourse, frame: Frame) -> tuple[Track, tuple[Waypoint, ...]]:
    """In the scenario's coordinates."""
    positions = frame.from_metres([(waypoint.x, waypoint.y) for waypoint in track.waypoints]).tolist()
    waypoints = tuple(
        each._replace(x=x, y=y) for each, (x, y) in zip(track.waypoints, positions, strict=True)
    )
    return track.with_xy(frame.from_metres(track.xy)), waypoints


def _key(position: Floats) -> Position:
    return float(position[0]), float(position[1])


def _pad_ids(site: Site, tracks: Sequence[TimedCourse]) -> dict[Position, str]:
    """In the order of the points that they serve, so that Pad 3 is most often that of P3."""
    courses = sorted((track.course for track in tracks), key=lambda course: course.stops[0])
    pads = dict.fromkeys([*(_key(c.launch_pad) for c in courses), *(_key(c.landing_pad) for c in courses)])
    if list(pads) == [_key(site.airspace.station)]:
        return dict.fromkeys(pads, "Station")
    return {pad: f"Pad {number}" for number, pad in enumerate(pads, 1)}


def _drone_ids(launches: Sequence[DraftFlight], circle_of_drone: Sequence[str]) -> dict[int, str]:
    """Circle by circle, in the order in which they first launch."""
    flying = dict.fromkeys(launch.drone for launch in launches)
    ordered = sorted(flying, key=lambda drone: circle_of_drone.index(circle_of_drone[drone]))
    return {drone: f"D{number}" for number, drone in enumerate(ordered, 1)}


def _sortie_names(launches: Sequence[DraftFlight], point_ids: Sequence[str]) -> dict[TimedCourse, str]:
    """After the first point, and what the start-up or the stand-down made of the flight."""
    suffixes = {(False, False): "", (True, False): "-first", (False, True): "-last", (True, True): "-only"}
    names: dict[TimedCourse, str] = {}
    taken: Counter[str] = Counter()
    for launch in launches:
        if launch.track not in names:
            name = point_ids[launch.track.course.stops[0]] + suffixes[launch.first, launch.last]
            taken[name] += 1
            names[launch.track] = name if taken[name] == 1 else f"{name}-{taken[name]}"
    return names
