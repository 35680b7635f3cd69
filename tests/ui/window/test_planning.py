import dataclasses
import threading
import time

import numpy as np
import pytest
import shapely
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton

from tests.ui.window.operator import PATIENCE_MS, small_plan
from uavplanner_gui.engine import solve as engine
from uavplanner_gui.engine.interruption import checkpoint
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.plan import Fault
from uavplanner_gui.ui import tasks
from uavplanner_gui.ui.controllers import planner
from uavplanner_gui.ui.controllers.planner import DEBOUNCE_MS
from uavplanner_gui.ui.log import log_path


@dataclasses.dataclass
class Run:
    scenario: object
    options: dict
    solved: threading.Event = dataclasses.field(default_factory=threading.Event)
    release: threading.Event = dataclasses.field(default_factory=threading.Event)

    @property
    def cancelled(self):
        return self.options["should_stop"]()


@pytest.fixture
def runs(monkeypatch, operator):
    """Real solves that ignore Stop and hold their plan back until they are released."""
    started, solve = [], engine.solve

    def held(scenario, **options):
        started.append(run := Run(scenario, options))
        plan = solve(scenario, **options | {"should_stop": None})
        run.solved.set()
        run.release.wait()
        return plan

    monkeypatch.setattr(engine, "solve", held)
    yield started
    for run in started:
        run.release.set()


def settle(operator):
    operator.qtbot.wait(2 * DEBOUNCE_MS)
    operator.until(lambda: not tasks.busy())
    operator.qtbot.wait(10)


def can_export(operator):
    commands = operator.window.commands
    states = {action.isEnabled() for action in (commands.export_all, *commands.exports.actions())}
    assert states == {operator.find(QAbstractButton, "Export all…").isEnabled()}
    return states.pop()


@pytest.mark.parametrize("title", ["A generated town", "The paper's setting"])
def test_an_example_is_one_click_from_a_plan(operator, title):
    operator.press(title)
    assert operator.await_plan().verdict.status == "verified"
    assert operator.clicks == 1 and can_export(operator)
    assert operator.window.stage.results.isVisible() and operator.window.stage.answer.isVisible()


def test_plan_with_a_step_missing_opens_that_step(ready):
    ready.workspace.edit(ready.scenario.replace(station=None), "Remove the station")
    assert not ready.window.stage.results.isVisible()
    ready.press("Plan")
    assert ready.reads("First place the station on the map.")
    assert ready.window.sidebar.steps.opened == "station"


def search_without_end(operator, monkeypatch):
    solve, progress = engine.solve, []
    monkeypatch.setattr(
        engine, "solve", lambda scenario, **options: solve(scenario, **options | {"effort": 1e5})
    )
    operator.workspace.progressed.connect(progress.append)
    operator.type("Hover points", "12")
    operator.press("Plan")
    operator.until(lambda: progress)
    return progress


def test_stop_keeps_the_best_plan_so_far(ready, monkeypatch):
    monkeypatch.setattr(planner, "STOP_GRACE_MS", PATIENCE_MS)
    progress = search_without_end(ready, monkeypatch)
    seen = progress[-1].people
    ready.press("Stop")
    summary = ready.await_plan().summary
    assert summary.stop_reason == "cancelled" and summary.people_covered >= seen * 0.999
    assert can_export(ready)


def test_stop_does_not_wait_for_a_long_schedule_and_its_layout_can_be_finished(ready, monkeypatch):
    build_plan, reached, seen = engine.build_plan, threading.Event(), []

    def endless(*arguments):
        while not reached.is_set() or ready.window.planner.activity != "Scheduling and checking…":
            reached.set()
            checkpoint()
            time.sleep(0.005)
        return build_plan(*arguments)

    monkeypatch.setattr(engine, "build_plan", endless)
    ready.workspace.progressed.connect(seen.append)
    ready.press("Plan")
    ready.until(reached.is_set)
    ready.press("Stop")
    ready.until(lambda: not ready.workspace.running and not tasks.busy())
    assert ready.reads("There is no verified plan yet.") and not can_export(ready)
    best = seen[-1]
    ready.press("Finish that layout")
    plan = ready.await_plan()
    assert plan.verdict.status == "verified" and not ready.reads("no verified plan")
    assert np.array([point.position for point in plan.points]) == pytest.approx(best.points, abs=1e-9)


