"""Numbers as the operator reads and types them. Everything behind the window is SI."""

import math
import re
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
PREFIXES = (("", 1.0), ("k", 1e3), ("M", 1e6), ("G", 1e9), ("T", 1e12), ("P", 1e15))

# The SI value of a metric unit that a message may name, and what it is said in instead.
_RETOLD = {unit: (1.0, scale) for unit, scale in _IMPERIAL.items()} | {"km": (1e3, Scale("mi", MILE_M))}
_NUMBER = r"-?\d+(?:,\d{3})*(?:\.\d+)?"
_QUANTITY = re.compile(
    rf"""“[^”]*” | "[^"]*" | {_NUMBER},\ {_NUMBER}\ m\b  # people's own words, and positions, stay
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
        return _largest(metres, self.scale("m"), ("mi", MILE_M) if self.imperial else ("km", 1000))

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
        """A message in these units. One that names a key of a file stays metric, as the file is."""
        return (
            _QUANTITY.sub(_retold, message) if self.imperial and not _METRIC_KEY.search(message) else message
        )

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


def significant(number: float) -> str:
    """Three significant digits and at most two decimals, like "4,320", "21.6" or "0.05"."""
    return f"{float(f'{number:.{DIGITS}g}'):z,.2f}".rstrip("0").rstrip(".")


def prefixed(value: float, unit: str) -> str:
    """Like "597 Mbit/J"."""
    return _largest(value, *((prefix + unit, size) for prefix, size in PREFIXES))


def _largest(value: float, *steps: tuple[str, float]) -> str:
    # 999.6 m is 1 km, as it would round to that.
    fitting = [step for step in steps if abs(value) >= step[1] * (1 - 0.5 * 10**-DIGITS)]
    return _rounded(value, Scale(*(fitting[-1] if fitting else steps[0])))


def _rounded(value: float, scale: Scale) -> str:
    return f"{significant(value / scale.size)} {scale.unit}"


def _retold(match: re.Match[str]) -> str:
    if match["unit"] is None:
        return match[0]
    size, scale = _RETOLD[match["unit"]]

    def number(text: str) -> str:
        return significant(float(text.replace(",", "")) * size / scale.size)

    first = number(match["first"]) + match["between"] if match["first"] else ""
    return f"{first}{number(match['last'])} {scale.unit}"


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
