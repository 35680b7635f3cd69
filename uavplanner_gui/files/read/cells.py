"""A whole position or shape in one cell: a pair of coordinates, a grid reference or code, WKT or GeoJSON."""

import json
import re
from typing import NamedTuple, NoReturn

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from uavplanner_gui.files.angles import parse_angle, tidy_angles
from uavplanner_gui.files.positions import parse_pair
from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.census_grids import grid_cell
from uavplanner_gui.files.read.formats.geojson import shape_from
from uavplanner_gui.files.read.numbers import leading_minus, parse_number
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.errors import InputError

_WKT = re.compile(
    r"(?:SRID=(\d+);)?\s*((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*[ZM]*\s*\(", re.I
)
_AFTER_ADDRESS = re.compile(r"\((-?\d+\.\d+), ?(-?\d+\.\d+)\)$")  # as open-data portals write it
# A height and an accuracy may follow.
_DECIMAL_PAIR = re.compile(
    r"[(\[]?(-?\d+\.\d+)(?:\s*[,;]\s*|\s+)(-?\d+\.\d+)(?:[, ] ?-?[\d.]+){0,2}[)\]]?", re.A
)


class Pair(NamedTuple):
    """`position` is (longitude, latitude) if `labelled`, and otherwise the two numbers as written."""

    position: Position
    labelled: bool


def pair_in(cell: str) -> Pair:
    if plain := _DECIMAL_PAIR.fullmatch(cell) or _AFTER_ADDRESS.search(cell):
        return Pair((float(plain[1]), float(plain[2])), False)
    (second, first), labelled = parse_pair(cell)
    return Pair((second, first) if labelled else (first, second), labelled)


def holds_pair(cell: str) -> bool:
    """Stricter than `pair_in`: "1,200" and "12/5" are not positions unless the operator says so."""
    if len(cell) > 300:
        return False
    if not re.search(r"\d[.,]\d.*\d[.,]\d|°.+°|\d{4}|\d\d ?[A-Z]{3} ?\d", cell) or parse_number(cell, {}):
        return False
    try:
        pair = pair_in(cell)
    except InputError:
        return False
    return pair.labelled or not any(value.is_integer() for value in pair.position)


def holds_shape(cell: str) -> bool:
    return bool(_WKT.match(cell) or grid_cell(cell)) or (cell.startswith("{") and "coordinates" in cell)


def shape_in(cell: str) -> tuple[Geometry, str | None]:
    """The shape, and its coordinate system if the cell names one."""
    if square := grid_cell(cell):
        return square
    try:
        if wkt := _WKT.match(cell):
            limits.check_nesting(cell.upper().count("GEOMETRYCOLLECTION"))
            shape = shapely.from_wkt(cell[wkt.start(2) :], on_invalid="fix")
            return shape or _unreadable(), f"EPSG:{wkt[1]}" if wkt[1] else None
        document = json.loads(cell if '"' in cell else cell.replace("'", '"'))
    except (shapely.errors.ShapelyError, ValueError, RecursionError, NotImplementedError):
        _unreadable()
    return shape_from(document.get("geometry", document) if isinstance(document, dict) else None), None


def plain_wkt_in(cells: list[str]) -> NDArray[np.object_]:
    """Many cells at once. None for each that needs `shape_in`."""
    simple = [cell if cell[:1] in ("P", "L", "M") else None for cell in cells]
    try:
        return shapely.from_wkt(np.array(simple, dtype=object), on_invalid="ignore")
    except NotImplementedError:  # curves
        return np.full(len(cells), None)


def angle_in(cell: str, axis: str | None = None) -> float:
    """NaN unless the cell holds one angle that may lie on that axis."""
    angle = parse_angle(leading_minus(tidy_angles(cell))) if len(cell) < 60 else None
    if angle is None or (axis and angle.axis not in (None, axis)):
        return float("nan")
    return angle.degrees


def _unreadable() -> NoReturn:
    raise InputError("The shape is broken, or was cut short by a spreadsheet.")
