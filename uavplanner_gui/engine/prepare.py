"""From a scenario to a problem in metres, refusing with the cause whatever cannot be planned."""

from functools import lru_cache

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.engine.allowance import cautious_budget, shortest_hover_s
from uavplanner_gui.engine.climbs import FLAT, climbs_of
from uavplanner_gui.engine.obstacles import SPARE_M, Obstacles, obstacles_of
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.routes import Airspace
from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.coverage import coverage_of
from uavplanner_gui.model.errors import InfeasibleError, InputError
from uavplanner_gui.model.flight import FlightModel
from uavplanner_gui.model.frame import polygons_of
from uavplanner_gui.model.ground import Ground, ground_of
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.rotation import Budget
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.words import count

_REACH_CELLS = 96
_DETOUR_ROOM_M = 3000.0  # round the mission, in which the ground is looked at


@lru_cache(maxsize=2)  # most edits leave the station, zones, ground and wind alone
def _airspace(
    station: Position,
    flight: FlightModel,
    zones: tuple[Geometry, ...],
    margin_m: float,
    solid: tuple[Geometry, ...],
    hills: tuple[Ground, tuple[float, ...], float] | None,
) -> Airspace:
    return Airspace(station, flight, zones, margin_m, solid, climbs_of(flight, *hills) if hills else FLAT)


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
    _check_pinned(pinned, area, _hoverable(scenario, area), airspace, longest_s)

    # A hair inside the area, so that no point falls out of it on the way back to degrees.
    inner = area.buffer(-0.02 if scenario.geographic else -1e-6, join_style="mitre")
    region = _reachable(_hoverable(scenario, area if inner.is_empty else inner), airspace, longest_s)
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
        _reachable(_hoverable(scenario, airspace.within(longest_s)), airspace, longest_s)
    )


def airspace_of(scenario: Scenario) -> Airspace:
    if scenario.station is None:
        raise InputError("There is no charging station yet. Drop one on the map, or type its position.")
    drone, operation = scenario.drone, scenario.operation
    if drone.max_wind_mps is not None and operation.wind_mps > drone.max_wind_mps:
        raise InfeasibleError(
            f"The wind, {operation.wind_mps:g} m/s, is above the drone's limit of "
            f"{drone.max_wind_mps:g} m/s. Wait for less wind, or use another aircraft."
        )
    if operation.wind_mps >= drone.cruise_mps:
        raise InfeasibleError(
            f"The wind, {operation.wind_mps:g} m/s, is not below the cruise speed of {drone.cruise_mps:g} "
            "m/s, so a drone could not fly against it. Wait for less wind, or cruise faster."
        )
    lanes, flight, ground = Lanes.of(scenario), FlightModel.of(drone, operation), ground_of(scenario)
    margin_m = operation.no_fly_margin_m + lanes.drift_m
    zones = scenario.frame.shapes_within(scenario.no_fly, drone.farthest_m + lanes.pad_reach_m + margin_m)
    solid, _, known = _obstacles(scenario)
    station = shapely.Point(ground.station)
    if shapely.intersects(solid, station).any() or (known is not None and not known.contains(station)):
        raise InfeasibleError(
            "From the station a drone cannot keep the clearance and stay under the ceiling: it is at the "
            "edge of the terrain, or beside a gap in it, a cliff or a tall building. Move the station."
        )
    if known is not None and (zones or solid):  # a straight route never leaves it, but a detour could
        solid = (*solid, known.buffer(_DETOUR_ROOM_M, join_style="mitre") - known)
    band_m = operation.ceiling_m - operation.clearance_m
    hills = (ground, _mission_bounds(scenario, 0), band_m) if ground.hilly else None
    airspace = _airspace(tuple(ground.station), flight, zones, margin_m, solid, hills)
    if airspace.zones.intersects(station):
        raise InfeasibleError(
            f"The station is in a no-fly zone or its {margin_m:g} m margin. Move the station."
        )
    return airspace


