import csv
import io
import re
from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from tests.files.export.plans import small_plan as field_plan
from tests.files.export.plans import with_network
from tests.scenarios import field_scenario
from tests.ui.results.hands import (
    CONTROL,
    cells,
    click,
    click_heading,
    click_row,
    colour_at,
    copy,
    open_tab,
    selected_rows,
)
from tests.ui.results.plans import CONFLICT, FAULT, POINTS, small_plan
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.model.plan import Change
from uavplanner_gui.ui.results.parts.table_model import title_html
from uavplanner_gui.ui.units import Units
from uavplanner_gui.ui.workspace import Selection


def first_column(table):
    return [row[0] for row in cells(table)]


def test_circles_in_metric_and_imperial(tabs, workspace):
    table = open_tab(tabs, "Circles").table
    assert cells(table)[1] == ["C2", "2", "4", "8 min 20 s", "1.2 km", "62.8 kbit/J", "4,090", "P2 | P10"]
    assert [title_html(column.title, column.symbol) for column in table.content.columns[1:6]] == [
        "Points (<i>N</i><sub>j</sub>)",
        "Drones (<i>M</i><sub>j</sub>)",
        "Hover time (<i>T</i><sub>j</sub><sup>h</sup>)",
        "Length (<i>D</i><sub>j</sub>)",
        "Paper&#x27;s efficiency (<i>η</i><sub>j</sub>)",
    ]
    workspace.set_units(Units(imperial=True))
    assert [row[4] for row in cells(table)] == ["1.24 mi", "3,940 ft"]


