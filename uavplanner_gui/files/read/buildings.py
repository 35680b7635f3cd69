"""Rows as buildings: outlines, and points such as masts, each with a height."""

from collections.abc import Iterable

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.files.read.extent import Extent, place_in_words
from uavplanner_gui.files.read.formats.osm import TALL_THINGS, is_obstacle
from uavplanner_gui.files.read.heights import HeightSource, building_heights, note_heights
from uavplanner_gui.files.read.job import COUNTED, ReadJob
from uavplanner_gui.files.read.places import Places
from uavplanner_gui.files.read.quantities import radii_m
from uavplanner_gui.files.read.reading import Reading
from uavplanner_gui.files.read.shapes import (
    LINE,
    POINT,
    POLYGON,
    WIDEST_SPAN_DEG,
    is_ring,
    parts_of,
    repaired,
    stored,
)
from uavplanner_gui.files.read.table import FileTable, Shapes
from uavplanner_gui.model.arrays import Floats, Ints, Mask
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import LOCAL
from uavplanner_gui.model.terrain import MAST_RADIUS_M, MAX_BUILDINGS, Building, mast_outline
from uavplanner_gui.model.words import count

_USUAL_BUILDINGS = 50_000  # the room round the mission shrinks to stay under this
_ROOM_WORTH_MORE_BUILDINGS_M = 1000.0


def read_buildings(job: ReadJob, table: FileTable, places: Places) -> Reading:
    _reject_other_things(table)
    points = shapely.is_missing(places.shapes)
    radii = radii_m(job, table, places.marks, points)
    rows = _near_the_mission(job, table, places)
    outlines = _outlines(job, table, places, rows, radii)
    rows = rows[table.usable()[rows]]
    heights_m, sources = building_heights(job, table, places, rows)
    own = ~_merge_parts(table, places, rows, outlines[rows], heights_m, sources != HeightSource.DEFAULT)
    note_heights(job, heights_m[own], sources[own])
    if masts := int((own & points[rows] & (radii[rows] == 0)).sum()):
        job.note(f"Points were given a radius of {MAST_RADIUS_M:g} m: {count(masts, 'mast')} or the like.")
    buildings = tuple(map(Building, outlines[rows[own]], heights_m[own].tolist()))
    return Reading(kind="buildings", crs=places.crs, buildings=buildings)


def _reject_other_things(table: FileTable) -> None:
    """An export from OpenStreetMap has its parks and shops in the same layer."""
    if "building" in table.names and any(
        key in table.names for key in ("osm_id", "@id", "highway", "landuse")
    ):
        for row, cells in enumerate(table.cells.tolist()):
            if not is_obstacle({name: cell for name, cell in zip(table.names, cells, strict=True) if cell}):
                table.reject(row, "It is not tagged as a building, a mast or the like.")


def _near_the_mission(job: ReadJob, table: FileTable, places: Places) -> Ints:
    rows, extent = np.flatnonzero(table.usable()), Extent.of(job.options.mission)
    near = rows
    if extent and len(rows) and (places.crs == LOCAL) == (extent.frame.origin is None):
        points = shapely.is_missing(places.shapes[rows])
        bounds = np.where(points[:, None], np.tile(places.xy[rows], 2), shapely.bounds(places.shapes[rows]))
        for room_m in extent.rooms_m():
            near = rows[extent.holds(bounds, room_m)]
            if len(near) <= (_USUAL_BUILDINGS if room_m > _ROOM_WORTH_MORE_BUILDINGS_M else MAX_BUILDINGS):
                break
        if not len(near):
            x, y = places.xy[rows[len(rows) // 2]].tolist()
            raise InputError(
                f"The buildings miss the mission: they lie around {place_in_words((x, y), places.crs)}, and "
                f"the mission around {place_in_words(extent.middle, places.crs)}. "
                "Choose the file for that place, or check its coordinate system."
            )
        if len(near) < len(rows):
            job.note(
                f"Kept {len(near):,} of {len(rows):,}: those within {room_m / 1000:,.2g} km of the mission. "
                "Import the file again if the mission moves, or a route goes further."
            )
    if len(near) > MAX_BUILDINGS:
        raise InputError(
            f"There are {len(near):,} buildings, over the limit of {MAX_BUILDINGS:,}. "
            f"Give {'a smaller service area' if extent else 'the service area first'}, or cut the file down."
        )
    return near


def _outlines(job: ReadJob, table: FileTable, places: Places, rows: Ints, radii: Floats) -> Shapes:
    outlines, shapes = places.shapes.copy(), places.shapes[rows]
    west, _, east, _ = shapely.bounds(shapes).T
    sound = np.isin(
        shapely.get_type_id(shapes), (shapely.GeometryType.POLYGON, shapely.GeometryType.MULTIPOLYGON)
    )
    sound &= shapely.is_valid(shapes)
    if places.crs != LOCAL:
        sound &= (east - west < WIDEST_SPAN_DEG) & (west >= -180) & (east <= 180)
    for row in job.watch(rows[~sound].tolist(), COUNTED, 1):
        try:
            shape = shapely.Point(places.xy[row]) if outlines[row] is None else outlines[row]
            outlines[row] = _outline(shape, radii[row] or MAST_RADIUS_M, places.crs)
        except InputError as error:
            table.reject(row, str(error))
    return outlines


def _outline(shape: Geometry, radius_m: float, crs: str) -> Geometry:
    spots, lines, polygons = (parts_of(shape, dimension, crs) for dimension in (POINT, LINE, POLYGON))
    polygons += [shapely.Polygon(line.coords) for line in lines if is_ring(line)]
    masts = [mast_outline(crs, (spot.x, spot.y), radius_m) for spot in spots]
    polygons += [part for mast in masts for part in parts_of(mast, POLYGON, crs)]
    if not polygons or (ground := repaired(polygons)).is_empty:
        raise InputError(
            "Its outline encloses nothing." if polygons else "It is an open line, not an outline."
        )
    return stored(ground, crs)


def _merge_parts(
    table: FileTable, places: Places, rows: Ints, outlines: Shapes, heights_m: Floats, known: Mask
) -> Mask:
    """OpenStreetMap may give a tower's height on a part alone, and tags doors and addresses as buildings.

    Each building takes the height of the tallest of these in it. Gives which rows they are.
    A part that juts out stays a building of its own.
    """
    part, whole, tall = (
        _tagged(table, rows, keys) for keys in (["building:part"], ["building"], TALL_THINGS)
    )
    point = shapely.is_missing(places.shapes[rows])
    parts, wholes = (
        np.flatnonzero(((part & ~whole) | (point & whole)) & ~tall),
        np.flatnonzero(whole & ~point),
    )
    shapes = np.where(point[parts], shapely.points(places.xy[rows[parts]]), outlines[parts])
    inner, outer = shapely.STRtree(outlines[wholes]).query(shapes, predicate="covered_by")
    np.maximum.at(heights_m, wholes[outer], np.where(known, heights_m, 0)[parts[inner]])
    return np.isin(np.arange(len(rows)), parts[inner])


def _tagged(table: FileTable, rows: Ints, keys: Iterable[str]) -> Mask:
    columns = [table.names.index(key) for key in keys if key in table.names]
    return np.any(
        [np.zeros(len(rows)), *(table.cells[:, column].astype(bool)[rows] for column in columns)], axis=0
    )
