"""At which differences in launch time two tracks come too near each other.

For two straight legs flown at constant speed, their least distance is a convex function of the
difference in launch time. So the differences at which they clash form one interval.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.compiled import inner, kernel
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.flight import Place

START, DURATION, PLACE, VELOCITY = 0, 1, 2, 5  # the columns of a leg; the last two have one for each axis


class ClashTable(NamedTuple):
    """For tracks a <= b, `intervals` from `starts[a * tracks + b]` on forbid launch(a) - launch(b)."""

    tracks: int
    starts: Ints
    intervals: Floats


@inner
def _nearest_m2(a: Floats, b: Floats, lag_s: float) -> float:
    """The least squared distance when leg b began `lag_s` before leg a."""
    offset2 = closing = speed2 = 0.0
    for axis in range(3):
        offset = a[PLACE + axis] - b[PLACE + axis] - b[VELOCITY + axis] * lag_s
        velocity = a[VELOCITY + axis] - b[VELOCITY + axis]
        offset2 += offset * offset
        closing -= offset * velocity
        speed2 += velocity * velocity
    time_s = closing / speed2 if speed2 > 1e-18 else 0.0
    time_s = min(max(time_s, 0.0, -lag_s), a[DURATION], b[DURATION] - lag_s)
    return offset2 - 2 * closing * time_s + speed2 * time_s * time_s


@inner
def segment_gap_m2(a: Place, along: Place, b: Place, across: Place, beyond_m: float) -> float:
    """The least squared distance between two segments, or infinity if their boxes are `beyond_m` apart."""
    aa = ab = bb = ao = bo = oo = 0.0
    for axis in (2, 0, 1):  # height first: the lanes rule out most pairs
        offset, mine, theirs = a[axis] - b[axis], along[axis], across[axis]
        if (
            offset + min(mine, 0) - max(theirs, 0) >= beyond_m
            or min(theirs, 0) - max(mine, 0) - offset >= beyond_m
        ):
            return np.inf
        aa, ab, bb = aa + mine * mine, ab + mine * theirs, bb + theirs * theirs
        ao, bo, oo = ao + mine * offset, bo + theirs * offset, oo + offset * offset
    skew = aa * bb - ab * ab
    s = min(max((ab * bo - bb * ao) / skew, 0.0), 1.0) if skew > 1e-9 * aa * bb else 0.0
    t = min(max((ab * s + bo) / bb, 0.0), 1.0) if bb > 0 else 0.0
    s = min(max((ab * t - ao) / aa, 0.0), 1.0) if aa > 0 else 0.0
    return oo + aa * s * s + bb * t * t + 2 * (ao * s - bo * t - ab * s * t)


@inner
def _segment(legs: Floats, leg: int) -> tuple[Place, Place]:
    x, y, z, duration_s = legs[leg, PLACE], legs[leg, PLACE + 1], legs[leg, PLACE + 2], legs[leg, DURATION]
    east, north, up = legs[leg, VELOCITY], legs[leg, VELOCITY + 1], legs[leg, VELOCITY + 2]
    return (x, y, z), (east * duration_s, north * duration_s, up * duration_s)


@inner
def _clashing_lag_s(a: Floats, b: Floats, clearance_m: float) -> float:
    """Any lag at which two legs clash, or NaN."""
    low_s, high_s = -a[DURATION], b[DURATION]
    while high_s - low_s > 1e-4:
        third_s = (high_s - low_s) / 3
        early_m2, late_m2 = _nearest_m2(a, b, low_s + third_s), _nearest_m2(a, b, high_s - third_s)
        if early_m2 < late_m2:
            high_s -= third_s
        else:
            low_s += third_s
    return low_s if _nearest_m2(a, b, low_s) < clearance_m**2 else np.nan


@inner
def _edge_s(a: Floats, b: Floats, clearance_m: float, clashing_s: float, clear_s: float) -> float:
    while abs(clear_s - clashing_s) > 1e-3:
        middle_s = (clashing_s + clear_s) / 2
        if _nearest_m2(a, b, middle_s) < clearance_m**2:
            clashing_s = middle_s
        else:
            clear_s = middle_s
    return clear_s


@kernel
def clashes(legs: Floats, others: Floats, clearance_m: float) -> Floats:
    """Rows of (index in `others`, from, to): delaying `legs` by so much brings two legs too near."""
    found = np.empty((len(legs) * len(others), 3))
    count = 0
    for mine in range(len(legs)):
        start, step = _segment(legs, mine)
        for other in range(len(others)):
            other_start, other_step = _segment(others, other)
            if segment_gap_m2(start, step, other_start, other_step, clearance_m) >= clearance_m**2:
                continue
            a, b = legs[mine], others[other]
            lag_s = _clashing_lag_s(a, b, clearance_m)
            if not np.isnan(lag_s):
                found[count, 0] = other
                found[count, 1] = b[START] - a[START] + _edge_s(a, b, clearance_m, lag_s, -a[DURATION])
                found[count, 2] = b[START] - a[START] + _edge_s(a, b, clearance_m, lag_s, b[DURATION])
                count += 1
    return found[:count].copy()


def clash_table(tracks_legs: Sequence[Floats], clearance_m: float, pad_reset_s: float) -> ClashTable:
    """Two launches from one pad within `pad_reset_s` clash too."""
    count = len(tracks_legs)
    owner = np.repeat(np.arange(count), [len(legs) for legs in tracks_legs])
    all_legs = np.vstack(tracks_legs)
    pads = np.array([legs[0, PLACE : PLACE + 2] for legs in tracks_legs])
    a, b = np.nonzero(np.triu((pads[:, None] == pads).all(axis=2)))
    found = [np.column_stack([a * count + b, np.outer(np.ones(len(a)), (-pad_reset_s, pad_reset_s))])]
    for index, legs in enumerate(tracks_legs):
        first = np.searchsorted(owner, index)
        rows = clashes(legs, all_legs[first:], clearance_m)
        rows[:, 0] = index * count + owner[first + rows[:, 0].astype(int)]
        found.append(rows)
    pair, from_s, to_s = _merged(np.vstack(found))
    return ClashTable(
        count, np.searchsorted(pair, np.arange(count * count + 1)), np.column_stack([from_s, to_s])
    )


def _merged(rows: Floats) -> tuple[Floats, Floats, Floats]:
    """Join the intervals of each pair that touch. There is always one: a track clashes with itself."""
    pair, from_s, to_s = rows[np.lexsort((rows[:, 1], rows[:, 0]))].T
    apart_s = pair * (2 * np.abs(rows[:, 1:]).max() + 10)  # lays all pairs along one axis
    reached_s = np.maximum.accumulate(to_s + apart_s)
    opens = np.flatnonzero(np.r_[True, from_s[1:] + apart_s[1:] > reached_s[:-1] + 0.01])
    return pair[opens], from_s[opens], np.maximum.reduceat(to_s, opens)
