"""Asking for a file. The dialogs start in the folder that was last used."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QFileDialog, QHeaderView, QToolButton, QTreeView, QWidget

from uavplanner_gui.ui.icons import icon

DOCUMENT_FILTER = "Scenarios and plans (*.json);;All files (*)"
# Where the system has no file dialog, Qt shows its own, whose black arrows vanish in the dark theme.
_ARROWS = {"backButton": "arrow-left", "forwardButton": "arrow-right", "toParentButton": "arrow-up"}


def ask_file_to_read(parent: QWidget, settings: QSettings, title: str, kinds: str) -> Path | None:
    dialog = QFileDialog(parent, title, _last_folder(settings), kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _ask(dialog, settings)


def ask_files_to_read(parent: QWidget, settings: QSettings, title: str, kinds: str) -> list[Path]:
    dialog = QFileDialog(parent, title, _last_folder(settings), kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    return [Path(name) for name in dialog.selectedFiles()] if _ask(dialog, settings) else []


def ask_file_to_write(
    parent: QWidget, settings: QSettings, title: str, name: str, kinds: str = DOCUMENT_FILTER
) -> Path | None:
    dialog = QFileDialog(parent, title, _last_folder(settings), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    # The dialog completes the name itself, so that it asks before replacing the completed one.
    dialog.setDefaultSuffix(Path(name).suffix)
    dialog.selectFile(name)
    return _ask(dialog, settings)


def remember_folder(settings: QSettings, file: Path) -> None:
    settings.setValue("files/folder", str(file.absolute().parent))


def _last_folder(settings: QSettings) -> str:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = (str(settings.value("files/folder", "")), documents)
    return next((folder for folder in folders if folder and Path(folder).is_dir()), str(Path.home()))


def _ask(dialog: QFileDialog, settings: QSettings) -> Path | None:
    for button in dialog.findChildren(QToolButton):
        if button.objectName() in _ARROWS:
            button.setIcon(icon(_ARROWS[button.objectName()]))
    for listing in dialog.findChildren(QTreeView, "treeView"):  # it would cut names short beside empty room
        listing.header().setStretchLastSection(False)
        for section in range(1, listing.header().count()):
            listing.setColumnWidth(section, listing.fontMetrics().horizontalAdvance("00/00/0000 00:00 PM"))
        listing.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    dialog.resize(860, 520)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path is not None:
        remember_folder(settings, path)
    return path
