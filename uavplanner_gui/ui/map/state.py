"""What the map's layers, tools and controls share, beyond the workspace."""

import math
from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import ArrayLike
from PySide6.QtCore import QObject, Signal
from shapely import Geometry

from uavplanner_gui.engine.layout import Progress
from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import MAST_RADIUS_M
from uavplanner_gui.ui.map.basemap.base import Basemap
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.edits import Kind, Picked, index_of, swapped, things
from uavplanner_gui.ui.map.outline import Outline
from uavplanner_gui.ui.map.picture import Picture
from uavplanner_gui.ui.map.plane import EQUATOR_RADIUS_M, Plane
from uavplanner_gui.ui.map.scene import Scene, SceneCache
from uavplanner_gui.ui.map.switches import read_switches, write_switch
from uavplanner_gui.ui.theme import Theme
from uavplanner_gui.ui.workspace import Workspace

_MERIDIAN_DRIFT_DEG = 45  # how far the view may wander before the plane is laid around it anew


@dataclass(frozen=True)
class ToolOptions:
    figure: str = "polygon"  # or "rectangle" or "circle"
    combine: str = "replace"  # what a drawn shape does to the service area: or "add" or "cut"
    people: float = 100.0  # of the next cluster
    radius_m: float = 100.0
    height_m: float = 50.0  # of the next mast
    reach_m: float = MAST_RADIUS_M


