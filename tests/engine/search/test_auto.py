from concurrent.futures import Future
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.engine.search.judge import judge, most_people
from tests.scenarios import field_scenario, paper_scenario, with_operation
from uavplanner_gui.engine.layout import Control, Layout
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.engine.search import search
from uavplanner_gui.engine.search.initial import in_earlier_order
from uavplanner_gui.engine.search.placement import solver as auto
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.population import poisson_clusters

GOALS = [
    Goal(kind="efficiency", points=5),
    Goal(kind="coverage", points=5),
    Goal(kind="coverage", drones=9),
    Goal(kind="fleet", coverage=0.8),
]
VILLAGES = np.array([[-200.0, -200, 50], [200, -200, 30], [200, 200, 15], [-200, 200, 5]])


def plan(scenario, **control):
    problem = prepare(scenario)
    layout = search(problem, "auto", Control(**control))
    return layout, judge(problem, layout)


@settings(max_examples=40)
@given(
    seed=st.integers(0, 10_000),
    goal=st.sampled_from(GOALS),
    rotation=st.sampled_from(["circles", "shared"]),
    pinned=st.sampled_from([(), ((300, -300),), ((300, -300), (301, -300))]),
    max_people=st.sampled_from([None, 40]),
    zones=st.booleans(),
    separation_m=st.sampled_from([0, 15]),
    stopped=st.booleans(),
)
def test_every_layout_keeps_the_rules_and_is_reported_truly(
    seed, goal, rotation, pinned, max_people, zones, separation_m, stopped
):
    area = (
        shapely.box(-400, -400, 400, 400)
        - shapely.box(-100, -100, 100, 500)
        - shapely.box(-300, -50, -200, 50)
    )
    area |= shapely.box(-50, 100, 50, 200)
    users = poisson_clusters(area, 120, 6, 60, seed)
    users[:, 2] = np.random.default_rng(seed).uniform(0, 4, len(users))
    scenario = paper_scenario(area=area, users=users, goal=goal, pinned=pinned, station=(700, 0))
    scenario = with_operation(
        scenario, rotation=rotation, separation_m=separation_m, wind_mps=seed % 5
    ).replace(
        radio=scenario.radio.replace(max_people=max_people),
        no_fly=(shapely.box(200, -100, 600, 150),) if zones else (),
    )
    steps = []
    layout, verdict = plan(scenario, seed=seed, effort=0.2, report=steps.append, should_stop=lambda: stopped)

    last = steps[-1]
    assert np.array_equal(last.layout.points, layout.points)
    assert (last.people, last.drones) == (pytest.approx(verdict.people), verdict.drones)
    assert last.value == pytest.approx(verdict.efficiency if goal.kind == "efficiency" else verdict.people)
    assert stopped or {step.stage for step in steps} == {"A", "B"}
    if goal.kind != "fleet":
        assert (np.diff([step.value for step in steps]) >= 0).all()


@pytest.mark.parametrize("seed", range(6))
def test_small_coverage_problems_are_solved_to_the_optimum(seed):
    random = np.random.default_rng(seed)
    users = np.column_stack([random.uniform(-240, 240, (24, 2)), random.integers(1, 9, 24)])
    scenario = paper_scenario(users=users, area=shapely.box(-400, -400, 400, 400))
    scenario, most = scenario.replace(goal=Goal(kind="coverage", points=3)), most_people(users, 100, 3)
    # About one run in forty misses, and which one depends on how the processor rounds its sums.
    found = [plan(scenario, seed=run)[1].people for run in range(3)]
    assert max(found) == most and min(found) >= 0.95 * most


@pytest.mark.parametrize(
    ("goal", "points", "people", "drones"),
    [
        # Each village needs a point of its own, and up to three points share one spare.
        (Goal(kind="coverage", drones=2), 1, 50, 2),
        (Goal(kind="coverage", drones=4), 3, 95, 4),
        (Goal(kind="coverage", drones=5), 3, 95, 4),
        (Goal(kind="coverage", drones=40), 4, 100, 6),
        (Goal(kind="fleet", coverage=0.5), 1, 50, 2),
        (Goal(kind="fleet", coverage=0.51), 2, 80, 3),
        (Goal(kind="fleet", coverage=1), 4, 100, 6),
    ],
)
def test_no_point_or_drone_is_wasted(goal, points, people, drones):
    layout, verdict = plan(with_operation(paper_scenario(users=VILLAGES, goal=goal), rotation="shared"))
    assert (len(layout.points), verdict.people, verdict.drones) == (points, people, drones)


