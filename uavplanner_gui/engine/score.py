"""The model's figures for hover points and circles, from the station and with no allowances."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from uavplanner_gui.engine.layout import Chain
from uavplanner_gui.engine.routes import Airspace
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.coverage import coverage_of
from uavplanner_gui.model.rotation import Budget, CircleLoad, Sortie, efficiency_bit_per_j
from uavplanner_gui.model.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Tours:
    """A circle's sorties as lines in metres, and as the equations see them."""

    chain: Chain
    lines: tuple[Floats, ...]
    sorties: tuple[Sortie, ...]

    @classmethod
    def of(cls, airspace: Airspace, points: Floats, chain: Chain) -> "Tours":
        lines = tuple(airspace.tour(points[list(stops)]) for stops in chain)
        pairs = zip(lines, chain, strict=True)
        return cls(chain, lines, tuple(Sortie(airspace.line_s(line), len(stops)) for line, stops in pairs))

    @property
    def length_m(self) -> float:
        return float(sum(np.hypot(*np.diff(line, axis=0).T).sum() for line in self.lines))


class Score:
    """For given hover times and drones, which a schedule may have made worse than the model's."""

    def __init__(
        self,
        scenario: Scenario,
        airspace: Airspace,
        points: Floats,
        circles: Sequence[tuple[Tours, float, int]],
    ) -> None:
        budget = Budget.of(scenario.drone, scenario.operation)
        self.service = coverage_of(scenario).serve(scenario.users_in_metres, points)
        self.people_covered = float(self.service.people.sum())
        self.people_total = float(scenario.users_in_area[:, 2].sum())
        loads = [
            CircleLoad(drones, len(tours.chain), hover_s, self._capacity_bps(tours.chain))
            for tours, hover_s, drones in circles
        ]
        self.circle_efficiencies = [efficiency_bit_per_j([load], budget.battery_j) for load in loads]
        self.efficiency_bit_per_j = efficiency_bit_per_j(loads, budget.battery_j)
        power_w = sum(budget.energy_j(tours.sorties, hover_s) / hover_s for tours, hover_s, _ in circles)
        self.delivered_bit_per_j = float(self.service.capacity_bps.sum() / power_w)
        self.drones_lower_bound = budget.fleet_lower_bound(airspace.round_trips_s(points).tolist())

    def _capacity_bps(self, chain: Chain) -> float:
        return float(sum(self.service.capacity_bps[stop] for stops in chain for stop in stops))
