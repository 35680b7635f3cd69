"""Every time that two drones can come nearer than the separation, for any delays up to a limit.

Two flights that are each up to L late differ by any delay from -L to L. For two straight legs, the pairs
of moments that such delays bring together form a hexagon, over which the squared distance is a convex
quadratic. Its least value lies on an edge or where its gradient is zero, so nothing is sampled.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.interruption import checkpoint
from uavplanner_gui.engine.replay.legs import ROUNDING_S, XY, Legs, spans
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.plan import Conflict, Plan

_PAIRS_AT_ONCE = 1_000_000
_SAME_ENCOUNTER_S = 30.0
_HALVINGS = 14
_PAD_RESET_S = 60.0


class _Pairs(NamedTuple):
    """At u seconds into leg a and v into leg b, they are `offset + a_velocity u - b_velocity v` apart."""

    a: Ints
    b: Ints
    lead_s: Floats  # a's start less b's
    a_s: Floats
    b_s: Floats
    offset: Floats
    a_velocity: Floats
    b_velocity: Floats

    def only(self, kept: np.ndarray) -> "_Pairs":
        return _Pairs(*(column[kept] for column in self))

    def nearest(self, late_s: float | Floats) -> tuple[Floats, Floats]:
        """The least distance, and u there."""
        aa, ab, bb, ao, bo, oo = (
            np.einsum("ij,ij->i", first, second)
            for first, second in (
                (self.a_velocity, self.a_velocity),
                (self.a_velocity, self.b_velocity),
                (self.b_velocity, self.b_velocity),
                (self.a_velocity, self.offset),
                (self.b_velocity, self.offset),
                (self.offset, self.offset),
            )
        )
        low_s, high_s, zero = (
            self.lead_s - late_s,
            self.lead_s + late_s,
            np.zeros(len(aa)),
        )  # the range of v - u
        tiny, skew = 1e-18, np.maximum(aa * bb - ab * ab, 1e-18)
        candidates = [((ab * bo - bb * ao) / skew, (aa * bo - ab * ao) / skew)]
        for u in (zero, self.a_s):
            v = (ab * u + bo) / (bb + tiny)
            candidates.append((u, np.clip(v, np.maximum(0, u + low_s), np.minimum(self.b_s, u + high_s))))
        for v in (zero, self.b_s):
            u = (ab * v - ao) / (aa + tiny)
            candidates.append((np.clip(u, np.maximum(0, v - high_s), np.minimum(self.a_s, v - low_s)), v))
        for lag_s in (low_s, high_s):
            u = (bo - ao + (ab - bb) * lag_s) / np.maximum(aa - 2 * ab + bb, tiny)
            u = np.clip(u, np.maximum(0, -lag_s), np.minimum(self.a_s, self.b_s - lag_s))
            candidates.append((u, u + lag_s))
        u, v = np.swapaxes(candidates, 0, 1)
        outside_s = np.max([-u, u - self.a_s, -v, v - self.b_s, low_s - (v - u), v - u - high_s], axis=0)
        squared_m2 = oo + aa * u * u + bb * v * v + 2 * (ao * u - bo * v - ab * u * v)
        squared_m2[outside_s > 1e-9] = np.inf
        best = squared_m2.argmin(axis=0), np.arange(len(aa))
        return np.sqrt(np.maximum(squared_m2[best], 0)), u[best]


def conflicts(plan: Plan, legs: Legs, most_late_s: float) -> tuple[tuple[Conflict, ...], float]:
    """Those within the scenario's lateness; and how much, up to `most_late_s`, brings none about."""
    late_s, too_near_m = plan.scenario.operation.late_s, plan.scenario.operation.separation_m - 1e-6
    most_late_s = max(most_late_s, late_s)
    on_pads = list(_pad_conflicts(plan, most_late_s))
    borne_s = min((conflict.late_s for conflict in on_pads), default=most_late_s)
    found = [conflict for conflict in on_pads if conflict.late_s < late_s - ROUNDING_S or not conflict.late_s]
    near = [
        pairs.only(pairs.nearest(most_late_s)[0] < too_near_m)
        for pairs in _pairs_near(plan, legs, most_late_s)
    ]
    if not sum(len(pairs.a) for pairs in near):
        return tuple(found), borne_s

    pairs = _Pairs(*map(np.concatenate, zip(*near, strict=True)))
    safe_s, unsafe_s = np.zeros(len(pairs.a)), np.full(len(pairs.a), most_late_s)
    for _ in range(_HALVINGS):
        middle_s = (safe_s + unsafe_s) / 2
        meet = pairs.nearest(middle_s)[0] < too_near_m
        safe_s, unsafe_s = np.where(meet, safe_s, middle_s), np.where(meet, middle_s, unsafe_s)
    meet = pairs.nearest(late_s)[0] < too_near_m
    safe_s = np.where(meet, safe_s, np.maximum(safe_s, late_s))
    found += _encounters(plan, legs, pairs.only(meet), safe_s[meet])
    return tuple(sorted(found, key=lambda conflict: conflict.time_s)), min(borne_s, float(safe_s.min()))


