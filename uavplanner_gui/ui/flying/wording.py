"""A replan in words, on the wall clock while a countdown runs."""

import re
from datetime import datetime

from uavplanner_gui.model import clock
from uavplanner_gui.model.notes import DIFFERENCES, as_note, worded
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.workspace import Workspace

_MISSION_TIME = re.compile(r"\bT([+-])(\d{2,}):(\d\d):(\d\d)\b")


def when(start: datetime | None, time_s: float) -> str:
    return clock.mission_time(time_s) if start is None else clock.wall_time(clock.moment(start, time_s))


def on_the_clock(text: str, start: datetime | None) -> str:
    return _MISSION_TIME.sub(lambda match: when(start, clock.mission_seconds(*match.groups())), text)


def note_text(note: str, workspace: Workspace) -> str:
    units = workspace.units  # a note may quote an error, which has no values to word
    return on_the_clock(units.reworded(worded(note, units)), workspace.mission_start)


def differences(plan: Plan, workspace: Workspace) -> list[str]:
    return [note_text(note, workspace) for note in plan.notes if as_note(note).code in DIFFERENCES]


def wait_text(wait_s: float) -> str:
    return clock.hours(wait_s).removeprefix("0:")
