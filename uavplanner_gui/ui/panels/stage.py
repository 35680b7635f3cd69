"""The right side: the answer, the map, and the results under it once there are any."""

from collections.abc import Callable

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QWidget

from uavplanner_gui.model import words
from uavplanner_gui.model.errors import InfeasibleError, PlannerError
from uavplanner_gui.ui.controllers.planner import Planner, UnfinishedError
from uavplanner_gui.ui.flying.recalls import RecallBar
from uavplanner_gui.ui.map import MapView
from uavplanner_gui.ui.panels.banner import Banner
from uavplanner_gui.ui.results import AnswerBar, ResultTabs
from uavplanner_gui.ui.widgets import column
from uavplanner_gui.ui.workspace import Workspace

_SPLIT_KEY = "window/split"


class MapPane(QWidget):
    def __init__(
        self, workspace: Workspace, planner: Planner, results_action: QAction, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self._workspace, self._results_action = workspace, results_action
        self.problem = ProblemBanner(workspace, planner)
        self.recalls, self.news = RecallBar(workspace), Banner()
        self.answer = AnswerBar(workspace)
        self.splitter = QSplitter(Qt.Orientation.Vertical, self, childrenCollapsible=False)
        self.map = MapView(workspace, self.splitter)
        self.results = ResultTabs(workspace)
        self.splitter.addWidget(self.results)
        self.splitter.setStretchFactor(0, 1)
        self.splitter.setSizes([1000, 205])
        if isinstance(stored := workspace.settings.value(_SPLIT_KEY), QByteArray):
            self.splitter.restoreState(stored)
        self.splitter.splitterMoved.connect(self._remember_split)

        layout = column(self.recalls, self.news, self.problem, self.answer, spacing=0)
        layout.addWidget(self.splitter, 1)
        self.setLayout(layout)

        self._has_results = True
        self._follow_plan()
        results_action.toggled.connect(self.results.setVisible)
        self.results.hide()
        for signal in (workspace.plan_changed, workspace.run_started, workspace.run_finished):
            signal.connect(self._follow_plan)

    def show_results(self) -> ResultTabs:
        self._results_action.setChecked(True)
        return self.results

    def _follow_plan(self) -> None:
        """Only a change counts, so results that the operator has put away stay away."""
        has_results = self._workspace.plan is not None or self._workspace.running
        if has_results != self._has_results:
            self._has_results = has_results
            self.answer.setVisible(has_results)
            self._results_action.setChecked(has_results)

    def _remember_split(self) -> None:
        self._workspace.settings.setValue(_SPLIT_KEY, self.splitter.saveState())


class ProblemBanner(Banner):
    """Why there is no plan. Planning never interrupts with a pop-up for an expected reason."""

    def __init__(self, workspace: Workspace, planner: Planner) -> None:
        super().__init__()
        self._workspace, self._planner = workspace, planner
        planner.problem_changed.connect(self._refresh)

    def _refresh(self) -> None:
        problem = self._planner.problem
        if problem is None:
            self.hide()
            return
        text = str(problem)
        choices: dict[str, Callable[[], object]] = {}
        if isinstance(problem, InfeasibleError) and (best := problem.best) is not None:
            text += f"\nThe nearest plan: {words.answer(best)}."
            choices["Use the nearest plan"] = lambda: self._workspace.show_plan(best, "Use the nearest plan")
        elif isinstance(problem, UnfinishedError) and (layout := problem.best) is not None:
            drones, people = (
                words.count(layout.drones, "drone"),
                words.count(layout.people, "person", "people"),
            )
            text += (
                f" The best layout so far, about {drones} for {people}, has not been scheduled or checked."
            )
            choices["Finish that layout"] = lambda: self._planner.finish(layout)
        elif not isinstance(problem, PlannerError):
            text = "Planning failed through a fault in the program. Your scenario is intact."
            choices["Details…"] = lambda: self._workspace.report(problem)
        self.present(
            text,
            "warning" if isinstance(problem, UnfinishedError) else "danger",
            choices | {"Close": self.hide},
        )
