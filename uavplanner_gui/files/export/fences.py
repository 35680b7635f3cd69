"""No-fly zones as exclusion fences: polygons with no holes, and few enough corners for an autopilot."""

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.files.export.earth import Earth
from uavplanner_gui.model.frame import polygons_of
from uavplanner_gui.model.plan import Plan

MAX_CORNERS = 63  # over all fences: PX4 stores 64 entries, some versions using one for a header; ArduPilot 70
_STRAIGHT_M = 0.1  # an edge that bends less than this in the projection needs no extra corner
_GROWTHS_M = 0.5 * 2.0 ** np.arange(12)
_CLEARANCE_KEPT = 0.3  # the share of the gap between a zone and the flights that a fence must leave


def exclusion_fences(plan: Plan, earth: Earth) -> list[list[list[float]]]:
    """Rings of [latitude, longitude], clockwise and not closed.

    Outlines are exact if they fit in `MAX_CORNERS`. Otherwise they are coarsened outwards, so that they
    still cover the zones and stay clear of the flights. No zone is ever left out to make them fit.
    """
    frame = plan.scenario.frame
    tracks = {flight.sortie: flight.path.xy for flight in plan.flights}
    flown = shapely.MultiLineString([frame.to_metres(track) for track in tracks.values()])
    zones = [
        piece
        for zone in plan.scenario.no_fly
        for part in shapely.get_parts(frame.shape_to_metres(zone))
        for piece in _without_holes(part.simplify(_STRAIGHT_M), flown)
    ]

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
    return rings(outlines)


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
    best, clearance_m = outline, zone.distance(flown) * _CLEARANCE_KEPT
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
