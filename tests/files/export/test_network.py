"""Channels, loads and the backhaul in the exports."""

import csv
import json
from xml.etree import ElementTree

import pytest

from tests.files.export.plans import small_plan, with_network
from uavplanner_gui.files.export import ExportOptions
from uavplanner_gui.files.export.earth import Earth
from uavplanner_gui.files.export.geojson import geojson_file
from uavplanner_gui.files.export.kml import kml_file
from uavplanner_gui.files.export.tables import tables

PLAN = with_network(small_plan())
EARTH = Earth.if_known(PLAN, None)
HELD_BACK = "20 people are left out by full cells"
KML = {"": "http://www.opengis.net/kml/2.2"}


def test_points_csv():
    rows = csv.DictReader(tables(PLAN, ExportOptions())["points.csv"].decode("utf-8-sig").splitlines())
    assert [
        (row["channel"], float(row["load_percent"]), row["throughput_bps"], row["via"]) for row in rows
    ] == [
        ("1", 25, "150000", "P2"),
        ("2", 10, "60000", "station"),
        ("1", 2, "15000", "P2"),
    ]


def test_geojson():
    document = json.loads(geojson_file(PLAN, EARTH))
    named = {each["properties"]["name"]: each for each in document["features"]}
    assert HELD_BACK in document["description"]
    assert named["P2"]["properties"].items() >= {"channel": 2, "throughput_bps": 60_000}.items()
    start, end = named["Backhaul P3 to P2"]["geometry"]["coordinates"]
    assert [*start, *end] == pytest.approx([*PLAN.points[2].position, *PLAN.points[1].position], abs=1e-7)


def test_kml():
    root = ElementTree.fromstring(kml_file(PLAN, EARTH, None))
    named = {each.findtext("name", namespaces=KML): each for each in root.iterfind(".//Placemark", KML)}
    assert HELD_BACK in root.findtext("Document/description", namespaces=KML)
    told = named["P1"].findtext("description", namespaces=KML)
    assert "Channel 1: carries 150,000 bit/s in 25 %" in told and "via P2" in told
    ends = named["Backhaul P2 to Mast"].findtext(".//coordinates", namespaces=KML).split()
    assert [float(end.split(",")[2]) for end in ends] == [100, 12]
