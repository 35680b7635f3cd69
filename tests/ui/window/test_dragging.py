"""The plan follows a drag."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.ui.map.hand import LEFT, PLAIN, widget_point
from uavplanner_gui.engine import solve as engine
from uavplanner_gui.ui import tasks


class Dragger:
    def __init__(self, operator):
        self.operator, self.workspace, self.view = operator, operator.workspace, operator.window.stage.map
        self.frame = operator.scenario.frame

    def grab(self, position):
        QTest.mousePress(self.view.canvas, LEFT, PLAIN, widget_point(self.view, position))

    def move(self, metres):
        self.at = widget_point(self.view, self.frame.from_metres(metres))
        QTest.mouseMove(self.view.canvas, self.at)

    def rest(self):
        self.operator.until(lambda: not tasks.busy())
        self.operator.qtbot.wait(10)
        self.operator.until(lambda: not tasks.busy())
        self.operator.qtbot.wait(10)

    def let_go(self):
        QTest.mouseRelease(self.view.canvas, LEFT, PLAIN, self.at)

    def near(self, metres):
        return pytest.approx(metres, abs=2 * self.view.state.scene.metres_per_pixel())


@pytest.fixture
def hand(planned):
    planned.qtbot.wait(10)
    return Dragger(planned)


@pytest.fixture
def solves(monkeypatch, hand):
    asked, solve = [], engine.solve
    monkeypatch.setattr(
        engine, "solve", lambda scenario, **options: asked.append(scenario) or solve(scenario, **options)
    )
    return asked


def test_routes_follow_the_station_and_escape_puts_all_back(planned, hand):
    plan = planned.workspace.plan
    hand.grab(plan.scenario.station)
    hand.move((100, 500))
    hand.rest()
    picture = hand.view.state.picture
    assert picture.standing == "live" and len(picture.routes) == 4
    assert all(hand.frame.to_metres(route[0]) == hand.near((100, 500)) for route in picture.routes)
    assert planned.reads("Draft") and not planned.reads("Verified")
    assert planned.workspace.plan is plan and planned.scenario is plan.scenario

    QTest.keyClick(hand.view.canvas, Qt.Key.Key_Escape)
    hand.let_go()
    hand.rest()
    assert hand.view.state.picture.plan is plan and planned.workspace.fresh_plan is plan
    assert planned.reads("Verified") and not planned.reads("Draft")


def test_a_dragged_hover_point_is_part_of_the_draft(planned, hand):
    hand.grab(planned.workspace.plan.points[0].position)
    hand.move((700, -600))
    hand.rest()
    points = hand.frame.to_metres(hand.view.state.picture.points)
    assert len(points) == 4 and points[0] == hand.near((700, -600))


def test_the_run_begun_while_the_hand_rests_is_the_one_delivered(planned, hand, solves):
    before = planned.workspace.plan
    hand.grab(before.scenario.station)
    hand.move((100, 500))
    hand.rest()
    assert len(solves) == 1 and planned.workspace.plan is before
    hand.let_go()
    plan = planned.await_plan()
    assert len(solves) == 1 and plan.scenario == planned.scenario and plan.verdict.status == "verified"
    assert hand.view.state.picture.plan is plan


def test_a_run_begun_for_another_place_is_never_delivered(planned, hand, solves):
    delivered = []
    planned.workspace.plan_changed.connect(lambda: delivered.append(planned.workspace.plan.scenario.station))
    hand.grab(planned.scenario.station)
    hand.move((100, 500))
    hand.rest()
    hand.move((100, -500))
    hand.let_go()
    assert hand.frame.to_metres(planned.await_plan().scenario.station) == hand.near((100, -500))
    assert len(solves) == 2 and solves[0].station not in delivered


def test_a_place_with_no_plan_is_explained_before_the_release(planned, hand):
    hand.grab(planned.scenario.station)
    hand.move((350, 0))
    hand.rest()
    assert planned.reads("The station is in a no-fly zone") and hand.view.state.picture.standing == "stale"
    hand.move((100, 500))
    hand.rest()
    assert not planned.reads("no-fly zone or its") and hand.view.state.picture.standing == "live"
    hand.let_go()


def test_nothing_follows_with_live_replanning_off(planned, hand, solves):
    planned.window.commands.live.trigger()
    points = hand.view.state.picture.points
    hand.grab(planned.scenario.station)
    hand.move((100, 500))
    hand.rest()
    assert np.array_equal(hand.view.state.picture.points, points) and not planned.reads("Draft")
    hand.let_go()
    hand.rest()
    assert not solves and planned.workspace.stale
