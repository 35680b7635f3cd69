"""Which columns of a table say where each row is."""

import math
import re
from collections.abc import Callable, Iterator
from enum import Enum, auto
from itertools import combinations
from typing import NamedTuple

import numpy as np

from uavplanner_gui.files.angles import hemisphere_letters
from uavplanner_gui.files.read.cells import angle_in, holds_pair, holds_shape
from uavplanner_gui.files.read.census_grids import is_mesh_code
from uavplanner_gui.files.read.job import Answer, ReadJob
from uavplanner_gui.files.read.numbers import parse_number
from uavplanner_gui.files.read.table import SAMPLE_ROWS, FileTable
from uavplanner_gui.files.read.vocabulary import Role, angle_part, counts_nothing, pairing_key
from uavplanner_gui.model.errors import InputError

_MOST_GUESSED_COLUMNS = 4
_SAME_PLACE_DEG = 2e-4  # half a second, and a little
_LEAST_GRID_M = 10_000  # national grids keep their coordinates well away from 0
_SIDE_HEADING = re.compile(r"^column \d|hemis|dir|ref|^n.?s$|^[eo].?w$|^w.?e$|^e.?o$", re.I)


class Notation(Enum):
    """Best first."""

    OUTLINES = auto()  # WKT, GeoJSON or the code of a census square in a cell
    DEGREES = auto()
    POINTS = auto()  # WKT or GeoJSON in a cell
    PAIR = auto()  # both coordinates, or a grid reference, in a cell
    XY = auto()
    UNNAMED = auto()  # two columns of numbers


class Source(NamedTuple):
    """Where several columns make one value (degrees, minutes, hemisphere), their cells are joined."""

    notation: Notation
    x: tuple[int, ...]
    y: tuple[int, ...] = ()  # none when one cell holds it all

    def options(self, table: FileTable) -> dict[str, str]:
        if not self.y:
            return {"position_column": table.names[self.x[0]]}
        return {"lat_column": table.names[self.y[0]], "lon_column": table.names[self.x[0]]}


def choose_source(job: ReadJob, table: FileTable) -> Source:
    offered = offered_sources(table)
    source = _named_source(job, table, offered) or _best_source(job, table, offered)
    job.found.chosen |= source.options(table)
    table.position_columns = source.x + source.y
    return source


def offered_sources(table: FileTable) -> list[Source]:
    sources = [_with_hemispheres(table, pair) for pair in _degree_pairs(table)]
    sources += _pairs(table, Notation.XY, Role.X, Role.Y)
    sources += filter(None, (_cell_source(table, column) for column in range(len(table.names))))
    if not sources:  # each row will say what is wrong with it
        named = zip(table.having(Role.LONGITUDE), table.having(Role.LATITUDE), strict=False)
        sources = [Source(Notation.DEGREES, (x,), (y,)) for x, y in named]
    if not sources:
        return _unnamed_pairs(table)
    return sorted(sources, key=lambda source: source.notation.value)


def _named_source(job: ReadJob, table: FileTable, offered: list[Source]) -> Source | None:
    options = job.options
    if options.position_column:
        column = table.find(options.position_column, options.flag("position_column"))
        return _cell_source(table, column) or Source(Notation.PAIR, (column,))
    if not (options.lat_column or options.lon_column):
        return None
    if not (options.lat_column and options.lon_column):
        raise InputError(f"Name both columns: {options.flag('lat_column')} and {options.flag('lon_column')}.")
    x = table.find(options.lon_column, options.flag("lon_column"))
    y = table.find(options.lat_column, options.flag("lat_column"))
    if x == y:
        raise InputError("Latitude and longitude are set to the same column. Choose two different ones.")
    known = (source for source in offered if source.x[:1] + source.y[:1] == (x, y))
    source = next(known, Source(Notation.XY, (x,), (y,)))
    return source._replace(notation=Notation.XY) if source.notation is Notation.UNNAMED else source


