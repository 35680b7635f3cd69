"""Where in a region the station needs the fewest drones."""

from collections.abc import Callable

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.engine.build import layout_of
from uavplanner_gui.engine.prepare import prepare, require_people
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.frame import Frame, polygons_of
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario

_GRID = 13
_ROUNDS = 3


def suggest_station(
    scenario: Scenario,
    region: Geometry,
    *,
    start: Plan | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """The plan from the best site found in the region.

    Site and hover points take turns: the site that makes the points cheapest, then the best points
    for that site. With a fixed fleet, the drones that a site saves go to covering more people.
    """
    require_people(scenario)
    site = _first_site(scenario, region)
    plans: list[Plan] = []
    for _ in range(_ROUNDS):
        try:
            plans.append(solve(scenario.replace(station=site), start=start, should_stop=should_stop))
        except InfeasibleError as error:
            if error.best is None:
                if plans:
                    break
                raise
            refusal, start = error, error.best
        else:
            start = plans[-1]
        if start.summary.stop_reason == "cancelled":
            break
        site = _cheapest_site(start, region)
    if not plans:
        raise refusal
    return min(reversed(plans), key=_rank)


def _rank(plan: Plan) -> tuple[float, ...]:
    summary = plan.summary
    troubles = plan.verdict is None or plan.verdict.status != "verified"
    if plan.scenario.goal.drones is not None:
        return troubles, -summary.people_covered, summary.drones
    return troubles, summary.drones, -summary.people_covered


def _allowed(scenario: Scenario, frame: Frame, region: Geometry) -> Geometry:
    """The region in metres, less the zones with enough room for pads."""
    shape = frame.shape_to_metres(region)
    zones = frame.shapes_within(scenario.no_fly, np.abs(shape.bounds).max() * 2 + 1e4)
    operation = scenario.operation
    room_m = 1.05 * operation.no_fly_margin_m + 2 * operation.separation_m + 1
    inner = shape.buffer(-0.05)
    allowed = polygons_of((shape if inner.is_empty else inner) - shapely.union_all(zones).buffer(room_m))
    if allowed.is_empty:
        raise InfeasibleError("The marked region lies in or too near a no-fly zone. Mark another one.")
    return allowed


def _first_site(scenario: Scenario, region: Geometry) -> tuple[float, float]:
    users = scenario.users_in_metres
    middle = np.average(users[:, :2], axis=0, weights=users[:, 2])
    nearest = _onto(_allowed(scenario, scenario.frame, region), middle[None])[0]
    return tuple(scenario.frame.from_metres(nearest))


def _onto(allowed: Geometry, positions: Floats) -> Floats:
    """Each position, or the nearest allowed one."""
    lines = shapely.shortest_line(allowed, shapely.points(positions))
    return shapely.get_coordinates(lines)[::2]


def _cheapest_site(plan: Plan, region: Geometry) -> tuple[float, float]:
    """A grid search, narrowing in, on the lower bound's sum of spare drones before its ceiling."""
    scenario = plan.scenario
    problem, points = prepare(scenario), layout_of(plan, scenario).points
    allowed, budget = _allowed(scenario, scenario.frame, region), problem.budget

    def spares(trips_s: Floats) -> float:
        if trips_s.max() > budget.longest_travel_s(problem.min_hover_s):
            return np.inf
        return sum(budget.spares(trip_s, budget.cruise_w * trip_s) for trip_s in trips_s)

    best = problem.airspace.station
    west, south, east, north = allowed.bounds
    middle, half = np.array([west + east, south + north]) / 2, np.array([east - west, north - south]) / 2
    for _ in range(3):
        steps = np.linspace(-1, 1, _GRID)
        grid = middle + half * np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
        sites = np.vstack([best, np.unique(_onto(allowed, grid), axis=0)])
        one_way_s = problem.airspace.matrix_s(np.vstack([points, sites]))[
            1 + len(points) :, 1 : 1 + len(points)
        ]
        best = middle = sites[np.argmin([spares(2 * row) for row in one_way_s])]
        half = half * 2 / (_GRID - 1)
    return tuple(scenario.frame.from_metres(best))
