"""Which files are rasters, by their content, and opening them: on disk or in a zip."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.formats.archive import Archive
from uavplanner_gui.files.read.formats.foreign import (
    ASCII_GRID,
    DTED,
    GEOTIFF,
    HGT,
    ForeignFormat,
    foreign_format,
)
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.raster.ascii_grid import ascii_grid, plain_text
from uavplanner_gui.files.read.raster.base import Raster
from uavplanner_gui.files.read.raster.gdal import gdal_raster
from uavplanner_gui.model.errors import InputError

_DRIVERS = {GEOTIFF: "GTiff", HGT: "SRTMHGT", DTED: "DTED"}
_FORMATS = (*_DRIVERS, ASCII_GRID)
RASTER_SUFFIXES = tuple(suffix for known in _FORMATS for suffix in known.suffixes)
_HEAD_BYTES = 4096
_DATA_SUFFIXES = (".shp", ".gpkg", ".fgb", ".geojson", ".csv")  # in a zip, a raster is only their backdrop
_QUALITY_LAYER = re.compile(r"[_.](num|msk|stk|edm|flm|hem|wbm|qa)\.\w+$", re.I)  # comes with a height model


def is_raster(path: Path) -> bool:
    """Whether it is one, or a zip of them. What cannot be read is left to the other readers to explain."""
    try:
        if not path.is_file():
            return False
        head = _head(path)
        if not head.startswith(b"PK\3\4"):
            return _format_of(head, path.name) is not None
        with zipfile.ZipFile(path) as archive:
            suffixes = {PurePosixPath(name).suffix.lower() for name in archive.namelist()}
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False
    return suffixes.isdisjoint(_DATA_SUFFIXES) and not suffixes.isdisjoint(RASTER_SUFFIXES)


@contextmanager
def open_rasters(job: ReadJob, paths: tuple[Path, ...]) -> Iterator[list[Raster]]:
    with ExitStack() as stack:
        rasters = []
        for path in dict.fromkeys(paths):
            with _naming(path.name if len(paths) > 1 else ""):
                rasters += _in_file(job, stack, path)
        yield rasters


def _in_file(job: ReadJob, stack: ExitStack, path: Path) -> list[Raster]:
    try:
        head, size = _head(path), path.stat().st_size
        if not head.startswith(b"PK\3\4"):
            return [_opened(job, stack, path.name, size, lambda: path.open("rb"))]
        limits.check_bytes(size, limits.MAX_FILE_BYTES)
        archive = Archive(path.read_bytes())
    except OSError as error:
        raise InputError(
            f"It cannot be read: {error.strerror or error}. Check the name and folder."
        ) from None
    rasters = []
    for name in archive.names:
        member = PurePosixPath(name)
        if member.suffix.lower() in RASTER_SUFFIXES and not _QUALITY_LAYER.search(name):
            data, projection = archive.read(name), str(member.with_suffix(".prj"))
            crs = archive.read(projection).decode(errors="replace") if projection in archive.names else None
            with _naming(member.name):
                rasters.append(_opened(job, stack, member.name, len(data), partial(io.BytesIO, data), crs))
    if not rasters:
        raise InputError(f"The archive holds no raster: no {', '.join(RASTER_SUFFIXES)} file.")
    return rasters


def _opened(
    job: ReadJob,
    stack: ExitStack,
    name: str,
    size: int,
    content: Callable[[], IO[bytes]],
    crs: str | None = None,
) -> Raster:
    job.advance()
    with content() as file:
        head = file.read(_HEAD_BYTES)
        known = _format_of(head, name)
        if known is ASCII_GRID:
            limits.check_bytes(size, limits.MAX_DOCUMENT_BYTES)
            return ascii_grid(job, name, plain_text(head + file.read()), crs)
    if known is None:
        other = foreign_format(head) if head else None
        what = (
            f"This is {other.name}, not"
            if other
            else "Whatever its name, this is not"
            if head
            else "It is empty, not"
        )
        raise InputError(
            f"{what} a GeoTIFF, an SRTM .hgt tile, an Esri ASCII grid or DTED. Export it as a GeoTIFF."
        )
    return stack.enter_context(gdal_raster(job, _DRIVERS[known], name, size, content))


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_HEAD_BYTES)


def _format_of(head: bytes, name: str) -> ForeignFormat | None:
    known = foreign_format(plain_text(head), PurePosixPath(name).suffix) if head else None
    return known if known in _FORMATS else None


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if name:
            error.args = (f"{name}: {error}",)
        raise
