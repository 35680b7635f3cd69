"""The head count and the radius of each row."""

import numpy as np

from uavplanner_gui.files.read.job import Answer, ReadJob
from uavplanner_gui.files.read.numbers import (
    LENGTH_UNITS_M,
    PEOPLE_UNITS,
    column_numbers,
    decimal_mark,
    numeric_share,
)
from uavplanner_gui.files.read.options import NO_COLUMN
from uavplanner_gui.files.read.table import FileTable
from uavplanner_gui.files.read.vocabulary import Role, fold, states_multiples
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.population import MAX_PEOPLE_IN_ROW

_ONE_EACH = Answer("None: each row is one person", {"people": NO_COLUMN})


def head_counts(job: ReadJob, table: FileTable, marks: set[str]) -> Floats | None:
    """None if the table has no head count. Rows without a readable one are rejected."""
    column = _told(job, table, "people") if job.options.people else _guess_people(job, table)
    job.found.chosen["people"] = NO_COLUMN if column is None else table.names[column]
    if column is None:
        job.note("With no head count, each row is one person.")
        return None
    name, cells = table.names[column], table.joined([column])
    if not any(cells):
        raise job.ask(f'The column "{name}" is empty. Which holds the head count?', [_ONE_EACH], "people")
    if states_multiples(f"{name} {table.hints.get(column, '')}"):
        raise InputError(f'The column "{name}" counts in thousands or more. Multiply it out, and rename it.')
    counts = column_numbers(job, cells, PEOPLE_UNITS, decimal_mark(job, name, cells, PEOPLE_UNITS, marks))
    for row in np.flatnonzero(~((counts >= 0) & (counts <= MAX_PEOPLE_IN_ROW))).tolist():
        cell = cells[row]
        table.reject(row, f'"{cell:.40}" in {name} is not a head count.' if cell else f"Its {name} is empty.")
    if not job.options.people:
        job.note(f'The head count was taken from "{name}".')
    return counts


def radii_m(
    job: ReadJob, table: FileTable, marks: set[str], points: np.ndarray, least_m: float = 0
) -> Floats:
    """0 where a row has none. Only the rows in the mask `points` can have one.

    Radii without a unit that are mostly under `least_m` are more likely kilometres or miles, and are refused.
    """
    if not (points & table.usable()).any():
        return np.zeros(len(table))
    column = _told(job, table, "radius_column") if job.options.radius_column else _guess_radius(job, table)
    job.found.chosen["radius_column"] = NO_COLUMN if column is None else table.names[column]
    if column is None:
        return np.zeros(len(table))
    name, cells = table.names[column], table.joined([column])
    units = [word for word in fold(f"{name} {table.hints.get(column, '')}").split() if word in LENGTH_UNITS_M]
    mark = decimal_mark(job, name, cells, LENGTH_UNITS_M, marks)
    radii = column_numbers(job, cells, LENGTH_UNITS_M, mark, LENGTH_UNITS_M[units[0]] if units else 1)
    for row in np.flatnonzero(points & ~(radii >= 0) & (table.cells[:, column] != "")):
        table.reject(row, f'"{cells[row]:.40}" in {name} is not a radius.')
    radii = np.where(points & (radii > 0), radii, 0)
    if not units and radii.any() and numeric_share(table.sample(column), {}):
        if np.median(radii[radii > 0]) < least_m:
            raise InputError(
                f'The numbers in "{name}" are too small to be metres. '
                'Let the heading name its unit, like "radius_km", "radius_nm" or "radius_m".'
            )
        job.note(f'The column "{name}" names no unit, and was read as metres.')
    return radii


def _guess_radius(job: ReadJob, table: FileTable) -> int | None:
    named = [c for c in table.having(Role.RADIUS) if any(cell[0].isdigit() for cell in table.sample(c))]
    if len(named) > 1:
        answers = [Answer(table.names[column], {"radius_column": table.names[column]}) for column in named]
        raise job.ask("Which column holds the radius?", answers)
    return next(iter(named), None)


def counting_columns(table: FileTable) -> list[int]:
    """Columns whose heading suggests a head count, and which hold some numbers."""
    return [
        column
        for column in table.having(Role.PEOPLE, Role.PERHAPS_PEOPLE)
        if _numeric(table, column)
        and (table.roles[column] is Role.PEOPLE or not _numbers_rows(table, column))
    ]


def _told(job: ReadJob, table: FileTable, option: str) -> int | None:
    name = getattr(job.options, option)
    if name.lower() == NO_COLUMN and name not in table.names:
        return None
    return table.find(name, job.options.flag(option))


def _guess_people(job: ReadJob, table: FileTable) -> int | None:
    named = counting_columns(table)
    readable = [column for column in named if _numeric(table, column) >= 0.5]
    if len(readable) == 1 and table.roles[readable[0]] is Role.PEOPLE:
        return readable[0]
    others = [
        column
        for column, name in enumerate(table.names)
        if table.roles[column] is None
        and name not in job.found.chosen.values()
        and _numeric(table, column) >= 0.5
        and not _numbers_rows(table, column)
    ]
    understood = table.shapes is not None or any(table.roles)
    if doubtful := named or ([] if understood else others):
        answers = [
            Answer(f"{table.names[c]} ({', '.join(table.sample(c)[:3]):.40}, …)", {"people": table.names[c]})
            for c in doubtful
        ]
        raise job.ask("Which column holds the head count?", [*answers, _ONE_EACH])
    for column in table.having(Role.PEOPLE):
        job.note(f'The column "{table.names[column]}" holds no numbers.')
    if others:
        names = ", ".join(table.names[column] for column in others[:12])
        job.note(f"No column is headed like a head count. If one of these is, choose it (--people): {names}.")
    return None


def _numeric(table: FileTable, column: int) -> float:
    return numeric_share(table.sample(column), PEOPLE_UNITS)


def _numbers_rows(table: FileTable, column: int) -> bool:
    """Whether a column only counts the rows: 1, 2, 3."""
    cells = table.cells[:20, column].tolist()
    return len(cells) > 2 and any(cells == [str(first + i) for i in range(len(cells))] for first in (0, 1))
