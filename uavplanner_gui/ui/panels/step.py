"""What the panels of all steps have in common."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar, Literal, TypeVar

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton, QWidget

from uavplanner_gui.model.declare import Settings
from uavplanner_gui.model.link_budget import carry_radius
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.forms.form import SettingsForm
from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.widgets import column
from uavplanner_gui.ui.workspace import Workspace

AnyWidget = TypeVar("AnyWidget", bound=QWidget)
Tools = dict[str, QAction]  # the map's, by name


@dataclass(frozen=True)
class StepStatus:
    state: Literal["todo", "done", "warning", "optional"]
    text: str  # what has been chosen, or what to do next


class StepPanel(QWidget):
    """A subclass adds its controls in `build`, and says how far the step has come in `status`."""

    key: ClassVar[str]
    title: ClassVar[str]
    icon_name: ClassVar[str]

    def __init__(self, workspace: Workspace, actions: Actions, tools: Tools) -> None:
        super().__init__()
        self.workspace = workspace
        self._forms: list[SettingsForm] = []
        self._column = column(spacing=6, margins=(10, 2, 10, 10))
        self.setLayout(self._column)
        self.build(actions, tools)

    def build(self, actions: Actions, tools: Tools) -> None:
        raise NotImplementedError

    def status(self) -> StepStatus:
        raise NotImplementedError

    def refresh(self) -> None:
        """Show the workspace's scenario."""
        for form in self._forms:
            form.show_values(getattr(self.workspace.scenario, form.kind.section), self.workspace.units)

    def add(self, widget: AnyWidget) -> AnyWidget:
        self._column.addWidget(widget)
        return widget

    def form(self, kind: type[Settings], names: Iterable[str]) -> SettingsForm:
        """A form on the scenario's settings of that kind."""
        self._forms.append(SettingsForm(kind, partial(self.change_setting, kind), names))
        return self._forms[-1]

    def change_setting(self, kind: type[Settings], name: str, value: Any) -> None:
        settings = getattr(self.workspace.scenario, kind.section).replace(**{name: value})
        self.edit(f"Change {kind.parameters()[name].label.lower()}", **{kind.section: settings})

    def edit(self, label: str, **changes: Any) -> None:
        before = self.workspace.scenario
        self.workspace.edit(carry_radius(before, before.replace(**changes)), label)

    def link(self, icon_name: str, text: str, act: Callable[[], None]) -> QPushButton:
        """A quiet button of full width."""
        button = self.add(QPushButton(icon(icon_name, "accent"), text))
        button.setProperty("role", "flat")
        button.clicked.connect(lambda: act())
        return button
