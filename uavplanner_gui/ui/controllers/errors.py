"""Shows what the workspace is told to report."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox, QWidget
from shiboken6 import isValid

from uavplanner_gui.model.errors import CancelledError, PlannerError
from uavplanner_gui.ui.dialogs.message import FaultDialog, message_box
from uavplanner_gui.ui.log import log_error
from uavplanner_gui.ui.workspace import Workspace


class ErrorSink(QObject):
    """At most one box of each kind is open, so an error that repeats cannot bury the window."""

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._window = workspace, window
        self._refusal: QMessageBox | None = None
        self._fault: FaultDialog | None = None
        # Queued, because an error may come from the middle of painting, where no dialog can open.
        workspace.reported.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def _show(self, error: Exception) -> None:
        if isinstance(error, CancelledError):
            self._workspace.tell(str(error))
        elif isinstance(error, PlannerError):
            self._show_refusal(self._workspace.units.reworded(str(error)))
        else:
            details = log_error(error)
            if not _is_open(self._fault):
                self._fault = FaultDialog(self._front(), details)
                self._fault.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
                self._fault.show()  # not modal: a fault that keeps coming back must not stand before Save

    def _show_refusal(self, text: str) -> None:
        if self._refusal is None or not _is_open(self._refusal):
            self._refusal = message_box(self._front(), "uavplanner", text)
            self._refusal.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            self._refusal.open()
        elif text not in self._refusal.text():
            self._refusal.setText(f"{self._refusal.text()}\n\n{text}")

    def _front(self) -> QWidget:
        return QApplication.activeModalWidget() or self._window


def _is_open(dialog: QDialog | None) -> bool:
    return dialog is not None and isValid(dialog) and dialog.isVisible()
