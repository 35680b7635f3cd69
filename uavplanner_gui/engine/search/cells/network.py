"""Kernels that keep the signals, the links and the people connected true while one point changes.

People are given to cells greedily, the cheapest links first. That never connects more than the linear
program of `model.cells`, which has the figure that counts. A surcharge on each cell's links stands in for
that program's prices, and is annealed with the positions.
"""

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
    obstruction,
    remembered_loss_db,
    shadows_of,
    viewpoint,
)
from uavplanner_gui.engine.search.solution import NONE, Points
from uavplanner_gui.engine.search.user_grid import PEOPLE, X, Y
from uavplanner_gui.model.arrays import Floats, Ints, Mask
from uavplanner_gui.model.backhaul import CLEAR
from uavplanner_gui.model.cells import airtime
from uavplanner_gui.model.radio import LIGHT_MPS, path_loss, shannon_bps

_STEPS = 2048  # of each table
_GRADES, _GRADES_PER_DOUBLING = 320, 80  # of a link's cost
_CHOICES = 3  # among links of one grade, users with one choice go first, then two, then more
_NEAR_CELL, _FAR_CELL = 0.08, 0.4  # in radii: how finely shadows are remembered, in range and beyond it
_LINK_CAUTION = 1e-4
_NEPERS_PER_DB = math.log(10) / 10


class Channel(NamedTuple):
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
    linked: Mask  # [slot, slot], with the mast after the last slot
    joined: Mask  # per slot: whether it has a chain of links to the mast


class Work(NamedTuple):
    left: Floats  # per user: the people not yet connected
    best: Floats  # per user
    choices: Ints
    slots: Ints  # these four are per link
    members: Ints
    costs: Floats
    keys: Ints
    order: Ints
    starts: Ints  # per key
    airtime: Floats  # per slot: what is still free


def channel_of(problem: Problem, users: Floats, blur_m: float, exact: bool) -> Channel:
    coverage, radio, radius_m = problem.coverage, problem.coverage.radio, problem.radius_m
    steps = np.arange(_STEPS + 1) / (_STEPS + 1)
    loss = path_loss(radio, coverage.lanes.hover_m, radius_m * steps / (1 - steps))
    costs = airtime(radio, steps / (1 - steps)) if radio.demand_bps else np.empty(0)
    weights = np.clip(costs, 1 / (radio.max_people or np.inf), 1e30)  # a seat may be dearer than the airtime
    grades = np.minimum(_GRADES_PER_DOUBLING * np.log2(weights / weights.min(initial=1e30)), _GRADES - 1)
    backhaul, (x, y) = radio.backhaul, problem.airspace.station.tolist()
    cells_m = (EXACT_M if exact else _NEAR_CELL * radius_m, _FAR_CELL * radius_m, EXACT_M)
    near, far, ground = (shadows_of(problem, users, cell_m) for cell_m in cells_m)
    return Channel(
        users=np.ascontiguousarray(users, dtype=float),
        radius_m=radius_m,
        blur_m=max(blur_m, 1e-9),
        near=near,
        far=far,
        ground=ground,
        snrs=radio.snr_per_gain / loss,
        rates_bps=shannon_bps(radio, loss),
        costs=costs,
        grades=grades.astype(np.int64),
        max_people=float(radio.max_people or np.inf),
        channels=radio.channels if radio.demand_bps else 1,
        range_m=backhaul.range_m * (1 - _LINK_CAUTION) if backhaul else 0.0,
        wavelength_m=LIGHT_MPS / backhaul.frequency_hz if backhaul else 1.0,
        mast=(x, y, backhaul.mast_m if backhaul else 0.0),
        rise_m=float(abs(coverage.lanes.wait_m - coverage.lanes.hover_m)),
    )


