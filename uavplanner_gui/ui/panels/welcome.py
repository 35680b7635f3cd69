"""The first page: every way to begin."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QPushButton, QWidget

from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.controllers.recent import RecentFiles
from uavplanner_gui.ui.icons import application_icon, icon
from uavplanner_gui.ui.text import menu_text, plain_label, plain_tooltip
from uavplanner_gui.ui.widgets import ActionButton, column, side_by_side, stacked

_RECENT_SHOWN = 4
_CARD_WIDTH_PX = 400


class Welcome(QWidget):
    def __init__(self, actions: Actions, recent: RecentFiles) -> None:
        super().__init__()
        self._recent = recent
        self._recent_buttons = [self._recent_button(index) for index in range(_RECENT_SHOWN)]
        self.start_button = _choice(actions.import_people, "Import a people file…", "primary")
        self.start_button.setIcon(icon("account-multiple-plus-outline", "on_accent"))
        examples = [_choice(action, action.text()) for action in actions.examples.actions()]
        for button in examples:
            button.setIcon(icon("play-circle-outline", "accent"))

        page = QGridLayout(self)
        page.setSpacing(16)
        page.addWidget(_heading(), 1, 1, 1, 2)
        own = _card(
            "Plan a mission",
            "Begin with where people are. You can drop a file here.",
            self.start_button,
            _choice(actions.paste, "Paste rows from a spreadsheet"),
        )
        empty = _card(
            "Start empty",
            "Draw the area and place the people yourself.",
            _choice(actions.new, "In longitude and latitude"),
            _choice(actions.new_local, "In plain metres"),
        )
        page.addWidget(own, 2, 1)
        page.addWidget(_card("Try an example", "One click opens it and plans it.", *examples), 2, 2)
        page.addWidget(empty, 3, 1)
        opening = _choice(actions.open, "Open a scenario or plan…")
        page.addWidget(_card("Continue", "", opening, *self._recent_buttons), 3, 2)
        page.addWidget(
            ActionButton(actions.help, "A first mission in five minutes (F1)", "flat"),
            4,
            1,
            Qt.AlignmentFlag.AlignLeft,
        )
        page.setRowStretch(0, 2)
        page.setRowStretch(5, 3)
        page.setColumnStretch(0, 1)
        page.setColumnStretch(3, 1)
        recent.changed.connect(self._show_recent)
        self._show_recent()

    def _recent_button(self, index: int) -> QPushButton:
        button = QPushButton(icon("history", "muted"), "")
        button.setProperty("role", "flat")
        button.setAccessibleName(f"Recent file {index + 1}")
        button.clicked.connect(lambda: self._recent.chosen.emit(self._shown[index]))
        return button

    def _show_recent(self) -> None:
        self._shown = self._recent.paths()[:_RECENT_SHOWN]
        for index, button in enumerate(self._recent_buttons):
            button.setVisible(index < len(self._shown))
        for button, path in zip(self._recent_buttons, self._shown, strict=False):
            name = button.fontMetrics().elidedText(
                path.name, Qt.TextElideMode.ElideMiddle, _CARD_WIDTH_PX - 80
            )
            button.setText(menu_text(name))
            button.setAccessibleName(path.name)
            button.setToolTip(plain_tooltip(str(path)))


def _heading() -> QWidget:
    logo = QLabel()
    logo.setPixmap(application_icon().pixmap(QSize(76, 76), logo.devicePixelRatioF()))
    logo.setFixedWidth(86)
    purpose = plain_label("Keep people connected with drones, and get every drone back.", "muted")
    return side_by_side(logo, stacked(plain_label("uavplanner", "display"), purpose))


def _choice(action: QAction, text: str, role: str = "") -> QPushButton:
    button = ActionButton(action, text, role)
    button.setMinimumHeight(38)
    button.setIconSize(QSize(20, 20))
    return button


def _card(title: str, explanation: str, *buttons: QPushButton) -> QFrame:
    card = QFrame()
    card.setProperty("role", "card")
    card.setMinimumWidth(_CARD_WIDTH_PX)
    remark = [plain_label(explanation, "muted", wrap=True)] if explanation else []
    heading = plain_label(title, "title")
    card.setLayout(column(heading, *remark, *buttons, None, spacing=6, margins=(18, 14, 18, 16)))
    return card
