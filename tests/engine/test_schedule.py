import numpy as np
import pytest
import shapely
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from tests.engine.sampling import fewest_people, least_distance_m, tracks_in_metres, unserved_seconds
from tests.scenarios import FIGURE_8, field_scenario, paper_scenario, pinned_at, with_operation
from uavplanner_gui.engine.schedule.clashes import ClashTable
from uavplanner_gui.engine.schedule.stagger import Timetable, stagger
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.model import presets
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.population import poisson_clusters
from uavplanner_gui.model.scenario import Scenario

goals = st.one_of(
    st.builds(Goal, kind=st.sampled_from(["efficiency", "coverage"]), points=st.integers(1, 9)),
    st.builds(Goal, kind=st.just("coverage"), drones=st.integers(3, 14)),
    st.builds(Goal, kind=st.just("fleet"), coverage=st.floats(0.2, 0.6)),
)
conditions = st.fixed_dictionaries(
    {
        "rotation": st.sampled_from(["shared", "circles"]),
        "wind_mps": st.floats(0, 8),
        "wind_from_deg": st.floats(0, 360),
        "radius_m": st.floats(100, 400),
    }
)
margins = st.fixed_dictionaries(
    {
        "separation_m": st.sampled_from([0, 2, 10, 30]),
        "handover_s": st.sampled_from([0, 12.5, 60]),
        "altitude_m": st.sampled_from([12, 45, 120]),
        "reserve": st.sampled_from([0, 0.35]),
        "no_fly_margin_m": st.sampled_from([0, 10, 60]),
        "duration_s": st.sampled_from([5, 700, 5000]),
    }
)


def random_plan(seed, goal, drone, operation):
    random = np.random.default_rng(seed)
    half_m = random.choice([400, 1200, 2500])
    area = shapely.box(-half_m, -half_m, half_m, half_m)
    centres = shapely.points(random.uniform(-half_m, half_m, (random.integers(4), 2)))
    scenario = Scenario(
        crs="local",
        area=area,
        station=random.uniform(-1.2 * half_m, 1.2 * half_m, 2),
        users=poisson_clusters(area, 120, 7, half_m / 10, seed),
        no_fly=shapely.buffer(centres, half_m / 5, quad_segs=2),
        drone=drone,
        operation=presets.field_operation().replace(**operation),
        goal=goal,
    )
    try:
        return solve(scenario, seed=seed, effort=0.05)
    except InfeasibleError:
        reject()


@settings(max_examples=40)
@given(st.integers(0, 10_000), goals, conditions)
def test_field_defaults_always_give_a_verified_plan_without_conflicts(seed, goal, operation):
    plan = random_plan(seed, goal, presets.field_drone(), {**operation, "duration_s": 5400})
    assert plan.verdict.status == "verified"
    assert plan.summary.drones_lower_bound <= plan.summary.drones <= (goal.drones or np.inf)
    assert least_distance_m(plan, step_s=0.5) >= 10
    assert unserved_seconds(plan) == 0


@settings(max_examples=60)
@given(st.integers(0, 10_000), goals, st.sampled_from(list(presets.aircraft())), conditions, margins)
def test_no_settings_give_a_plan_that_fails_or_hides_a_conflict(seed, goal, aircraft, operation, limits):
    plan = random_plan(seed, goal, presets.aircraft()[aircraft].drone(), {**operation, **limits})
    assert plan.verdict.faults == ()
    assert fewest_people(plan) >= plan.summary.people_covered
    assert unserved_seconds(plan) == 0
    if not plan.verdict.conflicts and plan.summary.drones < 20:
        assert least_distance_m(plan, step_s=0.5) >= limits["separation_m"]


