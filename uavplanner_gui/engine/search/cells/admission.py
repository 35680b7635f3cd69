"""Kernels that give people to cells.

Shared cells take them greedily, the cheapest links first. That never connects more than the linear program
of `model.cells`, which has the figure that counts. A surcharge on each cell's links stands in for that
program's prices, and is annealed with the positions.
"""

import math
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.compiled import inner
from uavplanner_gui.engine.search.cells.signals import (
    GRADES,
    STEPS,
    Propagation,
    Signals,
    by_distance,
)
from uavplanner_gui.engine.search.solution import Points
from uavplanner_gui.engine.search.user_grid import PEOPLE, X, Y
from uavplanner_gui.model.arrays import Floats, Ints

_CHOICES = 3  # among links of one grade, users with one choice go first, then two, then more


class Scratch(NamedTuple):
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


def scratch_for(users: int, slots: int) -> Scratch:
    """There is room for every link. Pages that are never touched cost nothing."""
    link_slots, members, keys, order = np.zeros((4, slots * users), np.int64)
    left, best = np.zeros((2, users))
    choices, starts = np.zeros(users, np.int64), np.zeros(GRADES * _CHOICES + 1, np.int64)
    return Scratch(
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
def serve_nearest(radio: Propagation, signals: Signals, scratch: Scratch, points: Points) -> None:
    """The paper's people and capacity of each point (Eq. 5)."""
    users = radio.users
    for user in range(len(users)):
        scratch.best[user], scratch.left[user] = math.inf, users[user, PEOPLE]
    for sweep in range(2):
        for slot in range(len(points)):
            point = points[slot]
            point.people = point.capacity_bps = 0.0
            for index in range(signals.counts[slot]):
                user = signals.members[slot, index]
                distance_m2 = (users[user, X] - point.x) ** 2 + (users[user, Y] - point.y) ** 2
                if not sweep:
                    scratch.best[user] = min(scratch.best[user], distance_m2)
                elif distance_m2 == scratch.best[user]:
                    people = users[user, PEOPLE] * signals.shares[slot, index]
                    point.people += people
                    point.capacity_bps += people * by_distance(radio, radio.rates_bps, math.sqrt(distance_m2))
                    scratch.left[user] -= people
            if point.people > radio.max_people:
                point.capacity_bps *= radio.max_people / point.people
                point.people = radio.max_people


@inner
def serve_shared(
    radio: Propagation, signals: Signals, scratch: Scratch, points: Points, in_range_too: bool
) -> None:
    """The people that each point connects; and if asked, as its capacity, those whom it brings in range."""
    users, links = radio.users, 0
    for user in range(len(users)):
        scratch.left[user], scratch.best[user], scratch.choices[user] = users[user, PEOPLE], 0.0, 0
    for slot in range(len(points)):
        point, in_range = points[slot], 0.0
        point.people, scratch.airtime[slot] = 0.0, 1.0
        for index in range(signals.counts[slot]):
            user, share = signals.members[slot, index], signals.shares[slot, index]
            in_range += users[user, PEOPLE] * max(0.0, share - scratch.best[user])
            scratch.best[user] = max(scratch.best[user], share)
            step = min(int(signals.snr[slot, user] / signals.heard[point.channel, user] * (STEPS + 1)), STEPS)
            if radio.costs[step] < math.inf:
                scratch.slots[links], scratch.members[links] = slot, index
                scratch.costs[links] = radio.costs[step]
                scratch.keys[links] = min(radio.grades[step] + point.surcharge, GRADES - 1)
                scratch.choices[user] += 1
                links += 1
        if in_range_too:
            point.capacity_bps = in_range

    for key in range(len(scratch.starts)):
        scratch.starts[key] = 0
    for link in range(links):
        choices = scratch.choices[signals.members[scratch.slots[link], scratch.members[link]]]
        scratch.keys[link] = scratch.keys[link] * _CHOICES + min(choices, _CHOICES) - 1
        scratch.starts[scratch.keys[link] + 1] += 1
    for key in range(1, len(scratch.starts)):
        scratch.starts[key] += scratch.starts[key - 1]
    for link in range(links):
        scratch.order[scratch.starts[scratch.keys[link]]] = link
        scratch.starts[scratch.keys[link]] += 1

    for turn in range(links):
        link = scratch.order[turn]
        slot, index = scratch.slots[link], scratch.members[link]
        point, user = points[slot], signals.members[slot, index]
        people = min(
            scratch.left[user],
            users[user, PEOPLE] * signals.shares[slot, index],
            radio.max_people - point.people,
        )
        if people * scratch.costs[link] > scratch.airtime[slot]:
            people = scratch.airtime[slot] / scratch.costs[link]
        scratch.left[user] -= people
        scratch.airtime[slot] -= people * scratch.costs[link]
        point.people += people
