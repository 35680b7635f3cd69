"""Areas and no-fly zones: nothing is lost silently."""

import pytest
import shapely
from pyproj import Transformer

from tests.files.read.helpers import SQUARE, area_m2, assert_disc, feature, features, read
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.scenario import Scenario

BOX = shapely.Polygon(SQUARE)
CORNERS = "\n".join(f"{y},{x}" for x, y in SQUARE[:4])


def ed269(projection, unit="M", **members):
    volume = {"uomDimensions": unit, "horizontalProjection": projection}
    return {"identifier": "Z", "restriction": "PROHIBITED", "geometry": [volume], **members}


@pytest.mark.parametrize(
    "content",
    [
        {"type": "Polygon", "coordinates": [SQUARE]},
        feature("Polygon", [SQUARE[:4]]),
        feature("LineString", SQUARE),
        feature("LineString", SQUARE[:4]),
        feature("MultiLineString", [SQUARE[:3], SQUARE[2:]]),
        features(*(feature("LineString", SQUARE[i : i + 2]) for i in (2, 0, 3, 1))),
        f'wkt\n"{BOX.wkt}"',
        "lat,lon\n" + CORNERS,
    ],
)
@pytest.mark.parametrize("kind", ["area", "no-fly"])
def test_ways_to_draw_a_square(tmp_path, content, kind):
    reading = read(tmp_path, content, kind)
    (shape,) = reading.no_fly or [reading.area]
    assert shape.equals(BOX)
    assert shape.exterior.is_ccw
    assert reading.skipped == []


def test_holes_are_kept(tmp_path):
    hole = shapely.box(24.905, 60.102, 24.91, 60.104)
    (zone,) = read(tmp_path, feature("Polygon", [SQUARE, list(hole.exterior.coords)]), "no-fly").no_fly
    assert zone.equals(BOX - hole)


def test_crossing_edges_lose_no_ground(tmp_path):
    bow_tie = [[0, 0], [2, 2], [2, 0], [0, 2]]
    loop = [[0, 0], [3, 0], [3, 2], [1, 2], [1, 1], [4, 1], [4, 3], [0, 3]]  # twice round (2, 1.5)
    reading = read(tmp_path, features(feature("Polygon", [bow_tie]), feature("Polygon", [loop])), "no-fly")
    assert [zone.area for zone in reading.no_fly] == [2, 11]
    assert "repaired in 2 outlines" in reading.notes[0]


def test_a_second_outline_stored_as_a_hole_is_not_lost(tmp_path):
    beside = [[x + 1, y] for x, y in SQUARE]
    (zone,) = read(tmp_path, feature("Polygon", [SQUARE, beside]), "no-fly").no_fly
    assert zone.equals(BOX | shapely.Polygon(beside))


def test_whatever_encloses_nothing_is_reported(tmp_path):
    nothing = [
        feature("Point", SQUARE[0]),
        feature("LineString", SQUARE[:2]),
        feature("Polygon", [[[1, 1], [2, 2], [3, 3]]]),
        feature("Polygon", [[[1, 1], [2, 95], [3, 3]]]),
        feature("MultiPoint", SQUARE),
    ]
    reading = read(tmp_path, features(feature("Polygon", [SQUARE]), *nothing), "no-fly")
    assert (len(reading.no_fly), [row.row for row in reading.skipped]) == (1, [2, 3, 4, 5, 6])


def test_a_zone_round_half_the_earth_is_reported_not_torn(tmp_path):
    band = [[x, 0] for x in range(-100, 101, 10)] + [[x, 9] for x in range(100, -101, -10)]
    reading = read(tmp_path, features(feature("Polygon", [SQUARE]), feature("Polygon", [band])), "no-fly")
    assert "half way round" in reading.skipped[0].reason


def test_a_part_that_encloses_nothing_is_reported_too(tmp_path):
    parts = [
        {"type": "Polygon", "coordinates": [SQUARE]},
        {"type": "LineString", "coordinates": [[1, 1], [2, 2]]},
    ]
    assert (
        "open line" in read(tmp_path, {"type": "GeometryCollection", "geometries": parts}, "no-fly").notes[0]
    )


@pytest.mark.parametrize("centre", [(24.9, 60.1), (179.999, 70.0), (-70.0, -0.001)])
def test_circles(tmp_path, centre):
    (zone,) = read(tmp_path, f"lon,lat,radius (NM)\n{centre[0]},{centre[1]},1.5", "no-fly").no_fly
    assert_disc(zone, centre, 2778)


