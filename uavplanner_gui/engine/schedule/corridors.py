"""Keeping drones apart in space: a pad, a lane and a way round the zones for each part of each sortie.

A corridor runs from a pad to a hover point, from one to the next, or from the last to a pad. Each takes
its most convenient option that meets no other, and those that still meet are ruined and recreated.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.interruption import checkpoint
from uavplanner_gui.engine.schedule.crossings import HOME, Placed, best_option, encounters
from uavplanner_gui.engine.schedule.profiles import over_ground
from uavplanner_gui.engine.schedule.shaping import shaped_route, widened
from uavplanner_gui.engine.schedule.site import Site
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.autopilot import autopilot_of
from uavplanner_gui.model.lanes import Lanes

# What an option is charged, in seconds of flight. Any meeting outweighs them all.
_WALK_S_PER_M = 0.15  # from the station to the pad
_LOWER_LANE_S = 2.0
_SIDE_SPOT_S = 10.0
_SHORT_LEG_S = 300.0

_WIDENINGS = 2
_MOST_OPTIONS = 120_000  # over all corridors
_FEWEST_OPTIONS = 60  # for each
_MOST_REPAIRS = 300
_REPAIR_WORK = 20_000  # repairs times corridors
_MOST_RUINED = 3


class _Options(NamedTuple):
    """Of one corridor, the most convenient first."""

    places: Floats  # per option: rows of (x, y, height), some of them repeated
    pads: Ints  # HOME for a corridor that has none
    charges_s: Floats
    lines: Floats  # rows of (x, y), some of them repeated
    lanes_m: Floats


def without_repeats(rows: Floats) -> Floats:
    return rows[np.append(True, np.diff(rows, axis=0).any(axis=1))]


def trace(lanes: Lanes, lines: Floats, lane_m: float, from_pad: bool, to_pad: bool) -> Floats:
    """For each line of (x, y), the places by which a drone flies it on a lane.

    A relief waits straight above or below its point, so that it covers the same ground. Whichever of the
    two must cross the other's level does so at a side spot.
    """

    def beside(point: Floats, towards: Floats) -> Floats:
        away_m = np.hypot(*(towards - point).T)[:, None]
        room = away_m >= lanes.side_m + lanes.shortest_leg_m
        return np.where(room, point + (towards - point) * lanes.side_m / np.maximum(away_m, 1e-9), towards)

    start, end = lines[:, 0], lines[:, -1]
    corners = [(start, 0.0 if from_pad else lanes.hover_m)]
    if not from_pad and lanes.on_waiting_side(lane_m):
        start = beside(start, lines[:, 1])
        corners.append((start, lanes.hover_m))
    corners += [(start, lane_m), *((bend, lane_m) for bend in lines.swapaxes(0, 1)[1:-1])]
    if to_pad or not lanes.gap_m or lanes.on_waiting_side(lane_m):
        corners.append((end, lane_m))
    else:
        spot = beside(end, lines[:, -2])
        corners += [(spot, lane_m), (spot, lanes.wait_m)]
    corners.append((end, 0.0 if to_pad else lanes.wait_m))
    places = np.empty((len(lines), len(corners), 3))
    for index, (positions, height_m) in enumerate(corners):
        places[:, index, :2], places[:, index, 2] = positions, height_m
    return places


def lay_corridors(
    site: Site, sorties: Sequence[Sequence[int]], brief: Sequence[bool], seed: int
) -> list[list[Floats]]:
    """For each sortie, the places of its corridors.

    A `brief` sortie's drone is home before its relief's relief launches, so its two corridors never meet.
    """
    random = np.random.default_rng(seed)
    ends = np.array([pair for stops in sorties for pair in pairwise([HOME, *stops, HOME])])
    firsts = np.cumsum([0, *(len(stops) + 1 for stops in sorties)])
    most = max(_FEWEST_OPTIONS, _MOST_OPTIONS // len(ends))
    options = [_options(site, start, end, most, random) for start, end in ends.tolist()]
    twins = np.full(len(ends), HOME)
    for first in firsts[:-1][np.array(brief, dtype=bool)]:
        twins[first], twins[first + 1] = first + 1, first
    partners = np.full(len(ends), HOME)
    partners[firsts[:-1]], partners[firsts[1:] - 1] = firsts[1:] - 1, firsts[:-1]
    chosen = _assign(site, options, ends, twins, partners, random)
    picked = list(zip(options, chosen, strict=True))
    places = [each.places[choice] for each, choice in picked]
    if site.uneven:
        lines = [without_repeats(each.lines[choice]) for each, choice in picked]
        places = over_ground(
            site, lines, np.array([each.lanes_m[choice] for each, choice in picked]), ends, twins
        )
    return [places[first:end] for first, end in pairwise(firsts)]


def _options(site: Site, start: int, end: int, most: int, random: np.random.Generator) -> _Options:
    checkpoint()
    lanes, airspace, spots = site.lanes, site.airspace, site.pad_spots
    line = shaped_route(
        airspace, lanes, *(airspace.station if i == HOME else site.points[i] for i in (start, end))
    )
    wider = (widened(airspace, line, step * lanes.gap_m) for step in range(1, _WIDENINGS + 1))
    ways = [line, *(way for way in wider if way is not None)] if len(line) > 2 and lanes.gap_m else [line]
    if HOME in (start, end) and not airspace.seen_from(spots, line[1 if start == HOME else -2]).any():
        ways = [np.vstack([line[:1], line] if start == HOME else [line, line[-1:]])]  # by way of the station
    pads = np.arange(len(spots)) if HOME in (start, end) else np.array([HOME])
    found = []
    for way in ways:
        lines, usable = _from_pads(site, way) if start == HOME else (way[None], np.ones(1, dtype=bool))
        if end == HOME:
            lines, usable = _from_pads(site, way[::-1])
            lines = lines[:, ::-1]
        legs_m = np.linalg.norm(np.diff(lines, axis=1), axis=2)
        charges_s = legs_m.sum(axis=1) / site.drone.cruise_mps
        charges_s += _SHORT_LEG_S * ((legs_m > 0) & (legs_m < lanes.shortest_leg_m)).any(axis=1)
        charges_s += _WALK_S_PER_M * np.hypot(*(spots[pads] - airspace.station).T)
        for lower, lane_m in enumerate(lanes.heights_m):
            aside = (start if lanes.on_waiting_side(lane_m) else end) != HOME
            places = trace(lanes, lines[usable], lane_m, start == HOME, end == HOME)
            spare = len(ways[0]) + 4 - places.shape[1]
            places = np.concatenate([places, places[:, [-1] * spare]], axis=1)
            charged_s = charges_s[usable] + lower * _LOWER_LANE_S + aside * _SIDE_SPOT_S
            found.append((places, pads[usable], charged_s, lines[usable], np.full(len(places), lane_m)))
    options = _Options(*(np.concatenate(column) for column in zip(*found, strict=True)))
    kept = random.permutation(len(options.pads))[:most]
    if site.ground.hilly:  # with every pad, so that a sortie can always land where it launched
        kept = np.union1d(kept, np.unique(options.pads, return_index=True)[1])
    kept = kept[np.argsort(options.charges_s[kept], kind="stable")]
    return _Options._make(column[kept] for column in options)


def _from_pads(site: Site, way: Floats) -> tuple[Floats, np.ndarray]:
    """The way as flown from each pad, which skips the bends that it does not need; and which pads can."""
    spots = site.pad_spots
    lines, usable = np.repeat(way[None], len(spots), axis=0), np.zeros(len(spots), dtype=bool)
    lines[:, 0] = spots
    for index in range(1, len(way)):
        seen = site.airspace.seen_from(spots, way[index])
        lines[seen, :index] = spots[seen, None]
        usable |= seen
    return lines, usable


def _assign(
    site: Site,
    options: Sequence[_Options],
    ends: Ints,
    twins: Ints,
    partners: Ints,
    random: np.random.Generator,
) -> Ints:
    lanes, count, autopilot = site.lanes, len(options), autopilot_of(site.drone)
    if all(len(each.pads) == 1 for each in options):  # as with the paper's one pad and one altitude
        return np.zeros(count, dtype=np.int64)
    placed = Placed(
        places=np.zeros((count, max(each.places.shape[1] for each in options), 3)),
        sizes=np.zeros(count, dtype=np.int64),
        pads=np.full(count, HOME),
        ends=ends,
        twins=twins,
        partners=partners,
        pads_m=site.ground.heights_m(site.pad_spots),
        hovering=np.array(
            [[(x, y, lanes.hover_m), (x, y, lanes.wait_m)] for x, y in site.points.tolist()], dtype=float
        ),
        clearance_m=float(lanes.clearance_m),
        # An autopilot slows its landing by its height above the launch pad.
        pad_step_m=autopilot.landing_height_m / 3 if autopilot else np.inf,
    )
    chosen = np.zeros(count, dtype=np.int64)

    def put(index: int, choice: int) -> None:
        checkpoint()
        places = options[index].places[choice]
        chosen[index], placed.pads[index], placed.sizes[index] = (
            choice,
            options[index].pads[choice],
            len(places),
        )
        placed.places[index, : len(places)] = places

    def met(index: int) -> Floats:
        return encounters(placed, index, options[index].places[chosen[index]], placed.pads[index])

    for index in random.permutation(count).tolist():
        put(index, best_option(placed, index, *options[index][:3]))
    meetings = np.array([met(index) for index in range(count)])
    for _ in range(min(_MOST_REPAIRS, _REPAIR_WORK // count)):
        troubled = np.flatnonzero(meetings.any(axis=1))
        if not len(troubled):
            break
        worst = random.choice(troubled)
        others = random.permutation(np.flatnonzero(meetings[worst, :count]))[: _MOST_RUINED - 1]
        ruined = random.permutation(np.unique([worst, *others, random.integers(count)])).tolist()
        before, trial = chosen.copy(), meetings.copy()
        placed.sizes[ruined] = 0
        for index in ruined:
            put(index, best_option(placed, index, *options[index][:3]))
        for index in ruined:
            trial[index] = met(index)
            trial[:, index] = trial[index, :count]
        if trial.sum() <= meetings.sum():
            meetings = trial
        else:
            for index in ruined:
                put(index, before[index])
    return chosen
