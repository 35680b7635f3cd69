"""The answer in one sentence, and how far it can be trusted."""

from PySide6.QtWidgets import QWidget

from uavplanner_gui.engine.layout import Progress
from uavplanner_gui.model import words
from uavplanner_gui.model.notes import worded
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.results.pages.search import STAGES
from uavplanner_gui.ui.results.parts.status import FAILED, UNCHECKED, VERIFIED, shown_status, status
from uavplanner_gui.ui.widgets import Badge, Line, column, row
from uavplanner_gui.ui.workspace import Workspace

OTHER_LIMITS = "a statistical channel, no interference and a backhaul link. Flight permission is not checked."
STOPPED = {"cancelled": "You stopped the search", "time_limit": "The search ran out of time"}


class AnswerBar(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._progress: Progress | None = None
        self.headline, self.detail, self.notes, self.limits = Line(), Line(), Line("warning"), Line("muted")
        self.verdict, self.stale, self.stopped = Badge(), Badge(), Badge()

        font = self.headline.font()
        font.setPointSizeF(font.pointSizeF() * 1.5)
        font.setBold(True)
        self.headline.setFont(font)
        self.stale.say(
            "Out of date", "history", "warning", "The scenario has changed since this plan. Press Plan."
        )
        self.setAccessibleName("The answer")
        top = row(self.headline, self.stopped, self.stale, self.verdict)
        self.setLayout(column(top, self.detail, self.notes, self.limits, spacing=2))
        self.setContentsMargins(12, 5, 10, 5)

        workspace.scenario_changed.connect(self._show_limits)
        workspace.plan_changed.connect(self._refresh)
        workspace.units_changed.connect(self._refresh)
        workspace.run_started.connect(self._restart)
        workspace.run_finished.connect(self._restart)
        workspace.progressed.connect(self._advance)
        self._refresh()

    def _restart(self) -> None:
        self._progress = None
        self._refresh()

    def _advance(self, progress: Progress) -> None:
        self._progress = progress
        self._refresh()

    def _refresh(self) -> None:
        workspace, plan = self._workspace, self._workspace.plan
        settled = plan is not None and not workspace.running
        self.verdict.setVisible(plan is not None or workspace.running)
        self.stale.setVisible(settled and workspace.stale)
        self.stopped.setVisible(plan is not None and settled and plan.summary.stop_reason in STOPPED)
        # The row of notes keeps its place during a run, so that the map does not jump with every edit.
        self.notes.setVisible(plan is not None and bool(plan.notes))
        self.notes.say("")
        self._show_limits()
        if workspace.running:
            self._show_run(self._progress)
        elif plan is not None:
            self._show_plan(plan)
        else:
            self.headline.say("No plan yet", "muted")
            self.detail.say("Give an area, a station and people, then press Plan.", "muted")

    def _show_limits(self) -> None:
        workspace = self._workspace
        scenario = workspace.scenario if workspace.plan is None else workspace.plan.scenario
        ground = "flat ground"
        if scenario.terrain:
            ground = f"terrain in cells of {scenario.terrain.cell_in_words(*workspace.units.scale('m'))}"
        self.limits.say(f"Assumes {ground}, {OTHER_LIMITS}", tip="\n".join(words.limits(scenario)))

    def _show_run(self, progress: Progress | None) -> None:
        self.verdict.say("Planning", "progress-clock", "muted", "These figures have not been checked yet.")
        if progress is None:
            self.headline.say("Planning…", "muted")
            self.detail.say("Preparing the search. The very first run takes longer.", "muted")
            return
        people = words.count(progress.people, "person", "people")
        self.headline.say(f"So far: {words.count(progress.drones, 'drone')}, {people}", "muted")
        parts = [STAGES[progress.stage], f"round {progress.round}", f"{progress.elapsed_s:.1f} s"]
        if self._workspace.scenario.goal.kind == "efficiency":
            parts.append(f"η {progress.value:,.0f} bit/J")
        self.detail.say(" · ".join(parts), "muted")

    def _show_plan(self, plan: Plan) -> None:
        state, stale = status(plan), self._workspace.stale
        self.headline.say(words.answer(plan), "danger" if state is FAILED else "muted" if stale else "")
        self.verdict.say(*shown_status(plan), tip=words.verdict(plan))
        if state is VERIFIED and stale:  # what was verified is no longer what is on the map
            self.verdict.hide()

        if state is UNCHECKED:
            self.detail.say("This plan has not been checked and must not be flown. Press Plan.", "warning")
        elif not plan.flyable:
            self.detail.say(f"{words.verdict(plan)} See Checks.", "danger")
        elif stale:
            self.detail.say("The scenario has changed since this plan was made. Press Plan.", "warning")
        elif state is VERIFIED:
            self.detail.say(_bounds(plan), "", f"{words.fleet(plan)} {words.coverage_bound(plan)}")
        else:
            assert plan.verdict is not None
            times = words.count(len(plan.verdict.conflicts), "time")
            self.detail.say(f"Drones pass too near {times} · {_bounds(plan)}", "warning")

        if cause := STOPPED.get(plan.summary.stop_reason):
            tip = f"{cause}, so a better plan may exist. Press Plan to search in full."
            self.stopped.say("Stopped early", "timer-sand", "muted", tip)
        if plan.notes:
            lead = f"{len(plan.notes)} notes (all under Checks): " if len(plan.notes) > 1 else ""
            notes = [worded(note, self._workspace.units) for note in plan.notes]
            self.notes.say(lead + " ".join(notes), tip="\n".join(notes))


def _bounds(plan: Plan) -> str:
    summary = plan.summary
    parts = [f"Lower bound for these points: {words.count(summary.drones_lower_bound, 'drone')}"]
    if summary.drones_paper_rotation is not None and plan.scenario.operation.rotation == "shared":
        parts.append(f"The paper's rotation would need {summary.drones_paper_rotation}")
    if bound := words.coverage_bound(plan):
        parts.append(bound.rstrip("."))
    return " · ".join(parts)
