"""What each command does."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from uavplanner_gui import api
from uavplanner_gui.model.frame import LOCAL
from uavplanner_gui.model.readiness import missing_steps
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.dialogs.about import show_about
from uavplanner_gui.ui.dialogs.manual import Manual
from uavplanner_gui.ui.exporting import run_export
from uavplanner_gui.ui.forms.fields import finish_typing

if TYPE_CHECKING:
    from uavplanner_gui.ui.window import MainWindow


def connect_commands(window: MainWindow) -> None:
    actions, workspace, stage = window.commands, window.workspace, window.stage
    documents, imports, planner = window.documents, window.imports, window.planner
    # These act on the scenario, so what is being typed must be part of it first.
    after_typing: dict[QAction, Callable[[], object]] = {
        actions.new: partial(_start_empty, window, Scenario()),
        actions.new_local: partial(_start_empty, window, Scenario(crs=LOCAL)),
        **{action: partial(_try_example, window, action.data()) for action in actions.examples.actions()},
        actions.open: documents.choose_and_open,
        actions.save: documents.save,
        actions.save_as: documents.save_as,
        actions.save_plan: documents.save_plan,
        actions.import_people: partial(imports.choose_file, "users"),
        actions.import_area: partial(imports.choose_file, "area"),
        actions.import_zones: partial(imports.choose_file, "no-fly"),
        actions.paste: window.arrivals.paste,
        actions.generate: imports.generate,
        actions.plan: planner.plan,
        actions.lose_drone: lambda: stage.show_results().lose_drone(),
        actions.keep_plan: lambda: stage.show_results().keep_plan(),
        actions.fleet_curve: lambda: stage.show_results().show_fleet_curve(),
        actions.analysis: partial(_show_analysis, window),
        actions.export_all: partial(_export, window, None),
        **{action: partial(_export, window, action.data()) for action in actions.exports.actions()},
    }
    at_once: dict[QAction, Callable[[], object]] = {
        actions.undo: workspace.undo,
        actions.redo: workspace.redo,
        actions.stop: planner.stop,
        actions.quit: window.close,
        actions.help: lambda: _bring_forward(window.findChild(Manual) or Manual(window)),
        actions.about: partial(show_about, window),
    }
    for action, command in after_typing.items():
        action.triggered.connect(lambda checked=False, command=command: finish_typing() and command())
    for action, command in at_once.items():
        action.triggered.connect(lambda checked=False, command=command: command())

    actions.live.setChecked(planner.live)
    actions.live.toggled.connect(planner.set_live)
    for action in (*stage.map.tool_actions, *stage.map.view_actions, *stage.map.basemap_actions):
        action.triggered.connect(window.show_workbench)  # the menus offer them on the welcome page too
    stage.map.site_region_marked.connect(planner.suggest_station)
    planner.incomplete.connect(window.show_next_step)
    imports.imported.connect(partial(_after_import, window))


def _start_empty(window: MainWindow, scenario: Scenario) -> None:
    if window.documents.start(scenario):
        # On Earth the first thing is to find the place, and an empty map says how.
        window.stage.map.set_tool("select" if scenario.geographic else "area")


def _try_example(window: MainWindow, key: str) -> None:
    if window.documents.start(api.example(key)):
        window.planner.plan()


def _after_import(window: MainWindow) -> None:
    if next(iter(missing_steps(window.workspace.scenario)), None) == "station":
        window.stage.map.set_tool("station")


def _export(window: MainWindow, export_format: str | None) -> None:
    workspace, plan = window.workspace, window.workspace.plan
    if plan is None or not workspace.exportable:  # what was just typed has made it stale
        workspace.tell("The scenario has changed. Export when the new plan is ready.")
        return
    if run_export(window, plan, export_format, workspace.mission_start, workspace.set_mission_start):
        window.sidebar.run.note_export(plan)


def _show_analysis(window: MainWindow) -> None:
    from uavplanner_gui.ui.analysis import AnalysisWindow

    _bring_forward(window.findChild(AnalysisWindow) or AnalysisWindow(window.workspace, window))


def _bring_forward(other: QWidget) -> None:
    other.show()
    other.raise_()
    other.activateWindow()
