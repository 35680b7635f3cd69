"""All that a map is drawn from. It holds no widget, so a map can be painted anywhere."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias, TypeVar

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.plan import Conflict, Plan
from uavplanner_gui.model.population import Cluster
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Buildings
from uavplanner_gui.ui.map.basemap.base import Basemap
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.picture import Picture
from uavplanner_gui.ui.map.plane import Plane
from uavplanner_gui.ui.map.switches import ON_AT_FIRST
from uavplanner_gui.ui.theme import LIGHT, Theme
from uavplanner_gui.ui.units import Units
from uavplanner_gui.ui.workspace import Selection

Result = TypeVar("Result")
Box: TypeAlias = tuple[int, int, int, int]  # left, top, width and height, in pixels


def same_objects(first: Sequence[Any], second: Sequence[Any]) -> bool:
    return len(first) == len(second) and all(a is b for a, b in zip(first, second, strict=True))


class SceneCache:
    """What one frame of a map leaves for the next. Only one thread at a time may use it."""

    def __init__(self) -> None:
        self.taken: tuple[int, ...] = ()  # the pixels that labels and marks have, for a tool's own `Labels`
        self._results: dict[str, tuple[Sequence[Any], Any]] = {}

    def get(self, name: str, inputs: Sequence[Any], make: Callable[[], Result]) -> Result:
        """Scenarios and plans are frozen, so a result holds while its inputs are the very same objects."""
        if name not in self._results or not same_objects(self._results[name][0], inputs):
            self._results[name] = inputs, make()
        return self._results[name][1]


@dataclass(frozen=True, eq=False)
class Scene:
    scenario: Scenario
    plane: Plane
    picture: Picture | None = None
    camera: Camera = field(default_factory=Camera)
    theme: Theme = LIGHT
    units: Units = field(default_factory=Units)
    shown: frozenset[str] = ON_AT_FIRST
    selection: Selection = field(default_factory=Selection)
    mission_time_s: float | None = None
    cache: SceneCache = field(default_factory=SceneCache)
    basemap: Basemap | None = None
    covered: tuple[Box, ...] = ()  # by whatever lies on top of the layers

    @classmethod
    def of(cls, scenario: Scenario, plan: Plan | None = None, **details: Any) -> Scene:
        origin = scenario.frame.origin
        picture = None if plan is None else Picture.of_plan(plan, stale=False)
        return cls(scenario, Plane(None if origin is None else origin[0]), picture, **details)

    @property
    def plan(self) -> Plan | None:
        return self.picture.plan if self.picture else None

    @property
    def current_plan(self) -> Plan | None:
        """The plan, if what it says about people and data rates can be trusted."""
        return self.plan if self.picture and self.picture.standing == "current" else None

    @property
    def conflicts(self) -> tuple[Conflict, ...]:
        return self.plan.verdict.conflicts if self.plan and self.plan.verdict else ()

    def pixels(self, positions: ArrayLike) -> Floats:
        """Rows of pixels, for one position or many."""
        return self.camera.to_pixels(self.plane.project(np.reshape(positions, (-1, 2))))

    def metres_per_pixel(self) -> float:
        """Going east, at the middle of the view."""
        return self.camera.scale * float(self.plane.metres_per_unit(self.camera.centre[1])[0])

    def area(self) -> MapFigures:
        return self._projected("area", MapFigures.of_shapes, self.scenario.area)

    def zones(self) -> MapFigures:
        return self._projected("zones", _zones, self.scenario.no_fly)

    def margins(self) -> MapFigures:
        return self._projected("margins", _margins, self.zones(), self.scenario.operation.no_fly_margin_m)

    def clusters(self) -> MapFigures:
        return self._projected("clusters", _cluster_discs, self.scenario.crs, self.scenario.clusters)

    def cluster_centres(self) -> Floats:
        return self._projected("centres", _cluster_centres, self.scenario.clusters)

    def masts(self) -> Floats:
        """Where each of `Buildings.masts` stands on the plane."""
        return self._projected("masts", _masts, self.scenario.buildings)

    def conflict_places(self) -> Floats:
        return self._projected("conflicts", _conflict_places, self.conflicts)

    def footprints(self) -> MapFigures:
        return self._projected("footprints", _footprints, self.picture)

    def rims(self) -> MapFigures:
        """The discs that the footprints would be on flat ground."""
        return self._projected("rims", _rims, self.picture)

    def routes(self) -> MapFigures:
        return self._projected("routes", MapFigures.of_lines, self.picture.routes if self.picture else ())

    def flown(self) -> Floats:
        """Corners on the plane that enclose the station, the routes and the footprints."""
        station = self.plane.project(np.reshape(self.scenario.station or [], (-1, 2)))
        return np.vstack([station, self.routes().extremes(), self.footprints().extremes()])

    def _projected(self, name: str, project: Callable[..., Result], *things: Any) -> Result:
        return self.cache.get(name, (self.plane, *things), lambda: project(self.plane, *things))


def _zones(plane: Plane, zones: tuple[Geometry, ...]) -> MapFigures:
    return MapFigures.of_shapes(plane, *zones)


def _margins(plane: Plane, zones: MapFigures, margin_m: float) -> MapFigures:
    if margin_m == 0 or len(zones) == 0:
        return MapFigures([])
    middles = shapely.bounds(zones.geometries)[:, 1::2].mean(axis=1)
    widths = margin_m / plane.metres_per_unit(middles)[0]
    # Buffering a ragged outline is slow, and a fiftieth of the margin cannot be seen.
    return MapFigures(shapely.buffer(shapely.simplify(zones.geometries, widths / 50), widths))


def _cluster_discs(plane: Plane, crs: str, clusters: tuple[Cluster, ...]) -> MapFigures:
    centres, radii_m = [each.centre for each in clusters], [each.radius_m for each in clusters]
    return MapFigures.of_discs(plane, crs, centres, radii_m)


def _cluster_centres(plane: Plane, clusters: tuple[Cluster, ...]) -> Floats:
    return plane.project(np.reshape([each.centre for each in clusters], (-1, 2)))


def _conflict_places(plane: Plane, conflicts: tuple[Conflict, ...]) -> Floats:
    return plane.project(np.reshape([each.position for each in conflicts], (-1, 2)))


def _masts(plane: Plane, buildings: Buildings) -> Floats:
    outlines = shapely.transform(buildings.shapes[buildings.masts], plane.project)
    return shapely.bounds(outlines).reshape(-1, 2, 2).mean(axis=1)


def _rims(plane: Plane, picture: Picture) -> MapFigures:
    radii_m = [footprint.radius_m for footprint in picture.footprints]
    return MapFigures.of_discs(plane, picture.scenario.crs, picture.points, radii_m)


def _footprints(plane: Plane, picture: Picture | None) -> MapFigures:
    if picture is None:
        return MapFigures([])
    shapes_m = [footprint.shape for footprint in picture.footprints]
    return MapFigures.around(plane, picture.scenario.crs, picture.points, shapes_m)
