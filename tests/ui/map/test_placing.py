import numpy as np
import pytest
import shapely
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from tests.ui.map.hand import Key, local_scenario, plan_on_the_map, undo_steps
from uavplanner_gui.engine.layout import Progress
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.population import Cluster
from uavplanner_gui.ui.units import Units


def test_the_station_is_dropped_dragged_and_typed(hand, workspace):
    workspace.open(local_scenario())
    hand.button("Place the station")
    hand.double_click((-700, 100))  # the second click must not reach the Select tool
    assert workspace.scenario.station == pytest.approx((-700, 100), abs=hand.metres)
    assert hand.dialog() is None
    hand.drag((-700, 100), (300, 200))
    assert workspace.scenario.station == pytest.approx((300, 200), abs=hand.metres)
    hand.press(Key.Key_Return)
    hand.type(hand.dialog().fields[0], "12.5, -7")
    assert (workspace.scenario.station, undo_steps(workspace)) == ((12.5, -7), 3)


def test_each_click_places_a_cluster_with_the_chosen_size(hand, view, workspace):
    workspace.open(local_scenario())
    hand.button("Place clusters of people")
    hand.type(view.options.fields["people"], "250")
    hand.type(view.options.fields["radius_m"], "62,5")
    hand.click((0, 0), (400, 100))
    workspace.set_units(Units(imperial=True))
    hand.type(view.options.fields["radius_m"], "100")
    hand.type(view.options.fields["people"], "-3")
    assert "People must be" in hand.state.notice
    hand.click((800, 0))
    clusters = workspace.scenario.clusters
    assert [(each.people, each.radius_m) for each in clusters] == [(250, 62.5), (250, 62.5), (250, 30.48)]
    assert clusters[1].centre == pytest.approx((400, 100), abs=hand.metres)
    assert hand.dialog() is None


def test_a_notice_is_in_the_chosen_units_and_follows_them(hand, workspace):
    hand.state.set_notice("The station is 304.8 m from the zone.")
    metric = hand.screen()
    assert hand.state.notice == "The station is 305 m from the zone."
    workspace.set_units(Units(imperial=True))
    assert hand.state.notice == "The station is 1,000 ft from the zone."
    assert (metric != hand.screen())[-80:-42, 300:700].any()


def test_a_cluster_is_moved_resized_edited_and_deleted(hand, view, workspace):
    other = Cluster((900, 300), 5, 0)
    workspace.open(local_scenario(clusters=(other, Cluster((0, 0), 80, 150))))
    hand.drag((0, 0), (200, 100))
    hand.drag((200, 180), (300, 180))  # by its inside, now that it is picked
    hand.drag((450, 100), (550, 100))
    assert view.options.fields["people"].text() == "80"
    hand.type(view.options.fields["people"], "1200")
    cluster = workspace.scenario.clusters[1]
    assert (*cluster.centre, cluster.radius_m) == pytest.approx((300, 100, 250), abs=2 * hand.metres)
    assert cluster.people == 1200
    hand.press(Key.Key_Delete)
    assert (workspace.scenario.clusters, undo_steps(workspace)) == ((other,), 5)


def test_pins_are_added_and_removed_and_the_goal_makes_room(hand, workspace):
    workspace.open(local_scenario(goal=Goal(kind="coverage", points=2)))
    hand.button("Pin hover points")
    hand.click((0, 0), (300, 0))
    assert workspace.scenario.goal.points == 2
    hand.click((600, 0), (0, 0))
    assert workspace.scenario.pinned == pytest.approx(np.array([(300, 0), (600, 0)]), abs=hand.metres)
    assert (workspace.scenario.goal.points, undo_steps(workspace)) == (3, 4)
    hand.from_menu((900, 300), "Delete all pins")
    assert workspace.scenario.pinned == ()


@pytest.mark.parametrize(
    ("place", "cause"), [((1500, 0), "service area"), ((50, 50), "no-fly zone"), ((107, 50), "margin")]
)
def test_a_pin_where_no_drone_may_hover_is_refused(hand, view, workspace, place, cause):
    workspace.open(local_scenario(no_fly=(shapely.box(0, 0, 100, 100),)))
    view.set_tool("pin")
    hand.move(place)
    hand.click(place)
    assert (workspace.scenario.pinned, cause in hand.state.notice) == ((), True)


def test_dragging_a_hover_point_pins_it_and_dragging_again_moves_the_pin(hand, workspace):
    workspace.open(plan_on_the_map())
    hand.drag((1000, 0), (800, 300))
    assert workspace.scenario.pinned == pytest.approx(np.array([(800, 300)]), abs=hand.metres)
    hand.drag((800, 300), (600, 300))
    assert workspace.scenario.pinned == pytest.approx(np.array([(600, 300)]), abs=hand.metres)
    hand.press(Key.Key_Delete)
    hand.from_menu((0, 400), "Pin this hover point")
    assert (workspace.scenario.pinned, undo_steps(workspace)) == (((0, 400),), 4)


@pytest.mark.parametrize("start", [(1000, 0), (0, 0)], ids=["hover point", "station"])
def test_progress_and_a_plan_that_arrive_in_mid_drag_do_not_wipe_it(hand, workspace, start):
    workspace.open(plan_on_the_map())

    def replan():
        workspace.set_running(True)
        workspace.progressed.emit(Progress("A", 1, 0.1, 1, 1, 2, np.array([[-300.0, 300]]), (0,), ((),)))
        hand.screen()
        workspace.show_plan(plan_on_the_map(users=[(1, 2, 3)]))
        workspace.set_running(False)

    hand.drag(start, (500, 300), replan)
    scenario = workspace.scenario
    assert (*scenario.pinned, scenario.station)[0] == pytest.approx((500, 300), abs=hand.metres)
    assert scenario.users.tolist() == [[1, 2, 3]]


def test_a_slip_of_the_finger_is_still_a_click(hand, workspace):
    workspace.open(plan_on_the_map())
    hand.drag((1000, 0), hand.at((1000, 0)) + QPoint(2, 2))
    assert (workspace.selection.point, undo_steps(workspace)) == ("P1", 0)


def test_the_context_menu_places_things_and_copies_the_position(hand, workspace):
    workspace.open(local_scenario())
    hand.from_menu((0, 0), "Put the station here")
    hand.from_menu((400, 0), "Add a cluster")
    hand.from_menu((800, 0), "Pin a hover point")
    scenario = workspace.scenario
    placed = [scenario.station, scenario.clusters[0].centre, *scenario.pinned]
    assert placed == pytest.approx(np.array([(0, 0), (400, 0), (800, 0)]), abs=hand.metres)
    hand.from_menu((400, 0), "Delete the cluster")
    assert workspace.scenario.clusters == ()
    hand.from_menu((200, 300), "Copy")
    copied = [float(part) for part in QApplication.clipboard().text().split(",")]
    assert copied == pytest.approx([200, 300], abs=hand.metres)
