"""The head count and the radius of each row."""

import numpy as np

from uavplanner_gui.files.read.job import Answer, ReadJob
from uavplanner_gui.files.read.numbers import (
    PEOPLE_UNITS,
    column_numbers,
    decimal_mark,
    numeric_share,
    parse_number,
)
from uavplanner_gui.files.read.options import NO_COLUMN
from uavplanner_gui.files.read.table import SAMPLE_ROWS, FileTable
from uavplanner_gui.files.read.vocabulary import (
    LENGTH_UNITS_M,
    Role,
    Words,
    counts_nothing,
    fold,
    length_unit_m,
    means_total,
    names_diameter,
    names_everyone,
    states_multiples,
)
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.population import MAX_PEOPLE_IN_ROW

_SEXES = (
    Words("m male males men hombres hommes homens männer männlich maschi 男"),
    Words("f w female females women mujeres femmes mulheres frauen weiblich femmine 女"),
)
_LEAST_SERIAL_NUMBER = 10_000_000  # few places hold so many people
_UNIT = Words("unit units uom einheit unité unidad unidade unità")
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
    if states_multiples(table.heading(column)):
        raise InputError(f'The column "{name}" counts in thousands or more. Multiply it out, and rename it.')
    counts = column_numbers(job, cells, PEOPLE_UNITS, decimal_mark(job, name, cells, PEOPLE_UNITS, marks))
    for row in np.flatnonzero(~((counts >= 0) & (counts <= MAX_PEOPLE_IN_ROW))).tolist():
        cell = cells[row]
        table.reject(row, f'"{cell:.40}" in {name} is not a head count.' if cell else f"Its {name} is empty.")
    if not job.options.people:
        job.note(f'The head count was taken from "{name}".')
    return counts


def radii_m(job: ReadJob, table: FileTable, marks: set[str], rows: np.ndarray, least_m: float = 0) -> Floats:
    """0 where a row has none. Only those in the mask `rows` can have one.

    Radii without a unit that are mostly under `least_m` are more likely kilometres or miles, and are refused.
    """
    if not (rows & table.usable()).any():
        return np.zeros(len(table))
    column = _told(job, table, "radius_column") if job.options.radius_column else _guess_radius(job, table)
    job.found.chosen["radius_column"] = NO_COLUMN if column is None else table.names[column]
    if column is None:
        return np.zeros(len(table))
    name, unit_m = table.names[column], length_unit_m(table.heading(column))
    cells, units = table.joined([column]), None if unit_m else _unit_column(table, column)
    if units is not None:
        cells = [
            cell and f"{cell} {unit}".strip() for cell, unit in zip(cells, table.joined([units]), strict=True)
        ]
    mark = decimal_mark(job, name, cells, LENGTH_UNITS_M, marks)
    radii = column_numbers(job, cells, LENGTH_UNITS_M, mark, unit_m or 1)
    for row in np.flatnonzero(rows & ~(radii >= 0) & (table.cells[:, column] != "")):
        table.reject(row, f'"{cells[row]:.40}" in {name} is not a radius.')
    radii = np.where(rows & (radii > 0), radii, 0)
    if not unit_m and (bare := [row for row in np.flatnonzero(radii) if cells[row][-1].isdigit()]):
        if np.median(radii[bare]) < least_m:
            raise InputError(
                f'The numbers in "{name}" are too small to be metres. '
                'Let the heading name its unit, like "radius_km", "radius_nm" or "radius_m".'
            )
        job.note(f'The column "{name}" names no unit, and was read as metres.')
    return radii / 2 if names_diameter(name) else radii


def ask_for_radius(job: ReadJob, table: FileTable, points: Ints) -> None:
    """Before points are left out or joined up for want of a radius, offer the columns that may hold one."""
    if job.options.radius_column or not len(points):
        return
    offers = []
    for column in _unclaimed(job, table):
        cells = [cell for cell in table.picked(points[:SAMPLE_ROWS], column) if cell]
        if numeric_share(cells, LENGTH_UNITS_M) >= 0.5 and not counts_nothing(table.names[column]):
            has_unit = bool(length_unit_m(table.heading(column))) or not numeric_share(cells, {})
            offers.append((not has_unit, column))
    if offers:
        answers = [_offer(table, column, "radius_column") for _, column in sorted(offers)]
        none = Answer("None: the points have no radius", {"radius_column": NO_COLUMN})
        raise job.ask("Which column holds the radius of the points?", [*answers, none])


def _guess_radius(job: ReadJob, table: FileTable) -> int | None:
    named = [c for c in table.having(Role.RADIUS) if any(cell[0].isdigit() for cell in table.sample(c))]
    if len(named) > 1:
        raise job.ask("Which column holds the radius?", [_offer(table, c, "radius_column") for c in named])
    return next(iter(named), None)


