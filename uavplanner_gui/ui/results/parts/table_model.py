"""Rows of any kind as a sortable table with the paper's symbols in its heading, and as spreadsheet text."""

import csv
import html
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QAbstractTextDocumentLayout, QPainter, QPalette, QTextDocument
from PySide6.QtWidgets import QHeaderView, QWidget

from uavplanner_gui.files.export.spreadsheet import spell
from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.text import plain_tooltip, symbol_html

Index = QModelIndex | QPersistentModelIndex
Value = float | str | datetime | None
_ROOT = QModelIndex()
PADDING = 8
ARROW = 18  # the margin to the right of a heading, and of the quantities under it


@dataclass(frozen=True)
class Column:
    """`value` is sorted and copied, in `unit`. A column with `show` holds quantities, set to the right."""

    title: str
    value: Callable[[Any], Value]
    show: Callable[[Any], str] | None = None
    unit: str = ""
    symbol: str = ""
    tip: str = ""
    colour: Callable[[Any], str] | None = None

    def text(self, row: Any) -> str:
        value = self.value(row)
        return "" if value is None else (self.show or str)(value)

    @property
    def heading(self) -> str:
        """As plain text."""
        symbol = f" {self.symbol}" if self.symbol else ""
        return self.title + symbol + (f" ({self.unit})" if self.unit else "")

    @property
    def alignment(self) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if self.show else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter


class TableModel(QAbstractTableModel):
    """Cells are formatted only when they are drawn, so thousands of rows cost nothing."""

    def __init__(self) -> None:
        super().__init__()
        self.columns: Sequence[Column] = ()
        self.rows: Sequence[Any] = ()  # as sorted
        self._given: Sequence[Any] = ()
        self._sorted_by = ""  # a title: columns come and go
        self._descending = False

    def fill(self, columns: Sequence[Column], rows: Sequence[Any]) -> None:
        self.beginResetModel()
        self.columns, self.rows, self._given = columns, rows, rows
        if self.sort_column >= 0:
            value = columns[self.sort_column].value
            self.rows = sorted(rows, key=lambda row: _sort_key(value(row)), reverse=self._descending)
        self.endResetModel()

    @property
    def sort_column(self) -> int:
        return next((index for index, each in enumerate(self.columns) if each.title == self._sorted_by), -1)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by = self.columns[column].title if column >= 0 else ""
        self._descending = order == Qt.SortOrder.DescendingOrder
        self.fill(self.columns, self._given)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        column, row = self.columns[index.column()], self.rows[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return column.text(row)
        if role == Qt.ItemDataRole.ToolTipRole and not column.show:
            return plain_tooltip(column.text(row))
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == Qt.ItemDataRole.AccessibleTextRole:
            return self.columns[section].heading
        return plain_tooltip(self.columns[section].tip) if role == Qt.ItemDataRole.ToolTipRole else None

    def spreadsheet_text(self, rows: Sequence[Any]) -> str:
        """Tab-separated, with headings. Quantities are bare numbers, so that they can be added up."""
        text = io.StringIO()
        writer = csv.writer(text, delimiter="\t", lineterminator="\n")
        writer.writerow(_cell(column.heading) for column in self.columns)
        writer.writerows([_cell(column.value(row)) for column in self.columns] for row in rows)
        return text.getvalue()


def _sort_key(value: Value) -> tuple[bool, Any]:
    if isinstance(value, str):  # P2 comes before P10
        return False, re.sub(r"\d+", lambda digits: digits[0].zfill(12), value.casefold())
    return value is None, value or 0


def _cell(value: Value) -> str:
    if isinstance(value, datetime):
        return value.strftime("%Y-%m-%d %H:%M:%S")
    return spell(round(value, 7) if isinstance(value, float) else value)


def title_html(title: str, symbol: str) -> str:
    return html.escape(title) + (f" ({symbol_html(symbol)})" if symbol else "")


class SymbolHeader(QHeaderView):
    def __init__(self, table: TableModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._table = table
        self._documents: dict[tuple[str, str], QTextDocument] = {}
        self.setSectionsClickable(True)
        self.setSortIndicatorClearable(True)
        self.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)

    def sectionSizeFromContents(self, section: int) -> QSize:
        width = PADDING + self._document(section).idealWidth() + ARROW
        return QSize(round(width), self.fontMetrics().height() + 9)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        document = self._document(section)
        size, palette = document.size(), self.palette()
        right = self._table.columns[section].show is not None
        left = max(PADDING, rect.width() - size.width() - ARROW) if right else PADDING
        context = QAbstractTextDocumentLayout.PaintContext()
        context.palette.setColor(QPalette.ColorRole.Text, palette.placeholderText().color())

        painter.save()
        painter.setClipRect(rect)
        painter.fillRect(rect, palette.alternateBase())
        painter.setPen(palette.mid().color())
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        if section == self.sortIndicatorSection():
            rising = self.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder
            place = QRect(rect.left() + round(left + size.width()), rect.top(), ARROW, rect.height())
            icon("menu-up" if rising else "menu-down", "accent").paint(painter, place)
        painter.translate(rect.left() + left, rect.top() + (rect.height() - size.height()) / 2)
        document.documentLayout().draw(painter, context)
        painter.restore()

    def _document(self, section: int) -> QTextDocument:
        column = self._table.columns[section]
        key = title_html(column.title, column.symbol), self.font().key()
        if key not in self._documents:
            document = self._documents[key] = QTextDocument(self)
            document.setDefaultFont(self.font())
            document.setDocumentMargin(0)
            document.setHtml(key[0])
        return self._documents[key]
