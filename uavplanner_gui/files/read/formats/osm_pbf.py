"""The buildings and masts in an OpenStreetMap .pbf extract, through GDAL."""

import warnings
from functools import partial

import numpy as np
import shapely

from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.extent import Extent
from uavplanner_gui.files.read.formats.gdal import private_copy
from uavplanner_gui.files.read.formats.osm import OBSTACLE_KEYS, TALL_THINGS
from uavplanner_gui.files.read.job import LOADED, ReadJob
from uavplanner_gui.files.read.table import FileLayer, FileTable, column_table
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC

_START = b"\0\0\0"  # which also ends the text in which other drivers look for their marks
_LAYERS = ("points", "multipolygons")
_SETTINGS = "\n".join(
    [
        f"closed_ways_are_polygons=building,building:part,{','.join(TALL_THINGS)}",
        "attribute_name_laundering=no",
        *(f"[{layer}]\nother_tags=no\nattributes={','.join(OBSTACLE_KEYS)}" for layer in _LAYERS),
        *(f"[{layer}]\nother_tags=no" for layer in ("lines", "multilinestrings", "other_relations")),
        "",
    ]
)
_WANTED = " OR ".join(
    [
        *(f"\"{key}\" <> 'no'" for key in ("building", "building:part")),
        *(f"\"{key}\" = '{value}'" for key, values in TALL_THINGS.items() for value in values),
    ]
)


def pbf_layers(job: ReadJob, name: str, data: bytes) -> list[FileLayer]:
    job.found.kind = job.found.kind or "buildings"
    if job.found.kind != "buildings":
        raise InputError(
            "This is an OpenStreetMap .pbf extract, of which only the buildings are read. Import it as "
            "buildings, or save the layer that you need from a GIS program as a GeoPackage."
        )
    return [FileLayer(name, partial(_table, job, data))]


def _table(job: ReadJob, data: bytes) -> FileTable:
    import pyogrio

    damaged = InputError("The extract is damaged or incomplete. Download or copy it again.")
    if not data.startswith(_START):
        raise damaged
    shapes, columns, box = [], [], _box(job)
    with (
        private_copy({".pbf": data, ".ini": _SETTINGS.encode()}) as path,
        warnings.catch_warnings(action="ignore"),
    ):
        for done, layer in enumerate(_LAYERS):
            job.advance(LOADED * done / len(_LAYERS))
            try:
                meta, _, outlines, own = pyogrio.raw.read(
                    path, layer=layer, where=_WANTED, bbox=box, CONFIG_FILE=str(path.with_suffix(".ini"))
                )
            except Exception:  # damage surfaces as errors of many kinds
                raise damaged from None
            shapes.append(outlines)
            columns.append(dict(zip(meta["fields"], own, strict=True)))
    rows = sum(map(len, shapes))
    limits.check_table(rows)
    if not rows:
        raise InputError(f"The extract has no buildings{' near the mission' if box else ''}. Choose another.")
    cells = (np.concatenate([layer[key] for layer in columns]).tolist() for key in OBSTACLE_KEYS)
    table = column_table(OBSTACLE_KEYS, cells, rows)
    table.shapes, table.crs = shapely.from_wkb(np.concatenate(shapes), on_invalid="fix"), GEOGRAPHIC
    return table


def _box(job: ReadJob) -> tuple[float, ...] | None:
    """A region's extract has millions of buildings, so GDAL leaves out the distant ones."""
    extent = Extent.of(job.options.mission)
    if extent is None or extent.frame.origin is None:
        return None
    xy = extent.positions(extent.room_m)
    job.note(f"Only what lies within {extent.room_m / 1000:,.2g} km of the mission was read.")
    return (
        (*xy.min(axis=0), *xy.max(axis=0))
        if np.ptp(xy[:, 0]) < 180
        else (-180, xy[:, 1].min(), 180, xy[:, 1].max())
    )
