"""Layers that are drawn in another thread, without holding up the window's frames."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.items import LayerItem, Sheet
from uavplanner_gui.ui.map.layers.base import MapLayer, Pace
from uavplanner_gui.ui.map.scene import Result, Scene, SceneCache
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.tasks import Task, give_way

_SPARE_PX = 256  # drawn beyond each edge, so that panning uncovers no blank
_LEAST_SPARE_PX = 96  # with less left, the next sheet is begun
_BAND_PX = 128

# One layer is drawn at a time. Together they would be no sooner done, and would crowd out the window.
_easel = threading.Lock()


class BackgroundItem(LayerItem):
    """Until a new sheet is ready, the last one is moved and stretched to fit the view."""

    def __init__(self, state: MapState, layer: MapLayer, canvas: QWidget) -> None:
        super().__init__(state, layer)
        self._canvas = canvas
        self._asked: Camera | None = None
        self._sheet: Sheet | None = None
        self._era = 0  # counts the times that the layer was emptied, to tell which sheets come too late
        self._cache = _WorkersCache()
        self._task = Task(self)
        self._task.succeeded.connect(self._show)
        self._task.failed.connect(state.workspace.report)
        state.workspace.scenario_opened.connect(self._start_again)
        for cause in (state.scene_changed, state.restyled):
            cause.connect(self._follow_state)

    def _draw(self, painter: QPainter, scene: Scene) -> None:
        if self._sheet is not None:
            self._sheet.paint(painter, scene.camera)

    def _follow_state(self) -> None:
        self._follow(self.state.scene)

    def _follow(self, scene: Scene) -> None:
        super()._follow(scene)
        view, asked = scene.camera, self._asked
        if not self._inputs or not self._canvas.isVisible():
            self._empty()
        elif not (asked and asked.scale == view.scale and asked.contains(view.grown(_LEAST_SPARE_PX).bounds)):
            self._asked = view.grown(_SPARE_PX)
            wide = replace(scene, camera=self._asked, cache=self._cache)
            self._task.queue(partial(self._work, self._era, wide, self._canvas.devicePixelRatioF()))

    def _work(
        self, era: int, scene: Scene, density: float, report: object, should_stop: Callable[[], bool]
    ) -> tuple[int, Sheet | None]:
        with _easel:
            wanted = era == self._era and not should_stop()
            return era, Sheet.of(self.layer, scene, density, _YieldingPainter) if wanted else None

    def _outdate(self) -> None:
        self._asked = None
        if self.layer.pace is Pace.BACKGROUND_EXACT:
            self._empty()

    def _start_again(self) -> None:
        self._empty()
        self._follow_state()
        self.changed.emit()

    def _empty(self) -> None:
        self._asked = self._sheet = None
        self.legend = []
        self._era += 1

    def _show(self, result: tuple[int, Sheet | None]) -> None:
        era, sheet = result
        if era == self._era and sheet is not None:
            self._sheet, self.legend = sheet, sheet.legend
            self.changed.emit()


class _WorkersCache(SceneCache):
    """What a layer works out once may take seconds, so it leaves the easel to the others meanwhile."""

    _away = False

    def get(self, name: str, inputs: Sequence[Any], make: Callable[[], Result]) -> Result:
        return super().get(name, inputs, make if self._away else partial(self._aside, make))

    def _aside(self, make: Callable[[], Result]) -> Result:
        self._away = True
        _easel.release()
        try:
            return make()
        finally:
            _easel.acquire()
            self._away = False


class _YieldingPainter(QPainter):
    """A stroke keeps Python's lock to its end, so none is begun in the midst of a frame."""

    def drawPath(self, *arguments: Any) -> None:  # type: ignore[override]
        give_way()
        super().drawPath(*arguments)

    def drawImage(self, *arguments: Any) -> None:  # type: ignore[override]
        """In bands, since enlarging a whole picture smoothly takes as long as a frame."""
        whole = self.window()
        for top in range(0, whole.height(), _BAND_PX):
            give_way()
            self.save()
            self.setClipRect(0, top, whole.width(), _BAND_PX, Qt.ClipOperation.IntersectClip)
            super().drawImage(*arguments)
            self.restore()

    def drawPointsNp(self, *arguments: Any) -> None:  # type: ignore[override]
        give_way()
        super().drawPointsNp(*arguments)

    def drawPolygon(self, *arguments: Any) -> None:  # type: ignore[override]
        give_way()
        super().drawPolygon(*arguments)