def test_corners_of_several_zones_in_one_table(tmp_path):
    rows = [f"{name},{y},{x + shift}" for name, shift in (("A", 0), ("B", 1)) for x, y in SQUARE[:4]]
    zones = read(tmp_path, "zone name,lat,lon\n" + "\n".join(rows), "no-fly").no_fly
    assert [zone.area for zone in zones] == pytest.approx([BOX.area] * 2)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("name,lat,lon\nMast,60.1,24.9\nHospital,60.2,24.9\nPrison,60.2,25.1", "separate points"),
        ("kind,site,lat,lon\nMast,A,60.1,24.9\nMast,B,60.2,24.9\nMast,C,60.2,25.1", "separate points"),
        ("lat,lon\n60.1,24.9\n60.2,25.1\n60.2,24.9\n60.1,25.1", "separate points"),
        ("lat,lon\n" + CORNERS.replace("60.11,24.92", "60.11,?"), "lose its corner in row 4"),
        ("lat,lon\n" + CORNERS.replace("60.11,24.9", "60.11,?4.9").replace("?4.92", "24.92"), "in row 5"),
        ("lat,lon,radius\n60.1,24.9,1.5", "name its unit"),
    ],
)
def test_points_that_make_no_safe_zone_are_refused(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content, "no-fly")


@pytest.mark.parametrize("east", [-179.99, 180.01])
def test_an_area_across_the_antimeridian(tmp_path, east):
    ring = [[179.99, 70], [east, 70], [east, 70.01], [179.99, 70.01]]
    area = read(tmp_path, feature("Polygon", [ring]), "area").area
    assert area_m2(area) == pytest.approx(area_m2(shapely.box(0, 70, 0.02, 70.01)), rel=1e-6)
    people = [[179.995, 70.005, 1], [-179.995, 70.005, 2], [0, 70.005, 4]]
    assert Scenario(area=area, users=people).users_in_area[:, 2].sum() == 3


def test_a_long_projected_edge_stays_in_place_at_70_north(tmp_path):
    box = shapely.box(400_000, 7_770_000, 460_000, 7_800_000)
    (zone,) = read(tmp_path, f'wkt\n"{box.wkt}"', "no-fly", crs="EPSG:32634").no_fly
    to_degrees = Transformer.from_crs(32634, 4326, always_xy=True).transform
    assert zone.contains(shapely.Point(to_degrees(431_000, 7_799_999)))
    assert not zone.contains(shapely.Point(to_degrees(431_000, 7_800_001)))


def test_ed269(tmp_path):
    disc = {"type": "Circle", "center": [7.5, 46.5], "radius": 1000}
    square = {"type": "Polygon", "coordinates": [SQUARE]}
    zones = [
        ed269(disc),
        ed269(disc, "FT"),
        ed269(square),
        ed269(square, restriction="NO_RESTRICTION", name="Park"),
    ]
    zones[2]["geometry"] += zones[0]["geometry"]
    reading = read(tmp_path, {"UASZoneList": [*zones, ed269({**disc, "radius": "wide"})]}, "no-fly")
    assert_disc(reading.no_fly[0], (7.5, 46.5), 1000)
    assert_disc(reading.no_fly[1], (7.5, 46.5), 304.8)
    assert reading.no_fly[2].equals(BOX | reading.no_fly[0])
    assert [(row.row, row.name) for row in reading.skipped] == [(4, "Park"), (5, "Z")]
    assert "all heights and all times" in reading.notes[0]


def test_ed318(tmp_path):
    def zone(restriction, geometry):
        names = [{"text": "Heliport", "lang": "en-GB"}]
        return {
            "type": "Feature",
            "properties": {"identifier": "Z", "name": names, "type": restriction},
            "geometry": geometry,
        }

    layer = {"upper": 400, "lower": 0, "uom": "ft"}  # which is not the radius's unit
    disc = {
        "type": "Point",
        "coordinates": [7.5, 46.5],
        "extent": {"subType": "Circle", "radius": 500},
        "layer": layer,
    }
    tiers = {"type": "GeometryCollection", "geometries": [disc, {**disc, "extent": {"radius": 900}}]}
    content = features(
        zone("PROHIBITED", disc), zone("REQ_AUTHORIZATION", tiers), zone("NO_RESTRICTION", disc)
    )
    reading = read(tmp_path, content, "no-fly")
    for found, radius_m in zip(reading.no_fly, (500, 900), strict=True):
        assert_disc(found, (7.5, 46.5), radius_m)
    assert str(reading.skipped[0]) == "row 3 (Heliport): The file marks it as NO_RESTRICTION."
