"""Step 2: where the drones launch, land and charge."""

from uavplanner_gui.files.positions import format_position, parse_position
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.forms.fields import Field
from uavplanner_gui.ui.forms.form import FormRow
from uavplanner_gui.ui.panels.step import StepPanel, StepStatus, Tools
from uavplanner_gui.ui.text import plain_label, plain_tooltip
from uavplanner_gui.ui.widgets import ActionButton, side_by_side


class StationStep(StepPanel):
    key, title, icon_name = "station", "Station", "numeric-2-circle-outline"

    def build(self, actions: Actions, tools: Tools) -> None:
        self.add(plain_label("Where the drones launch, land and charge.", "muted", wrap=True))
        self.add(
            side_by_side(
                ActionButton(tools["station"], "Place"), ActionButton(tools["site"], "Suggest a site")
            )
        )
        self._position = Field("Station position", self._move)
        self.add(FormRow("Or type its position", self._position))

    def refresh(self) -> None:
        scenario = self.workspace.scenario
        if scenario.geographic:
            hint, tip = "latitude, longitude", "Latitude first. Degrees and minutes, UTM and MGRS work too."
        else:
            hint, tip = "x, y in metres", "Metres east, then metres north."
        self._position.setPlaceholderText(hint)
        self._position.setToolTip(plain_tooltip(tip))
        self._position.show_value(self._text())

    def status(self) -> StepStatus:
        return (
            StepStatus("done", text) if (text := self._text()) else StepStatus("todo", "Place it on the map")
        )

    def _text(self) -> str:
        scenario = self.workspace.scenario
        return "" if scenario.station is None else format_position(scenario.station, scenario.crs)

    def _move(self, text: str) -> None:
        if text.strip():
            self.edit("Move the station", station=parse_position(text, self.workspace.scenario.crs))
        else:
            self.edit("Remove the station", station=None)
