"""A scenario's airspace: where its zones, its ground and its battery let a drone fly and hover."""

from functools import lru_cache

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.engine.climbs import FLAT, climbs_of
from uavplanner_gui.engine.obstacles import SPARE_M, Obstacles, obstacles_of
from uavplanner_gui.engine.routes import Airspace
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.errors import InfeasibleError, InputError
from uavplanner_gui.model.flight import FlightModel
from uavplanner_gui.model.frame import polygons_of
from uavplanner_gui.model.ground import Ground, ground_of
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.scenario import Scenario

_REACH_CELLS = 96
_DETOUR_ROOM_M = 3000.0  # round the mission, in which the ground is looked at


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


def hoverable(scenario: Scenario, shape: Geometry) -> Geometry:
    _, too_high, known = _obstacles(scenario)
    shape = shape if known is None or known.contains(shape) else polygons_of(shape & known)
    return shape if too_high.is_empty else polygons_of(shape - too_high)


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


def reachable(shape: Geometry, airspace: Airspace, longest_s: float) -> Geometry:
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
