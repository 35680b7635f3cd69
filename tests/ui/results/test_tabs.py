import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QLabel

from tests.scenarios import with_operation
from tests.ui.results.hands import cells, click, click_row, open_tab
from tests.ui.results.plans import CONFLICT, FAULT, progress, small_plan
from uavplanner_gui.model.notes import Note
from uavplanner_gui.ui.results.groups import ENTRIES
from uavplanner_gui.ui.results.pages.checks import ChecksPage
from uavplanner_gui.ui.theme import DARK
from uavplanner_gui.ui.units import Units
from uavplanner_gui.ui.workspace import Selection

TITLES = [entry.title for entry in ENTRIES.values()]


def test_every_empty_tab_says_what_to_do(empty_tabs):
    for title in TITLES:
        page = open_tab(empty_tabs, title)
        advice = " ".join(label.text() for label in page.findChildren(QLabel) if label.isVisible())
        assert "Press Plan" in advice or "Draw the curve" in advice, title


def test_the_first_tab_has_circles_points_and_the_curve_at_once(qtbot, empty_tabs, workspace):
    assert empty_tabs.bar.count() <= 5
    page = empty_tabs.findChild(empty_tabs.current)
    workspace.set_running(True)
    workspace.progressed.emit(progress("A", 0.1, 100))
    qtbot.waitUntil(page.curve.plot.isVisible)
    workspace.show_plan(small_plan())
    workspace.set_running(False)
    assert {"M_j", "T_j^h"} <= {column.symbol for column in page.circles.table.content.columns}
    assert cells(page.circles.table)[1] == ["C2", "2", "4", "8 min 20 s"]
    click_row(page.points.table, 1)
    assert workspace.selection == Selection("C2", "P2") and page.curve.plot.isVisible()
    for table in (page.circles.table, page.points.table):
        assert table.horizontalScrollBar().maximum() == 0


def test_a_tab_opens_at_the_page_it_was_left_on(tabs):
    timeline = open_tab(tabs, "Timeline")
    open_tab(tabs, "Checks")
    click(tabs.bar, tabs.bar.tabRect(1).center())
    assert timeline.isVisible()


def test_nobody_is_told_to_press_plan_while_it_runs(empty_tabs, workspace):
    page = open_tab(empty_tabs, "Circles")
    workspace.set_running(True)
    assert page.hint.text() == "Planning…"
    workspace.set_running(False)
    assert page.hint.text() == "Press Plan to see the circles."


def test_hidden_tabs_are_neither_built_nor_refreshed(tabs, workspace, monkeypatch):
    assert not tabs.findChildren(ChecksPage)
    pages = [open_tab(tabs, title) for title in TITLES]
    open_tab(tabs, "Circles")
    refreshed = []
    for page, title in zip(pages, TITLES, strict=True):
        monkeypatch.setattr(page, "refresh", lambda title=title: refreshed.append(title))
    workspace.set_running(True)
    workspace.progressed.emit(progress("A", 0.1, 5))
    workspace.show_plan(small_plan())
    workspace.set_running(False)
    workspace.set_theme(DARK)
    workspace.select(Selection("C1"))
    workspace.set_mission_time(3)
    assert set(refreshed) == {"Circles"}
    open_tab(tabs, "Checks")
    assert refreshed[-1] == "Checks"


def test_every_tab_draws_every_kind_of_plan_within_its_room(tabs, workspace):
    for plan in (small_plan(), small_plan(faults=(FAULT,), conflicts=(CONFLICT,))):
        workspace.show_plan(plan)
        workspace.keep(plan)
        for title in TITLES:
            page = open_tab(tabs, title)
            assert not page.grab().isNull()
            assert page.minimumSizeHint().width() <= tabs.width(), title
            assert page.minimumSizeHint().height() <= tabs.height() - tabs.bar.height(), title


def test_the_views_import_no_heavy_library():
    heavy = {"numba", "scipy", "pyproj", "mgrs"}
    views = "uavplanner_gui.ui.results, uavplanner_gui.ui.analysis"
    code = f"import sys, {views}; print(*{heavy} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.split() == []


def test_slack_is_rounded_down(tabs, workspace):
    page = open_tab(tabs, "Checks")
    assert page.verdict.text().startswith("Verified over 6 flights")
    assert [label.text() for label in page.slack] == ["29 s", "4.4 m/s", "19 %"]
    workspace.set_units(Units(imperial=True))
    assert page.slack[1].text() == "10 mph"


def test_clicking_a_conflict_goes_to_its_time(tabs, workspace):
    workspace.show_plan(small_plan(conflicts=(CONFLICT,), notes=("One note.", "Another.")))
    page = open_tab(tabs, "Checks")
    assert not tabs.bar.tabIcon(tabs.bar.currentIndex()).isNull()
    assert cells(page.table) == [
        ["Conflict", "T+00:08:30", "D1 and D2 pass 3.05 m apart, 100 m above the station."]
    ]
    assert page.warnings.text() == "• One note.\n• Another."
    click_row(page.table, 0)
    assert workspace.mission_time_s == 510


