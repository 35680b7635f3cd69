import math
from itertools import combinations

import numpy as np
import pytest
import shapely
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.sparse.csgraph import dijkstra

from tests.scenarios import paper_settings
from uavplanner_gui.engine.routes import Airspace
from uavplanner_gui.model.flight import FlightModel

WALL = shapely.box(400, -300, 600, 100)


def flight(*wind):
    """At 10 m/s."""
    return FlightModel(paper_settings()["drone"], *wind)


@pytest.mark.parametrize(("from_deg", "seconds"), [(270, 266.67), (90, 266.67), (0, 230.94)])
def test_worked_round_trips_in_wind(from_deg, seconds):
    assert Airspace((0, 0), flight(5, from_deg)).round_trips_s([(1000, 0)])[0] == pytest.approx(
        seconds, abs=0.005
    )


def test_a_west_wind_blows_to_the_east():
    east = np.array([[0, 0], [1000.0, 0]])
    assert [flight(5, 270).cruise(leg).seconds for leg in (east, east[::-1])] == pytest.approx(
        (1000 / 15, 1000 / 5)
    )


def test_the_way_round_a_wall_is_the_short_side():
    airspace = Airspace((0, 0), flight(), zones=[WALL])
    assert airspace.round_trips_s([(1000, 0)])[0] == pytest.approx(
        2 * (2 * math.hypot(400, 100) + 200) / 10, abs=0.05
    )


@pytest.mark.parametrize(("margin_m", "spare_m"), [(10, 1.0), (80, 1.5)])
def test_a_detour_keeps_the_margin_and_little_more(margin_m, spare_m):
    route = Airspace((0, 0), flight(), zones=[WALL], margin_m=margin_m).route(
        np.zeros(2), np.array([1000.0, 0])
    )
    corner_m = math.hypot(400, 100)
    turn_rad = math.atan2(100, 400) + math.asin(margin_m / corner_m)
    shortest_m = 2 * (math.sqrt(corner_m**2 - margin_m**2) + margin_m * turn_rad) + 200
    assert shapely.LineString(route).distance(WALL) >= margin_m
    assert shortest_m <= shapely.LineString(route).length <= shortest_m + 2 * spare_m


def test_a_ring_walls_off_its_inside():
    ring = shapely.box(400, -200, 800, 200) - shapely.box(450, -150, 750, 150)
    assert np.isinf(
        Airspace((0, 0), flight(), zones=[ring]).round_trips_s([(600, 0), (900, 0)])
    ).tolist() == [
        True,
        False,
    ]


def wind_triangle_s(a, b, wind):
    course = (b - a) / np.linalg.norm(b - a)
    cross = course[0] * wind[1] - course[1] * wind[0]
    return np.linalg.norm(b - a) / (course @ wind + math.sqrt(100 - cross**2))


@settings(max_examples=25)
@given(st.integers(0, 10_000))
def test_routes_are_as_quick_as_a_full_visibility_graph(seed):
    random = np.random.default_rng(seed)
    zones = [
        shapely.MultiPoint(random.uniform(0, 700, 2) + random.uniform(0, 400, (4, 2))).convex_hull
        for _ in range(4)
    ]
    blocked, stops = shapely.union_all(zones), random.uniform(-100, 1100, (3, 2))
    assume(blocked.distance(shapely.MultiPoint(stops)) > 1)
    from_rad = random.uniform(0, 2 * math.pi)
    wind = -6 * np.array([math.sin(from_rad), math.cos(from_rad)])

    nodes = np.vstack([stops, np.unique(shapely.get_coordinates(blocked), axis=0)])
    legs_s, solid = np.zeros((len(nodes), len(nodes))), blocked.buffer(-1e-6)
    for a, b in combinations(range(len(nodes)), 2):
        if not solid.intersects(shapely.LineString(nodes[[a, b]])):
            legs_s[a, b], legs_s[b, a] = (
                wind_triangle_s(*nodes[[a, b]], wind),
                wind_triangle_s(*nodes[[b, a]], wind),
            )
    quickest_s = dijkstra(legs_s, indices=[0, 1, 2])
    tour_s = quickest_s[0, 1] + quickest_s[1, 2] + quickest_s[2, 0]
    assume(np.isfinite(tour_s))

    airspace = Airspace(stops[0], flight(6, math.degrees(from_rad)), zones)
    line, matrix_s = airspace.tour(stops[1:]), airspace.matrix_s(stops[1:])
    assert not blocked.intersects(shapely.LineString(line))
    assert airspace.flight.cruise(line).seconds == pytest.approx(tour_s, rel=2e-3)
    assert matrix_s[0, 1] + matrix_s[1, 2] + matrix_s[2, 0] == pytest.approx(
        airspace.flight.cruise(line).seconds
    )
