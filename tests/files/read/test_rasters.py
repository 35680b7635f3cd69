import json
import struct
from pathlib import Path

import numpy as np
import pytest
import rasterio.warp
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Geod

from tests.files.read.helpers import zipped
from tests.rasters import STEP, geotiff, mission, sampled, slope, terrarium_tile, tile_server
from tests.tiles import plain_tile
from uavplanner_gui import api
from uavplanner_gui.cli import main
from uavplanner_gui.files.read import AmbiguityError, Reading, ReadOptions, apply_reading, preview, read_file
from uavplanner_gui.files.read.raster.terrarium import TileServer
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.scenario import Scenario

PLACES = np.array([(7.04, 50.04), (7.0503, 50.0511), (7.06, 50.06)])
FIELD_DATA = Path(__file__).parents[4] / "shared" / "field-data"
GRID = "ncols 3\nnrows 2\nxllcorner 7.01\nyllcorner 50.01\ncellsize 0.001\nNODATA_value -9\n1.5 2 3\n4 -9 6\n"


def read(source, kind="terrain", **options):
    return read_file(kind, source, ReadOptions(**options))


def assert_slope(terrain, places=PLACES, within_m=0.02):
    assert terrain.heights_at(places) == pytest.approx(slope(*np.transpose(places)), abs=within_m)


