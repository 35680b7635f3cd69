"""What a file most likely is, for the preview to offer first."""

import re

import numpy as np
import shapely

from uavplanner_gui.files.read.census_grids import grid_cell, is_mesh_code
from uavplanner_gui.files.read.corners import lists_corners
from uavplanner_gui.files.read.heights import has_heights
from uavplanner_gui.files.read.options import Kind
from uavplanner_gui.files.read.places import Places
from uavplanner_gui.files.read.quantities import counting_columns
from uavplanner_gui.files.read.shapes import POINT, POLYGON
from uavplanner_gui.files.read.spread import areas_m2
from uavplanner_gui.files.read.table import FileTable
from uavplanner_gui.files.read.vocabulary import Role, Words, fold

_ZONE_NAME = re.compile(r"no ?fly|\bnfzs?\b|geo ?zone|restrict|prohibit|airspace|flugverbot|\bzones\b|禁止")
_AREA_NAME = re.compile(r"\b(area|aoi|boundary|outline|perimeter)\b")
_OBSTACLES = Words("buildings masts towers cranes obstacles")
_LARGEST_BUILDING_M2 = 2_000
_FEWEST_BUILDINGS = 20


def guess_kind(name: str, table: FileTable, places: Places) -> Kind:
    """`name` is that of the file and the layer."""
    stated = {kind for purpose in table.purposes.values() for kind in purpose.kinds}
    if table.holds_zones:
        return "no-fly"
    if stated:
        only_zones = any(purpose.kinds == ("no-fly",) for purpose in table.purposes.values())
        return "no-fly" if only_zones or ("no-fly" in stated and _ZONE_NAME.search(fold(name))) else "area"
    shapes = places.shapes[table.usable()]
    dimensions = shapely.get_dimensions(shapes)
    outlined = dimensions > POINT
    labels = [label for column in table.having(Role.NAME)[:1] for label in table.sample(column)]
    zone_labels = sum(bool(_ZONE_NAME.search(fold(label[:200]))) for label in labels)
    if counting_columns(table):
        return "area" if len(shapes) == 1 and outlined.all() and _AREA_NAME.search(fold(name)) else "users"
    if _ZONE_NAME.search(fold(name)) or zone_labels > len(labels) / 2:
        return "no-fly"
    if has_heights(table) and (outlined.any() or fold(name) in _OBSTACLES):
        return "buildings"
    if lists_corners(table, places):
        return "area"
    census = any(
        grid_cell(cell) or is_mesh_code(cell) for c in table.position_columns[:1] for cell in table.sample(c)
    )
    if (census and outlined.any()) or "building" in table.names:
        return "users"
    if outlined.sum() < len(shapes) / 2:
        return "area" if _AREA_NAME.search(fold(name)) and (outlined.any() or len(shapes) < 50) else "users"
    polygons = shapes[dimensions == POLYGON]
    if (
        len(polygons) >= _FEWEST_BUILDINGS
        and np.median(areas_m2(polygons, places.crs)) < _LARGEST_BUILDING_M2
    ):
        return "users"
    return "area"
