"""OpenStreetMap's elements, from Overpass or the editors. The nodes of a way are its corners, not places."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.files.read.formats.geojson import members
from uavplanner_gui.files.read.job import LOADED, ReadJob
from uavplanner_gui.files.read.shapes import collection, is_ring, line, polygon, repaired
from uavplanner_gui.files.read.table import Feature, FileTable, feature_table
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC

_TYPES = ("node", "way", "relation")
_SAMPLE_ELEMENTS = 100  # Overpass may put areas and counts first
_LINEAR = {"highway", "barrier", "railway", "waterway"}  # even when closed, like a roundabout
_PLACE_TAGS = {
    "amenity",
    "population",
    "place",
    "emergency",
    "social_facility",
}  # unlike a gate or an entrance
_INCOMPLETE = 'The file lacks some of its corners. Ask Overpass for "out geom".'

TALL_THINGS = {
    "man_made": (
        "mast",
        "tower",
        "communications_tower",
        "water_tower",
        "chimney",
        "crane",
        "silo",
        "lighthouse",
    ),
    "power": ("tower",),
    "generator:source": ("wind",),
    "aerialway": ("pylon",),
}
OBSTACLE_KEYS = ("name", "building", "building:part", "height", "est_height", "building:levels", *TALL_THINGS)

Item = dict[str, Any]
Index = dict[tuple[str, str], Item]


def is_osm(items: Any) -> bool:
    first = map(members, items[:_SAMPLE_ELEMENTS] if isinstance(items, list) else ())
    return any(item.get("type") in _TYPES and "id" in item for item in first)


def is_obstacle(tags: dict[str, Any]) -> bool:
    return any(tags.get(key, "no") != "no" for key in ("building", "building:part")) or any(
        tags.get(key) in values for key, values in TALL_THINGS.items()
    )


def from_xml(root: Element) -> list[Item]:
    """The elements as Overpass writes them in JSON."""

    def item(element: Element) -> Item:
        corners = [corner.attrib for corner in element.findall("nd")]
        return {
            "type": element.tag,
            **element.attrib,
            **{box.tag: box.attrib for box in element if box.tag in ("center", "bounds")},
            "tags": {tag.get("k"): tag.get("v") for tag in element.findall("tag")},
            "nodes": [corner.get("ref") for corner in corners],
            "geometry": corners if all("lat" in corner for corner in corners) else [],
            "members": [item(member) for member in element.findall("member")],
        }

    return [item(element) for element in root if element.tag in _TYPES and element.get("action") != "delete"]


def osm_table(job: ReadJob, elements: list[Any]) -> FileTable:
    index: Index = {}
    for element in map(members, job.watch(elements)):  # one may come twice: with its tags, and as a skeleton
        known = index.setdefault(_key(element, "id"), {})
        known |= {name: value for name, value in element.items() if value or value == 0}
    corners = {("node", str(node)) for item in index.values() for node in _list(item, "nodes")}
    parts = {_key(members(member), "ref") for item in index.values() for member in _list(item, "members")}
    features = []
    for key, item in job.watch(list(index.items()), 0, LOADED):
        tags = item["tags"] if isinstance(item.get("tags"), dict) else {}
        structure = (key in corners and _PLACE_TAGS.isdisjoint(tags)) or (key in parts and not tags)
        if job.found.kind == "buildings":  # a pylon is the corner of a power line
            structure, tags = not is_obstacle(tags), {name: tags.get(name) for name in OBSTACLE_KEYS}
        if key[0] in _TYPES and not structure:
            try:
                features.append(Feature(_shape(item, tags, index), tags))
            except InputError as error:
                features.append(Feature(None, tags, str(error)))
            except (TypeError, ValueError, LookupError, OverflowError, shapely.errors.ShapelyError):
                features.append(Feature(None, tags, _INCOMPLETE))
    if corners & index.keys():
        job.note("Nodes that are the corners of a way were read as its outline, not as places.")
    return feature_table(features, GEOGRAPHIC)


def _shape(item: Item, tags: dict[str, Any], index: Index) -> Geometry:
    if item["type"] == "node":
        return shapely.points(_position(item))
    try:
        if item["type"] == "relation":
            return _relation(item, tags, index)
        way = _way(item, index)
        linear = not _LINEAR.isdisjoint(tags) and tags.get("area") != "yes" and _PLACE_TAGS.isdisjoint(tags)
        return shapely.Polygon(way.coords) if is_ring(way) and not linear else way
    except (LookupError, TypeError):
        if "center" in item:
            return shapely.points(_position(item["center"]))
        west, south, east, north = (
            float(item["bounds"][side]) for side in ("minlon", "minlat", "maxlon", "maxlat")
        )
        return shapely.box(west, south, east, north)


def _way(item: Item, index: Index) -> Geometry:
    corners = item.get("geometry") or [index["node", str(node)] for node in item["nodes"]]
    return line(np.array([_position(corner) for corner in corners]))


def _relation(item: Item, tags: dict[str, Any], index: Index) -> Geometry:
    ways = [member for member in map(members, item["members"]) if member.get("type") == "way"]
    if tags.get("type", "multipolygon") not in ("multipolygon", "boundary"):
        raise InputError("It is a relation that groups other things, and has no outline of its own.")

    def rings(inner: bool) -> Iterator[Geometry]:
        own = [way for way in ways if (way.get("role") == "inner") == inner]
        lines = [_way(way if way.get("geometry") else index[_key(way, "ref")], index) for way in own]
        for ring in shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines))):
            if not is_ring(ring):
                raise InputError(_INCOMPLETE)
            yield repaired([polygon([shapely.get_coordinates(ring)])])

    holes = list(rings(inner=True))
    return collection(
        [
            outer - shapely.union_all([hole for hole in holes if outer.covers(hole)])
            for outer in rings(inner=False)
        ]
    )


def _position(node: Any) -> tuple[float, float]:
    return float(node["lon"]), float(node["lat"])


def _key(item: Item, identifier: str) -> tuple[str, str]:
    return str(item.get("type")), str(item.get(identifier))


def _list(item: Item, name: str) -> list[Any]:
    return item[name] if isinstance(item.get(name), list) else []
