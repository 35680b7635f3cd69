import math

import numpy as np
import pyproj
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from uavplanner_gui.model.frame import Frame, cut_at_antimeridian, unwrap

ASTRIDE = shapely.Polygon([(179.99, -17), (-179.99, -17), (-179.99, -16.99), (179.99, -16.99)])
offsets = st.tuples(st.floats(-50_000, 50_000), st.floats(-50_000, 50_000))


@given(st.floats(-180, 180), st.floats(-85, 85), offsets, offsets)
def test_distances_are_true_anywhere(lon, lat, first, second):
    frame = Frame((lon, lat))
    a, b = frame.from_metres([first, second])
    true_m = pyproj.Geod(ellps="WGS84").line_length([a[0], b[0]], [a[1], b[1]])
    assert math.dist(first, second) == pytest.approx(true_m, rel=5e-4, abs=1e-3)
    assert frame.to_metres([a, b]) == pytest.approx(np.array([first, second]), abs=1e-3)


def test_east_is_x_and_north_is_y():
    assert Frame((0, 0)).to_metres([(0.01, 0), (0, 0.01)]) == pytest.approx(
        np.array([[1113.19, 0], [0, 1105.74]]), abs=0.01
    )


def test_a_shape_astride_the_antimeridian_is_small_whether_cut_or_not():
    cut = cut_at_antimeridian(ASTRIDE)
    assert sorted(part.bounds[::2] for part in cut.geoms) == [
        pytest.approx((-180, -179.99)),
        pytest.approx((179.99, 180)),
    ]
    for shape in (ASTRIDE, cut):
        in_metres = Frame((-179.995, -17)).shape_to_metres(shape)
        assert in_metres.geom_type == "Polygon"
        assert in_metres.area == pytest.approx(2129.8 * 1106.7, rel=1e-3)


def test_a_shape_on_the_far_side_of_the_earth_stays_there():
    assert unwrap(ASTRIDE, 0).area == pytest.approx(0.02 * 0.01)
    assert Frame((0, -16.995)).shapes_within([ASTRIDE], 20_000) == ()


def test_long_edges_follow_their_parallel():
    frame = Frame((20, 70))
    box = frame.shape_to_metres(shapely.box(19, 70, 21, 70.1))
    assert box.exterior.distance(shapely.Point(0, 0)) < 0.01  # a chord would miss by 300 m


def test_very_many_positions_keep_their_order_and_shape():
    lon, lat = np.meshgrid(np.linspace(24.9, 25, 501), np.linspace(60.1, 60.2, 401))
    east, north = pyproj.Proj(proj="aeqd", lon_0=24.94, lat_0=60.17, ellps="WGS84")(lon, lat)
    metres = Frame((24.94, 60.17)).to_metres(np.stack([lon, lat], axis=-1))
    assert abs(metres - np.stack([east, north], axis=-1)).max() < 1e-3
