"""Blocks that flow down A4 pages. Lengths are pixels; text is never read as markup.

Each block is a QTextDocument of at most a page. One document for them all would do the paging itself,
but it holds the interpreter, and so the window, for seconds while it lays out a long timetable.
"""

from collections.abc import Callable, Sequence
from html import escape
from typing import NamedTuple, TypeAlias

from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPageSize, QPainter, QPdfWriter, QTextDocument

from uavplanner_gui.ui.theme import LIGHT

Paint: TypeAlias = Callable[[QPainter], None]  # from the origin

PAGE = QRectF(57, 53, 680, 994)  # what blocks may fill of 794 by 1123
TICK_BOX, TICKED_BOX = "☐", "☑"
_DOTS_PER_INCH = 96
_GAP = 8
_FOOTER = QRectF(PAGE.left(), PAGE.bottom() + 11, PAGE.width(), 19)
_ROOM_FOR_A_HEADING = 110  # and the first lines under it
_LOWEST_ROW = 18
_FAMILIES = ["Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "Nimbus Sans", "DejaVu Sans"]
_STYLES = f"""
    body {{ color: {LIGHT.text} }}
    ul {{ margin-top: 0; margin-bottom: 0 }}
    table {{ border-collapse: collapse }}
    td, th {{ padding: 2.5px 5px; font-size: 11px; white-space: pre; vertical-align: middle }}
    th {{ font-size: 10px; border-bottom: 1px solid {LIGHT.text} }}
    .key {{ font-weight: bold }}
    .wide {{ white-space: pre-wrap }}
    .alarm {{ font-weight: bold; color: {LIGHT.danger} }}
    .banner {{ font-size: 13px; font-weight: bold; padding: 7px 9px; white-space: normal }}
    .tile {{ background: {LIGHT.background}; padding: 7px 0; color: {LIGHT.muted}; font-size: 10px }}
    .figure {{ font-size: 17px; font-weight: bold; color: {LIGHT.text} }}
"""


class SheetColumn(NamedTuple):
    title: str
    right: bool = False
    key: bool = False  # in bold
    wide: bool = False  # takes the spare width, and wraps


class SheetRow(NamedTuple):
    cells: Sequence[str]
    mark: str = ""  # the colour of a square before the first cell, or a box
    alarm: str = ""  # a line under the row, and kept with it


class Sheet:
    """Blocks are painted last, when the number of pages is known."""

    def __init__(self) -> None:
        self._pages: list[list[tuple[float, Paint]]] = [[]]
        self.room = PAGE.height()  # what is left of this page

    def need(self, room: float) -> None:
        """Start a new page, unless this one has so much room left or is still empty."""
        if room > self.room and self._pages[-1]:
            self._pages.append([])
            self.room = PAGE.height()

    def add(self, height: float, paint: Paint, gap: float = _GAP) -> None:
        self.need(height)
        self._pages[-1].append((PAGE.bottom() - self.room, paint))
        self.room -= height + gap

    def title(self, text: str) -> None:
        self.text(_shortened(text, _font(15, bold=True), PAGE.width()), 15, bold=True, gap=2)

    def text(self, text: str, size_px: int = 12, *, bold: bool = False, gap: float = _GAP) -> None:
        self._add_document(_document(escape(text), _font(size_px, bold)), gap)

    def heading(self, text: str, size_px: int = 16) -> None:
        self.room -= _GAP if self._pages[-1] else 0
        self.need(_ROOM_FOR_A_HEADING)
        self.text(text, size_px, bold=True, gap=3)

    def bullets(self, lines: Sequence[str]) -> None:
        for line in lines:
            self._add_document(_document(f"<ul><li>{escape(line)}</li></ul>", _font(12)), gap=3)

    def banner(self, text: str, *, alarm: bool, caution: bool = False) -> None:
        """An alarm is white on a solid ground, so that it stands out in black and white too."""
        ink = LIGHT.warning if caution else LIGHT.good
        look = (
            f"color: white; background: {LIGHT.danger}" if alarm else f"color: {ink}; border: 1px solid {ink}"
        )
        self._add_document(_table(f'<tr><td class="banner" style="{look}">{escape(text)}</td></tr>'))

    def figures(self, figures: Sequence[tuple[str, str]]) -> None:
        """A row of tiles, each a value over its caption."""
        tile = '<td class="tile" align="center"><span class="figure">{}</span><br>{}</td>'
        cells = "".join(tile.format(*map(escape, figure)) for figure in figures)
        self._add_document(_table(f"<tr>{cells}</tr>"))

    def table(self, columns: Sequence[SheetColumn], rows: Sequence[SheetRow]) -> None:
        """Each page gets as many rows as fit, under a head of their own."""
        head = f"<tr>{''.join(_cell('th', column, escape(column.title)) for column in columns)}</tr>"
        lines = [_row(columns, row, shaded=index % 2 == 1) for index, row in enumerate(rows)]
        self.need(3 * _LOWEST_ROW)
        while lines:
            count = min(max(int(self.room / _LOWEST_ROW), 1), len(lines))
            part = _table(head + "".join(lines[:count]))
            while count > 1 and part.size().height() > self.room:
                count = max(int(count * self.room / part.size().height()), 1)
                part = _table(head + "".join(lines[:count]))
            self._add_document(part)
            if lines := lines[count:]:
                self.need(PAGE.height())

    def pdf(self, title: str, alarm: str) -> bytes:
        """Each page's foot has the title, the alarm if there is one, and the page number."""
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setTitle(title)
        writer.setCreator("uavplanner")
        writer.setResolution(_DOTS_PER_INCH)
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF())
        with QPainter(writer) as painter:
            for number, blocks in enumerate(self._pages, 1):
                if number > 1:
                    writer.newPage()
                for top, paint in blocks:
                    painter.save()
                    painter.translate(PAGE.left(), top)
                    paint(painter)
                    painter.restore()
                _paint_foot(painter, title, alarm, f"Page {number} of {len(self._pages)}")
        return bytes(buffer.data().data())

    def _add_document(self, document: QTextDocument, gap: float = _GAP) -> None:
        self.add(document.size().height(), document.drawContents, gap)


