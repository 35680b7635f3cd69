"""Profiles, straight returns and the control link."""

import dataclasses

import numpy as np
import pytest
import shapely
from scipy.ndimage import gaussian_filter

import uavplanner_gui as uav
from tests.files.export.plans import ANTIMERIDIAN, CAMERINO, small_plan
from tests.ridge import ridge_plan, terrain_of
from uavplanner_gui.model import words
from uavplanner_gui.model.control_link import hidden_from_station
from uavplanner_gui.model.failsafes import failsafes_for
from uavplanner_gui.model.profile import profile_of
from uavplanner_gui.model.returns import returns_of
from uavplanner_gui.model.terrain import Building


def changed(plan, **changes):
    return dataclasses.replace(plan, scenario=plan.scenario.replace(**changes))


@pytest.mark.parametrize("origin", [None, CAMERINO, ANTIMERIDIAN])
def test_a_profile_counts_from_the_launch_pad(origin):
    plan = ridge_plan(origin=origin, pad_m=4)
    profile = profile_of(plan, plan.flights[0])
    on_top = abs(profile.along_m - 280).argmin()
    lines = profile.ground_m, profile.floor_m, profile.drone_m, profile.ceiling_m
    assert [line[on_top] for line in lines] == pytest.approx([146, 176, 196, 266], abs=0.1)
    assert profile.stops[0] == pytest.approx(("P1", 590, 36), abs=0.1)
    assert profile.route[[0, -1]] == pytest.approx(np.array([(0, 0), (1180, 0)]), abs=0.1)
    assert profile.pad_elevation_m == pytest.approx(504, abs=0.01)
    # Highest at the ridge's eastern foot: 200 - 160 * 150/260 + 60.
    assert (profile.least_clearance_m, profile.most_above_ground_m) == pytest.approx((50, 167.7), abs=1.5)


@pytest.mark.parametrize(("aside_m", "clearance_m"), [(14, 35), (16, 50)])
def test_a_profile_has_the_roofs_beside_the_track(aside_m, clearance_m):
    plan = changed(ridge_plan(origin=None), buildings=[Building(shapely.box(290, aside_m, 310, 40), 15)])
    assert profile_of(plan, plan.flights[0]).summary().startswith(f"Least clearance {clearance_m} m")


def test_a_sortie_that_only_goes_up_and_down_has_a_profile():
    plan = small_plan(None, east=[(0, 0, 0, 0), (20, 0, 0, 100), (25, 0, 0, 0)])
    assert (
        profile_of(plan, plan.flights[0]).summary() == "Least clearance 100 m; at most 100 m above the ground"
    )


@pytest.mark.parametrize("origin", [None, CAMERINO])
@pytest.mark.parametrize(
    ("ceiling_m", "height_m", "code"),
    [(120, 120, ["return_hits_ground"]), (160, 160, ["return_too_low"]), (180, 180, []), (300, 206, [])],
)
def test_a_return_clears_the_ridge_if_the_ceiling_allows(origin, ceiling_m, height_m, code):
    plan = ridge_plan(origin=origin, pad_m=4, ceiling_m=ceiling_m)
    returns = returns_of(plan)
    assert (returns.height_m, returns.needed_m) == pytest.approx((height_m, 146 + 30), abs=1)
    assert [note.code for note in returns.warnings] == code
    advice = dict(failsafes_for(plan, "ardupilot"))["Any return"]
    assert ("WOULD HIT" in advice) == (ceiling_m == 120)
    assert ("which is over the ceiling" in advice) == (ceiling_m < 300)


def test_a_mast_that_the_route_misses_raises_the_return_height():
    # Only returns from the middle of C2-1's northern leg pass it.
    mast = Building(shapely.box(95, 295, 105, 305), 140)
    plan = changed(small_plan(None, zones=()), buildings=[mast])
    (warning,) = returns_of(plan).warnings
    assert (warning.code, warning.values["sorties"]) == ("return_hits_ground", "C2-1")
    returns = returns_of(changed(plan, operation=plan.scenario.operation.replace(ceiling_m=200)))
    assert (returns.height_m, returns.warnings) == (170, [])


def test_a_return_over_a_void_is_reported():
    terrain = terrain_of(lambda x, y: np.where(np.hypot(x - 100, y - 300) < 30, np.nan, x / 100))
    (warning,) = returns_of(changed(small_plan(None), terrain=terrain)).warnings
    assert (warning.code, warning.values["sorties"]) == ("return_unknown_ground", "C2-1")


@pytest.mark.parametrize("seed", range(4))
def test_the_needed_return_height_agrees_with_trying_every_return(seed):
    hills_m = 900 * gaussian_filter(np.random.default_rng(seed).normal(size=(121, 161)), 6)
    terrain = terrain_of(
        lambda x, y: hills_m - hills_m[80, 40] + 200 * np.exp(-((np.hypot(x - 100, y - 250) / 90) ** 2))
    )
    plan = changed(small_plan(None), terrain=terrain)
    needed_m = 0
    for flight in plan.sorties.values():
        times_s = np.arange(flight.launch_s, flight.landing_s, 0.25)
        places = np.unique(
            [np.interp(times_s, flight.track[:, 0], each) for each in flight.track.T[1:]], axis=1
        )
        for x, y, height_m in places.T[np.hypot(*places[:2]) > 25]:
            left = np.array([-y, x]) / np.hypot(x, y)
            xy = np.linspace(0, 1, 150)[:, None, None] * (x, y) + np.linspace(-15, 15, 7)[:, None] * left
            floor_m = terrain.heights_at(xy).max() - terrain.heights_at((0, 0)) + 30
            needed_m = max(needed_m, floor_m * (height_m < floor_m))
    assert needed_m > 100 and returns_of(plan).needed_m == pytest.approx(needed_m, abs=3)


@pytest.mark.parametrize(("ridge_m", "hidden"), [(15, ([], [])), (25, (["P1"], ["C1-1"]))])
def test_a_ridge_cuts_the_control_link(ridge_m, hidden):
    # The line from the antenna to the drone, 40 m up at 610 m, is 17.6 m up where the ridge's top begins.
    assert hidden_from_station(ridge_plan(ridge_m, separation_m=0)) == hidden


def test_the_limits_tell_what_is_known_of_the_ground():
    assert "flat" in words.limits(small_plan().scenario)[0]
    hills = words.limits(uav.example("hills"))[0]
    assert "48 × 44 m" in hills and "flight only" in hills and "flat" not in hills


def test_the_hilly_example_is_verified_and_its_ridge_matters():
    plan = uav.solve(uav.example("hills"))
    assert plan.verdict.status == "verified" and "not checked" not in words.verdict(plan)
    assert {"return_hits_ground", "link_blocked"} <= {note.code for note in plan.notes}
    for flight in plan.sorties.values():
        profile = profile_of(plan, flight)
        assert profile.least_clearance_m > 29.9 and profile.most_above_ground_m < 120.1
