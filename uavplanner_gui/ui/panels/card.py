"""A step in the list: a header that says how far it has come, and its panel when it is open."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QFrame, QWidget

from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.panels.step import StepPanel, StepStatus
from uavplanner_gui.ui.text import plain_tooltip, set_role
from uavplanner_gui.ui.widgets import column

_MARKS = {"done": ("check-circle", "good"), "warning": ("alert", "warning")}
_MARK_PX = 22
_TEXT_LEFT_PX = 40


class StepHeader(QAbstractButton):
    def __init__(self, step: StepPanel) -> None:
        super().__init__()
        self._step = step
        self.status = StepStatus("todo", "")
        self.setText(step.title)
        self.setCheckable(True)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def show_status(self, status: StepStatus) -> None:
        if status == self.status:
            return
        self.status = status
        state = {"todo": "To do. ", "done": "Done. ", "warning": "Warning. "}.get(status.state, "")
        self.setAccessibleDescription(state + status.text)
        self.setToolTip(plain_tooltip(status.text))
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(200, 2 * self.fontMetrics().height() + 12)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, state = self._step.workspace.theme, self.status.state
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self.underMouse() or self.hasFocus():
            painter.setPen(QColor(theme.accent) if self.hasFocus() else Qt.GlobalColor.transparent)
            painter.setBrush(QColor(theme.highlight))
            painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 7, 7)
        mark = _MARKS.get(state, (self._step.icon_name, "accent" if state == "todo" else "muted"))
        icon(*mark).paint(painter, QRect(9, (self.height() - _MARK_PX) // 2, _MARK_PX, _MARK_PX))
        chevron = icon("chevron-up" if self.isChecked() else "chevron-down", "muted")
        chevron.paint(painter, QRect(self.width() - 25, 6, 18, 18))

        metrics = self.fontMetrics()
        line = QRect(_TEXT_LEFT_PX, 6, self.width() - _TEXT_LEFT_PX - 6, metrics.height())
        painter.setPen(QColor({"todo": theme.accent, "warning": theme.warning}.get(state, theme.muted)))
        summary = metrics.elidedText(self.status.text, Qt.TextElideMode.ElideRight, line.width())
        painter.drawText(line.translated(0, metrics.height()), summary)
        bold = QFont(self.font())
        bold.setBold(True)
        painter.setFont(bold)
        painter.setPen(QColor(theme.text))
        painter.drawText(line, self.text())


class StepCard(QFrame):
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
