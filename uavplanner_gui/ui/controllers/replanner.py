"""Carries a mission on after a report, or after an edit that amounts to one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from uavplanner_gui.model import clock, words
from uavplanner_gui.model.coverage import traced
from uavplanner_gui.model.errors import InfeasibleError, PlannerError
from uavplanner_gui.model.mission import mission_span_s
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.report import Report
from uavplanner_gui.ui.dialogs.message import agrees_to_end_mission
from uavplanner_gui.ui.flying.dialog import ON_THE_MAP, ReportDialog
from uavplanner_gui.ui.flying.edits import with_edits
from uavplanner_gui.ui.flying.wording import news, on_the_clock, when
from uavplanner_gui.ui.panels.banner import Banner
from uavplanner_gui.ui.tasks import Task
from uavplanner_gui.ui.workspace import Workspace

HELD = (
    "The countdown is running, so the plan has not followed this edit. Once drones are flying, it can take "
    "another wind, new zones and new people. Anything else needs a new plan, with a new start."
)
TOO_EARLY = (
    "Nothing flies until {}, so there is no mission to carry on yet. If the first launch will be late, set "
    "another start under Next launches. For anything else, press End countdown there and change the scenario."
)


def _work(plan: Plan, report: Report, progress: object, should_stop: object) -> Plan:
    from uavplanner_gui.engine.replan import replan  # slow to import

    new = replan(plan, report)
    if not new.flyable:
        raise InfeasibleError(f"The new plan failed its check. {words.verdict(new)}")
    return traced(new)


class Replanner(QObject):
    tool_wanted = Signal(str)
    plan_wanted = Signal()  # from scratch
    changes_wanted = Signal()

    def __init__(self, workspace: Workspace, banner: Banner, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace, self._banner = workspace, banner
        self._seen = workspace.plan
        self._reported: Report | None = None  # from the dialog, until it has been answered
        self._edits_included = False
        self.task = Task(self)
        self.task.succeeded.connect(self._adopt)
        self.task.failed.connect(self._refuse)
        self.task.crashed.connect(workspace.report)
        self._settled = QTimer(self, singleShot=True, interval=0)  # so that the edit reaches every view first
        self._settled.timeout.connect(self._start)
        workspace.scenario_changed.connect(self._edited)
        workspace.plan_changed.connect(self._plan_changed)
        workspace.mission_start_changed.connect(self._clock_changed)

    def ask(self) -> None:
        """What has happened, and then replan."""
        workspace, plan = self._workspace, self._workspace.plan
        if plan is None or not plan.flyable:
            return
        if self._reported is not None:
            workspace.tell("The last report is still being worked out. Report again in a moment.")
            return
        start, first_s = workspace.mission_start, mission_span_s(plan)[0]
        if start is not None and clock.elapsed_s(start) <= first_s:
            self._banner.present(
                TOO_EARLY.format(when(start, first_s)), "warning", {"Close": self._banner.hide}
            )
            return
        dialog = ReportDialog(workspace, plan, self._banner.window())
        dialog.exec()
        report, kind = dialog.report, dialog.kind
        dialog.deleteLater()
        if report is None:
            return
        if kind not in ON_THE_MAP:
            self.submit(report)
            return
        if not workspace.flying:
            workspace.set_what_if(report.at_s)
            text = f"The next zone or crowd that you add appears at {clock.mission_time(report.at_s)}."
            self._banner.present(text, "warning", {"Cancel": partial(workspace.set_what_if, None)})
        self.tool_wanted.emit(kind)

    def submit(self, report: Report) -> None:
        self._reported = report
        self._start()

    def may_start_over(self) -> bool:
        """Before planning from scratch. Under a countdown it asks, and ends the countdown."""
        if self._workspace.flying:
            if not agrees_to_end_mission(self._banner.window()):
                self._edited()  # an edit that was waiting for this is still waiting
                return False
            self._workspace.set_mission_start(None)
        self._drop()
        return True

    def shutdown(self) -> None:
        self._drop()

    def _edited(self) -> None:
        workspace = self._workspace
        if self.task.running or (workspace.plan_held and workspace.stale):
            self.task.drop()
            self._settled.start()

    def _start(self) -> None:
        workspace, plan, report = self._workspace, self._workspace.plan, self._reported
        if plan is None or (report is None and not (workspace.stale and workspace.plan_held)):
            self._drop()
            return
        start = workspace.mission_start
        now_s = clock.elapsed_s(start) if start and workspace.flying else workspace.what_if_s
        told = report or Report(at_s=now_s or 0.0)
        job = with_edits(plan, workspace.scenario, told)
        self._edits_included = job is not None
        if report is None and workspace.flying and (job is None or told.at_s <= plan.flights[0].launch_s):
            choices: dict[str, Callable[[], object]] = {"Take the edit back": workspace.take_back_edits}
            self._banner.present(HELD, "warning", choices | {"Plan from scratch…": self.plan_wanted.emit})
        elif report is None and job is None:  # the operator has turned to something other than the what-if
            self._drop()
        else:
            self._banner.present("Replanning…", "warning", {})
            self.task.start(partial(_work, *(job or (plan, told))))

    def _adopt(self, plan: Plan) -> None:
        workspace = self._workspace
        set_aside = workspace.stale and not self._edits_included
        self._drop()
        self._seen = plan = replace(plan, scenario=plan.scenario.replace(name=workspace.scenario.name))
        workspace.carry_on(plan)
        lines = news(plan, workspace)
        if set_aside:
            lines.append("Your last edit is not part of it.")
        choices = {"Show the changes": self.changes_wanted.emit, "Close": self._banner.hide}
        self._banner.present(" ".join(lines), "warning", choices)

    def _refuse(self, error: Exception) -> None:
        workspace = self._workspace
        cause = str(error) if isinstance(error, PlannerError) else "There is a fault in the program."
        edited = self._edits_included and workspace.stale
        self._drop()
        if edited:
            workspace.take_back_edits()
        cause = on_the_clock(cause, workspace.mission_start)
        outcome = "The edit is taken back, and the plan" if edited else "The plan"
        text = f"Not replanned. {cause} {outcome} is as it was: it does not allow for this report."
        self._banner.present(text, "danger", {"Close": self._banner.hide})

    def _plan_changed(self) -> None:
        before, self._seen = self._seen, self._workspace.plan
        if (before and before.flights) is not (self._seen and self._seen.flights):
            unanswered = self._reported is not None
            self._drop()
            if unanswered:
                text = "Another plan arrived before your report was worked out. Report it again."
                self._banner.present(text, "danger", {"Close": self._banner.hide})
            self._edited()
        elif not self._workspace.stale and self._reported is None and before is self._seen:
            self._drop()  # the edit has been undone

    def _clock_changed(self) -> None:
        if self._reported is None:
            self._drop()

    def _drop(self) -> None:
        self._settled.stop()
        self.task.drop()
        self._reported = None
        self._workspace.set_what_if(None)
        self._banner.hide()
