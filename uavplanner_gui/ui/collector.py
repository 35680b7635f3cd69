"""Python's garbage collection, in the GUI thread: collecting in a worker would destroy Qt objects there."""

import gc

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

from uavplanner_gui.ui import tasks

_INTERVAL_MS = 1000


class Collector(QObject):
    """It follows Python's own thresholds, but waits for a drag to end, since a pass can take many frames."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        self._frozen = False
        self._timer = QTimer(self, interval=_INTERVAL_MS)
        self._timer.timeout.connect(self.collect)
        self._timer.start()

    def collect(self) -> None:
        if QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton:
            return
        if not self._frozen and not tasks.busy():
            gc.freeze()  # the window and the libraries stay for good, and are most of what a pass would visit
            self._frozen = True
        due = [count > most for count, most in zip(gc.get_count(), gc.get_threshold(), strict=True)]
        if due[0]:
            gc.collect(2 if all(due) else int(due[1]))
