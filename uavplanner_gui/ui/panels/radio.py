"""The radio and its surroundings, and the radius and altitude that follow from them."""

from functools import partial

from uavplanner_gui.model.declare import Parameter
from uavplanner_gui.model.link_budget import NO_REACH_M, budget_radius_m, suggested_altitude_m
from uavplanner_gui.model.parameters import Operation, Radio
from uavplanner_gui.model.presets import ESTIMATE_NOTICE, Preset, environments, radios
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.forms.form import ChoiceRow
from uavplanner_gui.ui.panels.step import StepPanel, StepStatus, Tools
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import Fold, stacked


class RadioStep(StepPanel):
    key, title, icon_name = "radio", "Radio", "access-point"

    def build(self, actions: Actions, tools: Tools) -> None:
        self._presets = [
            (self._preset_row("Radio", "What each drone carries.", radios()), radios()),
            (self._preset_row("Surroundings", "How much stands in the way.", environments()), environments()),
        ]
        self.add(self.form(Operation, ["altitude_m"]))
        self.use_altitude = self.link(
            "arrow-collapse-up", "", lambda: self._use("altitude_m", self._best_m())
        )
        self.add(self.form(Operation, ["radius_m"]))
        self._radius_note = self.add(plain_label(wrap=True))
        self.use_radius = self.link("radius-outline", "", lambda: self._use("radius_m", self._budget_m()))
        self.add(self.form(Radio, ["max_people"]))
        self._sources = plain_label(role="muted", wrap=True)
        others = [name for name in Radio.parameters() if name != "max_people"]
        self.add(plain_label(ESTIMATE_NOTICE, "muted", wrap=True))
        self.add(Fold("Sources and channel figures", stacked(self._sources, self.form(Radio, others))))

    def refresh(self) -> None:
        super().refresh()
        operation, units = self.workspace.scenario.operation, self.workspace.units
        sources = []
        for row, presets in self._presets:
            key = self._matching(presets)
            row.show_value(key, units)
            sources += [f"{presets[key].name}: {presets[key].source}"] if key else []
        self._sources.setText("\n".join(sources))

        best_m, budget_m = self._best_m(), self._budget_m()
        self.use_altitude.setVisible(best_m not in (None, operation.altitude_m))
        self.use_altitude.setText(f"Use {units.length(best_m or 0)}: the widest coverage")
        self.use_radius.setVisible(budget_m not in (None, NO_REACH_M, operation.radius_m))
        self.use_radius.setText(f"Use the link budget's {units.length(budget_m or 0)}")
        warning = self._warning()
        following = "The radius follows the link budget." if operation.radius_m == budget_m else ""
        self._radius_note.setText(
            f"{warning}." if warning else following or "Your own radius: it stays as it is."
        )
        set_role(self._radius_note, "warning" if warning else "muted")

    def status(self) -> StepStatus:
        if warning := self._warning():
            return StepStatus("warning", warning)
        key = self._matching(radios())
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

    def _matching(self, presets: dict[str, Preset]) -> str | None:
        return next(
            (key for key, preset in presets.items() if preset.matches(self.workspace.scenario.radio)), None
        )

    def _preset_row(self, label: str, tip: str, presets: dict[str, Preset]) -> ChoiceRow:
        choices = tuple((key, preset.name) for key, preset in presets.items())
        choose = partial(self._choose, f"Choose the {label.lower()}", presets)
        return self.add(ChoiceRow(Parameter(label, "", tip, choices=choices), choose, "Your own figures"))

    def _choose(self, label: str, presets: dict[str, Preset], key: str) -> None:
        self.edit(label, radio=self.workspace.scenario.radio.replace(**presets[key].values))
