"""The circles as flown from one set of pads, and the sets of pads that are worth trying."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from uavplanner_gui.engine.layout import Chain
from uavplanner_gui.engine.schedule.clashes import clash_table
from uavplanner_gui.engine.schedule.course import Course, Site
from uavplanner_gui.engine.schedule.pads import lay_pads, share_pads
from uavplanner_gui.engine.schedule.rota import rota_of
from uavplanner_gui.model.arrays import Floats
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
