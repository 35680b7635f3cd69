"""Step 4: the aircraft, its payload and its autopilot."""

from functools import partial

from uavplanner_gui.model.autopilot import AUTOPILOTS, OVERRIDES
from uavplanner_gui.model.autopilot_settings import how_far_tried
from uavplanner_gui.model.declare import Parameter
from uavplanner_gui.model.parameters import Drone
from uavplanner_gui.model.payload import AUTOPILOT_FIGURES, GROUND_FIGURES, recognise, with_payload
from uavplanner_gui.model.presets import ESTIMATE_NOTICE, aircraft
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.forms.form import ChoiceRow, NumberRow
from uavplanner_gui.ui.messages import MessageLabel
from uavplanner_gui.ui.panels.step import StepPanel, StepStatus, Tools
from uavplanner_gui.ui.text import plain_label
from uavplanner_gui.ui.widgets import Fold

OWN_FIGURES = "Your own figures"


class DronesStep(StepPanel):
    key, title, icon_name = "drones", "Drones", "numeric-4-circle-outline"

    def build(self, actions: Actions, tools: Tools) -> None:
        choices = tuple((key, preset.name) for key, preset in aircraft().items())
        models = Parameter("Aircraft", "", "Sets all the figures below.", choices=choices)
        self._model = self.add(ChoiceRow(models, self._choose, OWN_FIGURES))
        self._payloads = {}
        for key, preset in aircraft().items():
            if preset.max_payload_kg:
                payload = Parameter(
                    "Payload", "kg", "The radio and its mount.", low=0, high=preset.max_payload_kg
                )
                self._payloads[key] = self.add(NumberRow("payload_kg", payload, partial(self._load, key)))
        self.add(self.form(Drone, GROUND_FIGURES))
        self.add(self.form(Drone, ["autopilot"]))
        self._tried = self.add(plain_label(role="muted", wrap=True))
        self._overrides = self.form(Drone, OVERRIDES)
        self._tuning = self.add(Fold("Acceleration and landing", self._overrides))
        others = [name for name in Drone.parameters() if name not in (*GROUND_FIGURES, *AUTOPILOT_FIGURES)]
        self.add(Fold("Battery, power and speed", self.form(Drone, others)))
        self._source = self.add(MessageLabel(role="muted"))

    def refresh(self) -> None:
        super().refresh()
        units = self.workspace.units
        chosen, payload_kg = self._recognised()
        self._model.show_value(chosen, units)
        for key, row in self._payloads.items():
            row.setVisible(key == chosen)
            row.show_value(payload_kg if key == chosen else None, units)
        self._source.setText(f"{ESTIMATE_NOTICE}\nSource: {aircraft()[chosen].source}" if chosen else "")
        self._source.setVisible(chosen is not None)
        drone = self.workspace.scenario.drone
        self._tried.setText(how_far_tried(drone.autopilot))
        self._tuning.setVisible(drone.autopilot is not None)
        if drone.autopilot is not None:
            for name, override in self._overrides.rows.items():
                assert isinstance(override, NumberRow)
                override.show_fallback(getattr(AUTOPILOTS[drone.autopilot], name))

    def status(self) -> StepStatus:
        key, payload_kg = self._recognised()
        if key is None:
            return StepStatus("done", OWN_FIGURES)
        unit, size = self.workspace.units.scale("kg")
        return StepStatus(
            "done", aircraft()[key].name + (f", {payload_kg / size:.3g} {unit}" if payload_kg else "")
        )

    def _recognised(self) -> tuple[str | None, float]:
        return recognise(self.workspace.scenario.drone, self.workspace.units.scale("kg").size) or (None, 0.0)

    def _choose(self, key: str) -> None:
        drone = aircraft()[key].drone()
        if key == self._recognised()[0]:  # its payload and ground figures stay
            drone = self.workspace.scenario.drone.replace(autopilot=drone.autopilot)
        if drone != self.workspace.scenario.drone:
            self.edit("Choose the aircraft", drone=drone)

    def _load(self, key: str, payload_kg: float) -> None:
        self.edit("Change payload", drone=with_payload(self.workspace.scenario.drone, key, payload_kg))
