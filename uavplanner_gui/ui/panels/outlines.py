"""The steps that take outlines: the service area, and where drones must not fly."""

from uavplanner_gui.model.parameters import Operation
from uavplanner_gui.model.words import count
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.panels.step import StepPanel, StepStatus, Tools
from uavplanner_gui.ui.text import plain_label
from uavplanner_gui.ui.widgets import ActionButton, side_by_side


class AreaStep(StepPanel):
    key, title, icon_name = "area", "Area", "numeric-1-circle-outline"

    def build(self, actions: Actions, tools: Tools) -> None:
        self.add(plain_label("Only people inside the area count.", "muted", wrap=True))
        self.add(
            side_by_side(ActionButton(tools["area"], "Draw"), ActionButton(actions.import_area, "Import…"))
        )
        self._remove = self.link(
            "delete-outline", "Remove the area", lambda: self.edit("Remove the area", area=None)
        )

    def refresh(self) -> None:
        self._remove.setVisible(self.workspace.scenario.area is not None)

    def status(self) -> StepStatus:
        scenario = self.workspace.scenario
        if scenario.area is None:
            return StepStatus("todo", "Draw it on the map, or import it")
        return StepStatus(
            "done", self.workspace.units.area(scenario.frame.shape_to_metres(scenario.area).area)
        )


class ZonesStep(StepPanel):
    key, title, icon_name = "zones", "No-fly zones", "cancel"

    def build(self, actions: Actions, tools: Tools) -> None:
        self.add(
            side_by_side(ActionButton(tools["zone"], "Draw"), ActionButton(actions.import_zones, "Import…"))
        )
        self.add(self.form(Operation, ["no_fly_margin_m"]))
        self._remove = self.link(
            "delete-outline",
            "Remove all zones",
            lambda: self.edit("Remove all zones", no_fly=(), no_fly_known=None, no_fly_known_up_to_m=None),
        )

    def refresh(self) -> None:
        super().refresh()
        self._remove.setVisible(bool(self.workspace.scenario.no_fly))

    def status(self) -> StepStatus:
        scenario = self.workspace.scenario
        if not scenario.no_fly:
            return StepStatus("optional", "None")
        margin = self.workspace.units.length(scenario.operation.no_fly_margin_m)
        return StepStatus("optional", f"{count(len(scenario.no_fly), 'zone')}, margin {margin}")