def _unit_column(table: FileTable, radius: int) -> int | None:
    """A column of units that follows the radius, or is named after it."""
    for column, name in enumerate(table.names):
        cells = table.sample(column)
        own_name = fold(table.names[radius]).partition(" ")[0]
        related = own_name in fold(name) or (column == radius + 1 and _UNIT.are_all_of(fold(name)))
        if related and cells and all(fold(cell) in LENGTH_UNITS_M for cell in cells):
            return column
    return None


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
    unknown = [column for column in _unclaimed(job, table) if _numeric(table, column) >= 0.5]
    values = {column: _first_values(table, column) for column in named + unknown}
    offers = named + [c for c in unknown if _may_count(table.names[c], values[c])]
    readable = [column for column in named if _numeric(table, column) >= 0.5]
    if len(readable) == 1 and _surely_everyone(table, readable[0], {c: values[c] for c in offers}):
        return readable[0]
    if (total := _sum_of_sexes(table, offers, values)) is not None and readable in ([], [total]):
        return total

    offers.sort(key=lambda c: (table.roles[c] is not Role.PEOPLE, c not in named, *_unlikeliness(values[c])))
    answers = [*(_offer(table, column, "people") for column in offers), _ONE_EACH]
    if named or (offers and table.shapes is None and not any(table.roles)):
        raise job.ask("Which column holds the head count?", answers)
    for column in table.having(Role.PEOPLE):
        job.note(f'The column "{table.names[column]}" holds no numbers.')
    if unknown and job.options.attended:
        raise job.ask("No column is headed like a head count. Does one hold it?", answers, "people")
    if unknown:
        names = ", ".join(table.names[column] for column in list(dict.fromkeys(offers + unknown))[:12])
        flag = job.options.flag("people")
        job.caution(
            f"Check the head count: each row was counted as one person, though there are numbers in {names}. "
            f"Name the right column with {flag} COLUMN, or confirm with {flag} {NO_COLUMN}."
        )
    return None


def _may_count(name: str, values: Floats) -> bool:
    return not counts_nothing(name) and ((values < 0) | (values > _LEAST_SERIAL_NUMBER)).mean() < 0.5


def _surely_everyone(table: FileTable, column: int, values: dict[int, Floats]) -> bool:
    """Under a heading with further words may be a yes or no, or only a part of another column."""
    if table.roles[column] is not Role.PEOPLE:
        return False
    if names_everyone(table.names[column]) or table.hints.get(column, "").startswith("#"):
        return True
    own = values[column]
    is_part = any((other > own).any() and (other >= own)[own >= 0].all() for other in values.values())
    return not is_part and not (_is_flag(own) and len(set(own[own >= 0])) > 1)


def _sum_of_sexes(table: FileTable, columns: list[int], values: dict[int, Floats]) -> int | None:
    """Census tables head their counts T, M and F. To keep secrets, they blur the sum a little."""
    men, women = ([c for c in columns if fold(table.names[c]) in words.all] for words in _SEXES)
    if len(men) != 1 or len(women) != 1:
        return None
    both = values[men[0]] + values[women[0]]
    totals = [
        column
        for column in columns
        if column not in men + women and np.nansum(np.abs(values[column] - both)) < 0.05 * np.nansum(both)
    ]
    totals = [c for c in totals if fold(table.names[c]) == "t" or means_total(table.names[c])]
    return totals[0] if len(totals) == 1 else None


def _unclaimed(job: ReadJob, table: FileTable) -> list[int]:
    lone_axis = not (table.having(Role.X) and table.having(Role.Y))  # then "n" is a number, not north
    return [
        column
        for column, name in enumerate(table.names)
        if (table.roles[column] is None or (lone_axis and table.roles[column] in (Role.X, Role.Y)))
        and name not in job.found.chosen.values()
        and column not in table.position_columns
        and not _numbers_rows(table, column)
    ]


def _offer(table: FileTable, column: int, option: str) -> Answer:
    name = table.names[column]
    return Answer(f"{name} ({', '.join(table.sample(column)[:3]):.40}, …)", {option: name})


def _first_values(table: FileTable, column: int) -> Floats:
    """Only to compare columns, so "1.200" is taken as the larger of its meanings."""
    numbers = (parse_number(cell, PEOPLE_UNITS) for cell in table.cells[:SAMPLE_ROWS, column].tolist())
    return np.array([max(number.values.values()) if number else np.nan for number in numbers])


def _unlikeliness(values: Floats) -> tuple[bool, float]:
    """People mostly come whole, and the total is larger than its parts."""
    return bool((values % 1 > 0).any() or _is_flag(values)), -float(np.nansum(values))


def _is_flag(values: Floats) -> bool:
    return bool(np.isin(values[~np.isnan(values)], (0, 1)).all())


def _numeric(table: FileTable, column: int) -> float:
    return numeric_share(table.sample(column), PEOPLE_UNITS)


def _numbers_rows(table: FileTable, column: int) -> bool:
    """Whether a column only counts the rows: 1, 2, 3."""
    cells = table.cells[:20, column].tolist()
    return len(cells) > 2 and any(cells == [str(first + i) for i in range(len(cells))] for first in (0, 1))
