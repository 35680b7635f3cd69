"""What an export wrote, and where. It does not block the window."""

from PySide6.QtCore import Qt, QUrl, Slot
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from uavplanner_gui.model import words
from uavplanner_gui.ui.exporting.together import ALL, Written
from uavplanner_gui.ui.messages import MessageLabel
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import DIALOG_MARGINS, column

_MAX_CAUTIONS = 12  # room for all that concern flying, which come first


class Receipt(QDialog):
    def __init__(self, parent: QWidget | None, written: Written) -> None:
        super().__init__(parent)
        self.setWindowTitle("Exported")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._folder = written.folder
        where = plain_label(str(written.folder), wrap=True)
        where.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        where.setMinimumWidth(520)

        files = QFormLayout()
        files.setHorizontalSpacing(18)
        for key, paths in written.files.items():
            names = ", ".join(path.name for path in paths)
            if ALL[key].subfolder:
                names = f"{words.count(len(paths), 'file')} in the folder {ALL[key].subfolder}"
            files.addRow(plain_label(ALL[key].title, "muted"), plain_label(names))

        cautions = written.cautions[:_MAX_CAUTIONS]
        if more := len(written.cautions) - len(cautions):
            cautions.append(f"And {words.count(more, 'more file')}, kept in the same way.")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        set_role(buttons.addButton("Open folder", QDialogButtonBox.ButtonRole.AcceptRole), "primary")
        buttons.accepted.connect(self._open_folder)
        buttons.rejected.connect(self.reject)

        title = plain_label(f"Wrote {words.count(len(written.paths), 'file')}", "title")
        warnings = (MessageLabel(caution, "warning") for caution in cautions)
        self.setLayout(column(title, where, files, *warnings, buttons, spacing=10, margins=DIALOG_MARGINS))

    @Slot()
    def _open_folder(self) -> None:
        if QDesktopServices.openUrl(QUrl.fromLocalFile(self._folder)):
            self.accept()
