"""One sortie's way through the air, and the waypoints and track that it becomes once its holds are known."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from uavplanner_gui.engine.interruption import checkpoint
from uavplanner_gui.engine.schedule.site import Site
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.track import STILL_M, Track, Waypoint

ARRIVES, ON_POINT, LEAVES = range(3)  # the columns of `TimedCourse.visits_s`


@dataclass(frozen=True, eq=False)
class TimedCourse(Track):
    """Launched at 0."""

    course: "Course"
    holds_s: tuple[tuple[float, float], ...]  # per stop: while waiting, and on the point
    waypoints: tuple[Waypoint, ...]
    visits_s: Floats  # per stop
    energy_j: float

    @property
    def stay_s(self) -> float:
        return float((self.visits_s[:, LEAVES] - self.visits_s[:, ARRIVES]).min())

    def legs(self, pad_hold_s: float) -> Floats:
        """In the columns of `clashes`, with so long on the pads before and after."""
        rows = self.rows
        if pad_hold_s:
            rows = np.vstack([self.delayed(-pad_hold_s).rows[0], rows, self.delayed(pad_hold_s).rows[-1]])
        return legs_of(rows)


def legs_of(rows: Floats) -> Floats:
    """A track in metres, in the columns of `clashes`."""
    starts, steps = Track(rows[:-1]), Track(np.diff(rows, axis=0))
    velocities = steps.places / steps.time_s[:, None]
    return np.column_stack([starts.time_s, steps.time_s, starts.places, velocities])


class Course:
    """Each corridor but the last ends where a relief waits, and the next starts on the hover point."""

    def __init__(self, site: Site, stops: Sequence[int], corridors: Sequence[Floats]) -> None:
        self.site, self.stops, self.corridors = site, tuple(stops), corridors
        places = np.vstack(corridors)
        self.launch_pad, self.landing_pad = places[0, :2], places[-1, :2]
        moved = np.append(True, np.linalg.norm(np.diff(places, axis=0), axis=1) > STILL_M)
        joints = np.cumsum([len(corridor) for corridor in corridors[:-1]])
        self._holds = (np.cumsum(moved) - 1)[np.column_stack([joints - 1, joints])].ravel().tolist()
        self._waypoints = site.airspace.flight.waypoints(places[moved])
        self.moving_j = self.timed([(1, 1)] * len(stops)).energy_j - 2 * len(stops) * site.drone.hover_w

    def timed(self, holds_s: Sequence[tuple[float, float]]) -> TimedCourse:
        checkpoint()
        waypoints = list(self._waypoints)
        for place, hold_s in zip(self._holds, np.ravel(holds_s).tolist(), strict=True):
            waypoints[place] = waypoints[place]._replace(hold_s=waypoints[place].hold_s + hold_s)
        track, arrivals_s, energy_j = self.site.airspace.flight.fly(waypoints)
        leaves_s = np.array([arrivals_s[place] + waypoints[place].hold_s for place in self._holds[1::2]])
        on_point_s = leaves_s - [hold_s for _, hold_s in holds_s]
        visits_s = np.column_stack([arrivals_s[self._holds[::2]], on_point_s, leaves_s])
        return TimedCourse(track.rows, self, tuple(holds_s), tuple(waypoints), visits_s, energy_j)
