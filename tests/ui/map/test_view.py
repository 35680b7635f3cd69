import math

import numpy as np
import pytest
import shapely
from pyproj import Geod
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit

from tests.scenarios import field_scenario, with_operation
from tests.ui.map.hand import Key, local_scenario, undo_steps
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.map.layers.base import MapLayer
from uavplanner_gui.ui.map.layers.instruments import scale_bar, wind
from uavplanner_gui.ui.map.layers.overlays import invitation
from uavplanner_gui.ui.theme import DARK, LIGHT
from uavplanner_gui.ui.units import Units

EARTH = Geod(ellps="WGS84")


def test_an_empty_map_says_what_to_do_at_a_zoom_fit_for_drawing(hand, view, workspace):
    assert "Drop a file" in invitation(view.state)
    assert 1000 < view.canvas.height() * hand.metres < 3000
    view.set_tool("area")
    assert "open sea" in invitation(view.state)
    workspace.edit(Scenario(station=(1, 2)), "Place")
    assert invitation(view.state) == ""


def test_the_next_empty_map_starts_where_the_last_one_was(open_map):
    first = open_map()
    first.go_to("60.17, 24.94")
    first.view.close()
    second = open_map()
    assert (second.at((24.94, 60.17)) - second.view.canvas.rect().center()).manhattanLength() <= 15


@pytest.mark.parametrize("button", [Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton])
def test_dragging_the_ground_pans_and_edits_nothing(hand, workspace, button):
    workspace.open(local_scenario())
    before = hand.at((0, 0))
    hand.drag(before, before + QPoint(90, -40), button=button)
    assert hand.at((0, 0)) == before + QPoint(90, -40)
    hand.press(Key.Key_Right, Key.Key_Down)
    assert hand.at((0, 0)) == before + QPoint(10, -120)
    assert undo_steps(workspace) == 0


def test_wheel_and_pinch_zoom_about_the_pointer(hand, view, workspace):
    workspace.open(field_scenario())
    station = workspace.scenario.station
    point, metres = hand.at(station), hand.metres
    hand.scroll(station, 2)
    assert hand.metres == pytest.approx(metres / 2, rel=1e-3)
    spot, kind = QPointF(point), Qt.NativeGestureType.ZoomNativeGesture
    pinch = QNativeGestureEvent(
        kind, QPointingDevice.primaryPointingDevice(), 2, spot, spot, spot, 0.25, QPointF()
    )
    QApplication.sendEvent(view.canvas, pinch)
    assert hand.metres == pytest.approx(metres / 2.5, rel=1e-3)
    assert (hand.at(station) - point).manhattanLength() <= 2


def test_zoom_buttons_keys_and_fit(hand, workspace):
    workspace.open(local_scenario())
    fitted = hand.state.camera
    hand.button("Zoom in")
    hand.press(Key.Key_Plus)
    assert hand.metres == pytest.approx(fitted.scale / 4)
    hand.button("Zoom out")
    assert hand.metres == pytest.approx(fitted.scale / 2)
    hand.button("Fit the mission")
    assert hand.state.camera == fitted
    hand.press(Key.Key_Minus, Key.Key_F)
    assert hand.state.camera == fitted


@pytest.mark.parametrize("origin", [(13.07, 43.14), (19, 70), (180, -16.8)])
def test_a_mission_fills_the_view_and_the_scale_bar_is_true(hand, view, workspace, origin):
    workspace.open(field_scenario(origin))
    pixels = hand.state.pixels(shapely.get_coordinates(workspace.scenario.area))
    assert hand.state.camera.sees(pixels).all()
    width_px, height_px = np.ptp(pixels, axis=0)
    assert height_px > 0.75 * view.canvas.height()
    assert width_px / height_px == pytest.approx(2000 / 1600, rel=0.01)
    (*_, (bar_px, _)), text = scale_bar(view.state.scene)
    assert (text, bar_px) == ("500 m", pytest.approx(width_px / 4, rel=0.002))
    workspace.set_units(Units(imperial=True))
    (*_, (bar_px, _)), text = scale_bar(view.state.scene)
    assert (text, bar_px) == ("1,000 ft", pytest.approx(width_px * 304.8 / 2000, rel=0.002))


def test_every_zoom_draws_and_street_zoom_is_exact(hand, workspace):
    workspace.open(field_scenario((179.999, 70)))
    corner = tuple(shapely.get_coordinates(workspace.scenario.area)[0])  # the south-east one
    for notches in (-40, 10, 10):
        hand.scroll(corner, notches)
        hand.screen()
    hand.go_to(f"{corner[1]:.10f}, {corner[0]:.10f}")
    hand.press(Key.Key_Escape, *[Key.Key_Plus] * 12)
    assert hand.metres < 0.01
    assert hand.sees(LIGHT.text, hand.at(corner) + QPoint(0, -100), within_px=1)
    assert hand.sees(LIGHT.text, hand.at(corner) + QPoint(-100, 0), within_px=1)
    assert not hand.sees(LIGHT.text, hand.at(corner) + QPoint(6, -100), within_px=1)