def _obstacles(scenario: Scenario) -> Obstacles:
    ground, lanes, operation = ground_of(scenario), Lanes.of(scenario), scenario.operation
    if not ground.known:
        return Obstacles((), shapely.MultiPolygon(), None)
    if operation.altitude_m < operation.clearance_m + lanes.drift_m + 2 * SPARE_M:
        raise InfeasibleError(
            f"The hover altitude, {operation.altitude_m:g} m, must be a few metres above the clearance, "
            f"{operation.clearance_m:g} m. Fly higher, or reduce the clearance."
        )
    limits_m = min(lanes.hover_m, lanes.wait_m), operation.ceiling_m, operation.clearance_m, lanes.drift_m
    return obstacles_of(ground, _mission_bounds(scenario, _DETOUR_ROOM_M), *limits_m)


def _mission_bounds(scenario: Scenario, room_m: float) -> tuple[float, ...]:
    """Round the station and as much of the area as a drone could reach."""
    station, reach_m = scenario.frame.to_metres(scenario.station or ()), scenario.drone.farthest_m
    corners = station + reach_m * np.array([[-1, -1], [1, 1]])
    if scenario.area is not None:
        corners = np.clip(np.reshape(scenario.frame.shape_to_metres(scenario.area).bounds, (2, 2)), *corners)
    return (
        *(np.minimum(corners[0], station) - room_m).tolist(),
        *(np.maximum(corners[1], station) + room_m).tolist(),
    )


def _hoverable(scenario: Scenario, shape: Geometry) -> Geometry:
    _, too_high, known = _obstacles(scenario)
    shape = shape if known is None or known.contains(shape) else polygons_of(shape & known)
    return shape if too_high.is_empty else polygons_of(shape - too_high)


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
    pinned: Floats, area: Geometry, hoverable: Geometry, airspace: Airspace, longest_s: float
) -> None:
    for number, position in enumerate(pinned, 1):
        point = shapely.Point(position)
        if area.distance(point) > 0.01:
            raise InputError(f"Pinned point {number} is outside the service area. Move it, or unpin it.")
        if airspace.zones.intersects(point):
            raise InputError(
                f"Pinned point {number} is in a no-fly zone or its margin. Move it, or unpin it."
            )
        if not hoverable.dwithin(point, 0.01) or airspace.obstacles.intersects(point):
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


def _reachable(shape: Geometry, airspace: Airspace, longest_s: float) -> Geometry:
    """The part of a shape to which the round trip is short enough."""
    open_sky = airspace.within(longest_s)
    if airspace.obstacles.is_empty and not len(airspace.climbs.extras):
        return shape if open_sky.contains(shape) else polygons_of(shape & open_sky)
    parts = shapely.get_parts(open_sky - airspace.obstacles.buffer(0.01, join_style="mitre"))
    if not len(parts):
        return shapely.MultiPolygon()
    region = polygons_of(shape & parts[shapely.distance(parts, shapely.Point(airspace.station)).argmin()])
    if region.is_empty:
        return region

    # Detours and climbs bend the edge of the range, which is then found cell by cell.
    west, south, east, north = region.bounds
    cell_m = np.array([east - west, north - south]) / _REACH_CELLS
    centres = (west, south) + cell_m * (np.indices((_REACH_CELLS, _REACH_CELLS)).reshape(2, -1).T + 0.5)
    centres = centres[shapely.intersects_xy(region, *centres.T)]
    too_far = centres[airspace.cruise_equivalents_s(centres) > longest_s]
    if len(too_far):
        # Cells astride the region's edge were not tested, so they go with their neighbours.
        half_m = cell_m / 2 + cell_m.max()
        region = polygons_of(
            region - shapely.union_all(shapely.box(*(too_far - half_m).T, *(too_far + half_m).T))
        )
    return region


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
