"""The sea, which OpenStreetMap gives only as coastlines with the water on their right."""

import numpy as np
import shapely

from uavplanner_gui.model.arrays import Floats

_BESIDE_DEG = 1e-7  # the grain of OpenStreetMap's positions
_MOST_DISSENT = 0.02
_NEAR_THE_EDGE = 0.02  # of the extract's width or height


def sea_within(coasts: np.ndarray, bounds: tuple[float, float, float, float]) -> np.ndarray:
    """Polygons. Where a coast breaks off, both its sides lie in one piece of ground, which is left dry."""
    box = shapely.box(*bounds)
    if not len(coasts) or box.area == 0:
        return np.empty(0, dtype=object)
    joined = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(coasts), directed=True))
    coasts = np.array([_carried_out(coast, np.array(bounds)) for coast in joined], dtype=object)
    edges = shapely.union_all([*shapely.intersection(coasts, box), box.exterior], grid_size=_BESIDE_DEG / 100)
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(edges)))
    xy, line = shapely.get_coordinates(coasts, return_index=True)
    steps = np.diff(xy, axis=0)
    real = (np.diff(line) == 0) & steps.any(axis=1)
    steps, middles = steps[real], (xy[:-1] + steps / 2)[real]
    right = steps[:, ::-1] * (1, -1) / np.hypot(*steps.T)[:, None] * _BESIDE_DEG
    wet, dry = (
        np.bincount(shapely.STRtree(shapely.points(side)).query(faces, "contains")[0], minlength=len(faces))
        for side in (middles + right, middles - right)
    )
    return faces[dry < _MOST_DISSENT * wet]


def _carried_out(coast: shapely.LineString, bounds: Floats) -> shapely.LineString:
    """An extract cuts a coast at its last corner inside, so an end near the edge goes on straight to it."""
    if coast.is_closed:
        return coast

    def onward(end: Floats) -> Floats:
        gaps = (np.tile(end, 2) - bounds) * (1, 1, -1, -1) / np.tile(bounds[2:] - bounds[:2], 2)
        side, carried = int(gaps.argmin()), end.copy()
        if 0 < gaps[side] < _NEAR_THE_EDGE:
            carried[side % 2] = bounds[side]
        return carried

    xy = shapely.get_coordinates(coast)
    return shapely.LineString([onward(xy[0]), *xy, onward(xy[-1])])
