"""The terrain, tinted by height and lit from the north-west, with a mesh where the ground is unknown."""

from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QBrush, QImage, QPainter

from uavplanner_gui.model.arrays import Floats, Mask
from uavplanner_gui.model.terrain import Terrain
from uavplanner_gui.ui.map.camera import Bounds, Camera
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer, Pace
from uavplanner_gui.ui.map.paint import draw_image, image_of, tint
from uavplanner_gui.ui.map.scene import Scene

_FINEST_PX = 2
_SAMPLES_A_CELL = 6  # at most. The picture is smoothed as it is enlarged
_SHADES = 256
# Pale, so that the plan's colours stand out, and translucent, so that a basemap shows through.
_LIGHT_RAMP, _DARK_RAMP = ("#B5D6B2", "#EFE8BE", "#D2AE8A"), ("#12291F", "#3A3D2C", "#66543F")
_TINT_OPACITY = 0.5
_LIGHT_SHADING, _DARK_SHADING = (0.42, 0.6), (0.75, 0.24)  # the opacity of full shadow, and of full light
_FULL_SLOPE = 0.4  # towards the light, at which the shading is three quarters of full


def _inputs(scene: Scene) -> tuple[Any, ...] | None:
    terrain = scene.scenario.terrain
    return (terrain, scene.units) if terrain and "relief" in scene.shown else None


def _draw(painter: QPainter, scene: Scene) -> Legend:
    terrain, theme, units = scene.scenario.terrain, scene.theme, scene.units
    assert terrain is not None
    heights_m, slopes, bounds = _sampled(scene, terrain)
    unknown, (lowest_m, highest_m) = np.isnan(heights_m), terrain.range_m
    ramp = _DARK_RAMP if theme.dark else _LIGHT_RAMP
    levels = np.nan_to_num(heights_m - lowest_m) / max(highest_m - lowest_m, 1) * (_SHADES - 1)
    tints = pg.ColorMap(None, ramp).getLookupTable(nPts=_SHADES, alpha=True)[levels.astype(np.uint8)]
    tints[..., 3] = np.where(unknown, 0, 255 * _TINT_OPACITY)
    draw_image(painter, scene.camera, image_of(tints), bounds)

    light, shading = np.tanh(np.nan_to_num(slopes) / _FULL_SLOPE), np.empty_like(tints)
    in_shadow, in_light = _DARK_SHADING if theme.dark else _LIGHT_SHADING
    shading[..., :3] = np.where(light > 0, 255, 0)[..., None]
    shading[..., 3] = 255 * np.where(light > 0, in_light, -in_shadow) * light * ~unknown
    draw_image(painter, scene.camera, image_of(shading), bounds)

    legend = [LegendEntry(f"Elevation {units.height(lowest_m)} to {units.height(highest_m)}", "ramp", ramp)]
    if unknown.any():
        painter.drawImage(QPointF(), _meshed(scene, unknown, bounds))
        seen_by = partial(_shows, unknown, bounds)
        legend.append(LegendEntry("Ground unknown", "mesh", (theme.outline,), seen_by))
    return legend


def _shows(where: Mask, bounds: Bounds, camera: Camera) -> bool:
    west, south, east, north = np.subtract(camera.bounds, (bounds[0], bounds[3]) * 2)
    step = (bounds[2] - bounds[0]) / where.shape[1]
    top, bottom, left, right = (max(round(edge / step), 0) for edge in (-north, -south, west, east))
    return bool(where[top:bottom, left:right].any())


def _sampled(scene: Scene, terrain: Terrain) -> tuple[Floats, Floats, Bounds]:
    """Heights and slopes towards the light, on a lattice that stays put on the plane as the map pans."""
    camera, plane = scene.camera, scene.plane
    unit_m = scene.metres_per_pixel() / camera.scale
    home_y = plane.project(terrain.grid.positions((0, 0)))[1]
    cell = min(terrain.cell_m) / float(plane.metres_per_unit(home_y)[0])
    step = max(_FINEST_PX * camera.scale, cell / _SAMPLES_A_CELL)
    reach = max(round(cell / 2 / step), 1)  # slopes are taken across a whole cell, or its facets would show
    west, south = np.floor(np.array(camera.bounds[:2]) / step).tolist()
    east, north = np.ceil(np.array(camera.bounds[2:]) / step).tolist()
    # On the plane, a longitude depends on x alone and a latitude on y alone.
    xs = [plane.position(((column + 0.5) * step, 0))[0] for column in np.arange(west - reach, east + reach)]
    ys = [plane.position((0, (row - 0.5) * step))[1] for row in np.arange(north + reach, south - reach, -1)]
    heights_m = terrain.heights_at(np.stack(np.meshgrid(xs, ys), axis=-1))
    inner, before, after = slice(reach, -reach), slice(None, -2 * reach), slice(2 * reach, None)
    rise_m = heights_m[inner, after] - heights_m[inner, before]
    rise_m += heights_m[after, inner] - heights_m[before, inner]
    slopes = rise_m / (2 * reach * step * unit_m * np.sqrt(2))
    return heights_m[inner, inner], slopes, (west * step, south * step, east * step, north * step)


def _meshed(scene: Scene, where: Mask, bounds: Bounds) -> QImage:
    image = QImage(scene.camera.width, scene.camera.height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    with QPainter(image) as painter:
        painter.fillRect(
            image.rect(), QBrush(tint(scene.theme.outline, 0.45), Qt.BrushStyle.DiagCrossPattern)
        )
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationIn)
        stencil = np.repeat(255 * where.astype(np.uint8)[..., None], 4, axis=2)
        draw_image(painter, scene.camera, image_of(stencil), bounds)
    return image


RELIEF = MapLayer(_draw, _inputs, Pace.BACKGROUND)
