"""Terrain and buildings as they stand in a scenario file."""

import base64
import json
import zlib
from functools import lru_cache
from typing import Annotated, Any, Literal

import numpy as np
import shapely
from pydantic import Field, Strict

from uavplanner_gui.files.records import Number, Record
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.terrain import MAX_CELLS, Building, Buildings, Heights, Terrain

_Count = Annotated[int, Strict(), Field(ge=0)]
_QUICK_LEVEL = 3  # higher levels take several times as long, and save a tenth
_CELL_BYTES = 4
_PIECE_BYTES = 3 << 14  # encoded at a time, so that other threads get a turn; threes need no padding


class TerrainRecord(Record):
    source: str = ""
    crs: str
    transform: tuple[Number, Number, Number, Number, Number, Number]
    rows: _Count
    columns: _Count
    filled: _Count = 0
    encoding: Literal["float32-delta-zlib"]
    cells: str


class BuildingRecord(Record):
    geometry: dict[str, Any]
    height_m: Number


def terrain_to_json(terrain: Terrain) -> dict[str, Any]:
    rows, columns = terrain.heights_m.shape
    return {
        "source": terrain.source,
        "crs": terrain.crs,
        "transform": terrain.transform,
        "rows": rows,
        "columns": columns,
        "filled": terrain.filled,
        "encoding": "float32-delta-zlib",
        "cells": _packed(terrain),
    }


def terrain_from_json(saved: TerrainRecord) -> Terrain:
    return Terrain(_unpacked(saved), saved.transform, saved.crs, saved.source, saved.filled)


def buildings_to_json(buildings: tuple[Building, ...]) -> list[dict[str, Any]]:
    arrays = Buildings.of(buildings)
    outlines = shapely.to_geojson(shapely.force_2d(arrays.shapes))
    return [
        {"geometry": json.loads(outline), "height_m": height_m}
        for outline, height_m in zip(outlines, arrays.heights_m.tolist(), strict=True)
    ]


@lru_cache(maxsize=1)  # every autosave writes the same terrain
def _packed(terrain: Terrain) -> str:
    """Each cell's bits less those of the cell before it, one plane for each byte: slopes compress well."""
    bits = terrain.heights_m.view(np.uint32).ravel()
    steps = np.diff(bits, prepend=np.uint32(0)).astype("<u4", copy=False)
    planes = np.ascontiguousarray(steps.view(np.uint8).reshape(-1, _CELL_BYTES).T)
    packed = zlib.compress(planes.data, _QUICK_LEVEL)
    pieces = (packed[at : at + _PIECE_BYTES] for at in range(0, len(packed), _PIECE_BYTES))
    return "".join(base64.b64encode(piece).decode("ascii") for piece in pieces)


def _unpacked(saved: TerrainRecord) -> Heights:
    count = saved.rows * saved.columns
    if not 0 < count <= MAX_CELLS:
        raise InputError(
            f"The terrain claims {saved.columns!r:.20} × {saved.rows!r:.20} cells, and a scenario holds 4 to "
            f"{MAX_CELLS:,}. Use another copy of the file, or remove its terrain key and import it again."
        )
    stream = zlib.decompressobj()
    try:
        data = stream.decompress(base64.b64decode(saved.cells, validate=True), count * _CELL_BYTES + 1)
    except (ValueError, zlib.error):
        data = b""
    if len(data) != count * _CELL_BYTES or not stream.eof or stream.unused_data:
        raise InputError(
            f"The terrain's cells are damaged: they do not unpack to {saved.columns} × {saved.rows} heights. "
            "Use another copy of the file, or remove its terrain key and import it again."
        )
    steps = np.ascontiguousarray(np.frombuffer(data, np.uint8).reshape(_CELL_BYTES, -1).T).view("<u4")
    heights = np.cumsum(steps, dtype=np.uint32).view(np.float32).reshape(saved.rows, saved.columns)
    heights.flags.writeable = False
    return heights
