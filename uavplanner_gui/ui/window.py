"""The main window. It assembles views and controllers, gives each command to one, and closes them."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QAction, QCloseEvent
from PySide6.QtWidgets import QDialog, QMainWindow, QMenuBar, QStackedWidget, QWidget
from shapely import Geometry

from uavplanner_gui import api
from uavplanner_gui.model.frame import LOCAL
from uavplanner_gui.model.scenario import Scenario, missing_steps
from uavplanner_gui.ui import tasks
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.controllers.appearance import Appearance
from uavplanner_gui.ui.controllers.arrivals import Arrivals
from uavplanner_gui.ui.controllers.autosave import Autosave, Recovery
from uavplanner_gui.ui.controllers.availability import Availability
from uavplanner_gui.ui.controllers.documents import Documents
from uavplanner_gui.ui.controllers.errors import ErrorSink
from uavplanner_gui.ui.controllers.imports import Imports
from uavplanner_gui.ui.controllers.map_share import MapShare
from uavplanner_gui.ui.controllers.planner import Planner
from uavplanner_gui.ui.controllers.recent import RecentFiles
from uavplanner_gui.ui.controllers.replanner import Replanner
from uavplanner_gui.ui.dialogs.manual import Manual
from uavplanner_gui.ui.dialogs.message import show_about
from uavplanner_gui.ui.exporting import run_export
from uavplanner_gui.ui.forms.fields import finish_typing
from uavplanner_gui.ui.menus import fill_menu_bar
from uavplanner_gui.ui.messages import give_units
from uavplanner_gui.ui.panels.banner import Banner
from uavplanner_gui.ui.panels.sidebar import Sidebar
from uavplanner_gui.ui.panels.stage import MapPane
from uavplanner_gui.ui.panels.status_bar import StatusBar
from uavplanner_gui.ui.panels.welcome import Welcome
from uavplanner_gui.ui.text import plain_label
from uavplanner_gui.ui.widgets import ActionButton, row, stacked
from uavplanner_gui.ui.workspace import Workspace

_GEOMETRY_KEY = "window/geometry"
_FIRST_SIZE = QSize(1440, 900)


class MainWindow(QMainWindow):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.commands = Actions(self)
        self.recent = RecentFiles(workspace.settings, self)
        self.documents = Documents(workspace, self.recent, self)
        self.imports = Imports(workspace, self)
        self.planner = Planner(workspace, self)
        self.autosave = Autosave(workspace, self.documents, self)
        self.arrivals = Arrivals(workspace, self.documents, self.imports, self._open_basemap, self)
        Appearance(workspace, self.commands, self)
        Availability(workspace, self.commands)
        ErrorSink(workspace, self)
        self._assemble()
        self.replanner = Replanner(workspace, self.stage.news, self)
        self._recovery = Recovery(workspace, self.documents, self.autosave, self.recovery_banner)
        self._closed = False
        fill_menu_bar(self.menuBar(), self.commands, self.stage.map, self.recent)
        self._connect_commands()

        workspace.told.connect(self.status.tell)
        workspace.units_changed.connect(self._follow_units)
        self._follow_units()
        self.stage.map.state.tool_changed.connect(self._show_tool_hint)
        workspace.scenario_changed.connect(self.show_workbench)
        self.documents.changed.connect(self._show_title)
        self._show_title()
        self._restore_geometry()

    def menuBar(self) -> QMenuBar:
        return self._menu_bar

    def show_workbench(self) -> None:
        """Height is scarce here: the menus move to the left side, and the map's footer to the status bar."""
        if self._pages.currentWidget() is not self._workbench:
            self.sidebar.take_menus(self._menu_bar)
            self.status.take_footer(self.stage.map.footer)
            self._pages.setCurrentWidget(self._workbench)
            self.stage.map.setFocus()

    def show_next_step(self) -> None:
        self.show_workbench()
        self.sidebar.steps.open_next()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._closed:
            return
        finish_typing()
        if not self.documents.may_leave():
            event.ignore()
            return
        self._closed = True
        self.workspace.settings.setValue(_GEOMETRY_KEY, self.saveGeometry())
        self.workspace.settings.sync()
        self.planner.abandon()
        self.replanner.shutdown()
        self.stage.recalls.shutdown()
        self.documents.reading.drop()
        self.autosave.close()
        self._recovery.close()
        for dialog in self.findChildren(QDialog):
            dialog.close()
        self.stage.map.shutdown()
        self.stage.results.shutdown()
        self.hide()  # a first compile cannot be interrupted, and nobody should have to watch it end
        tasks.stop_all()

    def _assemble(self) -> None:
        # From the outside in: moving a widget to another parent restyles all that is in it, which is slow.
        self.recovery_banner, self._pages = Banner(), QStackedWidget()
        self._menu_bar = QMenuBar()
        self.setCentralWidget(stacked(self._menu_bar, self.recovery_banner, self._pages, gap_px=0))
        self.welcome = Welcome(self.commands, self.recent)
        self._workbench = QWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self._workbench)
        self.stage = MapPane(self.workspace, self.planner, self.commands.results, self._workbench)
        report = ActionButton(self.commands.report, "Report…")
        report.setObjectName("report")
        self.stage.results.add_to_head(report)
        MapShare(self.stage, self.workspace.settings, self)
        tools = {action.data(): action for action in self.stage.map.tool_actions}
        self.sidebar = Sidebar(self.workspace, self.commands, tools, self.planner, self._workbench)
        layout = row(self.sidebar, spacing=0)
        layout.addWidget(self.stage, 1)
        self._workbench.setLayout(layout)
        self.welcome.start_button.setFocus()
        self.autosave_trouble = plain_label(role="danger")
        self.autosave.trouble.connect(self.autosave_trouble.setText)
        self.status = StatusBar()
        self.status.addPermanentWidget(self.autosave_trouble)
        self.setStatusBar(self.status)

    def _connect_commands(self) -> None:
        actions, workspace, stage = self.commands, self.workspace, self.stage
        documents, imports, planner = self.documents, self.imports, self.planner
        # These act on the scenario, so what is being typed must be part of it first.
        after_typing: dict[QAction, Callable[[], object]] = {
            actions.new: partial(self._start_empty, Scenario()),
            actions.new_local: partial(self._start_empty, Scenario(crs=LOCAL)),
            **{action: partial(self._try_example, action.data()) for action in actions.examples.actions()},
            actions.open: documents.choose_and_open,
            actions.save: documents.save,
            actions.save_as: documents.save_as,
            actions.save_plan: documents.save_plan,
            actions.import_people: partial(imports.choose_file, "users"),
            actions.import_area: partial(imports.choose_file, "area"),
            actions.import_zones: partial(imports.choose_file, "no-fly"),
            actions.import_terrain: imports.choose_terrain,
            actions.fetch_terrain: imports.fetch_terrain,
            actions.terrain_server: imports.choose_terrain_server,
            actions.import_buildings: partial(imports.choose_file, "buildings"),
            actions.paste: self.arrivals.paste,
            actions.generate: imports.generate,
            actions.plan: self._plan,
            actions.report: self.replanner.ask,
            actions.keep_plan: lambda: stage.show_results().keep_plan(),
            actions.fleet_curve: lambda: stage.show_results().show_fleet_curve(),
            actions.analysis: self._show_analysis,
            actions.export_all: partial(self._export, None),
            **{action: partial(self._export, action.data()) for action in actions.exports.actions()},
        }
        at_once: dict[QAction, Callable[[], object]] = {
            actions.undo: workspace.undo,
            actions.redo: workspace.redo,
            actions.stop: planner.stop,
            actions.quit: self.close,
            actions.help: lambda: _bring_forward(self.findChild(Manual) or Manual(self)),
            actions.about: partial(show_about, self),
        }
        for action, command in after_typing.items():
            action.triggered.connect(lambda checked=False, command=command: finish_typing() and command())
        for action, command in at_once.items():
            action.triggered.connect(lambda checked=False, command=command: command())

        actions.live.setChecked(planner.live)
        actions.live.toggled.connect(planner.set_live)
        for action in (*stage.map.tool_actions, *stage.map.view_actions, *stage.map.basemap_actions):
            action.triggered.connect(self.show_workbench)  # the menus offer them on the welcome page too
        stage.map.site_region_marked.connect(self._suggest_station)
        self.replanner.tool_wanted.connect(stage.map.set_tool)
        self.replanner.plan_wanted.connect(self._plan)
        self.replanner.changes_wanted.connect(self._show_changes)
        stage.answer.checks_wanted.connect(self._show_checks)
        planner.incomplete.connect(self.show_next_step)
        imports.imported.connect(self._after_import)

    def _plan(self) -> None:
        if self.replanner.may_start_over():
            self.planner.plan()
            self.stage.results.expect_search()

    def _suggest_station(self, region: Geometry) -> None:
        if self.replanner.may_start_over():
            self.planner.suggest_station(region)

    def _show_changes(self) -> None:
        self.stage.show_results().show_changes()

    def _show_checks(self) -> None:
        self.stage.show_results().show_checks()

    def _start_empty(self, scenario: Scenario) -> None:
        if self.documents.start(scenario):
            # On Earth the first thing is to find the place, and an empty map says how.
            self.stage.map.set_tool("select" if scenario.geographic else "area")

    def _try_example(self, key: str) -> None:
        if self.documents.start(api.example(key)):
            self.planner.plan()

    def _after_import(self) -> None:
        if next(iter(missing_steps(self.workspace.scenario)), None) == "station":
            self.stage.map.set_tool("station")

    def _export(self, export_format: str | None) -> None:
        workspace, plan = self.workspace, self.workspace.plan
        if plan is None or not workspace.exportable:  # what was just typed has made it stale
            workspace.tell("The scenario has changed. Export when the new plan is ready.")
            return
        start, basemap = workspace.mission_start, self.stage.map.state.basemap
        if paths := run_export(self, plan, export_format, start, workspace.set_mission_start, basemap):
            self.documents.note_export(plan, paths)
            self.sidebar.run.note_export(plan)
            self.stage.results.show_launches()  # the export has started their countdown

    def _show_analysis(self) -> None:
        from uavplanner_gui.ui.analysis import AnalysisWindow

        _bring_forward(self.findChild(AnalysisWindow) or AnalysisWindow(self.workspace, self))

    def _open_basemap(self, path: Path) -> None:
        self.show_workbench()
        self.stage.map.open_basemap(path)

    def _show_tool_hint(self) -> None:
        if self.stage.map.state.tool != "select":
            self.status.clearMessage()

    def _follow_units(self) -> None:
        give_units(self, self.workspace.units)

    def _show_title(self) -> None:
        path = self.documents.path
        name = path.name if path else self.workspace.scenario.name
        self.setWindowTitle(name.replace("[*]", "[*][*]") + "[*] – uavplanner")
        self.setWindowModified(self.documents.modified)

    def _restore_geometry(self) -> None:
        stored = self.workspace.settings.value(_GEOMETRY_KEY)
        if not (isinstance(stored, QByteArray) and self.restoreGeometry(stored)):
            room = self.screen().availableSize()
            self.resize(_FIRST_SIZE.boundedTo(room))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)


def _bring_forward(other: QWidget) -> None:
    other.show()
    other.raise_()
    other.activateWindow()
