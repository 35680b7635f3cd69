import dataclasses
import math

import pytest
import shapely

from tests.files.export.plans import ANTIMERIDIAN, CAMERINO, small_plan, with_autopilot
from tests.scenarios import with_operation
from uavplanner_gui.model.failsafes import failsafes_for
from uavplanner_gui.model.returns import blocked_returns, farthest_return_m, return_height_m


@pytest.mark.parametrize(
    ("operation", "height_m"), [({}, 110), ({"separation_m": 15}, 115), ({"ceiling_m": 104}, 104)]
)
def test_a_return_is_above_every_flight_and_under_the_ceiling(operation, height_m):
    plan = small_plan()
    plan = dataclasses.replace(plan, scenario=with_operation(plan.scenario, **operation))
    assert return_height_m(plan) == height_m
    assert ("only 4 m above" in dict(failsafes_for(plan, "px4"))["Any return"]) == (height_m == 104)


@pytest.mark.parametrize("origin", [None, CAMERINO, ANTIMERIDIAN])
def test_a_return_from_the_middle_of_a_leg_can_be_blocked(origin):
    # C2-1 flies from (0, 400) to (300, 400). Only returns from between its waypoints meet this zone.
    assert blocked_returns(small_plan(origin, [shapely.box(60, 280, 100, 320)])) == ["C2-1"]
    assert blocked_returns(small_plan(origin, [shapely.box(200, 100, 450, 250)])) == []
    assert farthest_return_m(small_plan(origin)) == pytest.approx(610, abs=0.01)


@pytest.mark.parametrize("key", ["ardupilot", "px4", "dji"])
def test_failsafes_are_told_with_the_plans_figures(key):
    advice = dict(failsafes_for(small_plan(None), key))
    assert "25 %" in advice["Battery"] and "610 m" in advice["Remote control lost"]
    assert "NO-FLY ZONE from parts of C2-1" in advice["Any return"]


def test_px4_returns_early_when_its_flight_time_runs_short():
    plan = small_plan(None)
    east = plan.flights[0]
    east = dataclasses.replace(
        east, serves=(dataclasses.replace(east.serves[0], to_s=east.launch_s + 990.5),)
    )
    watts = dict.fromkeys(("hover_w", "cruise_w", "climb_w", "descent_w"), 360)
    plan = with_autopilot(dataclasses.replace(plan, flights=(east,)), "px4", battery_wh=110, **watts)
    home_s = 10 / 5 + 610 / 15 + 100 / 4 + 10 / 0.8
    early_s = 1.1 * home_s + 100 - (1100 - 990.5)
    assert f"{math.floor(early_s + 0.5)} s BEFORE" in dict(failsafes_for(plan, "px4"))["Flight time"]
