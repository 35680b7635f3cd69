"""Placing labels beside their marks, so that none covers another."""

from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.paint import Sprite

_CELL_PX = 4
RIGHT_FIRST = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))
BELOW_FIRST = ((0, 1), (0, -1), (-1, 0), (1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
ABOVE_FIRST = ((0, -1), (0, 1), (1, 0), (-1, 0))
ON_THE_SPOT = ((0, 0),)


class Labels:
    """Knows which cells of the screen are taken: one bit each, in one integer a row, which tests quickly."""

    def __init__(self, painter: QPainter, camera: Camera, taken: tuple[int, ...] = ()) -> None:
        self._painter = painter
        self._camera = camera
        self._rows = list(taken) or [0] * (camera.height // _CELL_PX + 1)

    @property
    def taken(self) -> tuple[int, ...]:
        """For another layer's labels to start from."""
        return tuple(self._rows)

    def keep_clear(self, pixels: Floats, radius: float) -> None:
        for x, y in pixels[self._camera.sees(pixels)].tolist():
            self._take(x - radius, y - radius, 2 * radius, 2 * radius)

    def place(
        self,
        label: Sprite,
        pixel: Floats,
        gap: float = 9,
        sides: tuple[tuple[int, int], ...] = RIGHT_FIRST,
        insist: bool = False,
    ) -> bool:
        """On the first free side. If none is, the label is left out, unless the caller insists."""
        width, height, (x, y) = label.width, label.height, pixel.tolist()
        corners = [
            (x + right * (gap + width / 2) - width / 2, y + down * (gap + height / 2) - height / 2)
            for right, down in sides
        ]
        corner = next((each for each in corners if self._is_free(*each, width, height)), None)
        if corner is None and not insist:
            return False
        left, top = corner or corners[0]
        self._take(left, top, width, height)
        label.paint(self._painter, left, top)
        return True

    def _is_free(self, left: float, top: float, width: float, height: float) -> bool:
        if not (0 <= left <= self._camera.width - width and 0 <= top <= self._camera.height - height):
            return False
        rows, bits = self._cells(left, top, width, height)
        return not any(row & bits for row in self._rows[rows])

    def _take(self, left: float, top: float, width: float, height: float) -> None:
        rows, bits = self._cells(left, top, width, height)
        self._rows[rows] = [row | bits for row in self._rows[rows]]

    def _cells(self, left: float, top: float, width: float, height: float) -> tuple[slice, int]:
        column, row = round(left / _CELL_PX), round(top / _CELL_PX)
        bits = (1 << round(width / _CELL_PX)) - 1
        rows = slice(max(row, 0), max(row + round(height / _CELL_PX), 0))
        return rows, bits << min(column, self._camera.width) if column >= 0 else bits >> -column
