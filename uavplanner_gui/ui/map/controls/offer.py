"""A card on the map: it offers a basemap to a mission that has none, and shows one being read."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QProgressBar, QToolButton, QWidget

from uavplanner_gui.ui.map.basemap.chooser import BasemapChooser
from uavplanner_gui.ui.map.controls.strip import button
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import row, tool

_BAR_PX = (120, 8)
_EDGE_PX, _ABOVE_CREDIT_PX, _LEGEND_PX = 5, 18, 215
_WIDEST_NAME_PX = 260


class BasemapOffer(QFrame):
    def __init__(self, chooser: BasemapChooser, state: MapState, canvas: QWidget) -> None:
        super().__init__(canvas.parentWidget())
        self._chooser, self._state, self._canvas = chooser, state, canvas
        set_role(self, "card")
        self.text = plain_label(role="muted")
        self.text.setContentsMargins(0, 0, 6, 0)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Reading the basemap")
        self.progress.setFixedSize(*_BAR_PX)
        self._cancel = QToolButton()
        self._cancel.setText("Cancel")
        self._cancel.setAccessibleName("Cancel reading the basemap")
        self._cancel.clicked.connect(chooser.cancel)
        self._choices = [
            *map(button, chooser.offers),
            tool("Do not offer a basemap", "close", chooser.decline),
        ]
        for each in self._choices[:-1]:
            each.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        self.setLayout(
            row(self.text, self.progress, self._cancel, *self._choices, spacing=0, margins=(10, 1, 2, 1))
        )
        chooser.changed.connect(self.refresh)
        chooser.progressed.connect(self._advance)
        state.moved.connect(self._settle)
        self.refresh()

    def refresh(self) -> None:
        path = self._chooser.reading
        name = path and self.fontMetrics().elidedText(
            path.name, Qt.TextElideMode.ElideMiddle, _WIDEST_NAME_PX
        )
        self.text.setText(f"Reading {name}" if path else "Basemap:")
        for each in (self.progress, self._cancel):
            each.setVisible(path is not None)
        for each in self._choices:
            each.setVisible(path is None)
        self.setVisible(path is not None or self._chooser.is_wanted())
        self.adjustSize()
        self._settle()

    def _settle(self) -> None:
        """Beside the legend, in the strip that a fitted mission leaves free."""
        canvas, lift = self._canvas.geometry(), _ABOVE_CREDIT_PX if self._state.basemap else _EDGE_PX
        left = max(canvas.right() - _LEGEND_PX - self.width(), _EDGE_PX)
        self.move(left, canvas.bottom() - self.height() - lift)

    def _advance(self, done: float) -> None:
        self.progress.setValue(round(100 * done))