def _pad_conflicts(plan: Plan, most_late_s: float) -> Iterator[Conflict]:
    if plan.scenario.idealised:
        return
    launches = sorted(plan.flights, key=lambda flight: (*flight.path.xy[0], flight.launch_s))
    for first, second in pairwise(launches):
        spare_s, (x, y) = second.launch_s - first.launch_s - _PAD_RESET_S, second.path.xy[0].tolist()
        if spare_s < most_late_s and first.path.xy[0].tolist() == [x, y]:
            drones = first.drone, second.drone
            yield Conflict(drones, second.launch_s, (x, y), 0.0, 0.0, max(0.0, spare_s), second.launch_pad)


def _encounters(plan: Plan, legs: Legs, pairs: _Pairs, safe_s: Floats) -> list[Conflict]:
    """One for each time that two flights meet, at their nearest."""
    distance_m, into_s = pairs.nearest(plan.scenario.operation.late_s)
    time_s, places = legs.from_s[pairs.a] + into_s, legs.start[pairs.a] + pairs.a_velocity * into_s[:, None]
    places[:, XY] = plan.scenario.frame.from_metres(places[:, XY])
    flights = np.sort([legs.flight[pairs.a], legs.flight[pairs.b]], axis=0)
    order = np.lexsort((time_s, *flights))
    new = np.diff(flights[:, order], prepend=-1).any(axis=0)
    new |= np.diff(time_s[order], prepend=0) > _SAME_ENCOUNTER_S + plan.scenario.operation.late_s
    nearest = order[np.lexsort((distance_m[order], np.cumsum(new)))][new]
    needs_s = np.minimum.reduceat(safe_s[order], np.flatnonzero(new))
    rows = np.column_stack([time_s[nearest], places[nearest], distance_m[nearest], needs_s]).tolist()
    return [
        Conflict((plan.flights[a].drone, plan.flights[b].drone), at_s, (x, y), height_m, gap_m, late_s)
        for (a, b), (at_s, x, y, height_m, gap_m, late_s) in zip(flights.T[nearest], rows, strict=True)
    ]


def _pairs_near(plan: Plan, legs: Legs, late_s: float) -> Iterator[_Pairs]:
    """In batches, the legs of different flights that can share some time and whose boxes are near."""
    separation_m = plan.scenario.operation.separation_m
    if not separation_m:
        return
    velocity = legs.step / np.maximum(legs.duration_s, 1e-9)[:, None]
    order = np.argsort(legs.from_s, kind="stable")
    low = np.minimum(legs.start, legs.end)[order].T.copy()
    high = np.maximum(legs.start, legs.end)[order].T.copy() + separation_m
    ends = np.searchsorted(legs.from_s[order], legs.to_s[order] + late_s, side="right")
    index = np.arange(len(order))
    batch_of_leg = np.cumsum(np.maximum(0, ends - index)) // _PAIRS_AT_ONCE
    for batch in np.split(index, np.flatnonzero(np.diff(batch_of_leg)) + 1):
        checkpoint()
        a, b = spans(batch + 1, ends[batch])
        a = batch[a]
        for axis in (0, 1, 2):
            near = (low[axis][a] < high[axis][b]) & (low[axis][b] < high[axis][a])
            a, b = a[near], b[near]
        a, b = order[a], order[b]
        others = legs.flight[a] != legs.flight[b]
        a, b = a[others], b[others]
        times_s = legs.from_s[a] - legs.from_s[b], legs.duration_s[a], legs.duration_s[b]
        yield _Pairs(a, b, *times_s, legs.start[a] - legs.start[b], velocity[a], velocity[b])
