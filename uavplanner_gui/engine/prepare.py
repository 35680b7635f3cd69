"""From a scenario to a problem in metres, refusing with the cause whatever cannot be planned."""

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.engine.airspace import airspace_of, hoverable, reachable
from uavplanner_gui.engine.allowance import cautious_budget, shortest_hover_s
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.routes import Airspace
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.coverage import coverage_of
from uavplanner_gui.model.errors import InfeasibleError, InputError
from uavplanner_gui.model.frame import polygons_of
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.rotation import Budget
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.words import count


def prepare(scenario: Scenario) -> Problem:
    require_people(scenario)
    if scenario.goal.points is not None and scenario.goal.points < len(scenario.pinned):
        raise InputError(
            f"{len(scenario.pinned)} points are pinned, but the goal has only "
            f"{count(scenario.goal.points, 'hover point')}. Raise it, or unpin some."
        )
    frame, airspace, coverage = scenario.frame, airspace_of(scenario), coverage_of(scenario)
    budget, min_hover_s = cautious_budget(scenario), shortest_hover_s(scenario)
    if not coverage.radius_m:
        raise InfeasibleError(
            f"A relief must wait {coverage.lanes.gap_m:g} m above or below its point, and would reach nobody "
            "from there. Widen the radius, change the altitude, or reduce the separation."
        )
    radio = scenario.radio
    if radio.demand_bps and radio.demand_bps > (most_bps := radio.bandwidth_hz * radio.top_bps_per_hz):
        raise InfeasibleError(
            f"No cell can carry the demand: one person needs {radio.demand_bps:,.0f} bit/s, and a whole cell "
            f"gives {most_bps:,.0f} at best. Ask for less, or choose a radio with more bandwidth."
        )
    longest_s = _longest_trip_s(scenario, budget, min_hover_s)

    area = frame.shape_to_metres(scenario.area)
    pinned = frame.to_metres(scenario.pinned).reshape(-1, 2)
    _check_pinned(pinned, area, hoverable(scenario, area), airspace, longest_s)

    # A hair inside the area, so that no point falls out of it on the way back to degrees.
    inner = area.buffer(-0.02 if scenario.geographic else -1e-6, join_style="mitre")
    region = reachable(hoverable(scenario, area if inner.is_empty else inner), airspace, longest_s)
    problem = Problem(
        users=scenario.users_in_metres.copy(),  # writable, as the kernels are compiled for
        region=region,
        pinned=pinned,
        airspace=airspace,
        budget=budget,
        coverage=coverage,
        operation=scenario.operation,
        goal=scenario.goal,
        min_hover_s=min_hover_s,
        spacing_m=coverage.lanes.point_spacing_m,
        radius_m=coverage.radius_m * (1 - (1e-4 if scenario.geographic else 1e-9)),
    )
    if not problem.in_reach.any():
        raise InfeasibleError(_why_out_of_reach(problem, area, longest_s, ground_of(scenario).known))
    return problem


def reach(scenario: Scenario) -> Geometry:
    """Where a drone from the station could hover, in the scenario's coordinates."""
    airspace = airspace_of(scenario)
    longest_s = _longest_trip_s(scenario, cautious_budget(scenario), shortest_hover_s(scenario))
    return scenario.frame.shape_from_metres(
        reachable(hoverable(scenario, airspace.within(longest_s)), airspace, longest_s)
    )


def require_people(scenario: Scenario) -> None:
    if scenario.area is None:
        raise InputError("There is no service area yet. Draw one on the map, or import it.")
    if not len(scenario.users_in_area):
        outside = scenario.all_users[:, 2].sum()
        raise InputError(
            f"There are no users in the service area: {count(outside, 'person', 'people')} outside it. "
            "Enlarge the area, or check that latitude and longitude are not swapped."
            if outside
            else "There are no users in the service area. Import people, or place clusters on the map."
        )


def _longest_trip_s(scenario: Scenario, budget: Budget, min_hover_s: float) -> float:
    longest_s = budget.longest_travel_s(min_hover_s)
    if longest_s <= 0:
        operation = scenario.operation
        raise InfeasibleError(
            f"The drone can reach 0 m: its battery does not last the climb to {operation.altitude_m:g} m, a "
            f"{operation.handover_s:g} s handover and the descent with {operation.reserve:.0%} in reserve. "
            "Use a larger battery, fly lower, or shorten the handover."
        )
    return longest_s


def _check_pinned(
    pinned: Floats, area: Geometry, with_room: Geometry, airspace: Airspace, longest_s: float
) -> None:
    for number, position in enumerate(pinned, 1):
        point = shapely.Point(position)
        if area.distance(point) > 0.01:
            raise InputError(f"Pinned point {number} is outside the service area. Move it, or unpin it.")
        if airspace.zones.intersects(point):
            raise InputError(
                f"Pinned point {number} is in a no-fly zone or its margin. Move it, or unpin it."
            )
        if not with_room.dwithin(point, 0.01) or airspace.obstacles.intersects(point):
            raise InputError(
                f"At pinned point {number} the terrain has no height, or a roof or a steep slope leaves no "
                "room to hover. Move it, or unpin it."
            )
        trip_s = airspace.cruise_equivalents_s(position)[0]
        if trip_s > longest_s:
            cause = "walled off by no-fly zones or obstacles" if np.isinf(trip_s) else "beyond battery range"
            raise InfeasibleError(
                f"Pinned point {number} is {cause}. {_range_in_words(airspace, longest_s)} "
                "Unpin it, or move it or the station."
            )


def _range_in_words(airspace: Airspace, longest_s: float) -> str:
    rim_m = np.hypot(*(shapely.get_coordinates(airspace.within(longest_s)) - airspace.station).T)
    distance = f"{rim_m.min():.0f} m"
    if rim_m.max() > rim_m.min() + 1:
        distance += f" along the wind and {rim_m.max():.0f} m across it"
    return f"The drone can reach {distance} from the station and still hover and come back."


def _why_out_of_reach(problem: Problem, area: Geometry, longest_s: float, over_ground: bool) -> str:
    airspace = problem.airspace
    open_sky = polygons_of(area & airspace.within(longest_s)).buffer(problem.coverage.radius_m)
    in_range = shapely.intersects_xy(open_sky, problem.users[:, 0], problem.users[:, 1]).any()
    if in_range and over_ground:
        return (
            "The terrain does not cover the people, or hills, tall buildings and no-fly zones leave no way "
            f"to them. {_range_in_words(airspace, longest_s)} Move the station, or check terrain and zones."
        )
    if in_range:
        return (
            "No-fly zones cover or wall off everybody in the service area, or make the way too long. "
            f"{_range_in_words(airspace, longest_s)} Move the station, or check the zones."
        )
    nearest_m = np.hypot(*(problem.users[:, :2] - airspace.station).T).min()
    return (
        f"The station is beyond battery range. {_range_in_words(airspace, longest_s)} The nearest people "
        f"are {nearest_m:.0f} m away. Move the station nearer, or use a drone with more endurance."
    )