def test_stop_leaves_an_earlier_plan_as_it_was(planned, runs):
    before = planned.workspace.plan
    planned.press("Plan again")
    planned.press("Stop")
    planned.until(lambda: not planned.workspace.running)
    assert (
        planned.reads("The earlier plan stands.") and planned.workspace.plan is before and can_export(planned)
    )


def test_a_double_click_on_plan_does_not_stop_it(ready, runs):
    button = ready.window.sidebar.run.plan_button
    spot = button.mapTo(ready.window, button.rect().center())
    QTest.mouseDClick(ready.window.windowHandle(), Qt.MouseButton.LeftButton, pos=spot)
    ready.until(lambda: runs)
    assert not runs[0].cancelled


def test_progress_waits_for_a_drag_and_none_of_it_is_lost(ready, runs):
    shown, skipped, canvas = [], [], ready.window.stage.map.canvas
    ready.workspace.progress_skipped.connect(skipped.append)
    ready.workspace.progressed.connect(shown.append)
    ready.press("Plan")
    QTest.mousePress(canvas, Qt.MouseButton.LeftButton)
    ready.until(lambda: runs and runs[0].solved.is_set())
    ready.qtbot.wait(10)
    shown_in_the_drag = len(shown)
    QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton)
    runs[0].release.set()
    ready.await_plan()
    assert shown_in_the_drag == 0
    assert {progress.stage for progress in skipped + shown} == {"A", "B"}
    assert skipped and skipped[-1].elapsed_s <= shown[0].elapsed_s


def test_closing_in_mid_run_stops_the_worker(ready, monkeypatch):
    search_without_end(ready, monkeypatch)
    with ready.answering("Discard"):
        ready.keys("Ctrl+Q")
    assert not ready.window.isVisible() and not tasks.busy()
    assert ready.workspace.plan is None


def test_a_run_that_waits_for_the_first_compile_says_so_and_can_be_stopped(ready, monkeypatch):
    compiled = threading.Event()
    monkeypatch.setattr(engine.precompile, "warm_up", lambda *solvers, **options: compiled.wait(60))
    ready.window.planner.warm_up()
    ready.press("Plan")
    assert ready.reads("first start")
    ready.press("Stop")
    assert not ready.workspace.running
    ready.press("Plan")
    compiled.set()
    assert ready.await_plan() is not None


def test_a_run_that_began_before_the_warm_up_is_not_started_twice(ready, runs):
    ready.press("Plan")
    with ready.qtbot.waitSignal(ready.window.planner.state_changed, timeout=30_000):
        ready.window.planner.warm_up()
    ready.qtbot.wait(50)
    assert len(runs) == 1


def test_nothing_is_planned_before_the_operator_asks(ready, runs):
    ready.type("Hover points", "3")
    ready.qtbot.wait(2 * DEBOUNCE_MS)
    assert runs == []


def test_quick_edits_become_one_warm_started_run(planned, runs):
    for points in (1, 2, 3):
        planned.workspace.edit(planned.scenario.replace(goal=Goal(kind="coverage", points=points)), "Edit")
    assert planned.workspace.stale and not can_export(planned)
    planned.until(lambda: runs)
    runs[0].release.set()
    assert len(planned.await_plan().points) == 3
    assert len(runs) == 1 and runs[0].options["start"] is small_plan()


def test_a_late_result_never_replaces_a_newer_one(planned, runs):
    for number, points in enumerate(("2", "3"), 1):
        planned.type("Hover points", points)
        planned.until(lambda number=number: len(runs) == number)
    assert [run.cancelled for run in runs] == [True, False]
    runs[1].release.set()
    newer = planned.await_plan()
    runs[0].release.set()
    settle(planned)
    assert planned.workspace.plan is newer and len(newer.points) == 3


def test_undoing_an_edit_brings_the_plan_back_untouched(planned, runs):
    planned.type("Hover points", "2")
    planned.until(lambda: runs)
    planned.keys("Ctrl+Z")
    runs[0].release.set()
    settle(planned)
    assert planned.workspace.plan is small_plan() and can_export(planned) and len(runs) == 1