def _best_source(job: ReadJob, table: FileTable, offered: list[Source]) -> Source:
    if not offered:
        flags = [job.options.flag(name) for name in ("lat_column", "lon_column", "position_column")]
        raise InputError(
            f"No positions were found in the columns {', '.join(table.names[:30])}. Head the coordinates "
            f'"latitude" and "longitude", or name them with {flags[0]} and {flags[1]}, or {flags[2]}. '
            "Addresses are not looked up."
        )
    best = [source for source in offered if source.notation is offered[0].notation]
    if offered[0].notation is Notation.DEGREES:
        best = best[:1] + [other for other in best[1:] if not _agree(table, best[0], other)]
        if _share(table, best[0].y[-1], _is_coarse) == 1:  # "Breite" and "Länge" are also width and length
            best += [source for source in offered if source.notation is Notation.XY]
    if (
        job.options.crs
        and offered[0].notation in (Notation.DEGREES, Notation.PAIR)
        and not re.search("4326|84", job.options.crs)
    ):
        best = [source for source in offered if source.notation is Notation.XY] or best
    if best[0].notation is Notation.XY and len(best) > 1:
        in_degrees = not job.options.crs or bool(re.search("4326|84", job.options.crs))
        best = [source for source in best if _plainly_degrees(table, source) == in_degrees] or best
    if len(best) == 1 and not (
        best[0].notation is Notation.UNNAMED and table.has_header and not job.options.axis_order
    ):
        return best[0]
    if best[0].notation is Notation.UNNAMED:
        ways = [way for pair in best for way in (Source(pair.notation, pair.y, pair.x), pair)]
        best = [way for way in ways if _share(table, way.y[0], _is_only_longitude) < 0.5] or ways
    answers = [source.options(table) for source in best]
    labels = [
        "Latitude (y) in {lat_column}, longitude (x) in {lon_column}".format(**answer)
        if "lat_column" in answer
        else answer["position_column"]
        for answer in answers
    ]
    raise job.ask("Which columns hold the position?", list(map(Answer, labels, answers)))