class MapState(QObject):
    """Attributes are for reading. Change them through the methods, which tell the rest of the map."""

    moved = Signal()  # the camera
    restyled = Signal()  # the theme, the units, or which layers are on
    picture_changed = Signal()
    basemap_changed = Signal()
    scene_changed = Signal()  # anything else in `scene`, or the picture
    tool_changed = Signal()
    options_changed = Signal()
    editing_changed = Signal()  # what is picked, the notice or the mark
    site_marked = Signal(object)
    typing_wanted = Signal()  # for the picked thing

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self.workspace = workspace
        self.scenario = workspace.scenario
        self.camera = Camera()
        self.plane = Plane(0.0 if self.scenario.geographic else None)
        self._cache = SceneCache()
        self.shown = read_switches(workspace.settings)
        self.picture: Picture | None = None
        self.basemap: Basemap | None = None
        self.tool = "select"
        self.options = ToolOptions()
        self.picked: Picked | None = None
        self._notice = ""
        self.mark: Position | None = None  # where "Go to" went
        self.site: Geometry | None = None  # the region marked for a station, until the next edit
        self._searching: Scenario | None = self.scenario
        workspace.scenario_changed.connect(self._follow_scenario)
        workspace.scenario_opened.connect(self._start_afresh)
        workspace.plan_changed.connect(self._follow_plan)
        workspace.run_started.connect(self._note_run)
        workspace.progressed.connect(self._show_progress)
        workspace.run_finished.connect(self._show_plan)
        workspace.draft_changed.connect(self._follow_plan)
        workspace.theme_changed.connect(self.restyled)
        workspace.units_changed.connect(self.restyled)
        for cause in (
            self.picture_changed,
            self.basemap_changed,
            workspace.scenario_changed,
            workspace.selection_changed,
            workspace.mission_time_changed,
        ):
            cause.connect(self.scene_changed)
        self._show_plan()

    @property
    def theme(self) -> Theme:
        return self.workspace.theme

    @property
    def scene(self) -> Scene:
        workspace = self.workspace
        return Scene(
            self.scenario,
            self.plane,
            self.picture,
            self.camera,
            workspace.theme,
            workspace.units,
            self.shown,
            workspace.selection,
            workspace.mission_time_s,
            self._cache,
            self.basemap,
        )

    @property
    def notice(self) -> str:
        """Why the last edit was not made, in the chosen units."""
        return self.workspace.units.reworded(self._notice)

    @property
    def picked_thing(self) -> Any:
        return things(self.scenario, self.picked.kind)[self.picked.index] if self.picked else None

    def pixels(self, positions: ArrayLike) -> Floats:
        return self.scene.pixels(positions)

    def outline(self, shape: Geometry) -> Outline:
        crs = self.scenario.crs
        return self._cache.get("outline", (crs, shape), lambda: Outline.of(crs, shape))

    def pin_refusal(self, position: Position) -> str:
        """Why no drone may hover here; empty if one may. A solver's point on the very edge must pass."""
        plane, scenario = self.plane, self.scenario
        xy = plane.project(position)
        margin = 0.99 * scenario.operation.no_fly_margin_m / float(plane.metres_per_unit(xy[1])[0])
        if scenario.area is not None and len(self.scene.area().near(xy, 0.01)) == 0:
            return "A hover point must lie in the service area. Pin it inside, or enlarge the area."
        if len(self.scene.zones().near(xy, margin)):
            return "A hover point cannot lie in a no-fly zone or its margin. Pin it further away."
        return ""

    def look(self, camera: Camera) -> None:
        self.camera = replace(camera, centre=self.plane.inside(camera.centre))
        longitude = math.degrees(camera.centre[0] / EQUATOR_RADIUS_M)
        meridian = self.plane.meridian_deg
        if meridian is not None and abs(longitude - meridian) > _MERIDIAN_DRIFT_DEG:
            self.plane = Plane(longitude)
        self.moved.emit()

    def switch(self, layer: str, on: bool) -> None:
        if on != (layer in self.shown):
            self.shown ^= {layer}
            write_switch(self.workspace.settings, layer, on)
            if self.picked and layer == f"{self.picked.kind}s":
                self.pick(None)
            self.restyled.emit()

    def set_basemap(self, basemap: Basemap | None) -> None:
        self.basemap = basemap
        self.basemap_changed.emit()

    def set_tool(self, name: str, picked: Picked | None = None) -> None:
        self.tool, self._notice = name, ""
        self.pick(picked)
        self.tool_changed.emit()

    def set_options(self, **changes: Any) -> None:
        self.options = replace(self.options, **changes)
        self.options_changed.emit()

    def pick(self, picked: Picked | None) -> None:
        self.picked = picked
        self.editing_changed.emit()

    def set_notice(self, text: str) -> None:
        if text != self._notice:
            self._notice = text
            self.editing_changed.emit()

    def set_mark(self, position: Position | None) -> None:
        self.mark = position
        self.editing_changed.emit()

    def mark_site(self, region: Geometry) -> None:
        self.site = region
        self.editing_changed.emit()
        self.site_marked.emit(region)

    def swap(self, kind: Kind, old: Any, new: Any, label: str) -> None:
        """One undo step, as `edits.swapped` makes it. If it is wrong, only an `InputError` comes of it."""
        if kind == "pin" and new is not None and (refusal := self.pin_refusal(new)):
            raise InputError(refusal)
        thing = new.sound_shape() if isinstance(new, Outline) else new
        self.workspace.edit(swapped(self.scenario, kind, old, thing), label)
        index = index_of(things(self.scenario, kind), thing)
        self.pick(None if index is None else Picked(kind, index))

    def try_swap(self, kind: Kind, old: Any, new: Any, label: str) -> bool:
        """Like `swap`, but what is wrong is explained on the map."""
        try:
            self.swap(kind, old, new, label)
        except InputError as error:
            self.set_notice(str(error))
            return False
        return True

    def _follow_scenario(self) -> None:
        before, self.scenario = self.scenario, self.workspace.scenario
        self.site = None
        if before.crs != self.scenario.crs:
            self.plane = Plane(0.0 if self.scenario.geographic else None)
            self._start_afresh()
        elif self.picked is not None:
            kind, index = self.picked.kind, self.picked.index
            were, are = things(before, kind), things(self.scenario, kind)
            if len(were) != len(are):
                self.pick(None)
            elif were[index] != are[index]:
                self.pick(Picked(kind, index))

    def _start_afresh(self) -> None:
        self.mark = self.picked = self._searching = None
        self._show_plan()
        self.set_tool("select")

    def _note_run(self) -> None:
        self._searching = self.scenario

    def _show_progress(self, progress: Progress) -> None:
        if self._searching is not None:  # else it comes from a run on a scenario that has been closed
            self.picture = Picture.of_progress(progress, self._searching)
            self.picture_changed.emit()

    def _follow_plan(self) -> None:
        live = self.picture is not None and self.picture.standing == "live"
        if self.workspace.draft or not (live and self.workspace.running and self.workspace.stale):
            self._show_plan()

    def _show_plan(self) -> None:
        plan, draft = self.workspace.plan, self.workspace.draft
        if draft is not None and draft.best is not None and draft.scenario is not None:
            self.picture = Picture.of_progress(draft.best, draft.scenario)
        else:
            self.picture = (
                None if plan is None else Picture.of_plan(plan, self.workspace.stale or bool(draft))
            )
        self.picture_changed.emit()
