"""The coordinates of each row as the file has them: from shapes, from one column, or from two."""

import re
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import numpy as np
import shapely
from numpy.typing import NDArray

from uavplanner_gui.files.read.cells import angle_in, holds_pair, pair_in, plain_wkt_in, shape_in
from uavplanner_gui.files.read.census_grids import is_mesh_code, mesh_cell
from uavplanner_gui.files.read.header import names_coordinates
from uavplanner_gui.files.read.hemispheres import (
    in_english,
    letters_in,
    local_letters,
    sign_as_stated,
    stated_side,
    what_is_o,
)
from uavplanner_gui.files.read.job import LOADED, LOCATED, ReadJob
from uavplanner_gui.files.read.numbers import column_numbers, convert, decimal_mark, proven_marks
from uavplanner_gui.files.read.options import LAT_LON, LON_LAT
from uavplanner_gui.files.read.sources import Notation, Source
from uavplanner_gui.files.read.systems import in_range
from uavplanner_gui.files.read.table import SAMPLE_ROWS, FileTable, Shapes
from uavplanner_gui.files.read.vocabulary import Role, length_unit_m
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC, LOCAL

_CHUNK_ROWS = 1_000
_METRES = {"m": 1.0}
_PACKED = re.compile(r"(?:dd|gg)(\.)?mm(ss)?", re.I)
_UTM_ZONE_HEADING = re.compile("utm|huso|fuso|fuseau|dilim", re.I)


@dataclass
class Coordinates:
    xy: Floats  # of the point, or of a shape's first vertex; NaN in rows that have neither
    shapes: Shapes  # None for a single point
    crs: str | None = None  # where the file says or implies it
    order: Literal["told", "named", "usual", "unknown"] = "usual"  # how we know which coordinate is x
    written: str = LON_LAT  # the order in the file, if `xy` is right
    labelled: NDArray[np.bool_] | None = None  # rows that say for themselves which coordinate is which
    marks: set[str] = field(default_factory=lambda: {"."})  # the decimal marks seen
    swapped: bool = False
    unit_m: float | None = None  # where the headings name a unit of length

    def swap(self) -> None:
        self.swapped = not self.swapped
        rows = slice(None) if self.labelled is None else ~self.labelled
        self.xy[rows] = self.xy[rows, ::-1]
        self.shapes = shapely.transform(self.shapes, lambda xy: xy[:, ::-1])
        self.written = LAT_LON if self.written == LON_LAT else LON_LAT


def from_shapes(table: FileTable, shapes: Shapes, crs: str | None) -> Coordinates:
    vertices, rows = shapely.get_coordinates(shapes, return_index=True)
    xy = np.full((len(shapes), 2), np.nan)
    xy[rows[::-1]] = vertices[::-1]
    xy[rows[~np.isfinite(vertices).all(axis=1)]] = np.nan
    for row in np.flatnonzero(np.isnan(xy[:, 0])):
        table.reject(row, "It has no geometry, or a broken one.")
    single = np.isnan(xy[:, 0]) | (shapely.get_num_coordinates(shapes) == 1)
    return Coordinates(xy, shapely.force_2d(np.where(single, None, shapes)), crs)  # type: ignore[call-overload]


def from_shape_cells(job: ReadJob, table: FileTable, column: int) -> Coordinates:
    cells = table.joined([column])
    read = mesh_cell if any(map(is_mesh_code, table.sample(column))) else shape_in
    shapes, systems = np.full(len(cells), None), set[str | None]()
    for start in range(0, len(cells), _CHUNK_ROWS):
        job.advance(LOADED + (LOCATED - LOADED) * start / len(cells))
        shapes[start : start + _CHUNK_ROWS] = plain_wkt_in(cells[start : start + _CHUNK_ROWS])
    if not shapely.is_missing(shapes).all():
        systems.add(None)
    for row in job.watch(np.flatnonzero(shapely.is_missing(shapes)).tolist()):
        try:
            if cells[row]:
                shapes[row], crs = read(cells[row])
                systems.add(crs)
        except InputError as error:
            table.reject(row, str(error))
    if len(systems) > 1:
        raise InputError("The shapes are in several coordinate systems. Export them in one.")
    return from_shapes(table, shapes, next(iter(systems), None))


