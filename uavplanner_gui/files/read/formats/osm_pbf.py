"""The buildings and masts in an OpenStreetMap .pbf extract, through GDAL."""

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
import shapely

from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.extent import Extent
from uavplanner_gui.files.read.formats.gdal import private_copy, quietly
from uavplanner_gui.files.read.formats.osm import OBSTACLE_KEYS, TALL_THINGS
from uavplanner_gui.files.read.job import LOADED, ReadJob
from uavplanner_gui.files.read.table import FileLayer, FileTable, column_table
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC

DAMAGED = "The extract is damaged or incomplete. Download or copy it again."
_START = b"\0\0\0"  # which also ends the text in which other drivers look for their marks
_LAYERS = ("points", "multipolygons")
_ALL_LAYERS = ("points", "lines", "multipolygons", "multilinestrings", "other_relations")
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


def gdal_settings(area_keys: Iterable[str], layers: Iterable[str], keys: Sequence[str]) -> str:
    """Closed ways with one of `area_keys` are areas, and these layers have a column for each of `keys`."""
    lines = [f"closed_ways_are_polygons={','.join(area_keys)}", "attribute_name_laundering=no"]
    for layer in _ALL_LAYERS:
        lines += [
            f"[{layer}]",
            "other_tags=no",
            *([f"attributes={','.join(keys)}"] if layer in layers else []),
        ]
    return "\n".join([*lines, ""])


def read_layer(
    copy: Path, layer: str, where: str, box: tuple[float, ...] | None
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Outlines as WKB, and columns. `copy` is a private one, with its `gdal_settings` beside it as .ini."""
    import pyogrio

    options = {"CONFIG_FILE": str(copy.with_suffix(".ini"))}
    if copy.suffix == ".osm":  # editors write nodes in any order, and new ones with negative numbers
        options["USE_CUSTOM_INDEXING"] = "NO"
    try:
        with quietly():
            meta, _, outlines, columns = pyogrio.raw.read(copy, layer=layer, where=where, bbox=box, **options)
    except Exception:  # damage surfaces as errors of many kinds
        raise InputError(DAMAGED) from None
    return outlines, dict(zip(meta["fields"], columns, strict=True))


def box_round(extent: Extent, room_m: float) -> tuple[float, float, float, float]:
    """In degrees. Across the antimeridian it goes right round the Earth."""
    xy = extent.positions(room_m)
    west, south, east, north = np.append(xy.min(axis=0), xy.max(axis=0)).tolist()
    return (west, south, east, north) if east - west < 180 else (-180, south, 180, north)


def _table(job: ReadJob, data: bytes) -> FileTable:
    if not data.startswith(_START):
        raise InputError(DAMAGED)
    shapes, columns, box = [], [], _box(job)
    settings = gdal_settings(["building", "building:part", *TALL_THINGS], _LAYERS, OBSTACLE_KEYS)
    with private_copy({".pbf": data, ".ini": settings.encode()}) as path:
        for done, layer in enumerate(_LAYERS):
            job.advance(LOADED * done / len(_LAYERS))
            outlines, own = read_layer(path, layer, _WANTED, box)
            shapes.append(outlines)
            columns.append(own)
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
    job.note(f"Only what lies within {extent.room_m / 1000:,.2g} km of the mission was read.")
    return box_round(extent, extent.room_m)
