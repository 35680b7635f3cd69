"""Things as they look while they are being drawn or dragged, with their measures."""

import numpy as np
import shapely
from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.terrain import Building
from uavplanner_gui.ui.map.edits import middle_of
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.geodesy import distance_m
from uavplanner_gui.ui.map.labels import ABOVE_FIRST, ON_THE_SPOT, Labels
from uavplanner_gui.ui.map.outline import Outline
from uavplanner_gui.ui.map.paint import badge, dots, fill, line_path, plain_tag, put, ring, stroke, tint
from uavplanner_gui.ui.map.state import MapState

_SHORTEST_MEASURED_EDGE_PX = 64
_MOST_MEASURED_EDGES = 24
_OUTSIDE_EDGE_PX = 15


class ToolSketch:
    def __init__(self, painter: QPainter, state: MapState, colour: str = "") -> None:
        self._painter = painter
        self._state = state
        self._colour = colour or state.theme.accent
        self._labels = Labels(painter, state.camera, state.scene.cache.taken)

    def outline(self, outline: Outline, corner: int | None = None, closed: bool = True) -> None:
        """With its area, and the lengths of the edges at `corner` and of any others that have room."""
        state, painter = self._state, self._painter
        xy = state.plane.project_line(outline.corners)
        pixels = state.camera.to_pixels(xy)
        crossing = outline.crossing
        colour = self._colour if crossing is None else state.theme.danger
        # Bending the edges to the plane would also "repair" a crossed outline, and drop a part of it.
        shape = state.plane.project_shape(outline.shape) if crossing is None else outline.shape_at(xy)
        path = MapFigures([shape]).path(state.camera)
        fill(painter, path, tint(colour, 0.1))
        stroke(painter, path, colour, 2.4 if closed else 1, dashed=not closed)
        if not closed:
            stroke(painter, line_path(pixels), colour, 2.4)
        if crossing is not None:
            spot = state.pixels(crossing)[0]
            put(painter, badge("close", colour, state.theme.surface, 18), *spot)
            self.say(spot, "Crosses itself", colour)
        self._measure_edges(outline, pixels, corner)
        if crossing is None:
            middle = (pixels.min(axis=0) + pixels.max(axis=0)) / 2
            middle = np.clip(middle, 60, (state.camera.width - 60, state.camera.height - 60))
            self.say(middle, state.workspace.units.area(outline.area_m2), colour)

    def line(self, start: Position, end: Position, prefix: str = "") -> None:
        pixels = self._state.pixels([start, end])
        stroke(self._painter, line_path(pixels), self._colour, 2)
        self._labels.keep_clear(pixels, 8)
        self.say(pixels.mean(axis=0), prefix + self._length(start, end))

    def region(self, figures: MapFigures) -> None:
        path = figures.path(self._state.camera)
        fill(self._painter, path, tint(self._colour, 0.1))
        stroke(self._painter, path, self._colour, 2)

    def disc(self, centre: Position, radius_m: float, text: str = "") -> None:
        state = self._state
        self.region(MapFigures.of_discs(state.plane, state.scenario.crs, centre, radius_m))
        if text:
            top = state.pixels(centre)[0] - (0, min(radius_m / state.scene.metres_per_pixel(), 60))
            self.say(top, text)

    def building(self, building: Building) -> None:
        state = self._state
        self.region(MapFigures.of_shapes(state.plane, building.geometry))
        ring(self._painter, state.pixels(middle_of(state.scenario.crs, building))[0], self._colour, 12, 2.5)

    def marker(self, position: Position, symbol: str) -> None:
        mark = badge(symbol, self._colour, self._state.theme.surface, 24)
        put(self._painter, mark, *self._state.pixels(position)[0])

    def handles(self, pixels: Floats, size: float = 9, square: bool = True) -> None:
        self._labels.keep_clear(pixels[:_MOST_MEASURED_EDGES], size / 2)
        dots(self._painter, pixels, self._colour, size, square)
        dots(self._painter, pixels, self._state.theme.surface, size - 4, square)

    def say(self, pixel: Floats, text: str, ink: str = "") -> None:
        label = plain_tag(text, self._state.theme, ink)
        self._labels.place(label, pixel, 10, ABOVE_FIRST, insist=True)

    def _measure_edges(self, outline: Outline, pixels: Floats, corner: int | None) -> None:
        along = pixels[outline.following] - pixels
        lengths_px = np.hypot(*along.T)
        middles = pixels + along / 2
        roomy = np.flatnonzero((lengths_px > _SHORTEST_MEASURED_EDGE_PX) & self._state.camera.sees(middles))
        moving = [] if corner is None else [corner, int(np.argmax(outline.following == corner))]
        for edge in moving:
            self.say(
                middles[edge], self._length(outline.corner(edge), outline.corner(outline.following[edge]))
            )
        # Labels go just outside the shell, clear of the midpoint handles.
        outwards = 1 if shapely.is_ccw(shapely.linearrings(pixels[outline.ring == 0])) else -1
        for edge in [edge for edge in roomy.tolist() if edge not in moving][:_MOST_MEASURED_EDGES]:
            text = self._length(outline.corner(edge), outline.corner(outline.following[edge]))
            label = plain_tag(text, self._state.theme)
            normal = outwards * along[edge, ::-1] * (1, -1) / lengths_px[edge]
            room = (label.width / 2 + 8, _OUTSIDE_EDGE_PX)
            self._labels.place(label, middles[edge] + normal * room, 4, (*ON_THE_SPOT, *ABOVE_FIRST))

    def _length(self, start: Position, end: Position) -> str:
        return self._state.workspace.units.length(distance_m(self._state.scenario.crs, start, end))
