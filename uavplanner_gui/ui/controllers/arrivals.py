"""Whatever is dropped on the window or pasted into it, sent to where it belongs."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QObject, Qt, QTimer
from PySide6.QtGui import QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QWidget

from uavplanner_gui.files.basemap.aerial import is_picture
from uavplanner_gui.files.basemap.kinds import basemap_kind
from uavplanner_gui.files.read.raster.opening import is_raster
from uavplanner_gui.files.sniff import is_document, is_sidecar
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.controllers.documents import Documents
from uavplanner_gui.ui.controllers.imports import Imports
from uavplanner_gui.ui.dialogs.message import ask_which
from uavplanner_gui.ui.workspace import Workspace

_BASEMAP, _DATA = "basemap", "data"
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
        self._open_basemap, self._window = open_basemap, window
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
            uses = self._uses_of(first)
            if _BASEMAP in uses:
                self._open_basemap(first)
                if others:
                    self._workspace.tell(f"Only {first.name} is shown: the basemap is one picture at a time.")
            if _DATA in uses and others:
                self._imports.take_tiles([first, *others])
            elif _DATA in uses:
                self._imports.take_file(first)
        if text:
            self._imports.take_text(text)
        elif not paths:
            self._workspace.tell("There is nothing to paste. Copy rows with positions from a spreadsheet.")

    def _uses_of(self, path: Path) -> tuple[str, ...]:
        """As a basemap, as data, or both. The operator is asked where the file does not say."""
        kind = basemap_kind(path)
        if kind == "extract":
            question = f"{path.name} is from OpenStreetMap. Show it as a street map, or import from it?"
            answers = {"Street map": (_BASEMAP,), "Import…": (_DATA,), "Both": (_BASEMAP, _DATA)}
        elif kind != "picture":
            return (_DATA,)
        elif (picture := is_picture(path)) is not None:
            return (_BASEMAP,) if picture else (_DATA,)
        else:
            question = f"{path.name} has one number in each cell. Is it a grey picture, or terrain or people?"
            answers = {"Terrain or people…": (_DATA,), "Aerial picture": (_BASEMAP,)}
        return answers.get(ask_which(self._window, "What is it for?", question, list(answers)) or "", ())


def _contents(data: QMimeData | None) -> tuple[list[Path], str]:
    """Files, or else text."""
    if data is None:
        return [], ""
    paths = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
    return paths, "" if data.hasUrls() or not data.text().strip() else data.text()
