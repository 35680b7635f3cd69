"""The things that can be placed on the map, and how a scenario changes when one of them does."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import shapely
from shapely import Geometry

from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import LOCAL, near_longitude, polygons_of, unwrap
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Building
from uavplanner_gui.ui.map.geodesy import carried
from uavplanner_gui.ui.map.outline import Outline

Kind: TypeAlias = Literal["area", "station", "zone", "cluster", "pin", "building"]

NOUNS: dict[Kind, str] = {
    "area": "the service area",
    "station": "the station",
    "zone": "the no-fly zone",
    "cluster": "the cluster",
    "pin": "the pin",
    "building": "the obstacle",
}
SHAPES = ("area", "zone")
_FIELDS = {
    "area": "area",
    "station": "station",
    "zone": "no_fly",
    "cluster": "clusters",
    "pin": "pinned",
    "building": "buildings",
}
_SINGLE = ("area", "station")


@dataclass(frozen=True)
class Picked:
    """The thing that is being edited, and perhaps one of its corners."""

    kind: Kind
    index: int = 0
    corner: int | None = None


def things(scenario: Scenario, kind: Kind) -> tuple[Any, ...]:
    held = getattr(scenario, _FIELDS[kind])
    if kind in _SINGLE:
        return () if held is None else (held,)
    return held


def index_of(held: Sequence[Any], thing: Any) -> int | None:
    """By identity first, since comparing thousands of shapes takes a moment."""
    same = (
        index for test in (operator.is_, operator.eq) for index, each in enumerate(held) if test(each, thing)
    )
    return None if thing is None else next(same, None)


def swapped(scenario: Scenario, kind: Kind, old: Any, new: Any) -> Scenario:
    """Put `new` in the place of `old`. With no `old` it is added, and with no `new` the old one goes.

    Things are named by value and not by number, because the scenario may change during a drag.
    """
    if kind in _SINGLE:
        return scenario.replace(**{_FIELDS[kind]: new})
    held = list(things(scenario, kind))
    index = len(held) if old is None else index_of(held, old)
    if index is None:
        raise InputError(f"{NOUNS[kind].capitalize()} has changed in the meantime. Select it and try again.")
    held[index : index + 1] = [] if new is None else [new]
    changes: dict[str, Any] = {_FIELDS[kind]: tuple(held)}
    if kind == "pin" and scenario.goal.points is not None and scenario.goal.points < len(held):
        changes["goal"] = scenario.goal.replace(points=len(held))
    return scenario.replace(**changes)


def middle_of(crs: str, building: Building) -> Position:
    x, y = shapely.get_coordinates(
        shapely.envelope(building.geometry if crs == LOCAL else unwrap(building.geometry)).centroid
    )[0]
    return float(x if crs == LOCAL else near_longitude(x, 0)), float(y)


def moved_building(crs: str, building: Building, start: Position, end: Position) -> Building:
    return replace(
        building, geometry=shapely.transform(building.geometry, lambda xy: carried(crs, xy, start, end))
    )


def combined_area(scenario: Scenario, shape: Geometry, how: str) -> Geometry:
    """The service area after a drawn shape has been used to "replace" it, "add" to it or "cut" from it."""
    area = scenario.area
    if area is None or how == "replace":
        return shape
    if scenario.geographic:
        area = unwrap(area)
        shape = unwrap(shape, area.bounds[0])
    result = polygons_of(area | shape if how == "add" else area - shape)
    if result.is_empty:
        raise InputError("That would cut away the whole service area. Draw a smaller shape.")
    if how == "cut" and result.equals(area):
        raise InputError("That lies outside the service area, so there is nothing to cut. Draw it inside.")
    return Outline.of(scenario.crs, result).shape