def test_a_slip_after_exporting_is_pointed_out_and_undo_restores_the_exported_plan(planned, tmp_path):
    with planned.answering(planned.exports(tmp_path)):
        planned.menu("Export", "Flight tracks")
    planned.type("Hover points", "2")
    planned.until(lambda: planned.reads("has not followed this edit"))  # the export has set a countdown going
    with planned.answering("End the countdown"):
        planned.press("Plan from scratch…")
    slip = planned.await_plan()
    assert planned.reads("not the plan that you exported")
    planned.keys("Ctrl+Z")
    settle(planned)
    assert planned.workspace.plan is small_plan() and planned.reads("has been exported")
    planned.keys("Ctrl+Y")
    assert planned.workspace.plan is slip


def test_a_plan_that_is_loaded_is_not_replanned_or_overtaken(ready, runs):
    ready.type("Hover points", "2")
    ready.press("Plan")
    ready.until(lambda: runs)
    ready.workspace.show_plan(small_plan())
    runs[0].release.set()
    settle(ready)
    assert ready.workspace.plan is small_plan() and len(runs) == 1


def test_with_live_replanning_off_the_plan_stays_stale(planned, runs, open_window):
    planned.press("Replan after each edit")
    planned.type("Hover points", "2")
    planned.qtbot.wait(2 * DEBOUNCE_MS)
    assert runs == [] and not can_export(planned)

    planned.press("Plan")
    planned.until(lambda: runs)
    planned.type("Hover points", "3")
    runs[0].release.set()
    planned.until(lambda: not planned.workspace.running)
    assert len(planned.workspace.plan.points) == 2 and planned.scenario.goal.points == 3
    assert not can_export(planned)
    assert not open_window().window.planner.live


def test_export_right_after_typing_does_not_export_the_old_plan(planned):
    planned.type("Hover points", "2", finish=None)
    planned.press("Export all…")
    assert "The scenario has changed" in planned.window.statusBar().currentMessage()


def test_a_failed_plan_cannot_be_exported(operator):
    plan = small_plan()
    verdict = dataclasses.replace(plan.verdict, faults=(Fault("gap", "P1 is not served."),))
    operator.window.documents.replace(dataclasses.replace(plan, verdict=verdict, logistics=None), None)
    assert not can_export(operator)
    assert operator.reads("failed its check")


def test_an_edit_that_leaves_no_plan_is_explained_inline(planned):
    planned.step("conditions")
    planned.type("Wind speed", "40")
    planned.await_plan()
    banner = planned.window.stage.problem
    assert banner.isVisible() and "wind" in banner.message.text().lower() and not can_export(planned)
    planned.type("Wind speed", "3")
    planned.await_plan()
    assert not banner.isVisible() and can_export(planned)


def test_a_fault_in_a_live_run_is_logged_and_opens_no_box(planned, monkeypatch):
    monkeypatch.setattr(engine, "solve", lambda scenario, **options: 1 / 0)
    planned.type("Hover points", "2")
    planned.await_plan()
    assert planned.reads("a fault in the program")
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")


def test_an_unreachable_goal_offers_the_nearest_plan(ready):
    walled = shapely.box(*ready.scenario.area.bounds) & ready.scenario.frame.shape_from_metres(
        shapely.box(1300, -2000, 4000, 2000)
    )
    ready.workspace.edit(
        ready.scenario.replace(no_fly=(walled,), goal=Goal(kind="fleet", coverage=1)), "Edit"
    )
    ready.press("Plan")
    assert ready.await_plan() is None and ready.reads("cannot be kept connected")
    ready.press("Use the nearest plan")
    summary = ready.workspace.plan.summary
    assert summary.people_covered < summary.people_total and can_export(ready)
    assert ready.scenario.goal == Goal(kind="coverage", drones=summary.drones)
    ready.keys("Ctrl+Z")
    assert ready.scenario.goal.kind == "fleet"


def test_a_station_site_is_suggested_inside_the_marked_region(planned):
    before, frame = planned.scenario, planned.scenario.frame
    corners = [(1000, -300), (1600, -300), (1600, 300), (1000, 300)]
    planned.step("station")
    planned.press("Suggest a site")
    planned.draw(frame.from_metres(corners))
    planned.until(lambda: planned.scenario is not before)
    assert shapely.Polygon(corners).distance(shapely.Point(frame.to_metres(planned.scenario.station))) < 15
    assert can_export(planned)
    planned.keys("Ctrl+Z")
    assert planned.scenario == before
