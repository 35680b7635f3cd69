"""Shapefiles, GeoPackages, FlatGeobuf, and the shapes of Esri JSON and TopoJSON, through GDAL.

GDAL picks its driver from a file's name and content, and some drivers open other files or the
network. So it sees only private copies, under our own names, whose content is proved to be of one
format. Of JSON it sees nothing but coordinates, since a "crs" there may be a link.
"""

import json
import os
import re
import sqlite3
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.formats.geojson import members
from uavplanner_gui.files.read.formats.text import guess_encoding
from uavplanner_gui.files.read.job import LOADED, ReadJob
from uavplanner_gui.files.read.table import FileLayer, FileTable, Shapes, column_table
from uavplanner_gui.model.errors import InputError, PlannerError
from uavplanner_gui.model.words import count

SHAPEFILE_MAGIC = b"\0\0\x27\x0a"
FLATGEOBUF_MAGIC = b"fgb\3fgb"
SQLITE_MAGIC = b"SQLite format 3\0"
SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
ESRI_PARTS = ("x", "y", "points", "paths", "rings")
_SPATIAL_INDEX = re.compile(r'CREATE VIRTUAL TABLE ("[^"]+"|\w+) USING rtree ?\([\w, ]+\)', re.I)


def shapefile_layer(job: ReadJob, name: str, read_part: Callable[[str], bytes | None]) -> FileLayer:
    """`read_part` gives the content of the part with a suffix, or None if there is none."""
    index = read_part(".shx") or b""
    shape = {1: "point", 3: "line", 5: "polygon", 8: "point"}.get(int.from_bytes(index[32:36], "little") % 10)
    summary = count(_indexed_rows(index), shape or "shape")
    return FileLayer(name, partial(_shapefile_table, job, read_part), summary=summary)


def geopackage_layers(job: ReadJob, data: bytes) -> list[FileLayer]:
    with private_copy({".gpkg": data}) as path:
        try:
            with closing(sqlite3.connect(path)) as database:
                virtual = database.execute(
                    "SELECT sql FROM sqlite_master WHERE type = 'table' AND rootpage = 0"
                )
                # Other kinds of virtual table can stand for any file or address.
                if not all(_SPATIAL_INDEX.fullmatch(str(sql)) for (sql,) in virtual):
                    raise InputError("The GeoPackage refers to data outside itself. Export the layer again.")
                query = "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes')"
                summaries = {str(name): "" for (name,) in database.execute(query)}
                if summaries and database.execute("PRAGMA table_info(gpkg_geometry_columns)").fetchall():
                    query = "SELECT table_name, geometry_type_name FROM gpkg_geometry_columns"
                    for name, shape in database.execute(query):
                        summaries[str(name)] = str(shape).lower().replace("geometry", "shape") + "s"
        except (sqlite3.Error, UnicodeDecodeError):
            raise InputError(
                "This database is not a GeoPackage, or is damaged. An MBTiles file opens as a basemap."
            ) from None
    return [
        FileLayer(name, partial(_table, job, {".gpkg": data}, layer=name), summary=summary)
        for name, summary in summaries.items()
    ]


def flatgeobuf_layers(job: ReadJob, name: str, data: bytes) -> list[FileLayer]:
    # The zero, in place of the patch version, ends the text in which other drivers look for their marks.
    copy = FLATGEOBUF_MAGIC + b"\0" + data[len(FLATGEOBUF_MAGIC) + 1 :]
    return [FileLayer(name, partial(_table, job, {".fgb": copy}))]


def esri_shapes(job: ReadJob, geometries: list[Any]) -> Shapes:
    features = [
        {"attributes": {"row": row}, "geometry": {part: shape[part] for part in ESRI_PARTS if part in shape}}
        for row, shape in enumerate(map(members, geometries))
    ]
    document = {"fields": [{"name": "row", "type": "esriFieldTypeInteger"}], "features": features}
    return _json_shapes(job, "ESRIJSON", document, len(geometries))


def topology_shapes(job: ReadJob, topology: dict[str, Any], geometries: list[Any]) -> Shapes:
    arcs = topology["arcs"] if isinstance(topology.get("arcs"), list) else []
    sound = [
        {
            "properties": {"row": row},
            **{part: shape[part] for part in ("type", "arcs", "coordinates") if part in shape},
        }
        for row, shape in enumerate(map(members, geometries))
        # GDAL would pass over an arc that is missing, and draw a smaller shape.
        if all(-len(arcs) <= int(arc) < len(arcs) for arc in re.findall(r"-?\d+", str(shape.get("arcs"))))
    ]
    document = {
        "type": "Topology",
        **({"transform": topology["transform"]} if topology.get("transform") else {}),
        "objects": {"layer": {"type": "GeometryCollection", "geometries": sound}},
        "arcs": arcs,
    }
    return (
        _json_shapes(job, "TopoJSON", document, len(geometries)) if sound else np.full(len(geometries), None)
    )


