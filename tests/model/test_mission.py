from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.scenarios import field_scenario
from tests.ui.results.plans import DRONE, small_plan
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.model.mission import battery_curve, drones_at, flights_by_drone, mission_span_s, phases
from uavplanner_gui.model.plan import Visit

PLAN = small_plan()
FIRST = PLAN.flights[0]  # 1000 m out, serving from 0 to 500 s


def test_phases_of_a_flight():
    assert phases(FIRST, DRONE) == [
        ("climb", -120, -100),
        ("transit", -100, 0),
        ("serve", 0, 500),
        ("return", 500, 620),
        ("turnaround", 620, 680),
    ]


def test_a_drone_is_in_transit_between_two_points():
    twice = replace(FIRST, serves=(Visit("P1", 0, 200), Visit("P2", 230, 500)))
    assert phases(twice, DRONE)[2:5] == [("serve", 0, 200), ("transit", 200, 230), ("serve", 230, 500)]


def test_service_that_begins_in_the_climb_is_shown_whole():
    early = replace(FIRST, serves=(Visit("P1", -105, 500),))
    assert phases(early, DRONE)[:2] == [("climb", -120, -105), ("serve", -105, 500)]


def test_battery_curve():
    spent_kj = [0, 12, 42, 222, 252, 255]
    assert battery_curve(FIRST, PLAN.scenario) == pytest.approx([1 - spent / 360 for spent in spent_kj])


@pytest.mark.parametrize(
    ("time_s", "x", "height_m", "phase", "spent_kj"),
    [
        (-120, 0, 0, "climb", 0),
        (-110, 0, 50, "climb", 6),
        (-75, 250, 100, "transit", 19.5),
        (0, 1000, 100, "serve", 42),
        (615, 0, 25, "return", 254.25),
    ],
)
def test_where_a_drone_is(time_s, x, height_m, phase, spent_kj):
    state = drones_at(PLAN, time_s)[0]
    assert (state.drone, state.circle, state.phase) == ("D1", "C1", phase)
    assert (*state.position, state.height_m) == pytest.approx((x, 0, height_m))
    assert state.battery == pytest.approx(1 - spent_kj / 360)


@given(st.floats(-200, 1200) | st.sampled_from([-120, 620, 1120]))
def test_just_the_airborne_drones_are_given(time_s):
    airborne = [each.drone for each in PLAN.flights if each.track[0, 0] <= time_s < each.track[-1, 0]]
    assert [state.drone for state in drones_at(PLAN, time_s)] == airborne


def test_a_drone_crosses_the_antimeridian_the_short_way():
    track = FIRST.track.copy()
    track[:, 1] = np.where(track[:, 1] > 0, -179.996, 179.996)
    plan = replace(PLAN, scenario=field_scenario(origin=(180, 0)), flights=(replace(FIRST, track=track),))
    longitudes = [drones_at(plan, time_s)[0].position[0] for time_s in (-75, -25, 575)]
    assert longitudes == pytest.approx([179.998, -179.998, 179.998], abs=1e-9)


def test_span_and_order_of_drones():
    assert mission_span_s(PLAN) == (-120, 1120)
    assert mission_span_s(replace(PLAN, flights=())) == (0, 1000)
    assert list(flights_by_drone(PLAN)) == ["D1", "D2", "D3", "D4", "D5", "D10"]


def test_curves_and_phases_agree_with_a_real_schedule():
    plan = solve(field_scenario())
    for flight in plan.flights:
        assert battery_curve(flight, plan.scenario)[-1] == pytest.approx(flight.landing_battery, abs=1e-6)
    for time_s in np.linspace(1, plan.scenario.operation.duration_s - 1, 40):
        assert sum(state.phase == "serve" for state in drones_at(plan, time_s)) >= len(plan.points)
