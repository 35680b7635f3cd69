from dataclasses import replace

import numpy as np
import pytest
import shapely
from pyproj import Geod
from PySide6.QtCore import QEvent, QPoint
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QApplication, QToolTip

from tests.scenarios import field_scenario, paper_scenario, with_operation
from tests.ui.map.hand import Key, local_scenario, plan_on_the_map
from tests.ui.results.plans import CONFLICT, FAULT
from uavplanner_gui.engine.layout import Progress
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.model.plan import Change, Gap, Pad
from uavplanner_gui.model.terrain import Building, mast_outline
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.layers.overlays import standing
from uavplanner_gui.ui.map.plane import Plane
from uavplanner_gui.ui.theme import LIGHT
from uavplanner_gui.ui.workspace import Selection

EARTH = Geod(ellps="WGS84")
COVERED, UNCOVERED, OUTSIDE = (1000, 70), (500, 300), (1400, 300)
USERS = [(*COVERED, 30), (*UNCOVERED, 30), (*OUTSIDE, 30)]


def is_red(colour):
    return colour[0] > colour[1] + 80


def progress(*points):
    routes = tuple((np.array([(0, 0), point, (0, 0)]),) for point in points)
    return Progress("A", 1, 0.1, 1, 1, 2, np.array(points, dtype=float), tuple(range(len(points))), routes)


def test_hover_points_discs_and_routes_have_their_circles_colour_and_a_label(hand, workspace, read_labels):
    workspace.open(plan_on_the_map())
    assert hand.sees(circle_colour(0), (1000, 0), tolerance=0)
    assert hand.sees(circle_colour(1), (0, 400), tolerance=0)
    assert hand.sees(circle_colour(1), (0, 500), tolerance=60)  # the rim
    assert hand.sees(circle_colour(0), (500, 0), tolerance=70)  # the route
    assert read_labels() == {"P1 · C1", "P2 · C2", "P10 · C2", "Station"}
    hand.switch("discs")
    hand.switch("routes")
    assert not hand.sees(circle_colour(1), (0, 500), tolerance=60)
    assert not hand.sees(circle_colour(0), (500, 0), tolerance=70)


def test_a_crowded_plan_names_each_circle_and_shows_the_rest_when_zoomed_in(hand, workspace, read_labels):
    workspace.open(with_operation(local_scenario(), radius_m=100))
    workspace.set_running(True)
    grid = np.mgrid[-400:1100:100, -300:600:100].reshape(2, -1).T.astype(float)
    circles = tuple(number % 3 for number in range(len(grid)))
    workspace.progressed.emit(Progress("A", 1, 0.1, 1, 1, 2, grid, circles, ()))
    assert read_labels() == {"P1 · C1", "P2 · C2", "P3 · C3"}
    assert hand.sees(circle_colour(0), (-471, -371), tolerance=110)  # the rim of P1's disc
    hand.press(Key.Key_Plus, Key.Key_Plus)
    pixels = hand.state.pixels(grid)
    in_view = np.flatnonzero(hand.state.camera.sees(pixels) & (pixels[:, 1] > 50))  # not under the banner
    assert {text.split()[0] for text in read_labels()} >= {f"P{index + 1}" for index in in_view}


@pytest.mark.parametrize("origin", [(19, 70), (180, -16.8)])
def test_a_disc_is_true_on_the_ground(hand, workspace, origin):
    workspace.open(with_operation(field_scenario(origin, users=(), no_fly=()), radius_m=600))
    workspace.set_running(True)
    workspace.progressed.emit(Progress("A", 1, 0.1, 1, 1, 2, np.array([origin]), (0,), ()))
    for azimuth_deg in (0, 45, 90, 180, 270):
        assert hand.sees(
            circle_colour(0), EARTH.fwd(*origin, azimuth_deg, 600)[:2], within_px=1, tolerance=70
        )
        assert not hand.sees(
            circle_colour(0), EARTH.fwd(*origin, azimuth_deg, 620)[:2], within_px=1, tolerance=70
        )


@pytest.mark.parametrize("radius_m", [1000, 50_000])
def test_the_rim_of_a_small_or_a_large_disc_is_true_to_a_third_of_a_metre(radius_m):
    plane = Plane(0)
    (disc,) = MapFigures.of_discs(plane, "EPSG:4326", (19, 70), radius_m).geometries
    radii_m = [EARTH.inv(19, 70, *plane.position(xy))[2] for xy in shapely.get_coordinates(disc)]
    assert radii_m == pytest.approx([radius_m] * len(radii_m), abs=0.3)


def test_points_move_with_the_search_and_the_plan_comes_back_after_it(hand, view, workspace):
    workspace.open(plan_on_the_map())
    workspace.set_running(True)
    for place in ((600, 300), (800, -200)):
        workspace.progressed.emit(progress(place))
        assert hand.sees(circle_colour(0), place, tolerance=0)
    assert not hand.sees(circle_colour(0), (600, 300))
    assert "not checked" in standing(view.state)[0]
    workspace.set_running(False)
    assert hand.sees(circle_colour(0), (1000, 0), tolerance=0)
    assert standing(view.state) is None


