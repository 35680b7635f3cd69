"""The flight model against ArduCopter 4.5.2's simulator, and against hand calculation."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from uavplanner_gui.model import presets
from uavplanner_gui.model.autopilot import AUTOPILOTS, autopilot_of
from uavplanner_gui.model.flight import FlightModel
from uavplanner_gui.model.frame import Frame
from uavplanner_gui.model.motion import autopilot_rows
from uavplanner_gui.model.track import Waypoint

FLOWN = Path(__file__).parents[1] / "fixtures" / "flown"
# For each recording: when each waypoint was left, and last the touchdown.
TIMES_S = json.loads((FLOWN / "times.json").read_text(encoding="utf-8"))
SETTINGS = {"stock": (2.5, 1.5), "quick": (6, 5)}  # up and down, m/s
DRONE = presets.field_drone().replace(cruise_mps=15, climb_mps=5, descent_mps=4)


def waypoints_of(mission):
    home, *items = np.loadtxt(FLOWN / f"{mission}.waypoints", skiprows=1)
    frame, waypoints, speed_mps = Frame((home[9], home[8])), [Waypoint(0, 0, 0)], 0
    for _, _, _, command, hold_s, speed, _, _, lat, lon, height_m, _ in items:
        if command == 178:
            speed_mps = speed
        else:
            waypoints.append(Waypoint(*frame.to_metres((lon, lat)), height_m, hold_s, speed_mps))
    return waypoints


@pytest.mark.parametrize("recording", TIMES_S)
def test_each_recording_is_predicted_within_3_s_at_every_waypoint(recording):
    mission, settings = recording.split(".")
    climb_mps, descent_mps = SETTINGS[settings]
    autopilot = replace(AUTOPILOTS["ardupilot"], acceptance_m=2, climb_mps=climb_mps, descent_mps=descent_mps)
    waypoints = waypoints_of(mission)
    rows, marks = autopilot_rows(waypoints, autopilot)
    left_s = rows[marks, 0] + np.cumsum([waypoint.hold_s for waypoint in waypoints])
    assert left_s[1:] == pytest.approx(TIMES_S[recording], abs=3)


def test_a_sortie_by_hand():
    # Up: 0.9 + 100/5 + 5/1 + 1.45. Along: 900/15 + 15/2.5 + 2.5 + 0.45. Down: 90/4 + 4/1 + 10/0.5.
    model = FlightModel(DRONE)
    flown = model.fly(model.waypoints([(0, 0, 0), (0, 0, 100), (900, 0, 100), (900, 0, 0)]))
    assert np.diff(flown.arrivals_s) == pytest.approx([27.35, 68.95, 46.5])
    vertical_j = 20 * (DRONE.climb_w - DRONE.hover_w) + 25 * (DRONE.descent_w - DRONE.hover_w)
    assert flown.energy_j == pytest.approx(73.85 * DRONE.hover_w + 68.95 * DRONE.cruise_w + vertical_j)


def test_speeds_stay_inside_what_the_autopilot_allows():
    dji = FlightModel(DRONE.replace(autopilot="dji"), wind_mps=5, wind_from_deg=270)
    assert [w.speed_mps for w in dji.waypoints([(0, 0, 50), (900, 0, 50), (0, 0, 50)])] == pytest.approx(
        [0, 15, 10]
    )
    px4 = autopilot_of(DRONE.replace(autopilot="px4", descent_mps=6, jerk_mps3=2))
    assert (px4.descent_mps, px4.climb_mps, px4.jerk_mps3) == (4, 5, 2)


places = st.tuples(st.integers(-400, 400), st.integers(-400, 400), st.integers(20, 120))


@given(st.lists(places, min_size=2, max_size=6, unique=True), st.sampled_from(list(AUTOPILOTS)))
def test_no_row_of_a_track_is_quicker_than_the_aircraft(aloft, autopilot):
    model = FlightModel(DRONE.replace(autopilot=autopilot))
    waypoints = model.waypoints([(*aloft[0][:2], 0), *aloft, (*aloft[-1][:2], 0)])
    flown = model.fly(waypoints)
    took_s, east_m, north_m, rise_m = np.diff(flown.track.rows, axis=0).T
    assert (took_s > 0).all() and (np.hypot(east_m, north_m) <= 15.001 * took_s).all()
    assert (rise_m <= 5.001 * took_s).all() and (-rise_m <= 4.001 * took_s).all()
    passed = flown.track.places[np.searchsorted(flown.track.time_s, flown.arrivals_s)]
    assert passed.tolist() == [list(waypoint.place) for waypoint in waypoints]
