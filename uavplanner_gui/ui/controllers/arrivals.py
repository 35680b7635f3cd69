"""Whatever is dropped on the window or pasted into it, sent to where it belongs."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QObject, Qt, QTimer
from PySide6.QtGui import QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QWidget

from uavplanner_gui.files.read.raster.opening import is_raster
from uavplanner_gui.files.sniff import is_document, is_sidecar
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.controllers.documents import Documents
from uavplanner_gui.ui.controllers.imports import Imports
from uavplanner_gui.ui.workspace import Workspace

_TILE_NUMBERS = re.compile(r"[NSEW]?\d+", re.I)


class Arrivals(QObject):
    def __init__(
        self,
        workspace: Workspace,
        documents: Documents,
        imports: Imports,
        open_basemap: Callable[[Path], None],
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._workspace, self._documents, self._imports = workspace, documents, imports
        self._open_basemap = open_basemap
        window.setAcceptDrops(True)
        window.installEventFilter(self)

    def paste(self) -> None:
        self._take(*_contents(QApplication.clipboard().mimeData()))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent):
            return False
        paths, text = _contents(event.mimeData())
        if paths or text:
            event.setDropAction(Qt.DropAction.CopyAction)  # a move would delete the operator's file
            event.accept()
            if not isinstance(event, QDragMoveEvent):
                # Later, because the program that it came from waits until this returns.
                QTimer.singleShot(0, self, lambda: self._take(paths, text))
        return True

    def _take(self, paths: list[Path], text: str) -> None:
        basemaps = [path for path in paths if path.suffix.lower() == ".mbtiles"]
        documents = [path for path in paths if path not in basemaps and is_document(path)]
        data = [path for path in paths if path not in basemaps + documents and not is_sidecar(path, paths)]
        for path in basemaps[:1]:
            self._open_basemap(path)
        if documents:
            self._documents.open(documents[0])
            if len(documents) + len(data) > 1:
                self._workspace.report(
                    InputError(f"Only {documents[0].name} is opened. Drop the other files after it.")
                )
            return
        # Rasters whose names differ in their numbers alone, or their hemispheres, are the tiles of one.
        groups: dict[str | Path, list[Path]] = {}
        for path in data:
            groups.setdefault(_TILE_NUMBERS.sub("", path.name) if is_raster(path) else path, []).append(path)
        for first, *others in groups.values():
            if others:
                self._imports.take_tiles([first, *others])
            else:
                self._imports.take_file(first)
        if text:
            self._imports.take_text(text)
        elif not paths:
            self._workspace.tell("There is nothing to paste. Copy rows with positions from a spreadsheet.")


def _contents(data: QMimeData | None) -> tuple[list[Path], str]:
    """Files, or else text."""
    if data is None:
        return [], ""
    paths = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
    return paths, "" if data.hasUrls() or not data.text().strip() else data.text()
