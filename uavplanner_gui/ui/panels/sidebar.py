"""The left side: the mission's name, the steps and the Plan button."""

from PySide6.QtWidgets import QFrame, QMenuBar, QWidget

from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.controllers.planner import Planner
from uavplanner_gui.ui.forms.fields import Field
from uavplanner_gui.ui.panels.run import RunPanel
from uavplanner_gui.ui.panels.step import Tools
from uavplanner_gui.ui.panels.steps import StepList
from uavplanner_gui.ui.widgets import column, icon_button, row
from uavplanner_gui.ui.workspace import Workspace


class Sidebar(QFrame):
    def __init__(
        self, workspace: Workspace, actions: Actions, tools: Tools, planner: Planner, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.setObjectName("sidebar")
        self.setFixedWidth(max(330, 20 * self.fontMetrics().height()))
        self._name = Field("Mission name", self._rename)
        self._name.setObjectName("mission-name")
        self._name.setToolTip("The mission's name, as it appears on the briefing")

        buttons = map(icon_button, (actions.undo, actions.redo, actions.save))
        self._column = layout = column(row(self._name, *buttons, spacing=2, margins=(10, 6, 8, 4)), spacing=0)
        self.setLayout(layout)
        self.steps = StepList(workspace, actions, tools, self)
        self.run = RunPanel(workspace, actions, planner)
        layout.addWidget(self.steps, 1)
        layout.addWidget(self.run)
        workspace.scenario_changed.connect(self._show_name)
        self._show_name()

    def take_menus(self, bar: QMenuBar) -> None:
        self._column.insertWidget(0, bar)
        self.setFixedWidth(max(self.width(), bar.sizeHint().width() + 1))

    def _show_name(self) -> None:
        self._name.show_value(self._workspace.scenario.name)

    def _rename(self, name: str) -> None:
        self._workspace.edit(self._workspace.scenario.replace(name=name.strip() or "Untitled"), "Rename")