def test_progress_from_a_scenario_that_was_closed_is_not_drawn(hand, workspace):
    workspace.open(local_scenario())
    workspace.set_running(True)
    workspace.open(field_scenario())
    workspace.progressed.emit(progress((600, 300)))
    assert hand.state.picture is None


def test_a_stale_plan_is_grey_and_a_failed_one_red_and_neither_claims_any_coverage(hand, view, workspace):
    workspace.open(plan_on_the_map(USERS))
    assert "Left out: no drone in range" in hand.legend()
    workspace.edit(workspace.scenario.replace(station=(0, -200)), "Move")
    assert hand.sees(LIGHT.outline, (1000, 0), tolerance=0)
    assert "out of date" in standing(view.state)[0]
    assert "Left out: no drone in range" not in hand.legend()
    workspace.show_plan(plan_on_the_map(USERS, faults=(FAULT,)))
    assert hand.sees(LIGHT.danger, (1000, 0), tolerance=0)
    assert "do not fly" in standing(view.state)[0]
    assert "Left out: no drone in range" not in hand.legend()


def test_clicking_selects_a_point_a_disc_or_a_route(hand, workspace):
    workspace.open(plan_on_the_map())
    for place, selection in (
        ((0, 400), Selection("C2", "P2")),
        ((-200, 60), Selection("C2", "P10")),
        ((500, 0), Selection("C1")),
        ((1500, 0), Selection()),
    ):
        hand.click(place)
        assert workspace.selection == selection


def test_a_selection_from_elsewhere_stands_out_and_is_brought_into_view(hand, view, workspace):
    workspace.open(plan_on_the_map())
    workspace.select(Selection("C2", "P2"))
    assert hand.sees(LIGHT.text, hand.at((0, 400)) + QPoint(0, 9), within_px=1, tolerance=40)
    assert not hand.sees(circle_colour(0), (500, 0), tolerance=70)  # the other circle fades
    hand.scroll((0, 400), 8)
    workspace.select(Selection("C1", "P1"))
    assert view.canvas.rect().contains(hand.at((1000, 0)))


def test_people_are_dots_and_only_those_in_the_area_and_out_of_range_are_red(hand, workspace):
    workspace.open(plan_on_the_map(USERS))
    assert [is_red(hand.colour(place)) for place in (COVERED, UNCOVERED, OUTSIDE)] == [False, True, False]
    assert hand.colour(OUTSIDE).max() < 150
    hand.switch("uncovered")
    assert not is_red(hand.colour(UNCOVERED))
    hand.switch("people")
    assert hand.colour(OUTSIDE).min() > 220


def test_people_at_a_full_radio_are_not_passed_off_as_served(hand, workspace):
    plan = plan_on_the_map([*USERS, (0, 380, 20)])
    plan = replace(plan, scenario=plan.scenario.replace(radio=plan.scenario.radio.replace(max_people=20)))
    workspace.open(plan)
    assert "Left out: full cell" in hand.legend()


@pytest.mark.parametrize("rows", [300, 30_000])
def test_a_density_map_when_chosen_or_when_there_are_many_and_it_follows_the_view(hand, workspace, rows):
    spread = np.random.default_rng(1).normal(0, 60, (rows, 2))
    heavy = np.arange(rows) % 2 == 0  # as many rows at each place, but nine times the people at one
    users = np.column_stack([spread + np.where(heavy[:, None], (0, 0), (800, 0)), np.where(heavy, 9, 1)])
    workspace.open(local_scenario(users=users))
    if rows == 300:
        assert "People" in hand.legend()
        hand.switch("density")
    assert "People, few to many" in hand.legend()
    for _ in range(2):
        assert (
            hand.colour((0, 0)).sum() + 60 < hand.colour((800, 0)).sum() < hand.colour((410, 410)).sum() - 30
        )
        hand.drag((400, 300), (100, 300))


def test_a_few_uncovered_people_do_not_look_like_a_multitude(hand, workspace):
    hand.switch("density")
    greens = []  # red takes the green out of the ground
    for people in (0, 50, 5000):
        workspace.open(plan_on_the_map([(*COVERED, 5000), (*UNCOVERED, people)]))
        greens.append(hand.colour(UNCOVERED)[1])
    assert 0 < 4 * (greens[0] - greens[1]) < greens[0] - greens[2]


def test_the_data_rate_falls_from_the_middle_to_the_rim_and_ends_there(hand, workspace):
    workspace.open(plan_on_the_map())
    hand.press(Key.Key_Plus)
    ground = hand.colour((0, 275))
    hand.switch("rate")
    assert (
        "Paper's rate, unshared: 579 kbit/s to 991 kbit/s" in hand.legend()
    )  # c(100) and c(0) of the paper's Table II
    hand.go_to("0, 300")
    hand.press(Key.Key_Escape)
    near, far = hand.colour((-5, 382)), hand.colour((-5, 308))
    assert near[1] > near[2] + 60 and far[2] > far[1] + 20  # yellow and violet
    assert np.abs(hand.colour((0, 275)) - ground).max() < 20