def written(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def hgt(west=7):
    x, y = np.meshgrid(np.linspace(west, west + 1, 1201), np.linspace(51, 50, 1201))
    return slope(x, y).round().astype(">i2")


@pytest.mark.parametrize(
    "grid",
    [
        {},
        {"west": 358_000, "north": 5_549_000, "step": 60, "crs": "EPSG:25832"},
        {"west": 4_107_000, "north": 2_999_000, "step": 80, "crs": "EPSG:3035"},
        {
            "west": -3000,
            "north": 3000,
            "step": 60,
            "crs": "+proj=ortho +lon_0=7.05 +lat_0=50.05 +datum=WGS84",
        },
    ],
)
def test_a_geotiff_in_any_system_keeps_its_own_cells(tmp_path, grid):
    heights, transform, crs = sampled(**grid)
    terrain = read(geotiff(tmp_path / "a.tif", heights, transform, crs)).terrain
    assert np.array_equal(terrain.heights_m, heights)
    assert_slope(terrain)


def test_pixel_is_point_scale_offset_and_a_height_of_255(tmp_path):
    def edit(dataset):
        dataset.update_tags(AREA_OR_POINT="Point")
        dataset.scales, dataset.offsets = [2], [100]

    path = geotiff(tmp_path / "a.tif", np.uint8([[255, 1], [2, 3]]), *sampled()[1:], edit=edit)
    assert read(path).terrain.heights_at((7.0005, 50.0995)) == pytest.approx(610)


def test_srtm_tiles_are_joined_unchanged_and_cut_to_the_mission(tmp_path):
    west = written(tmp_path / "n50e007 (1).HGT", hgt(7).tobytes())
    east = zipped(tmp_path / "east.zip", {"srtm/N50E008.hgt": hgt(8).tobytes(), "readme.txt": "1 2"})
    away = written(tmp_path / "N50W173.hgt", hgt(7).tobytes())
    reading = read([away, east, west], mission=mission(8.0, 50.5))
    heights = reading.terrain.heights_m
    assert heights.size < 20_000 and (heights % 1 == 0).all() and not reading.cautions
    assert_slope(reading.terrain, [(7.96, 50.48), (8.0, 50.5), (8.045, 50.53)], within_m=0.5)


def test_tiles_meet_across_the_antimeridian(tmp_path):
    tiles = [
        geotiff(tmp_path / f"{west}.tif", *sampled(west, ground=lambda x, y: x % 360 * 10))
        for west in (179.9, -180)
    ]
    reading = read(tiles)
    assert reading.terrain.heights_at([(179.95, 50.05), (180, 50.05), (-179.95, 50.05)]) == pytest.approx(
        [1799.5, 1800, 1800.5]
    )
    assert reading.as_json()["bounds"] == pytest.approx([179.9, 50, -179.9, 50.1])


def test_another_grid_is_resampled_onto_the_finest_and_a_step_is_told(tmp_path):
    fine = geotiff(tmp_path / "fine.tif", *sampled(shape=(100, 50)))
    heights, *place = sampled(358_000, 5_549_000, (40, 40), 150, "EPSG:25832")
    reading = read([geotiff(tmp_path / "coarse.tif", heights, *place), fine])
    assert reading.terrain.transform[0] == STEP and len(reading.cautions) == 1
    assert_slope(reading.terrain)
    assert "35 m above" in " ".join(read([fine, geotiff(tmp_path / "up.tif", heights + 35, *place)]).cautions)


def test_a_further_tile_is_added_and_a_gap_is_told(tmp_path):
    west, east = (read(geotiff(tmp_path / "a.tif", *sampled(at, shape=(100, 50)))) for at in (7, 7.05))
    scenario, notes = apply_reading(mission(), west, replace=False)
    assert "25 % of its people" in notes[0]
    scenario, notes = apply_reading(scenario, east, replace=False)
    assert not notes
    assert_slope(scenario.terrain)
    with pytest.raises(InputError, match="no height at the station"):
        apply_reading(mission(), east, replace=False)
    with pytest.raises(InputError, match=r"misses the mission.* 7\d km"):
        read(tmp_path / "a.tif", mission=mission(8.1))


def test_dted(tmp_path):
    step = 1 / 120
    heights, *place = sampled(
        7 - step / 2, 49 + step / 2, (121, 121), step, ground=lambda x, y: slope(x, y + 2)
    )
    path = geotiff(tmp_path / "n48.dt0", heights.round().astype(np.int16), *place, driver="DTED")
    assert read(path).terrain.heights_at((7.5, 48.25)) == pytest.approx(850, abs=0.5)
    with pytest.raises(InputError, match="truncated"):
        read(written(tmp_path / "cut.dt0", path.read_bytes()[:-300]))


@pytest.mark.parametrize(
    "content",
    [
        GRID,
        GRID.upper().replace("\n", "\r\n").encode("utf-16"),
        GRID.replace(".", ",").encode("utf-8-sig"),
        GRID.replace("llcorner 7.01", "llcenter 7.0105").replace("cellsize", "dx 0.001\ndy"),
    ],
)
def test_an_ascii_grid_however_it_was_saved(tmp_path, content):
    terrain = read(written(tmp_path / "a.txt", content)).terrain
    assert np.array_equal(terrain.heights_m, [[1.5, 2, 3], [4, np.nan, 6]], equal_nan=True)
    with rasterio.open(written(tmp_path / "plain.asc", GRID)) as reference:
        assert terrain.transform == pytest.approx(tuple(reference.transform)[:6])


@pytest.mark.parametrize("mark", [np.nan, -9999, -32768, 3e38, 0])
def test_small_voids_are_filled_high_and_large_ones_stay_unknown(tmp_path, mark):
    heights, *place = sampled()
    highest_beside = heights[9, 12]
    heights[10:12, 10:12] = heights[40:60, 40:60] = mark
    reading = read(geotiff(tmp_path / "a.tif", heights, *place))
    assert (reading.voids, reading.terrain.filled) == (404, 4)
    assert (reading.terrain.heights_m[10:12, 10:12] == highest_beside).all()
    assert np.isnan(reading.terrain.heights_m).sum() == 400


def test_a_shore_and_a_plain_at_zero_are_ground(tmp_path):
    shore, *place = sampled(ground=lambda x, y: np.maximum(slope(x, y) - 350, 0))
    wall = np.where(np.arange(100) == 50, 200, np.zeros((100, 100), np.float32))
    assert [read(geotiff(tmp_path / "a.tif", each, *place)).voids for each in (shore, wall)] == [0, 0]


def test_blocks_that_were_never_written_are_not_zero(tmp_path):
    heights, *place = sampled(ground=lambda x, y: 0 * x + 5)
    heights[32:64, 32:64] = 0
    path = geotiff(
        tmp_path / "a.tif", heights, *place, tiled=True, blockxsize=32, blockysize=32, sparse_ok=True
    )
    assert read(path).voids == 32 * 32


def test_a_doubtful_unit_is_asked_for_and_a_stated_one_is_used(tmp_path):
    heights, transform, _ = sampled(
        6_500_000, 1_850_000, step=100, crs="EPSG:2229", ground=lambda x, y: 0 * x + 1000
    )
    path = geotiff(tmp_path / "a.tif", heights, transform, "EPSG:2229")
    with pytest.raises(AmbiguityError, match="--unit ft"):
        read(path)
    stated = geotiff(tmp_path / "b.tif", heights, transform, "EPSG:2229+6360")
    for reading in (read(path, unit="ft"), read(stated)):
        assert reading.terrain.range_m == pytest.approx((304.8, 304.8), abs=0.01)
    with pytest.raises(AmbiguityError, match="too high for metres"):
        read(geotiff(tmp_path / "c.tif", heights * 12, *sampled()[1:]))


@pytest.mark.parametrize("stated", [None, "EPSG:4326"])
def test_a_missing_or_impossible_system_is_asked_for(tmp_path, stated):
    heights, transform, crs = sampled(358_000, 5_549_000, step=60, crs="EPSG:25832")
    path = geotiff(tmp_path / "a.tif", heights, transform, stated)
    with pytest.raises(AmbiguityError, match="--crs"):
        read(path)
    assert_slope(read(path, crs=crs).terrain)


def test_plain_metres(tmp_path):
    path = geotiff(tmp_path / "a.tif", np.float32([[1, 2], [3, 4]]), (10, 0, -10, 0, -10, 10), None)
    scenario = Scenario(crs="local", station=(0, 0))
    reading = read(path, in_metres=True, mission=scenario)
    assert apply_reading(scenario, reading, replace=True)[0].terrain.heights_at((0, 0)) == 2.5


def huge(path):
    with rasterio.open(
        path, "w", "GTiff", 200_000, 200_000, 1, "EPSG:4326", rasterio.Affine(3e-4, 0, 0, 0, -3e-4, 60),
        "int16", tiled=True, blockxsize=2048, blockysize=2048, sparse_ok=True, compress="deflate",
    ) as dataset:  # fmt: skip
        dataset.write(np.full((1, 600, 600), 7, np.int16), window=((32_900, 33_500), (23_200, 23_800)))
    return path


def test_only_the_missions_window_of_a_huge_raster_is_read(tmp_path):
    path = huge(tmp_path / "a.tif")
    assert read(path, mission=mission()).terrain.range_m == (7, 7)
    assert read(path, "users", mission=mission(), density=False).rows < 150_000
    for kind in ("terrain", "users"):
        with pytest.raises(InputError, match="Give the service area first"):
            read(path, kind)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda at, whole: written(at, whole[:-500]), "truncated"),
        (lambda at, whole: written(at, whole[:60]), "truncated"),
        (lambda at, whole: written(at, b""), "empty"),
        (lambda at, whole: written(at, plain_tile((1, 2, 3))), "a picture"),
        (lambda at, whole: at, "cannot be read"),
        (lambda at, whole: geotiff(at, np.ones((3, 4, 4), np.uint8), *sampled()[1:]), "several bands"),
        (lambda at, whole: geotiff(at, np.full((4, 4), np.nan), *sampled()[1:]), "nothing but voids"),
        (lambda at, whole: written(at.with_name("ghs_pop.tif"), whole), "not terrain"),
        (lambda at, whole: written(at.with_name("N50E007.hgt"), bytes(2000)), "truncated"),
        (lambda at, whole: written(at.with_name("hills.hgt"), hgt().tobytes()), "like N50E007"),
        (lambda at, whole: written(at, GRID[:-3]), "fewer numbers"),
        (lambda at, whole: written(at, GRID + "7"), "more numbers"),
        (lambda at, whole: written(at, GRID.replace("nrows 2", "nrows 9999999999")), "fewer numbers"),
        (lambda at, whole: written(at, GRID.replace(" 3\n4", " x\n4")), "not a number"),
    ],
)
def test_what_cannot_be_terrain_is_refused(tmp_path, make, cause):
    whole = geotiff(tmp_path / "whole.tif", *sampled()).read_bytes()
    with pytest.raises(InputError, match=cause):
        read(make(tmp_path / "a.tif", whole))


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.integers(4, 420), st.integers(0, 255)), min_size=1, max_size=4),
    st.sampled_from([None, "terrain", "users"]),
)
def test_a_damaged_header_is_read_or_refused(tmp_path_factory, damage, kind):
    path = geotiff(tmp_path_factory.getbasetemp() / "damaged.tif", *sampled(shape=(8, 8)))
    data = bytearray(path.read_bytes())
    for at, value in damage:
        struct.pack_into("B", data, at, value)
    assert isinstance(preview(kind, written(path, bytes(data))).outcome, Reading | InputError)
    path.unlink()


