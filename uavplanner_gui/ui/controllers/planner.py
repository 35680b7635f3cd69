"""Runs the solver in a worker. Only the newest run may deliver a plan."""

import copy

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from shapely import Geometry

from uavplanner_gui.engine.layout import Progress
from uavplanner_gui.model import words
from uavplanner_gui.model.errors import CancelledError, InputError, PlannerError
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import missing_steps
from uavplanner_gui.ui.controllers.drafter import Drafter
from uavplanner_gui.ui.controllers.runs import Solve, SuggestStation, warm_up
from uavplanner_gui.ui.log import log_error
from uavplanner_gui.ui.tasks import Task
from uavplanner_gui.ui.workspace import Workspace

DEBOUNCE_MS = 60
STOP_GRACE_MS = 150  # for a stopped run to schedule and check what it has


class UnfinishedError(CancelledError):
    """A run was stopped, and left a layout that is not a plan yet."""

    def __init__(self, message: str, best: Progress | None = None) -> None:
        super().__init__(message)
        self.best = best


class Planner(QObject):
    state_changed = Signal()
    problem_changed = Signal()
    incomplete = Signal()  # Plan was pressed with a step still to do

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._seen = workspace.scenario
        self._run: Solve | SuggestStation | None = None
        self._task, self._drafter = Task(self), Drafter(workspace, self)
        for worker in (self._task, self._drafter):
            worker.progressed.connect(self._progressed)
            worker.succeeded.connect(self._succeeded)
            worker.failed.connect(self._failed)
        self._unshown: list[Progress] = []
        self._best: Progress | None = None
        self._grace = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._grace.timeout.connect(self._give_up)
        self._following = False  # edits are replanned once this document has been planned
        self.live = bool(workspace.settings.value("planning/live", True, bool))
        self._problem: Exception | None = None
        self._warming = Task(self)
        self._warming.succeeded.connect(self._launch)
        self._warming.failed.connect(self._warming_failed)
        self._debounce = QTimer(self, singleShot=True, interval=DEBOUNCE_MS)
        self._debounce.timeout.connect(self._replan)
        workspace.scenario_changed.connect(self._edited)
        workspace.proposal_changed.connect(self._sketch)
        workspace.scenario_opened.connect(self._respect_shown_plan)
        workspace.units_changed.connect(self.problem_changed)
        workspace.plan_adopted.connect(self._respect_shown_plan)
        workspace.mission_start_changed.connect(self._respect_countdown)

    @property
    def problem(self) -> Exception | None:
        """Why the last run gave no plan, in the chosen units."""
        if not isinstance(self._problem, PlannerError):
            return self._problem
        problem = copy.copy(self._problem)
        problem.args = (self._workspace.units.reworded(str(problem)),)
        return problem

    @property
    def waiting(self) -> bool:
        """Whether a run is held up by the loading or compiling of the kernels."""
        return self._run is not None and self._warming.running and not self._task.running

    @property
    def activity(self) -> str:
        return self._run.activity if self._run else ""

    def warm_up(self) -> None:
        self._warming.queue(warm_up)

    def plan(self) -> None:
        """From scratch, so that the same scenario and seed give the same plan."""
        if self._ready(missing_steps(self._workspace.scenario)):
            self._begin(Solve(self._workspace.scenario, self._workspace.solver_options))

    def suggest_station(self, region: Geometry) -> None:
        missing = missing_steps(self._workspace.scenario)
        missing.pop("station", None)
        if self._ready(missing):
            self._begin(SuggestStation(self._workspace.scenario, region, self._workspace.plan))

    def stop(self) -> None:
        """The run ends with the best plan so far, if that can be scheduled and checked at once."""
        if not self._task.running:
            self._give_up()
        elif not self._task.stopped:
            self._task.stop()
            self._grace.start(STOP_GRACE_MS)

    def finish(self, best: Progress) -> None:
        """Make a plan of what a stopped run left."""
        self._begin(Solve(self._workspace.scenario, self._workspace.solver_options, best, searches=False))

    def abandon(self) -> None:
        """End the run, and never show what it finds."""
        self._drop_run()
        self._workspace.set_running(False)
        self.state_changed.emit()

    def set_live(self, live: bool) -> None:
        self.live = live
        self._workspace.settings.setValue("planning/live", live)
        if live and self._workspace.stale and self._run is None:
            self._debounce.start()
        elif not live:
            self._debounce.stop()

    def _ready(self, missing: dict[str, str]) -> bool:
        if missing:
            self._set_problem(InputError(f"Not ready to plan. First {', then '.join(missing.values())}."))
            self.incomplete.emit()
        return not missing

    def _edited(self) -> None:
        workspace = self._workspace
        before, self._seen = self._seen, workspace.scenario
        if before.name != self._seen.name and before.replace(name=self._seen.name) == self._seen:
            return
        self._set_problem(None)
        answered = workspace.fresh_plan is not None  # as after undoing an edit
        # With live replanning off, a run that the operator started goes on, and arrives marked as stale.
        if self.live or answered or not isinstance(self._run, Solve):
            self.abandon()
        if self._follows_edits and not answered and workspace.proposal is not None:
            self._replan()  # a drag has ended, so no further edit is on its way
        elif self._follows_edits and not answered:
            self._debounce.start()

    @property
    def _follows_edits(self) -> bool:
        return self.live and self._following and not self._workspace.plan_held

    def _sketch(self) -> None:
        self._drafter.follow(self._follows_edits and not self._warming.running)

    def _give_up(self) -> None:
        workspace, run, best = self._workspace, self._run, self._best
        if run is None:
            return
        self.abandon()
        left = "The earlier plan stands." if workspace.exportable else "There is no verified plan yet."
        self._set_problem(
            UnfinishedError(f"Stopped. {left}", best if run.scenario == workspace.scenario else None)
        )

    def _respect_shown_plan(self) -> None:
        self._following = self._workspace.plan is not None
        self._set_problem(None)
        self.abandon()

    def _respect_countdown(self) -> None:
        if self._workspace.flying:
            self.abandon()

    def _replan(self) -> None:
        workspace = self._workspace
        if not missing_steps(workspace.scenario) and not workspace.plan_held:
            self._begin(Solve(workspace.scenario, workspace.solver_options, workspace.plan, live=True))

    def _begin(self, run: Solve | SuggestStation) -> None:
        self._drop_run()
        self._run, self._following = run, True
        self._set_problem(None)
        self._workspace.set_running(True)
        self._launch()

    def _launch(self) -> None:
        free = not self._task.running and not self._warming.running
        if self._run is not None and free and not self._drafter.claim(self._run):
            self._task.start(self._run)
        self.state_changed.emit()

    def _drop_run(self) -> None:
        self._debounce.stop()
        self._grace.stop()
        self._task.drop()
        self._drafter.release()
        self._run = self._best = None
        self._unshown.clear()

    def _progressed(self, progress: Progress) -> None:
        # Redrawing the curve and the layout takes several frames' time, so it waits for a drag to end.
        self._best = progress
        self._unshown.append(progress)
        if QGuiApplication.mouseButtons() == Qt.MouseButton.NoButton:
            self._show_progress()

    def _show_progress(self) -> None:
        while self._unshown:
            progress = self._unshown.pop(0)
            (self._workspace.progress_skipped if self._unshown else self._workspace.progressed).emit(progress)

    def _succeeded(self, plan: Plan) -> None:
        self._show_progress()
        if isinstance(self._run, SuggestStation):
            named = plan.scenario.replace(name=self._workspace.scenario.name)
            self._drop_run()
            self._workspace.edit(named, "Move the station to the suggested site")
            self._workspace.tell(f"The station is at the suggested site: {words.answer(plan)}.")
        self._workspace.set_plan(plan)
        self.abandon()
        if self.live and self._workspace.stale:
            self._debounce.start()

    def _failed(self, error: Exception) -> None:
        live = isinstance(self._run, Solve) and self._run.live
        if isinstance(error, CancelledError):
            self._workspace.tell(str(error))
        else:
            self._set_problem(error)
        self.abandon()
        if isinstance(error, PlannerError):
            return
        if live:
            log_error(error)
        else:
            self._workspace.report(error)

    def _warming_failed(self, error: Exception) -> None:
        log_error(error)  # a run will meet the same fault, and say so
        self._launch()

    def _set_problem(self, problem: Exception | None) -> None:
        if problem is not self._problem:
            self._problem = problem
            self.problem_changed.emit()
            self.state_changed.emit()
