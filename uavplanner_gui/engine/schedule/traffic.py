"""The circles as flown along one choice of corridors, and the launch times at which they clash."""

from collections.abc import Sequence

import numpy as np

from uavplanner_gui.engine.layout import Chain
from uavplanner_gui.engine.schedule.clashes import clash_table
from uavplanner_gui.engine.schedule.corridors import lay_corridors
from uavplanner_gui.engine.schedule.course import Course
from uavplanner_gui.engine.schedule.rota import Rota, rota_of
from uavplanner_gui.engine.schedule.site import Site
from uavplanner_gui.model.rotation import Budget

_BRIEF_SHARE = 0.75  # of the period, since the model's times leave out the lanes
_PAD_USE_S = 60.0


def rotas_of(site: Site, circles: Sequence[Chain], seed: int) -> tuple[Rota, ...]:
    budget, brief = Budget.of(site.drone, site.operation), []
    away_s = budget.home_s - site.drone.turnaround_s + budget.handover_s + _PAD_USE_S
    for chain in circles:
        sorties = site.airspace.sorties(site.points, chain)
        period_s = budget.hover_s(sorties)
        brief += [each.points == 1 and each.travel_s + away_s < _BRIEF_SHARE * period_s for each in sorties]
    all_stops = [stops for chain in circles for stops in chain]
    corridors = dict(zip(all_stops, lay_corridors(site, all_stops, brief, seed), strict=True))
    return tuple(
        rota_of(site, [Course(site, stops, corridors[stops]) for stops in chain]) for chain in circles
    )


class Traffic:
    def __init__(self, site: Site, rotas: Sequence[Rota], pad_hold_s: float) -> None:
        """A drone occupies its pad for `pad_hold_s` before launch and after touchdown."""
        self.site, self.rotas, self.pad_hold_s = site, tuple(rotas), pad_hold_s
        self.tracks = tuple(track for rota in rotas for track in rota.tracks)
        self._rates_per_s = np.array([1 / rota.period_s for rota in rotas for _ in rota.tracks])
        lanes, self.clash = site.lanes, None
        if lanes.gap_m or lanes.pad_reset_s:
            legs = [track.legs(pad_hold_s) for track in self.tracks]
            self.clash = clash_table(legs, lanes.clearance_m, lanes.pad_reset_s)

    def congestion(self, guard_s: float) -> float:
        """The share of the time in which a typical launch would clash with some other track."""
        if self.clash is None:
            return 0.0
        pairs = np.repeat(np.arange(len(self.clash.starts) - 1), np.diff(self.clash.starts))
        a, b = np.divmod(pairs, self.clash.tracks)
        widths_s = np.diff(self.clash.intervals)[:, 0] + 2 * guard_s
        clashes_per_s = 2 * widths_s * self._rates_per_s[a] * self._rates_per_s[b]
        return float(clashes_per_s[a != b].sum() / self._rates_per_s.sum())
