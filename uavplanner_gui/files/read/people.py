"""Rows as people: points, clusters, and polygons over which they are spread."""

import numpy as np
import shapely

from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.corners import lists_corners
from uavplanner_gui.files.read.job import COUNTED, Answer, ReadJob
from uavplanner_gui.files.read.options import NO_COLUMN
from uavplanner_gui.files.read.places import Places
from uavplanner_gui.files.read.quantities import head_counts, radii_m
from uavplanner_gui.files.read.reading import Reading
from uavplanner_gui.files.read.shapes import LINE, POINT, POLYGON, is_ring, parts_of, repaired
from uavplanner_gui.files.read.spread import areas_m2, spread
from uavplanner_gui.files.read.strays import strays
from uavplanner_gui.files.read.table import FileTable
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC, near_longitude
from uavplanner_gui.model.population import MAX_CLUSTER_RADIUS_M, MAX_CLUSTER_ROWS, Cluster, share_out
from uavplanner_gui.model.words import count

_LARGEST_SITE_M2 = 100_000  # a school with its grounds


def read_people(job: ReadJob, table: FileTable, places: Places) -> Reading:
    points = shapely.is_missing(places.shapes)
    radii = radii_m(job, table, places.marks, points)
    given = head_counts(job, table, places.marks)
    people = np.ones(len(table)) if given is None else given
    job.advance(COUNTED)
    for row in np.flatnonzero(radii > MAX_CLUSTER_RADIUS_M):
        table.reject(row, f"Its radius is over {MAX_CLUSTER_RADIUS_M / 1000:.0f} km.")
    if given is None:
        _refuse_corners(job, table, places)
        _reject_boundaries(table, places)
    for stray, reason in strays(job, places, np.flatnonzero(table.usable())).items():
        if not job.keeps_all():
            table.reject(stray, reason)

    from_shapes = _from_shapes(job, table, places, people, counted=given is not None)
    usable = table.usable()
    plain, discs = usable & points & (radii == 0), usable & (radii > 0)
    if np.clip(people[discs], 1, MAX_CLUSTER_ROWS).sum() > limits.MAX_ROWS:
        raise InputError(
            f"Spread out, the clusters come to more than the limit of {limits.MAX_ROWS:,} rows. "
            f"Read them as points, with {job.options.flag('radius_column')} none."
        )
    clusters = np.column_stack([places.xy[discs], people[discs], radii[discs]]).tolist()
    return Reading(
        kind="users",
        crs=places.crs,
        users=np.vstack([np.column_stack([places.xy[plain], people[plain]]), *from_shapes]),
        clusters=tuple(Cluster((x, y), heads, radius_m) for x, y, heads, radius_m in clusters),
    )


def _refuse_corners(job: ReadJob, table: FileTable, places: Places) -> None:
    if not job.options.people and lists_corners(table, places):
        raise job.ask(
            "The rows end where they began, like the corners of an outline. Import them as an area or as "
            "no-fly zones, unless they are people.",
            [Answer("They are people, one in each row", {"people": NO_COLUMN})],
        )


def _reject_boundaries(table: FileTable, places: Places) -> None:
    """Among points, an outline is one more place only if it is small, and none of them stands for it."""
    spots = places.xy[table.usable() & shapely.is_missing(places.shapes)]
    rows = np.flatnonzero(table.usable() & (shapely.get_dimensions(places.shapes) == POLYGON))
    if len(spots) and len(rows):
        outlines = places.shapes[rows]
        boundary = areas_m2(outlines, places.crs) > _LARGEST_SITE_M2
        valid = np.flatnonzero(shapely.is_valid(outlines))
        boundary[valid[shapely.STRtree(shapely.points(spots)).query(outlines[valid], "contains")[0]]] = True
        for row in rows[boundary]:
            table.reject(row, "It is an outline among points, and has no head count.")


def _from_shapes(
    job: ReadJob, table: FileTable, places: Places, people: Floats, counted: bool
) -> list[Floats]:
    users, polygons = [], {}
    for row in job.watch(np.flatnonzero(table.usable() & ~shapely.is_missing(places.shapes)).tolist()):
        try:
            spots, lines, outlines = (
                parts_of(places.shapes[row], d, places.crs) for d in (POINT, LINE, POLYGON)
            )
        except InputError as error:
            table.reject(row, str(error))
            continue
        if counted:
            outlines += [shapely.Polygon(ring.coords) for ring in lines if is_ring(ring)]
        if outlines and not (ground := repaired(outlines)).is_empty:
            polygons[row] = ground
        elif spots:
            xy = shapely.get_coordinates(spots)
            if places.crs == GEOGRAPHIC:
                xy[:, 0] = near_longitude(xy[:, 0], 0)
            users.append(np.column_stack([xy, share_out(people[row] if counted else len(xy), len(xy))]))
        else:
            table.reject(row, "Its outline encloses nothing." if outlines else "It is a line, not a place.")
    if polygons:
        shapes = np.fromiter(polygons.values(), dtype=object)
        users.append(spread(job, shapes, people[list(polygons)], places.crs))
        if counted:
            job.note(f"The people of {count(len(polygons), 'polygon')} were spread evenly over each.")
    return users