def room_for(channel: Channel, slots: int) -> tuple[Signals, Work]:
    users = len(channel.users)
    per_slot = (slots + 1, users)
    signals = Signals(
        snr=np.zeros(per_slot, np.float32),
        members=np.zeros(per_slot, np.int32),
        shares=np.zeros(per_slot, np.float32),
        counts=np.zeros(slots + 1, np.int64),
        heard=np.ones((channel.channels, users)),
        linked=np.zeros((slots + 2, slots + 1), bool),
        joined=np.zeros(slots + 1, bool),
    )
    link_slots, members, keys, order = np.zeros(
        (4, slots * users), np.int64
    )  # pages that are never touched cost nothing
    left, best, choices, starts = (
        np.zeros(users),
        np.zeros(users),
        np.zeros(users, np.int64),
        np.zeros(_GRADES * _CHOICES + 1, np.int64),
    )
    return signals, Work(
        left,
        best,
        choices,
        link_slots,
        members,
        np.zeros(slots * users),
        keys,
        order,
        starts,
        np.zeros(slots),
    )


@inner
def _at(channel: Channel, table: Floats, distance_m: float) -> float:
    steps = min(distance_m / (distance_m + channel.radius_m) * (_STEPS + 1), _STEPS - 1e-6)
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
def cast(channel: Channel, signals: Signals, slot: int, x: float, y: float) -> None:
    """Work out a slot's signal from a position, and who is in its range."""
    users, count, shaded = channel.users, 0, len(channel.near.memory) > 0
    near, far = viewpoint(channel.near, x, y), viewpoint(channel.far, x, y)
    for user in range(len(users)):
        distance_m = math.sqrt((users[user, X] - x) ** 2 + (users[user, Y] - y) ** 2)
        snr, inside_m = _at(channel, channel.snrs, distance_m), channel.radius_m - distance_m
        if shaded and inside_m > -channel.blur_m / 2:
            extra_db = remembered_loss_db(channel.near, near, user)
            snr *= math.exp(-_NEPERS_PER_DB * extra_db)
            limit = limit_after(channel.near, extra_db)
            inside_m = channel.radius_m * math.sqrt(limit) - distance_m if limit else -math.inf
        elif shaded and len(channel.costs):
            snr *= math.exp(-_NEPERS_PER_DB * remembered_loss_db(channel.far, far, user))
        signals.snr[slot, user] = snr
        if inside_m > -channel.blur_m / 2:
            signals.members[slot, count] = user
            signals.shares[slot, count] = min(1.0, 0.5 + inside_m / channel.blur_m)
            count += 1
    signals.counts[slot] = count


@inner
def has_link(channel: Channel, points: Points, x: float, y: float, node: int) -> bool:
    """From a drone at a position to a slot, or to the mast, which comes after the last."""
    to_mast = node == len(points)
    other_x, other_y = (channel.mast[0], channel.mast[1]) if to_mast else (points[node].x, points[node].y)
    length_m = math.hypot(other_x - x, other_y - y)
    if length_m > channel.range_m:
        return False
    eye, other = viewpoint(channel.ground, x, y), viewpoint(channel.ground, other_x, other_y)
    height_m = other.height_m + to_mast * (channel.mast[2] - channel.ground.drone_m)
    above_m = eye.height_m - height_m
    if (
        math.hypot(
            length_m, max(abs(above_m + channel.rise_m), abs(above_m - channel.rise_m * (not to_mast)))
        )
        > channel.range_m
    ):
        return False
    v = obstruction(channel.ground, eye, (other.column, other.row, height_m), length_m, channel.wavelength_m)
    return v <= CLEAR * (1 + 100 * _LINK_CAUTION)


@inner
def relink(channel: Channel, signals: Signals, points: Points, slot: int) -> None:
    point = points[slot]
    for node in range(len(points) + 1 if channel.range_m else 0):
        there = point.circle != NONE and node != slot and (node == len(points) or points[node].circle != NONE)
        signals.linked[slot, node] = signals.linked[node, slot] = there and has_link(
            channel, points, point.x, point.y, node
        )


