"""Real autopilots and crews: every promise holds for every set of late launches."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.engine.sampling import least_distance_m, tracks_in_metres, unserved_seconds
from tests.engine.test_replay import delayed, kinds, with_flight
from tests.scenarios import field_scenario, paper_scenario, pinned_at, with_operation
from uavplanner_gui.engine.replay import replay
from uavplanner_gui.engine.replay.separation import _Pairs
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.model import presets, words
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.scenario import Scenario


@pytest.fixture(scope="module")
def plan():
    return solve(field_scenario(goal=Goal(kind="coverage", points=9)), effort=0.2)


def with_delays(plan, delays_s):
    return replace(plan, flights=tuple(map(delayed, plan.flights, delays_s)))


@pytest.mark.parametrize("seed", range(4))
def test_any_launches_may_be_late(plan, seed):
    assert (plan.verdict.status, plan.scenario.operation.late_s) == ("verified", 20)
    late = with_delays(plan, np.random.default_rng(seed).choice([0, 20, 7.3], len(plan.flights)))
    assert unserved_seconds(late) == 0 and least_distance_m(late, step_s=0.5) >= 10
    for key, least_s, end in (("drone", 180, "landing_s"), ("launch_pad", 60, "launch_s")):
        flights = sorted(late.flights, key=lambda flight: (getattr(flight, key), flight.launch_s))
        pairs = [(a, b) for a, b in pairwise(flights) if getattr(a, key) == getattr(b, key)]
        assert min(b.launch_s - getattr(a, end) for a, b in pairs) >= least_s


def test_each_sortie_has_one_mission_and_no_short_leg(plan):
    assert len({flight.sortie for flight in plan.flights}) == len(plan.points)
    for flight in plan.flights:
        places = np.array([(*plan.scenario.frame.to_metres(w[:2]), w.height_m) for w in flight.waypoints])
        assert np.linalg.norm(np.diff(places, axis=0), axis=1).min() >= 12
    assert max(np.hypot(*track[[0, -1], 1:3].T).max() for track in tracks_in_metres(plan)) <= 100


def test_a_round_zone_is_passed_in_a_few_long_legs():
    zone = shapely.Point(700, 0).buffer(300, quad_segs=32)
    area = shapely.box(0, -500, 2000, 500)
    scenario = Scenario(crs="local", area=area, station=(0, 0), users=[[1020, 5, 9]], no_fly=[zone])
    (route,) = solve(pinned_at(scenario, [(1015, 0)])).circles[0].routes
    assert len(route) <= 12 and np.hypot(*np.diff(route, axis=0).T).min() >= 12
    assert shapely.LineString(route).distance(zone) >= 11  # the margin, and a metre for the autopilot


def test_lateness_costs_at_most_one_drone(plan):
    same_points = pinned_at(plan.scenario, [point.position for point in plan.points])
    assert plan.summary.drones <= solve(with_operation(same_points, late_s=0)).summary.drones + 1


def test_a_punctual_plan_fails_for_a_late_crew():
    punctual = solve(with_operation(pinned_at(paper_scenario(), [(0, 0)]), handover_s=30))
    assert kinds(replace(punctual, scenario=with_operation(punctual.scenario, late_s=10))) == {
        "gap",
        "handover",
    }


def test_a_turnaround_must_bear_the_lateness(plan):
    flights = sorted(plan.flights, key=lambda flight: (flight.drone, flight.launch_s))
    ground_s = min(b.launch_s - a.landing_s for a, b in pairwise(flights) if a.drone == b.drone)
    for spare_s, found in ((20.1, set()), (19.9, {"turnaround"})):
        drone = plan.scenario.drone.replace(turnaround_s=ground_s - spare_s)
        assert kinds(replace(plan, scenario=plan.scenario.replace(drone=drone))) == found


def test_the_lateness_that_a_plan_bears_by_hand():
    # One drone launches 15 s after another has landed on the same pad.
    simple = solve(with_operation(pinned_at(paper_scenario(), [(0, 0)]), handover_s=30))
    leader = simple.flights[3]
    follower = replace(delayed(leader, leader.landing_s - leader.launch_s + 15), drone="D9")
    pair = replace(
        simple, flights=(leader, follower), scenario=with_operation(simple.scenario, separation_m=10)
    )
    assert not replay(replace(pair, scenario=with_operation(pair.scenario, late_s=14.9))).conflicts
    (conflict,) = replay(replace(pair, scenario=with_operation(pair.scenario, late_s=20))).conflicts
    assert (conflict.late_s, conflict.distance_m) == pytest.approx((15, 0), abs=0.01)


def test_two_launches_from_one_pad_within_a_minute_are_a_conflict(plan):
    first = plan.flights[0]
    second = replace(delayed(first, 70), drone="D99")
    found = [c for c in replay(replace(plan, flights=(first, second))).conflicts if c.pad]
    assert [(c.pad, c.late_s) for c in found] == [(first.launch_pad, pytest.approx(10))]


def test_dense_traffic_gives_the_lateness_that_it_bears():
    # One narrow gate and no room for lanes: all the traffic passes one spot.
    wall = shapely.box(300, -3000, 340, 3000) - shapely.box(0, -14, 400, 14)
    points = [(900, y) for y in range(-600, 601, 200)]
    scenario = Scenario(
        crs="local",
        area=shapely.box(500, -900, 1200, 900),
        station=(0, 0),
        users=[[900, 0, 9]],
        no_fly=[wall],
    )
    plan = solve(
        with_operation(pinned_at(scenario, points), late_s=240, altitude_m=12, ceiling_m=26, duration_s=4000)
    )
    borne_s = plan.verdict.slack.late_launch_s
    assert plan.verdict.status == "conflicts" and 1 <= borne_s < 240
    assert f"more than {int(borne_s)} s late" in words.verdict(plan)
    assert replay(replace(plan, scenario=with_operation(plan.scenario, late_s=borne_s))).status == "verified"


@pytest.mark.parametrize("factor", [0.93, 1.2])
def test_a_track_that_the_autopilot_would_not_keep_fails(plan, factor):
    flight = plan.flights[0]
    track = np.array(flight.track)
    landing = np.flatnonzero(track[:, 3] >= flight.waypoints[-2].height_m)[-1]
    track[landing:, 0] = track[landing, 0] + (track[landing:, 0] - track[landing, 0]) * factor
    track[-1, 0] = track[-2, 0] + (flight.track[-1, 0] - flight.track[-2, 0]) * factor**4
    edited = replace(flight, track=track, sortie="edited", landing_battery=0.0)
    assert "unlike_waypoints" in [fault.message.code for fault in replay(with_flight(plan, 0, edited)).faults]


def test_flights_for_the_ideal_aircraft_fail_for_an_autopilot():
    scenario = field_scenario()
    ideal = solve(scenario.replace(drone=scenario.drone.replace(autopilot=None)), effort=0.1)
    assert "track" in kinds(replace(ideal, scenario=scenario))


@pytest.mark.parametrize("autopilot", ["px4", "dji"])
def test_autopilots_that_have_not_been_flown_carry_a_wider_margin(plan, autopilot):
    drone = presets.field_drone().replace(autopilot=autopilot)
    other = solve(field_scenario(drone=drone), effort=0.1)
    assert other.verdict.status == "verified"
    assert other.verdict.slack.late_launch_s >= 35 and plan.verdict.slack.late_launch_s >= 25 - 1e-6


@settings(max_examples=200)
@given(st.integers(0, 10**6))
def test_the_least_distance_over_all_delays_agrees_with_brute_force(seed):
    random = np.random.default_rng(seed)
    a_s, b_s, late_s = random.uniform(1, 30, 3)
    lead_s, offset = -random.uniform(0, a_s + late_s), random.normal(0, 60, 3)
    a_velocity, b_velocity = random.normal(0, 5, (2, 3)) * random.integers(2, size=(2, 1))
    b_velocity = a_velocity if seed % 7 == 0 else b_velocity
    columns = 0, 1, lead_s, a_s, b_s, offset, a_velocity, b_velocity
    (exact_m,), _ = _Pairs(*(np.array([column]) for column in columns)).nearest(late_s)
    u, v = np.meshgrid(np.linspace(0, a_s, 300), np.linspace(0, b_s, 300))
    distances_m = np.linalg.norm(offset + u[..., None] * a_velocity - v[..., None] * b_velocity, axis=2)
    sampled_m = distances_m[abs(lead_s + u - v) <= late_s].min()
    assert sampled_m - 2.5 <= exact_m <= sampled_m + 1e-9