@pytest.fixture
def server(monkeypatch):
    with tile_server(monkeypatch) as server:
        yield server


def test_no_raster_opens_another_file_or_address(tmp_path, server):
    remote = f"/vsicurl/{server.address}/other.tif"
    source = f"<SimpleSource><SourceFilename>{remote}</SourceFilename></SimpleSource>"
    vrt = f'<VRTDataset rasterXSize="9" rasterYSize="9"><VRTRasterBand>{source}</VRTRasterBand></VRTDataset>'
    for path in (written(tmp_path / "vrt.tif", vrt), zipped(tmp_path / "vrt.zip", {"a.tif": vrt})):
        with pytest.raises(InputError, match="not a GeoTIFF"):
            read(path)

    plain = geotiff(tmp_path / "plain.tif", *sampled())
    naming = geotiff(
        tmp_path / "naming.tif",
        *sampled(),
        edit=lambda it: it.update_tags(ns="ELSEWHERE", OVERVIEW_FILE=remote),
    )
    with pytest.raises(InputError, match="names another file"):
        read(written(naming, naming.read_bytes().replace(b"ELSEWHERE", b"OVERVIEWS")))

    written(
        tmp_path / "plain.tif.aux.xml", "<PAMDataset><GeoTransform>1,1,0,9,0,-1</GeoTransform></PAMDataset>"
    )
    for suffix in ("ovr", "msk"):
        written(tmp_path / f"plain.tif.{suffix}", vrt)
    assert_slope(read(plain).terrain)
    assert_slope(read(zipped(tmp_path / "named.zip", {remote: plain.read_bytes()})).terrain)
    assert server.asked == []