def test_panning_round_the_world_comes_back_to_the_mission(hand, workspace):
    workspace.open(field_scenario())
    station, point = workspace.scenario.station, hand.at(workspace.scenario.station)
    for _ in range(12):
        hand.state.look(hand.state.camera.panned(math.tau * 6378137 / 12 / hand.state.camera.scale, 0))
    assert hand.at(station) == point
    assert hand.sees(LIGHT.text, station, within_px=10)


def test_the_pointers_position_is_shown_latitude_first(hand, view, workspace):
    workspace.open(field_scenario())
    hand.move(workspace.scenario.station)
    latitude, longitude = map(float, view.footer.position.text().split(","))
    assert EARTH.inv(longitude, latitude, *workspace.scenario.station)[2] < hand.metres


@pytest.mark.parametrize(("from_deg", "downwind"), [(270, (1, 0)), (0, (0, 1)), (135, (-0.707, -0.707))])
def test_the_wind_arrow_points_downwind(view, workspace, from_deg, downwind):
    assert wind(view.state.scene) is None
    workspace.open(with_operation(local_scenario(), wind_mps=4, wind_from_deg=from_deg))
    (tail, tip, *_), text = wind(view.state.scene)
    assert (tip - tail) / np.hypot(*(tip - tail)) == pytest.approx(downwind, abs=1e-3)
    assert text == f"Wind 4 m/s from {from_deg}°"


@pytest.mark.parametrize("text", ["48.8582, 2.2945", "48 51.492 N 2 17.670 E", "31U DQ 48251 11932"])
def test_go_to_takes_any_typed_position_and_a_click_snaps_to_it(hand, view, workspace, text):
    hand.press(Key.Key_G)
    assert view.strip.go_to.hasFocus()
    metres = hand.metres
    hand.go_to(text)
    assert hand.metres == pytest.approx(metres, rel=0.01)
    hand.press(Key.Key_S)
    hand.click(view.canvas.rect().center() + QPoint(4, -3))
    assert EARTH.inv(2.2945, 48.8582, *workspace.scenario.station)[2] < 2


def test_go_to_explains_what_it_cannot_read(hand, view):
    camera = hand.state.camera
    hand.go_to("95, 10")
    assert "latitude first" in hand.state.notice
    assert (hand.state.camera, view.strip.go_to.text()) == (camera, "95, 10")


def test_what_an_import_brings_comes_into_view_but_an_edit_leaves_the_view_alone(hand, workspace):
    scenario = field_scenario()
    workspace.edit(scenario, "Import")
    assert hand.state.camera.sees(hand.state.pixels(scenario.users[:, :2])).all()
    hand.scroll((13.07, 43.14), 6)
    camera = hand.state.camera
    workspace.edit(with_operation(scenario, radius_m=90).replace(area=scenario.area.buffer(1e-4)), "Edit")
    workspace.undo()
    assert hand.state.camera == camera
    workspace.edit(scenario.replace(station=(13.2, 43.2)), "Type the station")
    assert hand.state.camera.sees(hand.state.pixels((13.2, 43.2))).all()


def test_a_mission_that_was_all_in_view_stays_so_when_the_map_shrinks(hand, view, workspace):
    workspace.open(local_scenario())
    hand.drag((0, 0), (-200, 0))
    view.resize(1036, 280)
    QApplication.processEvents()
    assert hand.state.camera.contains(workspace.scenario.area.bounds)
    hand.scroll((0, 0), 4)
    metres = hand.metres
    view.resize(1036, 480)
    QApplication.processEvents()
    assert hand.metres == metres


def test_the_map_follows_the_theme(hand, workspace):
    workspace.set_theme(DARK)
    assert hand.sees(DARK.map_background, QPoint(150, 60), tolerance=0)


def test_every_control_has_a_name_and_a_tooltip_and_none_is_clipped(view):
    controls = [*view.strip.controls, *view.options.controls]
    assert all(each.toolTip() for each in controls)
    assert all(
        each.accessibleName() for kind in (QAbstractButton, QLineEdit) for each in view.findChildren(kind)
    )
    for width in (1036, 760, 520):
        view.resize(width, 400)
        QApplication.processEvents()
        assert view.width() == width
        assert all(each.width() >= each.minimumSizeHint().width() for each in view.strip.controls)


def test_a_layer_that_cannot_draw_is_reported_once_and_does_not_crash(hand, view, errors):
    def fail(painter, scene):
        raise InputError("Broken")

    view.layers["grid"].layer = MapLayer(fail)
    hand.screen()
    hand.screen()
    assert [str(error) for error in errors] == ["Broken"]
