from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.results.hands import CONTROL, LEFT, choose, click, colour_at, open_tab
from tests.ui.results.plans import crowded_plan, small_plan
from uavplanner_gui.ui.results.timeline import drawing
from uavplanner_gui.ui.results.timeline.chart import GUTTER, ROW
from uavplanner_gui.ui.theme import DARK, LIGHT
from uavplanner_gui.ui.workspace import Selection


@pytest.fixture
def page(tabs):
    return open_tab(tabs, "Timeline")


def at(chart, time_s, row=0, down=ROW // 2):
    """Worked out from the small plan's span, -120 s to 1120 s, with no zoom."""
    x = GUTTER + (time_s + 120) / 1240 * (chart.viewport().width() - GUTTER)
    return QPoint(round(x), chart.row_top(row) + down)


@pytest.mark.parametrize("theme", [LIGHT, DARK])
def test_each_phase_is_drawn_at_its_time(page, workspace, theme):
    workspace.set_theme(theme)

    def colour(time_s, row=0):
        return colour_at(page.chart.viewport(), at(page.chart, time_s, row, down=ROW - 4))

    assert colour(-110) == theme.muted
    assert colour(-50) == theme.border
    assert colour(650) == theme.outline
    assert colour(820) == theme.surface
    assert len({colour(250), colour(250, row=2), theme.surface}) == 3  # two circles


def test_the_battery_curve_passes_through_its_value(page):
    # At 250 s, D1 has spent 132 of its 360 kJ. The lane is 18 pixels high and 2 below the row's top.
    picture = page.chart.viewport().grab().toImage()
    darkest = min(range(ROW), key=lambda down: picture.pixelColor(at(page.chart, 250, 0, down)).lightness())
    assert darkest == int(2 + 18 * 132 / 360)


def test_dragging_and_keys_scrub(page, workspace):
    chart, viewport = page.chart, page.chart.viewport()
    QTest.mousePress(viewport, LEFT, pos=at(chart, 100))
    assert workspace.mission_time_s == pytest.approx(100, abs=1)
    QTest.mouseMove(viewport, at(chart, 700))
    QTest.mouseRelease(viewport, LEFT, pos=at(chart, 700))
    assert workspace.mission_time_s == pytest.approx(700, abs=1)
    QTest.keyClick(chart, Qt.Key.Key_Left)
    assert 680 < workspace.mission_time_s < 698
    QTest.keyClick(chart, Qt.Key.Key_Home)
    QTest.keyClick(chart, Qt.Key.Key_Left)
    assert page.time.text() == "T-00:02:00"
    click(page.stop_button)
    assert workspace.mission_time_s is None


def test_playing_runs_to_the_last_landing(page, workspace, qtbot):
    choose(page.speed, "1000×")
    click(page.play_button)
    assert (workspace.mission_time_s, page.play_button.text()) == (-120, "Pause")
    qtbot.waitUntil(lambda: workspace.mission_time_s > -120)
    workspace.set_mission_time(1000)
    qtbot.waitUntil(lambda: page.play_button.text() == "Play")
    assert workspace.mission_time_s == 1120


def test_space_plays_and_pauses_and_a_new_plan_stops_it(page, workspace, qtbot):
    for playing in (True, False, True):
        QTest.keyClick(page.chart, Qt.Key.Key_Space)
        assert page.player.playing == playing
    workspace.show_plan(small_plan())
    qtbot.waitUntil(lambda: not page.player.playing)
    assert workspace.mission_time_s is None


def test_zooming_holds_the_time_under_the_pointer_and_follows_the_cursor(page, workspace):
    chart, place = page.chart, QPointF(at(page.chart, 500))
    before = chart.scale.seconds_per_pixel
    turn = QWheelEvent(
        place,
        place,
        QPoint(),
        QPoint(0, 480),
        Qt.MouseButton.NoButton,
        CONTROL,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(chart.viewport(), turn)
    assert chart.scale.seconds_per_pixel == pytest.approx(before / 4, rel=0.02)
    assert chart.scale.time_s(place.x()) == pytest.approx(500, abs=4)
    workspace.set_mission_time(1000)
    assert GUTTER <= chart.scale.x(1000) <= chart.viewport().width()
    for _ in range(3):
        click(page.out_button)
    assert chart.scale.from_s == -120


def test_a_row_selects_its_circle_and_describes_its_flight(page, workspace):
    click(page.chart.viewport(), QPoint(20, page.chart.row_top(2) + 5))
    assert workspace.selection == Selection("C2")
    assert workspace.mission_time_s is None
    assert page.chart.describe(QPointF(at(page.chart, 550))).splitlines()[1:] == [
        "Launch T-00:02:00 from Launch 1 to P1",
        "Landing T+00:10:20 with 29 % left",
    ]


def test_a_circle_selected_elsewhere_comes_into_view(page, workspace):
    plan = crowded_plan(drones=40, flights_each=1)
    flights = [replace(flight, circle="C2") if flight.drone == "D21" else flight for flight in plan.flights]
    workspace.show_plan(replace(plan, flights=tuple(flights)))
    workspace.select(Selection("C2"))
    assert colour_at(page.chart.viewport(), QPoint(2, page.chart.row_top(20) + 2)) == LIGHT.highlight


def test_only_the_rows_in_view_are_drawn_and_playing_draws_none(page, workspace, monkeypatch):
    drawn, phases = [], drawing.phases
    monkeypatch.setattr(
        drawing, "phases", lambda flight, drone: drawn.append(flight.drone) or phases(flight, drone)
    )
    workspace.show_plan(crowded_plan(drones=200, flights_each=5))
    QApplication.processEvents()
    assert "D1" in drawn
    assert len(set(drawn)) < 10
    drawn.clear()
    workspace.set_mission_time(900)
    page.chart.grab()
    assert drawn == []
    QTest.keyClick(page.chart, Qt.Key.Key_PageDown)
    page.chart.grab()
    assert "D5" in drawn and "D1" not in drawn
