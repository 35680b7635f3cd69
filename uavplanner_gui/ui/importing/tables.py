"""The preview's two tables: the first rows of the file, and the rows that are left out."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTableView

from uavplanner_gui.files.read import Skipped
from uavplanner_gui.ui.messages import units_of
from uavplanner_gui.ui.text import plain_tooltip

Index = QModelIndex | QPersistentModelIndex
Rows = Sequence[Sequence[object]]
_ROOT = QModelIndex()
_MOST_ROWS_IN_VIEW = 4.5  # half a row shows that there are more
_MOST_CHARACTERS = 300


class RowsTable(QTableView):
    """Hidden while it has no rows."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._model = _Model(self)
        self.setModel(self._model)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)

    def show_rows(self, headings: Sequence[str], rows: Rows) -> None:
        self._model.beginResetModel()
        self._model.headings, self._model.rows = headings, rows
        self._model.endResetModel()
        rows_px = min(len(rows), _MOST_ROWS_IN_VIEW) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + round(rows_px) + 14)
        self.setVisible(bool(rows and headings))


class SkippedTable(RowsTable):
    def __init__(self) -> None:
        super().__init__("Skipped rows")

    def show_skipped(self, skipped: Sequence[Skipped]) -> None:
        self.show_rows(("Row", "Name", "Why it is left out"), skipped)
        self.setColumnWidth(0, 70)
        self.setColumnWidth(1, 220)
        self.setColumnHidden(1, not any(row.name for row in skipped[:1000]))


class _Model(QAbstractTableModel):
    headings: Sequence[str] = ()
    rows: Rows = ()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.headings)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        row = self.rows[index.row()]
        if isinstance(row, Skipped):  # the file's own rows stay as they are written
            row = row._replace(reason=units_of(self).reworded(row.reason))
        text = str(row[index.column()])[:_MOST_CHARACTERS]
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tooltip(text)
        return text if role == Qt.ItemDataRole.DisplayRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        is_heading = orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole
        return self.headings[section] if is_heading else None
