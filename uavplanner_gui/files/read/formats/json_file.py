"""JSON files: each collection of features, zones, fences or records in one is a layer."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from uavplanner_gui.files.json_text import parse_json
from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.formats import fences, geozones, osm
from uavplanner_gui.files.read.formats.gdal import ESRI_PARTS, esri_shapes, topology_shapes
from uavplanner_gui.files.read.formats.geojson import (
    GEOMETRY_TYPES,
    declared_crs,
    feature_from,
    members,
    type_of,
)
from uavplanner_gui.files.read.header import sheet_table
from uavplanner_gui.files.read.job import LOADED, ReadJob
from uavplanner_gui.files.read.table import (
    SAMPLE_ROWS,
    Feature,
    FileLayer,
    FileTable,
    cell_text,
    distinct_names,
    feature_table,
)
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC

_SPATIAL_TYPES = {"feature", *GEOMETRY_TYPES}
_BODIES = ("geometry", "geometries", "coordinates", "center")
# Comments and trailing commas, which hand-edited files have, and the separator of GeoJSON sequences.
_LENIENCIES = re.compile(r'(?P<kept>"(?:[^"\\]|\\.)*+"?)|//.*|/\*.{0,1000}?\*/|,(?=\s*+[\]}])|\x1e')
_ESRI_MEMBERS = {"attributes", "geometry", "centroid", "symbol", "popupinfo", "popuptemplate"}
_DEEPEST_COLLECTION = 6  # as in an ArcGIS web map
_FIRST_ESRI_CODE = 32_768
_RECORD_LINE = re.compile(r"\s*\{.*\}\s*")

Trail = tuple[str, ...]  # the names that lead to a member


def json_layers(job: ReadJob, name: str, text: str) -> list[FileLayer]:
    document = _document(job, text)
    if str(members(document).get("format")).startswith("uavplanner-"):
        raise InputError("This is a saved scenario or plan. Open it instead of importing it.")
    found = list(_collections(job, document, ()))
    if not found:
        raise InputError("This JSON file holds no features, zones or list of records. Export it as GeoJSON.")
    names = distinct_names([".".join(path) or name for path, _ in found])
    return [FileLayer(own, load) for own, (_, load) in zip(names, found, strict=True)]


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


def _collections(job: ReadJob, value: Any, path: Trail) -> Iterator[tuple[Trail, Callable[[], FileTable]]]:
    root, kind = members(value), type_of(value)
    items = value if isinstance(value, list) else root.get("features")
    if len(path) > _DEEPEST_COLLECTION:
        return
    if fences.is_plan(value):
        yield path, partial(fences.plan_table, job, value)
    elif kind == "topology":
        for name, group in (root["objects"] if members(root.get("objects")) else {}).items():
            yield (*path, name), partial(_topology_table, job, root, members(group))
    elif osm.is_osm(elements := root.get("elements", value)):
        if remark := root.get("remark"):
            job.caution(f"The file may be incomplete. Overpass remarks: {remark!s:.200}")
        yield path, partial(osm.osm_table, job, elements)
    elif (kind in _SPATIAL_TYPES and not root.keys().isdisjoint(_BODIES)) or geozones.is_geozone(value):
        yield path, partial(_table, job, [value], value)
    elif not root.keys().isdisjoint(("rings", "paths")) and "spatialreference" in root:
        yield path, partial(_esri_table, job, [{"geometry": value}], root)
    elif isinstance(items, list) and any(map(_is_esri, items[:SAMPLE_ROWS])):
        yield path, partial(_esri_table, job, items, root)
    elif isinstance(value, list) and value and all(map(_is_plain_collection, value)):
        yield path, partial(_table, job, [item for part in value for item in members(part)["features"]], None)
    elif isinstance(value, list) and any(map(_holds_features, value[:SAMPLE_ROWS])):
        for number, item in enumerate(value, 1):
            yield from _collections(job, item, (*path, cell_text(members(item).get("name") or number)))
    elif isinstance(items, list):
        if root or not path or (items and isinstance(items[0], dict | list)):
            yield path, partial(_table, job, items, value)
    elif root and _is_keyed_records(value):
        yield path, partial(_table, job, list(value.values()), None)
    elif root:
        for name, member in value.items():
            yield from _collections(job, member, (*path, name))


def _is_plain_collection(value: Any) -> bool:
    is_collection = type_of(value) == "featurecollection" and isinstance(members(value).get("features"), list)
    return is_collection and not declared_crs(value)


def _is_esri(item: Any) -> bool:
    feature = members(item)
    geometry = members(feature.get("geometry"))
    has_body = "attributes" in feature or not geometry.keys().isdisjoint(ESRI_PARTS)
    return has_body and feature.keys() <= _ESRI_MEMBERS and "type" not in geometry


def _holds_features(item: Any) -> bool:
    layer = members(item)
    features = layer.get("features")
    listed = isinstance(features, list) and any("geometry" in members(one) for one in features[:1])
    return listed or "featureset" in layer or "featurecollection" in layer


def _is_keyed_records(value: dict[str, Any]) -> bool:
    """Like {"hall": {"lat": 1}, "school": {"lat": 2}}."""
    first = members(next(iter(value.values())))
    plain = bool(first) and not any(isinstance(cell, dict | list) for cell in first.values())
    return plain and len(value) > 1 and all(members(item).keys() == first.keys() for item in value.values())


def _table(job: ReadJob, items: list[Any], holder: Any) -> FileTable:
    limits.check_table(len(items))
    crs = declared_crs(holder) or GEOGRAPHIC
    if any(map(geozones.is_geozone, items)):
        table = feature_table([geozones.zone_from(job, item) for item in job.watch(items, 0, LOADED)], crs)
        table.holds_zones = True
        return table
    if any(
        type_of(item) in _SPATIAL_TYPES and not members(item).keys().isdisjoint(_BODIES) for item in items
    ):
        return feature_table([feature_from(item) for item in job.watch(items, 0, LOADED)], crs)
    if all(isinstance(item, list) for item in items):
        return sheet_table(job, ([cell_text(value) for value in item] for item in items), len(items))
    return feature_table([_record(item) for item in job.watch(items, 0, LOADED)], has_shapes=False)


def _esri_table(job: ReadJob, items: list[Any], root: dict[str, Any]) -> FileTable:
    if root.get("exceededtransferlimit"):
        job.caution("The server cut this list short (exceededTransferLimit). Ask it for the rest.")
    geometries = [members(item).get("geometry") for item in items]
    systems = {_esri_crs(members(shape).get("spatialreference")) for shape in geometries} - {None}
    if len(systems) > 1:
        raise InputError("The shapes are in several coordinate systems. Export them in one.")
    table = _attribute_table(items, "attributes")
    if any(geometries):
        table.shapes = esri_shapes(job, geometries)
        table.crs = next(iter(systems), _esri_crs(root.get("spatialreference")))
    return table


def _esri_crs(value: Any) -> str | None:
    reference = members(value)
    code = cell_text(reference.get("latestwkid") or reference.get("wkid"))
    if not re.fullmatch(r"[0-9]{4,6}", code):
        return str(reference["wkt"]) if reference.get("wkt") else None
    return f"{'EPSG' if int(code) < _FIRST_ESRI_CODE else 'ESRI'}:{code}"


def _topology_table(job: ReadJob, topology: dict[str, Any], group: dict[str, Any]) -> FileTable:
    items = group["geometries"] if isinstance(group.get("geometries"), list) else [group]
    table = _attribute_table(items, "properties")
    table.shapes, table.crs = topology_shapes(job, topology, items), declared_crs(topology)
    return table


def _attribute_table(items: list[Any], member: str) -> FileTable:
    attributes = (members(item).get(member) for item in items)
    return feature_table(
        [Feature(None, own if isinstance(own, dict) else {}) for own in attributes], has_shapes=False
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
