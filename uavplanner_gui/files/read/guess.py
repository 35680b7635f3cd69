"""What a file most likely is, for the preview to offer first."""

import re

import numpy as np
import shapely

from uavplanner_gui.files.read.options import Kind
from uavplanner_gui.files.read.places import Places
from uavplanner_gui.files.read.quantities import counting_columns
from uavplanner_gui.files.read.shapes import POINT, POLYGON
from uavplanner_gui.files.read.spread import areas_m2
from uavplanner_gui.files.read.table import FileTable
from uavplanner_gui.files.read.vocabulary import Role, fold

_ZONE_NAME = re.compile(r"no ?fly|\bnfzs?\b|geo ?zone|restrict|prohibit|airspace|flugverbot|\bzones\b|禁止")
_AREA_NAME = re.compile(r"\b(area|aoi|boundary|outline|perimeter)\b")
_LARGEST_BUILDING_M2 = 2_000
_FEWEST_BUILDINGS = 20


def guess_kind(name: str, table: FileTable, places: Places) -> Kind:
    """`name` is that of the file and the layer."""
    if table.holds_zones:
        return "no-fly"
    shapes = places.shapes[table.usable()]
    dimensions = shapely.get_dimensions(shapes)
    outlined = dimensions > POINT
    labels = [label for column in table.having(Role.NAME)[:1] for label in table.sample(column)]
    zone_labels = sum(bool(_ZONE_NAME.search(fold(label[:200]))) for label in labels)
    if counting_columns(table):
        return "area" if len(shapes) == 1 and outlined.all() and _AREA_NAME.search(fold(name)) else "users"
    if _ZONE_NAME.search(fold(name)) or zone_labels > len(labels) / 2:
        return "no-fly"
    if outlined.sum() < len(shapes) / 2:
        return "area" if _AREA_NAME.search(fold(name)) and (outlined.any() or len(shapes) < 50) else "users"
    polygons = shapes[dimensions == POLYGON]
    if (
        len(polygons) >= _FEWEST_BUILDINGS
        and np.median(areas_m2(polygons, places.crs)) < _LARGEST_BUILDING_M2
    ):
        return "users"
    return "area"
