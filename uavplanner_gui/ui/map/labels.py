"""Placing labels beside their marks, so that none covers another label or a mark."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.paint import Sprite

Sides: TypeAlias = tuple[tuple[float, float], ...]  # (right, down) from the mark

RIGHT_FIRST = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))
BELOW_FIRST = ((0, 1), (0, -1), (-1, 0), (1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
ABOVE_FIRST = ((0, -1), (0, 1), (1, 0), (-1, 0))
ON_THE_SPOT = ((0, 0),)
_ALL_ROUND = (*RIGHT_FIRST, *((x, y) for a in (1, -1) for b in (0.5, -0.5) for x, y in ((a, b), (b, a))))
_FURTHER_PX = (0, 9, 18, 30, 44, 60, 80)
_INTO_THE_GAP_PX = 3  # a mark ends about this far short of its label
_LEADER = "#7A8591"  # shows on a light map and on a dark one


class Labels:
    """Knows which pixels are taken: one bit each, in one integer a row, which tests quickly.

    First come, first served: so keep every mark clear, and then place the labels in order of importance.
    """

    def __init__(self, painter: QPainter, camera: Camera, taken: tuple[int, ...] = ()) -> None:
        self._painter = painter
        self._camera = camera
        self._rows = list(taken) if len(taken) == camera.height else [0] * camera.height
        self._covers: list[QRectF] = []
        self._held: list[tuple[Sprite, int, int]] | None = None

    @property
    def taken(self) -> tuple[int, ...]:
        """For a tool's labels to start from."""
        return tuple(self._rows)

    @contextmanager
    def on_top(self) -> Iterator[None]:
        """Labels placed within are painted at the end, over every leader line."""
        held: list[tuple[Sprite, int, int]] = []
        self._held = held
        yield
        self._held = None
        for label, left, top in held:
            label.paint(self._painter, left, top)

    def cover(self, left: int, top: int, width: int, height: int) -> None:
        """Something will lie on top here. A mark under it gets no leader line, which would be hidden too."""
        self._covers.append(QRectF(left, top, width, height))
        self.reserve(left, top, width, height)

    def keep_clear(self, pixels: Floats, radius: float) -> None:
        size = math.ceil(2 * radius)
        for x, y in pixels[self._camera.sees(pixels, radius)].tolist():
            self.reserve(round(x - radius), round(y - radius), size, size)

    def reserve(self, left: int, top: int, width: int, height: int) -> None:
        bits = (1 << max(left + width, 0)) - (1 << max(left, 0))
        rows = slice(max(top, 0), max(top + height, 0))
        self._rows[rows] = [row | bits for row in self._rows[rows]]

    def place(
        self, label: Sprite, pixel: Floats, gap: float = 9, sides: Sides = RIGHT_FIRST, insist: bool = False
    ) -> bool:
        """On the first free side; or, if the caller insists, further off on a leader line. Else left out."""
        width, height, (x, y) = label.width, label.height, pixel.tolist()
        insist = insist and not any(cover.contains(x, y) for cover in self._covers)
        tries = [(sides, gap), *((_ALL_ROUND, gap + further) for further in _FURTHER_PX if insist)]
        for own_sides, apart in tries:
            for right, down in own_sides:
                left = round(x + right * (apart + width / 2) - width / 2)
                top = round(y + down * (apart + height / 2) - height / 2)
                if self._is_free(left, top, width, height):
                    if apart > gap:
                        end = min(max(x, left), left + width), min(max(y, top), top + height)
                        self._lead(QLineF(x, y, *end), gap - _INTO_THE_GAP_PX)
                    self._put(label, left, top)
                    return True
        return False

    def _is_free(self, left: int, top: int, width: int, height: int) -> bool:
        if not (0 <= left <= self._camera.width - width and 0 <= top <= self._camera.height - height):
            return False
        bits = ((1 << width) - 1) << left
        return not any(map(bits.__and__, self._rows[top : top + height]))

    def _lead(self, line: QLineF, mark_px: float) -> None:
        """From the rim of the mark, which has been drawn already."""
        line.setP1(line.pointAt(mark_px / line.length()))
        self._painter.setPen(QPen(QColor(_LEADER), 1))
        self._painter.drawLine(line)

    def _put(self, label: Sprite, left: int, top: int) -> None:
        self.reserve(left, top, label.width, label.height)
        if self._held is None:
            label.paint(self._painter, left, top)
        else:
            self._held.append((label, left, top))
