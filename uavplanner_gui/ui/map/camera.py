"""Which part of the plane is on the screen.

All geometry passes through here in double precision and reaches Qt as pixels, so nothing jitters
at street zoom, where plane coordinates are a billion pixels from their origin.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from uavplanner_gui.model.arrays import Floats, Position

Bounds: TypeAlias = tuple[float, float, float, float]  # west, south, east, north

CLOSEST_SCALE = 0.02
FARTHEST_SCALE = 40_000.0
_FIT_SIDE_PX, _FIT_TOP_PX, _FIT_BOTTOM_PX = 170, 24, 48  # clear of the legend and the scale bar
_TINY_MARGIN_PX = 7


@dataclass(frozen=True)
class Camera:
    centre: Position = (0.0, 0.0)
    scale: float = 1.0  # units of the plane in one pixel
    width: int = 1
    height: int = 1
    tiny: bool = False  # a map with room for little more than its shapes

    def to_pixels(self, xy: ArrayLike) -> Floats:
        offset = np.asarray(xy, dtype=float) - self.centre
        return offset / (self.scale, -self.scale) + (self.width / 2, self.height / 2)

    def to_plane(self, pixels: ArrayLike) -> Floats:
        offset = np.asarray(pixels, dtype=float) - (self.width / 2, self.height / 2)
        return offset * (self.scale, -self.scale) + self.centre

    @property
    def bounds(self) -> Bounds:
        (x, y), across, up = self.centre, self.width * self.scale / 2, self.height * self.scale / 2
        return x - across, y - up, x + across, y + up

    def sees(self, pixels: Floats, margin_px: float | Floats = 0) -> np.ndarray:
        """For each row of pixels, whether it is on the screen."""
        x, y = pixels[..., 0], pixels[..., 1]
        across = (x >= -margin_px) & (x <= self.width + margin_px)
        return across & (y >= -margin_px) & (y <= self.height + margin_px)

    def overlaps(self, bounds: Bounds) -> bool:
        west, south, east, north = self.bounds
        return bounds[0] <= east and bounds[2] >= west and bounds[1] <= north and bounds[3] >= south

    def contains(self, bounds: Bounds) -> bool:
        west, south, east, north = self.bounds
        return bounds[0] >= west and bounds[2] <= east and bounds[1] >= south and bounds[3] <= north

    def is_near(self, other: Camera) -> bool:
        """Whether the two differ by a short pan at most."""
        if (self.scale, self.width, self.height) != (other.scale, other.width, other.height):
            return False
        return math.dist(self.centre, other.centre) < self.scale * min(self.width, self.height) / 2

    def grown(self, by_px: int) -> Camera:
        """Beyond each edge."""
        return replace(self, width=self.width + 2 * by_px, height=self.height + 2 * by_px)

    def panned(self, right_px: float, down_px: float) -> Camera:
        """After the map has been dragged this far."""
        x, y = self.centre
        return replace(self, centre=(x - right_px * self.scale, y + down_px * self.scale))

    def zoomed(self, factor: float, about_px: ArrayLike | None = None) -> Camera:
        """Nearer by a factor. The ground under `about_px` stays where it is."""
        scale = _allowed(self.scale / factor)
        anchor = np.array(self.centre) if about_px is None else self.to_plane(about_px)
        x, y = (anchor + (self.centre - anchor) * scale / self.scale).tolist()
        return replace(self, centre=(x, y), scale=scale)

    def fitted(self, bounds: Bounds, side_px: int = _FIT_SIDE_PX) -> Camera:
        west, south, east, north = bounds
        side, top, bottom = [_TINY_MARGIN_PX] * 3 if self.tiny else (side_px, _FIT_TOP_PX, _FIT_BOTTOM_PX)
        across = max(self.width - 2 * side, self.width * 0.65)
        up = max(self.height - top - bottom, self.height / 2)
        scale = _allowed(max((east - west) / across, (north - south) / up))
        centred = replace(self, centre=((west + east) / 2, (south + north) / 2), scale=scale)
        return centred.panned(0, (top - bottom) / 2)


def bounds_of(xy: Floats) -> Bounds:
    west, south, east, north = np.append(xy.min(axis=0), xy.max(axis=0)).tolist()
    return west, south, east, north


def _allowed(scale: float) -> float:
    return min(max(scale, CLOSEST_SCALE), FARTHEST_SCALE)
