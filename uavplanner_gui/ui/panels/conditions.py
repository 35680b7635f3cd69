"""The weather, the rules and the safety margins."""

from uavplanner_gui.model.parameters import Operation
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.panels.step import StepPanel, StepStatus, Tools


class ConditionsStep(StepPanel):
    key, title, icon_name = "conditions", "Wind and margins", "weather-windy"

    def build(self, actions: Actions, tools: Tools) -> None:
        names = ["wind_mps", "wind_from_deg", "ceiling_m", "reserve", "handover_s", "separation_m"]
        self.add(self.form(Operation, [*names, "late_s"]))

    def status(self) -> StepStatus:
        scenario = self.workspace.scenario
        operation, limit_mps = scenario.operation, scenario.drone.max_wind_mps
        speed = self.workspace.units.speed
        if limit_mps is not None and operation.wind_mps > limit_mps:
            return StepStatus("warning", f"Wind over the limit of {speed(limit_mps)}")
        wind = f"{speed(operation.wind_mps)} from {operation.wind_from_deg % 360:.0f}°"
        return StepStatus(
            "optional",
            f"{wind if operation.wind_mps else 'No wind'}, reserve {100 * operation.reserve:.3g} %",
        )
