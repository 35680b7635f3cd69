"""The table that every result view uses."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.results.parts.table_model import (
    ARROW,
    PADDING,
    Column,
    Index,
    SymbolHeader,
    TableModel,
)

SWATCH = 12
MEASURED_ROWS = 20
WIDEST_TEXT = 300
LONG_WORD = 80  # pixels that wrapping may leave empty at the end of a line
_MARKED = QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_HasFocus


class ResultTable(QTableView):
    """A click on a heading sorts, and Ctrl+C copies the selected rows."""

    chosen = Signal(object)  # a row was clicked, or Enter was pressed on it
    picked = Signal(object)  # the operator selected one row; None when none is selected

    def __init__(self, name: str) -> None:
        super().__init__()
        self.content = TableModel()
        self.content.setParent(self)
        self._widths: list[int] = []
        self._marking = False
        self.setAccessibleName(name)
        self.setHorizontalHeader(SymbolHeader(self.content, self))
        self.setModel(self.content)
        self.setItemDelegate(_Cells(self))
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.set_two_lines(False)
        self.horizontalHeader().sortIndicatorChanged.connect(self._sort)
        self.selectionModel().selectionChanged.connect(self._announce)
        self.clicked.connect(self._choose)

    def set_two_lines(self, two: bool) -> None:
        self.setWordWrap(two)
        self.verticalHeader().setDefaultSectionSize((1 + two) * self.fontMetrics().height() + 5)

    def fill(self, columns: Sequence[Column], rows: Sequence[Any]) -> None:
        self.content.fill(columns, rows)
        header, advance = self.horizontalHeader(), self.fontMetrics().horizontalAdvance
        with QSignalBlocker(header):
            header.setSortIndicator(self.content.sort_column, header.sortIndicatorOrder())
        sample = [*rows[:MEASURED_ROWS], *rows[-1:]]
        self._widths = []
        for section, column in enumerate(columns):
            text = min(WIDEST_TEXT, max((advance(column.text(row)) for row in sample), default=0))
            cell = text + PADDING + ARROW + (SWATCH + PADDING if column.colour else 0)
            self._widths.append(max(cell, header.sectionSizeHint(section)))
        self._share_width()

    def selected(self) -> list[Any]:
        ranges = self.selectionModel().selection().toList()
        numbers = {number for each in ranges for number in range(each.top(), each.bottom() + 1)}
        return [self.content.rows[number] for number in sorted(numbers)]

    def mark(self, wanted: Callable[[Any], bool]) -> None:
        """Select rows and bring the first into view, without `picked`."""
        selection, top, index = QItemSelection(), 0, self.content.index
        for is_wanted, run in groupby(self.content.rows, wanted):
            bottom = top + len(list(run))
            if is_wanted:
                selection.select(index(top, 0), index(bottom - 1, len(self.content.columns) - 1))
            top = bottom
        self._marking = True
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._marking = False
        if not selection.isEmpty():
            first = index(selection.first().top(), 0)
            self.selectionModel().setCurrentIndex(first, QItemSelectionModel.SelectionFlag.NoUpdate)
            self.scrollTo(first)

    def copy(self) -> None:
        """The selected rows, or all if none is."""
        QApplication.clipboard().setText(self.content.spreadsheet_text(self.selected() or self.content.rows))

    def copy_all(self) -> None:
        QApplication.clipboard().setText(self.content.spreadsheet_text(self.content.rows))

    def sizeHint(self) -> QSize:
        return QSize(400, 90)

    def minimumSizeHint(self) -> QSize:
        return QSize(100, 50)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self._choose(self.currentIndex())
        elif event.key() == Qt.Key.Key_Escape:
            self.clearSelection()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self.selected():
            menu.addAction(icon("content-copy"), "Copy the selected rows", self.copy)
        menu.addAction(icon("table"), "Copy the whole table", self.copy_all)
        menu.popup(event.globalPos())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _share_width(self) -> None:
        """Spare room is shared out, unless the last column holds long text and needs it all."""
        if not self._widths:
            return
        room, (*others, last) = self.viewport().width(), self._widths
        long_text = last >= WIDEST_TEXT
        extra = 0 if long_text else max(0, room - sum(self._widths)) // len(self._widths)
        widths = [width + extra for width in others]
        widths.append(max(room - sum(widths), last // 2 if long_text else last))
        for section, width in enumerate(widths):
            self.setColumnWidth(section, width)

    def _sort(self, section: int, order: Qt.SortOrder) -> None:
        selected = {id(row) for row in self.selected()}
        self.content.sort(section, order)
        self.mark(lambda row: id(row) in selected)
        self.scrollToTop()

    def _announce(self) -> None:
        if not self._marking and len(rows := self.selected()) <= 1:
            self.picked.emit(rows[0] if rows else None)

    def _choose(self, index: QModelIndex) -> None:
        if len(self.selected()) <= 1:  # several rows are selected to copy them
            self.chosen.emit(self.content.rows[index.row()])


class _Cells(QStyledItemDelegate):
    """Padded cells with a colour swatch, drawn straight from the column: one call to Python a cell."""

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        table = self.parent()
        assert isinstance(table, ResultTable)
        column, row = table.content.columns[index.column()], table.content.rows[index.row()]
        if option.state & _MARKED:  # the style is slow, and has nothing to draw for a plain cell
            cell = QStyleOptionViewItem(option)
            table.style().drawControl(QStyle.ControlElement.CE_ItemViewItem, cell, painter, table)
        area = option.rect.adjusted(PADDING, 0, -ARROW if column.show else 0, 0)
        if column.colour:
            painter.fillRect(
                area.left(), area.center().y() - SWATCH // 2 + 1, SWATCH, SWATCH, column.colour(row)
            )
            area.setLeft(area.left() + SWATCH + PADDING)
        text, flags = column.text(row), int(column.alignment)
        if column.show:  # a number is never cut short
            flags |= Qt.TextFlag.TextDontClip
        else:
            room = area.width()
            if table.wordWrap():
                flags |= Qt.TextFlag.TextWordWrap
                room = max(room, 2 * room - LONG_WORD)
            text = option.fontMetrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
        painter.setPen(table.palette().text().color())
        painter.drawText(area, flags, text)
