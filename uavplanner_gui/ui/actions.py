"""The window's commands: their names, icons, shortcuts and tooltips. `window` says what they do."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence

from uavplanner_gui import api
from uavplanner_gui.ui.exporting import FORMATS
from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.text import menu_text, plain_tooltip


class Actions(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        add = self._add
        self.new = add("&New in longitude and latitude", "earth", "Start an empty mission", "Ctrl+N")
        self.new_local = add("New in plain &metres", "grid", "Start an empty mission with no place on Earth")
        self.examples = self._group(api.examples())
        self.open = add("&Open…", "folder-open-outline", "Open a scenario or a plan", "Ctrl+O")
        self.save = add("&Save scenario", "content-save-outline", "Save the scenario", "Ctrl+S")
        self.save_as = add("Save scenario &as…", "", "Save the scenario under another name", "Ctrl+Shift+S")
        self.save_plan = add("Save &plan as…", "", "Save the plan together with its scenario")
        self.import_people = add(
            "Import &people…", "account-multiple-plus-outline", "From a table or a map file", "Ctrl+I"
        )
        self.import_area = add("Import the &area…", "file-import-outline", "From a map file")
        self.import_zones = add(
            "Import no-fly &zones…", "file-import-outline", "From a map file, ED-269 or ED-318"
        )
        self.import_terrain = add(
            "Import &terrain…", "terrain", "GeoTIFF, SRTM, Esri ASCII or DTED; several tiles together"
        )
        self.fetch_terrain = add(
            "&Fetch terrain", "cloud-download-outline", "From a tile server, once you have agreed to it"
        )
        self.terrain_server = add("Terrain ser&ver…", "", "Choose the server that terrain is fetched from")
        self.import_buildings = add(
            "Import &buildings…", "office-building-outline", "From a map file or OpenStreetMap"
        )
        self.quit = add("&Quit", "", "Close the window", "Ctrl+Q")

        self.undo = add("&Undo", "undo", "Undo", "Ctrl+Z")
        self.redo = add("&Redo", "redo", "Redo", "Ctrl+Shift+Z", "Ctrl+Y")
        self.paste = add(
            "&Paste rows of people…", "content-paste", "Rows copied from a spreadsheet", "Ctrl+V"
        )
        self.generate = add("&Generate test people…", "dice-5-outline", "Random clusters inside the area")

        self.plan = add("&Plan", "play", "Find the best plan", "F5", "Ctrl+Return")
        self.stop = add("&Stop", "stop", "Stop, and keep the best plan so far", "Shift+F5")
        self.live = add(
            "&Replan after each edit", "", "Once there is a plan, it follows every edit", "Ctrl+R"
        )
        self.report = add(
            "&Report…", "bullhorn-outline", "Report a mishap, and carry the mission on from it", "Ctrl+L"
        )
        self.keep_plan = add(
            "&Keep this plan", "pin-outline", "Keep the plan to compare with others", "Ctrl+K"
        )
        self.fleet_curve = add(
            "People against &fleet size", "chart-line", "What more or fewer drones would do"
        )
        self.analysis = add("&Analysis…", "chart-box-outline", "Studies of distance, points and solvers")

        self.export_all = add(
            "Export &all…", "export-variant", "Missions, tables, maps and briefing", "Ctrl+E"
        )
        self.exports = self._group(FORMATS)

        self.results = add("&Results", "", "Show the tables and plots under the map", "F9")
        self.themes = self._group({"system": "Follow the system", "light": "Light", "dark": "Dark"})
        self.units = self._group({"metric": "Metric", "imperial": "Imperial"})
        self.help = add("&Manual", "help-circle-outline", "The manual, which needs no network", "F1")
        self.about = add("&About uavplanner", "information-outline", "Version, limits and folders")
        for action in (self.live, self.results, *self.themes.actions(), *self.units.actions()):
            action.setCheckable(True)

    def _add(self, text: str, icon_name: str, tip: str, *shortcuts: str) -> QAction:
        action = QAction(text, self)
        if icon_name:
            action.setIcon(icon(icon_name))
        action.setShortcuts([QKeySequence(keys) for keys in shortcuts])
        action.setStatusTip(tip)
        set_tip(action, tip)
        return action

    def _group(self, titles: dict[str, str]) -> QActionGroup:
        """One action for each title, with its key as `data()`."""
        group = QActionGroup(self)
        for key, title in titles.items():
            group.addAction(menu_text(title)).setData(key)
        return group


def set_tip(action: QAction, tip: str) -> None:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip(plain_tooltip(f"{tip} ({keys})" if keys else tip))
