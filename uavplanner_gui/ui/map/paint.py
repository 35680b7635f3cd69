"""The few strokes that everything on the map is made of. All sizes are in pixels."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import qtawesome
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFont,
    QFontMetricsF,
    QImage,
    QPagedPaintDevice,
    QPainter,
    QPainterPath,
    QPen,
    QPixmap,
    QPixmapCache,
)

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.ui.map.camera import Bounds, Camera
from uavplanner_gui.ui.theme import Theme

_MOST_ELEMENTS_FOR_A_WIDE_PEN = 600
_WIDEST_BEVELLED_PX = 2  # rounding the corners of so thin a line takes long, and does not show
_DOTS_AT_A_TIME = 400  # Qt keeps Python's lock while it draws them
CENTRED, FROM_THE_LEFT = Qt.AlignmentFlag.AlignCenter.value, Qt.AlignmentFlag.AlignVCenter.value


def tint(colour: str, opacity: float = 1.0) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def font(bold: bool = False, size_px: int = 11) -> QFont:
    result = QFont()
    result.setPixelSize(size_px)
    result.setBold(bold)
    return result


@lru_cache(maxsize=4096)
def text_width(text: str, bold: bool = False, size_px: int = 11) -> int:
    return round(QFontMetricsF(font(bold, size_px)).horizontalAdvance(text))


def write(painter: QPainter, box: QRectF, text: str, colour: str, face: QFont, flags: int = CENTRED) -> None:
    painter.setFont(face)
    painter.setPen(QColor(colour))
    painter.drawText(box, flags | Qt.TextFlag.TextDontClip.value, text)


def stroke(
    painter: QPainter, path: QPainterPath, colour: QColor | str, width: float = 1, dashed: bool = False
) -> None:
    """Qt draws a hairline ten times as fast as any wider line, so a path of many corners gets one."""
    hairline = width <= 1 or path.elementCount() > _MOST_ELEMENTS_FOR_A_WIDE_PEN
    pen = QPen(QColor(colour), 0 if hairline and not on_paper(painter) else width)
    if width > _WIDEST_BEVELLED_PX:
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if dashed:
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        pen.setDashPattern([5, 4] if hairline else [4, 3])
    painter.setPen(pen)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawPath(path)


def fill(
    painter: QPainter, path: QPainterPath, colour: QColor, pattern: Qt.BrushStyle = Qt.BrushStyle.SolidPattern
) -> None:
    """Without smoothing, which is slow: the outline drawn over it hides the steps."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QBrush(colour, pattern))
    painter.drawPath(path)
    painter.restore()


def line_path(pixels: Floats) -> QPainterPath:
    path = QPainterPath()
    path.addPolygon([QPointF(x, y) for x, y in pixels.tolist()])
    return path


def dots(painter: QPainter, pixels: Floats, colour: QColor | str, size: float, square: bool = False) -> None:
    if len(pixels):
        cap = Qt.PenCapStyle.SquareCap if square else Qt.PenCapStyle.RoundCap
        painter.setPen(QPen(QColor(colour), size, Qt.PenStyle.SolidLine, cap))
        for first in range(0, len(pixels), _DOTS_AT_A_TIME):
            painter.drawPointsNp(*pixels[first : first + _DOTS_AT_A_TIME].T.copy())


def ring(painter: QPainter, pixel: Floats, colour: QColor | str, radius: float, width: float = 2) -> None:
    path = QPainterPath()
    path.addEllipse(QPointF(*pixel), radius, radius)
    stroke(painter, path, colour, width)


def card(painter: QPainter, box: QRectF, theme: Theme, edge: str = "") -> None:
    """The ground for words that float over the map."""
    painter.setPen(QPen(QColor(edge or theme.border), 1.5 if edge else 1))
    painter.setBrush(tint(theme.surface, 0.94))
    painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)


