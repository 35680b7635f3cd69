"""Two plans side by side."""

from dataclasses import replace

import numpy as np
import shapely
from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QWidget

from uavplanner_gui.model import words
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.map.camera import Bounds, bounds_of
from uavplanner_gui.ui.map.scene import Scene
from uavplanner_gui.ui.map.switches import ON_AT_FIRST
from uavplanner_gui.ui.map.thumbnail import Thumbnail
from uavplanner_gui.ui.results.parts.columns import LOGISTICS, PAPER_FIGURES, Figure
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.results.parts.status import shown_status, verdict_text
from uavplanner_gui.ui.results.parts.table import ResultTable
from uavplanner_gui.ui.results.parts.table_model import Column
from uavplanner_gui.ui.text import plain_label
from uavplanner_gui.ui.widgets import Badge, Line, button, column, panel, row, tool
from uavplanner_gui.ui.workspace import Workspace

FIGURES = (
    Figure("People connected", "", lambda plan: plan.summary.people_covered),
    Figure("Hover points", "", lambda plan: len(plan.points)),
    *LOGISTICS,
    *PAPER_FIGURES,
    Figure("Fleet's lower bound", "", lambda plan: plan.summary.drones_lower_bound),
    Figure("People in the area", "", lambda plan: plan.summary.people_total),
)
_LAYERS = ON_AT_FIRST - {"people", "uncovered", "pads"}  # too fine for maps this small


class Side(QWidget):
    """One of the two plans: its chooser, its verdict and its map."""

    changed = Signal()

    def __init__(self, workspace: Workspace, letter: str) -> None:
        super().__init__()
        self._workspace = workspace
        self._plans: list[Plan] = []
        self.wanted: Plan | None = None  # a kept plan; None follows the current one
        self.chooser = QComboBox()
        self.chooser.setAccessibleName(f"Plan {letter}")
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.chooser.activated.connect(self._choose)
        self.load_button = tool(f"Load plan {letter}", "map-check-outline", self._load)
        self.discard_button = tool(f"Discard plan {letter}", "delete-outline", self._discard)
        self.map, self.verdict = Thumbnail(f"Map of plan {letter}"), Badge()
        top = row(
            plain_label(letter, "heading"), self.chooser, self.load_button, self.discard_button, spacing=3
        )
        top.setStretch(1, 1)
        layout = column(top, self.map, self.verdict, spacing=2)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    @property
    def plan(self) -> Plan:
        return self._plans[self.chooser.currentIndex()]

    def offer(self) -> None:
        kept, current = self._workspace.kept, self._workspace.plan
        named = [(f"Kept {number}", plan) for number, plan in enumerate(kept, 1)]
        if current is not None:
            named.append(("Out of date" if self._workspace.stale else "Current", current))
        self._plans = [plan for _, plan in named]
        index = next((index for index, plan in enumerate(kept) if plan is self.wanted), len(named) - 1)
        with QSignalBlocker(self.chooser):
            self.chooser.clear()
            self.chooser.addItems(
                [f"{name}: {words.count(plan.summary.drones, 'drone')}" for name, plan in named]
            )
            self.chooser.setCurrentIndex(index)
        self.load_button.setEnabled(self.plan is not current)
        self.discard_button.setEnabled(index < len(kept))
        self.verdict.say(*shown_status(self.plan), tip=verdict_text(self.plan, self._workspace.units))
        self.verdict.setVisible(shown_status(self.plan).role != "good")

    def _choose(self, index: int) -> None:
        self.wanted = self.plan if index < len(self._workspace.kept) else None
        self.changed.emit()

    def _load(self) -> None:
        self._workspace.show_plan(self.plan, "Load a kept plan")

    def _discard(self) -> None:
        self._workspace.discard(self.plan)


class ComparePage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.sides = Side(workspace, "A"), Side(workspace, "B")
        self.table = ResultTable("The two plans in figures")
        self.keep_button = button("Keep this plan", "pin-outline", "Keep it, to compare it later.", self.keep)
        self.message = Line("muted")
        self._maps = panel(row(*self.sides, spacing=10))
        figures = column(row(self.keep_button, self.message), self.table, None)
        figures.setStretch(1, 1000)
        body = row(figures, self._maps, spacing=10)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        self.set_body(body)
        self.watch(workspace.plan_changed, workspace.kept_changed, workspace.units_changed)
        self.watch(*(side.changed for side in self.sides))

    def keep(self) -> None:
        if (plan := self.workspace.plan) is not None:
            self.sides[0].wanted = plan
            self.workspace.keep(plan)

    def refresh(self) -> None:
        kept, current = self.workspace.kept, self.workspace.plan
        if not kept and self.plan_or_hint("a plan that you can keep and compare with another") is None:
            return
        self.show_hint("")
        self.keep_button.setEnabled(current is not None and not any(plan is current for plan in kept))
        self._maps.setVisible(bool(kept))
        self.table.setVisible(bool(kept))
        if not kept:
            self.message.say("Keep this plan, change something and plan again: the two appear side by side.")
            return
        left, right = self.sides
        if not any(plan is left.wanted for plan in kept):
            left.wanted = kept[-1]
        for side in self.sides:
            side.offer()
        self.message.say("Now change something and plan again." if left.plan is right.plan else "")
        self.table.fill(_columns(left.plan, right.plan), FIGURES)
        self._draw(left.plan, right.plan)

    def _draw(self, first: Plan, second: Plan) -> None:
        """Both at one scale if they are of the same place; otherwise each fills its own map."""
        left, right = (
            Scene.of(plan.scenario, plan, shown=_LAYERS, units=self.workspace.units)
            for plan in (first, second)
        )
        views = [(left, _extent(left)), (right, _extent(right))]
        if first.scenario.crs == second.scenario.crs:
            beside = replace(right, plane=left.plane)
            if shapely.box(*_extent(left)).intersects(shapely.box(*_extent(beside))):
                views = [(scene, _extent(left, beside)) for scene in (left, beside)]
        for side, view in zip(self.sides, views, strict=True):
            side.map.show_scene(*view)


def _extent(*scenes: Scene) -> Bounds:
    return bounds_of(np.vstack([xy for scene in scenes for xy in (scene.flown(), scene.area().extremes())]))


def _columns(first: Plan, second: Plan) -> list[Column]:
    def value(figure: Figure, plan: Plan) -> float | None:
        return figure.value(plan) if plan.flyable else None  # a failed plan's figures are only claims

    def difference(figure: Figure) -> float | None:
        before, after = value(figure, first), value(figure, second)
        return None if before is None or after is None else after - before

    return [
        Column("Figure", lambda figure: figure.title + (f", {figure.unit}" if figure.unit else "")),
        Column("A", lambda figure: _amount(figure, value(figure, first)), _Amount.text),
        Column("B", lambda figure: _amount(figure, value(figure, second)), _Amount.text),
        Column("B − A", lambda figure: _amount(figure, difference(figure)), _Amount.signed),
    ]


class _Amount(float):
    """A number that knows its figure, since each row has a unit of its own."""

    figure: Figure

    def text(self) -> str:
        return self.figure.text(self)

    def signed(self) -> str:
        return "same" if abs(self) < 1e-6 else ("+" if self > 0 else "−") + self.figure.text(abs(self))


def _amount(figure: Figure, value: float | None) -> _Amount | None:
    if value is None:
        return None
    amount = _Amount(value)
    amount.figure = figure
    return amount
