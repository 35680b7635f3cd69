"""What all the flights of a mission have in common."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from uavplanner_gui.engine.obstacles import beside_m
from uavplanner_gui.engine.routes import Airspace
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.ground import Ground, ground_of
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.parameters import Drone, Operation
from uavplanner_gui.model.scenario import Scenario

_PITCH_PER_GAP = 1.05
_LEAST_PITCH_M = 5.0
_FROM_WALLS_M = 3.0
_FEWEST_SPOTS = 170  # more are offered only when there are more points than this


@dataclass(frozen=True, eq=False)
class Site:
    scenario: Scenario
    airspace: Airspace
    points: Floats

    @property
    def drone(self) -> Drone:
        return self.scenario.drone

    @property
    def operation(self) -> Operation:
        return self.scenario.operation

    @cached_property
    def lanes(self) -> Lanes:
        return Lanes.of(self.scenario)

    @cached_property
    def ground(self) -> Ground:
        return ground_of(self.scenario)

    @property
    def uneven(self) -> bool:
        """Whether lanes at one height will not do."""
        return self.ground.hilly or bool(self.ground.buildings)

    @cached_property
    def pad_spots(self) -> Floats:
        """Where a pad may lie, the nearest first: a triangular lattice round the station."""
        station, lanes = self.airspace.station, self.lanes
        pitch_m = min(max(_PITCH_PER_GAP * lanes.gap_m, _LEAST_PITCH_M), lanes.pad_reach_m)
        steps = np.arange(-2 * (lanes.pad_reach_m // pitch_m), 2 * (lanes.pad_reach_m // pitch_m) + 1)
        offsets = pitch_m * (steps[:, None] + steps * np.exp(1j * np.pi / 3)).ravel()
        offsets = offsets[abs(offsets) <= lanes.pad_reach_m + 1e-6]
        offsets = offsets[np.argsort(abs(offsets).round(6), kind="stable")]
        spots = station + np.column_stack([offsets.real, offsets.imag])
        spots = spots[~shapely.intersects(self.airspace.obstacles, shapely.points(spots))]
        spots = spots[self.airspace.seen_from(spots, station)]
        spots = spots[np.isinf(self.ground.highest_roof_m(spots, _FROM_WALLS_M))]
        if self.ground.terrain is not None:
            round_about = (
                beside_m(lanes.drift_m) * np.sqrt(2) * np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])
            )
            spots = spots[np.isfinite(self.ground.heights_m(spots[:, None] + round_about)).all(axis=1)]
        if not len(spots):
            raise InfeasibleError("There is no open ground for a pad near the station. Move the station.")
        if not lanes.gap_m and not lanes.pad_reset_s and not self.uneven:
            return spots[:1]
        # Under a hover point or its side spot, a pad would be in the way of every handover.
        overhead_m = np.linalg.norm(spots[:, None] - self.points, axis=2).min(axis=1)
        clear = overhead_m >= min(lanes.side_m + max(lanes.gap_m, lanes.shortest_leg_m, 1), overhead_m.max())
        return spots[clear][: max(_FEWEST_SPOTS, len(self.points)) if lanes.gap_m or lanes.pad_reset_s else 1]