def from_pairs(job: ReadJob, table: FileTable, cells: list[str], column: int | None = None) -> Coordinates:
    """`column` is the one whose heading speaks of the cells."""
    role, sides = None, ["", ""]
    local = local_letters(job, table, 0)
    if column is not None:
        role, sides = table.roles[column], [stated_side(job, table, axis, column, None) for axis in (0, 1)]
        if role is None and all(sides):  # like "Position (N, W)"
            first = next(letter for letter in letters_in(table.heading(column)) if letter in "NSEWO")
            role = Role.LAT_LON if first in "NS" else Role.LON_LAT
    xy, labelled = np.full((len(cells), 2), np.nan), np.zeros(len(cells), dtype=bool)
    for row, cell in enumerate(job.watch(cells, LOADED, LOCATED)):
        try:
            xy[row], labelled[row] = pair_in(
                in_english(cell, local) if local and cell[-1:].isalpha() else cell
            )
        except InputError as error:
            table.reject(row, str(error) if cell else "It has no position.")
    marks = {"." if "." in cell else "," for cell in cells[:SAMPLE_ROWS] if re.search(r"\d[.,]\d", cell)}
    found = Coordinates(xy, np.full(len(cells), None), order="unknown", labelled=labelled, marks=marks)
    if role in (Role.LAT_LON, Role.LON_LAT) or labelled.any():
        found.crs = GEOGRAPHIC
    if role in (Role.LAT_LON, Role.LON_LAT) or labelled[table.usable()].all():
        found.order = "named"
    if role is Role.LAT_LON:
        found.swap()
    if role in (Role.LAT_LON, Role.LON_LAT):
        for axis, side in enumerate(sides):
            sign_as_stated(job, axis, side, found.xy[:, axis], cells)
    return found


