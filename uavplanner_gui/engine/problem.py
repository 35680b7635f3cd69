"""A scenario in metres, ready for the search."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Geometry

from uavplanner_gui.engine.routes import Airspace
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.coverage import Coverage, TerrainCoverage
from uavplanner_gui.model.parameters import Goal, Operation
from uavplanner_gui.model.rotation import Budget


@dataclass(frozen=True, eq=False)
class Problem:
    users: Floats  # rows of (x, y, people) in the service area; never empty
    region: Geometry  # where a point may go: in the area, clear of zones, not walled off, within reach
    pinned: Floats  # rows of (x, y), all reachable
    airspace: Airspace
    budget: Budget  # with an allowance for lanes and pads
    coverage: Coverage
    operation: Operation
    goal: Goal
    min_hover_s: float  # a circle with a shorter T_j^h is infeasible
    spacing_m: float  # the least distance from a free point to any other point
    radius_m: float  # cover people within this: a hair under the radius, so that rounding loses nobody

    @cached_property
    def in_reach(self) -> np.ndarray:
        """For each user row, whether some allowed hover point could cover it."""
        covered = self.region.buffer(self.coverage.radius_m, quad_segs=32)
        reached = shapely.intersects_xy(covered, self.users[:, 0], self.users[:, 1])
        if isinstance(self.coverage, TerrainCoverage):
            reached &= np.isfinite(self.coverage.ground.heights_m(self.users[:, :2]))
        reached.flags.writeable = False
        return reached
