"""The handles of the picked thing. They are rows of pixels and not widgets, so thousands cost nothing."""

from dataclasses import dataclass

import numpy as np

from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.ui.map.edits import SHAPES
from uavplanner_gui.ui.map.geodesy import circles
from uavplanner_gui.ui.map.state import MapState

_CORNER_SPACING_PX = 16  # corners nearer than this share a handle until the map is zoomed in
_SHORTEST_SPLIT_EDGE_PX = 36
_RESIZE_OFFSET_PX = 20


@dataclass(frozen=True, eq=False)
class Handles:
    part: str  # "corner", "midpoint" or "resize"
    pixels: Floats
    corners: Ints  # for a midpoint, the corner before it


def handles_of(state: MapState) -> list[Handles]:
    """In the order in which they are tried under the pointer."""
    picked, thing, none = state.picked, state.picked_thing, np.zeros(1, dtype=np.int64)
    if picked is not None and picked.kind == "cluster":
        rim = state.pixels(circles(state.scenario.crs, thing.centre, thing.radius_m)[0, 0])
        rim[:, 0] = np.maximum(rim[:, 0], state.pixels(thing.centre)[0, 0] + _RESIZE_OFFSET_PX)
        return [Handles("resize", rim, none)]
    if picked is None or picked.kind not in SHAPES:
        return []
    outline, camera = state.outline(thing), state.camera
    pixels = state.pixels(outline.corners)
    along = pixels[outline.following] - pixels
    lengths_px = np.hypot(*along.T)
    stretch = (np.cumsum(lengths_px) - lengths_px) // _CORNER_SPACING_PX + outline.ring
    visible = np.flatnonzero(camera.sees(pixels) & np.append(True, np.diff(stretch) > 0))
    cells = (pixels[visible] // _CORNER_SPACING_PX) @ (1, camera.width)
    corners = visible[np.unique(cells, return_index=True)[1]]
    middles = pixels + along / 2
    split = np.flatnonzero((lengths_px > _SHORTEST_SPLIT_EDGE_PX) & camera.sees(middles))
    return [
        Handles("corner", pixels[corners], corners),
        Handles("midpoint", middles[split], split),
        Handles("resize", pixels.max(axis=0, keepdims=True) + _RESIZE_OFFSET_PX * 0.8, none),
    ]
