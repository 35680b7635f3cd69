import json
import re

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from tests.files.export.plans import (
    ACROSS_MPS,
    ANTIMERIDIAN,
    ARCTIC,
    CAMERINO,
    EAST,
    small_plan,
    with_autopilot,
)
from tests.files.export.readers import WGS84, fly, read_csv, read_plan, read_waypoints
from tests.scenarios import field_scenario, paper_scenario
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.files.export import ExportOptions, export


@pytest.fixture(params=["qgc", "waypoints"])
def missions(request, tmp_path, mission_raw):
    """Exports a plan, and gives each file's steps by its stem."""

    def read(path):
        return read_plan(mission_raw, path)[0] if request.param == "qgc" else read_waypoints(path)

    return lambda plan, **options: {
        path.stem: read(path)
        for path in export(plan, request.param, tmp_path, ExportOptions(**options))
        if path.suffix != ".txt"
    }


@pytest.mark.parametrize("origin", [CAMERINO, ARCTIC, ANTIMERIDIAN])
def test_a_mission_flies_its_track(missions, origin):
    steps = missions(small_plan(origin))
    assert list(steps) == ["C1-1", "C2-1"]
    east = steps["C1-1"]
    assert [step.command for step in east] == [22, 16, 178, 16, 16, 16, 16, 178, 16, 21]
    assert [step.params[0] for step in east if step.command == 16] == [0, 0, 40, 900, 0, 0]
    assert [step.height_m for step in east if step.command != 178] == [90, 90, 90, 100, 100, 80, 80, 0]
    azimuth_deg, _, distance_m = WGS84.inv(*origin, east[5].longitude, east[5].latitude)
    assert (azimuth_deg, distance_m) == pytest.approx((90, 610), abs=0.02)
    assert fly(east, 5, 4)[-1][0] == pytest.approx(1078.5, abs=0.02)
    assert all(abs(step.longitude) <= 180 for step in east)


def test_ground_speed_follows_the_wind_leg_by_leg(missions):
    speeds = [step.params[1] for step in missions(small_plan())["C2-1"] if step.command == 178]
    assert speeds == pytest.approx([ACROSS_MPS, 20, 10, ACROSS_MPS], abs=1e-3)


def test_rounding_of_holds_does_not_add_up(missions):
    holds = [step.params[0] for step in missions(small_plan())["C2-1"] if step.command == 16]
    assert [hold for hold in holds if hold] == [600, 601]  # of 600.4 s each


def test_a_hold_too_long_for_sixteen_bits_is_split(missions):
    east = [(150_000, *row[1:]) if row[0] == 900 else row for row in EAST]
    steps = missions(small_plan(east=east))["C1-1"]
    assert [step.params[0] for step in steps if step.params[0] > 40] == [65_535, 65_535, 18_930]
    assert fly(steps, 5, 4)[-1][0] == pytest.approx(150_178.5, abs=0.02)


def test_a_point_right_above_the_pad_needs_no_speed(missions):
    steps = missions(small_plan(east=[(0, 0, 0, 0), (20, 0, 0, 100), (500, 0, 0, 100), (25, 0, 0, 0)]))[
        "C1-1"
    ]
    assert [(step.command, step.params[0]) for step in steps] == [(22, 0), (16, 500), (21, 0)]


def test_plain_metres_are_placed_east_and_north_of_the_anchor(missions):
    steps = missions(small_plan(origin=None), anchor=ARCTIC)["C2-1"]
    third = next(step for step in steps if step.params[0] == 601)
    azimuth_deg, _, distance_m = WGS84.inv(*ARCTIC, third.longitude, third.latitude)
    assert (azimuth_deg, distance_m) == pytest.approx((36.87, 500), abs=0.02)  # 300 m east, 400 m north


def with_no_autopilot(scenario):
    return scenario.replace(drone=scenario.drone.replace(autopilot=None))


@pytest.mark.parametrize(
    ("scenario", "anchor"),
    [
        (with_no_autopilot(field_scenario(ARCTIC)), None),
        (with_no_autopilot(field_scenario((-179.995, 52))), None),
        (paper_scenario(), ANTIMERIDIAN),
    ],
)
def test_every_solved_ideal_flight_lasts_as_long_as_its_file_says(missions, tmp_path, scenario, anchor):
    plan = solve(scenario, effort=0.05)
    steps = missions(plan, anchor=anchor)
    schedule = read_csv(export(plan, "csv", tmp_path)[0])
    assert {row["qgc_file"].removesuffix(".plan") for row in schedule} == set(steps)
    assert len(schedule) == len(plan.flights) > len(steps)
    for row in schedule:
        named = steps[row["waypoints_file"].removesuffix(".waypoints")]
        flown = fly(named, scenario.drone.climb_mps, scenario.drone.descent_mps)
        assert flown[-1][0] == pytest.approx(float(row["landing_s"]) - float(row["launch_s"]), abs=0.55)
        path = shapely.LineString(scenario.frame.to_metres(np.array(flown)[:, 1:3]))
        assert all(path.distance(scenario.frame.shape_to_metres(zone)) > 9.9 for zone in scenario.no_fly)


def test_a_solved_mission_has_the_places_holds_and_speeds_of_its_sortie(missions):
    plan = solve(field_scenario(ARCTIC), effort=0.05)
    for name, (take_off, *steps) in missions(plan).items():
        planned = list(plan.sorties[name].waypoints[1:])
        assert take_off.height_m == pytest.approx(planned.pop(0).height_m, abs=1e-3)
        speed_mps = 0
        for step in steps:
            if step.command == 178:
                speed_mps = step.params[1]
                continue
            waypoint = planned.pop(0)
            assert WGS84.inv(step.longitude, step.latitude, waypoint.x, waypoint.y)[2] < 0.02
            assert (step.height_m, step.params[0]) == pytest.approx(
                (waypoint.height_m, waypoint.hold_s), abs=1e-3
            )
            assert waypoint.speed_mps in (0, pytest.approx(speed_mps, abs=1e-3))
        assert not planned


