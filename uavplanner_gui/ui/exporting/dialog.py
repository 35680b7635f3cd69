"""The export dialog: plain choices in, files out, written in the background."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QWidget

from uavplanner_gui.files.export.launches import conflicts_of
from uavplanner_gui.model import words
from uavplanner_gui.model.errors import InputError, PlannerError
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.exporting.form import ExportForm
from uavplanner_gui.ui.exporting.receipt import Receipt
from uavplanner_gui.ui.exporting.together import Written, export_together
from uavplanner_gui.ui.map.basemap.base import Basemap
from uavplanner_gui.ui.messages import MessageLabel
from uavplanner_gui.ui.results.parts.page import bullets
from uavplanner_gui.ui.results.parts.status import dangers, verdict_role
from uavplanner_gui.ui.tasks import Task
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import DIALOG_MARGINS, column

_MOST_WARNINGS = 3


def run_export(
    parent: QWidget,
    plan: Plan,
    format: str | None,
    start: datetime | None,
    start_chosen: Callable[[datetime], None] | None = None,
    basemap: Basemap | None = None,
) -> list[Path]:
    """Ask, write and say what was written. With no `format`, all are ticked. Empty when cancelled.

    `start_chosen` hears the start that the files were written for, so that the window can count down to it.
    """
    plan.require_flyable()
    dialog = ExportDialog(parent, plan, format, start, basemap)
    dialog.exec()
    dialog.deleteLater()
    if dialog.fault is not None:
        raise dialog.fault
    if dialog.written is None:
        return []
    if start_chosen is not None:
        start_chosen(dialog.form.chosen_start())
    for earlier in parent.findChildren(Receipt):
        earlier.close()
    Receipt(parent, dialog.written).show()
    return dialog.written.paths


def _first_few(warnings: list[str]) -> str:
    more = len(warnings[_MOST_WARNINGS:])
    rest = f"And {words.count(more, 'more warning')}: see Checks." if more else ""
    return bullets([*warnings[:_MOST_WARNINGS], rest])


class ExportDialog(QDialog):
    """Accepted once `written` is set. An expected error shows in the dialog; any other is left in `fault`."""

    def __init__(
        self,
        parent: QWidget | None,
        plan: Plan,
        format: str | None,
        start: datetime | None,
        basemap: Basemap | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export" if format else "Export all")
        self.written: Written | None = None
        self.fault: Exception | None = None
        self._plan, self._basemap = plan, basemap
        self._task = Task(self)
        self._task.succeeded.connect(self._succeed)
        self._task.failed.connect(self._fail)

        self.form = ExportForm(plan, format, start)
        self.folder, self.anchor = self.form.folder, self.form.anchor
        role = "danger" if conflicts_of(plan) else verdict_role(plan)
        self.verdict = MessageLabel(words.verdict(plan), role)
        self.warnings = MessageLabel(_first_few(dangers(plan)), "warning")
        self.message = MessageLabel(role="danger")
        self.message.hide()
        self._busy = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._busy.setFixedHeight(4)
        self._busy.hide()
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        title = "Export with conflicts" if conflicts_of(plan) else "Export"
        self.export_button = self._buttons.addButton(title, QDialogButtonBox.ButtonRole.AcceptRole)
        set_role(self.export_button, "primary")
        self._buttons.accepted.connect(self._export)
        self._buttons.rejected.connect(self.reject)

        answer = plain_label(words.answer(plan), "title")
        widgets = (answer, self.verdict, self.warnings, self.form, self.message, self._busy, self._buttons)
        layout = column(*widgets, spacing=10, margins=DIALOG_MARGINS)
        layout.setSizeConstraint(layout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        self.warnings.setVisible(bool(self.warnings.text()))
        self.export_button.setDefault(True)
        (
            self.anchor if self.form.needs_anchor() and not self.anchor.text() else self.export_button
        ).setFocus()

    def reject(self) -> None:
        """Not while files are being written: the operator must learn what became of them."""
        if not self._task.running:
            super().reject()

    @Slot()
    def _export(self) -> None:
        try:
            plan, formats, options = self._plan, self.form.formats(), self.form.options()
            folder: Path = self.form.chosen_folder()
        except InputError as error:
            self._fail(error)
            return
        basemap = self._basemap
        self._task.start(lambda *_: export_together(plan, formats, folder, options, basemap))
        self._show_state()

    @Slot(object)
    def _succeed(self, written: Written) -> None:
        self.written = written
        self.form.remember(written.folder)
        self.accept()

    @Slot(object)
    def _fail(self, error: Exception) -> None:
        if isinstance(error, PlannerError):
            self._show_state(str(error))
        else:
            self.fault = error
            self.reject()

    def _show_state(self, message: str = "") -> None:
        self.message.setText(message)
        self.message.setVisible(bool(message))
        self._busy.setVisible(self._task.running)
        self.form.setEnabled(not self._task.running)
        self._buttons.setEnabled(not self._task.running)