def test_a_far_crowd_is_passed_over_when_it_costs_too_many_drones():
    # The far village alone takes 5 drones; the three near ones take 4 together.
    users = np.array([[-5000.0, 0, 100], [0, 0, 40], [300, 200, 40], [300, -200, 40]])
    scenario = with_operation(
        paper_scenario(users=users, area=shapely.box(-5200, -250, 400, 250)), rotation="shared"
    )
    assert plan(scenario.replace(goal=Goal(kind="coverage", drones=5)))[1][1:] == (120, 4)
    assert plan(scenario.replace(goal=Goal(kind="coverage", drones=9)))[1][1:] == (220, 9)


def test_an_unreachable_share_gives_all_who_are_reachable():
    users = np.vstack([VILLAGES[:2], [15_000, 0, 500]])
    scenario = paper_scenario(users=users, area=shapely.box(-250, -250, 16_000, 250))
    layout, verdict = plan(scenario.replace(goal=Goal(kind="fleet", coverage=0.9)))
    assert (len(layout.points), verdict.people, verdict.drones) == (2, 80, 3)


def test_equal_coverage_is_settled_by_capacity():
    layout, _ = plan(paper_scenario(users=VILLAGES[:1], goal=Goal(kind="coverage", points=1)))
    assert np.hypot(*(layout.points[0] - VILLAGES[0, :2])) < 5


def test_full_radios_split_a_crowd():
    users = poisson_clusters(shapely.box(-40, -40, 40, 40), 90, 1, 30, seed=1)
    scenario = paper_scenario(users=users, radio=paper_scenario().radio.replace(max_people=30))
    layout, verdict = plan(scenario.replace(goal=Goal(kind="fleet", coverage=1)))
    assert (len(layout.points), verdict.people) == (3, 90)


def test_full_radios_stand_round_a_crowd_that_is_tighter_than_their_spacing():
    users = poisson_clusters(shapely.box(-10, -10, 10, 10), 400, 1, 5, seed=1)
    scenario = paper_scenario(users=users, radio=paper_scenario().radio.replace(max_people=100))
    scenario = with_operation(scenario, separation_m=10)
    assert plan(scenario.replace(goal=Goal(kind="fleet", coverage=0.9)))[1].people >= 360


def test_a_share_is_reached_though_its_last_person_takes_dozens_of_drones():
    users = np.array([[0.0, 0, 9], [-6650, 0, 1]])  # 7,050 m from the station at best leaves a 21 s hover
    scenario = paper_scenario(users=users, area=shapely.box(-7000, -250, 250, 250))
    _, verdict = plan(scenario.replace(goal=Goal(kind="fleet", coverage=1)))
    assert verdict.people == 10
    assert 80 < verdict.drones < 90


def test_people_inside_a_zone_are_served_from_its_edge():
    scenario = paper_scenario(users=VILLAGES[:1], no_fly=(shapely.Point(-200, -200).buffer(80),))
    assert plan(scenario.replace(goal=Goal(kind="coverage", points=1)))[1].people == 50


def test_a_dense_crowd_is_searched_merged_but_counted_exactly():
    users = poisson_clusters(shapely.box(-250, -250, 250, 250), 15_000, 4, 40, seed=2)
    steps = []
    _, verdict = plan(
        paper_scenario(users=users, goal=Goal(kind="fleet", coverage=0.9)), report=steps.append, effort=0.3
    )
    assert steps[-1].people == verdict.people >= 13_500


def test_with_every_point_pinned_only_stage_b_runs():
    steps = []
    scenario = paper_scenario(users=VILLAGES, pinned=tuple(map(tuple, VILLAGES[:, :2])))
    _, verdict = plan(scenario.replace(goal=Goal(kind="coverage", points=4)), report=steps.append)
    assert {step.stage for step in steps} == {"B"}
    assert (verdict.people, verdict.drones) == (100, 6)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"goal": Goal(kind="coverage", drones=1)}, "even one hover point.*at least 2 drones"),
        ({"goal": Goal(kind="coverage", drones=3), "station": (5500, 0)}, "at least 5 drones"),
        (
            {"goal": Goal(kind="coverage", drones=2), "pinned": ((0, 0), (90, 0))},
            "2 pinned points.*at least 3",
        ),
    ],
)
def test_too_few_drones_are_refused_with_the_fewest_that_would_do(changes, message):
    with pytest.raises(InfeasibleError, match=message):
        plan(paper_scenario(**changes))


