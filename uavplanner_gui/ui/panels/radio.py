"""The radio, what people need of it, its backhaul, and the radius and altitude that follow."""

from functools import partial
from typing import Any

from uavplanner_gui.model.declare import Parameter, Settings
from uavplanner_gui.model.link_budget import NO_REACH_M, binding, budget_radius_m, suggested_altitude_m
from uavplanner_gui.model.parameters import Backhaul, Operation, Radio
from uavplanner_gui.model.presets import (
    ESTIMATE_NOTICE,
    Preset,
    backhauls,
    environments,
    matching,
    mesh_backhaul,
    needs,
    radios,
    with_demand,
)
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.forms.form import ChoiceRow, SettingsForm
from uavplanner_gui.ui.messages import MessageLabel
from uavplanner_gui.ui.panels.step import StepPanel, StepStatus, Tools
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import Fold, stacked


class RadioStep(StepPanel):
    key, title, icon_name = "radio", "Radio", "access-point"

    def build(self, actions: Actions, tools: Tools) -> None:
        self._presets: list[tuple[ChoiceRow, dict[str, Preset]]] = []
        self._add_presets("Radio", "What each drone carries.", radios())
        self._add_presets("People need", "It sets how much of a cell each person takes.", needs())
        self._channels = self.add(self.form(Radio, ["channels"]))
        self.add(self.form(Radio, ["max_people"]))
        self._add_presets("Surroundings", "How much stands in the way.", environments())
        self.add(self.form(Operation, ["altitude_m"]))
        self.use_altitude = self.link(
            "arrow-collapse-up", "", lambda: self._use("altitude_m", self._best_m())
        )
        self.add(self.form(Operation, ["radius_m"]))
        self._radius_note = self.add(plain_label(wrap=True))
        self.use_radius = self.link("radius-outline", "", lambda: self._use("radius_m", self._budget_m()))
        self._add_presets(
            "Backhaul",
            "How each drone reaches the rest of the network.",
            backhauls(),
            "Links to the mast, as below",
        )
        self._backhaul = self.add(SettingsForm(Backhaul, self._change_backhaul))
        self._sources = MessageLabel(role="muted")
        others = [name for name in Radio.parameters() if name not in ("channels", "max_people")]
        self.add(plain_label(ESTIMATE_NOTICE, "muted", wrap=True))
        self.add(Fold("Sources and channel figures", stacked(self._sources, self.form(Radio, others))))

    def change_setting(self, kind: type[Settings], name: str, value: Any) -> None:
        if name == "demand_bps":
            self.edit("Change demand", radio=with_demand(self.workspace.scenario.radio, value))
        else:
            super().change_setting(kind, name, value)

    def refresh(self) -> None:
        super().refresh()
        radio, operation = self.workspace.scenario.radio, self.workspace.scenario.operation
        units, sources = self.workspace.units, []
        for row, presets in self._presets:
            key = matching(presets, radio)
            row.show_value(key, units)
            sources += [f"{presets[key].name}: {presets[key].source}"] if key else []
        self._sources.setText("\n".join(sources))
        self._channels.setVisible(radio.demand_bps is not None)
        self._backhaul.setVisible(radio.backhaul is not None)
        self._backhaul.show_values(radio.backhaul or mesh_backhaul(), units)

        best_m, budget_m = self._best_m(), self._budget_m()
        self.use_altitude.setVisible(best_m not in (None, operation.altitude_m))
        self.use_altitude.setText(f"Use {units.length(best_m or 0)}: the widest coverage")
        self.use_radius.setVisible(budget_m not in (None, NO_REACH_M, operation.radius_m))
        self.use_radius.setText(f"Use the link budget's {units.length(budget_m or 0)}")
        warning = self._warning()
        limit = f"The radius follows the link budget: the {binding(radio, operation.altitude_m)} limits it."
        following = limit if operation.radius_m == budget_m else ""
        self._radius_note.setText(
            f"{warning}." if warning else following or "Your own radius: it stays as it is."
        )
        set_role(self._radius_note, "warning" if warning else "muted")

    def status(self) -> StepStatus:
        if warning := self._warning():
            return StepStatus("warning", warning)
        key = matching(radios(), self.workspace.scenario.radio)
        radius = self.workspace.units.length(self.workspace.scenario.operation.radius_m)
        return StepStatus("optional", f"{radios()[key].name if key else 'Your own'}, radius {radius}")

    def _warning(self) -> str:
        budget_m = self._budget_m()
        if budget_m == NO_REACH_M:
            return "Too high for this link: fly lower"
        if budget_m is not None and self.workspace.scenario.operation.radius_m > budget_m + 1:
            return "The radius exceeds the link budget"
        return ""

    def _budget_m(self) -> int | None:
        return budget_radius_m(self.workspace.scenario.radio, self.workspace.scenario.operation.altitude_m)

    def _best_m(self) -> int | None:
        return suggested_altitude_m(
            self.workspace.scenario.radio, self.workspace.scenario.operation.ceiling_m
        )

    def _use(self, name: str, value_m: int | None) -> None:
        self.change_setting(Operation, name, value_m)

    def _change_backhaul(self, name: str, value: Any) -> None:
        radio = self.workspace.scenario.radio
        if radio.backhaul is not None:  # a field may be left after its form was hidden
            label = f"Change {Backhaul.parameters()[name].label.lower()}"
            self.edit(label, radio=radio.replace(backhaul=radio.backhaul.replace(**{name: value})))

    def _add_presets(
        self, label: str, tip: str, presets: dict[str, Preset], otherwise: str = "Your own figures"
    ) -> None:
        choices = tuple((key, preset.name) for key, preset in presets.items())
        parameter, choose = Parameter(label, "", tip, choices=choices), partial(self._choose, presets)
        self._presets.append((self.add(ChoiceRow(parameter, choose, otherwise)), presets))

    def _choose(self, presets: dict[str, Preset], key: str) -> None:
        radio, preset = self.workspace.scenario.radio, presets[key]
        radio = with_demand(radio, preset.values.get("demand_bps", radio.demand_bps))
        self.edit(f"Choose “{preset.name}”", radio=radio.replace(**preset.values))
