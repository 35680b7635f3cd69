"""Small widgets, and short ways to lay them out."""

from collections.abc import Callable

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QAction, QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.text import plain_label, plain_tooltip, set_role

Item = QWidget | QLayout | None  # None is a stretch
Margins = tuple[int, int, int, int]  # left, top, right, bottom
_NO_MARGINS = (0, 0, 0, 0)
DIALOG_MARGINS = (18, 16, 18, 14)


class ActionButton(QPushButton):
    """Triggers the action, and is enabled and checked when it is, under a shorter name."""

    def __init__(self, action: QAction, text: str, role: str = "") -> None:
        super().__init__(action.icon(), text)
        self._action = action
        set_role(self, role)
        self.setCheckable(action.isCheckable())
        self.clicked.connect(self._trigger)
        action.changed.connect(self._follow)
        self._follow()

    def _trigger(self) -> None:
        self._action.trigger()
        self._follow()

    def _follow(self) -> None:
        self.setEnabled(self._action.isEnabled())
        self.setChecked(self._action.isChecked())
        self.setToolTip(self._action.toolTip())


def icon_button(action: QAction) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(action)
    button.setAccessibleName(action.iconText())
    return button


class Fold(QWidget):
    """A heading that folds specialist settings away."""

    def __init__(self, title: str, content: QWidget) -> None:
        super().__init__()
        self.content = content
        self.button = QPushButton(icon("chevron-right", "muted"), title)
        set_role(self.button, "flat")
        self.button.clicked.connect(self._toggle)
        self.setLayout(column(self.button, content, spacing=3))
        content.hide()

    def _toggle(self) -> None:
        opening = self.content.isHidden()
        self.content.setVisible(opening)
        self.button.setIcon(icon("chevron-down" if opening else "chevron-right", "muted"))


class Line(QLabel):
    """One line of plain text that takes the width it is given. The tooltip holds all of it."""

    def __init__(self, role: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setProperty("role", role)

    def say(self, text: str, role: str | None = None, tip: str = "") -> None:
        self.setText(" ".join(text.split()))
        self.setToolTip(plain_tooltip(tip or text))
        if role is not None:
            set_role(self, role)

    def fitted(self) -> tuple[str, QFont]:
        """Large letters shrink to the ordinary size before any text is cut."""
        font, width = self.font(), self.contentsRect().width()
        ordinary = QFont().pointSizeF()
        while font.pointSizeF() > ordinary and QFontMetrics(font).horizontalAdvance(self.text()) >= width:
            font.setPointSizeF(font.pointSizeF() - 0.25)
        return QFontMetrics(font).elidedText(self.text(), Qt.TextElideMode.ElideRight, width), font

    def paintEvent(self, event: QPaintEvent) -> None:
        text, font = self.fitted()
        with QPainter(self) as painter:
            painter.setFont(font)
            painter.drawText(self.contentsRect(), self.alignment(), text)


class Badge(QLabel):
    """A word and an icon in a pill, so that a state never rests on colour alone."""

    def __init__(self) -> None:
        super().__init__()
        self._icon = icon("information-outline")
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setContentsMargins(24, 3, 9, 3)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

    def say(self, text: str, icon_name: str, role: str, tip: str) -> None:
        self._icon = icon(icon_name, role)
        self.setText(text)
        self.setToolTip(plain_tooltip(tip))
        self.setAccessibleDescription(tip)
        set_role(self, role)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = self.palette().color(self.foregroundRole())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(colour)
            colour.setAlpha(22)
            painter.setBrush(colour)
            radius = self.height() / 2
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), radius, radius)
            self._icon.paint(painter, QRect(6, (self.height() - 16) // 2, 16, 16))
        super().paintEvent(event)


class Tile(QFrame):
    """A figure on a card, with its name above and a remark below. `title_html` is never people's text."""

    def __init__(self, title_html: str, remark: str = "") -> None:
        super().__init__()
        self.setProperty("role", "card")
        title = QLabel(title_html)
        title.setTextFormat(Qt.TextFormat.RichText)
        self.value = plain_label(role="title")
        self.remark = Line("muted")
        self.remark.say(remark)
        self.setLayout(column(None, title, self.value, self.remark, None, spacing=0))
        self.setContentsMargins(10, 2, 6, 2)


def button(text: str, icon_name: str, tip: str, action: Callable[[], None]) -> QPushButton:
    made = QPushButton(icon(icon_name), text)
    made.setToolTip(tip)
    made.setAutoDefault(False)
    made.clicked.connect(action)
    return made


def tool(name: str, icon_name: str, action: Callable[[], None]) -> QToolButton:
    """A button with only an icon."""
    made = QToolButton()
    made.setIcon(icon(icon_name))
    made.setIconSize(QSize(20, 20))
    made.setToolTip(name)
    made.setAccessibleName(name)
    made.clicked.connect(action)
    return made


def row(*items: Item, spacing: int = 6, margins: Margins = _NO_MARGINS) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, items, spacing, margins)


def column(*items: Item, spacing: int = 4, margins: Margins = _NO_MARGINS) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, items, spacing, margins)


def panel(layout: QLayout, width: int | None = None) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    if width is not None:
        made.setFixedWidth(width)
    return made


def side_by_side(*widgets: QWidget, gap_px: int = 6) -> QWidget:
    return panel(row(*widgets, spacing=gap_px))


def stacked(*widgets: QWidget, gap_px: int = 6) -> QWidget:
    return panel(column(*widgets, spacing=gap_px))


def scrolling(layout: QLayout, name: str) -> QScrollArea:
    """For text that must never be cut off, however low the tabs are dragged."""
    area = QScrollArea()
    area.setAccessibleName(name)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(panel(layout))
    return area


def _box(
    direction: QBoxLayout.Direction, items: tuple[Item, ...], spacing: int, margins: Margins
) -> QBoxLayout:
    box = QBoxLayout(direction)
    box.setContentsMargins(*margins)
    box.setSpacing(spacing)
    for item in items:
        if item is None:
            box.addStretch(1)
        elif isinstance(item, QLayout):
            box.addLayout(item)
        else:
            box.addWidget(item, 1 if isinstance(item, Line) and direction == box.Direction.LeftToRight else 0)
    return box
