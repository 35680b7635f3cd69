"""The tools that put one thing down with each click."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.population import Cluster
from uavplanner_gui.model.terrain import Building, mast_outline
from uavplanner_gui.ui.map.layers.buildings import MAST_ICON
from uavplanner_gui.ui.map.layers.markers import STATION_ICON
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.map.tools.base import Drag, Pointer, Tool
from uavplanner_gui.ui.map.tools.drags import cluster_label, drag_of, sketch_pin
from uavplanner_gui.ui.map.tools.hits import Hit, hits_at
from uavplanner_gui.ui.map.tools.sketch import ToolSketch


def place_station(state: MapState, position: Position) -> bool:
    return state.try_swap("station", None, position, "Place the station")


def place_cluster(state: MapState, position: Position) -> None:
    state.try_swap(
        "cluster", None, Cluster(position, state.options.people, state.options.radius_m), "Add a cluster"
    )


def place_pin(state: MapState, position: Position) -> None:
    state.try_swap("pin", None, position, "Pin a hover point")


def place_mast(state: MapState, position: Position) -> None:
    mast = Building(mast_outline(state.scenario.crs, position, state.options.reach_m), state.options.height_m)
    state.switch("buildings", True)
    state.try_swap("building", None, mast, "Place a mast")


class _PlacingTool(Tool):
    kinds: tuple[str, ...]  # whose marks can be dragged without going back to Select

    def grab(self, pointer: Pointer) -> Drag | None:
        return drag_of(self.state, self._mark_at(pointer), pointer)

    def cursor(self, pointer: Pointer) -> Qt.CursorShape | None:
        return Qt.CursorShape.SizeAllCursor if self._mark_at(pointer) else None

    def _mark_at(self, pointer: Pointer) -> Hit | None:
        hits = hits_at(self.state, pointer.pixel)
        return next((hit for hit in hits if hit.part == "mark" and hit.kind in self.kinds), None)


class StationTool(_PlacingTool):
    kinds = ("station",)

    def click(self, pointer: Pointer) -> None:
        if place_station(self.state, pointer.position) and self.state.tool == "station":
            self.state.set_tool("select")

    def draw(self, painter: QPainter, pointer: Pointer | None) -> None:
        if pointer is not None:
            ToolSketch(painter, self.state).marker(pointer.position, STATION_ICON)


class ClusterTool(_PlacingTool):
    kinds = ("cluster",)

    def click(self, pointer: Pointer) -> None:
        place_cluster(self.state, pointer.position)

    def draw(self, painter: QPainter, pointer: Pointer | None) -> None:
        if pointer is not None and self._mark_at(pointer) is None:
            options = self.state.options
            label = cluster_label(self.state, options.people, options.radius_m)
            ToolSketch(painter, self.state).disc(pointer.position, options.radius_m, label)


class MastTool(_PlacingTool):
    kinds = ("building",)

    def click(self, pointer: Pointer) -> None:
        place_mast(self.state, pointer.position)

    def draw(self, painter: QPainter, pointer: Pointer | None) -> None:
        if pointer is not None and self._mark_at(pointer) is None:
            sketch = ToolSketch(painter, self.state)
            sketch.disc(pointer.position, self.state.options.reach_m)
            sketch.marker(pointer.position, MAST_ICON)


class PinTool(_PlacingTool):
    kinds = ("pin", "point")

    def click(self, pointer: Pointer) -> None:
        state, hit = self.state, self._mark_at(pointer)
        if hit is None:
            place_pin(state, pointer.position)
        elif hit.kind == "pin":
            state.try_swap("pin", state.scenario.pinned[hit.index], None, "Delete the pin")
        elif state.picture is not None:
            place_pin(state, tuple(state.picture.points[hit.index].tolist()))

    def draw(self, painter: QPainter, pointer: Pointer | None) -> None:
        if pointer is not None and self._mark_at(pointer) is None:
            sketch_pin(painter, self.state, pointer.position)
