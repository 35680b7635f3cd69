"""How tall each building is: from its height, or else its storeys, or else a stated default."""

import math
import re
from enum import IntEnum

import numpy as np
import shapely

from uavplanner_gui.files.read.job import Answer, ReadJob
from uavplanner_gui.files.read.numbers import parse_number
from uavplanner_gui.files.read.options import NO_COLUMN, UNITS_M
from uavplanner_gui.files.read.places import Places
from uavplanner_gui.files.read.table import FileTable
from uavplanner_gui.files.read.vocabulary import LENGTH_UNITS_M, Words, fold, length_unit_m
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.terrain import TALLEST_M
from uavplanner_gui.model.words import count

STOREY_M = 3.0
ROOF_M = 3.0
DEFAULT_BUILDING_M = 15.0
DEFAULT_MAST_M = 50.0
_TALLEST_STOREY_M = 7.0  # of most in a file; in feet, a storey is 10 or more
_FEET_AND_INCHES = re.compile(r"(\d+(?:\.\d+)?) ?['′’](?: ?(\d+(?:\.\d+)?) ?(?:\"|″|”|''))?")
_SEVERAL = re.compile(r";|(?<=\d) ?[-–] ?(?=\d)")
_HEIGHT = Words(
    "height heights hgt ht agl heightroof measuredheight bldgheight höhe hoehe gebäudehöhe hauteur altura "
    "altezza hoogte korkeus höjd høyde wysokość výška yükseklik высота 高さ 高度 높이"
)
_STOREYS = Words(
    "levels storeys storey stories floors floor numfloors geschosse stockwerke étages etage pisos plantas "
    "piani andares kerrosluku kerroksia kondygnacje этажность этажей 階数 层数 층수"
)
_OF_THE_WHOLE = Words(
    "building buildings bldg bld total max est estimated measured num number of nb no count above ground in "
    "structure obstacle mast tower"
).all | set(LENGTH_UNITS_M)


class HeightSource(IntEnum):
    HEIGHT = 0
    STOREYS = 1
    DEFAULT = 2


def building_heights(job: ReadJob, table: FileTable, places: Places, rows: Ints) -> tuple[Floats, Ints]:
    """For each of the rows, its height in metres and its `HeightSource`."""
    job.found.open_options |= {"unit", "default_height"}
    storeys = np.full(len(rows), np.nan)
    for column in _named(table, _STOREYS):
        storeys = np.fmax(storeys, _values(table, column, rows, {})[0])
    heights_m = np.full(len(rows), np.nan)
    for column in _height_columns(job, table):
        heights_m = np.fmax(heights_m, _column_m(job, table, places, column, rows, storeys))
    from_storeys_m = storeys * STOREY_M + ROOF_M
    known = [heights_m <= TALLEST_M, from_storeys_m <= TALLEST_M]
    default_m = _told_default_m(job) or np.where(
        _are_masts(table, places, rows), DEFAULT_MAST_M, DEFAULT_BUILDING_M
    )
    return (
        np.select(known, [heights_m, from_storeys_m], default_m),
        np.select(known, [HeightSource.HEIGHT, HeightSource.STOREYS], HeightSource.DEFAULT),
    )


def has_heights(table: FileTable) -> bool:
    return bool(_named(table, _HEIGHT) or _named(table, _STOREYS))


def note_heights(job: ReadJob, heights_m: Floats, sources: Ints) -> None:
    given, by_storeys, unknown = np.bincount(sources, minlength=len(HeightSource)).tolist()
    if given:
        job.note(f"The file gives the height of {count(given, 'building')}.")
    if by_storeys:
        job.note(
            f"It gives the storeys of {count(by_storeys, 'building')}: each storey was taken as "
            f"{STOREY_M:g} m, and the roof as {ROOF_M:g} m more."
        )
    if unknown:
        told_m = _told_default_m(job)
        default = (
            f"{told_m:g} m"
            if told_m
            else f"{DEFAULT_BUILDING_M:g} m, or {DEFAULT_MAST_M:g} m for a mast or tower"
        )
        job.caution(
            f"No height or storeys for {unknown:,} of {count(len(heights_m), 'building')}. The default is "
            f"{default} ({job.options.flag('default_height')}). Check for taller ones."
        )


def _height_columns(job: ReadJob, table: FileTable) -> list[int]:
    """Where several hold a height, the greatest counts."""
    if told := job.options.height_column:
        none = told.lower() == NO_COLUMN and told not in table.names
        columns = [] if none else [table.find(told, job.options.flag("height_column"))]
    else:
        columns = _named(table, _HEIGHT)
        doubtful = [
            name
            for column, name in enumerate(table.names)
            if fold(name) in _HEIGHT
            and ":" not in name
            and table.sample(column)
            and "min" not in fold(name).split()
        ]
        if doubtful and not columns:
            answers = [Answer(name, {"height_column": name}) for name in doubtful]
            raise job.ask(
                "Which column holds the height above the ground, and not above the sea?",
                [*answers, Answer("None of them", {"height_column": NO_COLUMN})],
            )
    job.found.chosen["height_column"] = table.names[columns[0]] if columns else NO_COLUMN
    return columns


