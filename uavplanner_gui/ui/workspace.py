"""The state that views share. They read it, listen to it and change it, and never talk to each other."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from PySide6.QtCore import QObject, Signal

from uavplanner_gui.engine.layout import Progress
from uavplanner_gui.model import clock
from uavplanner_gui.model.mission import mission_span_s
from uavplanner_gui.model.parameters import SolverOptions
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.folders import open_settings
from uavplanner_gui.ui.history import History
from uavplanner_gui.ui.theme import LIGHT, Theme
from uavplanner_gui.ui.units import Units


@dataclass(frozen=True)
class Selection:
    circle: str | None = None
    point: str | None = None


@dataclass(frozen=True)
class Draft:
    """What an edit in progress would do to the plan, roughly."""

    scenario: Scenario | None = None
    best: Progress | None = None
    refusal: str = ""  # in their place, why there would be no plan


class Workspace(QObject):
    """Attributes are for reading. Change them through the methods, which tell the views."""

    scenario_changed = Signal()
    scenario_opened = Signal()  # after `scenario_changed`, when it is a different document
    plan_changed = Signal()  # also when the plan turns stale or fresh
    plan_adopted = Signal()  # after `show_plan`: somebody chose this plan, so no run may replace it
    run_started = Signal()
    progressed = Signal(object)  # Progress
    progress_skipped = Signal(object)  # one that a newer overtook before it could be shown
    run_finished = Signal()
    proposal_changed = Signal()
    draft_changed = Signal()
    selection_changed = Signal()
    mission_time_changed = Signal()
    mission_start_changed = Signal()
    ticks_changed = Signal()
    carrying_on = Signal(object)  # a replan, just before it becomes the plan
    kept_changed = Signal()
    units_changed = Signal()
    theme_changed = Signal()
    reported = Signal(object)  # Exception
    told = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.settings = open_settings()
        self.scenario = Scenario()
        self.history = History()
        self.plan: Plan | None = None
        self.stale = False
        self.running = False
        self.proposal: Callable[[], Scenario] | None = None
        self.draft: Draft | None = None
        self.selection = Selection()
        self.mission_time_s: float | None = None
        self.mission_start: datetime | None = None
        self.ticks: frozenset[str] = frozenset()  # the launches and recalls that have been ticked off
        self.what_if_s: float | None = None  # with no countdown: when the next zone or crowd appears
        self.kept: tuple[Plan, ...] = ()
        self.units = Units()
        self.theme = LIGHT
        self.solver_options = SolverOptions()

    @property
    def fresh_plan(self) -> Plan | None:
        return None if self.stale else self.plan

    @property
    def exportable(self) -> bool:
        """Whether there is a plan that answers this scenario and passed its check."""
        plan = self.fresh_plan
        return plan is not None and plan.flyable

    @property
    def flying(self) -> bool:
        """Whether a countdown is running: from when its start is set until the last landing."""
        plan, start = self.plan, self.mission_start
        if plan is None or start is None or not plan.flyable:
            return False
        return clock.elapsed_s(start) < mission_span_s(plan)[1]

    @property
    def plan_held(self) -> bool:
        """Whether an edit is for the replanner, and must not start a search."""
        return self.flying or self.what_if_s is not None

    def open(self, document: Scenario | Plan) -> None:
        """Start on another document, with nothing to undo."""
        self.history = History()
        self.set_mission_start(None)
        if isinstance(document, Plan):
            self._become(document.scenario, document)
        else:
            self._become(document, None)
        self.scenario_opened.emit()

    def edit(self, scenario: Scenario, label: str) -> None:
        """One undo step, named like "Move the station". An edit that changes nothing is no step."""
        if scenario != self.scenario:
            self.history.record(label, (self.scenario, self.fresh_plan))
            self._become(scenario, self.plan)

    def propose(self, proposal: Callable[[], Scenario] | None) -> None:
        """What a drag would make of the scenario, if it ended now; None once it is over.

        It is a function, which a worker calls, since making a large scenario takes longer than a frame.
        """
        self.proposal = proposal
        self.proposal_changed.emit()

    def set_draft(self, draft: Draft | None) -> None:
        if draft is not self.draft:
            self.draft = draft
            self.draft_changed.emit()

    def undo(self) -> None:
        scenario, plan = self.history.undo((self.scenario, self.fresh_plan))
        self._become(scenario, plan or self.plan)

    def redo(self) -> None:
        scenario, plan = self.history.redo((self.scenario, self.fresh_plan))
        self._become(scenario, plan or self.plan)

    def show_plan(self, plan: Plan, label: str = "Load a plan") -> None:
        """If the plan answers another scenario, that one is adopted as an undo step."""
        if plan.scenario == self.scenario:
            self._become(self.scenario, plan)
        else:
            self.history.record(label, (self.scenario, self.fresh_plan))
            self._become(plan.scenario, plan)
        self.plan_adopted.emit()

    def carry_on(self, plan: Plan) -> None:
        """Adopt a replan, with the clock and the ticks as they are. Undo brings back the plan before it."""
        if self.stale:  # the edits that led to it are part of the same step
            self.history.rewind(self.plan)
        before = self.plan
        assert before is not None
        self.history.record("Replan in flight", (before.scenario, before))
        self.carrying_on.emit(plan)
        self._become(self.scenario if plan.scenario == self.scenario else plan.scenario, plan)
        self.plan_adopted.emit()

    def take_back_edits(self) -> None:
        """Return to the scenario that the plan answers."""
        if self.plan is not None and self.stale:
            self.history.rewind(self.plan)
            self._become(self.plan.scenario, self.plan)

    def set_plan(self, plan: Plan) -> None:
        """Leaves the scenario alone: a plan for an earlier one arrives stale."""
        self._become(self.scenario, plan)

    def set_running(self, running: bool) -> None:
        """A run that replaces another starts again without finishing."""
        was_running, self.running = self.running, running
        if running:
            self.run_started.emit()
        elif was_running:
            self.run_finished.emit()

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def set_mission_time(self, time_s: float | None) -> None:
        if time_s != self.mission_time_s:
            self.mission_time_s = time_s
            self.mission_time_changed.emit()

    def set_mission_start(self, start: datetime | None) -> None:
        if start != self.mission_start:
            same_mission = self.flying and start is not None
            self.mission_start = start
            if not same_mission:
                self.set_ticks(frozenset())
            self.mission_start_changed.emit()

    def set_ticks(self, ticks: frozenset[str]) -> None:
        if ticks != self.ticks:
            self.ticks = ticks
            self.ticks_changed.emit()

    def set_what_if(self, time_s: float | None) -> None:
        self.what_if_s = time_s

    def keep(self, plan: Plan) -> None:
        if not any(plan is kept for kept in self.kept):
            self.kept = (*self.kept, plan)
            self.kept_changed.emit()

    def discard(self, plan: Plan) -> None:
        self.kept = tuple(kept for kept in self.kept if kept is not plan)
        self.kept_changed.emit()

    def set_units(self, units: Units) -> None:
        if units != self.units:
            self.units = units
            self.units_changed.emit()

    def set_theme(self, theme: Theme) -> None:
        if theme != self.theme:
            self.theme = theme
            self.theme_changed.emit()

    def set_solver_options(self, options: SolverOptions) -> None:
        """They apply from the next run."""
        self.solver_options = options

    def report(self, error: Exception) -> None:
        """The one sink for errors."""
        self.reported.emit(error)

    def tell(self, text: str) -> None:
        """A passing line in the status bar."""
        self.told.emit(text)

    def _become(self, scenario: Scenario, plan: Plan | None) -> None:
        if plan is not None and plan.scenario.crs != scenario.crs:
            plan = None  # its positions mean nothing on this map
        if plan is not None and plan.scenario.name != scenario.name:
            # A name changes no answer, so the plan takes the new one and does not turn stale.
            plan = dataclasses.replace(plan, scenario=plan.scenario.replace(name=scenario.name))
        stale = plan is not None and plan.scenario != scenario
        new_scenario = scenario is not self.scenario
        new_plan = plan is not self.plan
        turned = stale != self.stale
        if new_plan:  # these belong to the plan that is leaving
            self.select(Selection())
            self.set_mission_time(None)
        self.scenario, self.plan, self.stale = scenario, plan, stale
        if new_scenario:
            self.scenario_changed.emit()
        if new_plan or turned:
            self.plan_changed.emit()