def from_columns(job: ReadJob, table: FileTable, source: Source) -> Coordinates:
    if source.notation is Notation.XY and (references := _utm_references(job, table, source)):
        return from_pairs(job, table, references)
    xs, ys = table.joined(source.x), table.joined(source.y)
    xs, ys = (_with_english_letters(job, table, axis, cells) for axis, cells in enumerate((xs, ys)))
    units = {length_unit_m(table.heading(axis[0])) for axis in (source.x, source.y)}
    unit_m = units.pop() if len(units) == 1 and source.notation is Notation.XY else None

    samples = [[cell for cell in cells[:: len(cells) // SAMPLE_ROWS + 1] if cell] for cells in (xs, ys)]
    in_metres = job.options.crs == LOCAL or (
        job.options.in_metres and source.notation is not Notation.DEGREES
    )
    in_degrees = not (in_metres or unit_m) and all(
        sum(abs(angle_in(cell)) <= 360 for cell in cells) > len(cells) / 4 for cells in samples
    )
    read = _degrees if in_degrees else _metres
    xy, marks = read(job, table, source, (xs, ys), samples[0] + samples[1])
    if source.notation is not Notation.UNNAMED and not (in_metres or unit_m):
        xy = _in_degrees(job, table, source, xy)
        for axis, (own, other) in enumerate(((source.x, source.y), (source.y, source.x))):
            if in_degrees or in_range(xy).any():
                side = stated_side(job, table, axis, own[0], other[0])
                sign_as_stated(job, axis, side, xy[:, axis], (xs, ys)[axis])
    job.advance(LOCATED)
    _reject_unreadable(table, source, xy, xs, ys)

    found = Coordinates(
        xy,
        shapes=np.full(len(xy), None),
        crs=GEOGRAPHIC if source.notation is Notation.DEGREES else None,
        order=_order(job, table, source),
        written=LON_LAT if source.x < source.y else LAT_LON,
        marks=marks,
        unit_m=unit_m,
    )
    if in_degrees and source.notation is not Notation.DEGREES:
        _follow_hemispheres(found, samples[0])
    return found


def _with_english_letters(job: ReadJob, table: FileTable, axis: int, cells: list[str]) -> list[str]:
    if local := local_letters(job, table, axis):
        cells = [
            in_english(cell, local) if cell[:1].isalpha() or cell[-1:].isalpha() else cell for cell in cells
        ]
    sample = cells[:SAMPLE_ROWS]
    if axis == 0 and sum(map(_ends_in_o, sample)) > len(sample) / 2:
        raise what_is_o(job)
    return cells


def _ends_in_o(cell: str) -> bool:
    return bool(re.search(r"^O|O$", cell)) and not np.isnan(angle_in(cell.replace("O", "E")))


def _in_degrees(job: ReadJob, table: FileTable, source: Source, xy: Floats) -> Floats:
    """From whatever unit of angle the headings name."""
    heading = table.heading(source.y[0])
    size, beyond_degrees = np.abs(xy), not in_range(xy[np.isfinite(xy).all(axis=1)]).any()
    if re.search(r"(?i)(?<![a-z])rad(ians?|ianes)?(?![a-z])", heading) and np.nanmax(size, initial=0) < 7:
        degrees = np.degrees(size)
    elif (power := re.search(r"(?i)(?:e|10\^)-?([5-7])\b", heading)) and beyond_degrees:
        degrees = size / 10 ** int(power[1])
    elif (packed := _PACKED.search(heading)) and (beyond_degrees or packed[1]):
        minutes = (size * (100 if packed[1] else 0.01 if packed[2] else 1)).round(9)
        whole, minutes = np.divmod(minutes, 100)
        if packed[2]:
            minutes = minutes // 1 + np.where(minutes % 1 < 0.6, minutes % 1 / 0.6, np.nan)
        degrees = np.where(minutes < 60, whole + minutes / 60, np.nan)
    else:
        return xy
    job.note(f'The coordinates were read in the unit that "{heading}" names.')
    return np.copysign(degrees, xy)


def _utm_references(job: ReadJob, table: FileTable, source: Source) -> list[str]:
    """Whole references like "35V 385700 6672126", if a column gives each row's zone."""
    for zone in table.having(Role.ZONE):
        references = table.joined((zone, *source.x, *source.y))
        lettered = (cell for cell in references[:SAMPLE_ROWS] if re.match(r"\d+ ?[A-Za-z]+ ", cell))
        if not job.options.crs and any(map(holds_pair, lettered)):
            return references
        if _UTM_ZONE_HEADING.search(table.names[zone]) and len(set(table.joined((zone,))) - {""}) > 1:
            raise InputError(
                "The rows are in several UTM zones, which no one coordinate system covers. "
                f'Write each zone like "30 north" or "30T", and leave out {job.options.flag("crs")}.'
            )
    return []


def _degrees(
    job: ReadJob, table: FileTable, source: Source, columns: tuple[list[str], ...], sample: list[str]
) -> tuple[Floats, set[str]]:
    """No mark in an angle can be a thousands mark."""
    marks = set(re.findall(r"\d([.,])\d", " ".join(sample)))
    named = source.notation is Notation.DEGREES
    xy = np.empty((len(table), 2))
    for index, axis in enumerate(("longitude", "latitude")):
        careful = partial(angle_in, axis=axis if named else None)
        xy[:, index] = convert(job, columns[index], careful, "," if marks == {","} else ".")
    return xy, marks


def _metres(
    job: ReadJob, table: FileTable, source: Source, columns: tuple[list[str], ...], sample: list[str]
) -> tuple[Floats, set[str]]:
    marks = proven_marks(sample, _METRES)
    if job.options.decimal or (len(marks) != 1 and any("," in cell for cell in sample)):
        mark = decimal_mark(job, table.names[source.x[0]], sample, _METRES, {".", ","})
    else:
        mark = "," if marks == {","} else "."
    return np.column_stack([column_numbers(job, cells, _METRES, mark) for cells in columns]), marks


def _order(job: ReadJob, table: FileTable, source: Source) -> Literal["told", "named", "usual", "unknown"]:
    if job.options.lat_column:
        return "told"
    if source.notation is Notation.XY:
        return "usual" if re.search(r"(?i)(?<![a-z])x|x(?![a-z])", table.names[source.x[0]]) else "named"
    return "named" if source.notation is Notation.DEGREES else "unknown"


def _follow_hemispheres(found: Coordinates, x_cells: list[str]) -> None:
    """Cells like 60°10'N say which coordinate they are, whatever their heading."""
    fits = {
        axis: sum(not np.isnan(angle_in(cell, axis)) for cell in x_cells)
        for axis in ("latitude", "longitude")
    }
    if abs(fits["latitude"] - fits["longitude"]) > len(x_cells) / 2:
        found.crs, found.order = GEOGRAPHIC, "told"
        if fits["latitude"] > fits["longitude"]:
            found.swap()


def _reject_unreadable(table: FileTable, source: Source, xy: Floats, xs: list[str], ys: list[str]) -> None:
    for count, row in enumerate(np.flatnonzero(np.isnan(xy).any(axis=1)).tolist()):
        column, cell = (source.y[0], ys[row]) if np.isnan(xy[row, 1]) else (source.x[0], xs[row])
        name = table.names[column]
        if _ends_in_o(cell):
            table.reject(row, f'In "{cell:.40}", O may mean east (Ost) or west (Ouest). Write E or W.')
        table.reject(row, f'"{cell:.40}" in {name} is not a coordinate.' if cell else f"Its {name} is empty.")
        if count < SAMPLE_ROWS and names_coordinates(cells := table.cells[row].tolist()):
            if all(
                not cell or cell.casefold() == own.casefold()
                for cell, own in zip(cells, table.names, strict=True)
            ):
                table.problems[row] = "It repeats the header."
            else:
                raise InputError(
                    f"A second table, with other columns, starts in row {table.numbers[row]}. "
                    "Move it to a sheet or file of its own."
                )
