"""The steps in order. One is open at a time, and finishing it opens the next."""

from PySide6.QtCore import QRect, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QFont, QKeySequence, QPainter, QPaintEvent, QShortcut
from PySide6.QtWidgets import QAbstractButton, QApplication, QFrame, QScrollArea, QSizePolicy, QWidget

from uavplanner_gui.model.scenario import missing_steps
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.forms.fields import finish_typing
from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.panels.conditions import ConditionsStep
from uavplanner_gui.ui.panels.drones import DronesStep
from uavplanner_gui.ui.panels.goal import GoalStep
from uavplanner_gui.ui.panels.ground import GroundStep
from uavplanner_gui.ui.panels.outlines import AreaStep, ZonesStep
from uavplanner_gui.ui.panels.people import PeopleStep
from uavplanner_gui.ui.panels.radio import RadioStep
from uavplanner_gui.ui.panels.station import StationStep
from uavplanner_gui.ui.panels.step import StepPanel, StepStatus, Tools
from uavplanner_gui.ui.text import set_role
from uavplanner_gui.ui.widgets import column
from uavplanner_gui.ui.workspace import Workspace

_MARKS = {"done": ("check-circle", "good"), "warning": ("alert", "warning")}
_MARK_PX = 22
_TEXT_LEFT_PX = 40
_MARGIN_PX = 5
STEPS = (
    AreaStep,
    StationStep,
    PeopleStep,
    DronesStep,
    GoalStep,
    GroundStep,
    RadioStep,
    ZonesStep,
    ConditionsStep,
)


class StepHeader(QAbstractButton):
    def __init__(self, step: StepPanel) -> None:
        super().__init__()
        self._step = step
        self.status = StepStatus("todo", "")
        self.setText(step.title)
        self.setCheckable(True)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def show_status(self, status: StepStatus) -> None:
        if status == self.status:
            return
        self.status = status
        state = {"todo": "To do. ", "done": "Done. ", "warning": "Warning. "}.get(status.state, "")
        self.setAccessibleDescription(state + status.text)
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(200, 2 * self.fontMetrics().height() + 2 * _MARGIN_PX)

    def heightForWidth(self, width: int) -> int:
        """A long summary wraps."""
        return max(self.summary_box(width).bottom() + 1 + _MARGIN_PX, self.sizeHint().height())

    def summary_box(self, width: int) -> QRect:
        metrics = self.fontMetrics()
        room = QRect(_TEXT_LEFT_PX, _MARGIN_PX + metrics.height(), width - _TEXT_LEFT_PX - _MARGIN_PX, 0)
        room.setHeight(metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, self.status.text).height())
        return room

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, state = self._step.workspace.theme, self.status.state
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self.underMouse() or self.hasFocus():
            painter.setPen(QColor(theme.accent) if self.hasFocus() else Qt.GlobalColor.transparent)
            painter.setBrush(QColor(theme.highlight))
            painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 7, 7)
        mark = _MARKS.get(state, (self._step.icon_name, "accent" if state == "todo" else "muted"))
        icon(*mark).paint(painter, QRect(9, (self.sizeHint().height() - _MARK_PX) // 2, _MARK_PX, _MARK_PX))
        chevron = icon("chevron-up" if self.isChecked() else "chevron-down", "muted")
        chevron.paint(painter, QRect(self.width() - 25, 6, 18, 18))

        summary = self.summary_box(self.width())
        painter.setPen(QColor({"todo": theme.accent, "warning": theme.warning}.get(state, theme.muted)))
        painter.drawText(summary, Qt.TextFlag.TextWordWrap, self.status.text)
        bold = QFont(self.font())
        bold.setBold(True)
        painter.setFont(bold)
        painter.setPen(QColor(theme.text))
        painter.drawText(QRect(summary.left(), _MARGIN_PX, summary.width(), self.height()), self.text())


class StepCard(QFrame):
    """A header that says how far the step has come, and its panel when it is open."""

    def __init__(self, step: StepPanel, parent: QWidget) -> None:
        super().__init__(parent)
        self.step = step
        self.header = StepHeader(step)
        self.setLayout(column(self.header, step, spacing=2))
        self.set_open(False)

    def set_open(self, is_open: bool) -> None:
        if is_open:
            self.step.refresh()
        self.header.setChecked(is_open)
        self.step.setVisible(is_open)
        set_role(self, "card" if is_open else "closed-card")

    def refresh(self) -> None:
        if self.header.isChecked():  # a closed panel catches up when it is opened
            self.step.refresh()
        self.header.show_status(self.step.status())


class StepList(QScrollArea):
    def __init__(self, workspace: Workspace, actions: Actions, tools: Tools, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._missing = missing_steps(workspace.scenario)
        self.opened: str | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        content = QWidget()
        self.setWidget(content)
        self.cards = {kind.key: StepCard(kind(workspace, actions, tools), content) for kind in STEPS}
        content.setLayout(column(*self.cards.values(), None, spacing=0, margins=(8, 0, 8, 0)))
        for number, (key, card) in enumerate(self.cards.items(), 1):
            card.header.clicked.connect(lambda checked, key=key: self._toggle(key))
            QShortcut(QKeySequence(f"Ctrl+{number}"), self).activated.connect(lambda key=key: self._jump(key))

        workspace.scenario_changed.connect(self._follow)
        workspace.scenario_opened.connect(self.open_next)
        workspace.units_changed.connect(self._refresh)
        self._refresh()
        self.open_next()

    def open_step(self, key: str | None) -> None:
        focus = QApplication.focusWidget()
        if focus is not None and self.isAncestorOf(focus) and (target := key or self.opened):
            self.cards[target].header.setFocus()  # or hiding its panel would pass it to whatever comes next
        self.opened = key
        for each, card in self.cards.items():
            card.set_open(each == key)
        QTimer.singleShot(0, self, self._reveal)  # once the cards have their new sizes

    def open_next(self) -> None:
        """The first step that is not done; then the goal, which differs from mission to mission."""
        self.open_step(next(iter(self._missing), GoalStep.key))

    def _toggle(self, key: str) -> None:
        wanted = None if key == self.opened else key
        if finish_typing():  # a refusal must stay in view
            self.open_step(wanted)
        self.cards[key].header.setChecked(key == self.opened)

    def _jump(self, key: str) -> None:
        if finish_typing():
            self.open_step(key)
            self.cards[key].header.setFocus()

    def _reveal(self) -> None:
        if self.opened is not None:
            card, bar = self.cards[self.opened], self.verticalScrollBar()
            bottom_in_view = card.y() + card.heightForWidth(card.width()) - self.viewport().height()
            bar.setValue(min(card.y(), max(bar.value(), bottom_in_view)))

    def _follow(self) -> None:
        before, self._missing = self._missing, missing_steps(self._workspace.scenario)
        self._refresh()
        if self.opened in before and self.opened not in self._missing:
            self.open_next()

    def _refresh(self) -> None:
        for card in self.cards.values():
            card.refresh()
