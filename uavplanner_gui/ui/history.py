"""Undo and redo over frozen scenarios."""

from dataclasses import dataclass, fields
from typing import Any

from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario

# Replanning would give another timetable than the one a team may be flying, so undoing a slip brings
# back the very plan. Plans are large, and only the nearest steps keep theirs.
STEPS_WITH_PLANS = 10

State = tuple[Scenario, Plan | None]  # the plan answers that scenario


@dataclass
class _Step:
    label: str
    fields: dict[str, Any]  # rather than the `Scenario`, whose cached arrays would stay in memory
    plan: Plan | None


class History:
    def __init__(self) -> None:
        self._past: list[_Step] = []
        self._future: list[_Step] = []

    @property
    def undo_label(self) -> str | None:
        return self._past[-1].label if self._past else None

    @property
    def redo_label(self) -> str | None:
        return self._future[-1].label if self._future else None

    def record(self, label: str, before: State) -> None:
        _push(self._past, label, before)
        self._future.clear()

    def rewind(self, plan: Plan | None) -> None:
        """Forget the steps since this plan was last up to date."""
        planned = [(index, step.plan) for index, step in enumerate(self._past) if step.plan is not None]
        if planned and plan is not None and planned[-1][1].flights is plan.flights:
            del self._past[planned[-1][0] :]

    def undo(self, present: State) -> State:
        return _move(self._past, self._future, present)

    def redo(self, present: State) -> State:
        return _move(self._future, self._past, present)


def _push(steps: list[_Step], label: str, state: State) -> None:
    scenario, plan = state
    steps.append(
        _Step(label, {field.name: getattr(scenario, field.name) for field in fields(scenario)}, plan)
    )
    with_plans = [step for step in steps if step.plan is not None]
    for step in with_plans[:-STEPS_WITH_PLANS]:
        step.plan = None


def _move(source: list[_Step], target: list[_Step], present: State) -> State:
    if not source:
        return present
    step = source.pop()
    _push(target, step.label, present)
    return Scenario(**step.fields), step.plan
