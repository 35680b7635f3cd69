"""The hover points' footprints, and the routes."""

from functools import partial
from typing import Any

import numpy as np
from PySide6.QtGui import QColor, QPainter

from uavplanner_gui.model.arrays import Mask
from uavplanner_gui.model.palette import CIRCLE_COLOURS, circle_colour
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer, Pace
from uavplanner_gui.ui.map.paint import fill, stroke, tint
from uavplanner_gui.ui.map.picture import Picture
from uavplanner_gui.ui.map.scene import Scene
from uavplanner_gui.ui.theme import Theme

_MOST_POINTS_IN_BOLD = 30  # more get hairlines, which crowd less, and are drawn in the background


def colour_of(picture: Picture, circle: int, theme: Theme) -> str:
    """A plan that cannot be trusted loses its colours."""
    return {"stale": theme.outline, "failed": theme.danger}.get(picture.standing) or circle_colour(circle)


def _inputs(large: bool, scene: Scene) -> tuple[Any, ...] | None:
    if scene.picture is None or (len(scene.picture.points) > _MOST_POINTS_IN_BOLD) != large:
        return None
    return scene.picture, scene.selection, scene.shown, scene.units, scene.basemap


def _draw(width: float, painter: QPainter, scene: Scene) -> Legend:
    picture, selection, shades = scene.picture, scene.selection, len(CIRCLE_COLOURS)
    assert picture is not None
    of_point, of_route = picture.circle_of_point, picture.circle_of_route
    painter.setOpacity(0.45 if selection.circle in picture.circle_ids else 1)
    for shade in range(min(shades, len(picture.circle_ids))):  # one path for each colour
        _draw_part(painter, scene, shade, of_point % shades == shade, of_route % shades == shade, width)
    painter.setOpacity(1)
    if selection.circle in picture.circle_ids:
        circle = picture.circle_ids.index(selection.circle)
        _draw_part(painter, scene, circle, of_point == circle, of_route == circle, width + 1)
    if selection.point in picture.point_ids:
        point = picture.point_ids.index(selection.point)
        alone, no_routes = np.arange(len(of_point)) == point, np.zeros(len(of_route), dtype=bool)
        _draw_part(painter, scene, of_point[point], alone, no_routes, 4)
    return _legend(scene, picture) if len(picture.points) else []


def _draw_part(
    painter: QPainter, scene: Scene, circle: int, points: Mask, routes: Mask, width: float
) -> None:
    assert scene.picture is not None
    colour = colour_of(scene.picture, circle, scene.theme)
    doubtful = scene.picture.standing in ("stale", "failed")
    if scene.theme.dark:  # the palette's darker colours are too faint for thin lines there
        colour = QColor(colour).lighter(135).name()
    if "discs" in scene.shown:
        footprints = scene.footprints().path(scene.camera, points)
        if not doubtful and "rate" not in scene.shown:
            fill(painter, footprints, tint(colour, 0.06 if scene.basemap else 0.13))
        stroke(painter, footprints, colour, width, dashed=doubtful)
        if scene.picture.shadowed:
            stroke(painter, scene.rims().path(scene.camera, points), tint(colour, 0.45), dashed=True)
    if "routes" in scene.shown and routes.any():
        lines = scene.routes().path(scene.camera, routes)
        stroke(painter, lines, tint(colour, 0.8 if width > 1 else 0.45), width, dashed=doubtful)


def _legend(scene: Scene, picture: Picture) -> Legend:
    colour = (colour_of(picture, 0, scene.theme),)
    radii_m = {footprint.radius_m for footprint in picture.footprints}
    reach = ("up to " if len(radii_m) > 1 or picture.scenario.terrain else "") + scene.units.length(
        max(radii_m)
    )
    legend = [LegendEntry(f"Coverage, {reach}", "disc", colour)] if "discs" in scene.shown else []
    return legend + ([LegendEntry("Route", "line", colour)] if "routes" in scene.shown else [])


PLAN = MapLayer(partial(_draw, 1.6), partial(_inputs, False), Pace.KEPT)
LARGE_PLAN = MapLayer(partial(_draw, 1), partial(_inputs, True), Pace.BACKGROUND)
