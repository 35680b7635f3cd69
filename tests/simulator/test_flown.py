"""Our own missions and parameters, flown in ArduCopter's simulator. Runs when ARDUCOPTER names it."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import uavplanner_gui as uav
from tests.engine.sampling import least_distance_m

pytestmark = pytest.mark.skipif(not os.environ.get("ARDUCOPTER"), reason="ARDUCOPTER is not set")

LONGEST_HOLD_S = 10  # holds are exact, so they are cut short and put back afterwards


def fly(plan, flight, folder):
    """The flown track as rows like the plan's, launched at 0."""
    operation, track = plan.scenario.operation, folder / f"{flight.sortie}.csv"
    options = {
        "--params": folder / "autopilot.param",
        "--longest-hold": LONGEST_HOLD_S,
        "--wind": operation.wind_mps,
        "--wind-from": operation.wind_from_deg,
    }
    script, mission = Path(__file__).with_name("fly.py"), folder / f"{flight.sortie}.waypoints"
    words = [sys.executable, script, mission, track, *(word for pair in options.items() for word in pair)]
    subprocess.run([str(word) for word in words], check=True)
    rows, items = np.split(np.loadtxt(track, delimiter=",", skiprows=1), [4], axis=1)
    flown = rows[:, 0] <= rows[rows[:, 3] > 0.1, 0][-1] + 0.2
    rows, items = rows[flown], items[flown, 0]
    for number, *_, command, hold_s in np.loadtxt(mission, skiprows=1)[:, :5]:
        if command == 16 and hold_s > LONGEST_HOLD_S:
            rows[np.flatnonzero(items == number)[-1] - 5 :, 0] += hold_s - LONGEST_HOLD_S
    rows[:, 3] += flight.track[0, 3]
    return rows


def fly_sorties(plan, folder, count=None):
    uav.export(plan, "waypoints", folder)
    uav.export(plan, "params", folder / "autopilot.param")
    with (folder / "autopilot.param").open("a") as parameters:
        parameters.write("FENCE_ENABLE,1\n")  # the stock circle and ceiling would now end each sortie
    # The simulator's ground is level with the pad, so a sortie that dips below that cannot be flown there.
    flights = [
        f for f in plan.sorties.values() if min(w.height_m for w in f.waypoints[1:-1]) > f.track[0, 3] + 10
    ]
    flights = sorted(flights, key=lambda flight: -len(flight.waypoints))[:count]
    with ThreadPoolExecutor(2) as threads:
        return dict(
            zip(flights_by_name(flights), threads.map(lambda f: fly(plan, f, folder), flights), strict=True)
        )


def flights_by_name(flights):
    return {flight.sortie: flight for flight in flights}


def errors(plan, flight, rows):
    """Of the touchdown in seconds, and the furthest from the planned track in metres."""
    frame = plan.scenario.frame
    planned, flown = (np.column_stack([frame.to_metres(r[:, 1:3]), r[:, 3]]) for r in (flight.track, rows))
    steps, offsets = np.diff(planned, axis=0), flown[:, None] - planned[:-1]
    shares = np.clip((offsets * steps).sum(axis=2) / np.maximum((steps * steps).sum(axis=1), 1e-9), 0, 1)
    astray_m = np.linalg.norm(offsets - shares[..., None] * steps, axis=2).min(axis=1).max()
    return rows[-1, 0] - (flight.landing_s - flight.launch_s), astray_m


def battery_left(plan, rows):
    """By the least power that the model allows a leg, with no credit for descents."""
    drone, climbed_m = plan.scenario.drone, np.maximum(np.diff(rows[:, 3]), 0).sum()
    climb_j = (drone.climb_w - drone.hover_w) * climbed_m / drone.climb_mps
    return 1 - (max(drone.hover_w, drone.cruise_w) * rows[-1, 0] + climb_j) / drone.battery_j


def assert_kept(plan, tracks):
    for name, rows in tracks.items():
        late_s, astray_m = errors(plan, flights_by_name(plan.flights)[name], rows)
        print(
            f"{name}: touchdown {late_s:+.1f} s, {astray_m:.1f} m astray, {battery_left(plan, rows):.1%} left"
        )
        assert abs(late_s) <= 5 and astray_m <= 3
        assert battery_left(plan, rows) >= plan.scenario.operation.reserve


def test_the_hilly_example(tmp_path):
    plan = uav.solve(uav.example("hills"))
    assert plan.verdict.status == "verified"
    assert_kept(plan, fly_sorties(plan, tmp_path, count=3))


def test_the_town_example_in_wind_and_round_a_zone(tmp_path):
    plan = uav.solve(uav.example("town"))
    assert plan.verdict.status == "verified" and plan.scenario.operation.wind_mps and plan.scenario.no_fly
    tracks = fly_sorties(plan, tmp_path)
    assert_kept(plan, tracks)

    delays_s = np.random.default_rng(0).choice([0, plan.scenario.operation.late_s], len(plan.flights))
    flights = [
        replace(flight, track=tracks[flight.sortie] + (flight.launch_s + delay_s, 0, 0, 0))
        for flight, delay_s in zip(plan.flights, delays_s, strict=True)
    ]
    nearest_m = least_distance_m(replace(plan, flights=tuple(flights)), step_s=0.5)
    flights.sort(key=lambda flight: (flight.drone, flight.launch_s))
    ground_s = min(b.launch_s - a.landing_s for a, b in pairwise(flights) if a.drone == b.drone)
    print(f"Nearest {nearest_m:.1f} m, shortest turnaround {ground_s:.0f} s")
    assert nearest_m >= plan.scenario.operation.separation_m and ground_s >= plan.scenario.drone.turnaround_s
