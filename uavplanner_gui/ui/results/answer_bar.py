"""The answer in one sentence, its verdict, and what would help most. Warnings add a line."""

from dataclasses import replace
from itertools import islice

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from uavplanner_gui.engine.layout import Progress
from uavplanner_gui.model import words
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.flying.wording import note_text
from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.results.pages.search import STAGES
from uavplanner_gui.ui.results.parts.status import (
    FAILED,
    UNCHECKED,
    VERIFIED,
    shown_status,
    status,
    verdict_text,
    warnings,
)
from uavplanner_gui.ui.text import set_role
from uavplanner_gui.ui.units import prefixed
from uavplanner_gui.ui.widgets import Badge, Line, button, column, panel, row
from uavplanner_gui.ui.workspace import Draft, Workspace

STOPPED = {"cancelled": "You stopped the search", "time_limit": "The search ran out of time"}


class AnswerBar(QWidget):
    checks_wanted = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._progress: Progress | None = None
        self.headline, self.detail, self.warnings = Line(), Line(), Line("warning")
        self.verdict, self.stale, self.stopped = Badge(), Badge(), Badge()
        self.warnings_button = button("", "alert", "Read them in full under Checks.", self.checks_wanted.emit)
        self.warnings_button.setIcon(icon("alert", "warning"))
        set_role(self.warnings_button, "warning-link")
        self._warning_row = panel(row(self.warnings_button, self.warnings))

        font = self.headline.font()
        font.setPointSizeF(font.pointSizeF() * 1.4)
        font.setBold(True)
        self.headline.setFont(font)
        self.stale.say(
            "Out of date", "history", "warning", "The scenario has changed since this plan. Press Plan."
        )
        self.setAccessibleName("The answer")
        top = row(self.headline, self.stopped, self.stale, self.verdict)
        self.setLayout(column(top, self.detail, self._warning_row, spacing=1))
        self.setContentsMargins(12, 3, 10, 3)

        workspace.plan_changed.connect(self._refresh)
        workspace.mission_start_changed.connect(self._refresh)
        workspace.units_changed.connect(self._refresh)
        workspace.run_started.connect(self._restart)
        workspace.run_finished.connect(self._restart)
        workspace.progressed.connect(self._advance)
        workspace.draft_changed.connect(self._refresh)
        self._refresh()

    def _restart(self) -> None:
        self._progress = None
        self._refresh()

    def _advance(self, progress: Progress) -> None:
        self._progress = progress
        if self._workspace.running:
            self._show_run(progress)

    def _refresh(self) -> None:
        workspace, plan = self._workspace, self._workspace.plan
        settled = plan is not None and not workspace.running and workspace.draft is None
        self.verdict.setVisible(plan is not None or workspace.running)
        self.stale.setVisible(settled and workspace.stale)
        self.stopped.setVisible(plan is not None and settled and plan.summary.stop_reason in STOPPED)
        self._show_warnings([] if plan is None else warnings(plan))
        if workspace.draft is not None:
            self._show_draft(workspace.draft)
        elif workspace.running:
            tip = "These figures have not been checked yet."
            self.verdict.say("Planning", "progress-clock", "muted", tip)
            self._show_run(self._progress)
        elif plan is not None:
            self._show_plan(plan)
        else:
            self.headline.say("No plan yet", "muted")
            self.detail.say("Give an area, a station and people, then press Plan.", "muted")

    def _show_warnings(self, notes: list[str]) -> None:
        """The row keeps its place during a run, so that the map does not jump with every edit."""
        self._warning_row.setVisible(bool(notes))
        self._warning_row.setEnabled(not self._workspace.running)
        self.warnings_button.setText(words.count(len(notes), "warning"))
        texts = [] if self._workspace.running else [note_text(note, self._workspace) for note in notes]
        self.warnings.say(" ".join(texts), tip="\n".join(texts))

    def _show_draft(self, draft: Draft) -> None:
        self.verdict.say("Draft", "progress-clock", "muted", "These figures have not been checked yet.")
        if draft.best is None:
            self.headline.say("No plan like this", "warning")
            self.detail.say(self._workspace.units.reworded(draft.refusal), "warning")
        else:
            people = words.count(draft.best.people, "person", "people")
            self.headline.say(f"About {words.count(draft.best.drones, 'drone')} for {people}", "muted")
            self.detail.say(
                "Let go to have it scheduled and checked. Esc leaves things as they were.", "muted"
            )

    def _show_run(self, progress: Progress | None) -> None:
        if progress is None:
            self.headline.say("Planning…", "muted")
            self.detail.say("Preparing the search. The very first run takes longer.", "muted")
            return
        people = words.count(progress.people, "person", "people")
        self.headline.say(f"So far: {words.count(progress.drones, 'drone')}, {people}", "muted")
        parts = [STAGES[progress.stage], f"round {progress.round}", f"{progress.elapsed_s:.1f} s"]
        if self._workspace.scenario.goal.kind == "efficiency":
            parts.append(f"η {prefixed(progress.value, 'bit/J')} (the paper's measure)")
        self.detail.say(" · ".join(parts), "muted")

    def _show_plan(self, plan: Plan) -> None:
        state, stale = status(plan), self._workspace.stale
        verdict = verdict_text(plan, self._workspace.units)
        self.headline.say(words.answer(plan), "danger" if state is FAILED else "muted" if stale else "")
        self.verdict.say(*shown_status(plan), tip=verdict)
        if state is VERIFIED and stale:  # what was verified is no longer what is on the map
            self.verdict.hide()

        if state is UNCHECKED:
            self.detail.say("This plan has not been checked and must not be flown. Press Plan.", "warning")
        elif not plan.flyable:
            self.detail.say(f"{verdict} See Checks.", "danger")
        elif stale and self._workspace.flying:
            self.detail.say("The plan that is being flown does not allow for the last edit.", "warning")
        elif stale:
            self.detail.say("The scenario has changed since this plan was made. Press Plan.", "warning")
        elif state is VERIFIED:
            self.detail.say(_advice(plan), "")
        else:
            assert plan.verdict is not None
            times = words.count(len(plan.verdict.conflicts), "time")
            self.detail.say(f"Drones pass too near {times}: see Checks. {_advice(plan)}", "warning")

        if cause := STOPPED.get(plan.summary.stop_reason):
            tip = f"{cause}, so a better plan may exist. Press Plan to search in full."
            self.stopped.say("Stopped early", "timer-sand", "muted", tip)


def _advice(plan: Plan) -> str:
    if gaps := plan.open_gaps:
        return f"{words.count(len(gaps), 'gap')} in service could not be closed. See Changes, under Fly it."
    left_out = round(plan.summary.people_total) - round(plan.summary.people_covered)
    if left_out <= 0:
        return "Nobody in the area is left out."
    chief = dict(islice(plan.summary.held_back.items(), 1))  # the checks give the lesser causes too
    advice = words.held_back(replace(plan, summary=replace(plan.summary, held_back=chief)))
    return advice or f"{words.count(left_out, 'person is', 'people are')} left out."
