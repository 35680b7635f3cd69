"""Numbers as tables hold them: either decimal mark, thousands marks, and units."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from uavplanner_gui.files.angles import plain_signs
from uavplanner_gui.files.read.job import Answer, ReadJob
from uavplanner_gui.files.read.vocabulary import Words, fold
from uavplanner_gui.model.arrays import Floats

PEOPLE_UNITS = dict.fromkeys(
    Words(
        "people persons person pers p pax ppl residents inhabitants evacuees users personen einwohner "
        "ew personnes habitants hab personas habitantes pessoas persone abitanti ab kişi osób orang "
        "jiwa ind individuals чел человек 人 名 명"
    ).all,
    1.0,
)
MARKS = {"point": ".", "comma": ","}

_OTHER = {".": ",", ",": "."}
_CELL = re.compile(
    r"(?:~|≈|約|约|ca\.|approx\.?|about)? ?([-+]?[.,]?\d(?:[\d.,' ]*\d)?(?:e[-+]?\d+)?)\.? ?(\D*)", re.I
)
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_WITH_DECIMAL = {
    mark: re.compile(
        rf"[-+]?(?:\d*|[1-9]\d{{0,2}}(?:[{other} ']\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})(?:[{mark}]\d+)?"
        r"(?:e[-+]?\d+)?",
        re.I,
    )
    for mark, other in _OTHER.items()
}
_CHUNK_CELLS = 2_000


class Number(NamedTuple):
    """A cell's value under each decimal mark that it could have been written with."""

    values: dict[str, float]
    unit: str = ""

    @property
    def proves(self) -> str | None:
        """The decimal mark, if the cell shows it."""
        return next(iter(self.values)) if len(self.values) == 1 else None

    @property
    def ambiguous(self) -> bool:
        return len(set(self.values.values())) > 1


def parse_number(cell: str, units: Mapping[str, float]) -> Number | None:
    """None for prose, and for a unit that is not listed: "3 families" is not three people."""
    match = _CELL.fullmatch(leading_minus(plain_signs(cell))) if len(cell) < 60 else None
    if match is None:
        return None
    digits, unit = match[1], fold(match[2])
    if match[2] and (unit not in units or re.search(r"[^\w.]", match[2])):
        return None
    values = {
        mark: float(re.sub(rf"[{_OTHER[mark]} ']", "", digits).replace(",", "."))
        for mark, form in _WITH_DECIMAL.items()
        if form.fullmatch(digits) and not (mark == "," and digits.count(",") > 1)
    }
    return Number(values, unit) if values else None


def leading_minus(text: str) -> str:
    """Accounting formats write a negative number as (12.5) or 12.5-."""
    match = re.fullmatch(r"\(([\d.,]+)\)|([\d.,]+)-", text)
    return f"-{match[1] or match[2]}" if match else text


def numeric_share(cells: Sequence[str], units: Mapping[str, float]) -> float:
    return sum(parse_number(cell, units) is not None for cell in cells) / max(len(cells), 1)


def proven_marks(cells: Sequence[str], units: Mapping[str, float]) -> set[str]:
    numbers = (parse_number(cell, units) for cell in cells)
    return {number.proves for number in numbers if number and number.proves}


def column_numbers(
    job: ReadJob, cells: list[str], units: Mapping[str, float], mark: str, scale: float = 1
) -> Floats:
    """The values of a column, NaN where a cell holds none. `scale` is for cells without a unit."""

    def careful(cell: str) -> float:
        number = parse_number(cell, units)
        if number is None:
            return math.nan
        return number.values[number.proves or mark] * (units[number.unit] / scale if number.unit else 1)

    return convert(job, cells, careful, mark) * scale


def convert(job: ReadJob, cells: list[str], careful: Callable[[str], float], mark: str) -> Floats:
    """Runs of plain numbers with the given decimal mark are converted at once, and the rest by `careful`."""
    careful = lru_cache(maxsize=1 << 16)(careful)
    plain = re.compile(rf"-?\d+(?:[{mark}]\d+)?")

    def one(cell: str) -> float:
        return float(cell.replace(",", ".")) if plain.fullmatch(cell) else careful(cell)

    values = np.empty(len(cells))
    for start in range(0, len(cells), _CHUNK_CELLS):
        job.advance()
        chunk = cells[start : start + _CHUNK_CELLS]
        text = "\0".join(chunk)
        try:
            if "_" in text or _OTHER[mark] in text:
                raise ValueError
            values[start : start + len(chunk)] = list(map(float, text.replace(",", ".").split("\0")))
        except ValueError:
            values[start : start + len(chunk)] = list(map(one, chunk))
    values[~np.isfinite(values)] = np.nan
    return values


def decimal_mark(
    job: ReadJob, name: str, cells: list[str], units: Mapping[str, float], table: set[str]
) -> str:
    """The mark by which to read "1.200": the one that the column, or else the `table`, shows elsewhere."""
    if job.options.decimal:
        return MARKS[job.options.decimal]
    marked = [cell for cell in dict.fromkeys(cells) if not cell.isdigit()]
    own = proven_marks(marked[:: len(marked) // 1000 + 1], units)
    if len(own) == 1 and table <= own:
        return own.pop()
    shown = own | table
    for cell in job.watch(marked):
        number = parse_number(cell, units)
        if number is None or not number.ambiguous:
            continue
        mark = "." if "." in _EITHER_WAY.findall(plain_signs(cell)) else ","
        if shown == {_OTHER[mark]} or (not shown and mark == ","):
            shown = {_OTHER[mark]}
            continue
        raise job.ask(
            f'What does "{cell}" in the column "{name}" mean?',
            [Answer(_in_words(number.values[sign]), {"decimal": word}) for word, sign in MARKS.items()],
        )
    return "," if shown == {","} else "."


def _in_words(value: float) -> str:
    return f"Exactly {value:.0f}" if value.is_integer() else f"Between {int(value)} and {int(value) + 1}"