def fetch(server, scenario=None):
    source = TileServer("127.0.0.1", lambda tile: "{}/{}/{}/{}.png".format(server.address, *tile), "test")
    outcome = preview("terrain", source, ReadOptions(mission=scenario or mission())).outcome
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def test_fetched_tiles_give_the_ground_and_a_missing_one_is_unknown(server):
    terrain = fetch(server).terrain
    assert_slope(terrain)
    assert max(terrain.cell_m) <= 30 and not np.isnan(terrain.heights_m).any()
    lost = tuple(map(int, server.asked[0][1:-4].split("/")))
    server.answer = lambda tile: (404, {}, b"") if tile == lost else (200, {}, terrarium_tile(tile))
    reading = fetch(server)
    assert np.isnan(reading.terrain.heights_m[0, 0]) and reading.terrain.range_m[0] > 250
    assert "lacks 1 of" in reading.cautions[0]


def test_fetching_across_the_antimeridian_from_a_server_that_stops_short(server):
    def ground(x, y):
        return (x % 360 - 179.99) * 5000

    server.answer = lambda tile: (404, {}, b"") if tile[0] > 11 else (200, {}, terrarium_tile(tile, ground))
    terrain = fetch(server, Scenario(station=(180, -17), users=[(180, -17, 1)])).terrain
    at_sea, *ashore = terrain.heights_at([(179.98, -17), (179.999, -17), (-179.99, -17)])
    assert at_sea == 0 and ashore == pytest.approx([45, 100], abs=0.02)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((500, {}, b""), "answers 500"),
        ((404, {}, b""), "has no tiles"),
        ((200, {}, b"<html>Sign in</html>"), "not a whole Terrarium tile"),
        ((200, {}, plain_tile((242, 239, 233))), "not a whole Terrarium tile"),
        ((200, {}, plain_tile((1, 140, 0))), "Terrain-RGB"),
        ((200, {}, plain_tile((0, 0, 0))), "nothing but voids"),
        ((200, {}, plain_tile((128, 9, 0))[:-200]), "not a whole Terrarium tile"),
    ],
)
def test_a_server_without_terrain_is_refused(server, answer, cause):
    server.answer = lambda tile: answer
    with pytest.raises(InputError, match=cause):
        fetch(server)


def test_a_redirect_to_another_name_is_not_followed(server):
    server.answer = lambda tile: (302, {"Location": f"http://localhost:{server.server_port}/moved"}, b"")
    with pytest.raises(InputError, match="not the one agreed"):
        fetch(server)
    assert len(server.asked) == 1


