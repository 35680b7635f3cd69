"""Rows that lie far from all the others: a lost sign, a zero for an unknown value, a slip of the finger."""

import numpy as np
from numpy.typing import NDArray

from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.places import Places
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.frame import GEOGRAPHIC

_EARTH_RADIUS_M = 6_371_000.0
_BULK_SHARE = 2 / 3  # of the rows, at the least, are not strays
_FAR_M = 100_000.0  # beyond any drone's range
_MIRRORED_M = 300_000.0  # nearer than this, a mirror image across the equator or Greenwich may be chance
_GAP = 5  # a stray lies this many times further out than the row before it
_MOST_IN_COMPANY = 2  # more places than this, near each other, are another town
_SLIPS = {
    "Its latitude and longitude seem to be swapped.": lambda xy: xy[:, ::-1],
    "Its longitude seems to have the wrong sign.": lambda xy: xy * (-1, 1),
    "Its latitude seems to have the wrong sign.": lambda xy: xy * (1, -1),
    "Both coordinates seem to have the wrong sign.": lambda xy: -xy,
}


def strays(job: ReadJob, places: Places, rows: Ints) -> dict[int, str]:
    """Those of the rows that stray, each with a reason. Whatever lies near the mission belongs."""
    if len(rows) < 2 or places.crs != GEOGRAPHIC:
        return {}
    xy = places.xy[rows]
    points = _in_space(xy)
    whole = xy.all(axis=1) if xy.all(axis=1).any() else np.ones(len(xy), dtype=bool)  # no coordinate is 0
    middle = points[whole][
        np.argmin(np.linalg.norm(points[whole] - np.median(points[whole], axis=0), axis=1))
    ]
    out_m = np.linalg.norm(points - middle, axis=1)
    ordered = np.sort(out_m[whole])[int(np.ceil(_BULK_SHARE * whole.sum())) - 1 :]
    bulk_m = max(1.5 * ordered[0], _FAR_M / 2)
    far = out_m > 2 * bulk_m
    if job.options.near is not None:
        far &= np.linalg.norm(points - _in_space(np.array([job.options.near])), axis=1) > _FAR_M
    if not far.any():
        return {}

    causes = dict.fromkeys(np.flatnonzero(far & _alone(points, out_m, ordered)).tolist(), "")
    for cause, mended in _SLIPS.items():
        among = np.linalg.norm(_in_space(mended(xy)) - middle, axis=1) <= bulk_m
        causes |= dict.fromkeys(np.flatnonzero(far & among & (out_m > _MIRRORED_M)).tolist(), cause)
    zero = far & ~whole & (out_m > _MIRRORED_M)
    causes |= dict.fromkeys(np.flatnonzero(zero).tolist(), "One of its coordinates is 0.")
    over_ground_km = 2 * _EARTH_RADIUS_M * np.arcsin(np.minimum(out_m / 2 / _EARTH_RADIUS_M, 1)) / 1000
    return {
        int(rows[index]): f"It lies {over_ground_km[index]:,.0f} km from the other rows. {cause}".strip()
        for index, cause in sorted(causes.items())
    }


def _alone(points: Floats, out_m: Floats, ordered_m: Floats) -> NDArray[np.bool_]:
    """Beyond a wide gap, and with hardly any company."""
    from scipy.spatial import KDTree

    alone = np.zeros(len(points), dtype=bool)
    gaps = np.flatnonzero(ordered_m[1:] > np.maximum(_GAP * ordered_m[:-1], _FAR_M))
    if len(gaps):
        beyond = out_m > ordered_m[gaps[0]]
        distances_m, _ = KDTree(np.unique(points[beyond], axis=0)).query(
            points[beyond], [_MOST_IN_COMPANY + 1]
        )
        alone[beyond] = distances_m[:, 0] > np.maximum(out_m[beyond] / _GAP, _FAR_M / 2)
    return alone


def _in_space(xy: Floats) -> Floats:
    longitude, latitude = np.radians(xy).T
    across = np.cos(latitude)
    return _EARTH_RADIUS_M * np.column_stack(
        [across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]
    )
