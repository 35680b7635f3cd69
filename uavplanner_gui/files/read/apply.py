"""Putting a reading into a scenario: an area round the people, and the zones near enough to matter."""

import math

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.files.read.extent import bounds_of, gaps_of, percent, place_in_words
from uavplanner_gui.files.read.raster.terrain import both
from uavplanner_gui.files.read.reading import Reading
from uavplanner_gui.files.read.shapes import WIDEST_SPAN_DEG, merged, stored
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import (
    GEOGRAPHIC,
    LOCAL,
    SHORTEST_DEGREE_M,
    near_longitude,
    polygons_of,
    unwrap,
)
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Building
from uavplanner_gui.model.words import count

_WIDE_M = 30_000
_CLEARED: dict[str, dict] = {
    "users": {"users": (), "clusters": ()},
    "area": {"area": None},
    "no-fly": {"no_fly": (), "no_fly_known": None, "no_fly_known_up_to_m": None},
    "terrain": {"terrain": None},
    "buildings": {"buildings": ()},
}
_LEAST_MARGIN_M = 50.0
_MARGIN_SHARE = 0.02
_LEAST_SURROUNDINGS_M = 10_000.0
_RANGE_ALLOWANCE = 1.25


def apply_reading(
    scenario: Scenario, reading: Reading, *, replace: bool, surround: bool = False
) -> tuple[Scenario, list[str]]:
    """The new scenario, and what the operator should know about it.

    `replace` drops what the scenario has of the reading's kind. People get an area that surrounds
    them if there is none yet, or with `surround`.
    """
    if replace:
        scenario = scenario.replace(**_CLEARED[reading.kind])
    if surround and reading.kind == "users":
        scenario = scenario.replace(area=None)
    scenario = _in_crs(scenario, reading.crs)
    add = {
        "users": _add_people,
        "area": _add_area,
        "no-fly": _add_zones,
        "terrain": _add_terrain,
        "buildings": _add_buildings,
    }[reading.kind]
    scenario, notes = add(scenario, reading)
    if scenario.terrain and reading.kind in ("users", "area", "terrain"):
        notes = _without_ground(scenario, must_cover=reading.kind == "terrain") + notes
    return scenario, notes


def _in_crs(scenario: Scenario, crs: str) -> Scenario:
    if scenario.crs == crs:
        return scenario
    placed = (
        scenario.area,
        scenario.station,
        scenario.no_fly,
        scenario.pinned,
        scenario.terrain,
        scenario.buildings,
    )
    if len(scenario.all_users) or any(placed):
        own, other = ("plain metres", "longitude and latitude")[:: 1 if crs == LOCAL else -1]
        raise InputError(
            f"The file is in {own}, but the mission is in {other}. "
            "Give the file's coordinate system, or start a new scenario for it."
        )
    return scenario.replace(crs=crs)


def _add_people(scenario: Scenario, reading: Reading) -> tuple[Scenario, list[str]]:
    scenario = scenario.replace(
        users=np.vstack([scenario.users, reading.users]), clusters=scenario.clusters + reading.clusters
    )
    notes = []
    if scenario.area is None:
        xy = scenario.all_users[:, :2]
        scenario = scenario.replace(area=area_around(xy, scenario.crs))
        notes.append("The service area was drawn around the people.")
        width_m, range_m = extent_m(xy, scenario.crs), scenario.drone.farthest_m
        if width_m > min(2 * range_m, _WIDE_M):
            notes.append(
                f"The people are spread over {width_m / 1000:,.0f} km, which is wide for one station: the "
                f"drone cannot fly {range_m / 1000 + 0.5:,.0f} km out and return. Look for stray rows, and "
                "give or draw the area that is to be served."
            )
    return scenario, notes + _outside_area(scenario) + _far_station(scenario)


def _add_area(scenario: Scenario, reading: Reading) -> tuple[Scenario, list[str]]:
    own = (
        []
        if scenario.area is None
        else [stored(unwrap(scenario.area) if scenario.geographic else scenario.area, scenario.crs)]
    )
    scenario = scenario.replace(area=merged([*own, reading.area]))
    return scenario, _outside_area(scenario) + _far_station(scenario)


