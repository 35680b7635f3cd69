"""Flying over terrain and roofs, and covering people behind ridges."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import Phase, given, reject, settings
from hypothesis import strategies as st

from tests.engine.hills import heights_above_ground, mountains, over, people_in_range, terrain_of
from tests.engine.sampling import least_distance_m
from tests.engine.test_replay import kinds
from tests.scenarios import pinned_at, with_operation
from uavplanner_gui import api
from uavplanner_gui.engine.replay import replay
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.files.export import ExportOptions, export
from uavplanner_gui.model import presets
from uavplanner_gui.model.diffraction import diffraction_db, obstruction
from uavplanner_gui.model.errors import InfeasibleError, InputError
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.population import poisson_clusters
from uavplanner_gui.model.terrain import Building

USERS = poisson_clusters(shapely.box(-1400, -1400, 1400, 1400), 250, 9, 160, seed=3)
FAR = [[900, 0, 10]]


def ridge(x, y):
    return 300 + np.maximum(0, 200 - 0.5 * abs(x))


@pytest.fixture(scope="module")
def across():
    return solve(pinned_at(over(terrain_of(ridge), FAR), [(900, 0)]))


@pytest.mark.parametrize(
    ("length_m", "ridges", "hertz", "v", "loss_db"),
    [
        (500, {}, 1.8e9, -3.841, 0),
        (1000, {500: 50}, 1.8e9, -0.161, 10.07),
        (1000, {700: 60}, 1.8e9, 6.926, 39.60),
        (2000, {1000: 80, 1600: 50}, 0.7e9, 4.442, 35.69),
    ],
)
def test_worked_diffraction(length_m, ridges, hertz, v, loss_db):
    terrain = terrain_of(lambda x, y: sum((x == at) * z for at, z in ridges.items()), cell_m=10)
    ground = ground_of(over(terrain, FAR))
    found = obstruction(ground, np.array([0, 0, 100.0]), np.array([[length_m, 0, 1.5]]), 299_792_458 / hertz)
    assert found[0] == pytest.approx(v, abs=0.001)
    assert diffraction_db(found, np.array([length_m]))[0] == pytest.approx(loss_db, abs=0.01)


def test_a_ridge_is_crossed_with_few_waypoints_and_paid_for(across):
    flat = solve(across.scenario.replace(terrain=None))
    least_m, most_m = heights_above_ground(across)
    assert across.verdict.status == "verified" and least_m >= 30 and most_m <= 120
    assert len(across.flights[0].waypoints) <= 14
    assert across.circles[0].hover_s < flat.circles[0].hover_s


def test_a_steep_leg_is_flown_slower(across):
    waypoints = across.flights[0].waypoints
    steps = np.diff([waypoint.place for waypoint in waypoints], axis=0)
    level_m, speeds_mps = np.hypot(*steps[:, :2].T), np.array([each.speed_mps for each in waypoints[1:]])
    rates_mps = (steps[:, 2] * speeds_mps)[level_m > 0] / level_m[level_m > 0]
    assert -4.001 <= rates_mps.min() <= rates_mps.max() <= 5.001 and speeds_mps[level_m > 0].min() < 15


def test_a_plan_for_flat_ground_fails_in_a_hillside(across):
    flat = solve(across.scenario.replace(terrain=None))
    fault, *_ = replay(replace(flat, scenario=across.scenario)).faults
    assert fault.kind == "ground" and fault.message.values["height_m"] < -80


@pytest.mark.parametrize(("change", "kind"), [({"clearance_m": 60}, "ground"), ({"ceiling_m": 105}, "track")])
def test_the_replay_holds_flights_to_the_clearance_and_the_ceiling(across, change, kind):
    assert kind in kinds(replace(across, scenario=with_operation(across.scenario, **change)))


def test_a_plan_over_terrain_comes_back_the_same(across, tmp_path):
    api.save(across, tmp_path / "plan.json")
    assert api.open_plan(tmp_path / "plan.json") == across


def test_missions_count_from_their_own_pad(tmp_path):
    plan = solve(
        over(terrain_of(lambda x, y: 300 + 0.2 * y), USERS, goal=Goal(kind="coverage", points=4)), effort=0.1
    )
    assert [pad.ground_m for pad in plan.pads] == pytest.approx(
        [0.2 * pad.position[1] for pad in plan.pads], abs=1e-3
    )
    export(plan, "waypoints", tmp_path, ExportOptions(anchor=(11, 46)))
    for name, flight in plan.sorties.items():
        items = np.loadtxt(tmp_path / f"{name}.waypoints", skiprows=1)
        hover_m = 0.2 * plan.point(flight.serves[0].point).position[1] + 100
        assert items[items[:, 4].argmax(), 10] == pytest.approx(hover_m - 0.2 * flight.track[0, 2], abs=0.01)


@settings(max_examples=10, phases=[Phase.generate])
@given(
    st.integers(0, 1000),
    st.sampled_from([150, 500, 900]),
    st.sampled_from(["shared", "circles"]),
    st.sampled_from([None, "ardupilot"]),
)
def test_any_mountains_are_flown_safely_and_counted_truly(seed, relief_m, rotation, autopilot):
    goal = [
        Goal(kind="coverage", points=4),
        Goal(kind="coverage", drones=7),
        Goal(kind="efficiency", points=3),
    ][seed % 3]
    scenario = with_operation(
        over(mountains(seed, relief_m), USERS, goal=goal), rotation=rotation, wind_mps=3
    )
    try:
        plan = solve(scenario.replace(drone=scenario.drone.replace(autopilot=autopilot)), effort=0.1)
    except InfeasibleError:
        reject()
    least_m, most_m = heights_above_ground(plan)
    assert plan.verdict.status == "verified" and least_m >= 30 and most_m <= 120.01
    assert least_distance_m(plan, step_s=0.5) >= 10
    assert 0.98 * people_in_range(plan) <= plan.summary.people_covered <= people_in_range(plan)
    assert plan.summary.drones_lower_bound <= plan.summary.drones
    assert plan.summary.people_covered <= (plan.summary.people_upper_bound or np.inf)


def test_the_search_knows_that_a_ridge_hides_people():
    # One disc holds either the 2 x 100 astride the ridge, or the 150 in the open.
    steep = terrain_of(lambda x, y: np.maximum(0, 160 - 0.8 * abs(x)) * (y > -400))
    users = [[-400, 600, 100], [400, 600, 100], [-900, -1200, 150]]
    assert solve(over(None, users)).summary.people_covered == 200
    plan = solve(
        over(steep, users).replace(
            area=shapely.box(-1500, -1500, 1500, 1500) - shapely.box(-110, -300, 110, 1600)
        )
    )
    assert plan.summary.people_covered == people_in_range(plan) == 150


def test_a_footprint_ends_at_a_ridge():
    plan = solve(pinned_at(over(terrain_of(ridge), [[-450, 0, 1]]), [(-450, 0)]))
    assert shapely.intersects_xy(plan.points[0].footprint.shape, [-400, 200, 500], 0).tolist() == [
        True,
        True,
        False,
    ]


def test_level_terrain_gives_the_same_answer_as_none():
    flat = over(None, USERS, goal=Goal(kind="coverage", drones=7))
    level, none = (
        solve(flat.replace(terrain=terrain_of(lambda x, y: 212.5)), effort=0.2),
        solve(flat, effort=0.2),
    )
    assert [point.position for point in level.points] == [point.position for point in none.points]
    assert (level.summary.people_covered, level.summary.drones) == (
        none.summary.people_covered,
        none.summary.drones,
    )
    assert level.circles[0].hover_s == pytest.approx(none.circles[0].hover_s)


@pytest.mark.parametrize(("height_m", "goes_round"), [(75, False), (150, True)])
def test_a_tower_is_overflown_or_gone_round(height_m, goes_round):
    tower = shapely.box(-100, -150, 100, 150)
    scenario = pinned_at(over(None, FAR, buildings=[Building(tower, height_m)]), [(900, 0)])
    plan = solve(scenario)
    places = np.array([waypoint.place for waypoint in plan.flights[0].waypoints])
    places = np.vstack([np.linspace(start, end, 500) for start, end in pairwise(places)])
    near = places[shapely.dwithin(tower, shapely.points(places[:, :2]), 15)]
    assert plan.verdict.status == "verified" and (not len(near)) == goes_round
    assert near[:, 2].min(initial=np.inf) >= height_m + 30
    assert "ground" in kinds(replace(solve(scenario.replace(buildings=())), scenario=scenario))


def test_no_flight_passes_over_unknown_ground():
    void = terrain_of(lambda x, y: np.where((abs(x) < 200) & (abs(y) < 200), np.nan, 300 + 0.02 * x))
    plan = solve(over(void, [*FAR, [0, 0, 4]]))
    assert (plan.verdict.status, plan.summary.people_covered) == ("verified", 10)
    assert shapely.LineString(plan.flights[0].track[:, 1:3]).distance(shapely.box(-200, -200, 200, 200)) >= 15
    assert "no height for 4 people" in " ".join(plan.notes)
    assert "ground" in kinds(replace(solve(pinned_at(over(None, FAR), [(900, 0)])), scenario=plan.scenario))


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"station": (-3000, 0)}, InputError, "no height at the station"),
        ({"station": (-2395, 0)}, InfeasibleError, "edge of the terrain"),
        (
            {"area": shapely.box(3000, -500, 4000, 500), "users": [[3500, 0, 5]]},
            InfeasibleError,
            "does not cover",
        ),
        (
            {"buildings": [Building(shapely.box(890, -5, 910, 5), 75)], "pinned": [(900, 0)]},
            InputError,
            "no room to hover",
        ),
    ],
)
def test_ground_that_cannot_be_used_is_refused_with_the_cause(changes, error, message):
    with pytest.raises(error, match=message):
        solve(over(terrain_of(ridge), FAR).replace(**changes))


def test_the_ideal_aircraft_pays_for_its_climbs_too():
    scenario = with_operation(pinned_at(over(terrain_of(ridge), FAR), [(900, 0)]), separation_m=0, late_s=0)
    plan = solve(scenario.replace(drone=presets.aircraft()["paper"].drone()))
    assert plan.verdict.status == "verified"
    assert min(flight.landing_battery for flight in plan.flights) >= scenario.operation.reserve
