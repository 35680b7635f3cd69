"""People covered against the size of the fleet. Each point of the curve is a whole plan."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt

from uavplanner_gui.model import words
from uavplanner_gui.model.coverage import traced
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.results.parts.columns import percent, whole
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.results.parts.plot import Plot
from uavplanner_gui.ui.results.parts.status import shown_status
from uavplanner_gui.ui.results.parts.table import ResultTable
from uavplanner_gui.ui.results.parts.table_model import Column
from uavplanner_gui.ui.tasks import Task
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import button, column, panel, row
from uavplanner_gui.ui.workspace import Workspace

SIDE_WIDTH = 210
COLUMNS = (
    Column("Drones", lambda plan: plan.summary.drones, whole),
    Column("People", lambda plan: plan.summary.people_covered, whole),
    Column("Share", lambda plan: 100 * plan.summary.people_covered / plan.summary.people_total, percent, "%"),
)


def _work(scenario: Scenario, found: Callable[[Plan], None], should_stop: Callable[[], bool]) -> list[Plan]:
    from uavplanner_gui.engine.questions import fleet_curve  # slow to import

    return fleet_curve(scenario, found=lambda plan: found(traced(plan)), should_stop=should_stop)


class FleetPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.plans: list[Plan] = []
        self._asked: Scenario | None = None
        self.job = Task(self)
        self.job.crashed.connect(workspace.report)
        self.job.progressed.connect(self._add)
        self.job.succeeded.connect(self._set)

        self.start_button = button("Draw the curve", "chart-line", "Plan for each size of fleet.", self.start)
        self.stop_button = button("Stop", "stop", "Keep the points found so far.", self.job.stop)
        self.message = plain_label(wrap=True)
        self.plot = Plot("People connected against drones")
        self._line = pg.PlotCurveItem(antialias=True)
        self.marks = pg.ScatterPlotItem(size=12, hoverable=True, hoverSize=17, tip=self._tip)
        self.marks.setCursor(Qt.CursorShape.PointingHandCursor)
        self.marks.sigClicked.connect(self._click)
        self.plot.addItem(self._line)
        self.plot.addItem(self.marks)
        self.table = ResultTable("Plans by size of fleet")
        self.table.setFixedWidth(250)
        self.table.chosen.connect(self._load)

        self._side = panel(
            column(row(self.start_button, self.stop_button, None), self.message, None, spacing=8)
        )
        self._curve = panel(row(self.plot, self.table))
        self.set_body(row(self._side, self._curve, spacing=12))
        self.watch(self.job.changed, workspace.plan_changed, workspace.theme_changed, workspace.units_changed)
        workspace.scenario_changed.connect(self._drop_if_outdated)

    def start(self) -> None:
        if not self.job.running:
            self.plans, self._asked = [], self.workspace.scenario
            self.job.start(partial(_work, self._asked))

    def shutdown(self) -> None:
        self.job.drop()

    def refresh(self) -> None:
        self.show_hint("")
        self.start_button.setVisible(not self.job.running)
        self.stop_button.setVisible(self.job.running)
        self.stop_button.setEnabled(not self.job.stopped)
        self.message.setText(self._message())
        set_role(self.message, "danger" if self.job.problem else "muted")
        self._curve.setVisible(bool(self.plans))
        self._side.setMaximumWidth(SIDE_WIDTH if self.plans else self.maximumWidth())

        theme = self.workspace.theme
        drones = [plan.summary.drones for plan in self.plans]
        people = [plan.summary.people_covered for plan in self.plans]
        self.plot.dress(theme, "Drones", "People")
        self._line.setData(drones, people, pen=pg.mkPen(theme.accent, width=1.5))
        self.marks.setData(
            drones,
            people,
            data=list(range(len(self.plans))),
            pen=pg.mkPen(theme.accent, width=2),
            brush=[
                pg.mkBrush(theme.accent if self._is_shown(plan) else theme.surface) for plan in self.plans
            ],
        )
        self.plot.setYRange(0, max(people, default=1) * 1.1, padding=0)
        self.table.fill(COLUMNS, self.plans)
        self.table.mark(self._is_shown)

    def _is_shown(self, plan: Plan) -> bool:
        shown = self.workspace.plan
        return shown is not None and (shown.points, shown.summary.drones) == (
            plan.points,
            plan.summary.drones,
        )

    def _message(self) -> str:
        if self.job.problem:
            return self.workspace.units.reworded(self.job.problem)
        if self.job.running:
            return f"Working: {words.count(len(self.plans), 'plan')} so far."
        if self.plans:
            cut = "Stopped early. " if self.job.stopped else ""
            return f"{cut}Click a point or a row to load that plan. Undo brings your goal back."
        return (
            "What does one more drone buy? Draw the curve to see the people connected by each size of fleet."
        )

    def _tip(self, x: float, y: float, data: int) -> str:
        return f"{words.answer(self.plans[data])}. {shown_status(self.plans[data]).word}."

    def _add(self, plan: Plan) -> None:
        self._set([*self.plans, plan])

    def _set(self, plans: list[Plan]) -> None:
        latest = {plan.summary.drones: plan for plan in plans if plan.flyable}
        self.plans = [latest[drones] for drones in sorted(latest)]
        self.invalidate()

    def _click(self, marks: pg.ScatterPlotItem, points: Any, event: Any) -> None:
        nearest = min(points, key=lambda point: abs(point.pos().x() - event.pos().x()))
        self._load(self.plans[nearest.data()])

    def _load(self, plan: Plan) -> None:
        self.workspace.show_plan(plan, f"Load the plan for {words.count(plan.summary.drones, 'drone')}")

    def _drop_if_outdated(self) -> None:
        scenario = self.workspace.scenario
        if self._asked is not None and self._asked.replace(goal=scenario.goal) != scenario:
            self.plans, self._asked = [], None
            self.job.drop()
