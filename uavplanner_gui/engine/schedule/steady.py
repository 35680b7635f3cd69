"""The search for a steady rotation in which no two drones meet.

What costs nothing is tried first: another order of sorties, other phases, other pads. A drone is
added only where that leaves a schedule without any conflict.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from uavplanner_gui.engine.layout import Chain
from uavplanner_gui.engine.schedule.course import Site, TimedCourse
from uavplanner_gui.engine.schedule.rota import Rota, timetable
from uavplanner_gui.engine.schedule.stagger import stagger
from uavplanner_gui.engine.schedule.traffic import Traffic, traffic_options
from uavplanner_gui.model.arrays import Floats, Ints

_GUARDS_S = (3.0, 3.0, 3.0, 1.0, 1.0, 0.1, 0.1, 0.1)  # per attempt: time in hand on either side of a clash
_MOST_CONGESTION = 0.55  # attempts beyond this hardly ever succeed
_AMPLE_SLACK_S = 60.0  # per drone and cycle


@dataclass(frozen=True, eq=False)
class Steady:
    """Whole flights, from before the mission until after it."""

    traffic: Traffic
    rotas: tuple[Rota, ...]
    launch_s: Floats
    track: Ints
    drone: Ints
    clashes: dict[TimedCourse, int]  # of the tracks that have any

    @property
    def drones(self) -> int:
        return sum(rota.drones for rota in self.rotas)

    @property
    def clashing(self) -> int:
        return sum(self.clashes.values())


def steady_rotation(site: Site, circles: Sequence[Chain], most_drones: int | None) -> Steady:
    tried: list[Steady] = []
    fewest = 0
    for traffic in traffic_options(site, circles):
        # The first option has the fewest pads, hence the shortest ways and the smallest fleet.
        fewest = fewest or sum(rota.drones for rota in traffic.rotas)
        steady = _best_timing(traffic, traffic.rotas)
        if steady is not None:
            tried.append(steady)
            if not steady.clashes and steady.drones <= fewest:
                return steady

    def shortcomings(steady: Steady) -> tuple[int, int, int]:
        overrun = 0 if most_drones is None else max(0, steady.drones - most_drones)
        return overrun, steady.clashing, steady.drones

    return _with_more_drones(min(tried, key=shortcomings), most_drones)


def _with_more_drones(best: Steady, most_drones: int | None) -> Steady:
    latest = best
    if best.traffic.congestion(_GUARDS_S[-1]) > _MOST_CONGESTION:
        return best
    for _ in range(len(best.rotas) + best.drones // 20):
        if not latest.clashes or latest.drones >= (most_drones or np.inf):
            break
        drones = [rota.drones for rota in latest.rotas]
        rotas = [replace(rota, drones=count) for rota, count in zip(best.traffic.rotas, drones, strict=True)]
        troubled = [rota for rota in rotas if any(track in latest.clashes for track in rota.tracks)]
        tightest = min(troubled, key=lambda rota: rota.slack_s / rota.drones)
        if tightest.slack_s / tightest.drones > _AMPLE_SLACK_S:
            break  # time is not what is lacking
        rotas[rotas.index(tightest)] = replace(tightest, drones=tightest.drones + 1)
        latest = _best_timing(best.traffic, rotas) or best
    return best if latest.clashes else latest


def _best_timing(traffic: Traffic, rotas: Sequence[Rota]) -> Steady | None:
    """None when time on the pads, which is only a courtesy to the crew, cannot be afforded."""
    guards_s = [guard_s for guard_s in _GUARDS_S if traffic.congestion(guard_s) <= _MOST_CONGESTION]
    guards_s = guards_s[:4] if traffic.site.pad_hold_s else guards_s or [_GUARDS_S[-1]]
    random = np.random.default_rng(0)
    tried = []
    for attempt, guard_s in enumerate(guards_s):
        # A single circle repeats exactly, so what parts its flights once parts them for good.
        regular = traffic.clash is None or (len(rotas) == 1 and attempt < 2 < len(guards_s) - 1)
        arranged = []
        for index, rota in enumerate(rotas):
            order = random.permutation(len(rota.tracks)) if attempt else range(len(rota.tracks))
            tracks = tuple(rota.tracks[place] for place in order)
            phase = random.random() if attempt else index / len(rotas)
            shuffled = replace(rota, tracks=tracks, phase_s=phase * rota.period_s)
            arranged.append(shuffled.padded(0.0 if regular else 0.5))
        tried.append(_timed(traffic, tuple(arranged), guard_s))
        if not tried[-1].clashes:
            return tried[-1]
    return None if traffic.site.pad_hold_s else min(tried, key=lambda steady: steady.clashing)


def _timed(traffic: Traffic, rotas: tuple[Rota, ...], guard_s: float) -> Steady:
    table, drone = timetable(traffic.site, rotas, traffic.tracks)
    if traffic.clash is None:
        return Steady(traffic, rotas, table.launch_s, table.track, drone, {})
    launch_s, counts = stagger(table, traffic.clash, guard_s)
    clashes = {track: int(count) for track, count in zip(traffic.tracks, counts, strict=True) if count}
    return Steady(traffic, rotas, launch_s, table.track, drone, clashes)
