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


def news(plan: Plan, workspace: Workspace) -> list[str]:
    """What the crew must act on after a replan. The `differences` have the rest."""
    notes = {note.code: note for note in map(as_note, plan.notes)}
    lines = [f"Replanned at {when(workspace.mission_start, plan.replanned_s)}."]
    counts = notes["replanned"].values
    if "new_missions" in notes:
        lines.append("There are new missions: export again.")
    elif counts["swapped"] or counts["cancelled"] or counts["added"]:
        lines.append("The timetable has changed: export again.")
    lines += [note_text(notes[code], workspace) for code in ("spares", "new_points") if code in notes]
    points = ", ".join(dict.fromkeys(gap.point for gap in plan.open_gaps))
    return [*lines, f"Service has gaps at {points}." if points else "No service is lost from here."]


def wait_text(wait_s: float) -> str:
    return clock.hours(wait_s).removeprefix("0:")
