"""Choosing the basemap, and coming back to that choice at the next start."""

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from uavplanner_gui.files.mbtiles import open_mbtiles
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.dialogs.files import ask_file_to_read
from uavplanner_gui.ui.folders import cache_dir
from uavplanner_gui.ui.map.basemap.address import OPENSTREETMAP, Address
from uavplanner_gui.ui.map.basemap.offline import FileSource
from uavplanner_gui.ui.map.basemap.online import OnlineSource
from uavplanner_gui.ui.map.basemap.tiles import Tiles, TileSource
from uavplanner_gui.ui.map.controls.actions import action
from uavplanner_gui.ui.map.controls.entry import Entry, EntryDialog
from uavplanner_gui.ui.map.framing import Framing, is_empty
from uavplanner_gui.ui.workspace import Workspace

_ONLINE_NOTE = (
    "The server is asked for the tiles on the screen, so it learns where you are looking. They are kept "
    "on this computer. OpenStreetMap is offered; any {z}/{x}/{y} address that you may use will do."
)


class BasemapChooser(QObject):
    def __init__(self, tiles: Tiles, framing: Framing, workspace: Workspace, view: QWidget) -> None:
        super().__init__(view)
        self._tiles, self._framing, self._workspace, self._view = tiles, framing, workspace, view
        self._kind = "none"
        self._choices = {
            "none": action(self, "No basemap", "A plain grid", self._turn_off),
            "file": action(self, "Offline map from a file…", "A raster MBTiles file", self._ask_for_file),
            "online": action(
                self, "Online map…", "OpenStreetMap, or another tile server", self._ask_for_address
            ),
        }
        self._find = action(
            self, "Show where the basemap has tiles", "Zoom to the offline map", self._show_coverage
        )
        self.actions: list[QAction] = [*self._choices.values(), self._find]
        for choice in self._choices.values():
            choice.setCheckable(True)
        workspace.scenario_changed.connect(self._show_choice)
        self._show_choice()

    def restore(self) -> None:
        try:
            if self._saved("basemap") == "file":
                self._use_file(Path(self._saved("file")))
            elif self._saved("basemap") == "online":
                self._use_address(self._saved("address"), self._saved("attribution"))
        except InputError as error:  # the choice is kept: the stick may be back the next time
            self._workspace.tell(f"No basemap. {error}")

    def open_file(self, path: Path) -> None:
        try:
            self._use_file(path)
        except InputError as error:
            self._workspace.report(error)
            return
        if is_empty(self._workspace.scenario):
            self._show_coverage()

    def _use_file(self, path: Path) -> None:
        self._use("file", FileSource(open_mbtiles(path), self._tiles), file=str(path.resolve()))

    def _use_address(self, template: str, attribution: str) -> None:
        address = Address(template.strip(), attribution.strip())
        source = OnlineSource(address, cache_dir() / "tiles", self._tiles)
        self._use("online", source, address=address.template, attribution=address.attribution)

    def _use(self, kind: str, source: TileSource | None, **details: str) -> None:
        self._kind = kind
        self._tiles.use(source)
        for name, value in {"basemap": kind, **details}.items():
            self._workspace.settings.setValue(f"map/{name}", value)
        self._show_choice()

    def _turn_off(self) -> None:
        self._use("none", None)

    def _ask_for_file(self) -> None:
        self._show_choice()
        kinds = "Raster tiles (*.mbtiles);;All files (*)"
        if path := ask_file_to_read(self._view, self._workspace.settings, "Open an offline map", kinds):
            self.open_file(path)

    def _ask_for_address(self) -> None:
        self._show_choice()
        entries = [
            Entry("Tile address", self._saved("address") or OPENSTREETMAP),
            Entry("Attribution", self._saved("attribution"), "OpenStreetMap's is added by itself"),
        ]
        EntryDialog(self._view, "Online map", _ONLINE_NOTE, entries, self._use_address, "Turn on").open()

    def _show_coverage(self) -> None:
        if bounds := self._tiles.coverage():
            self._framing.show(bounds)

    def _show_choice(self) -> None:
        for kind, choice in self._choices.items():
            choice.setChecked(kind == self._kind)
        self._find.setEnabled(self._tiles.coverage() is not None)

    def _saved(self, name: str) -> str:
        return str(self._workspace.settings.value(f"map/{name}", ""))
