"""Fences and polygons from QGroundControl, Mission Planner and MAVProxy. All put the latitude first."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.files.read.formats.geojson import members
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.shapes import circle, polygon
from uavplanner_gui.files.read.table import Feature, FileTable, Purpose, feature_table
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC

_INCLUSION = Purpose(
    ("area",), "It is an inclusion fence, which the drone stays inside. Import it as the area."
)
_EXCLUSION = Purpose(("no-fly",), "It is an exclusion fence. Import it as a no-fly zone.")
_SURVEY = Purpose(("area",), "It is the outline of a survey. Import it as the area.")
_EITHER = Purpose(("area", "no-fly"), "It is an outline. Import it as the area or as a no-fly zone.")
_VERTEX_COMMANDS = {5001: _INCLUSION, 5002: _EXCLUSION}  # MAVLink's; the first parameter counts the vertices
_CIRCLE_COMMANDS = {5003: _INCLUSION, 5004: _EXCLUSION}  # the first parameter is the radius
_TITLES = {
    _INCLUSION: "Inclusion fence",
    _EXCLUSION: "Exclusion fence",
    _SURVEY: "Survey",
    _EITHER: "Outline",
}
_SAVED_BY = re.compile(r"\s*#\s*saved by (?:Mission|APM) ?Planner", re.I)
_POINT_LINE = re.compile(r"\s*(-?\d{1,2}(?:[.,]\d+)?)[ \t]+(-?\d{1,3}(?:[.,]\d+)?)\s*")
_MOST_BARE_CHARACTERS = 20_000  # an autopilot holds a few hundred points at most


def is_plan(document: Any) -> bool:
    return members(document).get("filetype") in ("Plan", "GeoFence", "Mission")


def plan_table(job: ReadJob, document: Any) -> FileTable:
    """A .plan, or the .fence of older versions, whose one polygon is an inclusion fence."""
    root = members(document)
    fence = members(root.get("geofence")) or root
    features = [_fence(_INCLUSION, partial(_ring, fence["polygon"]))] if fence.get("polygon") else []
    for item in _objects(fence.get("polygons")):
        features.append(_fence(_purpose(item), partial(_ring, item.get("polygon"))))
    for item in _objects(fence.get("circles")):
        disc = members(item.get("circle"))
        features.append(_fence(_purpose(item), partial(_disc, disc.get("center"), disc.get("radius"))))
    if not any(feature.purpose is _INCLUSION for feature in features):
        surveys = [item for item in _objects(members(root.get("mission")).get("items")) if "polygon" in item]
        features += [_fence(_SURVEY, partial(_ring, item["polygon"])) for item in surveys]
    return _table(job, features)


def waypoints_table(job: ReadJob, text: str) -> FileTable:
    """QGC WPL 110: the command is the fourth field, and the position the ninth and tenth."""
    try:
        lines = [line.split() for line in text.strip().split("\n")[1:] if line.strip()[:1] not in ("", "#")]
        items = [(int(row[3]), float(row[4]), [float(row[8]), float(row[9])]) for row in lines]
    except (ValueError, IndexError):
        raise InputError("A row of this waypoints file is broken or cut short. Save it again.") from None
    features, start = [], 0
    while start < len(items):
        command, size, position = items[start]
        end = start + 1
        if command in _CIRCLE_COMMANDS:
            features.append(_fence(_CIRCLE_COMMANDS[command], partial(_disc, position, size)))
        elif command in _VERTEX_COMMANDS:
            while end < len(items) and end - start < size and items[end][:2] == (command, size):
                end += 1
            if end - start != size:
                raise InputError(f"A fence has {end - start} of its {size:g} corners. Save the file again.")
            corners = [corner for _, _, corner in items[start:end]]
            features.append(_fence(_VERTEX_COMMANDS[command], partial(_ring, corners)))
        start = end
    return _table(job, features)


def point_list(job: ReadJob, text: str) -> Callable[[], FileTable] | None:
    """Mission Planner's .poly, or ArduPilot's fence: a return point, then a closed ring. Else None."""
    signed, options = bool(_SAVED_BY.match(text)), job.options
    if not signed and (
        len(text) > _MOST_BARE_CHARACTERS or options.people or options.crs or options.axis_order
    ):
        return None
    lines = [_POINT_LINE.fullmatch(line) for line in text.split("\n") if line.strip()[:1] not in ("", "#")]
    points = [[float(number.replace(",", ".")) for number in line.groups()] for line in lines if line]
    if len(points) < len(lines):
        if signed:
            raise InputError("A line of this polygon is not a latitude and a longitude. Save it again.")
        return None
    has_return = len(points) > 4 and points[1] == points[-1] != points[0]
    if not signed and not (has_return and not options.in_metres and shapely.Polygon(points[1:]).is_valid):
        return None
    if has_return:
        job.note("It was read as an ArduPilot fence: a return point, then the corners, latitude first.")
    return partial(_table, job, [_fence(_EITHER, partial(_ring, points[has_return:]))])


def _table(job: ReadJob, features: list[Feature]) -> FileTable:
    if not features:
        raise InputError(
            "This is a ground station's mission, with no fence in it. Its waypoints are neither people "
            "nor an outline. Draw a fence there, and save it again."
        )
    if job.found.kind != "no-fly" and any(feature.purpose is _INCLUSION for feature in features):
        job.note(
            "An area says whom to serve. Unlike an inclusion fence, it does not keep the flights inside."
        )
    return feature_table(features, GEOGRAPHIC)


def _fence(purpose: Purpose, shape: Callable[[], Geometry]) -> Feature:
    properties = {"name": _TITLES[purpose]}
    try:
        return Feature(shape(), properties, purpose=purpose)
    except InputError as error:
        return Feature(None, properties, str(error), purpose)
    except (TypeError, ValueError, LookupError, OverflowError):
        return Feature(None, properties, "Its coordinates are missing, or are not numbers.", purpose)


def _purpose(item: dict[str, Any]) -> Purpose:
    inclusion = item.get("inclusion")
    return _INCLUSION if inclusion is True else _EXCLUSION if inclusion is False else _EITHER


def _ring(corners: Any) -> Geometry:
    return polygon([np.array([(float(corner[1]), float(corner[0])) for corner in corners]).reshape(-1, 2)])


def _disc(centre: Any, radius_m: Any) -> Geometry:
    return circle((float(centre[1]), float(centre[0])), float(radius_m), GEOGRAPHIC)


def _objects(value: Any) -> list[dict[str, Any]]:
    return [members(item) for item in value] if isinstance(value, list) else []
