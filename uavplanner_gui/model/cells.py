"""Shared cells: airtime is divided among a cell's people, and cells on one channel interfere. Metres."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.coverage import Coverage, TerrainCoverage
from uavplanner_gui.model.diffraction import STEP_M
from uavplanner_gui.model.errors import PlannerError
from uavplanner_gui.model.parameters import Radio
from uavplanner_gui.model.radio import cell_rate_bps, path_loss

_MOST_SAMPLES = 4e7  # of terrain, for interference. The weakest paths beyond that are taken as clear
_MOST_EXACT_LINKS = 6000  # with more, users who have about the same choices are shared out alike
_MOST_COLUMNS = 40_000
_COST_STEPS = (1.08, 1.2, 1.5)
_AIRTIME_WORTH = 1e-5  # of equal assignments, the one that leaves the most airtime
# Tried in turn: the HiGHS of scipy 1.14 can end with no answer after its presolve.
_HIGHS_SETTINGS: tuple[dict[str, Any], ...] = ({}, {"options": {"presolve": False}}, {"method": "highs-ipm"})


class Links(NamedTuple):
    """Each pair of a hover point and a user row in its range."""

    point: Ints
    row: Ints
    snr: Floats
    sinr: Floats
    people: Floats  # of that row, whom that point connects


def share_cells(
    coverage: Coverage, users: Floats, places: Floats, channels: Ints, in_range: Sequence[Ints]
) -> Links:
    """`places` are rows of (x, y, height). The people are those of the best assignment."""
    radio = coverage.radio
    point, row = np.repeat(np.arange(len(places)), [len(rows) for rows in in_range]), np.concatenate(in_range)
    own = [
        radio.snr_per_gain / coverage.loss(place, users[rows, :2])
        for place, rows in zip(places, in_range, strict=True)
    ]
    snr, heard = np.concatenate(own), np.ones(len(row))  # the noise is 1
    for channel in np.unique(channels):
        cells, on_it = np.flatnonzero(channels == channel).tolist(), channels[point] == channel
        listens = np.bincount(row[on_it], minlength=len(users)) > 0
        positions, listener = users[listens, :2], np.cumsum(listens) - 1
        total = np.zeros(len(positions))
        for cell in cells if len(positions) else ():
            signal = _signal(coverage, places[cell], positions, _MOST_SAMPLES / len(places))
            signal[listener[in_range[cell]]] = own[cell]
            total += signal
        heard[on_it] += np.maximum(total[listener[row[on_it]]] - snr[on_it], 0)
    usable = cell_rate_bps(radio, snr / heard) > 0
    people = np.zeros(len(row))
    if usable.any():
        costs = airtime(radio, (snr / heard)[usable])
        people[usable] = _assign(point[usable], row[usable], costs, users[:, 2], radio.max_people or np.inf)
    return Links(point, row, snr, snr / heard, people)


def airtime(radio: Radio, sinr: Floats) -> Floats:
    """The share of a cell's time that one person takes; infinite below the least SINR."""
    with np.errstate(divide="ignore"):
        return (radio.demand_bps or 0.0) / cell_rate_bps(radio, sinr)


def cheapest_links(row: Ints, costs: Floats) -> Ints:
    """One for each row that has any, the first of equals."""
    least, first = np.full(row.max(initial=0) + 1, np.inf), np.full(row.max(initial=0) + 1, len(row))
    np.minimum.at(least, row, costs)
    tied = np.flatnonzero(costs == least[row])
    np.minimum.at(first, row[tied], tied)
    return first[first < len(row)]


def _signal(coverage: Coverage, place: Floats, positions: Floats, samples: float) -> Floats:
    """Over the noise. Where the terrain is unknown or not looked at, it is taken to stop nothing."""
    distance_m = np.hypot(*(positions - place[:2]).T)
    if not isinstance(coverage, TerrainCoverage):
        return coverage.radio.snr_per_gain / path_loss(coverage.radio, place[2], distance_m)
    loss = path_loss(coverage.radio, place[2] - coverage.ground.heights_m(positions), distance_m)
    order = np.argsort(distance_m)
    near = order[np.cumsum(distance_m[order]) <= samples * STEP_M]
    over_terrain = coverage.loss(place, positions[near])
    loss[near] = np.where(np.isfinite(over_terrain), over_terrain, loss[near])
    return coverage.radio.snr_per_gain / loss


def _assign(point: Ints, row: Ints, costs: Floats, heads: Floats, max_people: float) -> Floats:
    """The most people that fit each cell's airtime and seats, for each link."""
    cheapest, people = cheapest_links(row, costs), np.zeros(len(row))
    people[cheapest] = heads[row[cheapest]]
    if np.bincount(point, people * costs).max() <= 1 and np.bincount(point, people).max() <= max_people:
        return people

    # The users of a group are all split in the same shares, so its mean cost is exact.
    group = np.unique(row, return_inverse=True)[1]
    for step in _COST_STEPS if len(row) > _MOST_EXACT_LINKS else ():
        grade = np.floor(np.log(np.maximum(costs, 1 / max_people)) / np.log(step)).astype(np.int64)
        _, choice = np.unique(grade * (point.max() + 1) + point, return_inverse=True)
        signatures = np.zeros(len(heads), dtype=np.int64)
        np.add.at(signatures, row, np.random.default_rng(0).integers(2**62, size=choice.max() + 1)[choice])
        group = np.unique(signatures[row], return_inverse=True)[1]
        if len(np.unique(group * (point.max() + 1) + point)) <= _MOST_COLUMNS:
            break
    _, firsts, column = np.unique(group * (point.max() + 1) + point, return_index=True, return_inverse=True)
    sizes = np.bincount(column, heads[row]).astype(float)
    shares = _solve(
        point[firsts], group[firsts], np.bincount(column, heads[row] * costs) / sizes, sizes, max_people
    )
    return shares[column] * heads[row]


def _solve(point: Ints, group: Ints, costs: Floats, sizes: Floats, max_people: float) -> Floats:
    """The linear program. Gives each column's share of its group."""
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    groups, points, columns = group.max() + 1, point.max() + 1, np.arange(len(point))
    limits = np.concatenate(
        [np.zeros(groups), np.full(points, 1 / costs.max()), np.full(points, min(max_people, sizes.sum()))]
    )
    limits[group] = sizes
    entries = np.concatenate([np.ones(len(point)), costs / costs.max(), np.ones(len(point))])
    rows = np.concatenate([group, groups + point, groups + points + point])
    matrix = csr_array((entries, (rows, np.tile(columns, 3))), shape=(len(limits), len(point)))
    worth = _AIRTIME_WORTH * costs / costs.max() - 1
    answers = (linprog(worth, matrix, limits, **settings) for settings in _HIGHS_SETTINGS)
    if (answer := next((each for each in answers if each.success), None)) is None:
        raise PlannerError(
            "The people could not be shared out among the cells. Plan again with another seed."
        )
    people = np.maximum(answer.x, 0)
    over = np.maximum(1, matrix @ people / limits)  # by the solver's tolerance
    return people / over[rows].reshape(3, -1).max(axis=0) / sizes
