"""Buildings, darker where they reach into the clearance under a hovering drone, and the marks of masts."""

from typing import Any

import numpy as np
import shapely
from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.terrain import Buildings
from uavplanner_gui.ui.map.figures import FIGURES_AT_A_TIME, MapFigures
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer, Pace
from uavplanner_gui.ui.map.paint import badge, dots, fill, put_all, stroke, tint
from uavplanner_gui.ui.map.plane import Plane
from uavplanner_gui.ui.map.scene import Scene

MAST_ICON = "transmission-tower"
MAST_PX, _SMALL_MAST_PX = 20, 12
_SMALLEST_OUTLINE_PX = 5  # a smaller building is a speck
_MOST_MARKS = 60
_MOST_LABELS = 12  # with more in view, the marks are small too


def _inputs(scene: Scene) -> tuple[Any, ...] | None:
    scenario = scene.scenario
    return (scenario.buildings, scenario.operation, scene.units) if _shown(scene) else None


def _shown(scene: Scene) -> bool:
    return bool(scene.scenario.buildings) and "buildings" in scene.shown


def _draw(painter: QPainter, scene: Scene) -> Legend:
    camera, theme, operation = scene.camera, scene.theme, scene.scenario.operation
    buildings = Buildings.of(scene.scenario.buildings)
    figures = scene.cache.get("buildings", (scene.plane, buildings), lambda: _figures(scene.plane, buildings))
    low, high = camera.to_pixels(figures.extremes()).reshape(-1, 2, 2).swapaxes(0, 1)
    middles, sizes_px = (low + high) / 2, np.maximum(*np.abs(high - low).T)
    seen = camera.sees(middles, sizes_px)
    limit_m = max(operation.altitude_m - operation.clearance_m, 0)
    tall = buildings.heights_m > limit_m
    legend = []
    for text, colour, own in (
        ("Buildings", theme.outline, ~tall),
        (f"Buildings over {scene.units.length(limit_m)}", theme.warning, tall),
    ):
        specks = own & seen & (sizes_px < _SMALLEST_OUTLINE_PX)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        dots(painter, middles[specks], tint(colour, 0.5), 2, square=True)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for path in figures.paths(camera, own & ~specks):
            fill(painter, path, tint(colour, 0.35))
            stroke(painter, path, colour)
        legend += [LegendEntry(text, "block", (colour,))] if own.any() else []
    return legend


def _figures(plane: Plane, buildings: Buildings) -> MapFigures:
    """Their edges are too short to bend, so only their corners are projected."""
    batches = np.split(buildings.shapes, range(FIGURES_AT_A_TIME, len(buildings.shapes), FIGURES_AT_A_TIME))
    return MapFigures(np.concatenate([shapely.transform(batch, plane.project) for batch in batches]))


def _draw_masts(painter: QPainter, scene: Scene) -> Legend:
    theme = scene.theme
    pixels = scene.camera.to_pixels(scene.masts())
    seen = np.flatnonzero(scene.camera.sees(pixels))
    if scene.camera.tiny or len(seen) > _MOST_MARKS:
        dots(painter, pixels[seen], theme.muted, 4)
        return []
    size_px = MAST_PX if len(seen) <= _MOST_LABELS else _SMALL_MAST_PX
    put_all(painter, badge(MAST_ICON, theme.muted, theme.surface, size_px), pixels[seen])
    return [LegendEntry("Mast or crane", f"icon:{MAST_ICON}", (theme.muted,))] if len(seen) else []


def mast_labels(scene: Scene) -> list[tuple[Floats, str]]:
    """The pixel and the height of each, while there are few in view."""
    if not _shown(scene):
        return []
    buildings, pixels = Buildings.of(scene.scenario.buildings), scene.camera.to_pixels(scene.masts())
    seen = np.flatnonzero(scene.camera.sees(pixels))
    if len(seen) > _MOST_LABELS:
        return []
    return [(pixels[each], scene.units.length(buildings.heights_m[buildings.masts[each]])) for each in seen]


BUILDINGS = MapLayer(_draw, _inputs, Pace.BACKGROUND)
MASTS = MapLayer(
    _draw_masts,
    lambda scene: (scene.scenario.buildings,) if _shown(scene) and len(scene.masts()) else None,
    Pace.KEPT,
)
