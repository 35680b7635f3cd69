import json

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.files.export.plans import (
    ANTIMERIDIAN,
    ARCTIC,
    CAMERINO,
    EAST,
    NORTH,
    ZONE,
    small_plan,
    with_autopilot,
)
from tests.files.export.readers import read_plan, read_waypoints
from uavplanner_gui.files.export import export
from uavplanner_gui.model.frame import Frame

FLOWN = shapely.MultiLineString([np.array(rows)[:, 1:3] for rows in (EAST, NORTH)])


def fences(folder, zones, origin=CAMERINO, **listener):
    """In metres, after checking the rules of the format."""
    path = export(with_autopilot(small_plan(origin, zones), "px4"), "qgc", folder, **listener)[0]
    outlines = []
    for fence in json.loads(path.read_text())["geoFence"]["polygons"]:
        corners = np.array(fence["polygon"])[:, ::-1]
        assert (fence["version"], fence["inclusion"]) == (1, False)
        assert list(corners[0]) != list(corners[-1])
        assert shapely.Polygon(corners).is_valid and not shapely.LinearRing(corners).is_ccw
        assert np.ptp(corners[:, 0]) < 1 and np.abs(corners[:, 0]).max() <= 180
        outlines.append(shapely.Polygon(Frame(origin).to_metres(corners)))
    return outlines


def corner_count(outlines):
    return sum(len(outline.exterior.coords) - 1 for outline in outlines)


def fenced(outlines):
    return shapely.union_all(shapely.buffer(outlines, 0.15))


@pytest.mark.parametrize(("origin", "pieces"), [(CAMERINO, 1), (ARCTIC, 1), (ANTIMERIDIAN, 2)])
def test_a_zone_becomes_an_exclusion_fence(tmp_path, mission_raw, origin, pieces):
    outlines = fences(tmp_path, [ZONE], origin)
    assert len(outlines) == pieces
    assert shapely.union_all(outlines).symmetric_difference(ZONE).area < 5
    _, corners = read_plan(mission_raw, tmp_path / "C1-1.plan")
    assert [corner.command for corner in corners] == [5002] * 4 * pieces


def test_no_zone_means_no_fence(tmp_path):
    assert fences(tmp_path, []) == []


def test_each_part_is_fenced_and_an_unused_hole_is_filled(tmp_path):
    far = shapely.box(900, 900, 1000, 1000)
    outlines = fences(tmp_path, [(ZONE - shapely.box(200, 150, 250, 200)) | far])
    assert sorted(outline.area for outline in outlines) == pytest.approx([10_000, 45_000], rel=1e-4)


def test_a_hole_that_holds_the_mission_stays_open(tmp_path):
    ring = shapely.box(-900, -900, 1500, 1500) - shapely.box(-100, -200, 800, 600)
    outlines = fences(tmp_path, [ring])
    assert shapely.union_all(outlines).symmetric_difference(ring).area < 1e-4 * ring.area
    assert not fenced(outlines).intersects(FLOWN)


def test_round_zones_are_coarsened_outwards_to_fit_an_autopilot(tmp_path):
    told = []
    zones = [
        shapely.Point(x, y).buffer(radius_m, 64) for x, y, radius_m in [(300, -510, 500), (200, 200, 90)]
    ]
    zones.append(shapely.Point(5000, 5000).buffer(2000, 64))
    outlines = fences(tmp_path, zones, tell=told.append)
    assert corner_count(outlines) <= 63 and len(told) == 1 and "Ground not checked" in told[0]
    assert all(outline.covers(zone) for outline, zone in zip(outlines, zones, strict=True))
    assert fenced(outlines).distance(FLOWN) > 3.8


def test_too_many_zones_are_all_kept_and_the_operator_is_told(tmp_path):
    told = []
    zones = [shapely.box(x, 700, x + 20, 720) for x in range(0, 1000, 50)]
    outlines = fences(tmp_path, zones, tell=told.append)
    assert [outline.area for outline in outlines] == pytest.approx([400] * 20, rel=1e-3)
    assert len(told) == 2 and "80 corners" in told[1]


@settings(max_examples=20)
@given(
    st.lists(
        st.tuples(st.integers(-900, 900), st.integers(-900, 900), st.integers(20, 1500)),
        min_size=1,
        max_size=3,
    )
)
def test_fences_cover_the_zones_and_never_a_flight(tmp_path_factory, discs):
    zones = [shapely.Point(x, y).buffer(radius_m, 8) - FLOWN.buffer(10, 2) for x, y, radius_m in discs]
    outlines = fences(tmp_path_factory.mktemp("fences"), zones)
    assert all(fenced(outlines).covers(zone) for zone in zones)
    assert not fenced(outlines).intersects(FLOWN)


def test_a_zone_out_of_range_gets_no_fence_and_a_large_one_is_clipped(tmp_path):
    range_m = small_plan().scenario.drone.farthest_m
    beyond = shapely.box(0.8 * range_m, 0.8 * range_m, 0.9 * range_m, 0.9 * range_m)  # 1.13 ranges off
    assert len(fences(tmp_path, [ZONE, beyond, shapely.box(80_000, 0, 81_000, 1000)])) == 1
    large = shapely.Point(0, 0).buffer(90_000, 64) & shapely.box(2000, -1e5, 1e5, 1e5)
    (outline,) = fences(tmp_path, [large])
    assert corner_count([outline]) < 20
    assert outline.buffer(1).covers(large & shapely.Point(0, 0).buffer(range_m))


def test_a_fence_is_drawn_back_from_a_flight_that_grazes_its_zone(tmp_path):
    told, zone = [], shapely.box(100, -100, 400, -0.5)
    (outline,) = fences(tmp_path, [zone], tell=told.append)
    assert outline.distance(FLOWN) == pytest.approx(4, abs=0.05)
    assert outline.area == pytest.approx(300 * 96, rel=1e-3)
    assert len(told) == 2 and "wider no-fly margin" in told[1]


def test_mission_planner_gets_a_fence_that_is_not_named_like_a_mission(tmp_path):
    triangle = shapely.Polygon([(900, 0), (1000, 0), (950, 80)])
    export(small_plan(zones=[ZONE, triangle]), "waypoints", tmp_path)
    assert sorted(path.stem for path in tmp_path.glob("*.waypoints")) == ["C1-1", "C2-1"]
    corners = read_waypoints(tmp_path / "no-fly-fence.txt")
    assert [(each.command, each.params[0]) for each in corners] == [(5002, 4)] * 4 + [(5002, 3)] * 3
    xy = Frame(CAMERINO).to_metres([(each.longitude, each.latitude) for each in corners])
    assert shapely.Polygon(xy[:4]).hausdorff_distance(ZONE) < 0.1
    export(small_plan(zones=[]), "waypoints", tmp_path)
    assert not (tmp_path / "no-fly-fence.txt").exists()
