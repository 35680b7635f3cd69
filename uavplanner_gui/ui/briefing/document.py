"""The briefing from first page to last."""

import sys
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QApplication

from uavplanner_gui.files.atomic import write_atomic
from uavplanner_gui.files.export import ExportOptions
from uavplanner_gui.files.export.earth import Earth
from uavplanner_gui.files.export.folder import Tell
from uavplanner_gui.files.export.launches import conflicts_of
from uavplanner_gui.model import words
from uavplanner_gui.model.clock import time_text
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.mission import mission_span_s
from uavplanner_gui.model.notes import DIFFERENCES, as_note
from uavplanner_gui.model.plan import Logistics, Plan
from uavplanner_gui.ui.briefing import aircraft, facts, tables
from uavplanner_gui.ui.briefing.plan_map import paint_map
from uavplanner_gui.ui.briefing.profiles import add_profiles
from uavplanner_gui.ui.briefing.sheet import PAGE, Sheet, SheetColumn, SheetRow
from uavplanner_gui.ui.map.basemap.base import Basemap
from uavplanner_gui.ui.results.parts.status import dangers
from uavplanner_gui.ui.units import Units

_ROOM_UNDER_MAP = 205  # for the advice, even in a wide font
_LOWEST_MAP = 300


def write_briefing(
    plan: Plan,
    path: str | Path,
    options: ExportOptions | None = None,
    *,
    basemap: Basemap | None = None,
    tell: Tell = lambda _: None,
) -> None:
    write_atomic(path, briefing_pdf(plan, options or ExportOptions(), tell, basemap))


def briefing_pdf(
    plan: Plan, options: ExportOptions, tell: Tell = lambda _: None, basemap: Basemap | None = None
) -> bytes:
    """Needs no display, and may run in a worker's thread once there is an application."""
    plan.require_flyable()
    assert plan.verdict is not None and plan.logistics is not None
    earth = Earth.if_known(plan, options.anchor)
    anchored = options.anchor is not None
    _load_fonts()
    sheet = Sheet()
    _add_front_page(
        sheet, plan, plan.logistics, options.start, anchored, partial(paint_map, plan, basemap, tell)
    )

    sheet.need(PAGE.height())
    if plan.gaps:
        sheet.heading("Gaps in service")
        tables.add_gaps(sheet, plan, options.start)
    sheet.heading(f"Hover points, {facts.heights(plan)} above the ground")
    tables.add_points(sheet, plan, earth)
    tables.add_network(sheet, plan)
    sheet.heading("Station and pads")
    tables.add_pads(sheet, plan, earth)
    sheet.heading("Circles")
    tables.add_circles(sheet, plan)
    sheet.heading("Batteries, chargers, crews and generator")
    sheet.bullets(facts.ground_equipment(plan, plan.logistics))
    sheet.heading("Margins and slack")
    _add_pairs(
        sheet,
        "Margin",
        "Slack is for one thing going wrong at a time",
        facts.margins(plan, plan.verdict.slack),
    )
    sheet.heading("Assumptions")
    _add_pairs(sheet, "Subject", "The plan holds only if these do", facts.assumptions(plan))
    sheet.heading("Bounds")
    sheet.bullets([*filter(None, [words.fleet(plan), words.coverage_bound(plan)])])
    if plan.sorties:
        aircraft.add_setup(sheet, plan, options)
        if plan.scenario.terrain or plan.scenario.buildings:
            add_profiles(sheet, plan)

    sheet.need(PAGE.height() / 2)
    sheet.heading("Launch timetable")
    if conflicts_of(plan):
        sheet.banner(words.verdict(plan, anchored), alarm=True)
    if options.start is None:
        sheet.text("T is the start of service. Write its clock time here:  ______________")
    if plan.changes:
        sheet.text(
            f"Replanned at {time_text(options.start, plan.replanned_s)}. Flights before that are ticked, and "
            "their missions are not exported. Destroy earlier timetables.",
            bold=True,
        )
    sheet.text(aircraft.mission_files(plan))
    tables.add_timetable(sheet, plan, options.start)
    alarms = ["DRONES NOT SEPARATED"] if conflicts_of(plan) else []
    alarms += ["DRONES RECALLED"] if plan.recalls else []
    alarms += ["GAPS IN SERVICE"] if plan.open_gaps else []
    alarms += ["GROUND NOT CHECKED"] if words.ground_unchecked(plan, anchored) else []
    return sheet.pdf(f"Mission briefing: {plan.scenario.name}", ", ".join(alarms))


