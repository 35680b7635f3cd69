import json
import struct
import zlib
from pathlib import Path

import pytest
import shapely
from pyproj import Geod

from tests.rasters import mission
from uavplanner_gui.files.read import AmbiguityError, ReadOptions, apply_reading, preview, read_file
from uavplanner_gui.model.errors import InputError

FIELD_DATA = Path(__file__).parents[4] / "shared" / "field-data"
NODES = {
    1: (7.05, 50.05),
    2: (7.051, 50.05),
    3: (7.051, 50.051),
    4: (7.05, 50.051),
    5: (7.052, 50.052),
    6: (7.053, 50.05),
}
NODE_TAGS = {5: {"man_made": "mast", "height": "200 ft"}, 6: {"amenity": "cafe"}, 1: {"building": "entrance"}}
WAYS = {
    1: ([1, 2, 3, 4, 1], {"building": "yes", "building:levels": "4"}),
    2: ([1, 2, 3, 1], {"building:part": "yes", "height": "41 m"}),
    3: ([2, 6, 5, 2], {"leisure": "park"}),
    4: ([3, 4, 5, 3], {"building": "shed"}),
}


def layer(tmp_path, *properties, step=0.001):
    shapes = (
        shapely.box(7.05 + step * at, 50.05, 7.0502 + step * at, 50.0502) for at in range(len(properties))
    )
    features = [
        {"type": "Feature", "geometry": shape.__geo_interface__, "properties": own}
        for shape, own in zip(shapes, properties, strict=True)
    ]
    (tmp_path / "a.json").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return tmp_path / "a.json"


def heights(path, **options):
    return [each.height_m for each in read_file("buildings", path, ReadOptions(**options)).buildings]


def test_heights_as_people_write_them(tmp_path):
    cells = {
        12.125: 12.125,
        "12.13 m": 12.13,
        "12,5": 12.5,
        "100 ft": 30.48,
        "10'6\"": 3.2004,
        "12;18": 18,
        "10-14 m": 14,
        "1,250 ft": 381,
    }
    assert heights(layer(tmp_path, *({"Height": cell} for cell in cells))) == pytest.approx([*cells.values()])


def test_storeys_and_then_a_stated_default(tmp_path):
    path = layer(
        tmp_path,
        {"height": 7, "floors": 9},
        {"height": -1, "floors": "4"},
        {"height": "tall"},
        {"min_height": 2},
    )
    assert heights(path) == [7, 15, 15, 15] and heights(path, default_height="22") == [7, 15, 22, 22]
    reading = preview(None, path).outcome
    assert '"tall"' in reading.cautions[0] and "2 of 4 buildings. The default is 15 m" in reading.cautions[1]


def test_feet_and_a_doubtful_column_are_asked_about(tmp_path):
    assert heights(layer(tmp_path, {"height_ft": 100})) == pytest.approx([30.48])
    path = layer(tmp_path, {"HEIGHT": 100, "NumFloors": 9})
    with pytest.raises(AmbiguityError, match="may be in feet"):
        heights(path)
    assert heights(path, unit="ft") == pytest.approx([30.48])
    path = layer(tmp_path, {"ground_height": 400, "ridge_height": 9})
    with pytest.raises(AmbiguityError, match="not above the sea"):
        heights(path)
    assert heights(path, height_column="ridge_height") == [9]


def test_points_become_small_buildings(tmp_path):
    (tmp_path / "a.csv").write_text("lat;lon;Höhe;radius\n50,05;7,05;62,5;40\n-17;180;;\n", encoding="utf-8")
    reading = read_file("buildings", tmp_path / "a.csv")
    crane, mast = apply_reading(mission(), reading, replace=False)[0].buildings
    assert (crane.height_m, mast.height_m) == (62.5, 50)
    geod = Geod(ellps="WGS84")
    for azimuth in range(0, 360, 7):
        inside, outside = (
            shapely.Point(geod.fwd(7.05, 50.05, azimuth, away_m)[:2]) for away_m in (39.99, 41)
        )
        assert crane.geometry.contains(inside) and not crane.geometry.contains(outside)


