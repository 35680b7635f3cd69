"""Dragging a thing or one of its handles. Each drag ends in one edit."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.coverage import DiscCoverage
from uavplanner_gui.model.population import MAX_CLUSTER_RADIUS_M, Cluster
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Building
from uavplanner_gui.model.words import count
from uavplanner_gui.ui.map.edits import NOUNS, Kind, Picked, moved_building, swapped, things
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.geodesy import carried, distance_m
from uavplanner_gui.ui.map.layers.markers import PIN_ICON, STATION_ICON
from uavplanner_gui.ui.map.outline import Outline
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.map.tools.base import Drag, Pointer
from uavplanner_gui.ui.map.tools.hits import Hit
from uavplanner_gui.ui.map.tools.sketch import ToolSketch


class EditDrag(Drag):
    """Keeps its proposal to itself until the release, so a plan that arrives meanwhile cannot wipe it."""

    def __init__(
        self,
        state: MapState,
        kind: Kind,
        old: Any,
        label: str,
        propose: Callable[[Position], Any],
        corner: int | None = None,
    ) -> None:
        self._state, self._kind, self._old, self._label = state, kind, old, label
        self._propose = propose
        self._corner = corner
        self._position: Position | None = None
        self._proposal: Any = None

    def move(self, pointer: Pointer) -> None:
        if pointer.position != self._position:
            self._position, self._proposal = pointer.position, self._propose(pointer.position)
            state = self._state
            state.workspace.propose(partial(_edited, state.scenario, self._kind, self._old, self._proposal))

    def finish(self) -> None:
        state = self._state
        if state.try_swap(self._kind, self._old, self._proposal, self._label) and state.picked is not None:
            state.pick(replace(state.picked, corner=self._corner))

    def close(self) -> None:
        self._state.workspace.propose(None)

    def draw(self, painter: QPainter) -> None:
        state, proposal = self._state, self._proposal
        sketch = ToolSketch(painter, state)
        if isinstance(proposal, Outline):
            sketch.outline(proposal, self._corner)
            if self._corner is not None:
                sketch.handles(state.pixels(proposal.corners[self._corner]), 12)
        elif isinstance(proposal, Cluster):
            sketch.disc(
                proposal.centre, proposal.radius_m, cluster_label(state, proposal.people, proposal.radius_m)
            )
        elif isinstance(proposal, Building):
            sketch.building(proposal)
        elif self._kind == "pin":
            sketch_pin(painter, state, proposal)
        else:
            sketch.marker(proposal, STATION_ICON)


def _edited(scenario: Scenario, kind: Kind, old: Any, new: Any) -> Scenario:
    return swapped(scenario, kind, old, new.sound_shape() if isinstance(new, Outline) else new)


def cluster_label(state: MapState, people: float, radius_m: float) -> str:
    return f"{count(people, 'person', 'people')}, radius {state.workspace.units.length(radius_m)}"


def sketch_pin(painter: QPainter, state: MapState, position: Position) -> None:
    """With the most ground that it could serve, and in red where it is not allowed."""
    colour = state.theme.danger if state.pin_refusal(position) else state.theme.accent
    sketch = ToolSketch(painter, state, colour)
    footprint = DiscCoverage(state.scenario).footprint(state.scenario.frame.to_metres(position))
    sketch.region(MapFigures.around(state.plane, state.scenario.crs, position, [footprint.shape]))
    sketch.marker(position, PIN_ICON)


def drag_of(state: MapState, hit: Hit | None, start: Pointer) -> Drag | None:
    """None where dragging pans. A large thing moves only once picked, so that it can be panned over."""
    if hit is None or hit.kind in ("route", "conflict"):
        return None
    if hit.kind == "point":
        return EditDrag(state, "pin", None, "Pin a hover point", _there) if hit.part == "mark" else None
    kind: Any = hit.kind
    picked = state.picked is not None and replace(state.picked, corner=None) == Picked(kind, hit.index)
    if (hit.part in ("edge", "inside") and not picked) or (kind, hit.part) == ("area", "inside"):
        return None
    old = things(state.scenario, kind)[hit.index]
    if kind in ("station", "pin"):
        return EditDrag(state, kind, old, f"Move {NOUNS[kind]}", _there)
    if kind == "building":
        moved = partial(moved_building, state.scenario.crs, old, start.position)
        return EditDrag(state, kind, old, f"Move {NOUNS[kind]}", moved)
    return (_cluster_drag if kind == "cluster" else _shape_drag)(state, kind, old, hit, start.position)


def _there(position: Position) -> Position:
    return position


def _cluster_drag(state: MapState, kind: Kind, old: Cluster, hit: Hit, start: Position) -> Drag:
    crs = state.scenario.crs

    def resized(position: Position) -> Cluster:
        return replace(old, radius_m=min(distance_m(crs, old.centre, position), MAX_CLUSTER_RADIUS_M))

    def moved(position: Position) -> Cluster:
        x, y = position if hit.part == "mark" else carried(crs, old.centre, start, position).tolist()
        return replace(old, centre=(x, y))

    verb, propose = ("Resize", resized) if hit.part == "resize" else ("Move", moved)
    return EditDrag(state, kind, old, f"{verb} {NOUNS[kind]}", propose)


def _shape_drag(state: MapState, kind: Kind, old: Any, hit: Hit, start: Position) -> Drag:
    outline, crs = state.outline(old), state.scenario.crs
    if hit.part == "corner":
        return EditDrag(
            state, kind, old, "Move a corner", lambda to: outline.moved(hit.corner, to), hit.corner
        )
    if hit.part == "midpoint":
        return EditDrag(
            state, kind, old, "Add a corner", lambda to: outline.inserted(hit.corner, to), hit.corner + 1
        )
    xy = state.plane.project(outline.corners)
    middle = state.plane.position(np.mean([xy.min(axis=0), xy.max(axis=0)], axis=0))

    def resized(position: Position) -> Outline:
        factor = max(distance_m(crs, middle, position) / distance_m(crs, middle, start), 0.01)
        return outline.with_corners(carried(crs, outline.corners, middle, middle, factor))

    def moved(position: Position) -> Outline:
        return outline.with_corners(carried(crs, outline.corners, start, position))

    verb, propose = ("Resize", resized) if hit.part == "resize" else ("Move", moved)
    return EditDrag(state, kind, old, f"{verb} {NOUNS[kind]}", propose)