@inner
def join_up(channel: Channel, signals: Signals, points: Points, queue: Ints) -> int:
    """Mark the slots that have a chain of links to the mast. Returns how many have none."""
    if not channel.range_m:
        return 0
    mast, waiting = len(points), 0
    for slot in range(mast):
        signals.joined[slot] = False
        waiting += points[slot].circle != NONE
    signals.joined[mast], queue[0], done, reached = True, mast, 0, 1
    while done < reached:
        for slot in range(mast):
            if signals.linked[queue[done], slot] and not signals.joined[slot]:
                signals.joined[slot], queue[reached], reached = True, slot, reached + 1
        done += 1
    return waiting + 1 - reached


@inner
def serve_nearest(channel: Channel, signals: Signals, work: Work, points: Points) -> None:
    """The paper's people and capacity of each point (Eq. 5)."""
    users = channel.users
    for user in range(len(users)):
        work.best[user], work.left[user] = math.inf, users[user, PEOPLE]
    for sweep in range(2):
        for slot in range(len(points)):
            point = points[slot]
            point.people = point.capacity_bps = 0.0
            for index in range(signals.counts[slot]):
                user = signals.members[slot, index]
                distance_m2 = (users[user, X] - point.x) ** 2 + (users[user, Y] - point.y) ** 2
                if not sweep:
                    work.best[user] = min(work.best[user], distance_m2)
                elif distance_m2 == work.best[user]:
                    people = users[user, PEOPLE] * signals.shares[slot, index]
                    point.people += people
                    point.capacity_bps += people * _at(channel, channel.rates_bps, math.sqrt(distance_m2))
                    work.left[user] -= people
            if point.people > channel.max_people:
                point.capacity_bps *= channel.max_people / point.people
                point.people = channel.max_people


@inner
def serve_shared(channel: Channel, signals: Signals, work: Work, points: Points, in_range_too: bool) -> None:
    """The people that each point connects; and if asked, as its capacity, those whom it brings in range."""
    users, links = channel.users, 0
    for user in range(len(users)):
        work.left[user], work.best[user], work.choices[user] = users[user, PEOPLE], 0.0, 0
    for slot in range(len(points)):
        point, in_range = points[slot], 0.0
        point.people, work.airtime[slot] = 0.0, 1.0
        for index in range(signals.counts[slot]):
            user, share = signals.members[slot, index], signals.shares[slot, index]
            in_range += users[user, PEOPLE] * max(0.0, share - work.best[user])
            work.best[user] = max(work.best[user], share)
            step = min(
                int(signals.snr[slot, user] / signals.heard[point.channel, user] * (_STEPS + 1)), _STEPS
            )
            if channel.costs[step] < math.inf:
                work.slots[links], work.members[links] = slot, index
                work.costs[links] = channel.costs[step]
                work.keys[links] = min(channel.grades[step] + point.surcharge, _GRADES - 1)
                work.choices[user] += 1
                links += 1
        if in_range_too:
            point.capacity_bps = in_range

    for key in range(len(work.starts)):
        work.starts[key] = 0
    for link in range(links):
        choices = work.choices[signals.members[work.slots[link], work.members[link]]]
        work.keys[link] = work.keys[link] * _CHOICES + min(choices, _CHOICES) - 1
        work.starts[work.keys[link] + 1] += 1
    for key in range(1, len(work.starts)):
        work.starts[key] += work.starts[key - 1]
    for link in range(links):
        work.order[work.starts[work.keys[link]]] = link
        work.starts[work.keys[link]] += 1

    for turn in range(links):
        link = work.order[turn]
        slot, index = work.slots[link], work.members[link]
        point, user = points[slot], signals.members[slot, index]
        people = min(
            work.left[user],
            users[user, PEOPLE] * signals.shares[slot, index],
            channel.max_people - point.people,
        )
        if people * work.costs[link] > work.airtime[slot]:
            people = work.airtime[slot] / work.costs[link]
        work.left[user] -= people
        work.airtime[slot] -= people * work.costs[link]
        point.people += people
