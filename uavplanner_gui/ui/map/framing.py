"""Where the map looks when nobody pans it: at the start, after an import, on a new plan, on "Go to"."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from PySide6.QtCore import QObject
from shapely import Geometry

from uavplanner_gui.files.read.extent import edge_cells
from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.frame import near_longitude
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Buildings
from uavplanner_gui.ui.map.camera import Bounds, bounds_of
from uavplanner_gui.ui.map.geodesy import circles
from uavplanner_gui.ui.map.plane import mercator
from uavplanner_gui.ui.map.state import MapState

EMPTY_SPAN_M = 1500.0  # about what a few drones serve, so that a first outline has a sensible size
_FULL_ENOUGH = 0.7  # a plan that is all in view, at this share of its best size, is left as it is
_LAST_PLACE = "map/place"


class Framing(QObject):
    def __init__(self, state: MapState) -> None:
        super().__init__(state)
        self._state = state
        self._scenario = state.scenario
        self._fitted: Bounds | None = None  # kept in view through resizes, until the operator takes over
        self._taken_over = False  # the operator has moved the map since the mission was last fitted
        self._plan: Plan | None = None  # the last one that came
        self._plan_bounds: Bounds | None = None
        state.moved.connect(self._release)
        state.workspace.scenario_changed.connect(self._follow)
        state.workspace.scenario_opened.connect(self._start_afresh)
        state.workspace.selection_changed.connect(self._reveal_selection)

    def fit(self) -> None:
        """Show the whole mission."""
        scenario = self._state.scenario
        positions = _mission(scenario)
        self.show(self._bounds(positions if len(positions) else np.array([self._empty_place()])))

    def show(self, bounds: Bounds) -> None:
        self._state.look(self._state.camera.fitted(bounds))
        self._fitted, self._taken_over = bounds, False

    def frame_plan(self, may_move: bool) -> None:
        """Fill the view with a plan that has just come, unless the operator has chosen where to look."""
        state, picture = self._state, self._state.picture
        if picture is None or picture.standing in ("live", "stale") or picture.plan is self._plan:
            return
        in_the_midst = self._plan is not None and state.tool != "select"  # of placing one thing after another
        self._plan = picture.plan
        if may_move and not (self._taken_over or in_the_midst) and len(picture.points):
            bounds = bounds_of(state.scene.flown())
            fills_it = state.camera.fitted(bounds).scale > _FULL_ENOUGH * state.camera.scale
            if not (fills_it and state.camera.contains(bounds)):
                self._plan_bounds = bounds
                self.show(bounds)

    def mission_overlaps(self, bounds: Bounds) -> bool:
        positions = _mission(self._state.scenario)
        return len(positions) > 0 and shapely.box(*self._bounds(positions)).intersects(shapely.box(*bounds))

    def go_to(self, position: Position) -> None:
        state = self._state
        near = state.camera.fitted(self._bounds(np.array([position])))
        x, y = state.plane.project(position).tolist()
        as_now = state.scene.metres_per_pixel() / float(state.plane.metres_per_unit(y)[0])
        state.look(replace(near, centre=(x, y), scale=min(near.scale, as_now)))
        state.set_mark(position)

    def resize(self, width: int, height: int, may_zoom: bool) -> None:
        """What was fitted stays fitted, and a mission that was all in view stays so."""
        state, fitted, positions = self._state, self._fitted, _mission(self._state.scenario)
        mission = self._bounds(positions) if len(positions) > 1 else None
        was_in_view = mission is not None and state.camera.contains(mission)
        taken_over = self._taken_over
        state.look(replace(state.camera, width=width, height=height))
        if may_zoom and fitted is not None:
            self.show(fitted)
        lost = was_in_view and mission is not None and not state.camera.contains(mission)
        if may_zoom and lost and mission is not None and (fitted is None or fitted != self._plan_bounds):
            self.show(mission)
        self._taken_over = taken_over

    def remember_place(self) -> None:
        """The next empty map starts here."""
        state = self._state
        if state.plane.geographic:
            longitude, latitude = state.plane.position(state.camera.centre)
            state.workspace.settings.setValue(_LAST_PLACE, f"{longitude} {latitude}")

    def _start_afresh(self) -> None:
        self.fit()
        self._plan = None
        self.frame_plan(may_move=True)

    def _release(self) -> None:
        self._fitted, self._taken_over = None, True

    def _empty_place(self) -> Position:
        if not self._state.scenario.geographic:
            return 0.0, 0.0
        try:
            longitude, latitude = map(float, str(self._state.workspace.settings.value(_LAST_PLACE)).split())
        except ValueError:
            return 0.0, 0.0
        return (longitude, latitude) if abs(longitude) <= 180 and abs(latitude) <= 90 else (0.0, 0.0)

    def _bounds(self, positions: Floats) -> Bounds:
        plane, first = self._state.plane, positions[0]
        x = positions[:, 0]
        if plane.meridian_deg is not None:
            x = near_longitude(x, float(near_longitude(first[0], plane.meridian_deg)))
        corners = np.array([(x.min(), positions[:, 1].min()), (x.max(), positions[:, 1].max())])
        low, high = mercator(corners) if plane.geographic else corners
        lone = (high - low).max() < 1
        room = EMPTY_SPAN_M / 2 / plane.metres_per_unit(low[1])[0] if lone else 0.0
        return bounds_of(np.array([low - room, high + room]))

    def _follow(self) -> None:
        """Whatever an import or a typed position brings must not land out of sight."""
        before, scenario = self._scenario, self._state.scenario
        self._scenario = scenario
        new_people = scenario.users is not before.users and len(scenario.users) > 0
        imported = new_people or len(scenario.clusters) > len(before.clusters) + 1
        in_sight = (self._is_in_sight(shape, whole) for shape, whole in _arrivals(before, scenario))
        if imported or before.crs != scenario.crs or not all(in_sight):
            self.fit()

    def _is_in_sight(self, shape: Geometry, whole: bool) -> bool:
        camera, bounds = self._state.camera, self._state.plane.project_shape(shape).bounds
        return camera.contains(bounds) if whole else camera.overlaps(bounds)

    def _reveal_selection(self) -> None:
        state, selected = self._state, self._state.workspace.selection.point
        picture = state.picture
        if picture is None or selected not in picture.point_ids:
            return
        index = picture.point_ids.index(selected)
        position = picture.points[index]
        radius_px = picture.footprints[index].radius_m / state.scene.metres_per_pixel()
        if not state.camera.sees(state.pixels(position), radius_px)[0]:
            x, y = state.plane.project(position).tolist()
            state.look(replace(state.camera, centre=(x, y)))


def is_empty(scenario: Scenario) -> bool:
    placed = (scenario.area, scenario.station, scenario.clusters, scenario.no_fly, scenario.pinned)
    return len(scenario.users) == 0 and not any((*placed, scenario.terrain, scenario.buildings))


def _arrivals(before: Scenario, scenario: Scenario) -> Iterator[tuple[Geometry, bool]]:
    """What is new in a scenario, and whether all of it should be seen or any part will do."""
    if scenario.area is not None and scenario.area is not before.area:
        yield scenario.area, before.area is None
    if scenario.station is not None and scenario.station != before.station:
        yield shapely.Point(scenario.station), True
    if len(scenario.clusters) > len(before.clusters):
        yield shapely.Point(scenario.clusters[-1].centre), True
    if scenario.no_fly and is_empty(before):
        yield scenario.no_fly[0], False
    elif (scenario.terrain or scenario.buildings) and is_empty(before):
        yield shapely.multipoints(_mission(scenario)).envelope, True


def _mission(scenario: Scenario) -> Floats:
    """The positions worth seeing. Lists of people and zones often reach far beyond the area."""
    rows = [np.reshape([scenario.station] if scenario.station else [], (-1, 2))]
    rows.append(np.reshape(scenario.pinned, (-1, 2)))
    if scenario.area is not None:
        rows.append(shapely.get_coordinates(scenario.area))
    else:
        centres, radii_m = [c.centre for c in scenario.clusters], [c.radius_m for c in scenario.clusters]
        rows += [scenario.users[:, :2], circles(scenario.crs, centres, radii_m).reshape(-1, 2)]
    positions = np.vstack(rows)
    if len(positions):
        return positions
    ground = [scenario.terrain.grid.positions(edge_cells(scenario.terrain.grid))] if scenario.terrain else []
    buildings = Buildings.of(scenario.buildings).bounds.reshape(-1, 2)
    return np.vstack([shapely.get_coordinates(list(scenario.no_fly)), buildings, *ground])