def test_buildings_are_cut_to_the_mission_and_counted_once(tmp_path):
    path = layer(tmp_path, {"height": 10}, {"height": 20}, {"height": 30}, step=0.04)
    reading = read_file("buildings", path, ReadOptions(mission=mission()))
    scenario = apply_reading(mission(), reading, replace=False)[0]
    assert [each.height_m for each in apply_reading(scenario, reading, replace=False)[0].buildings] == [
        10,
        20,
    ]
    with pytest.raises(InputError, match="miss the mission"):
        heights(path, mission=mission(8))


def osm_xml():
    def tags(own):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in own.items())

    nodes = [
        f'<node id="{n}" lon="{x}" lat="{y}">{tags(NODE_TAGS.get(n, {}))}</node>'
        for n, (x, y) in NODES.items()
    ]
    ways = [
        f'<way id="{n}">' + "".join(f'<nd ref="{ref}"/>' for ref in refs) + f"{tags(own)}</way>"
        for n, (refs, own) in WAYS.items()
    ]
    return f'<osm version="0.6">{"".join(nodes + ways)}</osm>'.encode()


def osm_pbf():
    """By the format's description: protocol buffers, with signed numbers zigzagged."""
    strings = [""]

    def varint(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)

    def field(number, value):
        if isinstance(value, int):
            return varint(number << 3) + varint(value)
        return varint(number << 3 | 2) + varint(len(value)) + value

    def tags(own):
        strings.extend([*own, *own.values()])
        packed = (b"".join(varint(strings.index(text)) for text in texts) for texts in (own, own.values()))
        return field(2, next(packed)) + field(3, next(packed)) if own else b""

    def steps(refs):
        return b"".join(
            varint(2 * (b - a) if b >= a else 2 * (a - b) - 1) for a, b in zip([0, *refs], refs, strict=False)
        )

    def blob(kind, content):
        body = field(2, len(content)) + field(3, zlib.compress(content))
        header = field(1, kind) + field(3, len(body))
        return struct.pack(">I", len(header)) + header + body

    nodes = b"".join(
        field(
            1,
            field(1, 2 * n)
            + tags(NODE_TAGS.get(n, {}))
            + field(8, 2 * round(y * 1e7))
            + field(9, 2 * round(x * 1e7)),
        )
        for n, (x, y) in NODES.items()
    )
    ways = b"".join(
        field(3, field(1, n) + tags(own) + field(8, steps(refs))) for n, (refs, own) in WAYS.items()
    )
    table = field(1, b"".join(field(1, text.encode()) for text in strings))
    return blob(b"OSMHeader", field(4, b"OsmSchema-V0.6")) + blob(
        b"OSMData", table + field(2, nodes) + field(2, ways)
    )


@pytest.mark.parametrize("extract", [osm_xml, osm_pbf])
def test_openstreetmap_gives_buildings_masts_and_the_height_of_parts(tmp_path, extract):
    (tmp_path / "town.osm").write_bytes(extract())
    assert sorted(heights(tmp_path / "town.osm", mission=mission())) == pytest.approx([15, 41, 60.96])


def test_a_truncated_extract_is_refused(tmp_path):
    whole = osm_pbf()
    (tmp_path / "town.pbf").write_bytes(whole + whole[whole.index(b"OSMData") - 6 : -20])
    with pytest.raises(InputError, match="incomplete"):
        heights(tmp_path / "town.pbf")


@pytest.mark.skipif(not FIELD_DATA.is_dir(), reason="The field data is not here")
def test_field_data():
    suzhou = heights(FIELD_DATA / "bd_demo_2.json")
    assert (len(suzhou), min(suzhou), max(suzhou)) == (3076, 3, 84)
    helsinki = apply_reading(mission(), read_file("buildings", FIELD_DATA / "Helsinki.osm.pbf"), replace=True)
    assert len(helsinki[0].buildings) - len(helsinki[0].buildings.masts) == pytest.approx(494, abs=10)
