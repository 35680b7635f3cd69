"""GPX: waypoints, routes and tracks."""

from functools import partial
from xml.etree.ElementTree import Element

import numpy as np

from uavplanner_gui.files.read.formats.markup import text_of
from uavplanner_gui.files.read.job import LOADED, PARSED, ReadJob
from uavplanner_gui.files.read.shapes import collection, line
from uavplanner_gui.files.read.table import Feature, FileLayer, FileTable, feature_table
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC

_LAYER_TAGS = {"waypoints": "wpt", "routes": "rte", "tracks": "trk"}


def gpx_layers(job: ReadJob, name: str, root: Element) -> list[FileLayer]:
    groups = {layer: root.findall(tag) for layer, tag in _LAYER_TAGS.items()}
    everything = [item for items in groups.values() for item in items]
    parts = [FileLayer(layer, partial(_table, job, items)) for layer, items in groups.items() if items]
    return [FileLayer(name, partial(_table, job, everything), whole=True), *parts]


def _table(job: ReadJob, items: list[Element]) -> FileTable:
    return feature_table([_feature(item) for item in job.watch(items, PARSED, LOADED)], GEOGRAPHIC)


def _feature(item: Element) -> Feature:
    properties = {tag: text for tag in ("name", "desc", "cmt") if (text := text_of(item, tag))}
    properties |= {extra.tag: extra.text or "" for extra in item.findall("extensions//*") if len(extra) == 0}
    try:
        segments = [[item]] if item.tag == "wpt" else [item.findall("rtept")]
        segments += [segment.findall("trkpt") for segment in item.findall("trkseg")]
        return Feature(collection([line(run) for run in _joined(segments)]), properties)
    except InputError as error:
        return Feature(None, properties, str(error))


def _joined(segments: list[list[Element]]) -> list[Floats]:
    """A receiver starts a new segment when it loses its fix, so only a closed one ends an outline."""
    runs: list[Floats] = []
    for segment in filter(None, segments):
        xy = _positions(segment)
        if runs and (len(runs[-1]) < 4 or (runs[-1][0] != runs[-1][-1]).any()):
            runs[-1] = np.vstack([runs[-1], xy])
        else:
            runs.append(xy)
    return runs


def _positions(points: list[Element]) -> Floats:
    try:
        return np.array(
            [[point.get(axis, "").replace(",", ".") for axis in ("lon", "lat")] for point in points], float
        )
    except ValueError:
        raise InputError("One of its points has no latitude or longitude.") from None
