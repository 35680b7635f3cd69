"""Shares the height between the map and the results, until the operator drags the bar between them."""

import math

from PySide6.QtCore import QEvent, QObject, QSettings
from PySide6.QtWidgets import QWidget

from uavplanner_gui.ui.panels.stage import MapPane

MAP_SHARE = 0.6  # of the window's height, for the drawing surface alone; but the results have a least height
TALLEST_RESULTS_PX = 300
_DRAGGED_KEY = "window/split_dragged"


class MapShare(QObject):
    def __init__(self, stage: MapPane, settings: QSettings, window: QWidget) -> None:
        super().__init__(window)
        self._stage, self._settings, self._window = stage, settings, window
        self._dragged = bool(settings.value(_DRAGGED_KEY, False, bool))
        stage.splitter.splitterMoved.connect(self._give_way)
        stage.splitter.installEventFilter(self)
        stage.results.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        cause = QEvent.Type.Resize if watched is self._stage.splitter else QEvent.Type.Show
        if event.type() == cause and not self._dragged:
            self._share()
        return False

    def _share(self) -> None:
        splitter = self._stage.splitter
        room = splitter.height() - splitter.handleWidth()
        for_map = math.ceil(MAP_SHARE * self._window.height()) + self._stage.map.strip.sizeHint().height()
        for_results = min(max(room - for_map, 1), TALLEST_RESULTS_PX)
        splitter.setSizes([room - for_results, for_results])

    def _give_way(self) -> None:
        self._dragged = True
        self._settings.setValue(_DRAGGED_KEY, True)