@dataclass
class Sprite:
    """A small drawing. A screen gets a kept picture of it, which is many times as fast as setting text."""

    name: str  # tells it from every sprite that looks different
    width: int
    height: int
    draw: Callable[[QPainter, QRectF], None]
    _picture: QPixmap | None = None

    def paint(self, painter: QPainter, left: float, top: float) -> None:
        if self._picture is None and on_paper(painter):
            painter.save()
            painter.translate(left, top)
            self.draw(painter, QRectF(0, 0, self.width, self.height))
            painter.restore()
            return
        if self._picture is None:
            self._picture = self._kept_picture(painter.device().devicePixelRatioF())
        painter.drawPixmap(round(left), round(top), self._picture)

    def _kept_picture(self, density: float) -> QPixmap:
        key, picture = f"map {density} {self.name}", QPixmap()
        if not QPixmapCache.find(key, picture):
            picture = QPixmap(round(self.width * density), round(self.height * density))
            picture.setDevicePixelRatio(density)
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as canvas:
                canvas.setRenderHint(QPainter.RenderHint.Antialiasing)
                self.draw(canvas, QRectF(0, 0, self.width, self.height))
            QPixmapCache.insert(key, picture)
        return picture


def tag(text: str, ground: str, ink: str = "", *, edge: str = "") -> Sprite:
    """A short label. With no `ink`, it is in black or white, whichever reads better on the ground."""

    def draw(painter: QPainter, box: QRectF) -> None:
        painter.setPen(QColor(edge or ground))
        painter.setBrush(QColor(ground))
        painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
        write(painter, box, text, ink or _readable_on(ground), font(bold=True))

    return Sprite(f"tag {ground} {ink} {edge} {text}", text_width(text, bold=True) + 10, 16, draw)


def plain_tag(text: str, theme: Theme, ink: str = "") -> Sprite:
    return tag(text, theme.surface, ink or theme.text, edge=ink or theme.border)


def badge(symbol: str, ground: str, edge: str, size: int = 22) -> Sprite:
    """A round mark with a Material Design icon on it, or a plain one if `symbol` is empty."""

    def draw(painter: QPainter, box: QRectF) -> None:
        painter.setPen(QPen(QColor(edge), 1.6))
        painter.setBrush(QColor(ground))
        painter.drawEllipse(box.adjusted(1, 1, -1, -1))
        if symbol:
            face = qtawesome.font("mdi6", round(size * 0.6))
            write(painter, box, qtawesome.charmap(f"mdi6.{symbol}"), _readable_on(ground), face)

    return Sprite(f"badge {symbol} {ground} {edge} {size}", size, size, draw)


def put(painter: QPainter, sprite: Sprite, x: float, y: float) -> None:
    """Centred on the pixel."""
    sprite.paint(painter, x - sprite.width / 2, y - sprite.height / 2)


def put_all(painter: QPainter, sprite: Sprite, pixels: Floats | list[Floats]) -> None:
    for x, y in np.reshape(pixels, (-1, 2)).tolist():
        put(painter, sprite, x, y)


def draw_image(painter: QPainter, camera: Camera, image: QImage, bounds: Bounds, smooth: bool = True) -> None:
    """Lay an image on its part of the plane. Its edges go on whole pixels, so that tiles leave no seams."""
    density = painter.device().devicePixelRatioF()
    (x, y), scale = camera.centre, camera.scale
    left, right = (camera.width / 2 + (edge - x) / scale for edge in bounds[::2])
    bottom, top = (camera.height / 2 + (y - edge) / scale for edge in bounds[1::2])
    left, top, right, bottom = (
        (edge * density + 0.5 + 1e-4) // 1 / density for edge in (left, top, right, bottom)
    )
    whole = QRectF(left, top, right - left, bottom - top)
    target = whole & QRectF(0, 0, camera.width, camera.height)  # Qt misplaces a hugely enlarged image
    if target.isEmpty():
        return
    across, down = image.width() / whole.width(), image.height() / whole.height()
    corner = target.topLeft() - whole.topLeft()
    source = QRectF(corner.x() * across, corner.y() * down, target.width() * across, target.height() * down)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, smooth)
    painter.drawImage(target, image, source)


def image_of(rgba: np.ndarray) -> QImage:
    """From rows of (red, green, blue, opacity) bytes, top row first."""
    rows, columns, _ = rgba.shape
    image = QImage(np.ascontiguousarray(rgba).data, columns, rows, 4 * columns, QImage.Format.Format_RGBA8888)
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


def on_paper(painter: QPainter) -> bool:
    return isinstance(painter.device(), QPagedPaintDevice)


def _readable_on(ground: str) -> str:
    colour = QColor(ground)
    luminance = (
        0.2126 * colour.redF() ** 2.2 + 0.7152 * colour.greenF() ** 2.2 + 0.0722 * colour.blueF() ** 2.2
    )
    return "#000000" if luminance > 0.2 else "#FFFFFF"
