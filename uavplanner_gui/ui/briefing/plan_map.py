"""The briefing's map: the window's layers in the light theme, with their key underneath."""

from dataclasses import replace

import numpy as np
from PySide6.QtGui import QColor, QPainter

from uavplanner_gui.files.export.folder import Tell
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.map.basemap.base import Basemap
from uavplanner_gui.ui.map.basemap.printed import Printed
from uavplanner_gui.ui.map.camera import Camera, bounds_of
from uavplanner_gui.ui.map.layers import instruments, legend
from uavplanner_gui.ui.map.layers.basemap import draw_credit
from uavplanner_gui.ui.map.layers.stack import paint_scene
from uavplanner_gui.ui.map.scene import Scene

_SCALE = 0.85  # of the page's pixels to the map's: paper is read from nearer than a screen
_CROWDED_POINTS, _CROWDED_SCALE = 40, 0.6  # more points get smaller marks and labels
_SIDE_PX = 40
_KEY_PX = 4 * legend.ROW_PX + 4
_MAX_ZOOM_OUT = 2.5  # a far larger service area is cropped, or the flights would be too small to read


def scene_of(plan: Plan, width: int, height: int) -> Scene:
    scene = Scene.of(plan.scenario, plan)
    flown = scene.flown()
    spare = np.ptp(flown, axis=0).max() * (_MAX_ZOOM_OUT - 1) / 2
    area = scene.area().extremes().clip(flown.min(axis=0) - spare, flown.max(axis=0) + spare)
    camera = Camera(width=width, height=height).fitted(bounds_of(np.vstack([flown, area])), _SIDE_PX)
    return replace(scene, camera=camera)


def paint_map(
    plan: Plan, basemap: Basemap | None, tell: Tell, page_width: float, page_height: float, painter: QPainter
) -> None:
    scale = _CROWDED_SCALE if len(plan.points) > _CROWDED_POINTS else _SCALE
    width, height = int(page_width / scale), int((page_height - _KEY_PX * _SCALE) / scale)
    scene = scene_of(plan, width, height)
    if basemap is not None and scene.plane.geographic:
        try:
            scene = replace(scene, basemap=Printed(basemap, scene.plane, scene.camera, scene.theme))
        except InputError as error:
            tell(f"The briefing's map has no background. {error}")
    painter.scale(scale, scale)
    entries = paint_scene(painter, scene)
    if scene.basemap is not None:
        draw_credit(painter, scene, scene.basemap.attribution or scene.basemap.name)
    painter.setPen(QColor(scene.theme.text))
    painter.drawRect(0, 0, width, height)
    bearings = instruments.north(scene), instruments.wind(scene)
    instruments.draw_instruments(painter, scene, instruments.scale_bar(scene), *bearings)
    painter.translate(0, height)
    painter.scale(_SCALE / scale, _SCALE / scale)
    left, top = 0, 4
    for entry in entries:
        if left + legend.entry_width(entry) > page_width / _SCALE:
            left, top = 0, top + legend.ROW_PX
        legend.draw_entry(painter, entry, scene.theme, left, top)
        left += legend.entry_width(entry)
