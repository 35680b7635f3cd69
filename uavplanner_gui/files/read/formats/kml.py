"""KML: every placemark in every folder. One that is broken is reported, and a link is never followed."""

import html
import posixpath
import re
from functools import partial
from xml.etree.ElementTree import Element, SubElement

import numpy as np
from shapely import Geometry

from uavplanner_gui.files.read.formats.markup import text_of
from uavplanner_gui.files.read.job import LOADED, PARSED, ReadJob
from uavplanner_gui.files.read.shapes import collection, line, polygon
from uavplanner_gui.files.read.table import Feature, FileLayer, FileTable, distinct_names, feature_table
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC

_NOT_SHAPES = {
    "networklink": "It is a link to another file, which is not followed. Import that file itself.",
    "groundoverlay": "It is a picture, not a shape.",
}
_TABLE_ROW = re.compile(r"<t[dh][^<>]*>([^<>]+)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>", re.I)
_LABELLED_LINE = re.compile(r"^([^:=\n]{1,40})[:=]([^\n]{1,60})$", re.M)


def kml_layers(job: ReadJob, name: str, root: Element) -> list[FileLayer]:
    folders = [folder for folder in root.iter("folder") if folder.find(".//placemark") is not None]
    names = distinct_names([text_of(folder, "name") or "folder" for folder in folders])
    parts = [FileLayer(own, partial(_table, job, folder)) for own, folder in zip(names, folders, strict=True)]
    return [FileLayer(name, partial(_table, job, root), whole=True), *parts]


def bundled(documents: dict[str, Element]) -> Element:
    """The documents of one KMZ, by their paths in it, as one. The links between them have done their work."""
    root = Element("kml")
    for path, document in documents.items():
        for parent in document.findall(".//networklink/.."):
            for link in parent.findall("networklink"):
                if (
                    posixpath.normpath(posixpath.join(posixpath.dirname(path), text_of(link, ".//href")))
                    in documents
                ):
                    parent.remove(link)
        folder = SubElement(root, "folder")
        SubElement(folder, "name").text = path
        folder.append(document)
    return root


def _table(job: ReadJob, container: Element) -> FileTable:
    items = [item for item in container.iter() if item.tag == "placemark" or item.tag in _NOT_SHAPES]
    return feature_table([_feature(item) for item in job.watch(items, PARSED, LOADED)], GEOGRAPHIC)


def _feature(item: Element) -> Feature:
    properties = {"name": text_of(item, "name"), **_described(text_of(item, "description"))}
    properties |= {data.get("name", ""): text_of(data, "value") for data in item.iter("data")}
    properties |= {data.get("name", ""): data.text or "" for data in item.iter("simpledata")}
    if item.tag in _NOT_SHAPES:
        return Feature(None, properties, _NOT_SHAPES[item.tag])
    try:
        return Feature(collection(_shapes(item)), properties)
    except InputError as error:
        return Feature(None, properties, str(error))


def _described(description: str) -> dict[str, str]:
    """GIS programs put a feature's attributes in its description, as a table or as "name: value" lines."""
    lines = re.sub(r"<[^<>]*>", "", re.sub(r"<br ?/?>", "\n", description, flags=re.I))
    pairs = _TABLE_ROW.findall(description) or [
        (key, value) for key, value in _LABELLED_LINE.findall(lines) if value.strip()[:1].isdigit()
    ]
    return {html.unescape(key).strip(): html.unescape(value) for key, value in pairs if key != "name"}


def _shapes(parent: Element) -> list[Geometry]:
    shapes = []
    for element in parent:
        match element.tag:
            case "point" | "linestring":
                shapes.append(line(_coordinates(element)))
            case "linearring":
                shapes.append(polygon([_coordinates(element)]))
            case "polygon":
                outlines = element.findall("outerboundaryis//coordinates/..") or [element]
                holes = [_coordinates(ring) for ring in element.findall("innerboundaryis//coordinates/..")]
                shapes += [polygon([_coordinates(outline), *holes]) for outline in outlines]
            case "track":
                shapes.append(line(_numbers([(at.text or "").split() for at in element.iter("coord")])))
            case "multigeometry" | "multitrack":
                shapes += _shapes(element)
    return shapes


def _coordinates(element: Element) -> Floats:
    text = re.sub(r" ?, ?", ",", " ".join(text_of(element, ".//coordinates").split()))
    return _numbers([position.rstrip(",").split(",") for position in text.split()])


def _numbers(positions: list[list[str]]) -> Floats:
    try:
        if positions and all(len(position) in (2, 3) for position in positions):
            return np.array([position[:2] for position in positions], dtype=float)
    except ValueError:
        pass
    raise InputError("Its coordinates are missing, or are not written as longitude,latitude with points.")
