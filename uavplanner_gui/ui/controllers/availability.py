"""Which commands make sense just now."""

from PySide6.QtCore import QObject

from uavplanner_gui.model.scenario import missing_steps
from uavplanner_gui.ui.actions import Actions, set_tip
from uavplanner_gui.ui.text import menu_text
from uavplanner_gui.ui.workspace import Workspace


class Availability(QObject):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(actions)
        self._workspace, self._actions = workspace, actions
        for signal in (
            workspace.scenario_changed,
            workspace.scenario_opened,
            workspace.plan_changed,
            workspace.mission_start_changed,
            workspace.run_started,
            workspace.run_finished,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        workspace, actions = self._workspace, self._actions
        history = workspace.history
        for action, verb, label in (
            (actions.undo, "Undo", history.undo_label),
            (actions.redo, "Redo", history.redo_label),
        ):
            text = f"{verb}: {label:.60}" if label else verb
            action.setEnabled(label is not None)
            action.setText("&" + menu_text(text))
            set_tip(action, text)
        actions.stop.setEnabled(workspace.running)
        scenario = workspace.scenario
        for action in (actions.fetch_terrain, actions.terrain_server):
            action.setEnabled(scenario.geographic and bool(scenario.area or scenario.station))
        actions.save_plan.setEnabled(workspace.fresh_plan is not None)
        for action in (actions.fleet_curve, actions.analysis):
            action.setEnabled(not missing_steps(workspace.scenario))
        for group in (actions.export_all, actions.exports, actions.keep_plan):
            group.setEnabled(workspace.exportable)
        actions.report.setEnabled(workspace.flying or (workspace.exportable and not workspace.running))
        if workspace.exportable:
            set_tip(actions.export_all, actions.export_all.statusTip())
        else:
            set_tip(
                actions.export_all, "Only a plan that is up to date and has passed its check can be exported"
            )
