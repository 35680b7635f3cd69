from functools import cache

import numpy as np
import pytest
import shapely

from tests.engine.search.judge import load, loads, partitions, quickest_s, sortie, travel_s
from tests.scenarios import FIGURE_8, paper_scenario, with_operation
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.engine.search import best_circles
from uavplanner_gui.engine.search.circles import exact
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.rotation import efficiency_bit_per_j


def random_case(seed, count, side_m=500):
    """Odd seeds have wind, lanes, a reserve and a zone in the way."""
    random = np.random.default_rng(seed)
    scenario = paper_scenario(station=(side_m / 2 + random.uniform(150, 2500), 0))
    if seed % 2:
        wall = shapely.box(side_m / 2 + 40, -200, side_m / 2 + 60, 100)
        changes = {"wind_mps": 3, "wind_from_deg": 50, "reserve": 0.1, "handover_s": 20, "separation_m": 10}
        scenario = with_operation(scenario, **changes).replace(no_fly=(wall,))
    return (
        prepare(scenario),
        random.uniform(-side_m / 2, side_m / 2, (count, 2)),
        random.lognormal(17, 1.5, count),
    )


def every_grouping(problem, points, capacity_bps, rotation):
    matrix_s = problem.airspace.matrix_s(points)

    @cache
    def circle(part):
        if rotation == "shared":
            sorties = [sortie(problem, travel_s(matrix_s, [stop]), 1) for stop in part]
        else:
            sorties = [sortie(problem, quickest_s(matrix_s, part), len(part))]
        return load(problem, sorties, capacity_bps[list(part)].sum())

    groupings = ([circle(part) for part in parts] for parts in partitions(list(range(len(points)))))
    return [circles for circles in groupings if None not in circles]


def fleet(circles):
    return sum(circle.drones for circle in circles)


def solved(problem, points, capacity_bps, objective, rotation):
    chains = best_circles(problem, points, objective=objective, rotation=rotation, capacity_bps=capacity_bps)
    return loads(problem, points, chains, capacity_bps)


@pytest.mark.parametrize("seed", range(12))
def test_circles_match_brute_force_for_both_objectives(seed):
    case = problem, _, _ = random_case(seed, 7 - seed % 3)
    options, battery_j = every_grouping(*case, "circles"), problem.budget.battery_j
    assert fleet(solved(*case, "fleet", "circles")) == min(map(fleet, options))
    assert efficiency_bit_per_j(solved(*case, "efficiency", "circles"), battery_j) == pytest.approx(
        max(efficiency_bit_per_j(circles, battery_j) for circles in options), rel=1e-9
    )


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("objective", ["fleet", "efficiency"])
def test_shared_spares_take_the_fewest_drones_and_then_the_fewest_circles(seed, objective):
    case = random_case(seed, 7, side_m=2000)
    found = solved(*case, objective, "shared")
    assert (fleet(found), len(found)) == min(
        (fleet(each), len(each)) for each in every_grouping(*case, "shared")
    )


def test_the_five_points_of_figure_8_share_two_spares_in_one_circle():
    problem, points = prepare(paper_scenario()), np.array(list(FIGURE_8.values()))
    (circle,) = solved(problem, points, np.ones(5), "fleet", "shared")
    assert (circle.drones, circle.hover_s) == (7, pytest.approx(1562.28, abs=0.01))


@pytest.mark.parametrize("seed", range(6))
def test_annealing_finds_what_the_exact_method_does(seed, monkeypatch):
    case = problem, _, _ = random_case(seed, 12)

    def both():
        efficiency = efficiency_bit_per_j(solved(*case, "efficiency", "circles"), problem.budget.battery_j)
        return efficiency, fleet(solved(*case, "fleet", "circles"))

    optimal = both()
    monkeypatch.setattr(exact, "MOST_POINTS", 11)
    assert both() == pytest.approx(optimal, rel=2e-3)


@pytest.mark.parametrize(
    ("seed", "count", "side_m"), [(0, 20, 500), (1, 40, 500), (2, 30, 4000), (4, 80, 4000)]
)
def test_shared_spares_come_close_to_the_lower_bound(seed, count, side_m):
    case = problem, points, _ = random_case(seed, count, side_m)
    bound = problem.budget.fleet_lower_bound(*problem.airspace.trips(points))
    drones = fleet(solved(*case, "fleet", "shared"))
    assert bound <= drones <= max(bound + 1, 1.05 * bound)
    assert drones <= fleet(solved(*case, "fleet", "circles"))


def test_sorties_are_flown_in_the_quickest_order():
    problem, points, _ = random_case(3, 20)
    matrix_s = problem.airspace.matrix_s(points)
    sorties = [stops for (stops,) in best_circles(problem, points, objective="fleet", rotation="circles")]
    assert max(map(len, sorties)) > 3
    for stops in sorties:
        assert travel_s(matrix_s, stops) == pytest.approx(quickest_s(matrix_s, stops))


def test_a_long_sortie_round_a_ring_is_untangled():
    angles = np.random.default_rng(0).permutation(np.arange(1, 20)) * 2 * np.pi / 20
    ring = 500 * np.column_stack([np.cos(angles), np.sin(angles)])
    order = exact.quickest_order(prepare(paper_scenario()).airspace.matrix_s(ring))
    assert np.abs(np.diff(angles[order])) == pytest.approx(2 * np.pi / 20)


def test_a_point_out_of_range_is_named():
    with pytest.raises(InfeasibleError, match="point 2 is walled off or beyond battery range"):
        best_circles(
            prepare(paper_scenario()), np.array([[0, 0], [9000, 0]]), objective="fleet", rotation="shared"
        )
