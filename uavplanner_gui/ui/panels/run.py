"""The foot of the left side, always in view: what comes next, Plan or Stop, and Export all."""

from datetime import datetime

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QProgressBar, QPushButton

from uavplanner_gui.model.plan import Flight, Plan
from uavplanner_gui.model.scenario import missing_steps
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.controllers.planner import Planner
from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import ActionButton, column, side_by_side
from uavplanner_gui.ui.workspace import Workspace

CHANGED = "This is not the plan that you exported."
MOVED = "The start has moved since the export, so its clock times are wrong. Export again."
WARMING = "Getting the planner ready. Only its first start takes a minute or two."


class _PlanButton(QPushButton):
    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The first click has turned it into Stop, and the second was not meant for that."""


class RunPanel(QFrame):
    def __init__(self, workspace: Workspace, actions: Actions, planner: Planner) -> None:
        super().__init__()
        self._workspace, self._actions, self._planner = workspace, actions, planner
        self._exported: tuple[Flight, ...] | None = None
        self._exported_start: datetime | None = None
        self.setObjectName("run-panel")
        self.line = plain_label(role="muted", wrap=True)
        self._bar = QProgressBar(maximum=0, textVisible=False)
        self._bar.setFixedHeight(4)
        self._bar.setAccessibleName("Planning")
        policy = self._bar.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._bar.setSizePolicy(policy)
        self.plan_button = _PlanButton()
        self.plan_button.clicked.connect(self._plan_or_stop)
        self.export_button = ActionButton(actions.export_all, "Export all…")
        for button in (self.plan_button, self.export_button):
            button.setMinimumHeight(38)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # so that a refused field stops a click
        live = QCheckBox(actions.live.iconText())
        live.setToolTip(actions.live.toolTip())
        live.toggled.connect(actions.live.setChecked)
        actions.live.toggled.connect(live.setChecked)

        buttons = side_by_side(self.plan_button, self.export_button)
        self.setLayout(column(self.line, self._bar, buttons, live, margins=(10, 6, 10, 6)))
        for signal in (workspace.scenario_changed, workspace.plan_changed, planner.state_changed):
            signal.connect(self._refresh)
        workspace.mission_start_changed.connect(self._refresh)
        workspace.scenario_opened.connect(self.note_export)
        self._refresh()

    def note_export(self, plan: Plan | None = None) -> None:
        self._exported = None if plan is None else plan.flights
        self._exported_start = self._workspace.mission_start
        self._refresh()

    def _plan_or_stop(self) -> None:
        (self._actions.stop if self._workspace.running else self._actions.plan).trigger()

    def _refresh(self) -> None:
        running = self._workspace.running
        exportable = self._workspace.exportable and not running
        ready = not missing_steps(self._workspace.scenario)
        action = self._actions.stop if running else self._actions.plan
        self.plan_button.setText("Plan again" if exportable else action.iconText())
        self.plan_button.setToolTip(action.toolTip())
        # The strong colour marks the one thing to press next.
        for button, icon_name, is_next in (
            (self.plan_button, "stop" if running else "play", ready and not exportable),
            (self.export_button, "export-variant", exportable),
        ):
            set_role(button, "primary" if is_next else "")
            button.setIcon(icon(icon_name, "on_accent" if is_next else "text"))
        self._bar.setVisible(running)
        self.line.setText(advice := self._advice())
        set_role(self.line, "warning" if advice in (CHANGED, MOVED) else "muted")

    def _advice(self) -> str:
        workspace = self._workspace
        if workspace.running:
            return WARMING if self._planner.waiting else self._planner.activity
        if missing := missing_steps(workspace.scenario):
            return f"Next: {next(iter(missing.values()))}."
        if self._planner.problem is not None and not workspace.exportable:
            return "No plan. The reason is above the map."
        if workspace.plan is None:
            return "Next: check the goal, and press Plan."
        if not workspace.exportable:
            return "Next: plan again."
        if self._exported is None:
            return "Next: export the missions."
        if workspace.plan.flights != self._exported:
            return CHANGED
        start, exported = workspace.mission_start, self._exported_start
        if start and exported and abs(start.timestamp() - exported.timestamp()) >= 1:
            return MOVED
        return "This plan has been exported."
