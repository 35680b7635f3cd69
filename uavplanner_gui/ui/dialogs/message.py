"""Message boxes and the report of an unexpected error. Their text is never read as markup."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QMessageBox,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from uavplanner_gui.model.words import limits
from uavplanner_gui.ui.folders import data_dir
from uavplanner_gui.ui.icons import application_icon, icon
from uavplanner_gui.ui.log import log_path, versions
from uavplanner_gui.ui.text import plain_label

Answer = QMessageBox.StandardButton


def message_box(parent: QWidget, title: str, text: str, buttons: Answer = Answer.Ok) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.NoIcon, title, "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setIconPixmap(icon("alert-circle-outline", "warning").pixmap(40))
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return box


def ask_to_save(parent: QWidget, name: str) -> Answer:
    """Save, Discard or Cancel."""
    question = f"Save the changes to “{name:.80}”?"
    return _ask(
        message_box(parent, "Unsaved changes", question, Answer.Save | Answer.Discard | Answer.Cancel),
        Answer.Save,
    )


def agrees_to_discard(parent: QWidget, name: str) -> bool:
    question = f"Discard the autosave of “{name:.80}”? This cannot be undone."
    box = message_box(parent, "Discard", question, Answer.Discard | Answer.Cancel)
    return _ask(box, Answer.Cancel) == Answer.Discard


def agrees_to_end_mission(parent: QWidget) -> bool:
    question = (
        "The countdown is running. This ends it, and a new plan knows nothing of the drones in the air. "
        "To carry the mission on, use Report instead."
    )
    box = message_box(parent, "The mission is running", question, Answer.Yes | Answer.Cancel)
    box.button(Answer.Yes).setText("End the countdown")
    return _ask(box, Answer.Cancel) == Answer.Yes


def ask_which(parent: QWidget, title: str, question: str, answers: Sequence[str]) -> str | None:
    """One of the answers, of which the first is the default. None for Cancel."""
    box = message_box(parent, title, question, Answer.Cancel)
    box.setIconPixmap(icon("help-circle-outline").pixmap(40))
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next((each.text() for each in buttons if each is box.clickedButton()), None)


def _ask(box: QMessageBox, default: Answer) -> Answer:
    box.setDefaultButton(default)
    answer = Answer(box.exec())
    box.deleteLater()
    return answer


def show_about(parent: QWidget) -> QMessageBox:
    paragraphs = (
        "uavplanner plans emergency radio coverage by drones: where they hover, how they relieve each other, "
        "and how many it takes. Its model follows Li et al. 2019.",
        " ".join(limits()),
        "Free software under the MIT licence. It uses Qt, under the LGPL, and Material Design Icons.",
        versions(),
        f"Settings, autosaves and the log: {data_dir()}",
    )
    box = message_box(parent, "About uavplanner", "\n\n".join(paragraphs))
    box.setIconPixmap(application_icon().pixmap(64))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


class FaultDialog(QDialog):
    def __init__(self, parent: QWidget, details: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Unexpected error")
        self.details = QPlainTextEdit(readOnly=True)
        self.details.setPlainText(details)
        self.details.setAccessibleName("Details of the error")
        self.details.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.copy_button = buttons.addButton("Copy the details", QDialogButtonBox.ButtonRole.ActionRole)
        self.copy_button.clicked.connect(self._copy)

        column = QVBoxLayout(self)
        column.addWidget(plain_label("That did not work, through a fault in the program.", "heading"))
        advice = (
            "Your scenario is intact: save it, and try again. If you report the fault, include these details."
        )
        column.addWidget(plain_label(advice, wrap=True))
        column.addWidget(self.details, 1)
        column.addWidget(plain_label(f"They are also in {log_path()}", "muted", wrap=True))
        column.addWidget(buttons)
        self.resize(680, 400)

    def _copy(self) -> None:
        QApplication.clipboard().setText(self.details.toPlainText())
        self.copy_button.setText("Copied")
