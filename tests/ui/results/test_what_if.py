from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.scenarios import field_scenario
from tests.ui.results.hands import cells, choose, click, click_row, open_tab
from tests.ui.results.plans import FAULT, POINTS, small_plan
from uavplanner_gui.engine import questions
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.ui import tasks

SOLVING_MS = 120_000  # the first solve on a new machine compiles the kernels


def plan_for(drones, people, **changes):
    plan = small_plan(drones=drones, people_covered=people, **changes)
    return replace(plan, scenario=plan.scenario.replace(goal=Goal(kind="coverage", drones=drones)))


def finish(qtbot, gate):
    gate.set()
    qtbot.waitUntil(lambda: not tasks.busy())
    qtbot.wait(10)


def move_station(workspace):
    workspace.edit(workspace.scenario.replace(station=(5, 5)), "Move")


@pytest.fixture
def fleet(tabs, qtbot, gate, monkeypatch):
    """Two points found, and a third to come when the gate opens."""

    def fleet_curve(scenario, *, found, should_stop):
        plans = [plan_for(2, 1200), plan_for(4, 3600)]
        for plan in plans:
            found(plan)
        gate.wait(10)
        return plans if should_stop() else [*plans, plan_for(5, 4800)]

    monkeypatch.setattr(questions, "fleet_curve", fleet_curve)
    page = open_tab(tabs, "Fleet size")
    click(page.start_button)
    qtbot.waitUntil(lambda: len(cells(page.table)) == 2)
    return page


@pytest.fixture
def loss(tabs, gate, monkeypatch):
    def lose_drone(plan, *, should_stop):
        gate.wait(10)
        return questions.Loss(plan_for(5, 4180), 1, np.array([[0.0, 400.0, 30.0]]), 30.0)

    monkeypatch.setattr(questions, "lose_drone", lose_drone)
    page = open_tab(tabs, "Lost drone")
    click(page.lose_button)
    return page


def test_clicking_a_point_loads_its_plan_and_the_curve_goes_on(fleet, workspace, qtbot, gate):
    qtbot.wait(20)
    plot = fleet.plot
    click(plot.viewport(), plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(4, 3600))))
    assert (workspace.plan.summary.drones, workspace.scenario.goal.drones, workspace.stale) == (4, 4, False)
    finish(qtbot, gate)
    assert cells(fleet.table) == [["2", "1,200", "25 %"], ["4", "3,600", "75 %"], ["5", "4,800", "100 %"]]
    click_row(fleet.table, 0)
    assert workspace.plan.summary.drones == 2
    QTest.keyClick(fleet.table, Qt.Key.Key_Down)
    QTest.keyClick(fleet.table, Qt.Key.Key_Return)
    assert workspace.plan.summary.drones == 4


def test_stop_keeps_the_points_found(fleet, qtbot, gate):
    click(fleet.stop_button)
    finish(qtbot, gate)
    assert len(cells(fleet.table)) == 2
    assert "Stopped early" in fleet.message.text()


def test_the_curve_is_dropped_when_the_scenario_changes_even_while_hidden(
    tabs, fleet, workspace, qtbot, gate
):
    open_tab(tabs, "Circles")
    move_station(workspace)
    finish(qtbot, gate)
    open_tab(tabs, "Fleet size")
    assert cells(fleet.table) == []
    assert fleet.start_button.isVisible()


def test_a_scenario_that_cannot_be_planned_says_why(empty_tabs, qtbot, errors):
    page = open_tab(empty_tabs, "Fleet size")
    click(page.start_button)
    qtbot.waitUntil(lambda: not page.job.running, timeout=SOLVING_MS)
    assert "area" in page.message.text()
    assert errors == []


def test_a_loss_shows_who_loses_service_and_can_be_taken_back(loss, workspace, qtbot, gate):
    before = workspace.plan
    finish(qtbot, gate)
    assert workspace.plan.summary.drones == 5
    assert workspace.lost_users.tolist() == [[0, 400, 30]]
    assert loss.message.text().startswith("30 people lose service, and 1 hover point moved.")
    click(loss.back_button)
    assert workspace.plan is before
    assert workspace.lost_users is None
    assert not loss.lost.isVisible()


def test_a_loss_names_the_point_to_give_up(tabs, qtbot, monkeypatch):
    smaller = replace(plan_for(5, 4180), points=(POINTS[0], POINTS[2]))
    outcome = questions.Loss(smaller, 0, np.array([[0.0, 400.0, 30.0]]), 30.0)
    monkeypatch.setattr(questions, "lose_drone", lambda plan, should_stop: outcome)
    tabs.lose_drone()
    page = open_tab(tabs, "Lost drone")
    qtbot.waitUntil(page.lost.isVisible)
    assert "Give up P2; no other point moves." in page.message.text()


