import math

import pytest
import shapely

from tests.scenarios import field_scenario, paper_scenario, with_operation
from uavplanner_gui.engine.questions import fleet_curve, suggest_station
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.parameters import Goal

CORNERS = [[-200, -200, 40], [200, -200, 30], [200, 200, 20], [-200, 200, 10]]


def four_villages(**changes):
    """Each point takes 0.25 to 0.30 of a spare, so one spare serves three points but not four."""
    return with_operation(paper_scenario(users=CORNERS, **changes), rotation="shared")


def test_the_fleet_curve_by_hand():
    found = []
    plans = fleet_curve(four_villages(), found=found.append)
    assert [(plan.summary.drones, plan.summary.people_covered) for plan in plans] == [
        (2, 40),
        (3, 70),
        (4, 90),
        (6, 100),
    ]
    assert found == plans and all(plan.verdict.status == "verified" for plan in plans)


def test_a_stopped_curve_keeps_only_finished_plans():
    found = []
    plans = fleet_curve(four_villages(), found=found.append, should_stop=lambda: len(found) == 2)
    assert [plan.summary.stop_reason for plan in plans] == ["converged"] * 2


def test_the_suggested_site_is_the_near_edge_of_a_far_region():
    scenario = four_villages(station=(6000, 0), goal=Goal(kind="fleet", coverage=1))
    plan = suggest_station(scenario, shapely.box(1000, -3000, 6000, 3000))
    assert math.dist(plan.scenario.station, (1000, 0)) < 100
    assert plan.summary.drones == 6 < solve(scenario).summary.drones


def test_the_suggested_site_avoids_the_long_way_round_a_wall():
    wall = shapely.box(600, -2500, 700, 2500)
    region = shapely.box(800, -50, 900, 50) | shapely.box(-1600, -50, -1500, 50)
    plan = suggest_station(
        four_villages(station=None, no_fly=[wall], goal=Goal(kind="coverage", points=4)), region
    )
    assert plan.scenario.station[0] == pytest.approx(-1500, abs=1)


def test_a_site_at_real_coordinates_stays_in_its_region_and_out_of_zones():
    scenario = field_scenario()
    region = scenario.no_fly[0].buffer(0.001)
    site = shapely.Point(suggest_station(scenario, region).scenario.station)
    assert region.contains(site) and not scenario.no_fly[0].intersects(site)
    with pytest.raises(InfeasibleError, match="no-fly zone"):
        suggest_station(scenario, scenario.no_fly[0])
