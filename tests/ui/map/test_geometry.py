import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod, Transformer
from PySide6.QtCore import QPointF

from uavplanner_gui.model.frame import LOCAL
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.outline import Outline
from uavplanner_gui.ui.map.plane import Plane

TO_WEB_MERCATOR = Transformer.from_crs(4326, 3857, always_xy=True)
positions = st.tuples(st.floats(-179.9, 179.9), st.floats(-85, 85))


@given(positions, st.floats(-720, 720))
def test_the_plane_is_web_mercator_and_leads_back_from_any_meridian(position, meridian_deg):
    assert Plane(0).project(position) == pytest.approx(TO_WEB_MERCATOR.transform(*position), abs=1e-3)
    plane = Plane(meridian_deg)
    assert plane.position(plane.project(position)) == pytest.approx(position, abs=1e-9)


@given(positions)
def test_the_planes_scale_is_that_of_the_ellipsoid(position):
    plane = Plane(0)
    xy = plane.project(position)
    steps_m = [Geod(ellps="WGS84").inv(*position, *plane.position(xy + step))[2] for step in np.eye(2)]
    assert plane.metres_per_unit(xy[1]) == pytest.approx(steps_m, rel=1e-5)


@given(st.integers(0, 1000), st.floats(0.01, 8))
def test_leaving_corners_out_of_a_path_changes_nothing_that_shows(seed, scale):
    random = np.random.default_rng(seed)
    angles = np.sort(random.uniform(0, 2 * np.pi, 400))
    star = shapely.Polygon(
        random.uniform(300, 1000, (400, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
    )
    shape = star - shapely.box(-100, -100, 100, 100)
    camera = Camera(tuple(random.uniform(-700, 700, 2)), scale, 300, 200)
    path, pixels = MapFigures([shape]).path(camera), random.uniform(0, (300, 200), (40, 2))
    for pixel, point in zip(pixels, shapely.points(camera.to_plane(pixels)), strict=True):
        if shape.boundary.distance(point) > 3 * scale:
            assert path.contains(QPointF(*pixel)) == shape.contains(point)


@given(st.integers(0, 14))
def test_inserting_a_corner_and_deleting_it_again_restores_any_ring(corner):
    holed = shapely.box(0, 0, 9, 9) - shapely.box(1, 1, 2, 2) - shapely.Polygon([(4, 4), (6, 4), (5, 6)])
    shape = shapely.MultiPolygon([holed, shapely.box(20, 0, 25, 5)])
    outline = Outline.of(LOCAL, shape)
    middle = outline.corners[[corner, outline.following[corner]]].mean(axis=0)
    longer = outline.inserted(corner, tuple(middle))
    assert longer.shape.equals(shape) and len(longer.corners) == 16
    assert longer.without_corner(corner + 1).shape == shape
    assert longer.area_m2 == 81 - 1 - 2 + 25


def test_a_part_that_goes_takes_its_holes_with_it():
    holed, other = shapely.box(0, 0, 9, 9) - shapely.box(1, 1, 2, 2), shapely.box(20, 0, 25, 5)
    assert Outline.of(LOCAL, shapely.MultiPolygon([holed, other])).without_ring(0).shape == other