def _add_zones(scenario: Scenario, reading: Reading) -> tuple[Scenario, list[str]]:
    zones, notes = list(reading.no_fly), []
    if reading.up_to_m is not None:
        up_to_m = min(reading.up_to_m, scenario.no_fly_known_up_to_m or reading.up_to_m)
        scenario = scenario.replace(no_fly_known_up_to_m=up_to_m)
    if around := surroundings(scenario):
        region, margin_m = around
        cut = [zone if region.covers(zone) else polygons_of(zone & region) for zone in zones]
        zones = [zone for zone in cut if not zone.is_empty]
        if any(new is not old for new, old in zip(cut, reading.no_fly, strict=True)):
            # Near a pole the region is a band round the whole Earth, which no scenario can hold.
            if not scenario.geographic or region.length < 2 * 360:
                scenario = scenario.replace(no_fly_known=region)
            notes.append(
                f"Kept {len(zones):,} of {count(len(cut), 'zone')}: whatever lies within "
                f"{margin_m / 1000:,.0f} km of the mission, which is further than the drone can fly. "
                "Import the file again if the mission moves or the drone changes."
            )
    else:
        notes.append("Zones were kept wherever they lie, since the mission has no place yet.")
    known = {zone.wkb for zone in scenario.no_fly}
    new = tuple(zone for zone in zones if zone.wkb not in known)
    if len(new) < len(zones):
        notes.append(f"The mission already has {len(zones) - len(new):,} of these zones.")
    scenario = scenario.replace(no_fly=scenario.no_fly + new)
    if scenario.station and any(shapely.intersects_xy(zone, *scenario.station) for zone in new):
        notes.append("The station lies in one of these zones, so no drone can take off from it.")
    return scenario, notes


def _add_terrain(scenario: Scenario, reading: Reading) -> tuple[Scenario, list[str]]:
    assert reading.terrain is not None
    terrain, notes = both(scenario.terrain, reading.terrain) if scenario.terrain else (reading.terrain, [])
    return scenario.replace(terrain=terrain), notes


def _add_buildings(scenario: Scenario, reading: Reading) -> tuple[Scenario, list[str]]:
    """Of two with the same outline, the taller stays."""
    every = (*scenario.buildings, *reading.buildings)
    tallest: dict[bytes, Building] = {}
    for outline, building in zip(shapely.to_wkb([each.geometry for each in every]), every, strict=True):
        if outline not in tallest or building.height_m > tallest[outline].height_m:
            tallest[outline] = building
    twice = len(every) - len(tallest)
    notes = (
        [f"Counted once, since the outline is there already: {count(twice, 'building')}."] if twice else []
    )
    if scenario.terrain is None:
        notes.append("Without terrain, the buildings stand on flat ground, and the ground is not checked.")
    return scenario.replace(buildings=tuple(tallest.values())), notes


def _without_ground(scenario: Scenario, must_cover: bool) -> list[str]:
    assert scenario.terrain is not None
    gaps = gaps_of(scenario)
    if must_cover and (gaps.station or gaps.area == 1 or gaps.people == 1):
        missed = (
            "at the station"
            if gaps.station
            else "in the service area"
            if gaps.area == 1
            else "where the people are"
        )
        west, south, east, north = bounds_of(scenario.terrain.grid)
        first, last = (place_in_words(corner, scenario.crs) for corner in ((west, south), (east, north)))
        raise InputError(
            f"The terrain misses the mission: it has no height {missed}. Near the mission it reaches from "
            f"{first} to {last}, less any voids. Import it together with the tiles beside it, "
            "or use other terrain."
        )
    if not (gaps.area or gaps.people):
        return []
    return [
        f"The terrain has no height under {percent(gaps.area)} of the service area, with "
        f"{percent(gaps.people)} of its people. No drone flies there. Add the missing tiles, or draw a "
        "smaller area."
    ]


