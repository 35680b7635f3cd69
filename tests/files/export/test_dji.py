import dataclasses
import zipfile
from xml.etree import ElementTree

import pytest

from tests.files.export.plans import ACROSS_MPS, CAMERINO, small_plan, with_autopilot
from tests.files.export.readers import WGS84, read_csv
from uavplanner_gui.files.export import export
from uavplanner_gui.model.presets import aircraft

PARTS = ["wpmz/template.kml", "wpmz/waylines.wpml"]


def documents(path):
    with zipfile.ZipFile(path) as archive:
        return [ElementTree.fromstring(archive.read(name)) for name in PARTS]


def texts(element, name):
    return [each.text for each in element.iterfind(f".//{{*}}{name}")]


def numbers(element, name):
    return [float(text) for text in texts(element, name)]


def flown_with(key):
    plan = small_plan(zones=())
    drone = aircraft()[key].drone().replace(autopilot="dji")
    return dataclasses.replace(plan, scenario=plan.scenario.replace(drone=drone))


def test_a_route_runs_from_above_one_pad_to_above_the_other(tmp_path):
    east, north = export(with_autopilot(small_plan(), "dji"), "dji", tmp_path)
    assert (east.name, north.name) == ("C1-1.kmz", "C2-1.kmz")
    for root, height in zip(documents(east), ("height", "executeHeight"), strict=True):
        assert numbers(root, "index") == list(range(6))
        assert numbers(root, height) == [90, 90, 100, 100, 80, 80]
        # Each is the speed to the next waypoint. The 20 m/s downwind are more than DJI allows.
        assert numbers(root, "waypointSpeed") == pytest.approx([15, 5, 15, 4, 10, 4], abs=1e-3)
        holds = [numbers(mark, "hoverTime") for mark in root.iterfind(".//{*}Placemark")]
        assert holds == [[], [], [40], [300, 300, 300], [], []]
        assert (numbers(root, "actionGroupId"), numbers(root, "actionGroupStartIndex")) == ([0, 1], [2, 3])
        settings = ("finishAction", "executeRCLostAction", "droneEnumValue", "globalRTHHeight")
        assert [texts(root, name) for name in settings] == [["autoLand"], ["goBack"], ["89"], ["110"]]
        azimuth_deg, _, distance_m = WGS84.inv(
            *CAMERINO, *map(float, texts(root, "coordinates")[-1].split(","))
        )
        assert (azimuth_deg, distance_m) == pytest.approx((-90, 20), abs=0.01)
    assert numbers(documents(north)[1], "waypointSpeed")[0] == pytest.approx(ACROSS_MPS, abs=1e-3)


def test_a_point_above_the_pad_still_makes_two_waypoints(tmp_path):
    above = [(0, 0, 0, 0), (20, 0, 0, 100), (500, 0, 0, 100), (25, 0, 0, 0)]
    root = documents(export(small_plan(east=above), "dji", tmp_path)[0])[1]
    assert (numbers(root, "executeHeight"), sum(numbers(root, "hoverTime"))) == ([100, 50], 500)


@pytest.mark.parametrize(("key", "loads"), [("matrice-350", True), ("matrice-100-tb47d", False)])
def test_the_operator_is_told_what_the_aircraft_cannot_do(tmp_path, key, loads):
    told = []
    export(flown_with(key), "dji", tmp_path, tell=told.append)
    assert "1 to 15 m/s" in told[-1]
    assert (len(told) == 2) if loads else ("Matrice 100 cannot load" in told[1])  # after the verdict
    row = read_csv(export(flown_with(key), "csv", tmp_path)[0])[0]
    assert row.get("dji_file") == ("C1-1.kmz" if loads else None)


def test_our_elements_stand_where_they_do_in_a_route_made_by_dji(tmp_path, pytestconfig):
    sample = pytestconfig.rootpath.parent / "shared/field-data/dji_waypoint_sample.kmz"
    if not sample.exists():
        pytest.skip("no route by DJI to compare with")

    def paths(element, above=""):
        here = f"{above}/{element.tag}"
        return {here}.union(*(paths(child, here) for child in element))

    documented = {"globalRTHHeight", "waypointHeadingPathMode", "hoverTime", "waypointSpeed"}
    ours = documents(export(small_plan(), "dji", tmp_path)[0])
    for mine, theirs in zip(ours, documents(sample), strict=True):
        assert {path.rpartition("}")[2] for path in paths(mine) - paths(theirs)} <= documented