def test_zones_are_drawn_with_their_margin_and_hiding_them_is_never_silent(hand, workspace):
    workspace.open(with_operation(local_scenario(no_fly=(shapely.box(0, 0, 300, 300),)), no_fly_margin_m=80))
    assert hand.sees(LIGHT.danger, (150, 0), tolerance=60)
    assert hand.sees(LIGHT.danger, (150, -80), within_px=5, tolerance=130)
    assert not hand.sees(LIGHT.danger, (150, -40), within_px=5, tolerance=130)
    hand.switch("zones")
    assert not hand.sees(LIGHT.danger, (150, 0), tolerance=60)
    assert "No-fly zones are hidden" in hand.legend()


def test_the_reach_follows_the_station_and_says_when_there_is_none(hand, view, workspace):
    scenario = paper_scenario()
    workspace.open(scenario)
    hand.switch("reach")
    hand.wait()
    drone = scenario.drone  # all that is left after the climb and descent, spent flying out and back
    farthest_m = (drone.battery_j - 8600) / drone.cruise_w * drone.cruise_mps / 2
    view.framing.show((-farthest_m, -1.5 * farthest_m, farthest_m, 1.5 * farthest_m))
    for x, y in (scenario.station, (-farthest_m / 2, 0)):
        workspace.edit(scenario.replace(station=(x, y)), "Move")
        for azimuth in (0.3, 2.2, 4.4):
            inside, beyond = (
                hand.colour(place)
                for place in (x, y) + np.outer([0.92, 1.08], [np.sin(azimuth), np.cos(azimuth)]) * farthest_m
            )
            assert inside.sum() > beyond.sum() + 30
    workspace.edit(with_operation(scenario, wind_mps=50), "Storm")
    assert "Nothing is in reach" in hand.legend()


def test_pads_appear_when_they_are_clear_of_the_station(hand, workspace, read_labels):
    workspace.open(replace(plan_on_the_map(), pads=(Pad("Launch 1", (0, 20)), Pad("Landing 1", (0, -20)))))
    assert "Launch 1" not in read_labels()
    hand.scroll((0, 0), 6)
    assert {"Launch 1", "Landing 1"} <= read_labels()
    hand.switch("pads")
    assert "Launch 1" not in read_labels()


def test_a_conflict_is_marked_explained_and_a_click_goes_to_its_time(hand, view, workspace):
    workspace.open(plan_on_the_map(conflicts=(CONFLICT,)))
    assert hand.sees(LIGHT.danger, CONFLICT.position, within_px=8, tolerance=0)
    assert "1 conflict" in hand.legend()
    point = hand.at(CONFLICT.position)
    QApplication.sendEvent(
        view.canvas, QHelpEvent(QEvent.Type.ToolTip, point, view.canvas.mapToGlobal(point))
    )
    assert "at 8 min 30 s: D1 and D2 pass 3.05 m apart" in QToolTip.text()
    QToolTip.hideText()
    hand.click(point)
    assert workspace.mission_time_s == 510


def test_drones_are_drawn_where_they_are_at_the_mission_time(hand, workspace, read_labels):
    workspace.open(plan_on_the_map())
    hand.switch("routes")
    workspace.set_mission_time(-50.0)  # D1 is half way out, having spent 12 + 15 of its 360 kJ
    assert hand.sees(circle_colour(0), (500, 0), within_px=8, tolerance=0)
    assert {"D1 92%", "D1 93%"} & read_labels()
    workspace.set_mission_time(None)
    assert not hand.sees(circle_colour(0), (500, 0), within_px=8)


def test_layers_are_remembered(open_map, workspace):
    first = open_map()
    first.switch("routes")
    first.switch("rate")
    first.view.close()
    checked = {each.data() for each in open_map().view.layer_actions if each.isChecked()}
    assert checked == {
        "people",
        "uncovered",
        "rate",
        "discs",
        "network",
        "zones",
        "relief",
        "buildings",
        "pads",
        "legend",
    }


def test_a_hover_point_straight_above_the_station_still_shows(hand, workspace):
    plan = plan_on_the_map()
    workspace.open(replace(plan, scenario=plan.scenario.replace(station=(1000, 0))))
    assert hand.sees(circle_colour(0), (1000, 0), tolerance=0)


@pytest.mark.parametrize("at_s", [-200, 600])
def test_a_point_with_no_service_from_a_report_to_the_end_is_marked_so(hand, workspace, at_s):
    plan = plan_on_the_map()
    end_s, since_s = plan.scenario.operation.duration_s, max(at_s, 0)
    gaps = (Gap("P1", since_s, end_s), Gap("P2", since_s + 10, end_s))
    workspace.open(replace(plan, gaps=gaps, changes=(Change(at_s, (0, 0), 0),)))
    assert hand.state.scene.picture.outages == {"P1": "no service", "P2": "gaps"}


def test_the_legend_names_masts_only_while_one_is_in_view(hand, workspace):
    scenario = local_scenario()
    workspace.open(scenario.replace(buildings=[Building(mast_outline(scenario.crs, (1000, 0), 5), 30)]))
    assert "Mast or crane" in hand.legend()
    hand.scroll((-300, 300), 12)
    assert "Mast or crane" not in hand.legend()
