"""Every time that two airborne drones come nearer than the separation."""

from collections.abc import Iterator

import numpy as np

from uavplanner_gui.engine.replay.legs import Legs, spans
from uavplanner_gui.model.arrays import Ints
from uavplanner_gui.model.plan import Conflict, Plan

_PAIRS_AT_ONCE = 1_000_000
_SAME_ENCOUNTER_S = 30.0


def conflicts(plan: Plan, legs: Legs) -> tuple[Conflict, ...]:
    separation_m = plan.scenario.operation.separation_m
    if not separation_m:
        return ()
    velocity = legs.step / np.maximum(legs.duration_s, 1e-9)[:, None]
    found = [np.empty((0, 7))]
    for a, b in _pairs_near(legs, separation_m):
        # Leg b starts while leg a is under way.
        a_start = legs.start[a] + velocity[a] * (legs.from_s[b] - legs.from_s[a])[:, None]
        offset, closing = a_start - legs.start[b], velocity[b] - velocity[a]
        together_s = np.minimum(legs.to_s[a], legs.to_s[b]) - legs.from_s[b]
        nearest_s = (offset * closing).sum(axis=1) / np.maximum((closing * closing).sum(axis=1), 1e-18)
        after_s = np.clip(nearest_s, 0, together_s)[:, None]
        distance_m = np.linalg.norm(offset - closing * after_s, axis=1)
        flights = np.sort([legs.flight[a], legs.flight[b]], axis=0).T
        place = a_start + velocity[a] * after_s
        rows = np.column_stack([flights, legs.from_s[b] + after_s[:, 0], distance_m, place])
        found.append(rows[distance_m < separation_m - 1e-6])

    rows = np.vstack(found)
    rows = rows[np.lexsort(rows[:, :3].T[::-1])]
    new = np.ones(len(rows), dtype=bool)
    new[1:] = (np.diff(rows[:, :2], axis=0) != 0).any(axis=1) | (np.diff(rows[:, 2]) > _SAME_ENCOUNTER_S)
    nearest = rows[np.lexsort((rows[:, 3], np.cumsum(new)))][new]
    nearest[:, 4:6] = plan.scenario.frame.from_metres(nearest[:, 4:6])
    return tuple(
        Conflict(
            (plan.flights[int(a)].drone, plan.flights[int(b)].drone), time_s, (x, y), height_m, distance_m
        )
        for a, b, time_s, distance_m, x, y, height_m in nearest[np.argsort(nearest[:, 2])].tolist()
    )


def _pairs_near(legs: Legs, separation_m: float) -> Iterator[tuple[Ints, Ints]]:
    """In batches, the legs of different flights that share some time and whose boxes are near."""
    order = np.argsort(legs.from_s, kind="stable")
    low = np.minimum(legs.start, legs.end)[order].T.copy()
    high = np.maximum(legs.start, legs.end)[order].T.copy()
    index = np.arange(len(order))
    partners = np.maximum(0, np.searchsorted(legs.from_s[order], legs.to_s[order], side="right") - index - 1)
    batch_of_leg = np.cumsum(partners) // _PAIRS_AT_ONCE
    for batch in np.split(index, np.flatnonzero(np.diff(batch_of_leg)) + 1):
        a, b = spans(batch + 1, batch + 1 + partners[batch])
        a = batch[a]
        for axis in (2, 0, 1):  # height first: the lanes rule out most pairs
            near = (low[axis][a] - high[axis][b] < separation_m) & (
                low[axis][b] - high[axis][a] < separation_m
            )
            a, b = a[near], b[near]
        a, b = order[a], order[b]
        others = legs.flight[a] != legs.flight[b]
        yield a[others], b[others]
