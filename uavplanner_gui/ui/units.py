"""Numbers as the operator reads and types them. Everything behind the window is SI."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QLocale

from uavplanner_gui.model.errors import InputError

FOOT_M = 0.3048
MILE_M = 1609.344
ACRE_M2 = 4046.8564224
POUND_KG = 0.45359237


class Scale(NamedTuple):
    """A unit for a field: the SI value is the typed number times `size`."""

    unit: str
    size: float = 1.0


_IMPERIAL = {"m": Scale("ft", FOOT_M), "m/s": Scale("mph", MILE_M / 3600), "kg": Scale("lb", POUND_KG)}
DIGITS = 3
_MOST_DIGITS = 6
PREFIXES = (("", 1.0), ("k", 1e3), ("M", 1e6), ("G", 1e9), ("T", 1e12), ("P", 1e15))

_NUMBER = r"-?\d+(?:,\d{3})*(?:\.\d+)?"
_QUANTITY = re.compile(
    rf"""“[^”]*” | "[^"]*" | (?<!\w)'[^']*'(?!\w)  # people's own words stay
    | {_NUMBER},\ {_NUMBER}\ m\b  # as do positions
    | (?<![\w.]) (?:(?P<first>{_NUMBER}) (?P<between>\ (?:to|×)\ ))? (?P<last>{_NUMBER})
      \ (?P<unit>m/s|km|kg|m) (?![\w/]) (?![^.,:;]*\.[A-Za-z])  # and so does a file's name""",
    re.VERBOSE,
)
_METRIC_KEY = re.compile(r"\w_(m|mps|kg)\b")


@dataclass(frozen=True)
class Units:
    imperial: bool = False

    def scale(self, si_unit: str) -> Scale:
        """The unit in which a quantity in "m", "m/s" or "kg" is typed. Others stay as they are."""
        return _IMPERIAL.get(si_unit, Scale(si_unit)) if self.imperial else Scale(si_unit)

    def length(self, metres: float) -> str:
        return _rounded(metres, self.length_scale(metres))

    def length_scale(self, metres: float) -> Scale:
        return _fitting(metres, (self.scale("m"), Scale("mi", MILE_M) if self.imperial else Scale("km", 1e3)))

    def height(self, metres: float) -> str:
        """Whole metres or feet, however many."""
        unit, size = self.scale("m")
        return f"{metres / size:z,.0f} {unit}"

    def area(self, square_metres: float) -> str:
        if self.imperial:
            return _largest(square_metres, ("ft²", FOOT_M**2), ("acres", ACRE_M2), ("mi²", MILE_M**2))
        return _largest(square_metres, ("m²", 1), ("ha", 1e4), ("km²", 1e6))

    def speed(self, metres_per_second: float) -> str:
        return _rounded(metres_per_second, self.scale("m/s"))

    def rate(self, bits_per_second: float) -> str:
        return prefixed(bits_per_second, "bit/s")

    def reworded(self, message: str) -> str:
        """A message in these units, to three digits, or to as many as it takes to tell its figures apart.

        One that names a key of a file stays as it is: metric, like the file.
        """
        if _METRIC_KEY.search(message):
            return message
        figures = list({match[0]: match for match in _QUANTITY.finditer(message)}.values())
        for digits in range(DIGITS, _MOST_DIGITS + 1):
            retold = {match[0]: self._retold(match, digits) for match in figures}
            if len(set(retold.values())) == len(retold):
                break
        return _QUANTITY.sub(lambda match: retold[match[0]], message)

    def _retold(self, match: re.Match[str], digits: int) -> str:
        if match["unit"] is None or (match["first"] and not self.imperial):  # a field's limits are exact
            return match[0]
        size, unit = (1e3, "m") if match["unit"] == "km" else (1.0, match["unit"])
        values = [float(text.replace(",", "")) * size for text in (match["first"], match["last"]) if text]
        scale = self.length_scale(min(map(abs, values))) if unit == "m" else self.scale(unit)
        numbers = (significant(value / scale.size, digits) for value in values)
        return f"{(match['between'] or '').join(numbers)} {scale.unit}"

    def duration(self, seconds: float) -> str:
        """The two largest parts, like "2 h 5 min" or "4 min 30 s"."""
        if not math.isfinite(seconds):
            return "unlimited"
        whole = round(abs(seconds))
        if whole >= 3600:
            parts = zip(divmod(round(whole / 60), 60), ("h", "min"), strict=True)
        else:
            parts = zip(divmod(whole, 60), ("min", "s"), strict=True)
        text = " ".join(f"{number} {unit}" for number, unit in parts if number)
        return ("−" if seconds < 0 else "") + text if text else "0 s"


def significant(number: float, digits: int = DIGITS) -> str:
    """Three significant digits and at most two decimals, like "4,320", "21.6" or "0.05"."""
    return f"{float(f'{number:.{digits}g}'):z,.2f}".rstrip("0").rstrip(".")


def prefixed(value: float, unit: str) -> str:
    """Like "597 Mbit/J"."""
    return _largest(value, *((prefix + unit, size) for prefix, size in PREFIXES))


def _largest(value: float, *steps: tuple[str, float]) -> str:
    return _rounded(value, _fitting(value, steps))


def _fitting(value: float, steps: Sequence[tuple[str, float]]) -> Scale:
    # 999.6 m is 1 km, as it would round to that.
    fitting = [step for step in steps if abs(value) >= step[1] * (1 - 0.5 * 10**-DIGITS)]
    return Scale(*(fitting[-1] if fitting else steps[0]))


def _rounded(value: float, scale: Scale) -> str:
    return f"{significant(value / scale.size)} {scale.unit}"


def parse_number(text: str) -> float:
    """A typed number, with either decimal mark. Raises `InputError` rather than guess."""
    typed = re.sub(r"(?<=\d)[\s'](?=\d{3}(?!\d))", "", text.strip()).replace("−", "-")
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", typed) and QLocale().decimalPoint() != ",":
        whole, decimal = typed.replace(",", ""), typed.replace(",", ".")
        raise InputError(f"“{typed}” can be read in two ways. Type {whole} or {decimal}.")
    for group, mark in (",.", ".,"):
        grouped = re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{group}]\d{{3}})+([{mark}]\d*)?", typed)
        if grouped and (grouped[2] or typed.count(group) > 1):
            typed = typed.replace(group, "")
            break
    typed = typed.replace(",", ".")
    if not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", typed) or not math.isfinite(float(typed)):
        raise InputError(f"“{text.strip():.40}” is not a number. Type digits, like 12.5 or 12,5.")
    return float(typed)
