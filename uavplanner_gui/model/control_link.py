"""Where the terrain hides a drone from the station, and so may cut its control link."""

from typing import NamedTuple

import numpy as np

from uavplanner_gui.model.arrays import Floats, Mask
from uavplanner_gui.model.diffraction import obstruction
from uavplanner_gui.model.ground import Ground, ground_of
from uavplanner_gui.model.lanes import Lanes
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.profile import way_along, waypoints_m

ANTENNA_M = 2.0  # above the ground at the station
_WAVELENGTH_M = 0.125  # 2.4 GHz. Whether the line of sight is cut does not depend on it
_STEP_M = 50.0


class Hidden(NamedTuple):
    points: list[str]
    sorties: list[str]  # with some part of their way hidden


def hidden_from_station(plan: Plan) -> Hidden:
    ground, lanes = ground_of(plan.scenario), Lanes.of(plan.scenario)
    if not (ground.hilly and plan.points):
        return Hidden([], [])
    xy = plan.scenario.frame.to_metres([point.position for point in plan.points])
    lowest_m = [point.ground_m + min(point.height_m, lanes.wait_m) for point in plan.points]
    out_of_sight = _hidden(ground, np.column_stack([xy, lowest_m]))
    points = [point.id for point, hidden in zip(plan.points, out_of_sight, strict=True) if hidden]
    return Hidden(
        points,
        [
            name
            for name, flight in plan.sorties.items()
            if any(visit.point in points for visit in flight.serves)
            or _hidden(ground, way_along(waypoints_m(plan, flight), _STEP_M).places).any()
        ],
    )


def _hidden(ground: Ground, places: Floats) -> Mask:
    return obstruction(ground, np.append(ground.station, ANTENNA_M), places, _WAVELENGTH_M) > 0