def _named(table: FileTable, words: Words) -> list[int]:
    """Not `roof:height`, `min_height` or `ground_height`, which are of something else."""
    headings = {
        column: fold(re.sub("(?<=[a-z])(?=[A-Z])", " ", name)) for column, name in enumerate(table.names)
    }
    return [
        column
        for column, heading in headings.items()
        if heading in words
        and words.are_all_of(heading, but=_OF_THE_WHOLE)
        and ("ground" in heading.split()) == ("above" in heading.split())
        and table.sample(column)
    ]


def _column_m(
    job: ReadJob, table: FileTable, places: Places, column: int, rows: Ints, storeys: Floats
) -> Floats:
    name = table.names[column]
    values, bare = _values(table, column, rows, LENGTH_UNITS_M)
    unit_m = UNITS_M[job.options.unit] if job.options.unit else length_unit_m(table.heading(column))
    if unit_m is None and bare.any():
        per_storey = (values / storeys)[bare & ~np.isnan(storeys)]
        in_feet = math.isclose(places.unit_m, UNITS_M["ft"], rel_tol=1e-4)
        by_rule = "building:levels" in table.names  # in OpenStreetMap, a bare height is in metres
        if in_feet or (not by_rule and len(per_storey) and np.median(per_storey) > _TALLEST_STOREY_M):
            answers = [Answer("Feet", {"unit": "ft"}), Answer("Metres", {"unit": "m"})]
            raise job.ask(f'The column "{name}" names no unit, and may be in feet. Which is it?', answers)
        job.note(f'Numbers without a unit in "{name}" were read as metres.')
    job.found.chosen["unit"] = "ft" if unit_m == UNITS_M["ft"] else "m"
    values[bare] *= unit_m or 1
    cells = table.picked(rows[~(values <= TALLEST_M)].tolist(), column)
    if unread := [cell for cell in cells if cell and not re.fullmatch(r"-[\d.,]+|[0.,]+", cell)]:
        job.caution(f'Not a height, in {count(len(unread), "row")} of "{name}": "{unread[0]:.40}".')
    return values


def _values(table: FileTable, column: int, rows: Ints, units: dict[str, float]) -> tuple[Floats, np.ndarray]:
    """NaN where there is none above 0, and whether each lacks a unit."""
    cells = table.picked(rows.tolist(), column)
    parsed = {cell: _value(cell, units) for cell in set(cells)}
    values, bare = np.array([parsed[cell] for cell in cells], dtype=float).reshape(-1, 2).T
    return np.where(values > 0, values, np.nan), (bare > 0) & (values > 0)


def _value(cell: str, units: dict[str, float]) -> tuple[float, bool]:
    """Of several, like "12;15" or "10-12", the greatest. No building needs a thousands mark."""
    if units and (feet := _FEET_AND_INCHES.fullmatch(cell)):
        return (float(feet[1]) + float(feet[2] or 0) / 12) * UNITS_M["ft"], False
    numbers = [parse_number(part.strip(), units) for part in _SEVERAL.split(cell)]
    if not all(numbers):
        return math.nan, False
    unit = next((number.unit for number in numbers if number and number.unit), "")
    pick = max if units.get(unit) == UNITS_M["ft"] else min  # but "1,250 ft" does
    return max(pick(number.values.values()) for number in numbers if number) * units.get(unit, 1), not unit


def _are_masts(table: FileTable, places: Places, rows: Ints) -> np.ndarray:
    masts = shapely.is_missing(places.shapes[rows])
    for key in (key for key in ("building", "man_made") if key in table.names):
        kinds = table.picked(rows.tolist(), table.names.index(key))
        if key == "building":  # a house may be mapped as a point
            masts &= np.array([not kind for kind in kinds], dtype=bool)
        masts |= np.array([bool(re.search("tower|mast|chimney|crane", kind)) for kind in kinds], dtype=bool)
    return masts


def _told_default_m(job: ReadJob) -> float | None:
    told = job.options.default_height
    if told is None:
        return None
    height_m = _value(told.strip(), LENGTH_UNITS_M)[0]
    if not 0 < height_m <= TALLEST_M:
        raise InputError(
            f'The default height ({job.options.flag("default_height")}) is "{told:.40}". '
            f"Give metres, more than 0 and at most {TALLEST_M:,.0f}."
        )
    return height_m
