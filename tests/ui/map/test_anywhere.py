"""One set of layers draws the window, the thumbnails and the briefing."""

import io
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pypdf import PdfReader
from pyproj import Geod
from PySide6.QtCore import Qt

from tests.files.export.plans import ANTIMERIDIAN, ARCTIC, small_plan
from tests.ui.map.hand import plan_on_the_map
from uavplanner_gui.files.export import ExportOptions
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.model.plan import Footprint
from uavplanner_gui.ui.briefing import briefing_pdf
from uavplanner_gui.ui.map.layers.base import LegendEntry, MapLayer
from uavplanner_gui.ui.map.layers.stack import LAYERS
from uavplanner_gui.ui.map.scene import Scene
from uavplanner_gui.ui.map.thumbnail import Thumbnail
from uavplanner_gui.ui.workspace import Selection


class TwoValleys(Footprint):
    @property
    def shape(self):
        side_m = self.radius_m / 2
        return shapely.box(-side_m, -side_m, 0, side_m) | shapely.box(side_m, 0, 1.5 * side_m, side_m)


def with_footprint(plan, footprint):
    return replace(plan, points=(replace(plan.points[0], footprint=footprint), *plan.points[1:]))


def test_a_new_layer_shows_everywhere(open_map, qtbot, monkeypatch):
    def draw(painter, scene):
        painter.fillRect(100, 100, 20, 20, Qt.GlobalColor.cyan)
        return [LegendEntry("Lake", "dot", ("#00FFFF",))]

    monkeypatch.setitem(LAYERS, "lake", MapLayer(draw))
    hand, plan, thumbnail = open_map(), small_plan(None), Thumbnail("Map")
    assert hand.screen()[110, 110].tolist() == [0, 255, 255] and "Lake" in hand.legend()
    qtbot.addWidget(thumbnail)
    thumbnail.resize(400, 300)
    thumbnail.show_scene(Scene.of(plan.scenario, plan), (0, 0, 800, 600))
    assert thumbnail.grab().toImage().pixelColor(110, 110).name() == "#00ffff"
    assert "Lake" in PdfReader(io.BytesIO(briefing_pdf(plan, ExportOptions()))).pages[0].extract_text()


def test_each_point_has_its_own_footprint_to_see_and_to_click(hand, workspace):
    workspace.open(with_footprint(plan_on_the_map(), TwoValleys(400)))  # P1, at (1000, 0)
    assert hand.sees(circle_colour(0), (900, 200), tolerance=60)
    assert not hand.sees(circle_colour(0), (1071, 71), tolerance=60)  # on the scenario's radius
    assert hand.sees(circle_colour(1), (0, 500), tolerance=60)
    for place, selection in (((1260, 100), Selection("C1", "P1")), ((1060, -50), Selection())):
        hand.click(place)
        assert workspace.selection == selection


@pytest.mark.parametrize("origin", [ARCTIC, ANTIMERIDIAN])
@pytest.mark.parametrize("radius_m", [400, 40_000])
def test_a_footprint_of_any_outline_is_true_on_the_ground(origin, radius_m):
    plan = with_footprint(small_plan(origin), TwoValleys(radius_m))
    scene, point = Scene.of(plan.scenario, plan), plan.points[0]
    drawn = shapely.get_coordinates(scene.footprints().geometries[0])
    for xy, wanted_m in zip(drawn, shapely.get_coordinates(point.footprint.shape), strict=True):
        azimuth_deg, _, distance_m = Geod(ellps="WGS84").inv(*point.position, *scene.plane.position(xy))
        azimuth = np.radians(azimuth_deg)
        assert distance_m * np.array([np.sin(azimuth), np.cos(azimuth)]) == pytest.approx(wanted_m, abs=0.3)
