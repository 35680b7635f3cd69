"""Kernels that weigh how badly corridors get in each other's way, whenever they are flown."""

from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.compiled import inner, kernel
from uavplanner_gui.engine.schedule.clashes import segment_gap_m2
from uavplanner_gui.model.arrays import Floats, Ints

HOME = -1  # the end of a corridor that is at a pad; also no pad, and no twin

# In seconds of flight, like the charges of the options.
_CROSSING = 1e3
_SAME_PAD = 3e3
_HEAD_ON_PER_M = 5.0  # two drones in one lane block it for as long as they take to fly it
_HOVERING = 1e6  # no timing gets round a drone that is always there
_IMPOSSIBLE = 1e9
_SECOND_PAD = 15.0  # a sortie that lands where it launched is easier on the crew
_HEAD_ON_COSINE = -0.95


class Placed(NamedTuple):
    """The corridors so far."""

    places: Floats
    sizes: Ints  # how many of its places each uses; 0 while it is not placed
    pads: Ints
    ends: Ints  # the hover points that each leaves and reaches
    partners: Ints  # for a corridor from a pad, the one by which its sortie comes home; and the reverse
    twins: Ints  # the partner, if the two are never flown at once
    pads_m: Floats  # the height of each spot for a pad
    hovering: Floats  # per hover point: its two levels
    clearance_m: float
    pad_step_m: float  # the most by which a sortie's two pads may differ in height


@inner
def _meeting(mine: Floats, others: Floats, other: int, size: int, clearance_m: float) -> float:
    """0 if two lines of places stay clear of each other."""
    weight = 0.0
    for i in range(len(mine) - 1):
        a = mine[i, 0], mine[i, 1], mine[i, 2]
        along = mine[i + 1, 0] - a[0], mine[i + 1, 1] - a[1], mine[i + 1, 2] - a[2]
        for j in range(size - 1):
            b = others[other, j, 0], others[other, j, 1], others[other, j, 2]
            across = (
                others[other, j + 1, 0] - b[0],
                others[other, j + 1, 1] - b[1],
                others[other, j + 1, 2] - b[2],
            )
            if segment_gap_m2(a, along, b, across, clearance_m) < clearance_m**2:
                my_m, their_m = np.hypot(along[0], along[1]), np.hypot(across[0], across[1])
                head_on = along[0] * across[0] + along[1] * across[1] < _HEAD_ON_COSINE * my_m * their_m
                weight = max(weight, _CROSSING + head_on * _HEAD_ON_PER_M * min(my_m, their_m))
    return weight


@inner
def _with_other(placed: Placed, index: int, places: Floats, pad: int, other: int) -> float:
    if other == index or other == placed.twins[index] or not placed.sizes[other]:
        return 0.0
    shares_pad = pad != HOME and pad == placed.pads[other]
    return shares_pad * _SAME_PAD + _meeting(
        places, placed.places, other, placed.sizes[other], placed.clearance_m
    )


@inner
def _with_hovering(placed: Placed, index: int, places: Floats) -> float:
    weight = 0.0
    for point in range(len(placed.hovering)):
        if point != placed.ends[index, 0] and point != placed.ends[index, 1]:
            weight += _HOVERING * (_meeting(places, placed.hovering, point, 2, placed.clearance_m) > 0)
    return weight


@kernel
def encounters(placed: Placed, index: int, places: Floats, pad: int) -> Floats:
    """The weight of a corridor's meeting with each other one, and last with the hovering drones."""
    weights = np.empty(len(placed.sizes) + 1)
    for other in range(len(placed.sizes)):
        weights[other] = _with_other(placed, index, places, pad, other)
    weights[-1] = _with_hovering(placed, index, places)
    return weights


@kernel
def best_option(placed: Placed, index: int, options: Floats, pads: Ints, charges_s: Floats) -> int:
    """The options come in order of their charge."""
    best, least, partner = 0, np.inf, placed.partners[index]
    culprit = 0  # what ruled one option out is likely to rule out the next
    for option in range(len(options)):
        weight, places = charges_s[option], options[option]
        if weight >= least:
            break
        if partner != HOME and placed.sizes[partner] and placed.pads[partner] != pads[option]:
            step_m = abs(placed.pads_m[placed.pads[partner]] - placed.pads_m[pads[option]])
            weight += _SECOND_PAD + _IMPOSSIBLE * (step_m > placed.pad_step_m)
        first = culprit
        for turn in range(len(placed.sizes)):
            other = (first + turn) % len(placed.sizes)
            weight += _with_other(placed, index, places, pads[option], other)
            if weight >= least:
                culprit = other
                break
        if weight < least:
            weight += _with_hovering(placed, index, places)
        if weight < least:
            best, least = option, weight
    return best