def _json_shapes(job: ReadJob, driver: str, document: dict[str, Any], rows: int) -> Shapes:
    """None in each row that GDAL passes over."""
    table = _table(job, {".json": json.dumps(document).encode()}, prefix=f"{driver}:")
    shapes = np.full(rows, None)
    if table.shapes is not None and "row" in table.names:
        shapes[list(map(int, table.joined([table.names.index("row")])))] = table.shapes
    return shapes


def _shapefile_table(job: ReadJob, read_part: Callable[[str], bytes | None]) -> FileTable:
    parts = {suffix: data for suffix in SHAPEFILE_PARTS if (data := read_part(suffix)) is not None}
    if not parts.get(".shp", b"").startswith(SHAPEFILE_MAGIC):
        raise InputError("The Shapefile's .shp part is missing or damaged. Keep all its parts together.")
    if ".shx" not in parts:
        raise InputError("The Shapefile's .shx part is missing. Keep all its parts in one folder or zip.")
    if ".dbf" not in parts:
        job.note("The Shapefile's .dbf part is missing, and with it any head counts.")
    encoding = job.options.encoding
    if encoding is None and ".dbf" in parts and ".cpg" not in parts:
        encoding = _dbf_encoding(job, parts[".dbf"])
    table = _table(job, parts, encoding=encoding)
    if ".dbf" in parts and int.from_bytes(parts[".dbf"][4:8], "little") != _indexed_rows(parts[".shx"]):
        raise InputError(
            "The Shapefile's parts differ in their number of rows. Use another copy of them all."
        )
    return table


def _indexed_rows(shx: bytes) -> int:
    return max(len(shx) - 100, 0) // 8


def _dbf_encoding(job: ReadJob, dbf: bytes) -> str:
    """From the field names and the first records; the code page in the header is too often wrong."""
    header_bytes = int.from_bytes(dbf[8:10], "little")
    names = [dbf[at : at + 11].partition(b"\0")[0] for at in range(32, header_bytes - 1, 32)]
    return guess_encoding(
        job, b"\n".join([*names, *dbf[header_bytes:].replace(b"\0", b" ").split(None, 5000)])
    )


def _table(job: ReadJob, parts: dict[str, bytes], prefix: str = "", **how: Any) -> FileTable:
    """A `prefix` names the only driver that may read the copy."""
    import pyogrio

    with private_copy(parts) as path, quietly():
        try:
            info = pyogrio.read_info(source := f"{prefix}{path}", force_feature_count=True, **how)
            limits.check_table(info["features"], len(info["fields"]))
            job.advance()
            meta, _, outlines, columns = pyogrio.raw.read(
                source, force_2d=True, datetime_as_string=True, **how
            )
        except PlannerError:
            raise
        except Exception as error:  # damage surfaces as errors of many kinds
            cause = str(error).replace(str(path.parent), "")
            raise InputError(f"The file is damaged or incomplete ({cause:.150}). Use another copy.") from None
    rows = len(outlines) if outlines is not None else len(columns[0]) if columns else 0
    if rows < info["features"]:
        raise InputError(f"The file ends after {rows:,} of its {info['features']:,} rows. Use another copy.")
    table = column_table(meta["fields"], (column.tolist() for column in columns), rows)
    job.advance(LOADED)
    if outlines is not None:
        table.shapes = shapely.from_wkb(outlines, on_invalid="fix")
        table.crs = meta["crs"]
    return table


@contextmanager
def quietly() -> Iterator[None]:
    """GDAL's remarks are warnings in the thread that imported pyogrio, and are printed in any other."""
    import pyogrio

    pyogrio.set_gdal_config_options({"CPL_LOG": os.devnull})
    with warnings.catch_warnings(action="ignore"):
        yield


@contextmanager
def private_copy(parts: dict[str, bytes]) -> Iterator[Path]:
    """The path of the first part."""
    with tempfile.TemporaryDirectory(prefix="uavplanner-", ignore_cleanup_errors=True) as folder:
        paths = [Path(folder, f"layer{suffix}") for suffix in parts]
        try:
            for path, data in zip(paths, parts.values(), strict=True):
                path.write_bytes(data)
        except OSError as error:
            raise InputError(
                f"No temporary copy can be made: {error.strerror}. Free some disk space."
            ) from None
        yield paths[0]
