"""Public files, against the readings stated beside them."""

import numpy as np
import pytest
import shapely

from tests.files.read.helpers import distance_m
from uavplanner_gui.files.read import AmbiguityError, ReadOptions, preview, read_file

CAMERINO = "EMSR190_*_vector.zip"


@pytest.fixture
def field_file(shared):
    return lambda pattern: next((shared / "field-data").glob(pattern))


def size_km(xy):
    (west, south), (east, north) = np.min(xy, axis=0), np.max(xy, axis=0)
    middle = (south + north) / 2
    return round(distance_m((west, middle), (east, middle)) / 1000, 1), round(
        distance_m((west, south), (west, north)) / 1000, 1
    )


@pytest.mark.parametrize(
    ("pattern", "rows", "people", "skipped", "near"),
    [
        ("spo_hexgrid.csv", 323, 517_570, 0, (-46.63, -23.55)),
        ("melbourne_*.csv", 816, 816, 0, (144.96, -37.81)),
        ("helsinki_*.gpkg", 92, 71_724, 0, (24.94, 60.17)),
        ("SohoPeople.shp", 324, 392, 0, (-0.137, 51.513)),
        ("open_shelter_*.csv", 29, 1886, 0, (136.93, 37.06)),
        ("funabashi_*.csv", 143, 1_731_362, 2, (140.02, 35.72)),
        ("hxl_*.csv", 18, 18, 0, (35.0, 31.8)),
    ],
)
def test_people(field_file, pattern, rows, people, skipped, near):
    reading = preview(None, field_file(pattern)).outcome
    assert (reading.kind, reading.rows, reading.people, len(reading.skipped)) == (
        "users",
        rows,
        people,
        skipped,
    )
    assert reading.users[:, :2].mean(axis=0) == pytest.approx(near, abs=0.2)


def test_web_mercator_units_are_not_metres(field_file):
    assert size_km(read_file("users", field_file("SohoPeople.shp")).users[:, :2]) == (0.5, 0.6)


def test_the_camerino_zip(field_file):
    path = field_file(CAMERINO)
    with pytest.raises(AmbiguityError, match=r"(?s)6 layers.*--layer"):
        read_file("area", path)
    area = preview(None, path, ReadOptions(layer="area_of_interest")).outcome.area
    assert size_km(shapely.get_coordinates(area)) == (6.6, 5.4)
    assert area.hausdorff_distance(preview(None, field_file("EMSR190_*.kmz")).outcome.area) < 2e-5
    buildings = preview(None, path, ReadOptions(layer="settlements_poly_grading")).outcome
    assert (len(buildings.users), buildings.people) == (2675, 2675)


def test_a_zipped_boundary(field_file):
    corners = shapely.get_coordinates(preview(None, field_file("prenz_bound.zip")).outcome.area)
    assert (len(corners), size_km(corners)) == (310, (5.1, 4.3))


@pytest.mark.parametrize(
    ("name", "zones", "skipped"), [("geo-awareness-che-1.json", 5, 1), ("ed269-lu.json", 2, 0)]
)
def test_zones(field_file, name, zones, skipped):
    reading = preview(None, field_file(name), ReadOptions(keep="all")).outcome  # some have expired
    assert (len(reading.no_fly), len(reading.skipped)) == (zones, skipped)
