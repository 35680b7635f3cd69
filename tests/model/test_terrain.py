import base64
import zlib

import numpy as np
import pytest
import shapely
from pyproj import Transformer

from uavplanner_gui.files.json_text import json_bytes, parse_json
from uavplanner_gui.files.scenario_file import scenario_from_json, scenario_to_json
from uavplanner_gui.files.snapshot import Snapshot, read_snapshot, write_snapshot
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import WEB_MERCATOR_WIDTH, Building, Terrain

STEPS = [[0, 10, 20], [100, 110, np.nan]]
METRES = (10, 0, 0, 0, -20, 40)  # centres at x = 5, 15, 25 and y = 30, 10


def test_heights_are_bilinear_between_centres_and_unknown_elsewhere():
    terrain = Terrain(STEPS, METRES, "local")
    assert terrain.cells([(5, 30), (20, 15)]).tolist() == [[0, 0], [1.5, 0.75]]
    assert terrain.heights_at([(5, 30), (5, 10), (7.5, 20)]).tolist() == [0, 100, 52.5]
    assert np.isnan(terrain.heights_at([(4.9, 30), (5, 9.9), (16, 29), (np.nan, 0), (np.inf, 0)])).all()
    assert terrain.heights_at((10, 30)) == 5
    assert terrain.cell_m == (10, 20)


def test_a_projected_grid_is_read_in_degrees():
    terrain = Terrain(STEPS, (10, 0, 400_000, 0, -20, 5_600_040), "EPSG:25832")
    position = Transformer.from_crs(25832, 4326, always_xy=True).transform(400_007.5, 5_600_020)
    assert terrain.heights_at(position) == pytest.approx(52.5, abs=1e-3)
    assert terrain.cell_m == pytest.approx((10, 20), rel=1e-3)


@pytest.mark.parametrize(("crs", "degree"), [("EPSG:4326", 1), ("EPSG:3857", WEB_MERCATOR_WIDTH / 360)])
def test_a_grid_may_straddle_the_antimeridian(crs, degree):
    terrain = Terrain([[0, 100], [0, 100]], (degree, 0, 179 * degree, 0, -degree, degree), crs)
    assert terrain.heights_at([(179.75, 0), (-179.75, 0)]) == pytest.approx([25, 75])


def test_terrain_is_frozen_and_compared_by_value():
    heights = np.array(STEPS, np.float32)
    first, second = Terrain(heights, METRES, "local"), Terrain(heights, METRES, "local")
    heights[0, 0] = 1
    assert first == second != Terrain(heights, METRES, "local")
    assert hash(first) == hash(second)
    assert not first.heights_m.flags.writeable


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Terrain([[1, 2]], METRES, "local"), "2 × 2"),
        (lambda: Terrain([[1, 2], [3, -32768]], METRES, "local"), "no ground on Earth"),
        (lambda: Terrain(np.full((2, 2), np.nan), METRES, "local"), "no height"),
        (lambda: Terrain(STEPS, (0, 0, 0, 0, 1, 0), "local"), "transform"),
        (lambda: Terrain(STEPS, METRES, "EPSG:1"), "not a known"),
        (lambda: Terrain(STEPS, METRES, "+proj=longlat +nadgrids=shift.gsb"), "another file"),
        (lambda: Scenario(terrain=Terrain(STEPS, METRES, "local")), "plain metres"),
        (lambda: Scenario(buildings=[Building(shapely.box(0, 0, 1, 1), 0)]), "height"),
        (lambda: Scenario(buildings=[Building(shapely.Point(0, 0), 5)]), "Polygon"),
        (lambda: Scenario(buildings=[Building(shapely.box(0, 0, 1, 91), 5)]), "out of range"),
        (
            lambda: Scenario(buildings=[Building(shapely.Polygon([(0, 0), (1, 1), (1, 0), (0, 1)]), 5)]),
            "crosses",
        ),
    ],
)
def test_unusable_ground_is_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@pytest.fixture
def scenario():
    heights = np.random.default_rng(0).normal(0, 300, (40, 30))
    heights[3, 4] = np.nan
    yard = shapely.box(0, 0, 1 / 3, 0.1) - shapely.box(0.01, 0.01, 0.02, 0.02)
    pair = shapely.box(1, 1, 2, 2) | shapely.box(3, 3, 4, np.pi)
    return Scenario(
        terrain=Terrain(heights, (1 / 1200, 0, 7, 0, -1 / 1200, 51), "EPSG:4326", "hills.tif", 2),
        buildings=[Building(yard, 12.13), Building(pair, 80)],
    )


@pytest.mark.parametrize(
    "rings", [[], [[[0, 0], [1, 1]]], [[[0, 0], [1, np.nan], [1, 0], [0, 0]]], "é", None]
)
def test_a_damaged_building_is_refused_by_its_number(scenario, rings):
    document = scenario_to_json(scenario)
    document["buildings"][0]["geometry"]["coordinates"] = rings
    with pytest.raises(InputError, match="uilding"):
        scenario_from_json(document)


def test_files_keep_the_ground_exactly(scenario, tmp_path):
    assert scenario_from_json(parse_json(json_bytes(scenario_to_json(scenario)), "it")) == scenario
    write_snapshot(Snapshot(scenario, None, None, None), tmp_path / "autosave")
    assert read_snapshot(tmp_path / "autosave").scenario == scenario
    assert scenario.replace(name="Next").buildings is scenario.buildings


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda saved: {"cells": saved["cells"][:-8]}, "damaged"),
        (lambda saved: {"cells": "é"}, "damaged"),
        (lambda saved: {"rows": 41}, "damaged"),
        (lambda saved: {"cells": base64.b64encode(zlib.compress(bytes(10**7))).decode()}, "damaged"),
        (lambda saved: {"rows": 10**9}, "claims"),
    ],
)
def test_damaged_cells_are_refused(scenario, change, cause):
    document = scenario_to_json(scenario)
    document["terrain"] |= change(document["terrain"])
    with pytest.raises(InputError, match=cause):
        scenario_from_json(document)


def test_a_terrain_and_a_name_that_are_written_in_many_pieces_come_back_whole():
    heights_m = np.random.default_rng(1).uniform(0, 900, (301, 299))
    large = Scenario(crs="local", terrain=Terrain(heights_m, METRES, "local"))
    name = 'ä"\\\n😀' * 30_000
    document = parse_json(json_bytes(scenario_to_json(large) | {"name": name}), "it")
    assert document["name"] == name
    assert scenario_from_json(document | {"name": large.name}) == large
