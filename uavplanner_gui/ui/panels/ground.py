"""The terrain, and what stands on it."""

from uavplanner_gui.model.parameters import Operation
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.panels.step import StepPanel, StepStatus, Tools


class GroundStep(StepPanel):
    key, title, icon_name = "ground", "Ground", "terrain"

    def build(self, actions: Actions, tools: Tools) -> None:
        self.add(self.form(Operation, ["clearance_m"]))

    def status(self) -> StepStatus:
        terrain = self.workspace.scenario.terrain
        return StepStatus("optional", terrain.source if terrain else "Ground not checked")