def test_points_are_packed_into_a_tight_area_or_refused():
    strip = paper_scenario(area=shapely.box(0, 0, 300, 1), users=np.array([[150.0, 0.5, 1]]))
    strip = with_operation(strip, separation_m=10)  # 33 m apart, so ten fit
    assert len(plan(strip.replace(goal=Goal(kind="coverage", points=10)))[0].points) == 10
    with pytest.raises(InfeasibleError, match=r"10 hover points, not 11.*33 m apart"):
        plan(strip.replace(goal=Goal(kind="coverage", points=11)))


def test_the_seed_alone_decides_the_layout(monkeypatch):
    class NoThreads(auto.ThreadPoolExecutor):
        def submit(self, function, *arguments):
            future = Future()
            future.set_result(function(*arguments))
            return future

    scenario = field_scenario(goal=Goal(kind="coverage", drones=8))
    first, other = (plan(scenario, seed=seed, effort=0.3)[0] for seed in (5, 6))
    monkeypatch.setattr(auto, "ThreadPoolExecutor", NoThreads)
    again = plan(scenario, seed=5, effort=0.3)[0]
    assert np.array_equal(first.points, again.points)
    assert first.circles == again.circles
    assert not np.array_equal(first.points, other.points)


def test_stopping_ends_a_long_search_with_the_best_so_far():
    steps = []
    _, verdict = plan(paper_scenario(), effort=1000, report=steps.append, should_stop=lambda: len(steps) >= 4)
    assert len(steps) <= 5
    assert verdict.efficiency == pytest.approx(steps[-1].value)


@pytest.mark.parametrize("goal", GOALS)
def test_a_warm_start_keeps_the_plan_recognisable(goal):
    scenario = field_scenario(goal=goal)
    before, was = plan(scenario)
    after, now = plan(scenario, start=before, seed=1)
    moved = np.hypot(*(after.points - before.points).T) >= scenario.operation.radius_m / 2
    assert moved.sum() <= (now.people > was.people)  # one point may leave, but only for more people
    assert (
        now.efficiency >= was.efficiency * (1 - 1e-6)
        if goal.kind == "efficiency"
        else now.people >= was.people
    )


@pytest.mark.parametrize("goal", [*GOALS, Goal(kind="coverage", points=2), Goal(kind="efficiency", points=9)])
@pytest.mark.parametrize("stopped", [False, True])
def test_a_warm_start_is_repaired(goal, stopped):
    problem = prepare(with_operation(paper_scenario(goal=goal, pinned=((0, 0),)), separation_m=10))
    points = np.array([[1.0, 1], [900, 900], [901, 901], [-100, 50], [50_000, 0], [100, -100], [-200, -200]])
    start = Layout(points, ((tuple(range(7)),),))
    verdict = judge(problem, search(problem, "auto", Control(start=start, should_stop=lambda: stopped)))
    assert stopped or verdict.people >= 0.97 * judge(problem, search(problem, "auto", Control())).people


def test_points_keep_their_numbers_and_new_ones_take_the_vacant_numbers():
    earlier = np.array([[0.0, 0], [100, 0], [200, 0], [300, 0]])
    points = np.array([[301.0, 0], [100, 90], [1, 0], [199, 0], [99, 0]])
    assert in_earlier_order(points, earlier, pinned=0).tolist() == [2, 4, 3, 0, 1]
    assert in_earlier_order(np.array([[301.0, 0], [290, 90], [1, 0], [199, 0]]), earlier, 1).tolist() == [
        0,
        2,
        1,
        3,
    ]


def test_the_rim_is_respected():
    problem = prepare(
        paper_scenario(users=np.array([[-95.0, 0, 2], [95, 0, 1]]), goal=Goal(kind="coverage", points=1))
    )
    steps = []
    search(replace(problem, radius_m=90.0), "auto", Control(report=steps.append))
    assert steps[-1].people == 2
    assert judge(problem, search(problem, "auto", Control())).people == 3
