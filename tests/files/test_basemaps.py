import multiprocessing

import numpy as np
import pytest
import rasterio
import shapely

from tests.places import BLUE, ORIGIN, RED, TOWN, at, square, write_osm, write_picture
from tests.rasters import geotiff
from uavplanner_gui.files.basemap import aerial, extract
from uavplanner_gui.files.basemap.aerial import is_picture, open_aerial
from uavplanner_gui.files.basemap.extract import read_extract
from uavplanner_gui.files.basemap.sea import sea_within
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.options import ReadOptions
from uavplanner_gui.model.errors import CancelledError, InputError
from uavplanner_gui.model.scenario import Scenario


def job(mission=None, **hooks):
    return ReadJob(ReadOptions(mission=mission), **hooks)


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return read_extract(job(), write_osm(tmp_path_factory.mktemp("town") / "town.osm"))


def test_each_thing_is_of_its_kind_and_a_tunnel_is_not_drawn(town):
    counts = {kind: len(shapes) for kind, shapes in town.shapes.items()}
    assert counts == {"highway": 2, "street": 1, "water": 1, "park": 1, "building": 1, "coast": 1, "sea": 1}
    (sea,) = town.shapes["sea"]
    assert sea.contains(shapely.Point(at(200, -800))) and not sea.contains(shapely.Point(at(200, -600)))


def test_an_island_stays_dry_and_a_coast_that_breaks_off_floods_nothing():
    island = shapely.LineString([(1, 1), (2, 1), (2, 2), (1, 2), (1, 1)])
    assert shapely.area(sea_within(np.array([island]), (0, 0, 3, 3))).tolist() == [8]
    assert not len(sea_within(np.array([shapely.LineString([(-1, 1), (2, 1)])]), (0, 0, 3, 3)))
    nearly_across = shapely.LineString([(0.02, 1), (2.97, 1)])
    assert shapely.area(sea_within(np.array([nearly_across]), (0, 0, 3, 3))) == pytest.approx([3])


@pytest.mark.parametrize(
    ("typed", "place"),
    [
        ("LAKA", (-500, -300)),  # the village, though the cafe is nearer
        ("meadow", (-500, -300)),
        ("hospital toolo", (300, -250)),
        ("mill", (-400, 300)),
        ("eglise", (675, 0)),  # of four spots along its two pieces, the nearest
        ("sondre strasse", (0, 500)),
        ("pier 152", (-700, 600)),
    ],
)
def test_names_are_found_whatever_their_case_and_accents(town, typed, place):
    (found,) = town.gazetteer.find(typed, at(700, 600))
    assert found.position == pytest.approx(at(*place), abs=3e-5)


def test_what_is_no_name_finds_nothing(town):
    assert [town.gazetteer.find(typed, ORIGIN) for typed in ("", " ,", "52", "harbour")] == [[]] * 4
    assert town.gazetteer.most_like("Mil Pont") == "Mill Pond"


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda text: text[: len(text) // 2], "damaged"),
        (lambda text: text.replace(b"</way>", b"</wax>", 1), "damaged"),
        (lambda text: b"<osm></osm>", "no roads"),
        (lambda text: b"", "not an OpenStreetMap"),
        (lambda text: b"\0\0\0\r\n\tOSMHeader" + text, "damaged"),
        (
            lambda text: b'<!DOCTYPE osm [<!ENTITY a SYSTEM "town.osm">]><osm>&a;</osm>',
            "not an OpenStreetMap",
        ),
    ],
)
def test_a_bad_extract_is_refused(tmp_path, spoil, complaint):
    (tmp_path / "bad.osm").write_bytes(spoil(write_osm(tmp_path / "town.osm").read_bytes()))
    with pytest.raises(InputError, match=complaint):
        read_extract(job(), tmp_path / "bad.osm")


def test_an_extract_cannot_pose_as_a_format_that_opens_other_files(tmp_path):
    source = f"<SrcDataSource>{write_osm(tmp_path / 'town.osm')}</SrcDataSource>"
    layers = "".join(f'<OGRVRTLayer name="{name}">{source}</OGRVRTLayer>' for name in ("points", "lines"))
    (tmp_path / "bad.osm").write_text(f"<osm><OGRVRTDataSource>{layers}</OGRVRTDataSource></osm>")
    with pytest.raises(InputError, match="no roads"):
        read_extract(job(), tmp_path / "bad.osm")


def test_a_large_extract_is_cut_to_the_mission_or_else_gives_an_overview(tmp_path, monkeypatch):
    monkeypatch.setattr(extract, "LARGE_BYTES", 0)
    path = write_osm(tmp_path / "region.osm", [*TOWN, (square(20_000, 0, 30), {"building": "yes"})])
    mission = Scenario(area=shapely.box(*at(-100, -100), *at(100, 100)))
    assert len(read_extract(job(mission), path).shapes["building"]) == 1
    assert {"highway", "water"} <= (kinds := read_extract(job(), path).shapes.keys())
    assert not {"building", "street"} & kinds
    with pytest.raises(InputError, match="near the mission"):
        read_extract(job(Scenario(area=shapely.box(20, 50, 20.01, 50.01))), path)