def _agree(table: FileTable, first: Source, second: Source) -> bool:
    """Whether two pairs of columns give the same positions, as decimal degrees and minutes may."""
    rows = table.cells[:: len(table) // SAMPLE_ROWS + 1].tolist()
    one, other = (
        np.array([[angle_in(" ".join(row[c] for c in axis)) for axis in (pair.x, pair.y)] for row in rows])
        for pair in (first, second)
    )
    return bool(np.isclose(one, other, rtol=0, atol=_SAME_PLACE_DEG, equal_nan=True).all())


def _is_only_longitude(cell: str) -> bool:
    return 90 < abs(angle_in(cell)) <= 180 and not _is_coarse(cell)


def _is_coarse(cell: str) -> bool:
    return bool(re.fullmatch(r"-?\d+(?:[.,]\d\d?)?", cell))


def _degree_pairs(table: FileTable) -> list[Source]:
    pairs = [
        Source(pair.notation, _with_minutes(table, pair.x[0]), _with_minutes(table, pair.y[0]))
        for pair in _pairs(table, Notation.DEGREES, Role.LONGITUDE, Role.LATITUDE)
    ]
    parts = {column for pair in pairs for column in pair.x[1:] + pair.y[1:]}
    return [pair for pair in pairs if parts.isdisjoint((pair.x[0], pair.y[0]))]


def _with_minutes(table: FileTable, degrees: int) -> tuple[int, ...]:
    """A column of whole degrees, and those of its minutes and seconds."""
    columns = [degrees]
    for part in (1, 2):
        if _share(table, columns[-1], lambda cell: bool(re.fullmatch(r"-?\d{1,3}(\.0)?[°º']?", cell))) < 0.9:
            break
        columns += [
            column
            for column in range(columns[-1] + 1, len(table.names))
            if (
                table.roles[column] is table.roles[degrees]
                or (column == columns[-1] + 1 and not table.roles[column])
            )
            and angle_part(table.heading(column)) == part
        ][:1]
        if len(columns) == part:
            break
    return tuple(columns)


def _unnamed_pairs(table: FileTable) -> list[Source]:
    """Two columns of degrees, then two of a national grid; failing those, what may be plain metres."""
    columns = [
        column
        for column, name in enumerate(table.names)
        if _share(table, column, _may_be_coordinate) > 0.5
        and table.roles[column] not in (Role.PEOPLE, Role.PERHAPS_PEOPLE, Role.RADIUS)
        and not counts_nothing(name)
    ]
    exact = [c for c in columns if _share(table, c, lambda cell: not cell.lstrip("-").isdigit()) > 0.5]
    degrees = [c for c in exact if _share(table, c, lambda cell: abs(angle_in(cell)) <= 360) > 0.9]
    fine = [c for c in degrees if _share(table, c, _is_coarse) < 1]
    grid = [c for c in columns if c not in degrees and _share(table, c, _is_grid_metres) > 0.9]
    groups = [group for group in (fine if len(fine) > 1 else degrees, grid) if len(group) > 1]
    return [
        Source(Notation.UNNAMED, (x,), (y,))
        for group in groups or [exact if len(exact) > 1 or table.has_header else columns]
        for x, y in combinations(group[:_MOST_GUESSED_COLUMNS], 2)
    ]


def _is_grid_metres(cell: str) -> bool:
    number = parse_number(cell, {"m": 1})
    return number is not None and max(map(abs, number.values.values())) >= _LEAST_GRID_M


def _plainly_degrees(table: FileTable, source: Source) -> bool:
    def precise(cell: str) -> bool:
        return abs(angle_in(cell)) <= 180 and not _is_coarse(cell)

    return all(_share(table, axis[0], precise) > 0.5 for axis in (source.x, source.y))


def _pairs(table: FileTable, notation: Notation, x_role: Role, y_role: Role) -> Iterator[Source]:
    xs, ys = ([c for c in table.having(r) if _share(table, c, _may_be_coordinate)] for r in (x_role, y_role))
    for place, y in enumerate(ys):
        partners = [x for x in xs if pairing_key(table.names[x]) == pairing_key(table.names[y])]
        for x in partners or (xs[place : place + 1] if len(xs) == len(ys) else xs):
            yield Source(notation, (x,), (y,))


def _with_hemispheres(table: FileTable, pair: Source) -> Source:
    """Some loggers keep N or S, and E or W, in columns of their own."""

    def nearest(letters: set[str], after: int) -> tuple[int, ...]:
        def is_side(cell: str) -> bool:
            return hemisphere_letters(cell[:20].upper()) in letters

        found = [c for c in range(len(table.names)) if _share(table, c, is_side) > 0.9]
        return tuple(sorted(found, key=lambda column: abs(column - after - 1))[:1])

    x, y = nearest({"E", "W", "O"}, pair.x[-1]), nearest({"N", "S"}, pair.y[-1])
    if not (x and y):  # alone, S and N may be "sí" and "no", and "West" a district
        x, y = (tuple(c for c in found if _SIDE_HEADING.search(table.names[c])) for found in (x, y))
    return Source(pair.notation, pair.x + x, pair.y + y)


def _cell_source(table: FileTable, column: int) -> Source | None:
    if table.roles[column] is Role.MESH and _share(table, column, is_mesh_code) > 0.9:
        return Source(Notation.OUTLINES, (column,))
    if _share(table, column, holds_shape) > 0.5:
        points = _share(table, column, lambda cell: bool(re.search("point", cell[:200], re.I)))
        return Source(Notation.POINTS if points == 1 else Notation.OUTLINES, (column,))
    return Source(Notation.PAIR, (column,)) if _share(table, column, holds_pair) > 0.5 else None


def _may_be_coordinate(cell: str) -> bool:
    return parse_number(cell, {"m": 1}) is not None or not math.isnan(angle_in(cell))


def _share(table: FileTable, column: int, test: Callable[[str], bool]) -> float:
    cells = table.sample(column)
    return sum(map(test, cells)) / max(len(cells), 1)
