"""Shared cells and the backhaul, against hand calculation and an independent linear program."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy.optimize import OptimizeResult, linprog
from scipy.sparse import coo_array

from tests.engine.hills import bullington_v, ground_at, loss_db, mountains, over, terrain_of, urban_loss_db
from tests.engine.test_replay import kinds
from tests.scenarios import pinned_at
from uavplanner_gui import api
from uavplanner_gui.engine.search.cells import solver as cell_solver
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.engine.verify import verify
from uavplanner_gui.model import words
from uavplanner_gui.model.cells import cheapest_links
from uavplanner_gui.model.errors import InfeasibleError, InputError, PlannerError
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.plan import Footprint
from uavplanner_gui.model.population import poisson_clusters
from uavplanner_gui.model.service import connections

MESH = {"range_m": 900, "frequency_hz": 2.4e9, "mast_m": 6}


def shared(users, terrain=None, goal=None, **radio):
    scenario = over(terrain, users, goal=goal or Goal(kind="coverage", points=1))
    return scenario.replace(radio=scenario.radio.replace(**{"demand_bps": 40_000} | radio))


def town(rows, people, seed=1):
    return poisson_clusters(shapely.box(-1000, -1000, 1000, 1000), rows, 5, 200, seed) * (1, 1, people / rows)


def connected(scenario, points, channels):
    footprints = (Footprint(525),) * len(points)
    return connections(
        scenario, np.array(points, dtype=float), footprints, tuple(channels)
    ).service.people.sum()


def exact(scenario, points, channels):
    users, radio = scenario.users_in_area, scenario.radio
    distances_m = np.linalg.norm(np.array(points)[:, None] - users[:, :2], axis=2)
    if scenario.terrain:
        ground = ground_at(scenario)
        losses_db = np.array(
            [[loss_db(ground, point, user[:2]) for user in users.tolist()] for point in points]
        )
    else:
        losses_db = np.vectorize(urban_loss_db)(distances_m, 100)
    signals_w = 0.25 * 10 ** (-losses_db / 10)
    sinr = signals_w / (3.2e-13 + np.equal.outer(channels, channels) @ signals_w - signals_w)
    n, u = np.nonzero(
        (distances_m <= 525) & (losses_db <= urban_loss_db(525, 100) + 1e-9) & (sinr >= 10**-0.6)
    )
    airtime = radio.demand_bps / (1e7 * np.minimum(0.6 * np.log2(1 + sinr[n, u]), 4.4))
    rows = np.concatenate([u, len(users) + n, len(users) + len(points) + n])
    matrix = coo_array(
        (np.concatenate([np.ones(2 * len(n)), airtime]), (rows, np.tile(np.arange(len(n)), 3))),
        (len(users) + 2 * len(points), len(n)),
    )
    limits = [*users[:, 2], *[radio.max_people or 1e9] * len(points), *[1] * len(points)]
    return -linprog(-np.ones(len(n)), matrix, limits).fun


def exact_of(plan):
    return exact(plan.scenario, [p.position for p in plan.points], [p.channel for p in plan.points])


@pytest.mark.parametrize(
    ("channels", "max_people", "people"),
    [((1, 1), None, 1582.2), ((1, 2), None, 2177.7), ((1, 2), 700, 1400)],
)
def test_worked_values(channels, max_people, people):
    scenario = shared([[0, 0, 1000], [300, 0, 1000], [600, 0, 200]], channels=2, max_people=max_people)
    assert connected(scenario, [(0, 0), (500, 0)], channels) == pytest.approx(people, abs=0.05)


@settings(max_examples=12, phases=[Phase.generate])
@given(
    st.integers(0, 1000),
    st.sampled_from([60, 6000]),
    st.sampled_from([None, 300]),
    st.sampled_from([3000, 90_000]),
)
def test_the_count_is_never_above_the_linear_program_and_within_1_percent(seed, rows, max_people, demand_bps):
    random, users = np.random.default_rng(seed), town(rows, 4000, seed)
    scenario = shared(users, channels=2, max_people=max_people, demand_bps=demand_bps)
    points, channels = random.choice(users, 7)[:, :2] + random.normal(0, 30, (7, 2)), random.integers(1, 3, 7)
    best = exact(scenario, points, channels)
    assert 0.99 * best <= connected(scenario, points, channels) <= best * (1 + 1e-7)


@pytest.fixture(scope="module")
def camp():
    return solve(
        shared(town(150, 9000), goal=Goal(kind="coverage", points=6), channels=3, max_people=700), effort=0.3
    )


def test_a_plan_claims_what_its_cells_can_serve(camp):
    assert camp.verdict.status == "verified" and {point.channel for point in camp.points} == {1, 2, 3}
    assert camp.summary.people_covered == pytest.approx(exact_of(camp), rel=1e-4)
    assert all(p.people <= 700 and p.load <= 1 and p.throughput_bps == p.people * 40_000 for p in camp.points)
    assert (
        f"connect {camp.summary.people_covered:,.0f} of the {camp.summary.people_in_range:,.0f} people"
        in words.answer(camp)
    )
    assert sum(camp.summary.held_back.values()) == pytest.approx(9000 - camp.summary.people_covered)


def test_it_beats_a_plan_that_ignores_sharing():
    scenario = shared(town(150, 7000), goal=Goal(kind="coverage", points=5), max_people=None)
    blind = solve(scenario.replace(radio=scenario.radio.replace(demand_bps=None)), effort=0.3)
    assert solve(scenario, effort=0.3).summary.people_covered > 1.05 * exact_of(
        replace(blind, scenario=scenario)
    )


def test_a_plan_with_cells_comes_back_the_same_and_cannot_be_inflated(camp, tmp_path):
    api.save(camp, tmp_path / "plan.json")
    assert api.open_plan(tmp_path / "plan.json") == camp
    one_channel = replace(camp, points=tuple(replace(point, channel=1) for point in camp.points))
    more = replace(camp, summary=replace(camp.summary, people_covered=camp.summary.people_covered + 5))
    assert verify(one_channel).verdict.status == verify(more).verdict.status == "failed"


def test_one_small_cell_does_not_connect_a_camp():
    plan = solve(shared([[0, 0, 60_000]], demand_bps=3000, max_people=700))
    assert plan.summary.people_covered == pytest.approx(700)
    assert plan.summary.held_back == pytest.approx({"full": 59_300})
    assert "left out by full cells" in words.held_back(plan)


def test_interference_is_named_as_the_cause():
    scenario = pinned_at(shared([[0, 0, 900]], max_people=None), [(-40, 0), (40, 0)])
    assert list(solve(scenario).summary.held_back) == ["interference"]


@pytest.mark.parametrize(
    "goal",
    [Goal(kind="coverage", drones=8), Goal(kind="fleet", coverage=0.6), Goal(kind="efficiency", points=4)],
    ids=lambda goal: goal.kind,
)
def test_every_goal_with_terrain_channels_and_a_backhaul(goal):
    scenario = shared(town(80, 3000), mountains(4, 200), goal, channels=2, max_people=700, backhaul=MESH)
    plan, ground = solve(scenario, effort=0.3), ground_at(scenario)
    assert plan.verdict.status == "verified" and len({point.channel for point in plan.points}) == 2
    assert 0.99 * exact_of(plan) <= plan.summary.people_covered <= exact_of(plan) * (1 + 1e-6)
    places = {p.id: (*p.position, ground([p.position])[0] + 100) for p in plan.points} | {
        "station": (-1200, 0, 6)
    }
    for point in plan.points:
        assert math.dist(places[point.id], places[point.via]) <= 900
        assert bullington_v(ground, places[point.id], places[point.via], 2.4e9) <= -0.85


@pytest.fixture(scope="module")
def chain():
    """The people are 2,500 m from the mast. With 900 m links and a 525 m radius, that takes three points."""
    users = [[1300, 0, 100], [-1100, 0, 3]]
    return solve(
        shared(users, goal=Goal(kind="coverage", drones=9), demand_bps=None, backhaul=MESH), effort=0.5
    )


def test_relays_are_added_where_they_pay(chain):
    assert (chain.summary.people_covered, len(chain.points)) == (103, 3)
    (note,) = (note for note in chain.notes if note.code == "weakest_link")
    assert chain.point(note.values["point"]).via == "station" and note.values["people"] == 103


def test_the_replay_checks_each_link(chain):
    radio = chain.scenario.radio.replace(backhaul=MESH | {"range_m": 600})
    assert kinds(replace(chain, scenario=chain.scenario.replace(radio=radio))) == {"backhaul"}
    circular = tuple(replace(point, via=point.id) for point in chain.points)
    assert kinds(replace(chain, points=circular)) == {"backhaul"}


def test_what_cannot_work_says_why():
    with pytest.raises(InfeasibleError, match=r"No cell can carry the demand.*Ask for less"):
        solve(shared([[0, 0, 5]], demand_bps=5e7))
    wall = terrain_of(lambda x, y: np.maximum(0, 150 - 0.8 * abs(x + 900)))
    blind = shared([[0, 0, 5]], wall, backhaul=MESH).replace(area=shapely.box(-600, -300, 300, 300))
    with pytest.raises(InfeasibleError, match=r"mast has no clear link.*Raise the mast"):
        solve(blind, effort=0.1)
    with pytest.raises(InfeasibleError, match="Pinned point 1 has no chain"):
        solve(pinned_at(shared([[0, 0, 5]], backhaul=MESH), [(0, 0)]))
    with pytest.raises(InputError, match=r"radio\.backhaul\.mast_m"):
        shared([[0, 0, 5]], backhaul={"range_m": 900, "frequency_hz": 2.4e9})


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(-2, 2)), max_size=20))
def test_each_rows_cheapest_link_is_the_first_of_equals(links):
    rows, costs = np.array(links, dtype=int).reshape(-1, 2).T
    by_hand = [links.index(min(link for link in links if link[0] == row)) for row in sorted(set(rows))]
    assert cheapest_links(rows, costs.astype(float)).tolist() == by_hand


def test_a_start_from_merged_users_still_fills_every_seat(monkeypatch):
    monkeypatch.setattr(cell_solver, "_MOST_FIRST_ROWS", 100)
    goal = Goal(kind="coverage", points=3)
    plan = solve(shared(town(3000, 30_000), goal=goal, demand_bps=3000, max_people=700, channels=3))
    assert plan.verdict.status == "verified"
    assert plan.summary.people_covered == pytest.approx(3 * 700)
    assert plan.summary.people_total == pytest.approx(30_000)


def test_a_linear_program_that_gets_no_answer_is_tried_in_other_ways(monkeypatch):
    def connected_after(failures):
        left = iter([OptimizeResult(success=False, x=None)] * failures)
        monkeypatch.setattr("scipy.optimize.linprog", lambda *lp, **how: next(left, 0) or linprog(*lp, **how))
        return connected(shared([(0, 0, 500), (10, 0, 500)], max_people=300), [(0, 0)], [1])

    assert [connected_after(failures) for failures in (1, 2)] == pytest.approx([300, 300])
    with pytest.raises(PlannerError, match="could not be shared out"):
        connected_after(3)