def _add_front_page(
    sheet: Sheet,
    plan: Plan,
    logistics: Logistics,
    start: datetime | None,
    anchored: bool,
    paint: Callable[..., None],
) -> None:
    duration_s = plan.scenario.operation.duration_s
    sheet.title(f"Mission briefing: {plan.scenario.name}")
    sheet.text(words.answer(plan), 25, bold=True, gap=2)
    if held_back := words.held_back(plan):
        sheet.text(held_back, gap=3)
    service = f"{words.count(len(plan.points), 'hover point')}, served for {Units().duration(duration_s)}"
    sheet.text(service + (f" from {time_text(start, 0, '%Y-%m-%d %H:%M:%S (UTC%z)')}" if start else ""), 15)
    unchecked = words.ground_unchecked(plan, anchored)
    alarm = bool(conflicts_of(plan) or plan.open_gaps or plan.recalls)
    sheet.banner(
        words.verdict(plan, anchored), alarm=alarm, caution=unchecked or bool(plan.gaps or dangers(plan))
    )
    _add_notes(sheet, plan, start)
    next_s = min((flight.launch_s for flight in plan.sorties.values()), default=None)
    last_s = mission_span_s(plan)[1]
    sheet.figures(
        [
            (f"{plan.drones_left:,}", "Drones"),
            (f"{logistics.batteries:,}", "Batteries"),
            (f"{logistics.chargers:,}", "Chargers"),
            (f"{logistics.crews:,}", "Crews"),
            (facts.power(logistics.peak_charging_w), "Peak charging"),
            (
                "None" if next_s is None else time_text(start, next_s),
                "Next launch" if plan.changes else "First launch",
            ),
            (time_text(start, last_s), "Last landing"),
        ]
    )
    sheet.need(_LOWEST_MAP + _ROOM_UNDER_MAP)
    height = sheet.room - _ROOM_UNDER_MAP
    sheet.add(height, partial(paint, PAGE.width(), height), gap=0)
    sheet.heading("Limits, and what to do before flying")
    sheet.bullets([*facts.before_flying(plan), " ".join(words.limits(plan.scenario))])


def _add_notes(sheet: Sheet, plan: Plan, start: datetime | None) -> None:
    """Recalls come first, then what a replan changed, so that a long list of gaps cannot bury them."""
    notes = [as_note(note) for note in words.other_notes(plan)]
    recalls = [note for note in notes if note.code.startswith("turn_home")]
    for note in recalls:
        clock = f" On the clock, that is {time_text(start, note.values['time_s'])}." if start else ""
        sheet.banner(note + clock, alarm=True)
    for note in sorted(notes, key=lambda note: note.code not in DIFFERENCES):
        if note not in recalls:
            sheet.text(note, bold=True, gap=3)


def _add_pairs(sheet: Sheet, subject: str, remark: str, pairs: list[tuple[str, str]]) -> None:
    sheet.table(
        [SheetColumn(subject, key=True), SheetColumn(remark, wide=True)], [SheetRow(pair) for pair in pairs]
    )


def _load_fonts() -> None:
    if QApplication.instance() is None:
        # Windows and macOS need no display, and only their own platforms find their fonts.
        platform = [] if sys.platform in ("win32", "darwin") else ["-platform", "offscreen"]
        QApplication(["uavplanner", *platform])
    if not QFontDatabase.families():
        raise InputError(
            "This machine has no fonts to write a PDF with. Install one, such as fonts-dejavu-core."
        )
