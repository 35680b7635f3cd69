"""The line at the foot of the window: the map's hint or a passing message, and where the pointer is."""

from PySide6.QtWidgets import QStackedWidget, QStatusBar

from uavplanner_gui.ui.map.controls.footer import Footer
from uavplanner_gui.ui.widgets import Line

_MESSAGE_MS = 10_000


class StatusBar(QStatusBar):
    """Messages get a label of their own: Qt paints them through a widget that is added meanwhile."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizeGripEnabled(False)
        self.message, self._lines = Line(), QStackedWidget()
        self.message.setContentsMargins(8, 0, 8, 0)
        self._lines.addWidget(self.message)
        self.addPermanentWidget(self._lines, 1)
        self.messageChanged.connect(self._refresh)

    def tell(self, text: str) -> None:
        self.showMessage(text, _MESSAGE_MS)

    def take_footer(self, footer: Footer) -> None:
        self._lines.addWidget(footer)
        self.addPermanentWidget(footer.elevation)
        self.addPermanentWidget(footer.position)
        self.setContentsMargins(0, 0, 8, 0)
        self._refresh()

    def _refresh(self) -> None:
        self.message.say(self.currentMessage())
        self._lines.setCurrentIndex(0 if self.currentMessage() else self._lines.count() - 1)
