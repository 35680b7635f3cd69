"""The tool that picks, selects and drags."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from uavplanner_gui.ui.map.edits import NOUNS, SHAPES, Picked
from uavplanner_gui.ui.map.paint import badge, dots, put, ring, tint
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.map.tools.base import Drag, Pointer, Tool
from uavplanner_gui.ui.map.tools.commands import delete_picked
from uavplanner_gui.ui.map.tools.drags import drag_of
from uavplanner_gui.ui.map.tools.handles import handles_of
from uavplanner_gui.ui.map.tools.hits import Hit, hit_at, hits_at
from uavplanner_gui.ui.map.tools.sketch import ToolSketch
from uavplanner_gui.ui.workspace import Selection

_RESHAPE = "Drag a corner, or a dot between two to add one."
_ZOOM_THROUGH = (("area", "inside"), ("building", "inside"))
_HINTS = {
    "area": f"{_RESHAPE} Click a corner to type or delete it. Enter lists them all.",
    "zone": f"{_RESHAPE} Drag the inside to move the zone. Delete removes it.",
    "corner": "Drag the corner to move it. Enter types its position, and Delete removes it.",
    "cluster": "Drag the cluster to move it, or its handle to resize it. Delete removes it.",
    "building": "Edit it at the left. Drag it, or press Enter to type its position. Delete removes it.",
    "station": "Drag the station to move it. Enter types its position.",
    "pin": "Drag the pin to move it. Enter types its position, and Delete frees the point.",
}


class SelectTool(Tool):
    def hint(self, usual: str) -> str:
        picked = self.state.picked
        if picked is not None:
            return _HINTS[picked.kind if picked.corner is None else "corner"]
        if self.state.picture is not None:
            return (
                "Drag a hover point to pin it. Click a thing to select or edit it, or right-click for more."
            )
        return usual

    def cursor(self, pointer: Pointer) -> Qt.CursorShape | None:
        hit = hit_at(self.state, pointer.pixel)
        if drag_of(self.state, hit, pointer) is not None:
            return Qt.CursorShape.SizeAllCursor
        return Qt.CursorShape.PointingHandCursor if hit and hit.part != "inside" else None

    def click(self, pointer: Pointer) -> None:
        state, hit = self.state, hit_at(self.state, pointer.pixel)
        if hit is not None and hit.part == "midpoint":
            outline = state.outline(state.picked_thing)
            ends = state.plane.project(outline.corners[[hit.corner, outline.following[hit.corner]]])
            drag = drag_of(state, hit, pointer)
            assert drag is not None
            drag.move(replace(pointer, position=state.plane.position(ends.mean(axis=0))))
            drag.finish()
            drag.close()
        else:
            choose(state, pointer.pixel)

    def double_click(self, pointer: Pointer) -> None:
        hit = hit_at(self.state, pointer.pixel)
        if hit is not None and hit.kind in NOUNS and (hit.kind, hit.part) not in _ZOOM_THROUGH:
            choose(self.state, pointer.pixel)
            self.state.typing_wanted.emit()
        else:
            self.state.look(self.state.camera.zoomed(2, pointer.pixel))

    def grab(self, pointer: Pointer) -> Drag | None:
        # A route that crosses the picked thing must not get in the way of dragging it.
        drags = (drag_of(self.state, hit, pointer) for hit in hits_at(self.state, pointer.pixel))
        return next(filter(None, drags), None)

    def key(self, key: int) -> bool:
        state = self.state
        if key == Qt.Key.Key_Escape:
            state.pick(None)
            state.set_mark(None)
            state.workspace.select(Selection())
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            delete_picked(state)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2) and state.picked is not None:
            state.typing_wanted.emit()
        else:
            return False
        return True

    def draw(self, painter: QPainter, pointer: Pointer | None) -> None:
        draw_picked(painter, self.state)


def choose(state: MapState, pixel: np.ndarray) -> Hit | None:
    """Pick or select what is at the pixel, and nothing else."""
    hits = list(hits_at(state, pixel))
    hit, picture, selection = hits[0] if hits else None, state.picture, Selection()
    kind: Any = hit.kind if hit else None
    if hit is not None and picture is not None and picture.plan is not None:
        points = [each.index for each in hits if (each.kind, each.part) == ("point", hit.part)]
        if kind in ("point", "pin") and points:
            selection = Selection(picture.circle_id(points[0]), picture.point_ids[points[0]])
        elif kind == "route":
            selection = Selection(picture.circle_ids[picture.circle_of_route[hit.index]])
        elif kind == "conflict" and picture.plan.verdict is not None:
            state.workspace.set_mission_time(picture.plan.verdict.conflicts[hit.index].time_s)
    state.workspace.select(selection)
    editable = hit is not None and kind in NOUNS
    state.pick(
        Picked(kind, hit.index, hit.corner if hit.part == "corner" else None) if hit and editable else None
    )
    return hit


def draw_picked(painter: QPainter, state: MapState) -> None:
    picked, thing, theme = state.picked, state.picked_thing, state.theme
    if picked is None:
        return
    sketch = ToolSketch(painter, state)
    if picked.kind in SHAPES:
        sketch.outline(state.outline(thing))
    elif picked.kind == "cluster":
        sketch.disc(thing.centre, thing.radius_m)
    elif picked.kind == "building":
        sketch.building(thing)
    else:
        ring(painter, state.pixels(thing)[0], theme.accent, 16 if picked.kind == "station" else 12, 2.5)
    for handles in handles_of(state):
        if handles.part == "corner":
            sketch.handles(handles.pixels)
        elif handles.part == "midpoint":
            dots(painter, handles.pixels, theme.surface, 10)
            dots(painter, handles.pixels, tint(theme.accent, 0.8), 7)
        else:
            arrows = "arrow-left-right" if picked.kind == "cluster" else "arrow-top-left-bottom-right"
            put(painter, badge(arrows, theme.accent, theme.surface, 20), *handles.pixels[0])
    if picked.corner is not None:
        dots(
            painter,
            state.pixels(state.outline(thing).corners[picked.corner]),
            theme.text,
            12,
            square=True,
        )
