"""The codes by which statistics offices name the cells of their grids."""

import re

import shapely
from shapely import Geometry

from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC

_SIZE = r"(?P<size>[1-9]\d{0,5})(?P<kilo>k?)m"
_INSPIRE = re.compile(
    rf"(?:[A-Z]{{2}}_)?CRS(?P<crs>\d{{4,5}})RES{_SIZE}N(?P<north>\d{{1,8}})E(?P<east>\d{{1,8}})", re.I
)
# These leave out as many zeros as the cell's size ends in.
_SHORT = [
    (re.compile(rf"{_SIZE}_?N(?P<north>\d{{2,7}})_?E(?P<east>\d{{2,7}})", re.I), "EPSG:3035"),
    (re.compile(rf"{_SIZE}_?E(?P<east>\d{{2,7}})_?N(?P<north>\d{{2,7}})", re.I), "EPSG:3035"),
    (re.compile(rf"{_SIZE}_(?P<north>6\d{{1,6}})_(?P<east>\d{{1,6}})"), "EPSG:25832"),  # Denmark's
]
_WESTMOST_IN_EUROPE_M = 900_000  # in EPSG:3035; the same codes with less are in some country's own system
_KOREAN_LETTERS = "가나다라마바사아"  # 100 km each
_KOREAN_ORIGIN_M = (700_000, 1_300_000)
_KOREAN = re.compile(rf"([{_KOREAN_LETTERS}])([{_KOREAN_LETTERS}]) ?((?:\d\d){{1,4}})")
_MESH = re.compile(r"([2-6]\d)([2-5]\d)([0-7])([0-7])(?:(\d)(\d)([1-4]{0,3}))?")  # JIS X 0410


def grid_cell(code: str) -> tuple[Geometry, str | None] | None:
    """The square and its coordinate system, or None if the text is no such code."""
    if match := _INSPIRE.fullmatch(code):
        return _square(int(match["east"]), int(match["north"]), _size_m(match)), f"EPSG:{match['crs']}"
    for pattern, crs in _SHORT:
        if match := pattern.fullmatch(code):
            size = str(_size_m(match))
            step_m = 10 ** (len(size) - len(size.rstrip("0")))
            east_m, north_m = int(match["east"]) * step_m, int(match["north"]) * step_m
            known = crs != "EPSG:3035" or east_m >= _WESTMOST_IN_EUROPE_M
            return _square(east_m, north_m, int(size)), crs if known else None
    if match := _KOREAN.fullmatch(code):
        digits = len(match[3]) // 2
        size_m = 10 ** (5 - digits)
        east_m, north_m = (
            origin_m + 100_000 * _KOREAN_LETTERS.index(letter) + size_m * int(number)
            for origin_m, letter, number in zip(
                _KOREAN_ORIGIN_M, match.group(1, 2), (match[3][:digits], match[3][digits:]), strict=True
            )
        )
        return _square(east_m, north_m, size_m), "EPSG:5179"
    return None


def is_mesh_code(code: str) -> bool:
    """Japan's codes are bare numbers, so only a heading can show that they are meant."""
    return bool(_MESH.fullmatch(code))


def mesh_cell(code: str) -> tuple[Geometry, str | None]:
    match = _MESH.fullmatch(code)
    if match is None:
        raise InputError(f'"{code:.40}" is not a mesh code.')
    steps = [(int(match[3]), int(match[4]), 8)]  # rows up, columns across, out of how many
    if match[5]:
        steps.append((int(match[5]), int(match[6]), 10))
        steps += [(*divmod(int(quarter) - 1, 2), 2) for quarter in match[7]]
    south, west, size = float(match[1]), float(match[2]) + 100, 1.0  # a unit is 40′ high and 1° wide
    for up, across, parts in steps:
        size /= parts
        south, west = south + up * size, west + across * size
    return shapely.box(west, south / 1.5, west + size, (south + size) / 1.5), GEOGRAPHIC


def _size_m(match: re.Match[str]) -> int:
    return int(match["size"]) * (1000 if match["kilo"] else 1)


def _square(east_m: int, north_m: int, size_m: int) -> Geometry:
    return shapely.box(east_m, north_m, east_m + size_m, north_m + size_m)
