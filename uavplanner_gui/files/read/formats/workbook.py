"""Excel and OpenDocument workbooks: each visible sheet is a layer."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.formats.archive import Archive
from uavplanner_gui.files.read.header import sheet_table
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.table import FileLayer, FileTable, cell_text
from uavplanner_gui.model.errors import InputError, PlannerError

OLD_EXCEL_MAGIC = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def is_workbook(archive: Archive) -> bool:
    return not _WORKBOOK_PARTS.isdisjoint(archive.names)


def check_extent(archive: Archive) -> None:
    """A sheet is loaded as one rectangle, so a single far cell could take all the memory there is."""
    for name in archive.names:
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            far = re.findall(rb'c r="([A-Z]{2,3})(\d{1,9})"[^>/]*>', sheet := archive.read(name))
            if far:
                letters = max((column for column, _ in far), key=lambda column: (len(column), column))
                columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
                last = re.findall(rb'c r="[A-Z]+(\d{1,9})"[^>/]*>', sheet)[-1]
                limits.check_table(int(last), columns)


def workbook_layers(job: ReadJob, data: bytes) -> list[FileLayer]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _explained():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [
        FileLayer(sheet.name, partial(_table, job, book, sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
        and (sheet.visible == SheetVisibleEnum.Visible or sheet.name == job.options.layer)
    ]


def _table(job: ReadJob, book: Any, name: str) -> FileTable:
    with _explained():
        sheet = book.get_sheet_by_name(name)
        height = sheet.end[0] + 1 if sheet.end else 0
        rows = ([cell_text(value) for value in row] for row in (sheet.iter_rows() if height else ()))
        return sheet_table(job, rows, height)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (PlannerError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic in the Rust reader is not an Exception
        raise InputError(
            f"The workbook cannot be opened ({error!s:.100}). "
            "Save it again from the spreadsheet program, without a password."
        ) from None
