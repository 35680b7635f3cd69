"""Links from the hover points to the station's mast, directly or through each other. Metres."""

import numpy as np

from uavplanner_gui.model.arrays import Floats, Ints, Mask
from uavplanner_gui.model.diffraction import obstruction
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.plan import STATION, HoverPoint, Plan
from uavplanner_gui.model.radio import LIGHT_MPS
from uavplanner_gui.model.scenario import Scenario

CLEAR = -0.85  # the greatest v that leaves 60 % of the first Fresnel zone free
MAST, CUT_OFF = -1, -2


class Network:
    """A link must hold with either end on its hover point or at the waiting level."""

    def __init__(self, scenario: Scenario, points: Floats) -> None:
        assert scenario.radio.backhaul is not None
        self._backhaul, self._ground, lanes = scenario.radio.backhaul, ground_of(scenario), Lanes.of(scenario)
        self._lowest_m, self._rise_m = min(lanes.hover_m, lanes.wait_m), abs(lanes.wait_m - lanes.hover_m)
        self._places = np.vstack(
            [self._aloft(points), np.append(self._ground.station, self._backhaul.mast_m)]
        )
        self.linked = np.zeros((len(points) + 1,) * 2, dtype=bool)  # the mast is last
        for node in range(1, len(self._places)):
            self.linked[node, :node] = self._links(node, self._places[:node])
        self.linked |= self.linked.T

    def relays(self, without: int | None = None) -> Ints:
        """For each point, the next towards the mast by the fewest hops; or MAST, or CUT_OFF."""
        mast = len(self.linked) - 1
        via, frontier = np.full(mast + 1, CUT_OFF), np.array([mast])
        waiting = ~np.isin(np.arange(mast + 1), [mast, mast if without is None else without])
        while len(reached := np.flatnonzero(waiting & self.linked[frontier].any(axis=0))):
            gaps_m = np.linalg.norm(self._places[frontier, None] - self._places[reached], axis=2)
            via[reached] = frontier[
                np.where(self.linked[np.ix_(frontier, reached)], gaps_m, np.inf).argmin(axis=0)
            ]
            waiting[reached], frontier = False, reached
        return np.where(via == mast, MAST, via)[:-1]

    def could_join(self, positions: Floats) -> Mask:
        """Whether one more hover point at each position would have a link."""
        places, joins = self._aloft(positions), np.zeros(len(positions), dtype=bool)
        for node in range(len(self._places)):
            joins[~joins] = self._links(node, places[~joins])
        return joins

    def _aloft(self, positions: Floats) -> Floats:
        return np.column_stack([positions, self._ground.heights_m(positions) + self._lowest_m])

    def _links(self, node: int, others: Floats) -> Mask:
        start = self._places[node]
        rise_m = others[:, 2] - start[2]
        farthest_m = np.maximum(
            abs(rise_m + self._rise_m), abs(rise_m - self._rise_m * (node < len(self._places) - 1))
        )
        linked = np.hypot(np.hypot(*(others[:, :2] - start[:2]).T), farthest_m) <= self._backhaul.range_m
        wavelength_m = LIGHT_MPS / self._backhaul.frequency_hz
        linked[linked] = obstruction(self._ground, start, others[linked], wavelength_m) <= CLEAR
        return linked


def links_of(plan: Plan) -> list[tuple[HoverPoint, Floats]]:
    """Each point with a link, and its ends as rows of (x, y, height) in the scenario's coordinates."""
    backhaul, station = plan.scenario.radio.backhaul, plan.scenario.station
    if backhaul is None or station is None:
        return []
    ends = {point.id: (*point.position, point.ground_m + point.height_m) for point in plan.points}
    ends[STATION] = (*station, backhaul.mast_m)
    return [(point, np.array([ends[point.id], ends[point.via]])) for point in plan.points if point.via]
