"""Messages from the lower layers, which are metric, in the units that the operator has chosen.

A window has units, and so has everything that it owns, its dialogs included.
"""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLabel, QWidget

from uavplanner_gui.ui.units import Units

_IMPERIAL = "imperial"  # the name of a property


def give_units(window: QWidget, units: Units) -> None:
    window.setProperty(_IMPERIAL, units.imperial)
    for label in window.findChildren(MessageLabel):
        label.reword()


def units_of(part: QObject | None) -> Units:
    while part is not None and part.property(_IMPERIAL) is None:
        part = part.parent()
    return Units(imperial=part is not None and part.property(_IMPERIAL))


class MessageLabel(QLabel):
    """Plain text that wraps, and follows its window's units for as long as it stands."""

    def __init__(self, message: str = "", role: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setProperty("role", role)
        self.setText(message)

    def setText(self, message: str) -> None:
        self._message = message
        self.reword()

    def reword(self) -> None:
        super().setText(units_of(self).reworded(self._message))

    def showEvent(self, event: QShowEvent) -> None:
        self.reword()  # it may have had no window when it was given its text
        super().showEvent(event)
