"""Where each row is, in a scenario's coordinates."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from uavplanner_gui.files.positions import compass_position, format_position
from uavplanner_gui.files.read.coordinates import (
    Coordinates,
    from_columns,
    from_pairs,
    from_shape_cells,
    from_shapes,
)
from uavplanner_gui.files.read.hemispheres import sign_as_stated
from uavplanner_gui.files.read.job import Answer, ReadJob
from uavplanner_gui.files.read.options import LAT_LON, LON_LAT
from uavplanner_gui.files.read.sources import Notation, choose_source
from uavplanner_gui.files.read.systems import PLAIN_METRES, System, choose_system, in_range
from uavplanner_gui.files.read.table import FileTable, Shapes
from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC, LOCAL, Frame, near_longitude

_SAMPLE_POINTS = 2000
_NEAR_M = 100_000
_LONGEST_EDGE = 2000  # in a projection's units; so short an edge is as straight in degrees, to 0.2 m


@dataclass(frozen=True)
class Places:
    crs: str
    xy: Floats  # of a point, or of a shape's first vertex
    shapes: Shapes  # None for a single point
    marks: set[str]  # the decimal marks that the coordinates are written with
    unit_m: float = 1.0  # of the file's own coordinates, where they are lengths


def places_of(job: ReadJob, table: FileTable) -> Places:
    """Rows that are nowhere are rejected from the table."""
    found = _coordinates(job, table)
    if not table.usable().any():
        return Places(GEOGRAPHIC, found.xy, found.shapes, found.marks)
    if found.order != "told" and job.options.axis_order:
        found.order = "told"
        if found.written != job.options.axis_order:
            found.swap()
    sample = _sample(table, found) * (found.unit_m or 1)
    system = choose_system(job, found.crs, sample, are_lengths=found.unit_m is not None)
    if found.unit_m and not math.isclose(
        found.unit_m, system.unit_m, rel_tol=1e-4
    ):  # any foot is the system's
        found.xy *= found.unit_m / system.unit_m
    job.found.chosen["crs"] = system.code
    if system is not PLAIN_METRES:
        for row in np.flatnonzero((found.xy == 0).all(axis=1) & shapely.is_missing(found.shapes)):
            table.reject(row, "Its position is 0, 0, which stands for an unknown one.")
        if table.usable().any():
            _settle_order(job, table, found, system)
    chosen = job.found.chosen
    chosen["axis_order"] = found.written
    if found.swapped and "lat_column" in chosen:
        chosen["lat_column"], chosen["lon_column"] = chosen["lon_column"], chosen["lat_column"]
    typed = table.shapes is None and shapely.is_missing(found.shapes).all()
    if system.in_degrees and typed and table.usable().any():
        _settle_hemispheres(job, table, found)
    return _converted(table, found, system)


def _coordinates(job: ReadJob, table: FileTable) -> Coordinates:
    if table.shapes is not None:
        return from_shapes(table, table.shapes, table.crs)
    source = choose_source(job, table)
    if source.y:
        return from_columns(job, table, source)
    if source.notation is Notation.PAIR:
        return from_pairs(job, table, table.joined(source.x), source.x[0])
    return from_shape_cells(job, table, source.x[0])


def _settle_hemispheres(job: ReadJob, table: FileTable, found: Coordinates) -> None:
    """Lists from the Americas and from the south often leave out the minus sign that everyone there knows."""
    if job.options.hemisphere:
        job.found.open_options.add("hemisphere")
        for axis in (0, 1):
            sign_as_stated(job, axis, "", found.xy[:, axis], [""] * len(table))
        return
    x, y = _middle(_sample(table, found))
    mirrors = {"W": (-abs(x), y), "S": (x, -abs(y)), "SW": (-abs(x), -abs(y))}
    near = [sides for sides, mirror in mirrors.items() if _is_near(mirror, job.options.near)]
    if near and not _is_near((x, y), job.options.near):
        answers = [
            Answer(f"Near the mission, at {compass_position(mirrors[near[0]])}", {"hemisphere": near[0]}),
            Answer(f"As written, at {compass_position((x, y))}", {"hemisphere": "NS"[y < 0] + "EW"[x < 0]}),
        ]
        raise job.ask("The coordinates seem to lack a minus sign. Where do they lie?", answers)


def _sample(table: FileTable, found: Coordinates) -> Floats:
    xy = found.xy[table.usable()]
    xy = xy[xy.any(axis=1)] if xy.any() else xy
    return xy[:: len(xy) // _SAMPLE_POINTS + 1]


def _settle_order(job: ReadJob, table: FileTable, found: Coordinates, system: System) -> None:
    loose = table.usable() if found.labelled is None else table.usable() & ~found.labelled
    if not loose.any():
        return
    xy = found.xy[loose][:: loose.sum() // _SAMPLE_POINTS + 1]
    ways = (xy, xy[:, ::-1])
    fit, fit_swapped = (system.fits(way).mean() >= 0.5 for way in ways)
    if not (fit or fit_swapped) and not system.in_degrees:
        raise InputError(
            f"Coordinates like ({xy[0, 0]:.10g}, {xy[0, 1]:.10g}) lie far outside the region of "
            f"{system.name}. Give the right system with {job.options.flag('crs')}."
        )
    if found.order == "told" or not (fit or fit_swapped):
        return

    middles = [_middle(system.convert(way)) for way in ways]
    labelled = found.xy[table.usable() & ~loose]
    reference = _middle(labelled) if len(labelled) else job.options.near
    near, near_swapped = (_is_near(middle, reference) for middle in middles)
    by_custom = system.in_degrees or not system.north_first or found.crs is not None
    trusted = found.order == "named" or (found.order == "usual" and by_custom)
    if fit and (not fit_swapped or near > near_swapped or (trusted and near == near_swapped)):
        return
    if found.order == "unknown" and (not fit or near_swapped > near):
        found.swap()
        return
    orders = (found.written, LON_LAT if found.written == LAT_LON else LAT_LON)
    answers = [
        Answer(f"{_first(order, system)} first, near {compass_position(middle)}", {"axis_order": order})
        for order, middle, possible in zip(orders, middles, (fit, fit_swapped), strict=True)
        if possible
    ]
    first, second = xy[0] if found.written == LON_LAT else xy[0, ::-1]
    doubt = "could be swapped" if found.order == "unknown" or not trusted else "seem to be swapped"
    raise job.ask(
        f"Latitude and longitude {doubt}. Which comes first in {first:.10g}, {second:.10g}?",
        sorted(answers, key=lambda answer: answer.options["axis_order"]),
    )


def _converted(table: FileTable, found: Coordinates, system: System) -> Places:
    xy, shapes = system.convert(found.xy), found.shapes
    outlined = np.flatnonzero(~shapely.is_missing(shapes))
    if system.transformer is not None:
        own = shapes[outlined]
        if not system.in_degrees:
            # Buildings and grid cells are far shorter, and keep their corners.
            long = np.flatnonzero(
                (shapely.length(own) > _LONGEST_EDGE) & (shapely.length(own) < 1e8) & shapely.is_valid(own)
            )
            own[long] = shapely.segmentize(own[long], _LONGEST_EDGE)
        shapes[outlined] = shapely.transform(own, system.convert)

    vertices, owners = shapely.get_coordinates(shapes[outlined], return_index=True)
    rows = np.concatenate([np.arange(len(xy)), outlined[owners]])
    every = np.vstack([xy, vertices])
    local = system is PLAIN_METRES
    wrong = ~(system.fits(every) if local else in_range(every))
    for row, (x, y) in zip(rows[wrong].tolist(), every[wrong].tolist(), strict=True):
        if row not in table.problems:
            swapped = " They may be swapped." if abs(x) <= 90 and abs(y) <= 180 else ""
            where = (
                f"{format_position((x, y), LOCAL)} m is"
                if local
                else f"Latitude {y:.8g}, longitude {x:.8g} are"
            )
            table.reject(row, f"{where} out of range.{swapped}")
    if not local:
        xy[:, 0] = near_longitude(np.where(np.isfinite(xy[:, 0]), xy[:, 0], 0), 0)
    return Places(LOCAL if local else GEOGRAPHIC, xy, shapes, found.marks, system.unit_m)


def _middle(xy: Floats) -> Position:
    x, y = np.sort(xy, axis=0)[len(xy) // 2]
    return float(x), float(y)


def _is_near(position: Position, reference: Position | None) -> bool:
    if reference is None or not in_range(np.array([position]))[0]:
        return False
    return bool(np.hypot(*Frame(reference).to_metres(position)) <= _NEAR_M)


def _first(order: str, system: System) -> str:
    names = ("Latitude", "Longitude") if system.in_degrees else ("Northing", "Easting")
    return names[order == LON_LAT]
