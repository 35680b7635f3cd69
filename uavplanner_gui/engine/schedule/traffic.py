"""The circles as flown from one set of pads, and the sets of pads that are worth trying."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from uavplanner_gui.engine.layout import Chain
from uavplanner_gui.engine.schedule.clashes import clash_table
from uavplanner_gui.engine.schedule.course import Course, Site
from uavplanner_gui.engine.schedule.rota import rota_of
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.lanes import PAD_REACH_M
from uavplanner_gui.model.rotation import Budget

_PAD_HOLD_S = 20.0  # for the crew to carry a drone on or off
_PAD_BUSY_SHARE = 0.3  # of the time, at the most


class Traffic:
    def __init__(self, site: Site, circles: Sequence[Chain], launch: Floats, landing: Floats) -> None:
        sorties = [sortie for chain in circles for sortie in chain]
        outbound = launch[share_pads(site, site.points[[sortie[0] for sortie in sorties]], len(launch))]
        inbound = landing[share_pads(site, site.points[[sortie[-1] for sortie in sorties]], len(landing))]
        pads = zip(sorties, outbound, inbound, strict=True)
        courses = {stops: Course(site, stops, start, end) for stops, start, end in pads}
        self.site = site
        self.rotas = tuple(rota_of(site, [courses[sortie] for sortie in chain]) for chain in circles)
        self.tracks = tuple(track for rota in self.rotas for track in rota.tracks)
        self._rates_per_s = np.array([1 / rota.period_s for rota in self.rotas for _ in rota.tracks])
        legs = [track.legs for track in self.tracks]
        self.clash = clash_table(legs, site.clearance_m) if site.lanes.gap_m else None

    def congestion(self, guard_s: float) -> float:
        """The share of the time in which a typical launch would clash with some other track."""
        if self.clash is None:
            return 0.0
        pairs = np.repeat(np.arange(len(self.clash.starts) - 1), np.diff(self.clash.starts))
        a, b = np.divmod(pairs, self.clash.tracks)
        widths_s = np.diff(self.clash.intervals)[:, 0] + 2 * guard_s
        clashes_per_s = 2 * widths_s * self._rates_per_s[a] * self._rates_per_s[b]
        return float(clashes_per_s[a != b].sum() / self._rates_per_s.sum())


def traffic_options(site: Site, circles: Sequence[Chain]) -> Iterator[Traffic]:
    """Few pads with time for the crew first; then more pads; then no time but what separation needs."""
    if not site.lanes.gap_m:
        yield Traffic(site, circles, *lay_pads(site, 1))
        return
    budget = Budget.of(site.drone, site.operation)
    periods_s = (budget.hover_s(site.airspace.sorties(site.points, chain)) for chain in circles)
    launches_per_s = sum(len(chain) / period_s for chain, period_s in zip(circles, periods_s, strict=True))
    clearing_s = site.lanes.gap_m / min(site.drone.climb_mps, site.drone.descent_mps) + 3
    pairs = math.ceil(launches_per_s * (clearing_s + _PAD_HOLD_S) / _PAD_BUSY_SHARE)
    for hold_s, wanted, turn_rad in (
        (_PAD_HOLD_S, pairs, 0.0),
        (_PAD_HOLD_S, 2 * pairs + 1, 0.0),
        (_PAD_HOLD_S / 2, 2 * pairs + 1, 0.0),
        (0.0, pairs, 0.0),
        (0.0, 2 * pairs + 1, 0.0),
        (0.0, pairs + 1, 0.8),
    ):
        launch, landing = lay_pads(site, wanted, turn_rad)
        if launches_per_s * hold_s / len(launch) <= _PAD_BUSY_SHARE:
            yield Traffic(replace(site, pad_hold_s=hold_s), circles, launch, landing)


def lay_pads(site: Site, pairs: int, turn_rad: float = 0.0) -> tuple[Floats, Floats]:
    """Launch pads and landing pads, at most `pairs` of each, in order from right to left.

    They stand in a row across the traffic, so that a returning drone seldom passes over a launch.
    """
    station, gap_m = site.airspace.station, site.lanes.gap_m
    if not gap_m:
        return station[None], station[None]
    heading = _heading_rad(site) + turn_rad
    ahead, left = np.array([np.cos(heading), np.sin(heading)]), np.array([-np.sin(heading), np.cos(heading)])
    pitch_m = min(max(1.1 * gap_m, 3.0), 2 * PAD_REACH_M - 1)
    steps = np.arange(-np.ceil(PAD_REACH_M / pitch_m), np.ceil(PAD_REACH_M / pitch_m) + 1)
    along_m, across_m = (axis.ravel() for axis in np.meshgrid(steps * pitch_m, (steps + 0.5) * pitch_m))
    spots = station + along_m[:, None] * ahead + across_m[:, None] * left

    usable = np.hypot(along_m, across_m) <= PAD_REACH_M
    usable &= ~shapely.intersects(site.airspace.obstacles, shapely.points(spots))
    usable[usable] = [site.airspace.in_sight(station, spot) for spot in spots[usable]]
    # Under a hover point or its side spot, a pad would be in the way of every handover.
    overhead_m = np.linalg.norm(spots[:, None] - site.points, axis=2).min(axis=1)
    cost_m = np.abs(across_m) + 4 * np.abs(along_m) + 1000 * np.maximum(0, 2 * gap_m - overhead_m)
    chosen = np.flatnonzero(usable)[np.argsort(cost_m[usable], kind="stable")][: 2 * pairs]
    if len(chosen) < 2:
        return station[None], station[None]
    row = spots[chosen[np.argsort(across_m[chosen], kind="stable")]]
    return row[: len(row) // 2], row[len(row) // 2 :]


def share_pads(site: Site, destinations: Floats, pads: int) -> np.ndarray:
    """A pad for each destination: equally many each, and in order of bearing, so that few routes cross."""
    east, north = (destinations - site.airspace.station).T
    leftwards = np.sin(np.arctan2(north, east) - _heading_rad(site))
    return np.argsort(np.argsort(leftwards, kind="stable")) * pads // len(destinations)


def _heading_rad(site: Site) -> float:
    """The axis along which most of the traffic leaves."""
    offsets = site.points - site.airspace.station
    bearings = np.arctan2(offsets[:, 1], offsets[:, 0])
    return float(np.arctan2(np.sin(2 * bearings).sum(), np.cos(2 * bearings).sum()) / 2)
