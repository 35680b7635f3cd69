"""A small map that stands still."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from uavplanner_gui.ui.map.camera import Bounds, Camera
from uavplanner_gui.ui.map.layers.instruments import draw_instruments, scale_bar
from uavplanner_gui.ui.map.layers.stack import paint_scene
from uavplanner_gui.ui.map.scene import Scene
from uavplanner_gui.ui.theme import DARK, LIGHT

ROOMY_PX = (300, 170)  # the least size that has labels, a grid and a scale bar
_SIDE_PX = 26


class Thumbnail(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.bounds: Bounds = (0, 0, 0, 0)  # on the scene's plane
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_scene(self, scene: Scene, bounds: Bounds) -> None:
        self.scene, self.bounds = scene, bounds
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = DARK if self.palette().window().color().lightness() < 128 else LIGHT
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.map_background)
            painter.setPen(theme.border)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            if self.scene is not None:
                width, height = self.width(), self.height()
                camera = Camera(width=width, height=height, tiny=width < ROOMY_PX[0] or height < ROOMY_PX[1])
                scene = replace(self.scene, theme=theme, camera=camera.fitted(self.bounds, _SIDE_PX))
                paint_scene(painter, scene)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                draw_instruments(painter, scene, None if scene.camera.tiny else scale_bar(scene))
