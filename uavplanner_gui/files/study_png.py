"""A study's charts as one picture. It needs neither Qt nor a display."""

import contextlib
import io
import itertools
import math
import textwrap
from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont, PngImagePlugin

from uavplanner_gui.files.atomic import write_atomic
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.model.scale import step_at_least, step_label
from uavplanner_gui.model.study import Chart, Study

CHARTS_ACROSS = 2
MOST_MARKERS = 15  # on one curve

# Lengths are in pixels of a picture twice the final size: Pillow's lines are smooth only once reduced.
_WIDTH, _HEIGHT = 1800, 1320  # of one chart
_TOP, _RIGHT = 110, 1700  # of its plot. On the other two sides, labels and the key take what they need
_LINE, _DIGIT = 60, 24  # the height of a line of text, and the width of a figure
_MOST_STEPS = 8
_MARKERS = ((24, 0), (4, 0), (3, 0), (4, 45), (3, 180), (5, 0))  # sides and turn: told apart in grey, too
_FONTS = ("DejaVuSans.ttf", "Arial.ttf", "arial.ttf")  # Pillow's own has little but English letters


def write_study_png(study: Study, path: str | Path) -> None:
    count = max(1, len(study.charts))
    across, down = min(count, CHARTS_ACROSS), math.ceil(count / CHARTS_ACROSS)
    title = textwrap.wrap(study.title, 55 * across, max_lines=3)
    top = _LINE * (len(title) + 1)
    picture = Image.new("RGB", (across * _WIDTH, top + down * _HEIGHT), "white")
    for number, line in enumerate(title, 1):
        _write(picture, (picture.width / 2, number * _LINE), line, size=50)
    for number, chart in enumerate(study.charts):
        picture.paste(_chart(chart), (number % across * _WIDTH, top + number // across * _HEIGHT))
    data, about = io.BytesIO(), PngImagePlugin.PngInfo()
    about.add_text("Title", study.title)
    picture.reduce(2).save(data, "PNG", pnginfo=about, dpi=(150, 150))
    write_atomic(path, data.getvalue())


def whole_axes(chart: Chart) -> tuple[bool, ...]:
    """Whether x and y hold only whole numbers, like drones, so that no tick should fall between them."""
    return tuple(all(value == round(value) for value in values) for values in _values(chart))


def _values(chart: Chart) -> list[list[float]]:
    return [
        [v for series in chart.series for v in getattr(series, axis) if math.isfinite(v)] for axis in "xy"
    ]


def _chart(chart: Chart) -> Image.Image:
    x_ticks, y_ticks = map(_ticks, _values(chart), whole_axes(chart))
    left = 2.5 * _LINE + _DIGIT * max(map(len, y_ticks.values()))
    bottom = _HEIGHT - _LINE * (4 + math.ceil(len(chart.series) / 2))
    picture = Image.new("RGB", (_HEIGHT, _WIDTH), "white")  # on its side, for the upright label
    _write(picture, (_HEIGHT - (_TOP + bottom) / 2, _LINE), chart.y_label)
    picture = picture.transpose(Image.Transpose.ROTATE_90)
    _write(picture, ((left + _RIGHT) / 2, _TOP / 2), chart.title, size=46)
    _write(picture, ((left + _RIGHT) / 2, bottom + 2 * _LINE), chart.x_label)

    pen = ImageDraw.Draw(picture)
    columns, rows = np.linspace(left, _RIGHT, len(x_ticks)), np.linspace(bottom, _TOP, len(y_ticks))
    for x, label in zip(columns, x_ticks.values(), strict=True):
        pen.line([(x, _TOP), (x, bottom)], "gainsboro", 2)
        _write(picture, (x, bottom + 0.8 * _LINE), label)
    for y, label in zip(rows, y_ticks.values(), strict=True):
        pen.line([(left, y), (_RIGHT, y)], "gainsboro", 2)
        _write(picture, (left - _LINE / 2, y), label, anchor="rm")
    pen.line([(left, _TOP), (left, bottom), (_RIGHT, bottom)], "black", 3)

    for index, series in enumerate(chart.series):
        xs, ys = np.interp(series.x, list(x_ticks), columns), np.interp(series.y, list(y_ticks), rows)
        _curve(pen, list(zip(xs, ys, strict=True)), index, slice(None, None, len(xs) // MOST_MARKERS + 1))
        x, y = left + index % 2 * (_RIGHT - left) / 2, bottom + _LINE * (3.4 + index // 2)
        _curve(pen, [(x, y), (x + 40, y), (x + 80, y)], index, slice(1, 2))
        _write(picture, (x + 100, y), series.name, anchor="lm")
    return picture


def _ticks(values: list[float], whole: bool) -> dict[float, str]:
    """Round values and their labels: at least two, and spanning the curves."""
    low, high = min(values, default=0), max(values, default=0)
    least = (high - low or abs(high) or 1) / _MOST_STEPS
    step = step_at_least(max(least, 1) if whole else least)
    first, last = math.floor(low / step), math.ceil(high / step)
    spare = first == last
    return {n * step: step_label(n * step, step) for n in range(first - spare, last + spare + 1)}


def _curve(pen: ImageDraw.ImageDraw, points: list[tuple[float, float]], index: int, marked: slice) -> None:
    for gap, run in itertools.groupby(points, lambda point: math.isnan(point[1])):
        if not gap:
            pen.line(list(run), circle_colour(index), 6, joint="curve")
    for x, y in points[marked]:
        if not math.isnan(y):
            pen.regular_polygon((x, y, 14), *_MARKERS[index % len(_MARKERS)], fill=circle_colour(index))


def _write(
    picture: Image.Image, at: tuple[float, float], text: str, size: int = 40, anchor: str = "mm"
) -> None:
    font = _system_font(size)
    text = text if font else text.replace("η", "eta")
    ImageDraw.Draw(picture).text(at, text, "black", font, anchor, font_size=size)


@cache
def _system_font(size: int) -> ImageFont.FreeTypeFont | None:
    for name in _FONTS:
        with contextlib.suppress(OSError):
            return ImageFont.truetype(name, size)
    return None
