"""The main window. It only assembles views and controllers, and closes them in good order."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDialog, QHBoxLayout, QMainWindow, QStackedWidget, QWidget

from uavplanner_gui.ui import tasks
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.controllers.appearance import Appearance
from uavplanner_gui.ui.controllers.arrivals import Arrivals
from uavplanner_gui.ui.controllers.autosave import Autosave
from uavplanner_gui.ui.controllers.availability import Availability
from uavplanner_gui.ui.controllers.documents import Documents
from uavplanner_gui.ui.controllers.errors import ErrorSink
from uavplanner_gui.ui.controllers.imports import Imports
from uavplanner_gui.ui.controllers.planner import Planner
from uavplanner_gui.ui.controllers.recent import RecentFiles
from uavplanner_gui.ui.controllers.recovery import Recovery
from uavplanner_gui.ui.forms.fields import finish_typing
from uavplanner_gui.ui.menus import fill_menu_bar
from uavplanner_gui.ui.panels.arrange import stacked
from uavplanner_gui.ui.panels.banner import Banner
from uavplanner_gui.ui.panels.sidebar import Sidebar
from uavplanner_gui.ui.panels.stage import Stage
from uavplanner_gui.ui.panels.welcome import Welcome
from uavplanner_gui.ui.text import plain_label
from uavplanner_gui.ui.wiring import connect_commands
from uavplanner_gui.ui.workspace import Workspace

_GEOMETRY_KEY = "window/geometry"
_FIRST_SIZE = QSize(1440, 900)
_STATUS_MS = 10_000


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
        self._recovery = Recovery(workspace, self.documents, self.autosave, self.recovery_banner)
        self._closed = False
        fill_menu_bar(self.menuBar(), self.commands, self.stage.map, self.recent)
        connect_commands(self)

        workspace.told.connect(self._tell)
        workspace.scenario_changed.connect(self.show_workbench)
        self.documents.changed.connect(self._show_title)
        self._show_title()
        self._restore_geometry()

    def show_workbench(self) -> None:
        if self._pages.currentWidget() is not self._workbench:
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
        self.setCentralWidget(stacked(self.recovery_banner, self._pages, gap_px=0))
        self.welcome = Welcome(self.commands, self.recent)
        self._workbench = QWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self._workbench)
        self.stage = Stage(self.workspace, self.planner, self.commands.results, self._workbench)
        tools = {action.data(): action for action in self.stage.map.tool_actions}
        self.sidebar = Sidebar(self.workspace, self.commands, tools, self.planner, self._workbench)
        row = QHBoxLayout(self._workbench)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.sidebar)
        row.addWidget(self.stage, 1)
        self.welcome.start_button.setFocus()
        self.autosave_trouble = plain_label(role="danger")
        self.autosave.trouble.connect(self.autosave_trouble.setText)
        self.statusBar().addPermanentWidget(self.autosave_trouble)
        self.statusBar().setSizeGripEnabled(False)

    def _open_basemap(self, path: Path) -> None:
        self.show_workbench()
        self.stage.map.open_basemap(path)

    def _tell(self, text: str) -> None:
        self.statusBar().showMessage(text, _STATUS_MS)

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
