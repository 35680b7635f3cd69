"""Corridors over real ground: above the clearance, under the ceiling, with as few waypoints as will do.

Here a lane is a rank. Corridors are laid from the highest down. Where two pass over the same ground,
the higher leaves room beneath it, and the lower keeps a gap under it. Where the band is too narrow for
that, the timetable must part them.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from uavplanner_gui.engine.interruption import checkpoint
from uavplanner_gui.engine.obstacles import SPARE_M, beside_m
from uavplanner_gui.engine.schedule.crossings import HOME
from uavplanner_gui.engine.schedule.site import Site
from uavplanner_gui.engine.schedule.taut import Band, Rates, cheapest_profile
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.errors import InfeasibleError

_STEP_M, _FINEST_STEP_M = 6.0, 1.5  # between samples: at most half a cell, within these
_STATION_M = 24.0  # between the places where a waypoint may stand
_LEVELS = np.linspace(0, 1, 5)  # of the band, besides the lane's own height
_WAYPOINT_S = 8.0
_OFF_LANE_S_PER_M = 0.02
_LEAST_ROOM_M = 3.0
_CEILING_TAPER = 0.1  # a hover point may be at the ceiling itself, so the spare height shrinks towards it


class _Strip:
    """The ground along one corridor, sample by sample."""

    def __init__(self, site: Site, line: Floats, lane_m: float, ends: Ints) -> None:
        self.site, self.lane_m, self.ends = site, lane_m, ends
        ground, lanes, operation = site.ground, site.lanes, site.operation
        cell_m = min(ground.terrain.cell_m) if ground.terrain else np.inf
        self.step_m = float(np.clip(cell_m / 2, _FINEST_STEP_M, _STEP_M))
        legs = [self._leg(start, end) for start, end in pairwise(line)]
        self.bends = np.cumsum([0, *(len(xy) - 1 for xy, _, _ in legs)])
        self.xy = np.vstack([line[:1], *(xy[1:] for xy, _, _ in legs)])
        self.ground_m = ground.heights_m(self.xy)
        highest_m, lowest_m = np.full(len(self.xy), -np.inf), np.full(len(self.xy), np.inf)
        for first, (xy, high_m, low_m) in zip(self.bends, legs, strict=False):
            part = slice(first, first + len(xy))
            highest_m[part], lowest_m[part] = (
                np.maximum(highest_m[part], high_m),
                np.minimum(lowest_m[part], low_m),
            )
        highest_m = np.maximum(
            highest_m, ground.highest_roof_m(self.xy, beside_m(lanes.drift_m) + self.step_m)
        )

        steps = np.diff(self.xy, axis=0)
        self.along_m = np.append(0, np.cumsum(np.hypot(*steps.T)))
        self.level_s = np.append(0, np.cumsum(site.airspace.flight.level_s(steps)))
        from_ends_m = np.array([self.along_m, self.along_m[-1] - self.along_m])
        self.to_point_m = from_ends_m[ends != HOME].min(axis=0)
        spare_m = lanes.drift_m + SPARE_M
        self.floor_m = highest_m + operation.clearance_m + spare_m
        self.roof_m = lowest_m + operation.ceiling_m - np.minimum(spare_m, _CEILING_TAPER * self.to_point_m)
        self.heights_m = self.ground_m + lane_m

    def _leg(self, start: Floats, end: Floats) -> tuple[Floats, Floats, Floats]:
        """Its samples; the highest ground beside each; and the lowest below it or between samples."""
        ground, length_m = self.site.ground, float(np.hypot(*(end - start)))
        count, reach_m = int(np.ceil(length_m / self.step_m)), beside_m(self.site.lanes.drift_m)
        xy = np.linspace(start, end, count + 1)
        if not ground.hilly:
            return xy, np.zeros(count + 1), np.zeros(count + 1)
        ahead, beyond = (end - start) / length_m, int(np.ceil(reach_m / self.step_m))
        outside_m = np.linspace(0, reach_m, beyond + 1)[1:]
        along_m = np.concatenate(
            [-outside_m[::-1], np.linspace(0, length_m, count + 1), length_m + outside_m]
        )
        across_m = np.linspace(-reach_m, reach_m, 2 * beyond + 1)
        cells = ground.cells(start + along_m[:, None] * ahead)
        sideways = ground.cells(start + np.array([-ahead[1], ahead[0]])) - ground.cells(start)
        strip_m = ground.in_cells_m(cells[:, None] + across_m[:, None] * sideways)
        # A crest or a gully may lie between two samples. It shows in their second difference.
        kinks_m = [
            abs(np.diff(np.pad(strip_m, 1, mode="reflect", reflect_type="odd"), 2, axis=axis)) / 2
            for axis in (0, 1)
        ]
        along_kinks_m = kinks_m[0][:, 1:-1]
        high_m = (strip_m + along_kinks_m + kinks_m[1][1:-1]).max(axis=1)
        firsts = np.searchsorted(along_m, along_m[beyond:-beyond] - reach_m - 1e-6)
        lasts = np.searchsorted(along_m, along_m[beyond:-beyond] + reach_m + 1e-6) - 1
        near = np.minimum(firsts[:, None] + np.arange((lasts - firsts).max() + 1), lasts[:, None])
        return xy, high_m[near].max(axis=1), (strip_m - along_kinks_m)[beyond:-beyond, beyond]

    def lay(self, low_m: Floats, high_m: Floats) -> Floats:
        """Its places, within these further limits wherever they leave room."""
        lanes, own = self.site.lanes, (self.floor_m.copy(), self.roof_m.copy())
        for end, sample, level_m, other_m in (
            (0, 0, lanes.hover_m, lanes.wait_m),
            (1, -1, lanes.wait_m, lanes.hover_m),
        ):
            if self.ends[end] != HOME and other_m != level_m:  # round the drone on the point's other level
                away_m = abs(self.along_m - self.along_m[sample])
                near, side = away_m < lanes.gap_m + self.step_m, np.sign(level_m - other_m)
                round_m = np.sqrt(lanes.gap_m**2 - np.clip(away_m[near] - _LEAST_ROOM_M, 0, lanes.gap_m) ** 2)
                edge_m = (
                    self.ground_m[sample]
                    + other_m
                    + side * np.minimum(round_m, lanes.gap_m - _CEILING_TAPER * away_m[near])
                )
                own[int(side < 0)][near] = (np.maximum if side > 0 else np.minimum)(
                    own[int(side < 0)][near], edge_m
                )
        under_m = np.where(high_m - own[0] >= _LEAST_ROOM_M, np.minimum(own[1], high_m), own[1])
        over_m = np.maximum(own[0], np.minimum(low_m, under_m - _LEAST_ROOM_M))
        for limits, station_m in (
            ((over_m, under_m), _STATION_M),
            ((own[0], under_m), _STATION_M),
            (own, _STATION_M),
            (own, 0.0),
            ((self.floor_m, self.roof_m), 0.0),
        ):
            if (places := self._through(*limits, station_m)) is not None:
                return places
        raise InfeasibleError(
            "On the way to a hover point, the ground leaves no room between the clearance and the ceiling. "
            "Raise the ceiling, reduce the clearance, or put a no-fly zone over the steepest ground."
        )

    def _through(self, low_m: Floats, high_m: Floats, station_m: float) -> Floats | None:
        site, flight, every = self.site, self.site.airspace.flight, max(1, round(station_m / self.step_m))
        parts = (np.linspace(a, b, max(1, (b - a) // every) + 1).round() for a, b in pairwise(self.bends))
        stations = np.unique(np.concatenate([*parts])).astype(np.int64)
        low_m, high_m, lane_m = low_m.copy(), high_m.copy(), self.ground_m[stations, None] + self.lane_m
        for end, sample, level_m in ((0, 0, site.lanes.hover_m), (1, -1, site.lanes.wait_m)):
            if self.ends[end] != HOME:
                low_m[sample] = high_m[sample] = self.ground_m[sample] + level_m
        low, high = low_m[stations, None], high_m[stations, None]
        levels_m = np.where(
            low <= high, np.hstack([np.clip(lane_m, low, high), low + _LEVELS * (high - low)]), np.nan
        )
        charges_s = _WAYPOINT_S + _OFF_LANE_S_PER_M * np.nan_to_num(abs(levels_m - lane_m))
        band = Band(
            self.along_m,
            self.level_s,
            low_m,
            high_m,
            stations,
            np.isin(stations, self.bends),
            levels_m,
            charges_s,
        )
        rates = Rates(
            flight.climb_mps, flight.descent_mps, max(0.0, flight.climb_j_per_m) / flight.drone.cruise_w
        )
        station, level = cheapest_profile(band, rates).T
        if not len(station) or np.isnan(low_m + high_m).any():
            return None
        places = np.column_stack([self.xy[stations[station]], levels_m[station, level]])
        self.heights_m = np.interp(self.along_m, self.along_m[stations[station]], places[:, 2])
        pads = [
            np.append(self.xy[i], self.ground_m[i])[None][: int(end == HOME)]
            for i, end in zip((0, -1), self.ends, strict=True)
        ]
        return np.vstack([pads[0], places, pads[1]])


def over_ground(
    site: Site, lines: Sequence[Floats], lanes_m: Floats, ends: Ints, twins: Ints
) -> list[Floats]:
    """The places of each corridor, from its line of (x, y), its lane, and the points at its ends."""
    from scipy.spatial import KDTree

    lanes = site.lanes
    strips = [_Strip(site, *each) for each in zip(lines, lanes_m, ends, strict=True)]
    sizes = [len(strip.xy) for strip in strips]
    firsts, owners = np.cumsum([0, *sizes]), np.repeat(np.arange(len(strips)), sizes)
    samples, points = KDTree(np.vstack([strip.xy for strip in strips])), KDTree(site.points)
    laid_m, points_m = np.full(len(owners), np.inf), site.ground.heights_m(site.points)
    places = {}
    for index in np.argsort(-lanes_m, kind="stable").tolist():
        checkpoint()
        strip, lane_m = strips[index], lanes_m[index]
        low_m, high_m = strip.floor_m.copy(), np.full(len(strip.xy), np.inf)
        if lanes.gap_m:
            mine, within_m = KDTree(strip.xy), np.hypot(lanes.clearance_m, strip.step_m / 2)
            near = mine.sparse_distance_matrix(samples, within_m, output_type="ndarray")
            near = near[owners[near["j"]] != twins[index]]
            theirs_m = lanes_m[owners[near["j"]]]
            np.minimum.at(
                high_m, near["i"][theirs_m > lane_m], laid_m[near["j"][theirs_m > lane_m]] - lanes.gap_m
            )
            for beneath_m in np.unique(theirs_m[theirs_m < lane_m]):
                low_m[np.unique(near["i"][theirs_m == beneath_m])] += lanes.gap_m + _LEAST_ROOM_M
            near = mine.sparse_distance_matrix(points, within_m + lanes.gap_m / 2, output_type="ndarray")
            near = near[~np.isin(near["j"], strip.ends)]
            if lane_m > max(lanes.hover_m, lanes.wait_m):
                np.maximum.at(
                    low_m, near["i"], points_m[near["j"]] + max(lanes.hover_m, lanes.wait_m) + lanes.gap_m
                )
            else:
                np.minimum.at(
                    high_m, near["i"], points_m[near["j"]] + min(lanes.hover_m, lanes.wait_m) - lanes.gap_m
                )
        places[index] = strip.lay(low_m, high_m)
        laid_m[firsts[index] : firsts[index + 1]] = strip.heights_m
    return [places[index] for index in range(len(strips))]
