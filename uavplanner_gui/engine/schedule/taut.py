"""A kernel for the cheapest line of few legs through a band of heights."""

from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.compiled import kernel
from uavplanner_gui.model.arrays import Floats, Ints, Mask

_ROUNDING_M = 1e-6


class Band(NamedTuple):
    """At each sample along a route. A waypoint may stand only at a station, on one of its levels."""

    along_m: Floats
    level_s: Floats  # the time so far in level flight
    low_m: Floats
    high_m: Floats
    stations: Ints
    bends: Mask  # per station: whether the route must have a waypoint there
    levels_m: Floats  # per station; NaN for none
    charges_s: Floats  # per station and level


class Rates(NamedTuple):
    climb_mps: float
    descent_mps: float
    climb_s_per_m: float  # the energy of climbing, as time in level flight


@kernel
def cheapest_profile(band: Band, rates: Rates) -> Ints:
    """Rows of (station, level), from the first station to the last. Empty if there is no way through."""
    count, levels = band.levels_m.shape
    costs_s, before = np.full((count, levels), np.inf), np.zeros((count, levels), np.int64)
    for level in range(levels):
        costs_s[0, level] = band.charges_s[0, level]
    for station in range(count - 1):
        first = band.stations[station]
        for level in range(levels):
            cost_s, height_m = costs_s[station, level], band.levels_m[station, level]
            if not (cost_s < np.inf and height_m == height_m):
                continue
            # The slopes that clear everything so far form a cone, which narrows until it is shut.
            least, most, target = -np.inf, np.inf, station + 1
            for sample in range(first + 1, len(band.along_m)):
                run_m = band.along_m[sample] - band.along_m[first]
                least = max(least, (band.low_m[sample] - _ROUNDING_M - height_m) / run_m)
                most = min(most, (band.high_m[sample] + _ROUNDING_M - height_m) / run_m)
                if least > most:
                    break
                if sample < band.stations[target]:
                    continue
                for other in range(levels):
                    rise_m = band.levels_m[target, other] - height_m
                    if least <= rise_m / run_m <= most:
                        level_s = band.level_s[sample] - band.level_s[first]
                        leg_s = max(level_s, rise_m / rates.climb_mps, -rise_m / rates.descent_mps)
                        leg_s += rates.climb_s_per_m * max(rise_m, 0.0) + band.charges_s[target, other]
                        if cost_s + leg_s < costs_s[target, other]:
                            costs_s[target, other], before[target, other] = (
                                cost_s + leg_s,
                                station * levels + level,
                            )
                if band.bends[target]:
                    break
                target += 1

    path, size, node = np.empty((count, 2), np.int64), 0, (count - 1) * levels
    for level in range(levels):
        if costs_s[count - 1, level] < costs_s[count - 1, node % levels]:
            node = (count - 1) * levels + level
    while costs_s[node // levels, node % levels] < np.inf:
        size += 1
        path[count - size, 0], path[count - size, 1] = node // levels, node % levels
        if node < levels:
            break
        node = before[node // levels, node % levels]
    return path[count - size :]
