"""Works the main window as a person does: by what is written on it, with the mouse and the keys."""

import contextlib
from functools import cache

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLabel,
    QLineEdit,
)

from tests.scenarios import field_scenario, with_operation
from tests.ui.map.hand import widget_point
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.ui.dialogs.message import FaultDialog
from uavplanner_gui.ui.window import MainWindow
from uavplanner_gui.ui.workspace import Workspace

LEFT, NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
LAPTOP = 1366, 690  # what a title bar and a task bar leave of 768
PATIENCE_MS = 30_000


@cache
def small_plan():
    return solve(with_operation(field_scenario(), duration_s=1800))


class Operator:
    """A dialog that the test did not expect is closed, and fails the test."""

    def __init__(self, qtbot, size=LAPTOP):
        self.qtbot = qtbot
        self.workspace = Workspace()
        self.window = MainWindow(self.workspace)
        self.workspace.setParent(self.window)
        self.clicks = 0
        self._answers, self._surprises = [], []
        self._watch = QTimer(self.window, interval=5)
        self._watch.timeout.connect(self._answer)
        self._watch.start()
        if size is not None:
            self.window.setWindowState(Qt.WindowState.WindowNoState)
            self.window.resize(*size)
        self.window.show()
        self.come_back()

    @property
    def scenario(self):
        return self.workspace.scenario

    def come_back(self):
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)

    def leave(self):
        QApplication.processEvents()
        self._answer()
        faults = [
            each.details.toPlainText() for each in self.window.findChildren(FaultDialog) if each.isVisible()
        ]
        self._surprises += map(AssertionError, faults)
        self._answers = [lambda box: self.press("Discard", box)]
        self.window.close()
        self._watch.stop()
        self.window.deleteLater()
        if self._surprises:
            raise self._surprises[0]

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(self._surprises or condition()), timeout=PATIENCE_MS)
        if self._surprises:
            raise self._surprises.pop()

    def await_plan(self):
        self.until(
            lambda: not self.workspace.running and (self.workspace.exportable or self.window.planner.problem)
        )
        return self.workspace.plan

    def find(self, kind, name, within=None):
        def names(widget):
            text = widget.text().replace("&", "") if isinstance(widget, QAbstractButton) else None
            return (text,) if text else (widget.accessibleName(),)

        QApplication.processEvents()
        found = [
            each
            for each in (within or self.window).findChildren(kind)
            if each.isVisible() and name in names(each)
        ]
        assert len(found) == 1, f"{len(found)} visible controls are called {name!r}"
        return found[0]

    def reads(self, text, within=None):
        """Whether a visible label says this."""
        labels = (within or self.window).findChildren(QLabel)
        return any(text in label.text() for label in labels if label.isVisible())

    def click(self, widget, point=None):
        self.clicks += 1
        QTest.mouseClick(widget, LEFT, NO_KEY, point or widget.rect().center())

    def press(self, text, within=None):
        self.click(self.find(QAbstractButton, text, within))

    def keys(self, sequence):
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(sequence))

    def step(self, key):
        """Open a step on the left, and return its card."""
        card = self.window.sidebar.steps.cards[key]
        if not card.step.isVisible():
            self.click(card.header)
        return card

    def type(self, name, text, finish=Qt.Key.Key_Return, within=None):
        field = self.find(QLineEdit, name, within)
        self.click(field)
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Delete)
        QTest.keyClicks(field, text)
        if finish is not None:
            QTest.keyClick(field, finish)
        return field

    def choose(self, name, label, within=None):
        box = self.find(QComboBox, name, within)
        row = box.findText(label, Qt.MatchFlag.MatchStartsWith)
        assert row >= 0, f"{name} does not offer {label!r}"
        self.click(box)
        QTest.keyClick(box.view(), Qt.Key.Key_Home)
        for _ in range(row):
            QTest.keyClick(box.view(), Qt.Key.Key_Down)
        self.clicks += 1
        QTest.keyClick(box.view(), Qt.Key.Key_Return)

    def menu(self, *titles):
        menu = self.window.menuBar()
        for title in titles:
            action = next(each for each in menu.actions() if each.text().replace("&", "").startswith(title))
            self.click(menu, menu.actionGeometry(action).center())
            menu = QApplication.activePopupWidget()
            if action.menu() is not None:
                self.until(action.menu().isVisible)
                menu = action.menu()
        if menu is not None:  # the item was disabled
            menu.close()

    def click_map(self, position):
        view = self.window.stage.map
        self.click(view.canvas, widget_point(view, position))

    def draw(self, corners):
        for corner in (*corners, corners[0]):
            self.click_map(corner)

    def drag(self, widget, start, by):
        QTest.mousePress(widget, LEFT, NO_KEY, start)
        end = widget.mapToGlobal(start + QPoint(*by))
        QTest.mouseMove(widget, widget.mapFromGlobal(end))
        QTest.mouseRelease(widget, LEFT, NO_KEY, widget.mapFromGlobal(end))

    def drop(self, *paths):
        """On the map or the welcome page, whichever is in view."""
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        point, allowed = QPoint(800, 300), Qt.DropAction.CopyAction | Qt.DropAction.MoveAction
        QApplication.sendEvent(
            self.window.windowHandle(), QDragEnterEvent(QPointF(point), allowed, data, LEFT, NO_KEY)
        )
        dropped = QDropEvent(QPointF(point), allowed, data, LEFT, NO_KEY)
        QApplication.sendEvent(self.window.windowHandle(), dropped)
        return dropped

    @contextlib.contextmanager
    def answering(self, *answers):
        """Each answer is the text of a button, or a function of the dialog; one for each dialog to come."""
        self._answers += answers
        yield
        self.until(lambda: not self._answers and QApplication.activeModalWidget() is None)
        if self.window.isVisible():
            self.come_back()
        self.await_saving()

    def await_saving(self):
        self.until(lambda: not self.window.documents.saving)

    def picks(self, path):
        def answer(dialog):
            assert isinstance(dialog, QFileDialog)
            name = dialog.findChild(QLineEdit, "fileNameEdit")
            name.setFocus()
            name.setText(str(path))
            self.clicks += 2  # the file, and Open
            QTest.keyClick(name, Qt.Key.Key_Return)

        return answer

    def imports(self, *replies):
        """Accepts the preview, after giving its questions the answers that contain these words."""

        def answer(dialog):
            for words in (*replies, None):
                self.until(lambda: not dialog.busy)
                offered = {button.text(): button for button in dialog.outcome.question.answers}
                if words is not None:
                    self.click(next(button for text, button in offered.items() if words in text))
            assert dialog.import_button.isEnabled(), f"It asks: {list(offered)}"
            self.press("Import", dialog)

        return answer

    def exports(self, folder, anchor=None):
        def answer(dialog):
            dialog.folder.setText(str(folder))
            if anchor is not None:
                QTest.keyClicks(dialog.anchor, anchor)
            self.press("Export", dialog)
            self.until(lambda: dialog.written or dialog.message.isVisible() or dialog.fault)
            assert dialog.written, dialog.message.text()

        return answer

    def is_told(self, text):
        def answer(box):
            assert text in box.text()
            self.press("OK", box)

        return answer

    def _answer(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog not in self.window.findChildren(QDialog):
            return
        try:
            assert self._answers, f"Unexpected: {[label.text() for label in dialog.findChildren(QLabel)]}"
            dialog.activateWindow()
            self.until(dialog.isActiveWindow)
            answer = self._answers.pop(0)
            self.press(answer, dialog) if isinstance(answer, str) else answer(dialog)
        except Exception as error:
            self._surprises.append(error)
            dialog.reject()