@pytest.mark.parametrize("event", ["edit", "new plan", "cancel"])
def test_a_late_loss_never_replaces_newer_work(loss, workspace, qtbot, gate, event):
    if event == "edit":
        move_station(workspace)
    elif event == "new plan":
        workspace.show_plan(small_plan())
    else:
        click(loss.stop_button)
    plan, scenario = workspace.plan, workspace.scenario
    finish(qtbot, gate)
    assert workspace.plan is plan
    assert workspace.scenario is scenario
    assert workspace.lost_users is None


def test_a_stale_plan_is_not_replanned_for_a_loss(tabs, workspace):
    move_station(workspace)
    tabs.lose_drone()
    page = open_tab(tabs, "Lost drone")
    assert not page.job.running
    assert "Press Plan" in page.message.text()


@pytest.mark.parametrize("error", [InfeasibleError("One drone cannot."), ZeroDivisionError()])
def test_an_expected_failure_is_shown_in_place_and_a_fault_is_reported(
    tabs, qtbot, monkeypatch, errors, error
):
    def lose_drone(plan, *, should_stop):
        raise error

    monkeypatch.setattr(questions, "lose_drone", lose_drone)
    tabs.lose_drone()
    page = open_tab(tabs, "Lost drone")
    qtbot.waitUntil(page.lose_button.isEnabled)
    if isinstance(error, InfeasibleError):
        assert (page.message.text(), errors) == ("One drone cannot.", [])
    else:
        assert errors.pop() is error


def test_both_questions_with_the_real_engine(tabs, workspace, qtbot):
    scenario = field_scenario(goal=Goal(kind="coverage", drones=5))
    workspace.open(solve(scenario.replace(users=scenario.users[:40], no_fly=())))
    drones = workspace.plan.summary.drones
    tabs.lose_drone()
    qtbot.waitUntil(open_tab(tabs, "Lost drone").lose_button.isEnabled, timeout=SOLVING_MS)
    assert workspace.plan.summary.drones < drones
    assert " service" in open_tab(tabs, "Lost drone").message.text()
    tabs.show_fleet_curve()
    page = open_tab(tabs, "Fleet size")
    qtbot.waitUntil(lambda: len(page.plans) >= 2 or not page.job.running, timeout=SOLVING_MS)
    click_row(page.table, 0)
    assert workspace.plan is page.plans[0]
    tabs.shutdown()
    qtbot.waitUntil(lambda: not tasks.busy(), timeout=SOLVING_MS)


def test_keep_compare_load_and_discard(tabs, workspace):
    page, first = open_tab(tabs, "Compare"), workspace.plan
    click(page.keep_button)
    assert not page.keep_button.isEnabled()
    second = plan_for(4, 4500)
    workspace.show_plan(second)
    assert cells(page.table)[:3] == [
        ["People connected", "4,210", "4,500", "+290"],
        ["Hover points", "3", "3", "same"],
        ["Drones", "6", "4", "−2"],
    ]
    QApplication.processEvents()
    assert page.table.horizontalHeader().length() == page.table.viewport().width()
    left, right = page.sides
    assert left.map.scene.plan is first
    assert right.map.scene.plan is second

    click(page.keep_button)
    choose(right.chooser, "Kept 1")
    assert cells(page.table)[2] == ["Drones", "4", "6", "+2"]
    click(right.load_button)
    assert workspace.plan is first
    click(left.discard_button)
    assert [plan is first for plan in workspace.kept] == [True]


def test_maps_share_a_scale_only_when_they_show_the_same_place(tabs, workspace):
    tabs.keep_plan()
    left, right = open_tab(tabs, "Compare").sides
    plan = workspace.plan
    workspace.show_plan(replace(plan, scenario=plan.scenario.replace(station=(-3000, 0))))
    assert left.map.bounds == right.map.bounds
    assert left.map.bounds[::2] == (-3000, 1100)
    points = tuple(replace(point, position=(13.07, 43.14)) for point in plan.points)
    circles = tuple(replace(circle, routes=()) for circle in plan.circles)
    workspace.open(replace(plan, scenario=field_scenario(), points=points, circles=circles))
    assert np.ptp(right.map.bounds[::2]) * np.cos(np.radians(43.14)) == pytest.approx(2300, abs=10)
    assert np.ptp(left.map.bounds[::2]) == 1400


def test_a_failed_plan_has_no_figures_to_compare(tabs, workspace):
    tabs.keep_plan()
    workspace.show_plan(small_plan(faults=(FAULT,)))
    page = open_tab(tabs, "Compare")
    assert cells(page.table)[0] == ["People connected", "4,210", "", ""]
    assert page.sides[1].verdict.isVisible()
