"""The scenario file."""

import json
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import shapely
from pydantic import FailFast
from shapely import Geometry

from uavplanner_gui.files.atomic import write_atomic
from uavplanner_gui.files.ground_json import (
    BuildingRecord,
    TerrainRecord,
    buildings_to_json,
    terrain_from_json,
    terrain_to_json,
)
from uavplanner_gui.files.json_text import json_bytes, read_json
from uavplanner_gui.files.migrations import VERSION
from uavplanner_gui.files.records import Number, Pair, Record, parse_tagged
from uavplanner_gui.model.declare import Settings
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.parameters import Drone, Goal, Operation, Radio
from uavplanner_gui.model.population import Cluster
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Building

_LATER_KEYS = (
    "late_s",
    "clearance_m",
    "channels",
    "shannon_share",
    "top_bps_per_hz",
    "least_sinr_db",
    "antenna_gain_db",
)


class _Cluster(Record):
    centre: Pair
    people: Number
    radius_m: Number


class _Scenario(Record):
    name: str
    crs: str
    area: dict[str, Any] | None
    station: Pair | None
    users: Annotated[list[tuple[Number, Number, Number]], FailFast()]
    clusters: tuple[_Cluster, ...] = ()
    no_fly: tuple[dict[str, Any], ...] = ()
    no_fly_known: dict[str, Any] | None = None
    no_fly_known_up_to_m: Number | None = None
    pinned: tuple[Pair, ...] = ()
    drone: dict[str, Any]
    radio: dict[str, Any]
    operation: dict[str, Any]
    goal: dict[str, Any]
    terrain: TerrainRecord | None = None
    buildings: Annotated[tuple[BuildingRecord, ...], FailFast()] = ()


def read_scenario(path: str | Path) -> Scenario:
    return scenario_from_json(read_json(path))


def write_scenario(scenario: Scenario, path: str | Path) -> None:
    write_atomic(path, json_bytes(scenario_to_json(scenario)))


def scenario_from_json(document: Any) -> Scenario:
    saved = parse_tagged(document, "scenario", _Scenario)
    return Scenario(
        name=saved.name,
        crs=saved.crs,
        area=None if saved.area is None else _shape(saved.area, "area"),
        station=saved.station,
        users=np.array(saved.users, dtype=float),
        clusters=tuple(Cluster(item.centre, item.people, item.radius_m) for item in saved.clusters),
        no_fly=tuple(_shape(zone, f"no_fly[{index}]") for index, zone in enumerate(saved.no_fly)),
        no_fly_known=None if saved.no_fly_known is None else _shape(saved.no_fly_known, "no_fly_known"),
        no_fly_known_up_to_m=saved.no_fly_known_up_to_m,
        pinned=tuple(saved.pinned),
        drone=Drone(**saved.drone),
        radio=Radio(**saved.radio),
        operation=Operation(**saved.operation),
        goal=Goal(**saved.goal),
        terrain=None if saved.terrain is None else terrain_from_json(saved.terrain),
        buildings=_buildings(saved.buildings),
    )


def scenario_to_json(scenario: Scenario) -> dict[str, Any]:
    sections = (scenario.drone, scenario.radio, scenario.operation, scenario.goal)
    return {
        "format": "uavplanner-scenario",
        "version": VERSION,
        "name": scenario.name,
        "crs": scenario.crs,
        "area": None if scenario.area is None else scenario.area.__geo_interface__,
        "station": scenario.station,
        "no_fly": [zone.__geo_interface__ for zone in scenario.no_fly],
        **({"no_fly_known": scenario.no_fly_known.__geo_interface__} if scenario.no_fly_known else {}),
        **({"no_fly_known_up_to_m": up_to_m} if (up_to_m := scenario.no_fly_known_up_to_m) else {}),
        "pinned": scenario.pinned,
        **{settings.section: _stated(settings) for settings in sections},
        "clusters": [
            {
                "centre": [*map(float, item.centre)],
                "people": float(item.people),
                "radius_m": float(item.radius_m),
            }
            for item in scenario.clusters
        ],
        "users": scenario.users.tolist(),
        **({"buildings": buildings_to_json(scenario.buildings)} if scenario.buildings else {}),
        **({"terrain": terrain_to_json(scenario.terrain)} if scenario.terrain else {}),
    }


def _stated(settings: Settings) -> dict[str, Any]:
    """A scenario that uses nothing of version 2 is saved with the settings that it had in version 1."""
    usual = {
        name: parameter.default for name, parameter in settings.parameters().items() if name in _LATER_KEYS
    }
    return {
        name: value
        for name, value in settings.model_dump().items()
        if value is not None and value != usual.get(name)
    }


def _buildings(saved: tuple[BuildingRecord, ...]) -> tuple[Building, ...]:
    """GEOS reads thousands at once. What it refuses may still be usable, or else is explained."""
    texts = np.array([json.dumps(item.geometry) for item in saved], dtype=object)
    outlines = shapely.force_2d(shapely.from_geojson(texts, on_invalid="ignore"))
    for index in np.flatnonzero(shapely.is_missing(outlines)):
        outlines[index] = _shape(saved[index].geometry, f"buildings[{index}].geometry")
    return tuple(Building(outline, item.height_m) for outline, item in zip(outlines, saved, strict=True))


def _shape(geometry: dict[str, Any], key: str) -> Geometry:
    try:
        if geometry["type"] == "Polygon":
            return _polygon(geometry["coordinates"])
        if geometry["type"] == "MultiPolygon":
            return shapely.MultiPolygon([_polygon(rings) for rings in geometry["coordinates"]])
    except (LookupError, TypeError, ValueError, OverflowError, shapely.errors.ShapelyError):
        pass
    raise InputError(
        f'{key} is not a GeoJSON Polygon or MultiPolygon. It needs a "type", and "coordinates" with rings of '
        "at least three [x, y] corners."
    )


def _polygon(rings: Any) -> Geometry:
    outline, *holes = (np.array(ring, dtype=float)[:, :2] for ring in rings)
    if not all(len(ring) >= 3 and np.isfinite(ring).all() for ring in (outline, *holes)):
        raise ValueError("not a ring")
    return shapely.Polygon(outline, holes)