def test_a_slow_extract_is_read_apart_with_progress_and_can_be_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(extract, "QUICK_BYTES", 0)
    path, shares = write_osm(tmp_path / "town.osm"), []
    assert len(read_extract(job(progress=shares.append), path).shapes["highway"]) == 2
    assert len(shares) > 2 and shares == sorted(shares)
    with pytest.raises(CancelledError):
        read_extract(job(should_stop=lambda: bool(multiprocessing.active_children())), path)
    assert not multiprocessing.active_children()


def test_the_public_extract(shared):
    helsinki = read_extract(job(), shared / "field-data" / "Helsinki.osm.pbf")
    assert len(helsinki.shapes["building"]) > 400
    bay, station = shapely.points([(24.946, 60.177), (24.9414, 60.1715)])
    sea = shapely.union_all(helsinki.shapes["sea"])
    assert sea.contains(bay) and not sea.contains(station)
    (square,) = helsinki.gazetteer.find("senaatintori", ORIGIN)
    assert square.position == pytest.approx((24.9523, 60.1695), abs=1e-3)


def with_palette(dataset):
    dataset.write_colormap(1, {0: (*BLUE, 255), 1: (*RED, 255)})


@pytest.mark.parametrize(
    ("options", "colours", "picture"),
    [
        ({}, [(*BLUE, 255), (*RED, 255)], True),
        ({"bands": lambda red: red.astype("uint8"), "edit": with_palette}, [(*BLUE, 255), (*RED, 255)], True),
        ({"bands": lambda red: (red * 70).astype("uint8"), "nodata": 0}, [(0,) * 4, (70, 70, 70, 255)], None),
        ({"bands": lambda red: (red * 900 + 300).astype("uint16")}, [(0, 0, 0, 255), (255,) * 4], None),
        ({"bands": lambda red: np.where(red, 5, np.nan)}, [(0,) * 4, (0, 0, 0, 255)], False),
    ],
)
def test_colour_palette_and_grey_pictures(tmp_path, options, colours, picture):
    path = write_picture(tmp_path / "a.tif", **options)
    assert np.array_equal(open_aerial(job(), path).preview.pixels[[0, -1], [0, -1]], colours)
    assert is_picture(path) is picture


def test_a_large_picture_is_read_by_windows(tmp_path, monkeypatch):
    monkeypatch.setattr(aerial, "PREVIEW_PX", 50)
    monkeypatch.setattr(aerial, "_PIXELS_AT_A_TIME", 30_000)
    picture = open_aerial(job(), write_picture(tmp_path / "a.tif"))
    assert np.count_nonzero(picture.preview.pixels[..., 0]) == 25 * 25
    near = picture.patch(np.array([(190, 190), (220, 210)]), 1)
    assert near.corner == (188, 188) and near.pixels.shape == (24, 34, 4)
    assert np.count_nonzero(near.pixels[..., 0]) == 12 * 22
    assert picture.patch(np.array([(0, 0), (400, 400)]), 8) is picture.preview


def test_a_bad_picture_is_refused(tmp_path):
    path, values = tmp_path / "a.tif", np.ones((3, 9, 9), "uint8")

    def refusal():
        with pytest.raises(InputError) as caught:
            open_aerial(job(), path)
        return str(caught.value)

    path.write_bytes(write_picture(path).read_bytes()[:50_000])
    assert "truncated" in refusal()
    geotiff(path, values, (1, 0, 5, 0, -1, 5), None)
    assert "where on Earth" in refusal()
    geotiff(path, values, (1, 0, 500_000, 0, -1, 5_000_000), "EPSG:4326")
    assert "do not fit" in refusal()
    write_picture(path, bands=lambda red: np.zeros(red.shape, "uint8"), nodata=0)
    assert "blank" in refusal()
    write_picture(path, edit=lambda dataset: dataset.update_tags(ns="OVERVIEWS", OVERVIEW_FILE="other.tif"))
    assert "names another file" in refusal()


def test_a_wide_view_of_a_large_picture_needs_overviews_to_be_sharp(tmp_path, monkeypatch):
    monkeypatch.setattr(aerial, "PREVIEW_PX", 50)
    monkeypatch.setattr(aerial, "MOST_PIXELS_A_VIEW", 10_000)
    path, whole = write_picture(tmp_path / "a.tif"), np.array([(0, 0), (400, 400)])
    assert open_aerial(job(), path).patch(whole, 2).pixels.shape == (50, 50, 4)
    with rasterio.open(path, "r+") as dataset:
        dataset.build_overviews([2])
        dataset.write(np.zeros((3, 400, 400), "uint8"))  # so only the overview has any red
    assert np.count_nonzero(open_aerial(job(), path).patch(whole, 2).pixels[..., 0]) == 100 * 100
