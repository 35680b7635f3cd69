"""The manual, read from the installation: it needs no network."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QGridLayout, QListWidget, QPushButton, QWidget

from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.resources import resource_path
from uavplanner_gui.ui.dialogs.page import PageView
from uavplanner_gui.ui.icons import icon

# An operator's pages come first, in the order of the work. The others follow by name.
_FIRST = ("first-mission", "window", "map", "importing", "ground", "radio", "results", "flying", "replanning")


def manual_pages() -> list[Path]:
    installed = resource_path("docs")
    folder = installed if installed.is_dir() else resource_path().parent / "docs"
    pages = sorted(folder.glob("*.md"))
    return sorted(pages, key=lambda page: _FIRST.index(page.stem) if page.stem in _FIRST else len(_FIRST))


def _title(page: Path) -> str:
    first_line = page.read_text(encoding="utf-8").partition("\n")[0]
    return first_line.removeprefix("# ") if first_line.startswith("# ") else page.stem


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        self._pages = manual_pages()
        if not self._pages:
            raise InputError("The manual is missing from this installation. Install uavplanner again.")
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("uavplanner manual")
        self.page = PageView()
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages of the manual")
        self.contents.setObjectName("manual-contents")
        self.contents.setFixedWidth(230)
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems([_title(page) for page in self._pages])
        self.back_button = QPushButton(icon("arrow-left"), "Back", autoDefault=False)
        self.back_button.setEnabled(False)
        self.back_button.clicked.connect(self.page.backward)
        self.page.backwardAvailable.connect(self.back_button.setEnabled)

        grid = QGridLayout(self)
        grid.addWidget(self.contents, 0, 0)
        grid.addWidget(self.back_button, 1, 0)
        grid.addWidget(self.page, 0, 1, 2, 1)
        self.resize(1100, 660)
        self.contents.currentRowChanged.connect(self._show_row)
        self.page.sourceChanged.connect(self._mark_page)
        self.contents.setCurrentRow(0)

    def _shown(self) -> Path:
        return Path(self.page.address.toLocalFile())

    def _show_row(self, row: int) -> None:
        if row >= 0 and self._pages[row] != self._shown():
            self.page.show_page(self._pages[row])

    def _mark_page(self) -> None:
        self.contents.setCurrentRow(self._pages.index(self._shown()) if self._shown() in self._pages else -1)
