"""What is under the pointer, and what to say about it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from uavplanner_gui.files.positions import format_position
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.conflict_words import conflict_text
from uavplanner_gui.model.network_words import network_lines
from uavplanner_gui.model.terrain import Buildings
from uavplanner_gui.model.words import count
from uavplanner_gui.ui.map.left_out import left_out_at
from uavplanner_gui.ui.map.outline import Outline
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.map.tools.base import GRAB_PX
from uavplanner_gui.ui.map.tools.handles import handles_of

_STATION_PX = 13
_LINE_PX = 4


@dataclass(frozen=True)
class Hit:
    kind: str  # one of the things that can be edited, or "point", "route" or "conflict"
    index: int
    part: str  # "mark", "edge" or "inside"; or a handle: "corner", "midpoint" or "resize"
    corner: int = 0


def hit_at(state: MapState, pixel: Floats) -> Hit | None:
    return next(hits_at(state, pixel), None)


def hits_at(state: MapState, pixel: Floats) -> Iterator[Hit]:
    """Topmost first: handles, then marks, then lines, then whatever the pointer is inside."""
    if state.picked is not None:
        for handles in handles_of(state):
            for row in nearest(handles.pixels, pixel):
                yield Hit(state.picked.kind, state.picked.index, handles.part, int(handles.corners[row]))
    yield from _marks(state, pixel)
    yield from _figures(state, state.camera.to_plane(pixel))


def nearest(pixels: Floats, pixel: Floats, within_px: float = GRAB_PX) -> list[int]:
    """The nearest row, if it is near enough."""
    distances = np.hypot(*(pixels - pixel).T)
    return [int(distances.argmin())] if len(pixels) and distances.min() <= within_px else []


def _marks(state: MapState, pixel: Floats) -> Iterator[Hit]:
    scenario, picture = state.scenario, state.picture
    for kind, pixels, within_px in (
        ("station", state.pixels(scenario.station or []), _STATION_PX),  # even under a hover point
        ("pin", state.pixels(scenario.pinned), GRAB_PX),
        ("point", state.pixels(picture.points if picture else []), GRAB_PX),
        ("cluster", state.camera.to_pixels(state.scene.cluster_centres()), GRAB_PX),
        ("conflict", state.pixels([conflict.position for conflict in state.scene.conflicts]), GRAB_PX),
    ):
        yield from (Hit(kind, index, "mark") for index in nearest(pixels, pixel, within_px))
    if "buildings" in state.shown:
        masts = Buildings.of(scenario.buildings).masts
        for index in nearest(state.camera.to_pixels(state.scene.masts()), pixel):
            yield Hit("building", int(masts[index]), "mark")


def _buildings_at(state: MapState, xy: Floats) -> list[int]:
    """Only those that are large enough on the screen to be meant."""
    buildings, position = Buildings.of(state.scenario.buildings), state.plane.position(xy)
    boxed = (buildings.bounds[:, :2] <= position) & (buildings.bounds[:, 2:] >= position)
    return [
        index
        for index in np.flatnonzero(boxed[:, 0] & boxed[:, 1]).tolist()
        if buildings.shapes[index].intersects(shapely.Point(position))
        and np.ptp(state.pixels(buildings.bounds[index]), axis=0).max() > GRAB_PX
    ]


def _figures(state: MapState, xy: Floats) -> Iterator[Hit]:
    scene, reach = state.scene, _LINE_PX * state.camera.scale
    small = {"cluster": scene.clusters()} | ({"zone": scene.zones()} if "zones" in state.shown else {})
    for kind, figures in (small | {"area": scene.area()}).items():
        yield from (Hit(kind, index, "edge") for index in figures.edge_near(xy, reach).tolist())
    if "routes" in state.shown:
        yield from (Hit("route", index, "edge") for index in scene.routes().near(xy, reach).tolist())
    if "buildings" in state.shown:
        yield from (Hit("building", index, "inside") for index in _buildings_at(state, xy))
    around = [
        (figures.geometries[index].area, kind, index)
        for kind, figures in small.items()
        for index in figures.near(xy).tolist()
    ]
    yield from (Hit(kind, index, "inside") for _, kind, index in sorted(around))  # the smallest first
    if scene.picture is not None and "discs" in state.shown:
        inside = scene.footprints().near(xy)
        away = np.hypot(*(scene.plane.project(scene.picture.points[inside]) - xy).T)
        yield from (Hit("point", index, "inside") for index in inside[np.argsort(away)].tolist())
    yield from (Hit("area", index, "inside") for index in scene.area().near(xy).tolist())


def tooltip_at(state: MapState, pixel: Floats) -> str:
    """People who are left out come before whatever they are inside."""
    hit = hit_at(state, pixel)
    if (hit is None or hit.part == "inside") and (people := left_out_at(state.scene, pixel)):
        return people
    return "" if hit is None or (hit.kind, hit.part) == ("area", "inside") else describe(state, hit)


def describe(state: MapState, hit: Hit) -> str:
    """For a tooltip. Plain text."""
    scenario, picture, units = state.scenario, state.picture, state.workspace.units
    match hit.part, hit.kind:
        case "corner", _:
            corner = state.outline(state.picked_thing).corner(hit.corner)
            return f"{format_position(corner, scenario.crs)}\nDrag to move, or double-click to type."
        case "midpoint", _:
            return "Drag or click to add a corner."
        case "resize", _:
            return "Drag to resize."
        case _, "area":
            return f"Service area, {units.area(Outline.of(scenario.crs, scenario.area).area_m2)}"
        case _, "zone":
            area_m2 = Outline.of(scenario.crs, scenario.no_fly[hit.index]).area_m2
            return f"No-fly zone {hit.index + 1}, {units.area(area_m2)}"
        case _, "cluster":
            cluster = scenario.clusters[hit.index]
            return f"{count(cluster.people, 'person', 'people')} within {units.length(cluster.radius_m)}"
        case _, "station" if scenario.station is not None:
            return f"Charging station\n{format_position(scenario.station, scenario.crs)}"
        case _, "pin":
            return f"Pinned hover point\n{format_position(scenario.pinned[hit.index], scenario.crs)}"
        case _, "building":
            return f"Building or mast, {units.length(scenario.buildings[hit.index].height_m)} tall"
        case _, "conflict":
            conflict = state.scene.conflicts[hit.index]
            return f"Conflict at {units.duration(conflict.time_s)}: {conflict_text(conflict, units.length)}"
    assert picture is not None
    if hit.kind == "route":
        return f"Route of circle {picture.circle_ids[picture.circle_of_route[hit.index]]}"
    name = picture.point_ids[hit.index]
    text = f"Hover point {name}, circle {picture.circle_id(hit.index)}"
    if picture.plan is not None and picture.standing == "current":
        point = picture.plan.point(name)
        text += f"\nServes {count(point.people, 'person', 'people')}"
        text += "".join(f"\n{line}" for line in network_lines(point, units.rate))
        if picture.scenario.terrain:
            over_station = units.height(point.ground_m + point.height_m)
            text += f"\n{units.height(point.height_m)} above the ground, {over_station} above the station"
    return text + ("\nDrag it to pin it." if hit.part == "mark" else "")
