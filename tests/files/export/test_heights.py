import json
from xml.etree import ElementTree

import pytest

from tests.files.export.plans import CAMERINO, small_plan, with_autopilot, with_conflict
from tests.files.export.readers import read_csv, read_waypoints
from tests.files.export.test_dji import documents, numbers, texts
from tests.ridge import ridge_plan
from uavplanner_gui.files.export import ExportOptions, export

ABOVE_THE_PAD_M = [80, 196, 196, 36, 196, 196, 80]


def test_missions_and_routes_count_from_the_launch_pad(tmp_path):
    plan = ridge_plan(pad_m=4)
    (route,) = export(with_autopilot(plan, "dji"), "dji", tmp_path / "dji")
    for root, name in zip(documents(route), ("height", "executeHeight"), strict=True):
        assert numbers(root, name) == ABOVE_THE_PAD_M
    (mission,) = export(plan, "waypoints", tmp_path / "waypoints")
    assert [step[-1] for step in read_waypoints(mission) if step[0] == 16] == ABOVE_THE_PAD_M


def test_a_waypoint_level_with_the_pad_is_not_written_as_zero(tmp_path):
    (mission,) = export(ridge_plan(pad_m=40), "waypoints", tmp_path)
    assert [step[-1] for step in read_waypoints(mission) if step[0] == 16][3] == pytest.approx(0.02)


def test_kml_over_terrain_has_elevations(tmp_path):
    (path,) = export(ridge_plan(pad_m=4), "kml", tmp_path / "map.kml")
    root = ElementTree.parse(path).getroot()
    marks = {texts(mark, "name")[0]: mark for mark in root.iterfind(".//{*}Placemark")}

    def heights_m(name):
        return [float(each.split(",")[2]) for each in texts(marks[name], "coordinates")[0].split()]

    assert set(texts(root, "altitudeMode")) == {"absolute"} and not texts(marks["Station"], "altitudeMode")
    assert heights_m("P1") == pytest.approx([540], abs=0.01)
    assert heights_m("C1-1")[:5] == pytest.approx([504, 584, 700, 700, 540], abs=0.01)


def test_tables_and_layers_say_what_heights_count_from(tmp_path):
    plan = with_conflict(ridge_plan(pad_m=4))
    (path,) = export(plan, "geojson", tmp_path / "map.geojson")
    kinds = {
        each["properties"]["kind"]: each["properties"] for each in json.loads(path.read_bytes())["features"]
    }
    assert (kinds["hover_point"]["altitude_m"], kinds["hover_point"]["ground_elevation_m"]) == (100, 440)
    assert kinds["conflict"]["altitude_m"] == pytest.approx(90 + 60, abs=0.01)
    export(ridge_plan(pad_m=4), "csv", tmp_path / "csv")
    (point,), (pad,) = (read_csv(tmp_path / "csv" / name) for name in ("points.csv", "pads.csv"))
    heights = [point["above_ground_m"], point["above_station_m"], point["ground_elevation_m"]]
    assert list(map(float, [*heights, pad["ground_elevation_m"]])) == [100, 40, 440, 504]


@pytest.mark.parametrize("format", ["csv", "kml", "geojson"])
def test_real_ground_that_was_not_checked_is_named_beside_the_verdict(format, tmp_path):
    cases = [(small_plan(), None, True), (small_plan(None), CAMERINO, True), (ridge_plan(), None, False)]
    for number, (plan, anchor, unchecked) in enumerate(cases):
        told = []
        paths = export(plan, format, tmp_path / str(number), ExportOptions(anchor=anchor), tell=told.append)
        for text in (paths[0].read_text(encoding="utf-8"), " ".join(told)):
            assert ("ground not checked" in text.lower()) == unchecked