def test_a_failed_plan_lists_its_faults_and_claims_nothing(tabs, workspace):
    workspace.show_plan(small_plan(faults=(FAULT,)))
    page = open_tab(tabs, "Checks")
    assert cells(page.table) == [["Fault", "", FAULT.message]]
    assert "must not be flown" in page.verdict.text()
    assert {label.text() for label in page.slack} == {"none"}
    assert open_tab(tabs, "Logistics").hint.isVisible()


def test_logistics(tabs):
    tiles = open_tab(tabs, "Logistics").figures.tiles
    assert {title: tile.value.text() for title, tile in tiles.items()} == {
        "Drones": "6",
        "Batteries": "14",
        "Chargers": "8",
        "Crews": "1",
        "Launches an hour": "21.6",
        "Mean charging power": "1.5 kW",
        "Peak charging power": "2.4 kW",
    }


def test_logistics_stand_against_what_the_team_has(tabs, workspace):
    plan = small_plan()
    workspace.show_plan(replace(plan, scenario=with_operation(plan.scenario, batteries=16, crews=2)))
    tiles = open_tab(tabs, "Logistics").figures.tiles
    remarks = [tiles[title].remark.text() for title in ("Batteries", "Chargers", "Crews")]
    assert remarks == ["The team has 16", "A battery each", "The team has 2"]


def test_bounds_the_papers_measures_and_the_limits_are_among_the_checks(tabs, workspace):
    workspace.show_plan(small_plan(drones_paper_rotation=8, people_upper_bound=4500))
    page = open_tab(tabs, "Bounds and limits")
    for text in ("fewer than 5 drones", "rotation would need 8", "more than 4,500 people"):
        assert text in page.bounds.text()
    assert [tile.value.text() for tile in page.figures.tiles.values()] == ["50.8 kbit/J", "71 kbit/J"]
    for word in ("flat", "statistical", "interference", "backhaul", "permission"):
        assert word in page.limits.text().lower()
    workspace.show_plan(small_plan(faults=(FAULT,)))
    assert "5 drones" not in page.bounds.text() and not page.figures.isVisible()


@pytest.mark.parametrize(("code", "warns"), [("outside_area", False), ("recounted", True)])
def test_a_warning_marks_its_tab_and_a_remark_does_not(tabs, workspace, code, warns):
    workspace.show_plan(small_plan(notes=(Note(code, people=12),)))
    assert tabs.bar.tabIcon(2).isNull() != warns
    page = open_tab(tabs, "Checks")
    assert "12 people" in (page.warnings if warns else page.remarks).text()


def test_the_curve_has_both_stages_even_those_that_came_while_hidden(qtbot, tabs, workspace):
    workspace.set_running(True)
    workspace.progressed.emit(progress("A", 0.1, 100))
    page = open_tab(tabs, "Search")
    workspace.progressed.emit(progress("B", 0.2, 150, drones=6))
    workspace.progressed.emit(progress("A", 0.3, 160, drones=6))
    marks = page.value.plot.marks
    qtbot.waitUntil(lambda: len(marks["A"].data) == 2)
    assert [list(axis) for axis in marks["A"].getData()] == [[0.1, 0.3], [100, 160]]
    assert [list(axis) for axis in marks["B"].getData()] == [[0.2], [150]]
    assert list(page.drones.plot.line.getData()[1]) == [7, 6, 6]
    workspace.set_running(True)
    assert page.value.hint.isVisible()


@pytest.mark.parametrize(("clicked", "last"), [(None, "Schedule"), ("Checks", "Checks")])
def test_a_long_first_search_shows_its_curve_and_then_gives_way(empty_tabs, workspace, clicked, last):
    def current():
        return ENTRIES[empty_tabs.current].title

    open_tab(empty_tabs, "Schedule")
    workspace.set_running(True)
    workspace.progressed.emit(progress("A", 0.1, 100))
    assert current() == "Schedule"
    workspace.progressed.emit(progress("A", 0.9, 100))
    assert current() == "Overview"
    if clicked:
        open_tab(empty_tabs, clicked)
    workspace.progressed.emit(progress("A", 1.0, 100))
    workspace.set_running(False)
    assert current() == last


@pytest.mark.parametrize("pressed_plan", [False, True])
def test_only_a_search_that_was_asked_for_turns_the_page(tabs, workspace, pressed_plan):
    page = open_tab(tabs, "Timeline")
    workspace.set_running(True)
    if pressed_plan:
        tabs.expect_search()
    workspace.progressed.emit(progress("A", 0.9, 100))
    assert page.isVisible() != pressed_plan
