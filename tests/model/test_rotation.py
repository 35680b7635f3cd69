import math
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.scenarios import FIGURE_8, paper_settings
from uavplanner_gui.model.rotation import Budget, CircleLoad, Sortie, efficiency_bit_per_j, whole_drones

PAPER = paper_settings()


def budget(reserve=0.0, handover_s=0.0):
    return Budget.of(PAPER["drone"], PAPER["operation"].replace(reserve=reserve, handover_s=handover_s))


def length_m(names):
    return sum(
        math.dist(a, b) for a, b in pairwise([(500, 0), *(FIGURE_8[name] for name in names), (500, 0)])
    )


def test_vertical_energy_and_time_at_home():
    assert (budget().vertical_j, budget().home_s) == (8600, 340)


@pytest.mark.parametrize(
    ("chain", "reserve", "handover_s", "total_m", "hover_s", "fraction", "drones"),
    [
        ("C", 0, 0, 629.20, 1637.94, 1.2460, 2),
        ("ADE", 0, 0, 1284.69, 519.76, 3.9013, 4),
        ("CBADE", 0, 0, 1311.09, 311.22, 6.5137, 7),
        ("A B C D E", 0, 0, 4359.01, 1562.28, 6.3672, 7),
        ("CBADE", 0.2, 30, 1311.09, 210.96, 7.9441, 8),
        ("A B C D E", 0.2, 30, 4359.01, 1180.99, 6.9356, 7),
    ],
)
def test_worked_circles(chain, reserve, handover_s, total_m, hover_s, fraction, drones):
    sorties = [Sortie(length_m(names) / 10, length_m(names) * 24, len(names)) for names in chain.split()]
    energy = budget(reserve, handover_s)
    period_s = energy.hover_s(sorties)
    assert sum(map(length_m, chain.split())) == pytest.approx(total_m, abs=0.005)
    assert period_s == pytest.approx(hover_s, abs=0.005)
    assert energy.cycle_s(sorties, period_s) / period_s == pytest.approx(fraction, abs=5e-5)
    assert energy.drones(sorties, period_s) == drones


def test_a_rounding_error_costs_no_drone():
    assert [whole_drones(value) for value in (0.1 * 3 * 10, 3.000001)] == [3, 4]


def test_efficiency_by_hand():
    circles = [CircleLoad(2, 1, 1000, 5e6), CircleLoad(4, 3, 500, 9e6)]
    assert efficiency_bit_per_j(circles, 1e5) == pytest.approx((1e10 + 1.8e10) / (14 * 1e5))


def test_the_lower_bound_by_hand():
    # 100 s away: s = (351288 - 8600 - 24000) / 200 = 1593.44 and o = 440, so 0.2761 spares a point.
    assert [budget().fleet_lower_bound([100] * points, [24_000] * points) for points in (3, 4)] == [4, 6]


@given(st.lists(st.floats(0, 900), min_size=1, max_size=12))
def test_no_chain_beats_the_lower_bound_or_the_battery(trips_s):
    energy, sorties = budget(0.2, 30), [Sortie(trip_s, 240 * trip_s, 1) for trip_s in trips_s]
    hover_s = energy.hover_s(sorties)
    assert energy.drones(sorties, hover_s) >= energy.fleet_lower_bound(
        trips_s, [240 * trip_s for trip_s in trips_s]
    )
    assert max(energy.energy_j([sortie], hover_s) for sortie in sorties) == pytest.approx(0.8 * 97.58 * 3600)
