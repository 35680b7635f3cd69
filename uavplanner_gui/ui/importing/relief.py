"""A small picture of terrain for the preview, lit from the north-west. Unknown ground stays blank."""

import numpy as np
from PySide6.QtGui import QImage

from uavplanner_gui.model.terrain import Terrain
from uavplanner_gui.ui.map.camera import Bounds
from uavplanner_gui.ui.map.paint import image_of
from uavplanner_gui.ui.map.plane import Plane

_SIDE_PX = 480
_LOW_TO_HIGH = np.array([(148, 186, 140), (226, 219, 166), (196, 160, 120), (244, 240, 234)])
_DEEPEST_SHADE = 0.3


def relief_image(terrain: Terrain, plane: Plane, bounds: Bounds) -> QImage:
    west, south, east, north = bounds
    steps = (np.arange(_SIDE_PX) + 0.5) / _SIDE_PX
    # On the plane, a longitude depends on x alone and a latitude on y alone.
    diagonal = [
        plane.position((west + step * (east - west), north - step * (north - south))) for step in steps
    ]
    heights_m = terrain.heights_at(np.stack(np.meshgrid(*np.transpose(diagonal)), axis=-1))
    lowest_m, highest_m = terrain.range_m
    levels = np.nan_to_num(heights_m - lowest_m) / max(highest_m - lowest_m, 1) * (len(_LOW_TO_HIGH) - 1)
    colours = np.stack(
        [np.interp(levels, range(len(_LOW_TO_HIGH)), part) for part in _LOW_TO_HIGH.T], axis=-1
    )
    rise = np.nan_to_num(np.add(*np.gradient(heights_m)))
    light = 0.85 + _DEEPEST_SHADE * np.tanh(rise / (2.5 * rise.std() + 1e-9))
    opacity = np.where(np.isnan(heights_m), 0, 220)
    return image_of(np.dstack([(colours * light[..., None]).clip(0, 255), opacity]).astype(np.uint8))
