"""A message across the window that waits for the operator without stopping them."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from uavplanner_gui.ui.messages import MessageLabel
from uavplanner_gui.ui.text import set_role


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.message = MessageLabel()
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._buttons: list[QPushButton] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(12, 3, 8, 3)
        self._row.addWidget(self.message, 1)
        self.hide()

    def present(self, text: str, role: str, choices: Mapping[str, Callable[[], object]]) -> None:
        """`role` is "warning" or "danger". Each choice is a button, and any of them closes the banner."""
        self.message.setText(text)
        set_role(self, f"{role}-banner")
        for button in self._buttons:
            button.hide()
            button.deleteLater()
        self._buttons = [QPushButton(title) for title in choices]
        for button, act in zip(self._buttons, choices.values(), strict=True):
            button.clicked.connect(self.hide)
            button.clicked.connect(lambda checked=False, act=act: act())
            self._row.addWidget(button)
        self.show()
