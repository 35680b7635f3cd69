"""Lengths and circles on the ellipsoid. They are never measured on the map's stretched plane."""

import numpy as np
from numpy.typing import ArrayLike

from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.frame import LOCAL, ellipsoid, frame_at

CIRCLE_CORNERS = 72


def distance_m(crs: str, start: ArrayLike, end: ArrayLike) -> float:
    x, y = np.asarray(start, dtype=float).tolist()
    frame = frame_at(crs, (x, y))
    return float(np.hypot(*(frame.to_metres(end) - frame.to_metres(start))))


def displaced(crs: str, starts: Floats, offsets_m: Floats) -> Floats:
    """The positions so many metres east and north of the starts. The arrays are broadcast together."""
    if crs == LOCAL or starts.size == 0:
        return starts + offsets_m
    x, y, east_m, north_m = np.broadcast_arrays(*starts.T, *offsets_m.T)
    longitudes, latitudes, _ = ellipsoid().fwd(
        x, y, np.degrees(np.arctan2(east_m, north_m)), np.hypot(east_m, north_m)
    )
    return np.array([longitudes, latitudes]).T


def circles(crs: str, centres: ArrayLike, radii_m: ArrayLike) -> Floats:
    """For each centre, a ring of positions that starts due east of it and is not closed."""
    angles = np.linspace(0, 2 * np.pi, CIRCLE_CORNERS, endpoint=False)
    offsets_m = np.reshape(radii_m, (-1, 1, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
    return displaced(crs, np.asarray(centres, dtype=float).reshape(-1, 1, 2), offsets_m)


def carried(crs: str, positions: ArrayLike, start: Position, end: Position, factor: float = 1.0) -> Floats:
    """The positions after `start` has been moved to `end`, true to size unless `factor` enlarges them."""
    source, target = frame_at(crs, start), frame_at(crs, end)
    offsets_m = source.to_metres(positions) - source.to_metres(start)
    return target.from_metres(target.to_metres(end) + offsets_m * factor)
