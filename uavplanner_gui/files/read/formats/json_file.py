"""JSON files: GeoJSON, geographical zones, or a plain list of records."""

import json
import re
from typing import Any

from uavplanner_gui.files.json_text import parse_json
from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.formats import geozones
from uavplanner_gui.files.read.formats.geojson import (
    GEOMETRY_TYPES,
    declared_crs,
    feature_from,
    members,
    type_of,
)
from uavplanner_gui.files.read.header import sheet_table
from uavplanner_gui.files.read.job import LOADED, ReadJob
from uavplanner_gui.files.read.table import Feature, FileLayer, FileTable, cell_text, feature_table
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC

_SPATIAL_TYPES = {"feature", *GEOMETRY_TYPES}
_BODIES = ("geometry", "geometries", "coordinates", "center")
# Comments and trailing commas, which hand-edited files have, and the separator of GeoJSON sequences.
_LENIENCIES = re.compile(r'(?P<kept>"(?:[^"\\]|\\.)*+"?)|//.*|/\*.{0,1000}?\*/|,(?=\s*+[\]}])|\x1e')
_RECORD_LINE = re.compile(r"\s*\{.*\}\s*")


def json_layers(job: ReadJob, name: str, text: str) -> list[FileLayer]:
    return [FileLayer(name, lambda: _table(job, _document(job, text)))]


def _document(job: ReadJob, text: str) -> Any:
    limits.check_bytes(len(text), limits.MAX_DOCUMENT_BYTES)
    limits.check_table(text.count('"Feature"'))

    def checked(value: dict[str, Any]) -> dict[str, Any]:
        job.advance()  # a call back into Python also lets the window's thread run
        return value

    try:
        try:
            return json.loads(text, object_hook=checked, strict=False)
        except json.JSONDecodeError:
            text = _LENIENCIES.sub(lambda match: match["kept"] or "", text)
            lines = [line for line in text.split("\n") if line.strip()]
            if len(lines) > 1 and all(_RECORD_LINE.fullmatch(line) for line in lines):
                return [json.loads(line) for line in job.watch(lines)]
            return json.loads(text, object_hook=checked, strict=False)
    except RecursionError:
        limits.check_nesting(limits.MAX_NESTING + 1)
    except ValueError:
        pass
    return parse_json(text.encode(), "The file")  # which says what is wrong with it


def _table(job: ReadJob, document: Any) -> FileTable:
    items = _items(document)
    limits.check_table(len(items))
    if any(map(geozones.is_geozone, items)):
        job.note(geozones.NOTE)
        zones = [geozones.zone_from(item) for item in job.watch(items, 0, LOADED)]
        table = feature_table(zones, declared_crs(document) or GEOGRAPHIC)
        table.holds_zones = True
        return table
    if any(
        type_of(item) in _SPATIAL_TYPES and not members(item).keys().isdisjoint(_BODIES) for item in items
    ):
        features = [feature_from(item) for item in job.watch(items, 0, LOADED)]
        return feature_table(features, declared_crs(document) or GEOGRAPHIC)
    if all(isinstance(item, list) for item in items):
        return sheet_table(job, ([cell_text(value) for value in item] for item in items), len(items))
    return feature_table([_record(item) for item in job.watch(items, 0, LOADED)], has_shapes=False)


def _items(document: Any) -> list[Any]:
    if isinstance(document, list):
        collections = all(
            type_of(item) == "featurecollection" and not declared_crs(item) for item in document
        )
        return [item for part in document for item in _items(part)] if collections else document
    root = members(document)
    if str(root.get("format")).startswith("uavplanner-"):
        raise InputError("This is a saved scenario or plan. Open it instead of importing it.")
    if type_of(document) in _SPATIAL_TYPES or geozones.is_geozone(document):
        return [document]
    if type_of(document) != "topology" and "geometrytype" not in root:  # TopoJSON, Esri's JSON
        if isinstance(root.get("features"), list):
            return root["features"]
        lists = [value for value in root.values() if isinstance(value, list) and value and members(value[0])]
        if len(lists) == 1:
            return lists[0]
    raise InputError(
        "This JSON file is not GeoJSON, ED-269, ED-318 or a list of records. Export it as GeoJSON."
    )


def _record(item: Any) -> Feature:
    """Members of an inner object become columns too: {"at": {"lat": 1}} gives "at.lat"."""
    if not isinstance(item, dict):
        return Feature(None, {}, "It is not a record.")
    flat: dict[str, Any] = {}
    for key, value in item.items():
        if isinstance(value, dict) and type_of(value) not in GEOMETRY_TYPES:
            flat |= {f"{key}.{inner}": cell for inner, cell in value.items()}
        else:
            flat[key] = json.dumps(value) if isinstance(value, dict) else value
    return Feature(None, flat)