def _document(html: str, font: QFont) -> QTextDocument:
    document = QTextDocument(defaultFont=font, defaultStyleSheet=_STYLES, documentMargin=0, indentWidth=14)
    document.setUseDesignMetrics(True)
    document.setHtml(f"<body>{html}</body>")
    document.setTextWidth(PAGE.width())
    return document


def _table(rows: str) -> QTextDocument:
    return _document(f'<table width="100%">{rows}</table>', _font(11))


def _row(columns: Sequence[SheetColumn], row: SheetRow, shaded: bool) -> str:
    start = f'<tr bgcolor="{LIGHT.background}">' if shaded else "<tr>"
    cells = [escape(text) for text in row.cells]
    if row.mark:
        mark = row.mark if row.mark in (TICK_BOX, TICKED_BOX) else f'<font color="{row.mark}">■</font>'
        cells[0] = f"{mark} {cells[0]}"
    html = start + "".join(_cell("td", *each) for each in zip(columns, cells, strict=True)) + "</tr>"
    if row.alarm:
        html += f'{start}<td class="alarm wide" colspan="{len(columns)}">{escape(row.alarm)}</td></tr>'
    return html


def _cell(tag: str, column: SheetColumn, html: str) -> str:
    styles = f"{'key' * column.key} {'wide' * column.wide}"
    return f'<{tag} class="{styles}" align="{"right" if column.right else "left"}">{html}</{tag}>'


def _font(size_px: int, bold: bool = False) -> QFont:
    font = QFont(_FAMILIES)
    font.setPixelSize(size_px)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def _shortened(text: str, font: QFont, width: float) -> str:
    """One line that fits."""
    return QFontMetricsF(font).elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, width)


def _paint_foot(painter: QPainter, title: str, alarm: str, page: str) -> None:
    title_width = (PAGE.width() - QFontMetricsF(_font(11, bold=True)).horizontalAdvance(alarm)) / 2 - _GAP
    painter.setPen(QColor(LIGHT.border))
    painter.drawLine(QLineF(_FOOTER.topLeft(), _FOOTER.topRight()))
    for text, font, colour, side in (
        (
            _shortened(title, _font(10), title_width),
            _font(10),
            LIGHT.muted,
            Qt.AlignmentFlag.AlignLeft,
        ),
        (alarm, _font(11, bold=True), LIGHT.danger, Qt.AlignmentFlag.AlignHCenter),
        (page, _font(10), LIGHT.muted, Qt.AlignmentFlag.AlignRight),
    ):
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(_FOOTER, side | Qt.AlignmentFlag.AlignVCenter, text)
