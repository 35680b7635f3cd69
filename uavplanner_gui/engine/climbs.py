"""What the hills add to a round trip, as a map for the search. The schedule works out the real profiles."""

from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.compiled import inner, kernel
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.flight import FlightModel
from uavplanner_gui.model.ground import Ground

SECONDS, JOULES = range(2)
_NODES = 40  # along each side
_SAMPLES = 48  # of the ground on the way to each
_PLAY_SHARE = 0.6  # of the band between clearance and ceiling, which a route uses to ride over bumps


class Climbs(NamedTuple):
    extras: Floats  # [north, east, seconds or joules]; empty on flat ground
    west: float
    south: float
    step_m: float


FLAT = Climbs(np.empty((0, 0, 2)), 0.0, 0.0, 1.0)


def climbs_of(flight: FlightModel, ground: Ground, bounds: tuple[float, ...], band_m: float) -> Climbs:
    """Along the straight line from the station, climbing or sinking only when the band demands it."""
    west, south, east, north = bounds
    step_m = max(east - west, north - south, 1.0) / (_NODES - 1)
    xs, ys = np.arange(west, east + step_m, step_m), np.arange(south, north + step_m, step_m)
    ways = (
        np.stack(np.meshgrid(np.append(xs, xs[-1] + step_m), np.append(ys, ys[-1] + step_m)), axis=-1)
        - ground.station
    )
    steps = ways.reshape(-1, 2) / _SAMPLES
    out_s, back_s = flight.level_s(steps), flight.level_s(-steps)
    first, last = ground.cells(ground.station), ground.cells(ground.station + steps * _SAMPLES)
    height_m, heading, slower_s, climbed_m = np.zeros((4, len(steps)))
    for share in np.arange(1, _SAMPLES + 1) / _SAMPLES:
        ground_m = ground.in_cells_m(first + share * (last - first))
        play_m = _PLAY_SHARE * band_m * min(1, 4 * (1 - share))  # it must come out at the hover altitude
        rise_m = np.nan_to_num(np.clip(height_m, ground_m - play_m, ground_m) - height_m)
        up_s, down_s = abs(rise_m) / flight.climb_mps, abs(rise_m) / flight.descent_mps
        slower_s += np.maximum(0, np.where(rise_m > 0, up_s, down_s) - out_s)
        slower_s += np.maximum(0, np.where(rise_m > 0, down_s, up_s) - back_s)
        slower_s += 2 * flight.corner_s * (rise_m * heading < 0)
        height_m, heading = height_m + rise_m, np.where(rise_m, np.sign(rise_m), heading)
        climbed_m += abs(rise_m)  # on the way out or on the way back
    extras = np.column_stack([slower_s, climbed_m * max(0.0, flight.climb_j_per_m)])
    return Climbs(extras.reshape(ways.shape), float(west), float(south), float(step_m))


@inner
def climb_extra(climbs: Climbs, x: float, y: float, column: int) -> float:
    """For the round trip to one position."""
    extras = climbs.extras
    if not len(extras):
        return 0.0
    across = min(max((x - climbs.west) / climbs.step_m, 0.0), extras.shape[1] - 1.001)
    up = min(max((y - climbs.south) / climbs.step_m, 0.0), extras.shape[0] - 1.001)
    i, j = int(up), int(across)
    south = extras[i, j, column] + (across - j) * (extras[i, j + 1, column] - extras[i, j, column])
    north = extras[i + 1, j, column] + (across - j) * (
        extras[i + 1, j + 1, column] - extras[i + 1, j, column]
    )
    return south + (up - i) * (north - south)


@kernel
def climb_extras(climbs: Climbs, positions: Floats, column: int) -> Floats:
    found = np.empty(len(positions))
    for index in range(len(positions)):
        found[index] = climb_extra(climbs, positions[index, 0], positions[index, 1], column)
    return found
