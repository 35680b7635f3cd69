from datetime import timedelta

import pytest
from PySide6.QtCore import QDateTime, Qt, QTimer
from PySide6.QtTest import QTest

from tests.ui.results.hands import cells, click, open_tab
from tests.ui.results.plans import FAULT, delayed, small_plan
from tests.ui.wall_clock import NOON


@pytest.fixture
def page(tabs, wall):
    return open_tab(tabs, "Next launches")


def lead(page):
    return page.caption.text(), page.countdown.text(), page.who.text()


def test_first_launch_now_counts_down_through_the_mission(page, workspace, wall, qtbot):
    click(page.now_button)
    assert workspace.mission_start == NOON + timedelta(seconds=120)
    assert lead(page) == ("Launch", "Now", "D1 from Launch 1 to P1")
    assert [row[:3] for row in cells(page.table)[:2]] == [
        ["Now", "12:00:00", "D1"],
        ["01:00", "12:01:00", "D3"],
    ]
    for wall.after_s, expected in (
        (15.5, ("Next launch in", "00:45", "D3 from Launch 1 to P2")),
        (1000, ("Last landing in", "0:04:00", "No launches are left.")),
        (1300, ("The mission is over", "--:--", "Set a later start to fly it again.")),
    ):
        qtbot.waitUntil(lambda expected=expected: lead(page) == expected)
    click(page.clear_button)
    assert workspace.mission_start is None
    assert "First launch now" in page.who.text()


def test_a_typed_start(page, workspace):
    page.start_field.setDateTime(QDateTime(2030, 1, 15, 9, 0, 0))
    page.start_field.setSelectedSection(page.start_field.Section.HourSection)
    QTest.keyClicks(page.start_field, "1430")
    assert workspace.mission_start is None
    QTest.keyClick(page.start_field, Qt.Key.Key_Return)
    assert workspace.mission_start == NOON + timedelta(hours=2.5)
    assert page.countdown.text() == "2:28:00"


def test_a_start_too_soon_for_the_first_launches_says_so(page, workspace):
    workspace.set_mission_start(NOON + timedelta(seconds=45))
    assert page.state.text() == "2 overdue"


def test_the_clock_rests_while_hidden_and_is_right_on_return(tabs, page, wall):
    click(page.now_button)
    open_tab(tabs, "Circles")
    assert not page.findChild(QTimer).isActive()
    wall.after_s = 30
    open_tab(tabs, "Next launches")
    assert page.countdown.text() == "00:30"


@pytest.mark.parametrize("newer", [delayed(small_plan(), 7), delayed(small_plan(faults=(FAULT,)), 7)])
def test_a_plan_that_changes_under_the_countdown_is_evident_from_any_tab(tabs, workspace, wall, qtbot, newer):
    flown = workspace.plan
    workspace.set_mission_start(NOON)
    wall.after_s = 65
    with qtbot.waitSignal(workspace.told):
        workspace.show_plan(newer)
    workspace.show_plan(delayed(newer, 1))
    assert tabs.bar.tabText(1) == "Launches changed!"
    page = open_tab(tabs, "Launches changed!")
    assert page.warning.isVisible()
    assert "12:01:05" in page.warning_text.text()
    click(page.back_button)
    assert workspace.plan is flown
    assert not open_tab(tabs, "Next launches").warning.isVisible()


def test_the_new_plan_can_be_accepted(page, workspace):
    click(page.now_button)
    workspace.show_plan(delayed(small_plan(), 7))
    click(page.accept_button)
    assert not page.warning.isVisible()
    assert page.countdown.text() == "00:07"


def test_no_alarm_for_the_same_launches_or_without_a_countdown(page, workspace):
    workspace.show_plan(delayed(small_plan(), 7))
    click(page.now_button)
    workspace.show_plan(delayed(small_plan(), 7))
    workspace.edit(workspace.scenario.replace(station=(1, 1)), "Move")
    assert not page.warning.isVisible()
    assert page.state.text().startswith("Out of date")


def test_a_failed_plan_is_never_counted_down(page, workspace):
    click(page.now_button)
    workspace.show_plan(small_plan(faults=(FAULT,)))
    assert page.hint.isVisible()
    assert cells(page.table) == []


def test_the_suggested_start_leaves_time_to_prepare_and_can_be_brought_forward(page, workspace):
    click(page.set_button)  # a quarter of an hour, and two minutes of flight, rounded up to five
    assert workspace.mission_start == NOON + timedelta(minutes=20)
    assert not page.tick_button.isVisible()
    click(page.now_button)
    assert workspace.mission_start == NOON + timedelta(seconds=120)
    assert page.tick_button.isVisible() and not page.now_button.isVisible()
