"""A small dialog for typed values, which stays open until they can be used."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.messages import MessageLabel
from uavplanner_gui.ui.text import plain_label

_WIDTH_PX = 480


class Entry(NamedTuple):
    label: str
    text: str
    placeholder: str = ""
    many_lines: bool = False


class EntryDialog(QDialog):
    """`use` gets the text of each entry. It refuses with an `InputError`, which is then shown here."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        note: str,
        entries: Sequence[Entry],
        use: Callable[..., None],
        verb: str = "OK",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(_WIDTH_PX)
        self._use = use
        self.fields = [_field(entry) for entry in entries]
        self.complaint = MessageLabel(role="danger")
        self.complaint.hide()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(plain_label(note, "muted", wrap=True))
        for entry, field in zip(entries, self.fields, strict=True):
            form.addRow(entry.label, field)
        form.addRow(self.complaint)
        form.addRow(self.buttons)
        self.fields[0].setFocus()
        self.resize(_WIDTH_PX, self.heightForWidth(_WIDTH_PX))

    def accept(self) -> None:
        try:
            self._use(
                *(each.text() if isinstance(each, QLineEdit) else each.toPlainText() for each in self.fields)
            )
        except InputError as error:
            self.complaint.setText(str(error))
            self.complaint.show()
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
        else:
            super().accept()


def _field(entry: Entry) -> QLineEdit | QPlainTextEdit:
    field = QPlainTextEdit() if entry.many_lines else QLineEdit()
    field.setAccessibleName(entry.label)
    field.setPlaceholderText(entry.placeholder)
    if isinstance(field, QLineEdit):
        field.setText(entry.text)
        field.selectAll()
    else:
        field.setPlainText(entry.text)
        field.setTabChangesFocus(True)
    return field