def test_a_circle_keeps_its_colour_when_sorted_and_selected(tabs):
    table = open_tab(tabs, "Circles").table
    click_heading(table, "Length")
    click_row(table, 0)
    assert first_column(table) == ["C2", "C1"]
    assert colour_at(table.viewport(), QPoint(13, table.rowHeight(0) // 2)) == circle_colour(1)


def test_hover_points_in_metres_and_in_degrees(tabs, workspace):
    table = open_tab(tabs, "Hover points").table
    assert cells(table)[1] == ["P2", "C2", "30", "500 kbit/s", "400 m", "0.0 m", "400.0 m"]
    points = tuple(replace(point, position=(3.0, 0.01)) for point in POINTS)
    scenario = field_scenario(origin=(3, 0), station=(3, 0))
    workspace.open(replace(small_plan(), scenario=scenario, points=points))
    # A hundredth of a degree north of the equator is 1105.7 m, or 1105.3 m on the UTM grid.
    assert cells(table)[0][-4:] == ["1.11 km", "0.010000°", "3.000000°", "31N EA 00000 01105"]


def test_hover_points_give_their_cells_and_backhaul(tabs, workspace):
    workspace.open(with_network(field_plan()))
    row = cells(open_tab(tabs, "Hover points").table)[1]
    assert row[:7] == ["P2", "C2", "20", "2", "10 %", "60 kbit/s", "Mast"]


def test_sorting_goes_by_number_and_survives_a_new_plan(tabs, workspace):
    table = open_tab(tabs, "Hover points").table
    click_heading(table, "Paper's capacity")
    assert first_column(table) == ["P2", "P1", "P10"]
    click_heading(table, "Point")
    click_heading(table, "Point")
    assert first_column(table) == ["P10", "P2", "P1"]
    workspace.show_plan(small_plan())
    assert first_column(table) == ["P10", "P2", "P1"]
    click_heading(table, "Point")
    assert first_column(table) == ["P1", "P2", "P10"]


def test_selection_is_shared_both_ways(tabs, workspace):
    circles = open_tab(tabs, "Circles").table
    click_row(circles, 1)
    assert workspace.selection == Selection("C2")
    points = open_tab(tabs, "Hover points").table
    assert selected_rows(points) == [1, 2]
    click_row(points, 1)
    QTest.keyClick(points, Qt.Key.Key_Up)
    assert workspace.selection == Selection("C1", "P1")
    assert selected_rows(open_tab(tabs, "Schedule").table) == [0, 3]
    open_tab(tabs, "Circles")
    assert selected_rows(circles) == [0]
    workspace.select(Selection("C2", "P10"))
    assert selected_rows(circles) == [1]
    QTest.keyClick(circles, Qt.Key.Key_Escape)
    assert workspace.selection == Selection()


def test_the_schedule_in_mission_time_and_on_the_clock(tabs, workspace):
    table = open_tab(tabs, "Schedule").table
    assert cells(table)[0] == [
        "T-00:02:00",
        "D1",
        "Launch 1",
        "P1",
        "C1",
        "C1-P1",
        "T+00:10:20",
        "Landing 1",
        "",
        "29 %",
    ]
    workspace.set_mission_start(datetime(2021, 1, 5, 0, 1).astimezone())
    click_heading(table, "Launch")
    assert first_column(table)[:2] == ["04 Jan 23:59:00", "05 Jan 00:00:00"]
    assert copy(table).splitlines()[1].startswith("2021-01-04 23:59:00\tD1\t")


def test_the_schedule_names_batteries_and_marks_what_a_replan_left_behind(tabs, workspace):
    plan = small_plan()
    flights = [replace(flight, battery=f"B{number}") for number, flight in enumerate(plan.flights, 1)]
    flights[0] = replace(flights[0], lost=True)
    change = Change(flights[-1].launch_s, (0, 0), 0, ("D1",))
    workspace.show_plan(replace(plan, flights=tuple(flights), changes=(change,)))
    rows = [(row[1], row[-2]) for row in cells(open_tab(tabs, "Schedule").table)]
    assert [*rows[:2], rows[-1]] == [("Lost", "B1"), ("Launched", "B2"), ("Planned", f"B{len(flights)}")]


def test_the_schedule_warns_of_conflicts_and_withholds_a_failed_plan(tabs, workspace):
    page = open_tab(tabs, "Schedule")
    workspace.show_plan(small_plan(conflicts=(CONFLICT,)))
    assert [row[1] for row in cells(page.table) if row[-1] == "TOO NEAR"] == ["D1", "D2"]
    workspace.show_plan(small_plan(faults=(FAULT,)))
    assert not page.table.isVisible()
    assert "must not be flown" in page.hint.text()


def test_selected_rows_copy_as_bare_numbers(tabs):
    table = open_tab(tabs, "Hover points").table
    click_row(table, 0)
    click_row(table, 2, CONTROL)
    assert copy(table).splitlines() == [
        "Point\tCircle\tPeople\tPaper's capacity C_n (bit/s)\tFrom station (m)\tEast x (m)\tNorth y (m)",
        "P1\tC1\t120\t2000000\t1000\t1000\t0",
        "P10\tC2\t4060\t90000000\t200\t-200\t0",
    ]


def test_the_menu_copies_the_whole_table(tabs):
    table = open_tab(tabs, "Schedule").table
    click_row(table, 0)
    place = QPoint(30, 10)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, table.mapToGlobal(place))
    QApplication.sendEvent(table.viewport(), event)
    menu = table.findChild(QMenu)
    click(menu, menu.actionGeometry(menu.actions()[-1]).center())
    assert len(QApplication.clipboard().text().splitlines()) == 7


@pytest.mark.parametrize("name", ["=1+1", "+1", "-A1", "@SUM(A1)", " =1", "a\t=1", "a\n=1", '"=1"', "a;=1"])
def test_no_copied_cell_is_a_formula(tabs, workspace, name):
    plan = small_plan()
    workspace.show_plan(replace(plan, flights=(replace(plan.flights[0], drone=name),)))
    text = copy(open_tab(tabs, "Schedule").table)
    _, row = csv.reader(io.StringIO(text), delimiter="\t")
    assert len(row) == 10
    assert not any(part.strip(' "').startswith(tuple("=+-@")) for part in re.split("[;\t\n]", row[1]))
