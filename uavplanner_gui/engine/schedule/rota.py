"""The endless rotation: each circle's tracks, period and drones, and the timetable that follows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from uavplanner_gui.engine.layout import Chain
from uavplanner_gui.engine.schedule.course import Course, TimedCourse
from uavplanner_gui.engine.schedule.site import Site
from uavplanner_gui.engine.schedule.stagger import Timetable
from uavplanner_gui.model.arrays import Ints
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.kit import LAUNCH_S
from uavplanner_gui.model.rotation import Budget, whole_drones

MAX_FLIGHTS = 300_000
_MOST_PADDING_S = 15.0
_WAIT_IN_HAND_S = 60.0
_NEAR_S = 120.0  # further apart than this on the ground, two flights never clash
_MOST_SHIFT_S = 120.0
_EVENING_TRIES, _EVENING_WORK = 20, 30_000
_BEATS_OF_AN_INTERVAL = 4


@dataclass(frozen=True, eq=False)
class Rota:
    """One circle as it is flown."""

    tracks: tuple[TimedCourse, ...]  # in flying order
    period_s: float  # T_j^h
    cycle_s: float  # one drone's time for all the tracks, with turnarounds and no waiting
    drones: int
    phase_s: float = 0.0
    offsets_s: tuple[float, ...] = ()  # of one drone's launches; if none, it waits equally long before each

    @property
    def chain(self) -> Chain:
        return tuple(track.course.stops for track in self.tracks)

    @property
    def slack_s(self) -> float:
        """Time that the ceiling in Eq. 25 leaves over in each cycle."""
        return max(0.0, self.drones * self.period_s - self.cycle_s)

    def padded(self, share: float, spread_s: float) -> "Rota":
        """Spend a share of the slack on longer overlaps, which let a launch move without moving the next."""
        return replace(
            self, period_s=self.period_s - min(_MOST_PADDING_S + spread_s, share * self.slack_s / self.drones)
        )


def rota_of(site: Site, courses: Sequence[Course]) -> Rota:
    """The longest period and the fewest drones, never better than the model allows from the station."""
    drone, operation, lanes = site.drone, site.operation, site.lanes
    budget = Budget.of(drone, operation)
    sorties = site.airspace.sorties(site.points, tuple(course.stops for course in courses))
    held_s, wait_s = budget.hover_s(sorties) + budget.handover_s, 0.0
    if lanes.gap_m or site.uneven or not site.scenario.idealised:
        usable_j = drone.battery_j * (1 - operation.reserve) - lanes.margin_s * drone.hover_w
        flown_s = min((usable_j - each.moving_j) / (len(each.stops) * drone.hover_w) for each in courses)
        held_s = math.floor(min(held_s, flown_s))  # autopilots hold for whole seconds
        # Long enough for a late predecessor to be gone, short enough to make room for the next relief.
        wait_s = math.floor(min(2 * (operation.handover_s + lanes.spread_s) + _WAIT_IN_HAND_S, held_s / 2))
    if held_s <= operation.handover_s + lanes.spread_s:
        raise InfeasibleError("A hover point is beyond battery range. Move it, or the station, nearer.")

    tracks = tuple(course.timed([(wait_s, held_s - wait_s)] * len(course.stops)) for course in courses)
    relief_s = min(track.stay_s for track in tracks) - operation.handover_s - lanes.spread_s
    period_s = min(relief_s, budget.hover_s(sorties))
    flown_cycle_s = sum(_busy_s(site, track) for track in tracks)
    cycle_s = max(flown_cycle_s, budget.cycle_s(sorties, period_s))
    return Rota(tracks, float(period_s), cycle_s, whole_drones(cycle_s / period_s))


def evened(site: Site, rota: Rota, random: np.random.Generator, crews: int = 1) -> Rota:
    """With its launches spread over the period, for so many crews. The waiting may take a drone more.

    Each launch falls on a beat. Where there is time to spare, a crew's interval is several beats.
    """
    count, best = len(rota.tracks), (math.inf, [0], [0])
    intervals = int(crews * rota.period_s // (LAUNCH_S + site.lanes.spread_s))
    apart = _BEATS_OF_AN_INTERVAL if intervals >= 2 * count else 1
    beats = max(count, intervals) * apart
    beat_s, near = rota.period_s / beats, range(1 - apart, apart)
    lengths = [math.ceil(_busy_s(site, track) / beat_s) for track in rota.tracks]
    for _ in range(1 + min(_EVENING_TRIES, _EVENING_WORK // (count**2 * beats))):
        left, order, starts, free = random.permutation(count).tolist(), [], [0], set(range(beats))
        while left:
            free -= {(starts[-1] + step) % beats for step in near}
            ready = [starts[-1] + lengths[track] for track in left]
            waits = [min((beat - at) % beats for beat in (free if len(left) > 1 else {0})) for at in ready]
            choice = int(np.argmin(waits))
            order.append(left.pop(choice))
            starts.append(ready[choice] + waits[choice])
        best = min(best, (starts[-1] // beats, order, starts[:-1]), key=lambda each: each[0])
    drones, order, starts = best
    return replace(
        rota,
        tracks=tuple(rota.tracks[place] for place in order),
        drones=max(rota.drones, int(drones)),
        offsets_s=tuple(start * beat_s for start in starts),
    )


def _busy_s(site: Site, track: TimedCourse) -> float:
    """From a launch that may be late until the drone is sure to be ready again."""
    return track.duration_s + site.drone.turnaround_s + site.lanes.spread_s


def timetable(site: Site, rotas: Sequence[Rota], tracks: Sequence[TimedCourse]) -> tuple[Timetable, Ints]:
    """Nominal launches from before the mission until after it, and each flight's drone."""
    operation = site.operation
    most_shift_s = min(_MOST_SHIFT_S, min(rota.period_s for rota in rotas))
    # The mission may begin up to one period into the rotation.
    end_s = (
        operation.duration_s + 2 * site.lanes.spread_s + max(rota.period_s for rota in rotas) + most_shift_s
    )
    expected = sum((end_s + track.duration_s) / rota.period_s for rota in rotas for track in rota.tracks)
    if expected > MAX_FLIGHTS:
        raise InfeasibleError(
            f"This mission would take about {expected:,.0f} flights. Shorten it, or move the station nearer."
        )

    numbers = {track: number for number, track in enumerate(tracks)}
    columns = []
    flights = first_drone = 0
    for rota in rotas:
        # In turn q, a sortie is flown by drone q mod M_j, which comes from the sortie before it.
        busy_s = np.array([_busy_s(site, track) for track in rota.tracks])
        steps_s = busy_s + max(0.0, rota.drones * rota.period_s - busy_s.sum()) / len(busy_s)
        offsets_s = rota.phase_s + np.array(rota.offsets_s or np.cumsum(steps_s) - steps_s)
        firsts = np.floor(-(offsets_s + busy_s + most_shift_s) / rota.period_s).astype(int)
        counts = np.floor((end_s - offsets_s) / rota.period_s).astype(int) - firsts + 1
        bases = flights + np.cumsum(counts) - counts
        for place, track in enumerate(rota.tracks):
            index = np.arange(counts[place])
            turn = firsts[place] + index
            before = turn - firsts[place - 1] - (rota.drones if place == 0 else 0)
            previous = np.where((before >= 0) & (before < counts[place - 1]), bases[place - 1] + before, -1)
            relief = np.where(index + 1 < counts[place], bases[place] + index + 1, -1)
            launch_s = offsets_s[place] + turn * rota.period_s
            number = np.full(len(index), numbers[track])
            columns.append([launch_s, number, relief, previous, first_drone + turn % rota.drones])
        flights += counts.sum()
        first_drone += rota.drones

    launches_s, track_of, reliefs, previous, drones = map(np.concatenate, zip(*columns, strict=True))
    order = np.argsort(launches_s, kind="stable")
    rank = np.append(np.argsort(order), -1)  # so that -1, for none, stays -1
    launches_s = launches_s[order]
    durations_s = np.array([track.duration_s for track in tracks])
    stays_s = np.array([track.stay_s for track in tracks])
    window_s = durations_s.max() + 2 * most_shift_s + site.lanes.spread_s + _NEAR_S
    reliefs, previous = rank[reliefs[order]], rank[previous[order]]
    table = Timetable(
        launch_s=launches_s,
        track=track_of[order],
        relieved=_other_way(reliefs),
        relief=reliefs,
        previous=previous,
        following=_other_way(previous),
        relief_within_s=stays_s - operation.handover_s - site.lanes.spread_s,
        busy_s=np.array([_busy_s(site, track) for track in tracks]),
        most_shift_s=float(most_shift_s),
        near_from=np.searchsorted(launches_s, launches_s - window_s),
        near_to=np.searchsorted(launches_s, launches_s + window_s),
    )
    return table, drones[order]


def _other_way(ties: Ints) -> Ints:
    back = np.full(len(ties) + 1, -1)
    back[ties] = np.arange(len(ties))
    return back[:-1]
