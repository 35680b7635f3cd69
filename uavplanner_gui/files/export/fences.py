"""No-fly zones as exclusion fences: polygons with no holes, and few enough corners for an autopilot."""

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.files.export.earth import Earth
from uavplanner_gui.files.export.folder import Tell
from uavplanner_gui.model.autopilot import AUTOPILOTS
from uavplanner_gui.model.frame import polygons_of
from uavplanner_gui.model.plan import Plan

MAX_CORNERS = 63  # over all fences: PX4 stores 64 entries, some versions using one for a header; ArduPilot 70
_STRAIGHT_M = 0.1  # an edge that bends less than this in the projection needs no extra corner
_GROWTHS_M = 0.5 * 2.0 ** np.arange(12)
_CLEARANCE_KEPT = 0.3  # the share of the gap between a zone and the flights that a fence must leave
_STRAY_M = max(each.drift_m + each.acceptance_m for each in AUTOPILOTS.values())


def exclusion_fences(plan: Plan, earth: Earth, tell: Tell) -> list[list[list[float]]]:
    """Rings of [latitude, longitude], clockwise and not closed, for the zones in the drone's range.

    Outlines are exact if they fit in `MAX_CORNERS`. Otherwise they are coarsened outwards, so that they
    still cover the zones and stay clear of the flights. No zone in range is left out to make them fit.
    """
    frame = plan.scenario.frame
    flown = shapely.MultiLineString([frame.to_metres(flight.path.xy) for flight in plan.sorties.values()])
    flown = flown.simplify(_STRAIGHT_M)
    zones = _zones_in_range(plan, flown, tell)

    def rings(outlines: list[Geometry]) -> list[list[list[float]]]:
        parts = shapely.get_parts([earth.shape(frame.shape_from_metres(outline)) for outline in outlines])
        return [shapely.get_coordinates(part.exterior)[:0:-1, ::-1].tolist() for part in parts]

    if not zones:
        return []
    outlines = zones
    for growth_m in _GROWTHS_M:
        if sum(map(len, rings(outlines))) <= MAX_CORNERS:
            break
        outlines = [_coarser(*pair, growth_m, flown) for pair in zip(zones, outlines, strict=True)]
    fences = rings(outlines)
    if (corners := sum(map(len, fences))) > MAX_CORNERS:
        tell(
            f"The fences have {corners} corners, and an autopilot may hold only {MAX_CORNERS}. "
            "If the upload is refused, delete the fences furthest from the route in the ground station."
        )
    return fences


def _zones_in_range(plan: Plan, flown: Geometry, tell: Tell) -> list[Geometry]:
    """Polygons in metres that a drone can fly to and back from, drawn back from where it may stray."""
    scenario, frame = plan.scenario, plan.scenario.frame
    station = shapely.Point(frame.to_metres(np.array(scenario.station)))
    reach_m = max(scenario.drone.farthest_m, station.hausdorff_distance(flown))
    window = station.buffer(reach_m, cap_style="square")
    zones = shapely.get_parts(list(frame.shapes_within(scenario.no_fly, reach_m)))
    zones = shapely.simplify(zones, _STRAIGHT_M)
    strayed = flown.buffer(_STRAY_M, cap_style="square", join_style="mitre", mitre_limit=1.1)
    if (near := shapely.dwithin(zones, flown, _STRAY_M - 2 * _STRAIGHT_M)).any():
        zones[near] = [polygons_of(zone - strayed) for zone in zones[near]]
        tell(
            f"Flights pass within {_STRAY_M:g} m of a no-fly zone. Its fence is drawn back there, or a "
            "normal sortie would breach it. To fence the whole zone, plan with a wider no-fly margin."
        )
    pieces = [piece for zone in shapely.get_parts(zones) for piece in _without_holes(zone, flown)]
    clipped = [min(each, polygons_of(each & window), key=shapely.get_num_coordinates) for each in pieces]
    return [part for part in shapely.get_parts(clipped) if part.distance(station) <= reach_m]


def _without_holes(zone: Geometry, flown: Geometry) -> list[Geometry]:
    """Holes that no flight uses are filled. The zone is cut in two through each of the others."""
    used = [hole for hole in zone.interiors if shapely.Polygon(hole).intersects(flown)]
    zone = shapely.Polygon(zone.exterior, used)
    if not used:
        return [zone]
    west, south, east, north = zone.bounds
    cut = shapely.Polygon(used[0]).representative_point().x
    halves = (zone & shapely.box(west, south, cut, north), zone & shapely.box(cut, south, east, north))
    parts = shapely.get_parts([polygons_of(half) for half in halves])
    return [piece for part in parts for piece in _without_holes(part, flown)]


def _coarser(zone: Geometry, outline: Geometry, growth_m: float, flown: Geometry) -> Geometry:
    """An outline of the zone with fewer corners than `outline`, if this much growth allows one."""
    best, clearance_m = outline, max(zone.distance(flown) * _CLEARANCE_KEPT, _STRAY_M)
    # Simplifying moves an edge by at most the tolerance, so growing by a little more covers the zone again.
    grown = zone.simplify(growth_m).buffer(1.01 * growth_m, join_style="mitre")
    for shape in (grown, zone.oriented_envelope.buffer(_STRAIGHT_M, join_style="mitre")):
        if shape.geom_type == "Polygon":
            solid = shapely.Polygon(shape.exterior)
            # Never down to a triangle, which fences off far more than the zone.
            fewer = 4 < len(solid.exterior.coords) < len(best.exterior.coords)
            near = solid.hausdorff_distance(zone) <= 4 * growth_m
            if fewer and near and solid.covers(zone) and solid.distance(flown) > clearance_m:
                best = solid
    return best