def _far_station(scenario: Scenario) -> list[str]:
    if scenario.station is None or scenario.area is None:
        return []
    station = shapely.points(scenario.frame.to_metres(scenario.station))
    distance_m = scenario.frame.shape_to_metres(scenario.area).distance(station)
    if not distance_m > scenario.drone.farthest_m:
        return []
    return [
        f"The station is {distance_m / 1000:,.0f} km from the service area, beyond the drone's range. "
        "Move it, or check that latitude and longitude are not swapped."
    ]


def _outside_area(scenario: Scenario) -> list[str]:
    total = scenario.all_users[:, 2].sum()
    outside = total - scenario.users_in_area[:, 2].sum()
    if outside < 0.5:
        return []
    return [
        f"Outside the service area, and so not counted: {outside:,.0f} of {count(total, 'person', 'people')}."
    ]


def area_around(xy: Floats, crs: str) -> Geometry:
    """A convex polygon with few corners and a margin, also for one point or a line of them."""
    if crs == GEOGRAPHIC:
        xy = _continuous(xy)
        if np.ptp(xy[:, 0]) > WIDEST_SPAN_DEG:
            xy = xy[np.abs(xy[:, 0] - np.sort(xy[:, 0])[len(xy) // 2]) <= WIDEST_SPAN_DEG / 2]
    # Stretching the degrees keeps edges straight, as they are in a scenario; a projection would bend them.
    scale = _metres_per_unit(xy, crs)
    hull = shapely.convex_hull(shapely.linestrings(np.vstack([xy, xy[:1]]) * scale))
    margin_m = float(np.clip(_MARGIN_SHARE * extent_m(xy, crs), _LEAST_MARGIN_M, 1000))
    grown = hull.buffer(1.5 * margin_m, quad_segs=2).simplify(0.35 * margin_m)
    area = shapely.transform(grown, lambda corners: corners / scale)
    return stored(area & shapely.box(-540, -90, 540, 90) if crs == GEOGRAPHIC else area, crs)


def extent_m(xy: Floats, crs: str) -> float:
    """Roughly the longer side of the box around some positions."""
    xy = _continuous(xy) if crs == GEOGRAPHIC else xy
    return float((np.ptp(xy, axis=0) * _metres_per_unit(xy, crs)).max())


def surroundings(scenario: Scenario) -> tuple[Geometry, float] | None:
    """A box that no flight can leave, wherever in the mission the station goes, and its margin in metres.

    None while nothing says where the mission is.
    """
    placed = shapely.get_coordinates(scenario.area) if scenario.area else scenario.all_users[:, :2]
    xy = np.vstack([placed, *([scenario.station] if scenario.station else []), *scenario.pinned])
    if len(xy) == 0:
        return None
    margin_m = _RANGE_ALLOWANCE * scenario.drone.farthest_m + scenario.operation.no_fly_margin_m
    margin_m = max(margin_m, _LEAST_SURROUNDINGS_M)
    if not scenario.geographic:
        return shapely.box(*(xy.min(axis=0) - margin_m), *(xy.max(axis=0) + margin_m)), margin_m
    (west, south), (east, north) = _continuous(xy).min(axis=0), _continuous(xy).max(axis=0)
    margin_deg = margin_m / SHORTEST_DEGREE_M
    south, north = max(south - margin_deg, -90), min(north + margin_deg, 90)
    sideways_deg = margin_deg / math.cos(math.radians(max(-south, north)))
    if east - west + 2 * sideways_deg > WIDEST_SPAN_DEG:
        return shapely.box(-180, south, 180, north), margin_m
    return stored(shapely.box(west - sideways_deg, south, east + sideways_deg, north), GEOGRAPHIC), margin_m


def _continuous(xy: Floats) -> Floats:
    """Longitudes near their mean direction, so that the antimeridian does not part them."""
    mean_deg = np.degrees(np.angle(np.exp(1j * np.radians(xy[:: len(xy) // 10_000 + 1, 0])).sum()))
    return np.column_stack([near_longitude(xy[:, 0], mean_deg), xy[:, 1]])


def _metres_per_unit(xy: Floats, crs: str) -> Floats:
    if crs != GEOGRAPHIC:
        return np.ones(2)
    narrowing = max(math.cos(math.radians(xy[:, 1].mean())), 0.01)
    return np.array([narrowing, 1]) * SHORTEST_DEGREE_M
