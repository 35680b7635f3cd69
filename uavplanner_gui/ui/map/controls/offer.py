"""A card on the map: it offers a basemap to a mission that has none, and shows one being read."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QProgressBar, QToolButton

from uavplanner_gui.ui.map.basemap.chooser import BasemapChooser
from uavplanner_gui.ui.map.controls.strip import button
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import row, tool

_BAR_PX = (120, 8)
_WIDEST_NAME_PX = 260


class BasemapOffer(QFrame):
    def __init__(self, chooser: BasemapChooser) -> None:
        super().__init__()
        self._chooser = chooser
        set_role(self, "card")
        self.text = plain_label(role="muted")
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
            each.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setLayout(
            row(self.text, self.progress, self._cancel, *self._choices, spacing=4, margins=(10, 1, 2, 1))
        )
        chooser.changed.connect(self.refresh)
        chooser.progressed.connect(self._advance)

    def refresh(self) -> None:
        path = self._chooser.reading
        name = path and self.fontMetrics().elidedText(
            path.name, Qt.TextElideMode.ElideMiddle, _WIDEST_NAME_PX
        )
        self.text.setText(f"Reading {name}" if path else "Show the place:")
        for each in (self.progress, self._cancel):
            each.setVisible(path is not None)
        for each in self._choices:
            each.setVisible(path is None)
        self.setVisible(path is not None or self._chooser.is_wanted())

    def _advance(self, done: float) -> None:
        self.progress.setValue(round(100 * done))
