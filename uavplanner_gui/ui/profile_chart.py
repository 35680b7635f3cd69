"""A sortie's height profile, painted alike in the window and in the briefing."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.model.plan import Flight, Plan
from uavplanner_gui.model.profile import Profile, profile_of
from uavplanner_gui.model.scale import step_at_least, step_label
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.labels import ABOVE_FIRST, Labels
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry
from uavplanner_gui.ui.map.layers.legend import draw_entry, entry_width
from uavplanner_gui.ui.map.paint import dots, fill, font, line_path, stroke, tag, tint, write
from uavplanner_gui.ui.theme import Theme
from uavplanner_gui.ui.units import Units

_LEFT_PX, _TOP_PX, _RIGHT_PX, _BOTTOM_PX = 56, 6, 22, 18
_TICK_ROOM_PX = (80, 22)  # across, and up
_SHORTEST_M = 50.0
_STOP_PX = 4  # the radius of a hover point's dot
_SPARE = 0.06  # of the range, below the ground and above the ceiling
_LIGHT_EARTH, _DARK_EARTH = "#8A6D45", "#C2A878"
_TO_THE_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value


@dataclass(frozen=True)
class ProfileChart:
    profile: Profile
    colour: str
    cleared: bool  # whether the plan keeps a clearance: with no terrain and no buildings it does not
    built: bool  # whether any building is known
    theme: Theme
    units: Units

    @classmethod
    def of(cls, plan: Plan, flight: Flight, theme: Theme, units: Units) -> "ProfileChart":
        colour = circle_colour([circle.id for circle in plan.circles].index(flight.circle))
        cleared = bool(plan.scenario.terrain or plan.scenario.buildings)
        return cls(profile_of(plan, flight), colour, cleared, bool(plan.scenario.buildings), theme, units)

    @property
    def summary(self) -> str:
        return self.profile.summary(*self.units.scale("m"))

    def paint_key(self, painter: QPainter, left: float, top: float) -> None:
        for entry in self.key:
            draw_entry(painter, entry, self.theme, left, top)
            left += entry_width(entry)

    @property
    def key(self) -> Legend:
        theme = self.theme
        entries = [LegendEntry("Ground", "block", (self._earth,))]
        if self.built:
            entries.append(LegendEntry("Roofs", "block", (theme.text,)))
        if self.cleared:
            entries.append(LegendEntry("Clearance", "dashes", (theme.danger,)))
        return [*entries, LegendEntry("Ceiling", "dashes", (theme.muted,))]

    def paint(self, painter: QPainter, box: QRectF) -> None:
        profile, theme, axes = self.profile, self.theme, self._axes(box)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_grid(painter, axes)
        along_m, ground_m = profile.along_m, profile.ground_m
        roofs = np.maximum(profile.roofs_m, ground_m)
        outline = np.vstack([axes.pixels(along_m, roofs), axes.pixels(along_m, ground_m)[::-1]])
        fill(painter, line_path(outline), tint(theme.text, 0.45))
        surface = axes.pixels(along_m, ground_m)
        foot = axes.pixels(along_m[[-1, 0]], [axes.low_m] * 2)
        fill(painter, line_path(np.vstack([surface, foot])), tint(self._earth, 0.35))
        stroke(painter, line_path(surface), self._earth, 1.4)
        if self.cleared:
            stroke(painter, line_path(axes.pixels(along_m, profile.floor_m)), theme.danger, dashed=True)
        stroke(painter, line_path(axes.pixels(along_m, profile.ceiling_m)), theme.muted, dashed=True)
        route = axes.pixels(*profile.route.T)
        stroke(painter, line_path(route), self.colour, 2.2)
        dots(painter, route, self.colour, 5)
        self._paint_stops(painter, box, axes)

    def reading(self, box: QRectF, x: float) -> str:
        """What there is to say of the place at this pixel."""
        profile, height = self.profile, self.units.height
        row = int(abs(self._axes(box).pixels(profile.along_m, profile.drone_m)[:, 0] - x).argmin())
        drone_m, roof_m = profile.drone_m[row], profile.roofs_m[row]
        return (
            f"After {self.units.length(profile.along_m[row])}: {height(drone_m)} above the launch pad, "
            f"{height(drone_m - profile.ground_m[row])} above the ground"
            + (f", {height(drone_m - roof_m)} above a roof" if np.isfinite(roof_m) else "")
        )

    @property
    def _earth(self) -> str:
        return _DARK_EARTH if self.theme.dark else _LIGHT_EARTH

    def _axes(self, box: QRectF) -> "_Axes":
        """A ceiling far above the flight is left out, or the flight would be a line along the bottom."""
        profile = self.profile
        low_m, top_m = min(profile.ground_m.min(), 0), profile.route[:, 1].max()
        high_m = max(top_m, min(profile.ceiling_m.max(), 2 * top_m - low_m))
        spare_m = _SPARE * (high_m - low_m)
        plot = box.adjusted(_LEFT_PX, _TOP_PX, -_RIGHT_PX, -_BOTTOM_PX)
        return _Axes(plot, max(profile.route[-1, 0], _SHORTEST_M), low_m - spare_m, high_m + spare_m)

    def _paint_stops(self, painter: QPainter, box: QRectF, axes: "_Axes") -> None:
        stops, left, top = self.profile.stops, axes.plot.left(), box.top()
        pixels = axes.pixels([stop.along_m for stop in stops], [stop.height_m for stop in stops]) - (
            left,
            top,
        )
        painter.save()
        painter.translate(left, top)
        labels = Labels(painter, Camera(width=int(box.right() - left), height=int(axes.plot.bottom() - top)))
        dots(painter, pixels, self.colour, 2 * _STOP_PX)
        labels.keep_clear(pixels, _STOP_PX)
        with labels.on_top():
            for stop, pixel in zip(stops, pixels, strict=True):
                labels.place(tag(stop.point, self.colour), pixel, _STOP_PX + 2, ABOVE_FIRST, insist=True)
        painter.restore()

    def _paint_grid(self, painter: QPainter, axes: "_Axes") -> None:
        theme, plot, (unit, size) = self.theme, axes.plot, self.units.scale("m")
        step = step_at_least((axes.high_m - axes.low_m) / size * _TICK_ROOM_PX[1] / max(plot.height(), 1))
        for value in step * np.arange(math.ceil(axes.low_m / size / step), axes.high_m / size / step):
            ends = axes.pixels([0, axes.length_m], [value * size] * 2)
            stroke(painter, line_path(ends), theme.border)
            label = QRectF(plot.left() - _LEFT_PX, ends[0, 1] - 8, _LEFT_PX - 6, 16)
            write(painter, label, f"{step_label(value, step)} {unit}", theme.muted, font(), _TO_THE_RIGHT)
        unit, size = self.units.length_scale(axes.length_m)
        step = step_at_least(axes.length_m / size * _TICK_ROOM_PX[0] / max(plot.width(), 1))
        for value in np.arange(0, axes.length_m / size, step):
            x, y = axes.pixels([value * size], [axes.low_m])[0]
            stroke(painter, line_path(np.array([[x, y], [x, y + 3]])), theme.outline)
            label = QRectF(x - 40, y + 3, 80, _BOTTOM_PX - 3)
            write(painter, label, f"{step_label(value, step)} {unit}", theme.muted, font())


@dataclass(frozen=True)
class _Axes:
    plot: QRectF
    length_m: float
    low_m: float
    high_m: float

    def pixels(self, along_m: ArrayLike, heights_m: ArrayLike) -> Floats:
        """What is too high is pressed against the top."""
        plot = self.plot
        xs = plot.left() + np.asarray(along_m) / self.length_m * plot.width()
        ys = np.interp(np.asarray(heights_m), (self.low_m, self.high_m), (plot.bottom(), plot.top()))
        return np.column_stack([xs, ys])
