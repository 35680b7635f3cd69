from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.scenarios import field_scenario
from tests.ui.results.hands import cells, choose, click, click_row, open_tab
from tests.ui.results.plans import FAULT, small_plan
from uavplanner_gui.engine import questions
from uavplanner_gui.engine.solve import solve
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


def test_the_curve_with_the_real_engine(tabs, workspace, qtbot):
    scenario = field_scenario(goal=Goal(kind="coverage", drones=5))
    workspace.open(solve(scenario.replace(users=scenario.users[:40], no_fly=())))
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