def test_coarse_cells_of_people_are_spread_and_keep_their_total(tmp_path):
    people = np.array([[1000.5, -200], [np.nan, 0]])
    path = geotiff(tmp_path / "ghs_pop.tif", people, (1000, 0, 500_000, 0, -1000, 5_550_000), "EPSG:32632")
    reading = preview(None, path).outcome
    assert (reading.kind, len(reading.users)) == ("users", 100)
    assert reading.people == pytest.approx(1000.5)
    x, y = rasterio.warp.transform("EPSG:4326", "EPSG:32632", *reading.users[:, :2].T)
    assert (min(x), max(x), min(y), max(y)) == pytest.approx(
        (500_050, 500_950, 5_549_050, 5_549_950), abs=0.01
    )
    with pytest.raises(InputError, match="counted twice"):
        read([path, written(tmp_path / "pop_2021.tif", path.read_bytes())], "users")


def test_a_density_is_asked_about_and_multiplied_by_the_cells_area(tmp_path):
    place = (STEP, 0, 7, 0, -STEP, 50.1), "EPSG:4326"
    for name, value in (("density.tif", 100.0), ("unnamed.tif", 4000.0)):
        path = geotiff(tmp_path / name, np.full((5, 4), value), *place)
        with pytest.raises(AmbiguityError, match=r"(?s)--density .*--no-density"):
            read(path, "users")
    area_m2 = Geod(ellps="WGS84").geometry_area_perimeter(shapely.box(7, 50.095, 7.004, 50.1))[0]
    assert read(path, "users", density=True).people == pytest.approx(4000 * area_m2 / 1e6, rel=1e-4)
    assert read(path, "users", density=False).people == 80_000


def test_the_commands(tmp_path, capsys):
    heights, transform, crs = sampled(358_000, 5_549_000, step=60, crs="EPSG:25832")
    feet = str(geotiff(tmp_path / "a.tif", heights / 0.3048, transform, None))
    told = ["--terrain-unit", "ft", "--terrain-crs", crs]
    assert main(["read", "terrain", feet, *told]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["min_m"], printed["max_m"], printed["voids"]) == pytest.approx(
        (heights.min(), heights.max(), 0)
    )
    assert shapely.box(*printed["bounds"]).contains(shapely.multipoints(PLACES))

    people = str(
        geotiff(tmp_path / "density.tif", *sampled(7.04, 50.06, (20, 20), ground=lambda x, y: 0 * x + 100))
    )
    masts = str(written(tmp_path / "masts.csv", "lat,lon,height\n50.05,7.05,80\n51,7,30\n"))
    command = ["new", "--users", people, "--density", "--station", "50.05, 7.05", "--drones", "3"]
    command += ["--terrain", feet, "--buildings", masts, "-o", str(tmp_path / "s.json")]
    assert main(command) == 2 and "--terrain-crs" in capsys.readouterr().err
    assert main([*command, *told]) == 0
    scenario = api.open_scenario(tmp_path / "s.json")
    assert_slope(scenario.terrain)
    assert [building.height_m for building in scenario.buildings] == [80]
    assert scenario.users[:, 2].sum() == pytest.approx(100 * 1.432 * 2.225, rel=0.002)


@pytest.mark.skipif(not FIELD_DATA.is_dir(), reason="The field data is not here")
def test_field_data():
    ahr = read(FIELD_DATA / "N50E007.hgt")
    assert (ahr.terrain.range_m, ahr.voids) == ((-63, 724), 60)
    assert ahr.terrain.heights_at((7.5, 50.8)) == pytest.approx(248)
    assert read(FIELD_DATA / "srtmgl3_colorado.asc").terrain.range_m == (2186, 3345)
    for name, people in (
        ("wpop_ahrvalley", 191_420),
        ("gpw_v411_2020_count_2020", 145_603),
        ("ghs_pop_belgium", 20_602_096),
    ):
        assert round(preview(None, FIELD_DATA / f"{name}.tif").outcome.people) == people
    for name in ("meras_100m_dem", "gpw_v411_2020_density_2020"):
        assert isinstance(preview(None, FIELD_DATA / f"{name}.tif").outcome, AmbiguityError)
