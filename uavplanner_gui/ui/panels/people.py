"""Step 3: who needs a connection."""

from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.words import count
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.panels.step import StepPanel, StepStatus, Tools
from uavplanner_gui.ui.widgets import ActionButton, side_by_side


class PeopleStep(StepPanel):
    key, title, icon_name = "people", "People", "numeric-3-circle-outline"

    def build(self, actions: Actions, tools: Tools) -> None:
        self._counted: tuple[Scenario, StepStatus] | None = None
        self.add(
            side_by_side(
                ActionButton(actions.import_people, "Import…"), ActionButton(tools["cluster"], "Place groups")
            )
        )
        self.add(
            side_by_side(
                ActionButton(actions.paste, "Paste rows"), ActionButton(actions.generate, "Generate…")
            )
        )
        self._remove = self.link(
            "delete-outline",
            "Remove all people",
            lambda: self.edit("Remove all people", users=(), clusters=()),
        )

    def refresh(self) -> None:
        self._remove.setVisible(self.status().state != "todo")

    def status(self) -> StepStatus:
        # Finding who is inside takes a moment for a million rows, and most edits cannot change it.
        scenario = self.workspace.scenario
        if self._counted is None or any(
            getattr(scenario, name) is not getattr(self._counted[0], name)
            for name in ("area", "users", "clusters")
        ):
            self._counted = scenario, _count(scenario)
        return self._counted[1]


def _count(scenario: Scenario) -> StepStatus:
    if not len(scenario.all_users):
        return StepStatus("todo", "Import a file, or place groups")
    everyone = scenario.all_users[:, 2].sum()
    if scenario.area is None:
        return StepStatus("done", count(everyone, "person", "people"))
    inside = scenario.users_in_area[:, 2].sum()
    if not inside:
        return StepStatus("warning", "Nobody is inside the area")
    outside = f", {everyone - inside:,.0f} more outside" if round(everyone - inside) else ""
    return StepStatus("done", count(inside, "person", "people") + outside)
