import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.scenarios import paper_settings
from uavplanner_gui.model import presets
from uavplanner_gui.model.coverage import coverage_of
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.link_budget import binding, budget_radius_m
from uavplanner_gui.model.radio import best_altitude_m, link_radius_m, path_loss, rate_bps
from uavplanner_gui.model.scenario import Scenario

PAPER = paper_settings()
RADIO, OPERATION = PAPER["radio"], PAPER["operation"]


def serve(users, points, radio=RADIO):
    return coverage_of(Scenario(radio=radio, operation=OPERATION)).serve(users, points)


def test_worked_rates():
    assert rate_bps(RADIO, 100, [0, 50, 100]) == pytest.approx([991_387.5, 840_343.9, 579_226.5], abs=0.1)


def test_losses_averaged_in_decibels():
    # At 45°, urban: p = 1 / (1 + 9.61 exp(-0.16 (45 - 9.61))) = 0.96769. Free space at 141.42 m: 83.062 dB.
    urban = RADIO.replace(**presets.environments()["urban"].values)
    assert 10 * math.log10(path_loss(urban, 100, 100)) == pytest.approx(
        83.062 + 0.96769 + 0.03231 * 20, abs=2e-3
    )


@pytest.mark.parametrize(
    ("environment", "angle_deg"),
    [("suburban", 20.34), ("urban", 42.44), ("dense-urban", 54.62), ("high-rise", 75.52)],
)
def test_the_best_altitude_gives_the_published_angle(environment, angle_deg):
    radio = RADIO.replace(**presets.environments()[environment].values, max_path_loss_db=105)
    altitude_m = best_altitude_m(radio, ceiling_m=1500)
    assert math.degrees(math.atan2(altitude_m, link_radius_m(radio, altitude_m))) == pytest.approx(
        angle_deg, abs=0.2
    )


def test_the_best_altitude_stays_under_the_ceiling():
    assert best_altitude_m(presets.field_radio(), 120) == 120


def test_the_link_radius_in_free_space():
    radio = RADIO.replace(nlos_loss_db=0, max_path_loss_db=100)
    slant_m = 1e5 * 299_792_458 / (4 * math.pi * 2.4e9)
    assert link_radius_m(radio, 100) == pytest.approx(math.sqrt(slant_m**2 - 100**2))
    assert link_radius_m(radio.replace(max_path_loss_db=60), 100) == 0
    with pytest.raises(InputError, match="no link budget"):
        link_radius_m(radio.replace(max_path_loss_db=None), 100)


@pytest.mark.parametrize(
    ("uplink_db", "gain_db", "loss_db", "limit"),
    [(None, 0, 100, "downlink"), (104, 6, 106, "downlink"), (94, 0, 94, "uplink"), (94, 3, 97, "uplink")],
)
def test_the_weaker_direction_sets_the_radius_and_antennas_help_both(uplink_db, gain_db, loss_db, limit):
    radio = RADIO.replace(
        nlos_loss_db=0, max_path_loss_db=100, uplink_path_loss_db=uplink_db, antenna_gain_db=gain_db
    )
    slant_m = 10 ** (loss_db / 20) * 299_792_458 / (4 * math.pi * 2.4e9)
    assert link_radius_m(radio, 100) == pytest.approx(math.sqrt(slant_m**2 - 100**2))
    assert binding(radio, 100) == limit


def test_the_radius_stops_at_the_radio_horizon():
    radio = RADIO.replace(max_path_loss_db=200)  # 4.122 km x (sqrt(100) + sqrt(1.5))
    assert budget_radius_m(radio, 100) == pytest.approx(46_268, abs=5)
    assert binding(radio, 100) == "radio horizon"


def test_a_user_joins_the_first_nearest_point_rim_included():
    users = np.array([[50.0, 0, 2], [-100, 0, 1], [-100.001, 0, 7], [100, 0, 4]])
    service = serve(users, np.array([[0.0, 0], [100, 0]]))
    assert service.owner.tolist() == [0, 0, -1, 1]
    assert service.people.tolist() == [3, 4]
    assert service.capacity_bps == pytest.approx([2 * 840_343.9 + 579_226.5, 4 * 991_387.5])


def test_a_full_radio_shrinks_people_and_capacity_alike():
    service = serve(np.array([[0.0, 0, 40]]), np.zeros((1, 2)), RADIO.replace(max_people=10))
    assert (service.people[0], service.capacity_bps[0]) == pytest.approx((10, 9_913_875))


@given(st.integers(0, 10_000))
def test_service_agrees_with_brute_force(seed):
    random = np.random.default_rng(seed)
    users, points = random.integers(1, 9, (30, 3)) * 50.0, random.integers(1, 9, (4, 2)) * 50.0
    people = [0.0] * 4
    for x, y, heads in users:
        distances = [math.dist((x, y), point) for point in points]
        if min(distances) <= 100:
            people[distances.index(min(distances))] += heads
    assert serve(users, points).people.tolist() == people
