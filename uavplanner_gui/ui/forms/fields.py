"""A text field and a list of choices that change nothing by accident."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QStyle, QStyleOptionFrame

from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.messages import units_of
from uavplanner_gui.ui.text import set_role

_FILE_KEY = re.compile(r" \(\w+\.\w+\)")  # like " (operation.ceiling_m)": of use in a file, not in a form
_TEXT_MARGIN_PX = 2  # as a line edit has
_WINDOW_KEYS = ("Ctrl+E", "Ctrl+K")  # on X11 a line edit would take these, as Emacs does


class Field(QLineEdit):
    """Hands what was typed to `commit` on Enter or on leaving. `commit` refuses with an `InputError`.

    Text that the operator did not change is never committed, so a rounded value cannot drift. Once
    left, a field always shows the value that is in force.
    """

    complained = Signal(str)  # empty when all is well again

    def __init__(self, name: str, commit: Callable[[str], None]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._commit = commit
        self._in_force = self._complaint = ""
        self._just_entered = False

    def show_value(self, text: str) -> None:
        """Typing in progress survives, unless the value itself has changed."""
        if text != self._in_force:
            self._in_force = text
            self._restore()

    def finish(self) -> bool:
        """Commit what was typed. False if it was refused, and then the text stays to be corrected."""
        if self.text() == self._in_force:
            return True
        typed = self.text()
        self.setText(self._in_force)  # first, so that nothing `commit` sets off can commit it again
        try:
            self._commit(typed)
        except InputError as error:
            self.setText(typed)
            self._complain(_FILE_KEY.sub("", str(error)))
            return False
        self._restore()
        return True

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            typing = self.text() != self._in_force
            if event.key() == Qt.Key.Key_Escape and typing:
                event.accept()
                return True
            keys = QKeySequence.StandardKey
            nothing_to_undo = not typing and (event.matches(keys.Undo) or event.matches(keys.Redo))
            if nothing_to_undo or QKeySequence(event.keyCombination()).toString() in _WINDOW_KEYS:
                event.ignore()
                return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._in_force:
            self._restore()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or self.finish():
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        """At rest, a text that is too long ends in an ellipsis."""
        frame = QStyleOptionFrame()
        self.initStyleOption(frame)
        room = self.style().subElementRect(QStyle.SubElement.SE_LineEditContents, frame, self)
        room.adjust(_TEXT_MARGIN_PX, 0, -_TEXT_MARGIN_PX, 0)
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, room.width())
        if self.hasFocus() or text == self.text():
            super().paintEvent(event)
            return
        with QPainter(self) as painter:
            self.style().drawPrimitive(QStyle.PrimitiveElement.PE_PanelLineEdit, frame, painter, self)
            painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if self._just_entered:  # so that typing replaces the value, as it does after Tab
            self.selectAll()
        self._just_entered = False

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._just_entered = event.reason() == Qt.FocusReason.MouseFocusReason

    def focusOutEvent(self, event: QFocusEvent) -> None:
        passing = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
        if event.reason() not in passing and not self.finish():
            complaint = self._complaint
            self._restore()
            self.complained.emit(f"Not changed. {complaint}")
        super().focusOutEvent(event)

    def _restore(self) -> None:
        self.setText(self._in_force)
        if not self.hasFocus():
            self.setCursorPosition(0)  # the beginning of a long text is what to show
        self._complain("")

    def _complain(self, message: str) -> None:
        set_role(self, "invalid" if message else "")
        self._complaint = message
        self.setAccessibleDescription(units_of(self).reworded(message))
        self.complained.emit(message)


def finish_typing() -> bool:
    """Commit the field that has the focus, before a command acts. False if its text was refused."""
    focus = QApplication.focusWidget()
    return focus.finish() if isinstance(focus, Field) else True


class Choice(QComboBox):
    """Emits `chosen` only for the operator's own choice. The wheel scrolls the page, not the value."""

    chosen = Signal(object)

    def __init__(self, name: str, choices: Iterable[tuple[Any, str]], otherwise: str = "") -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setPlaceholderText(otherwise)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for value, label in choices:
            self.addItem(label, value)
        self.activated.connect(self._announce)

    def show_value(self, value: Any) -> None:
        """A value that is none of the choices shows the `otherwise` text."""
        self.setCurrentIndex(self.findData(value))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def _announce(self, index: int) -> None:
        self.chosen.emit(self.itemData(index))
