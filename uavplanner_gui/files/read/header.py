"""From the rows of a sheet to a table: the header among titles, tags, units and totals."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

import numpy as np
from numpy.dtypes import StringDType

from uavplanner_gui.files.angles import hemisphere_letters, plain_signs
from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.cells import angle_in, holds_pair, holds_shape
from uavplanner_gui.files.read.hemispheres import HEMISPHERE_LETTERS
from uavplanner_gui.files.read.job import LOADED, ReadJob
from uavplanner_gui.files.read.numbers import PEOPLE_UNITS, parse_number
from uavplanner_gui.files.read.table import Cells, FileTable, distinct_names
from uavplanner_gui.files.read.vocabulary import (
    LENGTH_UNITS_M,
    Role,
    Words,
    angle_part,
    fold,
    means_total,
    role_of,
    states_multiples,
)
from uavplanner_gui.model.arrays import Ints
from uavplanner_gui.model.errors import InputError

HEAD_ROWS = 100
TOTALS = "It is a row of totals."
_FOOT_ROWS = 4  # notes may follow the totals
_CHUNK_CELLS = 2_000  # few enough rows to be freed before the garbage collector looks at them
_UNIT_WORDS = Words("dd dms decimal decimales rad radians").all | {*LENGTH_UNITS_M, *PEOPLE_UNITS}

Texts = list[str]


def sheet_table(job: ReadJob, rows: Iterable[Texts], most_rows: int) -> FileTable:
    remaining = iter(rows)
    head = [[cell.strip() for cell in row] for row in islice(remaining, HEAD_ROWS)]
    if len(head) == HEAD_ROWS and not any(map(any, head)):
        raise InputError(f"The first {HEAD_ROWS} rows are empty. Move the table to the top.")
    limits.check_table(0, max(map(len, head), default=0))
    at, has_header = _find_header(head)
    headings = _headings(head, at) if has_header else [""] * max(map(len, head[at:]), default=0)
    first = at + has_header
    above = head[at - 1] if has_header and at and names_coordinates(head[at - 1]) else []
    hints = dict(enumerate(above))
    for index in range(first, len(head)) if has_header else ():
        if any(head[index]) and not _explains_header(head[index], head[index + 1 :]):
            break
        hints |= {c: f"{cell} {hints.get(c, '')}".strip() for c, cell in enumerate(head[index]) if cell}
        first = index + 1

    # Rows above the header that look like data are kept, to be reported.
    body = chain(
        (row if _is_data(row) and i < at else [] for i, row in enumerate(head[:first])), head[first:]
    )
    cells, numbers, overlong = _load(job, chain(body, remaining), headings, most_rows)
    table = FileTable(distinct_names(headings), cells, numbers, hints, has_header=has_header)
    for row in np.flatnonzero(table.numbers <= at):
        table.reject(row, "It lies above the header.")
    for row in np.flatnonzero(np.isin(table.numbers, overlong)):
        table.reject(
            row, "It has more cells than the header. Put quotes round any cell with a separator in it."
        )
    for foot in range(max(len(table) - _FOOT_ROWS, 1), len(table)):
        if any(map(means_total, table.cells[foot].tolist())):
            table.reject(foot, TOTALS)
    return table


def names_coordinates(row: Sequence[str]) -> bool:
    roles = set(map(role_of, row))
    if {Role.LATITUDE, Role.LONGITUDE} <= roles:
        return True
    return {Role.X, Role.Y} <= roles and not any(_is_number(cell) and len(cell) != 4 for cell in row)


def _find_header(head: list[Texts]) -> tuple[int, bool]:
    """The index of the header; where there is none, that of the first row of data."""
    named = None
    for index, row in enumerate(head):
        if names_coordinates(row) and (named is None or not _only_units(row)):
            named = index  # a later one wins, since a title may mention both coordinates
        elif named is not None and _is_data(row):
            break
    if named is not None:
        return named, True
    first_data = next((index for index, row in enumerate(head) if _is_data(row)), len(head))
    above = [index for index in range(first_data) if any(head[index])]
    wide = [index for index in above if _filled(head[index]) > 1]  # the first of them explains nothing
    above = [index for index in above if index in wide[:1] or not _only_units(head[index])]
    if not above:
        return first_data, False
    if first_data == len(head):
        return max(above, key=lambda index: _filled(head[index])), True
    at = max(above, key=lambda i: (sum(role_of(cell) is not None for cell in head[i]), _filled(head[i]), i))
    is_comment = head[at][0].startswith("#") and len(head[at]) != len(head[first_data])
    is_title = is_comment or (_filled(head[at]) == 1 and len(head[at]) < _filled(head[first_data]))
    return (first_data, False) if is_title else (at, True)


def _headings(head: list[Texts], at: int) -> Texts:
    """In a header of two rows, a cell that spans both is stored in the upper one."""
    upper = head[at - 1] if at and _filled(head[at - 1]) > 1 and not _is_data(head[at - 1]) else []
    return [cell or (upper[column] if column < len(upper) else "") for column, cell in enumerate(head[at])]


def _explains_header(row: Texts, below: list[Texts]) -> bool:
    """Tags, units, hemispheres or the headings once more: no numbers, but such words over numbers."""
    if _is_tags(row):
        return True
    data = next(filter(_is_data, below), [])
    return not (_is_data(row) or any(map(_is_number, row))) and any(
        (_is_number(value) or holds_pair(value)) and (_is_unit(cell) or role_of(cell) is not None)
        for cell, value in zip(row, data, strict=False)
    )


def _only_units(row: Texts) -> bool:
    return _is_tags(row) or (any(row) and all(_is_unit(cell) or not fold(cell) for cell in row))


def _is_tags(row: Texts) -> bool:
    return _filled(row) > 1 and all(cell.startswith("#") for cell in row if cell)


def _is_unit(cell: str) -> bool:
    words = fold(hemisphere_letters(plain_signs(cell[:60]).upper())).split()
    if not words:
        return angle_part(cell) is not None
    return states_multiples(cell) or all(
        word in _UNIT_WORDS or word.upper() in HEMISPHERE_LETTERS or angle_part(word) is not None
        for word in words
    )


def _is_data(row: Texts) -> bool:
    return sum(map(_is_number, row)) >= 2 or any(holds_shape(cell) or holds_pair(cell) for cell in row)


def _is_number(cell: str) -> bool:
    return bool(cell) and (parse_number(cell, {}) is not None or not math.isnan(angle_in(cell)))


def _filled(row: Texts) -> int:
    return sum(map(bool, row))


def _load(
    job: ReadJob, rows: Iterator[Texts], headings: Texts, most_rows: int
) -> tuple[Cells, Ints, list[int]]:
    """The rows that are not blank, their numbers, and the numbers of those that a stray separator shifted."""
    width = len(headings)
    limits.check_table(most_rows - HEAD_ROWS, width)
    named = max((column + 1 for column, heading in enumerate(headings) if heading), default=width)
    cells, numbers = np.empty((most_rows, width), dtype=StringDType()), np.empty(most_rows, dtype=np.int64)
    overlong, seen, kept = [], 0, 0
    while chunk := list(islice(rows, _CHUNK_CELLS // max(width, 1) + 1)):
        job.advance(LOADED * seen / most_rows)
        shifted = np.zeros(len(chunk), dtype=bool)
        for index, row in enumerate(chunk) if set(map(len, chunk)) != {width} else ():
            shifted[index] = len(row) > width and any(cell.strip() for cell in row[named:])
            chunk[index] = (row + [""] * width)[:width]
        texts = list(map(str.strip, chain.from_iterable(chunk)))
        block = np.array(texts, dtype=StringDType()).reshape(len(chunk), width)
        filled = np.flatnonzero(block.astype(bool).any(axis=1) | shifted)
        overlong += (seen + 1 + np.flatnonzero(shifted)).tolist()
        if len(filled) == len(block):
            cells[kept : kept + len(filled)] = block
        else:  # not block[filled]: see `FileTable.picked`
            for place, index in enumerate(filled.tolist(), kept):
                cells[place] = texts[index * width : (index + 1) * width]
        numbers[kept : kept + len(filled)] = seen + 1 + filled
        seen, kept = seen + len(chunk), kept + len(filled)
    return cells[:kept], numbers[:kept], overlong