@given(
    origin=st.tuples(st.floats(-180, 180), st.floats(-80, 80)),
    legs=st.lists(
        st.tuples(*[st.integers(-3000, 3000)] * 2, st.floats(2, 25), st.floats(0, 2e5)), max_size=5
    ),
)
def test_any_track_keeps_its_duration(tmp_path_factory, origin, legs):
    rows = [(0, 0, 0, 0), (20, 0, 0, 100)]
    for x, y, speed_mps, hold_s in legs:
        length_m = np.hypot(x - rows[-1][1], y - rows[-1][2])
        rows += [(length_m / speed_mps, x, y, 100), (hold_s, x, y, 100)]
    rows.append((25, *rows[-1][1:3], 0))
    path = export(small_plan(origin, (), rows), "waypoints", tmp_path_factory.mktemp("any"))[0]
    assert fly(read_waypoints(path), 5, 4)[-1][0] == pytest.approx(sum(row[0] for row in rows), abs=0.55)


@pytest.mark.parametrize(("firmware", "number"), [("px4", 12), ("ardupilot", 3)])
def test_the_plan_file_keeps_the_rules_that_mavsdk_does_not_check(tmp_path, firmware, number):
    path = export(small_plan(), "qgc", tmp_path, ExportOptions(firmware=firmware))[0]
    root = json.loads(path.read_text(), parse_constant=pytest.fail)
    assert (root["fileType"], root["version"], bool(root["groundStation"])) == ("Plan", 1, True)
    assert [root[part]["version"] for part in ("mission", "geoFence", "rallyPoints")] == [2, 2, 2]
    assert root["geoFence"]["circles"] == root["rallyPoints"]["points"] == []
    mission = root["mission"]
    assert (mission["firmwareType"], mission["vehicleType"]) == (number, 2)
    assert mission["hoverSpeed"] == mission["cruiseSpeed"] == 15
    assert mission["plannedHomePosition"] == [43.14, 13.07, 0]
    for jump_id, item in enumerate(mission["items"], 1):
        assert (item["type"], item["doJumpId"], len(item["params"])) == ("SimpleItem", jump_id, 7)
        assert item["autoContinue"] is True
        altitude_keys = {"Altitude", "AltitudeMode", "AMSLAltAboveTerrain"} & set(item)
        if item["command"] == 178:
            assert (item["frame"], item["params"][0], item["params"][2:]) == (2, 1, [-1, 0, 0, 0, 0])
            assert not altitude_keys
        else:
            assert (item["frame"], item["params"][1:4]) == (3, [0, 0, None])
            assert len(altitude_keys) == 3 and item["Altitude"] == item["params"][6]
            assert item["params"][4:6] == pytest.approx([43.14, 13.07], abs=0.01)


def test_the_waypoints_file_is_plain_rows_with_home_first(tmp_path):
    header, *lines = export(small_plan(), "waypoints", tmp_path)[0].read_bytes().decode("ascii").splitlines()
    assert header == "QGC WPL 110"
    rows = [line.split("\t") for line in lines]
    assert all(len(row) == 12 and all(re.fullmatch(r"-?\d+(\.\d+)?", cell) for cell in row) for row in rows)
    assert [float(cell) for cell in rows[0]] == [0, 1, 0, 16, 0, 0, 0, 0, 43.14, 13.07, 0, 1]
    assert [row[:2] for row in rows[1:]] == [[str(index), "0"] for index in range(1, 11)]


def test_an_autopilot_is_not_sent_to_the_point_where_it_took_off(missions):
    east = missions(with_autopilot(small_plan(), "ardupilot"))["C1-1"]
    assert [step.command for step in east] == [22, 178, 16, 16, 16, 16, 178, 16, 21]
    above = [(0, 0, 0, 0), (20, 0, 0, 100), (500, 0, 0, 100), (25, 0, 0, 0)]
    steps = missions(with_autopilot(small_plan(east=above), "ardupilot"))["C1-1"]
    assert [(step.command, step.params[0]) for step in steps] == [(22, 0), (16, 500), (21, 0)]


@pytest.mark.parametrize(("autopilot", "radius_m"), [("px4", 2), ("ardupilot", 0), (None, 0)])
def test_only_px4_takes_an_acceptance_radius_from_a_waypoint(missions, autopilot, radius_m):
    east = missions(with_autopilot(small_plan(), autopilot))["C1-1"]
    assert {step.params[1] for step in east if step.command == 16} == {radius_m}
    assert {step.params[1] for step in east if step.command in (21, 22)} == {0}


@pytest.mark.parametrize(
    ("autopilot", "firmware", "number"),
    [("ardupilot", None, 3), ("px4", None, 12), (None, None, 12), ("ardupilot", "px4", 12)],
)
def test_the_firmware_is_the_plans_unless_another_is_asked_for(tmp_path, autopilot, firmware, number):
    plan = with_autopilot(small_plan(), autopilot, cruise_mps=14.6)
    path = export(plan, "qgc", tmp_path, ExportOptions(firmware=firmware))[0]
    mission = json.loads(path.read_text())["mission"]
    assert mission["firmwareType"] == number
    assert repr(mission["hoverSpeed"]) == repr(mission["cruiseSpeed"]) == "15"
