"""RFC 7946 GeoJSON. Each feature has a `kind`; flying heights are properties, not a third coordinate."""

from collections.abc import Iterator
from typing import Any

import shapely
from numpy.typing import ArrayLike
from shapely import Geometry

from uavplanner_gui.files.export.earth import Earth, elevation
from uavplanner_gui.files.export.launches import conflicts_of, gap_text
from uavplanner_gui.files.export.network import link_name, network_fields
from uavplanner_gui.files.json_text import json_bytes
from uavplanner_gui.model import words
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.backhaul import links_of
from uavplanner_gui.model.conflict_words import conflict_text
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.network_words import PAPER_MEASURE
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.model.plan import Circle, Plan

_Feature = dict[str, Any]
_HEIGHTS = "altitude_m counts from the ground below; on a route it is that of its hover points."


def geojson_file(plan: Plan, earth: Earth) -> bytes:
    about = f"{words.answer(plan)}.", words.held_back(plan), words.verdict(plan, anchored=True)
    document = {
        "type": "FeatureCollection",
        "name": plan.scenario.name,
        "description": " ".join(filter(None, about)),
        "heights": _HEIGHTS,
        "capacity": f"capacity_bps is C_n. {PAPER_MEASURE}",
        "features": [
            *_ground(plan, earth),
            *_circles(plan, earth),
            *_backhaul(plan, earth),
            *_conflicts(plan, earth),
            *_gaps(plan, earth),
        ],
    }
    return json_bytes(document)


def _ground(plan: Plan, earth: Earth) -> Iterator[_Feature]:
    scenario = plan.scenario
    assert scenario.station is not None
    yield _feature("area", "Service area", earth.shape(scenario.area))
    for number, zone in enumerate(scenario.no_fly, 1):
        margin_m = scenario.operation.no_fly_margin_m
        yield _feature("no_fly", f"No-fly zone {number}", earth.shape(zone), margin_m=margin_m)
    yield _feature("station", "Station", _point(earth, scenario.station), **elevation(plan, 0))
    for pad in plan.pads:
        yield _feature("pad", pad.id, _point(earth, pad.position), **elevation(plan, pad.ground_m))


def _circles(plan: Plan, earth: Earth) -> Iterator[_Feature]:
    for index, circle in enumerate(plan.circles):
        shared = {"circle": circle.id, "stroke": circle_colour(index)}
        for point in map(plan.point, circle.point_ids):
            served = {
                "people": point.people,
                "capacity_bps": point.capacity_bps,
                **network_fields(plan, point),
                "altitude_m": point.height_m,
                **elevation(plan, point.ground_m),
                **shared,
            }
            yield _feature(
                "disc", point.id, earth.footprint(point), radius_m=point.footprint.radius_m, **served
            )
            yield _feature("hover_point", point.id, _point(earth, point.position), **served)
        for sortie, route in _routes(plan, circle):
            rotation = {
                "drones": circle.drones,
                "hover_s": circle.hover_s,
                "altitude_m": plan.point(sortie[0]).height_m,
                **shared,
            }
            yield _feature("route", " > ".join(sortie), _line(earth, route), **rotation)


def _routes(plan: Plan, circle: Circle) -> list[tuple[tuple[str, ...], ArrayLike]]:
    """After a replan the circle's own are history, and may cross a new zone."""
    if not plan.changes:
        return list(zip(circle.sorties, circle.routes, strict=False))
    return [
        (tuple(visit.point for visit in flight.serves), [(each.x, each.y) for each in flight.waypoints])
        for flight in plan.sorties.values()
        if flight.circle == circle.id
    ]


def _gaps(plan: Plan, earth: Earth) -> Iterator[_Feature]:
    for gap in plan.felt_gaps:
        point = plan.point(gap.point)
        about = {"people": point.people, "description": gap_text(gap, None), **vars(gap)}
        yield _feature("gap", f"NO SERVICE: {point.id}", _point(earth, point.position), **about)


def _backhaul(plan: Plan, earth: Earth) -> Iterator[_Feature]:
    for point, ends in links_of(plan):
        yield _feature("backhaul", link_name(point), _line(earth, ends[:, :2]), via=point.via)


def _line(earth: Earth, positions: ArrayLike) -> Geometry:
    pieces = earth.lines(positions)
    return shapely.LineString(pieces[0]) if len(pieces) == 1 else shapely.MultiLineString(pieces)


def _conflicts(plan: Plan, earth: Earth) -> Iterator[_Feature]:
    for conflict in conflicts_of(plan):
        ground_m = float(ground_of(plan.scenario).heights_m(plan.scenario.frame.to_metres(conflict.position)))
        yield _feature(
            "conflict",
            f"NOT SEPARATED: {' and '.join(conflict.drones)}",
            _point(earth, conflict.position),
            time_s=conflict.time_s,
            altitude_m=conflict.height_m - ground_m,
            **elevation(plan, ground_m),
            distance_m=conflict.distance_m,
            late_s=conflict.late_s,
            pad=conflict.pad,
            description=conflict_text(conflict),
        )


def _point(earth: Earth, position: Position) -> Geometry:
    return shapely.Point(earth.position(position))


def _feature(kind: str, name: str, geometry: Geometry, **properties: Any) -> _Feature:
    properties = {"kind": kind, "name": name, **properties}
    return {"type": "Feature", "properties": properties, "geometry": geometry.__geo_interface__}
