"""People, areas, zones and ground coming in: from the menu, dropped, pasted, fetched or generated."""

import math
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from uavplanner_gui.files.read import Kind, Origin
from uavplanner_gui.files.read.raster.terrarium import TileServer
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.population import poisson_clusters
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.dialogs.files import ask_file_to_read, ask_files_to_read, remember_folder
from uavplanner_gui.ui.dialogs.population import Population, PopulationDialog
from uavplanner_gui.ui.importing import FILE_FILTER, TERRAIN_FILTER, import_file, import_text, name_of
from uavplanner_gui.ui.map.basemap.address import Address
from uavplanner_gui.ui.map.basemap.online import USER_AGENT
from uavplanner_gui.ui.map.controls.entry import Entry, EntryDialog
from uavplanner_gui.ui.workspace import Workspace

_TITLES = {
    "users": "Import people",
    "area": "Import the area",
    "no-fly": "Import no-fly zones",
    "buildings": "Import buildings",
}
_SERVER_KEY = "terrain/agreed_address"
_OPEN_TERRAIN_TILES = "https://s3.amazonaws.com/elevation-tiles-prod/terrarium/{z}/{x}/{y}.png"
_WHOLE_ADDRESS_PX = 680
_FETCH_NOTE = (
    "The server is asked for the tiles under the mission, so it learns where that is. Amazon's open Terrain "
    "Tiles are offered; any {z}/{x}/{y} address of Terrarium tiles that you may use will do. You are asked "
    "once. To change it later, choose Terrain server in the File menu."
)


class Imports(QObject):
    imported = Signal()

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._window = workspace, window

    def choose_file(self, kind: Kind) -> None:
        if path := ask_file_to_read(self._window, self._workspace.settings, _TITLES[kind], FILE_FILTER):
            self.take_file(path, kind)

    def take_file(self, path: Path, kind: Kind | None = None) -> None:
        remember_folder(self._workspace.settings, path)
        scenario = import_file(self._window, self._workspace.scenario, path, kind, self._workspace.units)
        if scenario is not None and scenario.name == Scenario.name:
            scenario = scenario.replace(name=path.stem.replace("_", " ").strip() or path.stem)
        self._adopt(scenario, f"Import {path.name}")

    def choose_terrain(self) -> None:
        title = "Import terrain: choose all its tiles"
        self.take_tiles(
            ask_files_to_read(self._window, self._workspace.settings, title, TERRAIN_FILTER), "terrain"
        )

    def take_tiles(self, paths: list[Path], kind: Kind | None = None) -> None:
        if paths:
            self._take_ground(paths[0] if len(paths) == 1 else tuple(paths), kind)

    def fetch_terrain(self) -> None:
        try:
            address = Address(str(self._workspace.settings.value(_SERVER_KEY, "")))
        except InputError:  # none has been agreed to
            self.choose_terrain_server()
        else:
            self._take_ground(TileServer(address.host, address.url, USER_AGENT), "terrain")

    def choose_terrain_server(self) -> None:
        settings = self._workspace.settings

        def agree(template: str) -> None:
            settings.setValue(_SERVER_KEY, Address(template.strip()).template)

        entry = Entry("Tile address", str(settings.value(_SERVER_KEY, "")) or _OPEN_TERRAIN_TILES)
        dialog = EntryDialog(self._window, "Fetch terrain", _FETCH_NOTE, [entry], agree, "Agree and fetch")
        dialog.resize(_WHOLE_ADDRESS_PX, dialog.heightForWidth(_WHOLE_ADDRESS_PX))
        if dialog.exec():
            self.fetch_terrain()

    def take_text(self, text: str) -> None:
        scenario = import_text(self._window, self._workspace.scenario, text, self._workspace.units)
        self._adopt(scenario, "Paste rows")

    def generate(self) -> None:
        scenario = self._workspace.scenario
        if scenario.area is None:
            self._workspace.report(
                InputError("Test people are spread over the area. Draw or import it first.")
            )
            return
        area = scenario.frame.shape_to_metres(scenario.area)
        spread_m = min(float(f"{math.sqrt(area.area) / 15:.1g}"), 100_000)  # clusters that stand apart
        dialog = PopulationDialog(self._window, Population(spread_m=spread_m), self._workspace.units)
        if dialog.exec():
            rows = poisson_clusters(area, **dialog.population.model_dump())
            rows[:, :2] = scenario.frame.from_metres(rows[:, :2])
            self._workspace.edit(scenario.replace(users=rows, clusters=()), "Generate people")
        dialog.deleteLater()

    def _take_ground(self, source: Origin, kind: Kind | None) -> None:
        scenario = import_file(self._window, self._workspace.scenario, source, kind, self._workspace.units)
        self._adopt(scenario, f"Import {name_of(source)}")

    def _adopt(self, scenario: Scenario | None, label: str) -> None:
        if scenario is not None:
            self._workspace.edit(scenario, label)
            self.imported.emit()
