"""Step 5: what the plan makes best, and with what kit."""

import dataclasses
from functools import partial
from typing import Any, Literal, NamedTuple

from uavplanner_gui.model.declare import Parameter
from uavplanner_gui.model.parameters import Goal, Operation, SolverOptions
from uavplanner_gui.model.words import count, kit
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.forms.form import ChoiceRow, NumberRow, SettingsForm
from uavplanner_gui.ui.panels.step import StepPanel, StepStatus, Tools
from uavplanner_gui.ui.widgets import Fold, stacked


class Question(NamedTuple):
    title: str
    kind: Literal["efficiency", "coverage", "fleet"]
    quantity: str


QUESTIONS = {
    "drones": Question("Most people with my drones", "coverage", "drones"),
    "share": Question("Fewest drones for a share", "fleet", "coverage"),
    "points": Question("Most people with N hover points", "coverage", "points"),
    "efficiency": Question("Most bits a joule (the paper's)", "efficiency", "points"),
}


class GoalStep(StepPanel):
    key, title, icon_name = "goal", "Goal", "numeric-5-circle-outline"

    def build(self, actions: Actions, tools: Tools) -> None:
        self._last: dict[str, Any] = {"drones": 8, "coverage": 0.9, "points": 5}  # when a question returns
        choices = tuple((key, question.title) for key, question in QUESTIONS.items())
        self._question = self.add(
            ChoiceRow(Parameter("Goal", "", "What the plan makes best.", choices=choices), self._ask)
        )
        self._question.label.hide()
        self._quantities = {}
        for name in self._last:
            required = dataclasses.replace(Goal.parameters()[name], default=...)
            self._quantities[name] = self.add(
                NumberRow(name, required, partial(self.change_setting, Goal, name))
            )
        for limit in self.add(self.form(Operation, ["batteries", "chargers", "crews"])).rows.values():
            limit.control.setPlaceholderText("no limit")
        self.add(self.form(Operation, ["duration_s"]))
        self._release = self.link("pin-off-outline", "", lambda: self.edit("Release the pins", pinned=()))
        self._solver = SettingsForm(SolverOptions, self._change_solver)
        self.add(Fold("Advanced", stacked(self.form(Operation, ["rotation"]), self._solver)))

    def refresh(self) -> None:
        super().refresh()
        scenario, units = self.workspace.scenario, self.workspace.units
        self._question.show_value(self._asked(), units)
        for name, row in self._quantities.items():
            value = getattr(scenario.goal, name)
            row.setVisible(value is not None)
            row.show_value(value, units)
            self._last[name] = value or self._last[name]
        self._release.setText(f"Release {count(len(scenario.pinned), 'pinned point')}")
        self._release.setVisible(bool(scenario.pinned))
        self._solver.show_values(self.workspace.solver_options, units)

    def status(self) -> StepStatus:
        goal, operation = self.workspace.scenario.goal, self.workspace.scenario.operation
        limits = kit(operation.batteries, operation.chargers, operation.crews)
        if goal.drones is not None:
            aim = f"Most people with {count(goal.drones, 'drone')}"
        elif goal.coverage is not None:
            aim = f"Fewest drones for {100 * goal.coverage:.4g} %"
        else:
            best = "Most bits a joule" if goal.kind == "efficiency" else "Most people"
            aim = f"{best} with {count(goal.points or 0, 'point')}"
        return StepStatus(
            "done", ", ".join([aim, *(each.replace(" ", "\N{NO-BREAK SPACE}") for each in limits)])
        )

    def _asked(self) -> str:
        goal = self.workspace.scenario.goal
        return next(
            key
            for key, question in QUESTIONS.items()
            if question.kind == goal.kind and getattr(goal, question.quantity) is not None
        )

    def _ask(self, key: str) -> None:
        _, kind, quantity = QUESTIONS[key]
        self.edit("Change the goal", goal=Goal(kind=kind, **{quantity: self._last[quantity]}))

    def _change_solver(self, name: str, value: Any) -> None:
        self.workspace.set_solver_options(self.workspace.solver_options.replace(**{name: value}))
        self.refresh()
