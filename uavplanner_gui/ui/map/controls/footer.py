"""The line under the map: what to do next, and where the pointer is."""

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from uavplanner_gui.files.positions import format_position
from uavplanner_gui.ui.map.gestures import Gestures
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.text import plain_label, plain_tooltip


class Footer(QWidget):
    def __init__(self, state: MapState, gestures: Gestures) -> None:
        super().__init__()
        self._state, self._gestures = state, gestures
        self.hint = plain_label()
        self.hint.setAccessibleName("What to do on the map")
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.position = plain_label(role="muted")
        self.position.setAccessibleName("The pointer's position")
        self.position.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        # A fixed size, or every move of the pointer would lay out the window again.
        widest = self.fontMetrics().size(0, "-88.888888, -188.888888 ")
        self.position.setFixedSize(widest)
        self.elevation = plain_label(role="muted")
        self.elevation.setAccessibleName("The ground's elevation under the pointer")
        self.elevation.setAlignment(self.position.alignment())
        self.elevation.setFixedSize(self.fontMetrics().size(0, "Elevation 88,888 ft "))
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 2, 8, 2)
        row.addWidget(self.hint, 1)
        row.addWidget(self.elevation)
        row.addWidget(self.position)
        gestures.changed.connect(self._show)
        state.scene_changed.connect(self._show_elevation)
        self._show()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show()

    def _show(self) -> None:
        hint, pointer, scenario = self._gestures.hint(), self._gestures.pointer, self._state.scenario
        self.hint.setText(
            self.hint.fontMetrics().elidedText(hint, Qt.TextElideMode.ElideRight, self.hint.width())
        )
        self.hint.setToolTip("" if self.hint.text() == hint else plain_tooltip(hint))
        self.hint.setAccessibleDescription(self._state.notice or hint)
        unit = "" if scenario.geographic else " m"
        self.position.setText(
            "" if pointer is None else format_position(pointer.position, scenario.crs) + unit
        )
        self._show_elevation()

    def _show_elevation(self) -> None:
        terrain, pointer, text = self._state.scenario.terrain, self._gestures.pointer, ""
        if terrain and pointer:
            height_m, units = float(terrain.heights_at(pointer.position)), self._state.workspace.units
            text = "Ground unknown" if math.isnan(height_m) else f"Elevation {units.height(height_m)}"
        self.elevation.setVisible(terrain is not None)
        self.elevation.setText(text)
