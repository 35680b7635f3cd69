"""Rows as ground: the service area, or no-fly zones. Whatever encloses nothing is reported."""

from collections import defaultdict

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.files.read.airspace import void_zones
from uavplanner_gui.files.read.corners import outlines_from_corners
from uavplanner_gui.files.read.job import COUNTED, ReadJob
from uavplanner_gui.files.read.options import Kind
from uavplanner_gui.files.read.places import Places
from uavplanner_gui.files.read.quantities import ask_for_radius, radii_m
from uavplanner_gui.files.read.reading import Reading
from uavplanner_gui.files.read.shapes import (
    LINE,
    POLYGON,
    circle,
    is_ring,
    merged,
    parts_of,
    repaired,
    stored,
    widened,
)
from uavplanner_gui.files.read.strays import strays
from uavplanner_gui.files.read.table import FileTable
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.words import count

_WIDEST_GAP = 0.75  # between the ends of a line that is an outline, as a share of its length
_LEAST_USUAL_RADIUS_M = 10
_MOST_NAMED = 5

Pieces = dict[int, list[Geometry]]  # by row


def read_outlines(job: ReadJob, table: FileTable, places: Places, kind: Kind) -> Reading:
    polygons, lines = _pieces(job, table, places)
    _join_lines(job, polygons, lines)
    points = np.flatnonzero(table.usable() & shapely.is_missing(places.shapes))
    points = points[~np.isin(points, list(polygons))]
    if not polygons and not lines:
        polygons |= outlines_from_corners(job, table, places, points, kind)
    else:
        if kind == "no-fly":
            ask_for_radius(job, table, points)
        for row in points.tolist():
            table.reject(row, "It is a point without a radius, so it encloses nothing.")
    # Beside a boundary, an open line is a road or a track. Beside a zone, it may be another zone.
    _close_lines(job, table, polygons, lines, wanted=kind == "no-fly" or not polygons)

    if kind == "no-fly":
        for row, reason in void_zones(job, table, sorted(polygons)).items():
            table.reject(row, reason)
            del polygons[row]

    grounds, crossed = [], 0
    for row in job.watch(sorted(polygons), COUNTED, 1):
        ground = stored(repaired(polygons[row]), places.crs)
        if ground.is_empty:
            table.reject(row, "Its outline encloses nothing.")
        else:
            crossed += not all(shapely.is_valid(polygons[row]))
            grounds.append(ground)
    if crossed:
        job.note(f"Edges that cross were repaired in {count(crossed, 'outline')}, keeping all the ground.")
    for row, reason in list(strays(job, places, np.array(sorted(polygons), dtype=int)).items())[:_MOST_NAMED]:
        job.note(f"Row {table.numbers[row]} was kept, but check it. {reason}")
    if kind == "no-fly":
        return Reading(kind=kind, crs=places.crs, no_fly=tuple(grounds))
    if len(grounds) > 1:
        job.note(f"{len(grounds):,} outlines were merged into one area.")
    return Reading(kind=kind, crs=places.crs, area=merged(grounds) if grounds else None)


def _pieces(job: ReadJob, table: FileTable, places: Places) -> tuple[Pieces, Pieces]:
    """The polygons and the lines of each row that has any."""
    # Beside a polygon, a radius tells how that polygon was made.
    thin = shapely.get_dimensions(places.shapes) < POLYGON
    radii = radii_m(job, table, places.marks, thin, _LEAST_USUAL_RADIUS_M)
    polygons: Pieces = defaultdict(list)
    lines: Pieces = {}
    for row in job.watch(
        np.flatnonzero(table.usable() & ((radii > 0) | ~shapely.is_missing(places.shapes))).tolist()
    ):
        try:
            shape = places.shapes[row] or circle(tuple(places.xy[row]), radii[row], places.crs)
            if radii[row] and places.shapes[row]:
                shape = widened(shape, radii[row], places.crs)
            own_polygons, own_lines = (
                parts_of(shape, dimension, places.crs) for dimension in (POLYGON, LINE)
            )
        except InputError as error:
            table.reject(row, str(error))
            continue
        if own_polygons:
            polygons[row] = own_polygons
        if own_lines:
            lines[row] = own_lines
        if not own_polygons and not own_lines:
            table.reject(row, "It is a set of points, so it encloses nothing.")
    return polygons, lines


def _join_lines(job: ReadJob, polygons: Pieces, lines: Pieces) -> None:
    """Move closed lines to the polygons, and then the open ones that meet end to end in a ring."""
    loose = [(row, line) for row, own in lines.items() for line in own if not is_ring(line)]
    rings = [(row, line) for row, own in lines.items() for line in own if is_ring(line)]
    used: set[int] = set()
    if loose:
        tree = shapely.STRtree([line for _, line in loose])
        chains = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(tree.geometries)))
        for ring in filter(is_ring, chains):
            if members := tree.query(ring, predicate="covers").tolist():
                rings.append((loose[min(members)][0], ring))
                used.update(members)
    lines.clear()
    for index, (row, line) in enumerate(loose):
        if index not in used:
            lines.setdefault(row, []).append(line)
    for row, ring in rings:
        polygons[row].append(shapely.Polygon(ring.coords))
    if rings:
        job.note(f"Closed lines were taken as {count(len(rings), 'outline')}.")


def _close_lines(job: ReadJob, table: FileTable, polygons: Pieces, lines: Pieces, wanted: bool) -> None:
    closed = 0
    for row, own in lines.items():
        chains = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(own)))
        outlines = [line for line in chains if wanted and _nearly_a_ring(line)]
        if outlines:
            polygons[row] += [shapely.Polygon(line.coords) for line in outlines]
            closed += len(outlines)
        if row not in polygons:
            table.reject(row, "It is an open line, so it encloses nothing.")
        elif len(outlines) < len(chains):
            job.note(
                f"Row {table.numbers[row]} also has an open line, which encloses nothing and was left out."
            )
    if closed:
        job.note(f"A straight edge was added to close {count(closed, 'open line')}. Check it on the map.")


def _nearly_a_ring(line: Geometry) -> bool:
    gap = np.hypot(*np.subtract(line.coords[0], line.coords[-1]))
    return len(line.coords) > 2 and gap <= _WIDEST_GAP * line.length
