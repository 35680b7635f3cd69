"""Esri's ASCII grid. It is parsed here because GDAL reads a damaged number as 0."""

import re
from collections.abc import Iterator

import numpy as np

from uavplanner_gui.files.read.job import PARSED, ReadJob
from uavplanner_gui.files.read.raster.base import Raster
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.terrain import Heights, Transform

_HEADER_LINE = re.compile(
    rb"\s*(ncols|nrows|[xy]llcorner|[xy]llcenter|cellsize|dx|dy|nodata(?:_value)?)[ \t]+(\S+)", re.I
)
_SPACE = re.compile(rb"\s")
_CHUNK_BYTES = 500_000
_EXPORT_AGAIN = "Export it again, or use another copy."


def plain_text(data: bytes) -> bytes:
    """Without the byte-order mark, the UTF-16 or the closing Ctrl-Z that an editor may have added."""
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        data = data.decode("utf-16", "replace").encode()
    return data.removeprefix(b"\xef\xbb\xbf").removesuffix(b"\x1a")


def ascii_grid(job: ReadJob, name: str, data: bytes, crs: str | None) -> Raster:
    header, start = {}, 0
    while line := _HEADER_LINE.match(data, start):
        header[line[1].decode().lower().removesuffix("_value")] = float(_numbers(line[2])[0])
        start = line.end()
    shape, transform = _layout(header)
    if 2 * shape[0] * shape[1] > len(data) - start:
        raise _wrong_count("fewer", shape)
    values: Heights = np.empty(shape, np.float32)
    filled = 0
    for chunk in _chunks(data, start):
        job.advance(PARSED * filled / values.size)
        numbers = _numbers(chunk)
        if filled + len(numbers) > values.size:
            raise _wrong_count("more", shape)
        numbers[numbers == header.get("nodata")] = np.nan
        values.ravel()[filled : filled + len(numbers)] = numbers
        filled += len(numbers)
    if filled < values.size:
        raise _wrong_count("fewer", shape)
    return Raster(name, shape, transform, lambda window: values[window].copy(), crs)


def _layout(header: dict[str, float]) -> tuple[tuple[int, int], Transform]:
    try:
        rows, columns = header["nrows"], header["ncols"]
        width, height = (header.get(step) or header["cellsize"] for step in ("dx", "dy"))
        west, south = (
            header[f"{axis}llcenter"] - step / 2 if f"{axis}llcenter" in header else header[f"{axis}llcorner"]
            for axis, step in (("x", width), ("y", height))
        )
    except KeyError as error:
        raise InputError(f"The grid's header has no {error.args[0]}. {_EXPORT_AGAIN}") from None
    if not (rows.is_integer() and columns.is_integer() and min(rows, columns, width, height) > 0):
        raise InputError(f"The grid's header gives it no size. {_EXPORT_AGAIN}")
    return (int(rows), int(columns)), (width, 0, west, 0, -height, south + rows * height)


def _chunks(data: bytes, start: int) -> Iterator[bytes]:
    while start < len(data):
        space = _SPACE.search(data, start + _CHUNK_BYTES)
        end = space.start() if space else len(data)
        yield data[start:end]
        start = end


def _numbers(text: bytes) -> np.ndarray:
    """A grid has no thousands marks, so a comma is a decimal one."""
    try:
        return np.array([float(word) for word in text.replace(b",", b".").split()])
    except ValueError as error:
        word = str(error).partition(": b")[2]
        raise InputError(f"The grid holds {word:.40}, which is not a number. {_EXPORT_AGAIN}") from None


def _wrong_count(how: str, shape: tuple[int, int]) -> InputError:
    return InputError(
        f"The grid has {how} numbers than the {shape[1]:,} × {shape[0]:,} that its header promises"
        f"{', as if truncated' if how == 'fewer' else ''}. {_EXPORT_AGAIN}"
    )
