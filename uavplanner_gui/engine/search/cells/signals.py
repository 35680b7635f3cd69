"""Kernels that keep every point's signal at every user true while one point changes."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from uavplanner_gui.engine.compiled import inner
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.circles.travel_costs import EXACT_M
from uavplanner_gui.engine.search.nearby_users import Singles
from uavplanner_gui.engine.search.shadows import (
    Shadows,
    limit_after,
    remembered_loss_db,
    shadows_of,
    viewpoint,
)
from uavplanner_gui.engine.search.user_grid import X, Y
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.cells import airtime
from uavplanner_gui.model.radio import LIGHT_MPS, path_loss, shannon_bps

STEPS = 2048  # of each table
GRADES, _GRADES_PER_DOUBLING = 320, 80  # of a link's cost
_NEAR_CELL, _FAR_CELL = 0.08, 0.4  # in radii: how finely shadows are remembered, in range and beyond it
LINK_CAUTION = 1e-4
_NEPERS_PER_DB = math.log(10) / 10


class Propagation(NamedTuple):
    """What never changes. Signals count in units of the noise."""

    users: Floats
    radius_m: float
    blur_m: float  # the width of a merged row, over which it fades at the rim
    near: Shadows
    far: Shadows
    ground: Shadows  # exact, for links
    snrs: Floats  # at even steps of d / (d + radius)
    rates_bps: Floats  # Eq. 4, at the same steps
    costs: Floats  # of one person, at even steps of signal / (noise + all signals); empty with no sharing
    grades: Ints
    max_people: float
    channels: int
    range_m: float  # of the backhaul; 0 if there is none
    wavelength_m: float
    mast: tuple[float, float, float]
    rise_m: float  # between a point's two levels


class Signals(NamedTuple):
    """Each slot's share of the state. A last row keeps a copy of the slot that is being changed."""

    snr: Singles  # [slot, user]
    members: NDArray[np.int32]  # [slot, n]: the users in range
    shares: Singles  # of each of those rows, which is in range
    counts: Ints
    heard: Floats  # [channel, user]


def propagation_of(problem: Problem, users: Floats, blur_m: float, exact: bool) -> Propagation:
    coverage, settings, radius_m = problem.coverage, problem.coverage.radio, problem.radius_m
    steps = np.arange(STEPS + 1) / (STEPS + 1)
    loss = path_loss(settings, coverage.lanes.hover_m, radius_m * steps / (1 - steps))
    costs = airtime(settings, steps / (1 - steps)) if settings.demand_bps else np.empty(0)
    weights = np.clip(
        costs, 1 / (settings.max_people or np.inf), 1e30
    )  # a seat may be dearer than the airtime
    grades = np.minimum(_GRADES_PER_DOUBLING * np.log2(weights / weights.min(initial=1e30)), GRADES - 1)
    backhaul, (x, y) = settings.backhaul, problem.airspace.station.tolist()
    cells_m = (EXACT_M if exact else _NEAR_CELL * radius_m, _FAR_CELL * radius_m, EXACT_M)
    near, far, ground = (shadows_of(problem, users, cell_m) for cell_m in cells_m)
    return Propagation(
        users=np.ascontiguousarray(users, dtype=float),
        radius_m=radius_m,
        blur_m=max(blur_m, 1e-9),
        near=near,
        far=far,
        ground=ground,
        snrs=settings.snr_per_gain / loss,
        rates_bps=shannon_bps(settings, loss),
        costs=costs,
        grades=grades.astype(np.int64),
        max_people=float(settings.max_people or np.inf),
        channels=settings.channels if settings.demand_bps else 1,
        range_m=backhaul.range_m * (1 - LINK_CAUTION) if backhaul else 0.0,
        wavelength_m=LIGHT_MPS / backhaul.frequency_hz if backhaul else 1.0,
        mast=(x, y, backhaul.mast_m if backhaul else 0.0),
        rise_m=float(abs(coverage.lanes.wait_m - coverage.lanes.hover_m)),
    )


def signals_for(radio: Propagation, slots: int) -> Signals:
    per_slot = (slots + 1, len(radio.users))
    return Signals(
        snr=np.zeros(per_slot, np.float32),
        members=np.zeros(per_slot, np.int32),
        shares=np.zeros(per_slot, np.float32),
        counts=np.zeros(slots + 1, np.int64),
        heard=np.ones((radio.channels, len(radio.users))),
    )


@inner
def by_distance(radio: Propagation, table: Floats, distance_m: float) -> float:
    steps = min(distance_m / (distance_m + radio.radius_m) * (STEPS + 1), STEPS - 1e-6)
    step = np.uint32(steps)
    return table[step] + (steps - step) * (table[np.uint32(step + 1)] - table[step])


@inner
def transmit(signals: Signals, slot: int, on_channel: int, sign: float) -> None:
    """Add a slot's signal to what its channel hears, or take it away."""
    for user in range(signals.heard.shape[1]):
        signals.heard[on_channel, user] += sign * signals.snr[slot, user]


@inner
def copy_slot(signals: Signals, source: int, target: int) -> None:
    for user in range(signals.snr.shape[1]):
        signals.snr[target, user] = signals.snr[source, user]
    signals.counts[target] = signals.counts[source]
    for index in range(signals.counts[source]):
        signals.members[target, index] = signals.members[source, index]
        signals.shares[target, index] = signals.shares[source, index]


@inner
def cast(radio: Propagation, signals: Signals, slot: int, x: float, y: float) -> None:
    """Scratch out a slot's signal from a position, and who is in its range."""
    users, count, shaded = radio.users, 0, len(radio.near.memory) > 0
    near, far = viewpoint(radio.near, x, y), viewpoint(radio.far, x, y)
    for user in range(len(users)):
        distance_m = math.sqrt((users[user, X] - x) ** 2 + (users[user, Y] - y) ** 2)
        snr, inside_m = by_distance(radio, radio.snrs, distance_m), radio.radius_m - distance_m
        if shaded and inside_m > -radio.blur_m / 2:
            extra_db = remembered_loss_db(radio.near, near, user)
            snr *= math.exp(-_NEPERS_PER_DB * extra_db)
            limit = limit_after(radio.near, extra_db)
            inside_m = radio.radius_m * math.sqrt(limit) - distance_m if limit else -math.inf
        elif shaded and len(radio.costs):
            snr *= math.exp(-_NEPERS_PER_DB * remembered_loss_db(radio.far, far, user))
        signals.snr[slot, user] = snr
        if inside_m > -radio.blur_m / 2:
            signals.members[slot, count] = user
            signals.shares[slot, count] = min(1.0, 0.5 + inside_m / radio.blur_m)
            count += 1
    signals.counts[slot] = count
