"""The menu bar."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar

from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.controllers.recent import RecentFiles
from uavplanner_gui.ui.map import MapView
from uavplanner_gui.ui.text import menu_text


class RecentMenu(QMenu):
    def __init__(self, recent: RecentFiles, parent: QMenuBar) -> None:
        super().__init__("Open &recent", parent)
        self._recent = recent
        self.aboutToShow.connect(self._fill)
        self.triggered.connect(self._open)

    def _fill(self) -> None:
        self.clear()
        for path in self._recent.paths():
            self.addAction(menu_text(f"{path.name}  –  {path.parent}")).setData(str(path))
        if self.isEmpty():
            self.addAction("No recent files").setEnabled(False)

    def _open(self, action: QAction) -> None:
        self._recent.chosen.emit(Path(action.data()))


def fill_menu_bar(bar: QMenuBar, actions: Actions, map_view: MapView, recent: RecentFiles) -> None:
    def menu(title: str, *groups: Sequence[QAction | QMenu]) -> QMenu:
        made = QMenu(title, bar)
        for group in groups:
            if not made.isEmpty():
                made.addSeparator()
            made.addActions([item.menuAction() if isinstance(item, QMenu) else item for item in group])
        return made

    for top in (
        menu(
            "&File",
            [actions.new, actions.new_local, menu("&Examples", actions.examples.actions())],
            [actions.open, RecentMenu(recent, bar)],
            [actions.save, actions.save_as, actions.save_plan],
            [actions.import_people, actions.import_area, actions.import_zones],
            [actions.import_terrain, actions.fetch_terrain, actions.terrain_server, actions.import_buildings],
            [actions.quit],
        ),
        menu("&Edit", [actions.undo, actions.redo], [actions.paste, actions.generate], map_view.tool_actions),
        menu(
            "&View",
            map_view.view_actions,
            [
                menu("&Layers", map_view.layer_actions),
                menu("&Basemap", map_view.basemap_actions),
                actions.results,
            ],
            [menu("&Theme", actions.themes.actions()), menu("&Units", actions.units.actions())],
        ),
        menu(
            "&Plan",
            [actions.plan, actions.stop, actions.live],
            [actions.report, actions.keep_plan, actions.fleet_curve, actions.analysis],
        ),
        menu("E&xport", [actions.export_all], actions.exports.actions()),
        menu("&Help", [actions.help, actions.about]),
    ):
        bar.addMenu(top)
