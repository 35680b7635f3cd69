"""Whatever a file holds, it gives a reading that a scenario accepts, or a message. Never a crash."""

import json

from hypothesis import example, given
from hypothesis import strategies as st

from tests.files.read.helpers import SQUARE, feature, features
from uavplanner_gui.files.read import KINDS, Reading, ReadOptions, apply_reading, preview
from uavplanner_gui.model.scenario import Scenario

kinds = st.sampled_from([None, *KINDS])
options = st.builds(
    ReadOptions,
    crs=st.sampled_from([None, None, None, "local", "EPSG:4326", "EPSG:32635"]),
    axis_order=st.sampled_from([None, None, "lat-lon", "lon-lat"]),
    near=st.sampled_from([None, (25.0, 60.0)]),
)
headings = st.sampled_from(
    ["lat", "lon", "x", "y", "people", "radius", "wkt", "name", "zone", "latlon", "", "#geo+lat"]
)
odd_cells = st.sampled_from(
    [
        *(
            "",
            "0",
            "-1",
            "1.200",
            "1,200",
            "60,17",
            "180",
            "-90",
            "1e308",
            "nan",
            "12 km",
            '"',
            "Total",
            "385700",
        ),
        *(
            "6672126",
            "35V",
            "35VLG8570072126",
            "60°10'N",
            "60.1 24.9",
            "N",
            "W",
            "POINT EMPTY",
            "POINT (1e999 2)",
        ),
        *("POLYGON ((0 0, 1 1, 1 0, 0 1))", "LINESTRING (179 1, -179 2, 179 3)", "POLYGON ((1 1))", "{", "²"),
    ]
)
cells = odd_cells | st.floats(-200, 200).map(str) | st.floats(20, 21).map(str) | st.text(max_size=4)
numbers = st.floats() | st.floats(-181, 181) | st.integers(-200, 200)
json_values = st.recursive(
    st.none()
    | st.booleans()
    | numbers
    | st.sampled_from(["Point", "Circle", "MultiPolygon", "LineString", "FT", ""]),
    lambda inner: (
        st.lists(inner, max_size=4) | st.dictionaries(st.sampled_from(["type", "radius", "text"]), inner)
    ),
    max_leaves=8,
)
DISC = {"type": "Circle", "center": [7.5, 46.5], "radius": 900}
DOCUMENTS = [
    {"features": [{"identifier": "A", "name": "a", "restriction": "PROHIBITED", "geometry": [
        {"uomDimensions": "M", "lowerLimit": 150, "lowerVerticalReference": "AGL",
         "horizontalProjection": DISC},
        {"horizontalProjection": {"type": "Polygon", "coordinates": [SQUARE]}},
    ]}]},
    features(
        feature("MultiPolygon", [[SQUARE]], people=40),
        feature("Point", SQUARE[0], people=3, radius=50),
        feature("LineString", SQUARE, people=2),
        crs={"properties": {"name": "EPSG:4326"}},
    ),
    {"spatialReference": {"wkid": 4326}, "features": [
        {"attributes": {"pop": 4}, "geometry": {"rings": [SQUARE]}}, {"geometry": {"x": 24.9, "y": 60.1}},
    ]},
    {"type": "Topology", "transform": {"scale": [0.1, 0.1], "translate": [24, 60]},
     "arcs": [[[0, 0], [1, 0], [0, 1], [-1, -1]]], "objects": {"a": {"type": "Polygon", "arcs": [[0]]}}},
    {"fileType": "Plan", "geoFence": {
        "polygons": [{"inclusion": True, "polygon": SQUARE}],
        "circles": [{"inclusion": False, "circle": {"center": [46.5, 7.5], "radius": 90}}],
    }},
    {"elements": [
        {"type": "node", "id": 1, "lat": 60.1, "lon": 24.9},
        {"type": "way", "id": 2, "nodes": [1, 1], "geometry": [{"lat": y, "lon": x} for x, y in SQUARE]},
        {"type": "relation", "id": 3, "tags": {"name": "a"}, "members": [{"type": "way", "ref": 2}]},
    ]},
]  # fmt: skip


def check(kind, text, chosen):
    reading = preview(kind, text, chosen).outcome
    if isinstance(reading, Reading):
        json.dumps(reading.as_json(), allow_nan=False)
        assert all(row.reason for row in reading.skipped)
        apply_reading(Scenario(), reading, replace=False)
    else:
        assert str(reading)
    return reading


def slots(value):
    """Every place in a document that holds a value."""
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from slots(value[key])


@given(
    kinds,
    st.lists(headings, max_size=5),
    st.lists(st.lists(cells, max_size=5), max_size=6),
    st.sampled_from(",;\t"),
    options,
)
def test_any_table(kind, header, rows, separator, chosen):
    check(kind, "\n".join(separator.join(row) for row in [header, *rows]), chosen)


@given(kinds, st.lists(st.tuples(cells, cells, cells), max_size=6), st.sampled_from(["people", "radius"]))
def test_no_row_vanishes(kind, rows, third):
    rows = [("60.1", "24.9", "50"), *(row for row in rows if all(cell.isprintable() for cell in row))]
    text = f"lat;lon;{third};name\n" + "\n".join(";".join(row).replace('"', "") + ";a" for row in rows)
    reading = check(kind, text, ReadOptions())
    if isinstance(reading, Reading):
        assert reading.rows + len(reading.skipped) == len(rows)


@given(kinds, st.sampled_from(DOCUMENTS), options, st.data())
def test_any_damage_to_a_json_document(kind, document, chosen, data):
    document = json.loads(json.dumps(document))
    for _ in range(data.draw(st.integers(1, 3))):
        holder, key = data.draw(st.sampled_from(list(slots(document))))
        holder[key] = data.draw(numbers | json_values)
    check(kind, json.dumps(document), chosen)


@given(
    kinds,
    st.lists(st.lists(st.tuples(st.floats(-180, 180), st.floats(-90, 90)), max_size=6), max_size=3),
    st.booleans(),
)
@example("no-fly", [[(3e-9, 3e-9), (-2e-117, 3e-9), (3e-161, -25.7), (-2e-117, -25.7), (64.3, 3.5)]], False)
def test_any_outline_anywhere(kind, rings, as_lines):
    shapes = [
        feature("LineString", ring, people=9) if as_lines else feature("Polygon", [ring], people=9)
        for ring in rings
    ]
    check(kind, json.dumps(features(*shapes)), ReadOptions())
