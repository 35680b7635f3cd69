"""Which kind of basemap a file is."""

import re
from pathlib import Path
from typing import Literal, TypeAlias

from uavplanner_gui.files.basemap.extract import is_extract
from uavplanner_gui.files.read.formats.foreign import GEOTIFF, foreign_format

FileKind: TypeAlias = Literal["extract", "picture", "mbtiles"]

_HEAD_BYTES = 4096
_DATABASE = re.compile(rb"SQLite format 3\0")


def basemap_kind(path: Path) -> FileKind | None:
    """By its content. A file that is named as MBTiles is left to that reader to explain."""
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError:
        head = b""
    if is_extract(head):
        return "extract"
    if head and foreign_format(head) is GEOTIFF:
        return "picture"
    return "mbtiles" if _DATABASE.match(head) or path.suffix.lower() == ".mbtiles" else None