def test_the_papers_flight_by_hand():
    plan = solve(pinned_at(paper_scenario(), [FIGURE_8["C"]]))
    flight = next(flight for flight in plan.flights if flight.sortie == "C1-P1")
    steps_s = [20, 31.46, 1637.94, 31.46, 20]
    assert np.diff(flight.track[:, 0]) == pytest.approx(steps_s, abs=0.005)
    assert flight.track[:, 3].tolist() == [0, 100, 100, 100, 100, 0]
    assert flight.landing_battery == pytest.approx(0, abs=1e-9)
    assert {flight.drone for flight in plan.flights} == {"D1", "D2"}


def test_start_up_and_stand_down_waste_little():
    ideal = field_scenario(drone=presets.field_drone().replace(autopilot=None))
    plan = solve(with_operation(ideal, late_s=0))
    for point in plan.points:
        visits = [visit for flight in plan.flights for visit in flight.serves if visit.point == point.id]
        assert -120 < visits[0].from_s <= 0
        assert (
            visits[1].from_s > 0.9 * plan.circles[0].hover_s / 4
        )  # the longest of four gaps between reliefs
        assert 7200 <= visits[-1].to_s < 7200 + 150


def test_a_drone_serves_from_the_point_itself_once_its_predecessor_has_left():
    plan = solve(field_scenario())
    flight = next(flight for flight in plan.flights if flight.sortie == "C1-P1")
    longest = np.diff(flight.track[:, 0]).argmax()
    assert flight.track[longest, 1:] == pytest.approx([*plan.point("P1").position, 100], abs=1e-9)


def test_a_crew_has_time_to_clear_each_pad():
    plan = solve(field_scenario(goal=Goal(kind="coverage", points=7)))
    for pad in plan.pads:
        times_s = [f.launch_s for f in plan.flights if f.launch_pad == pad.id]
        times_s += [f.landing_s for f in plan.flights if f.landing_pad == pad.id]
        assert np.diff(sorted(times_s)).min() >= 20


@pytest.mark.parametrize("origin", [(25.0, 70.0), (180.0, -17.0)])
def test_missions_come_out_right_far_north_and_across_the_antimeridian(origin):
    plan, usual = solve(field_scenario(origin)), solve(field_scenario())
    assert plan.verdict.status == "verified"
    assert plan.summary.people_covered == pytest.approx(usual.summary.people_covered, rel=0.01)
    assert max(np.hypot(track[:, 1], track[:, 2]).max() for track in tracks_in_metres(plan)) < 2500
    assert least_distance_m(plan) >= 10


def test_points_pinned_too_near_each_other_are_listed_as_conflicts():
    plan = solve(
        with_operation(pinned_at(paper_scenario(), [(0, 0), (0, 4)]), separation_m=10, duration_s=2000)
    )
    assert plan.verdict.status == "conflicts"
    assert min(conflict.distance_m for conflict in plan.verdict.conflicts) <= 4 + 1e-6


def test_shared_spares_reach_the_bound_on_figure_8():
    margins = {"reserve": 0.2, "handover_s": 30, "rotation": "shared"}
    plan = solve(with_operation(pinned_at(paper_scenario(), FIGURE_8.values()), **margins))
    (circle,) = plan.circles
    assert (circle.drones, circle.hover_s, circle.length_m) == pytest.approx((7, 1180.99, 4359.01), abs=0.005)
    assert plan.summary.drones_lower_bound == 7 < plan.summary.drones_paper_rotation


def test_a_clash_that_only_one_of_two_flights_sees_ends_the_staggering_all_the_same():
    first, second = np.array([-1, 0]), np.array([1, -1])
    alone, times_s = np.array([-1, -1]), np.array([0.0, 100.0])
    table = Timetable(
        times_s,
        np.zeros(2, int),
        first,
        second,
        alone,
        alone,
        times_s[1:],
        times_s[1:],
        0.001,
        0 * first,
        0 * first + 2,
    )
    one_sided = ClashTable(1, np.array([0, 2]), np.array([[-99.99, -99.0], [99.5, 100.5]]))
    launch_s, clashing = stagger(table, one_sided, 0.0, 0.0)
    assert launch_s == pytest.approx([0, 100]) and clashing.tolist() == [1]
