"""Clicking and reading, as an operator does."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from uavplanner_gui.ui.results.groups import GROUP_OF

LEFT, CONTROL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier


def click(widget, position=None, modifier=Qt.KeyboardModifier.NoModifier):
    QApplication.processEvents()
    assert widget.isVisible()
    QTest.mouseClick(widget, LEFT, modifier, widget.rect().center() if position is None else position)


def open_tab(tabs, title):
    """Click a page's tab, and then the page."""
    kind, button = next(each for each in tabs.buttons.items() if each[1].text() == title)
    click(tabs.bar, tabs.bar.tabRect(GROUP_OF[kind]).center())
    click(button)
    QApplication.processEvents()
    (page,) = (each for each in tabs.findChildren(kind) if each.isVisible())
    return page


def choose(box, text):
    """With the arrow keys."""
    steps = box.findText(text, Qt.MatchFlag.MatchStartsWith) - box.currentIndex()
    for _ in range(abs(steps)):
        QTest.keyClick(box, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
    assert box.currentText().startswith(text)


def cells(table):
    model = table.model()
    return [
        [model.index(row, column).data() for column in range(model.columnCount())]
        for row in range(model.rowCount())
    ]


def click_row(table, row, modifier=Qt.KeyboardModifier.NoModifier):
    QApplication.processEvents()
    click(table.viewport(), table.visualRect(table.model().index(row, 0)).center(), modifier)


def click_heading(table, title):
    header = table.horizontalHeader()
    section = [column.title for column in table.content.columns].index(title)
    click(header.viewport(), QPoint(header.sectionViewportPosition(section) + 20, 8))


def selected_rows(table):
    return sorted(index.row() for index in table.selectionModel().selectedRows())


def copy(table):
    QTest.keyClick(table, Qt.Key.Key_C, CONTROL)
    return QApplication.clipboard().text()


def colour_at(widget, position):
    return widget.grab().toImage().pixelColor(position).name().upper()
