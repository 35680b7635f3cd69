"""Outlines given as a list of corners, one in each row."""

from itertools import groupby

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.files.read.header import TOTALS
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.numbers import numeric_share
from uavplanner_gui.files.read.options import Kind
from uavplanner_gui.files.read.places import Places
from uavplanner_gui.files.read.quantities import ask_for_radius
from uavplanner_gui.files.read.shapes import continuous
from uavplanner_gui.files.read.strays import strays
from uavplanner_gui.files.read.table import FileTable
from uavplanner_gui.files.read.vocabulary import Role, Words, fold
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.words import count

_MOST_CORNERS = 20_000
_GROUPS = Words("id fid zone area polygon shape ring part")
_NOT_CORNERS = (
    'These are separate points. Give each a radius in a column "radius_m", or list the corners of '
    "an outline in order and repeat the first at the end."
)


def outlines_from_corners(
    job: ReadJob, table: FileTable, places: Places, rows: Ints, kind: Kind
) -> dict[int, list[Geometry]]:
    """By the row of each outline's first corner. A list of places must never pass for an outline."""
    if not 3 <= len(rows) <= _MOST_CORNERS:
        ask_for_radius(job, table, rows)
        return _separate_points(table, rows)
    if unreadable := [row for row, reason in table.problems.items() if reason != TOTALS]:
        row = min(unreadable)
        raise InputError(
            f"The outline would lose its corner in row {table.numbers[row]}. {table.problems[row]} "
            "Mend or delete that row."
        )
    closed = _closed_runs(places.xy, rows)
    groups = closed or _named_runs(table, rows)
    if not groups:
        ask_for_radius(job, table, rows)
    outlines = {
        int(group[0]): [continuous(shapely.Polygon(places.xy[group]), places.crs)]
        for group in groups or [rows]
    }
    crossing = not closed and not all(polygon.is_valid for (polygon,) in outlines.values())
    if crossing or (kind == "no-fly" and not groups and _describes_places(job, table)):
        return _separate_points(table, rows)
    astray = [stray for group in groups or [rows] for stray in strays(job, places, group).items()]
    if astray and not job.keeps_all():
        row, reason = astray[0]
        raise InputError(f"The corner in row {table.numbers[row]} strays. {reason} Mend or delete that row.")
    job.note(f"The points were joined in their order, as the corners of {count(len(outlines), 'outline')}.")
    return outlines


def lists_corners(table: FileTable, places: Places) -> bool:
    """Whether the rows are points that go round outlines, each back to its start."""
    rows = np.flatnonzero(table.usable())
    if not (0 < len(rows) <= _MOST_CORNERS and shapely.is_missing(places.shapes[rows]).all()):
        return False
    runs = _closed_runs(places.xy, rows)
    return bool(runs) and all(shapely.Polygon(places.xy[run]).is_valid for run in runs)


def _separate_points(table: FileTable, rows: Ints) -> dict[int, list[Geometry]]:
    for row in rows:
        table.reject(row, _NOT_CORNERS)
    return {}


def _describes_places(job: ReadJob, table: FileTable) -> bool:
    """Whether the points have words of their own, or come from a format that could have drawn an outline."""
    others = [table.sample(c) for c, name in enumerate(table.names) if name not in job.found.chosen.values()]
    return table.shapes is not None or any(
        len(set(cells)) > 1 and not numeric_share(cells, {}) for cells in others
    )


def _closed_runs(xy: Floats, rows: Ints) -> list[Ints]:
    """Runs that each end where they began; none unless every row is in one."""
    runs, start = [], 0
    for index in range(len(rows)):
        if index >= start + 3 and (xy[rows[index]] == xy[rows[start]]).all():
            runs.append(rows[start : index + 1])
            start = index + 1
    return runs if start == len(rows) else []


def _named_runs(table: FileTable, rows: Ints) -> list[Ints]:
    """Runs of three rows or more that share a name or number, from the column that gives the most."""
    best: list[Ints] = []
    for column, name in enumerate(table.names):
        cells = table.picked(rows, column)
        if cells[0] and (table.roles[column] in (Role.NAME, Role.ZONE) or fold(name) in _GROUPS):
            for index in range(1, len(cells)):  # a name may stand beside the first corner only
                cells[index] = cells[index] or cells[index - 1]
            lengths = [len(list(run)) for _, run in groupby(cells)]
            if min(lengths) >= 3 and len(lengths) > len(best):
                best = np.split(rows, np.cumsum(lengths)[:-1])
    return best
