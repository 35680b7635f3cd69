"""Choosing the basemap, and coming back to that choice at the next start."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from uavplanner_gui.files.basemap.extract import Box, cut_for, cut_holds
from uavplanner_gui.files.basemap.kinds import basemap_kind
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.options import ReadOptions
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.dialogs.files import ask_file_to_read
from uavplanner_gui.ui.folders import cache_dir
from uavplanner_gui.ui.map.basemap.address import OPENSTREETMAP, Address
from uavplanner_gui.ui.map.basemap.base import Basemap
from uavplanner_gui.ui.map.basemap.online import OnlineTiles
from uavplanner_gui.ui.map.basemap.opening import open_basemap
from uavplanner_gui.ui.map.basemap.streets import StreetMap
from uavplanner_gui.ui.map.controls.actions import action
from uavplanner_gui.ui.map.controls.entry import Entry, EntryDialog
from uavplanner_gui.ui.map.framing import Framing, is_empty
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.tasks import Task

_FILES = {  # the title, the tip and the file dialog's filter
    "extract": (
        "Street map…",
        "Offline, with names to go to, from an OpenStreetMap extract",
        "OpenStreetMap extracts (*.pbf *.osm)",
    ),
    "picture": ("Aerial picture…", "Offline, from a GeoTIFF", "GeoTIFF (*.tif *.tiff)"),
    "mbtiles": ("MBTiles…", "Offline, from a file of raster tiles", "Raster tiles (*.mbtiles)"),
}
_ONLINE_NOTE = (
    "The server is asked for the tiles on the screen, so it learns where you are looking. They are kept "
    "on this computer. OpenStreetMap is offered; any {z}/{x}/{y} address that you may use will do."
)


class BasemapChooser(QObject):
    changed = Signal()  # the choice, what is being read, or whether a basemap is wanted
    progressed = Signal(object)  # the share that has been read

    def __init__(self, state: MapState, framing: Framing, view: QWidget) -> None:
        super().__init__(view)
        self._state, self._framing, self._workspace, self._view = state, framing, state.workspace, view
        self._kind = "none"
        self.reading: Path | None = None
        self._chosen_now = False  # what is being read, as against restored or cut anew
        self._last_cut: Box | None = None  # that was asked for, whether or not anything came of it
        self._task = Task(self)
        self._task.progressed.connect(self.progressed)
        self._task.succeeded.connect(self._take)
        self._task.failed.connect(self._refuse)
        offers = {
            kind: action(self, title, tip, partial(self._ask_for_file, kind))
            for kind, (title, tip, _) in _FILES.items()
        }
        offers["online"] = action(
            self, "Online map…", "OpenStreetMap, or another tile server", self._ask_for_address
        )
        self._choices = {"none": action(self, "No basemap", "A plain grid", self._turn_off), **offers}
        self._find = action(self, "Show where the basemap is", "Zoom to the offline map", self._show_coverage)
        self.offers = list(offers.values())
        self.actions: list[QAction] = [*self._choices.values(), self._find]
        for choice in self._choices.values():
            choice.setCheckable(True)
        self._workspace.scenario_changed.connect(self._follow_mission)
        self._show_choice()

    def restore(self) -> None:
        if self._saved("basemap") == "file":
            self._read(Path(self._saved("file")), chosen_now=False)
        elif self._saved("basemap") == "online":
            try:
                self._use_address(self._saved("address"), self._saved("attribution"))
            except InputError as error:
                self._workspace.tell(f"No basemap. {error}")

    def open_file(self, path: Path) -> None:
        self._read(path, chosen_now=True)

    def cancel(self) -> None:
        """The basemap stays as it was."""
        self._task.drop()
        self.reading = None
        self._show_choice()

    def decline(self) -> None:
        self._workspace.settings.setValue("map/offer", "declined")
        self._show_choice()

    def is_wanted(self) -> bool:
        """Whether a mission at real coordinates has nothing under it, and the operator may want to hear."""
        scenario, basemap = self._state.scenario, self._state.basemap
        if self._saved("offer") == "declined" or not scenario.geographic or is_empty(scenario):
            return False
        coverage = self._coverage()
        return basemap is None or (coverage is not None and not self._framing.mission_overlaps(coverage))

    def _read(self, path: Path, chosen_now: bool) -> None:
        options = ReadOptions(mission=self._state.scenario)
        self.reading, self._chosen_now = path, chosen_now
        self._last_cut = cut_for(options.mission) if basemap_kind(path) == "extract" else None
        self._task.start(
            lambda report, should_stop: open_basemap(ReadJob(options, report, should_stop), path)
        )
        self.progressed.emit(0)
        self._show_choice()

    def _take(self, basemap: Basemap) -> None:
        assert self.reading is not None
        path = self.reading.resolve()
        self._use(basemap_kind(path) or "none", basemap, basemap="file", file=str(path))
        if self._chosen_now and is_empty(self._state.scenario):
            self._show_coverage()
        self._follow_mission()

    def _refuse(self, error: Exception) -> None:
        self.cancel()
        if self._chosen_now or not isinstance(error, InputError):
            self._workspace.report(error)
        else:  # the choice is kept: the stick may be back the next time
            self._workspace.tell(f"The basemap was not read. {error}")

    def _follow_mission(self) -> None:
        """A large extract is cut anew, once, when the mission leaves the part that was read."""
        basemap, scenario = self._state.basemap, self._state.scenario
        if isinstance(basemap, StreetMap) and basemap.large and self.reading is None:
            is_held = cut_holds(basemap.cut, scenario) or cut_holds(self._last_cut, scenario)
            if not is_held:
                self._read(Path(self._saved("file")), chosen_now=False)
        self._show_choice()

    def _use_address(self, template: str, attribution: str) -> None:
        address = Address(template.strip(), attribution.strip())
        tiles = OnlineTiles(address, cache_dir() / "tiles")
        self._use(
            "online", tiles, basemap="online", address=address.template, attribution=address.attribution
        )

    def _use(self, kind: str, chosen: Basemap | None, **to_remember: str) -> None:
        self._kind = kind
        self._state.set_basemap(chosen)
        for name, value in to_remember.items():
            self._workspace.settings.setValue(f"map/{name}", value)
        self.cancel()

    def _turn_off(self) -> None:
        self._use("none", None, basemap="none", offer="declined")

    def _ask_for_file(self, kind: str) -> None:
        self._show_choice()
        kinds = f"{_FILES[kind][-1]};;All files (*)"
        if path := ask_file_to_read(self._view, self._workspace.settings, "Open a basemap", kinds):
            self.open_file(path)

    def _ask_for_address(self) -> None:
        self._show_choice()
        entries = [
            Entry("Tile address", self._saved("address") or OPENSTREETMAP),
            Entry("Attribution", self._saved("attribution"), "OpenStreetMap's is added by itself"),
        ]
        EntryDialog(self._view, "Online map", _ONLINE_NOTE, entries, self._use_address, "Turn on").open()

    def _coverage(self) -> Box | None:
        return self._state.basemap.coverage(self._state.plane) if self._state.basemap else None

    def _show_coverage(self) -> None:
        if bounds := self._coverage():
            self._framing.show(bounds)

    def _show_choice(self) -> None:
        for kind, choice in self._choices.items():
            choice.setChecked(kind == self._kind)
        self._find.setEnabled(self._coverage() is not None)
        self.changed.emit()

    def _saved(self, name: str) -> str:
        return str(self._workspace.settings.value(f"map/{name}", ""))
