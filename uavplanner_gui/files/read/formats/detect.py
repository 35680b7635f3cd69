"""Which format a file is in, by its content, and the layers that it offers."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NoReturn

from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.formats.archive import Archive, is_archive
from uavplanner_gui.files.read.formats.delimited import delimited_layers
from uavplanner_gui.files.read.formats.fences import point_list, waypoints_table
from uavplanner_gui.files.read.formats.foreign import OSM_PBF, ForeignFormat, foreign_format
from uavplanner_gui.files.read.formats.gdal import (
    FLATGEOBUF_MAGIC,
    SHAPEFILE_MAGIC,
    SHAPEFILE_PARTS,
    SQLITE_MAGIC,
    flatgeobuf_layers,
    geopackage_layers,
    shapefile_layer,
)
from uavplanner_gui.files.read.formats.gpx import gpx_layers
from uavplanner_gui.files.read.formats.json_file import json_layers
from uavplanner_gui.files.read.formats.kml import bundled, kml_layers
from uavplanner_gui.files.read.formats.markup import parse_xml
from uavplanner_gui.files.read.formats.openair import is_openair, openair_layers
from uavplanner_gui.files.read.formats.osm import from_xml, osm_table
from uavplanner_gui.files.read.formats.osm_pbf import pbf_layers
from uavplanner_gui.files.read.formats.text import decode
from uavplanner_gui.files.read.formats.workbook import (
    OLD_EXCEL_MAGIC,
    check_extent,
    is_workbook,
    workbook_layers,
)
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.table import FileLayer
from uavplanner_gui.model.errors import InputError

# Best first: an archive often holds one layer in several formats.
SUFFIXES = (
    *(".shp", ".gpkg", ".fgb", ".geojson", ".topojson", ".json", ".kml", ".kmz", ".gpx", ".osm", ".pbf"),
    *(".plan", ".fence", ".fen", ".poly", ".waypoints", ".air", ".openair"),
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".zip", ".txt"),
)
_JSON_START = re.compile(r"(?:[\s\x1e]|//.*\n|/\*.*\*/)*+(?:\{|\[\s*[\[{\]])")
_OPENAIR_HEAD = 200_000  # characters; a national file begins with pages of comments
# A reader for a format in `foreign` is entered here, and takes the place of its refusal.
_FOREIGN_READERS: dict[ForeignFormat, Callable[[ReadJob, str, bytes], list[FileLayer]]] = {
    OSM_PBF: pbf_layers
}
_XML_START = re.compile(r"\s*<[?!\w]")


def file_layers(job: ReadJob, path: Path) -> list[FileLayer]:
    data = _read(path)
    if data.startswith(SHAPEFILE_MAGIC) or path.suffix.lower() in SHAPEFILE_PARTS:
        return [shapefile_layer(job, path.stem, partial(_sibling, path))]
    return _layers(job, path.stem, path.suffix, data)


def text_layers(job: ReadJob, name: str, text: str) -> list[FileLayer]:
    if not text.strip():
        raise InputError("The file is empty. Use another copy.")
    if _JSON_START.match(text):
        return json_layers(job, name, text)
    if _XML_START.match(text):
        return _xml_layers(job, name, text)
    if text.lstrip().startswith("QGC WPL"):
        return [FileLayer(name, partial(waypoints_table, job, text))]
    if is_openair(text[:_OPENAIR_HEAD]):
        return openair_layers(job, name, text)
    if load := point_list(job, text):
        return [FileLayer(name, load)]
    return delimited_layers(job, name, text)


def _xml_layers(job: ReadJob, name: str, text: str) -> list[FileLayer]:
    if not re.search(r"<(\w+:)?(kml|gpx|osm|placemark)\b", text, re.I):
        raise InputError(
            "This is XML or a web page, but neither KML nor GPX. Export it as one of those, or as CSV."
        )
    root = parse_xml(job, text)
    if root.tag == "osm":
        return [FileLayer(name, partial(osm_table, job, from_xml(root)))]
    return gpx_layers(job, name, root) if root.tag == "gpx" else kml_layers(job, name, root)


def _layers(
    job: ReadJob, name: str, suffix: str, data: bytes, parent: Archive | None = None
) -> list[FileLayer]:
    job.advance()
    if foreign := foreign_format(data, suffix):
        if foreign not in _FOREIGN_READERS:
            raise foreign.refusal()
        return _FOREIGN_READERS[foreign](job, name, data)
    if data.startswith(SQLITE_MAGIC):
        return geopackage_layers(job, data)
    if data.startswith(FLATGEOBUF_MAGIC):
        return flatgeobuf_layers(job, name, data)
    if data.startswith(OLD_EXCEL_MAGIC):
        return workbook_layers(job, data)
    if not is_archive(data):
        return text_layers(job, name, decode(job, data))
    archive = Archive(data, parent)
    if not is_workbook(archive):
        return _archive_layers(job, name, archive)
    check_extent(archive)
    return workbook_layers(job, data)


def _archive_layers(job: ReadJob, archive_name: str, archive: Archive) -> list[FileLayer]:
    by_lower_name = {str(PurePosixPath(name)).lower(): name for name in archive.names}
    best: dict[str, PurePosixPath] = {}
    for suffix in SUFFIXES:
        if suffix != ".txt" or not best:  # beside data, a text file is a licence or a description
            for name in archive.names:
                if (member := PurePosixPath(name)).suffix.lower() == suffix:
                    best.setdefault(str(member.with_suffix("")), member)
    if all(member.suffix.lower() == ".txt" for member in best.values()):
        members = map(PurePosixPath, archive.names)
        best = {str(one.with_suffix("")): one for one in members if foreign_format(b"", one.suffix)} or best
    if not best:
        raise InputError(f"The archive holds nothing that can be imported: no {', '.join(SUFFIXES)} file.")

    if len(best) > 1 and all(member.suffix.lower() == ".kml" for member in best.values()):
        texts = {
            str(member): decode(job, archive.read(by_lower_name[str(member).lower()]))
            for member in best.values()
        }
        return kml_layers(
            job, archive_name, bundled({name: parse_xml(job, text) for name, text in texts.items()})
        )

    def part(stem: str, suffix: str) -> bytes | None:
        name = by_lower_name.get((stem + suffix).lower())
        return archive.read(name) if name else None

    stems = [member.stem for member in best.values()]
    layers = []
    for stem, member in best.items():
        name = member.stem if stems.count(member.stem) == 1 else stem
        if member.suffix.lower() == ".shp":
            layers.append(shapefile_layer(job, name, partial(part, stem)))
            continue
        data = part(stem, member.suffix) or b""
        try:
            inner = _layers(job, name, member.suffix, data, archive)
        except InputError as error:
            if len(best) == 1 or is_archive(data):  # which may be beyond a limit
                raise
            inner = [FileLayer(name, partial(_refuse, error))]
        if len(best) == 1:
            return inner
        inner = [layer for layer in inner if layer.whole] or inner
        layers += [
            layer._replace(name=name if len(inner) == 1 else f"{name}/{layer.name}", whole=False)
            for layer in inner
        ]
    return layers


def _refuse(error: InputError) -> NoReturn:
    raise error


def _sibling(path: Path, suffix: str) -> bytes | None:
    candidates = (path.with_suffix(suffix), path.with_suffix(suffix.upper()))
    return next((_read(candidate) for candidate in candidates if candidate.is_file()), None)


def _read(path: Path) -> bytes:
    try:
        limits.check_bytes(path.stat().st_size, limits.MAX_FILE_BYTES)
        with path.open("rb") as file:
            data = file.read(limits.MAX_FILE_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(
            f"It cannot be read: {error.strerror or error}. Check the name and folder."
        ) from None
    limits.check_bytes(len(data), limits.MAX_FILE_BYTES)
    return data
