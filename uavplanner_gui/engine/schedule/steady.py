"""The search for a steady rotation in which no two drones meet.

What costs nothing is tried first: another order of sorties, other phases, other corridors. A drone is
added only where that leaves a schedule without any conflict. Failing that, the rotation bears as much
lateness as it can.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from uavplanner_gui.engine.interruption import checkpoint
from uavplanner_gui.engine.layout import Chain
from uavplanner_gui.engine.schedule.course import TimedCourse
from uavplanner_gui.engine.schedule.rota import Rota, evened, timetable
from uavplanner_gui.engine.schedule.site import Site
from uavplanner_gui.engine.schedule.stagger import stagger
from uavplanner_gui.engine.schedule.traffic import Traffic, rotas_of
from uavplanner_gui.model.arrays import Floats, Ints

_GUARDS_S = (3.0, 3.0, 3.0, 1.0, 1.0, 0.1, 0.1, 0.1)  # per attempt: time in hand on either side of a clash
_MOST_CONGESTION = 0.55  # attempts beyond this hardly ever succeed
_AMPLE_SLACK_S = 60.0  # per drone and cycle
_DRONES_PER_EXTRA = 20
_CORRIDOR_SEEDS = 2
_MOST_SORTIES_EVENED = 40
_PAD_HOLD_S = 20.0  # for the crew to carry a drone on or off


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
    spread_s, late_s = site.lanes.spread_s, site.operation.late_s
    tried = []
    for seed in range(_CORRIDOR_SEEDS):
        traffic = Traffic(site, rotas_of(site, circles, seed), _PAD_HOLD_S)
        tried.append(_best_timing(traffic, traffic.rotas, spread_s))
        within_fleet = tried[-1].drones <= (most_drones or np.inf)
        if not tried[-1].clashes and (within_fleet or seed):
            return min((steady for steady in tried if not steady.clashes), key=lambda steady: steady.drones)
        if traffic.congestion(spread_s) > _MOST_CONGESTION:
            break

    # Time on the pads is only a courtesy to the crew, and the autopilot's margin comes on top of the promise.
    traffic = Traffic(site, min(tried, key=lambda steady: steady.clashing).traffic.rotas, 0.0)
    for needed_s in dict.fromkeys([spread_s, late_s, late_s / 2, late_s / 4, 0.0]):
        best = _best_timing(traffic, traffic.rotas, needed_s)
        if best.clashes and needed_s == late_s:
            best = _with_more_drones(best, most_drones, needed_s)
        if not best.clashes:
            break
    return best


def _with_more_drones(best: Steady, most_drones: int | None, needed_s: float) -> Steady:
    latest = best
    if best.traffic.congestion(needed_s) > _MOST_CONGESTION:
        return best
    for _ in range(len(best.rotas) + best.drones // _DRONES_PER_EXTRA):
        if not latest.clashes or latest.drones >= (most_drones or np.inf):
            break
        drones = [rota.drones for rota in latest.rotas]
        rotas = [replace(rota, drones=count) for rota, count in zip(best.traffic.rotas, drones, strict=True)]
        troubled = [rota for rota in rotas if any(track in latest.clashes for track in rota.tracks)]
        tightest = min(troubled, key=lambda rota: rota.slack_s / rota.drones)
        if tightest.slack_s / tightest.drones > _AMPLE_SLACK_S + 2 * needed_s:
            break  # time is not what is lacking
        rotas[rotas.index(tightest)] = replace(tightest, drones=tightest.drones + 1)
        latest = _best_timing(best.traffic, rotas, needed_s)
    return best if latest.clashes else latest


def _best_timing(traffic: Traffic, rotas: Sequence[Rota], needed_s: float) -> Steady:
    """No clash counts that is `needed_s` away."""
    guards_s = [needed_s + guard_s for guard_s in _GUARDS_S]
    guards_s = [
        guard_s for guard_s in guards_s if traffic.congestion(guard_s) <= _MOST_CONGESTION
    ] or guards_s[-1:]
    random = np.random.default_rng(0)
    site, tried = traffic.site, []
    if not (site.scenario.idealised or site.operation.crews) and len(traffic.tracks) <= _MOST_SORTIES_EVENED:
        spread = _timed(traffic, tuple(_spread(site, rotas)), guards_s[0], needed_s)
        if not spread.clashes:
            return spread
    for attempt, guard_s in enumerate(guards_s):
        # A single circle repeats exactly, so what parts its flights once parts them for good.
        regular = traffic.clash is None or (len(rotas) == 1 and attempt < 2 < len(guards_s) - 1)
        arranged = []
        for index, rota in enumerate(rotas):
            order = random.permutation(len(rota.tracks)) if attempt else range(len(rota.tracks))
            tracks = tuple(rota.tracks[place] for place in order)
            phase = random.random() if attempt else index / len(rotas)
            shuffled = replace(rota, tracks=tracks, phase_s=phase * rota.period_s)
            padded = shuffled.padded(0.0 if regular else 0.5, needed_s)
            arranged.append(evened(site, padded, random) if site.operation.crews else padded)
        tried.append(_timed(traffic, tuple(arranged), guard_s, needed_s))
        if not tried[-1].clashes:
            break
    return min(tried, key=lambda steady: steady.clashing)


def _spread(site: Site, rotas: Sequence[Rota]) -> Iterator[Rota]:
    """For the fewest crews that cost no drone. Each circle's launches fall between those of the others."""
    for index, rota in enumerate(rotas):
        options = (evened(site, rota, np.random.default_rng(0), crews) for crews in (1, 2, 3))
        free = next((each for each in options if each.drones == rota.drones), rota)
        yield replace(free, phase_s=rota.period_s * index / len(rotas) / len(rota.tracks))


def _timed(traffic: Traffic, rotas: tuple[Rota, ...], guard_s: float, needed_s: float) -> Steady:
    checkpoint()
    table, drone = timetable(traffic.site, rotas, traffic.tracks)
    if traffic.clash is None:
        return Steady(traffic, rotas, table.launch_s, table.track, drone, {})
    launch_s, counts = stagger(table, traffic.clash, float(guard_s), float(needed_s))
    clashes = {track: int(count) for track, count in zip(traffic.tracks, counts, strict=True) if count}
    return Steady(traffic, rotas, launch_s, table.track, drone, clashes)
