"""CSV, TSV and pasted rows."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.header import HEAD_ROWS, Texts, names_coordinates, sheet_table
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.table import FileLayer, FileTable

_SEPARATORS = "\t;|,"  # the comma comes last, since it may also be the decimal mark
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.I)
_PLAIN_NUMBERS = re.compile(r"\s*(?:[-+]?\d+(?:[.,]\d+)?(?:\s+|$)){2,}")
_BLOCK_CHARACTERS = 1 << 20


def delimited_layers(job: ReadJob, name: str, text: str) -> list[FileLayer]:
    return [FileLayer(name, lambda: _table(job, text))]


def _table(job: ReadJob, text: str) -> FileTable:
    lines = text.count("\n") + 1
    limits.check_table(lines - HEAD_ROWS)
    csv.field_size_limit(limits.MAX_FILE_BYTES)  # a cell may hold a whole outline
    if stated := _SEPARATOR_LINE.match(text):
        text = text[stated.end() - 1 :]
    separator = stated[1] if stated and stated[1] != '"' else _separator(text)
    try:
        return sheet_table(job, csv.reader(_lines(text), **_dialect(separator), strict=True), lines)
    except csv.Error:  # a stray quote, which must not swallow the rows after it
        return sheet_table(job, (_split(line, separator) for line in _lines(text)), lines)


def _separator(text: str) -> str:
    head = [line for line in islice(_lines(text), HEAD_ROWS) if line.strip()]

    def merit(separator: str) -> tuple[bool, float]:
        """Whether it shows a header with both coordinates, then the share of lines that it splits alike."""
        rows = list(csv.reader(head, **_dialect(separator)))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        alike = max(widths.values(), default=0) / max(len(rows), 1)
        return alike > 0.3 and any(map(names_coordinates, rows[:20])), alike * (
            0.7 if separator == "," else 1
        )

    best = max(_SEPARATORS, key=merit)
    named, alike = merit(best)
    if named or (alike > 0.3 and best != ","):
        return best
    spaced = merit(" ")[0] and alike == 0
    return (
        " " if spaced or sum(bool(_PLAIN_NUMBERS.fullmatch(line)) for line in head) > len(head) / 2 else best
    )


def _dialect(separator: str) -> dict:
    return {"delimiter": separator, "skipinitialspace": True}


def _split(line: str, separator: str) -> Texts:
    line = line.rstrip("\n")
    if line.count('"') % 2:
        return [cell.removeprefix('"') for cell in line.split(separator)]
    return next(csv.reader([line], **_dialect(separator)), [])


def _lines(text: str) -> Iterator[str]:
    """Block by block, so that a large file is not held twice."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(text)
        yield from [line + "\n" for line in text[start:end].removesuffix("\n").split("\n")]
        start = end
