"""Small scenarios that tests start from."""

import numpy as np
import shapely

from uavplanner_gui.model import presets
from uavplanner_gui.model.frame import LOCAL, Frame
from uavplanner_gui.model.parameters import Goal, Operation, Radio
from uavplanner_gui.model.population import poisson_clusters
from uavplanner_gui.model.scenario import Scenario

FIGURE_8 = {
    "A": (-129.7, 12.91),
    "B": (125.4, 88.67),
    "C": (189.1, 48.11),
    "D": (36.38, -63.86),
    "E": (125.4, -75.45),
}


def paper_settings():
    """Table II as keyword arguments of a `Scenario`."""
    return {
        "drone": presets.aircraft()["paper"].drone(),
        "radio": Radio(**presets.radios()["paper"].values, **presets.environments()["paper"].values),
        "operation": Operation(
            altitude_m=100, radius_m=100, rotation="circles", reserve=0, handover_s=0, separation_m=0
        ),
    }


def paper_scenario(**changes):
    """Table II in plain metres, with 200 users and 4 hover points."""
    area = shapely.box(-250, -250, 250, 250)
    return Scenario(
        name="Paper",
        crs=LOCAL,
        area=area,
        station=(500, 0),
        users=poisson_clusters(area, 200, 5, 40, seed=1),
        goal=Goal(kind="efficiency", points=4),
        **paper_settings(),
    ).replace(**changes)


def field_scenario(origin=(13.07, 43.14), **changes):
    """Field defaults at real coordinates, with wind, and a zone between the station and the people."""
    frame = Frame(origin)
    area = shapely.box(-1000, -800, 1000, 800)
    users = poisson_clusters(area, 300, 6, 120, seed=2)
    return Scenario(
        name="Field",
        area=frame.shape_from_metres(area),
        station=tuple(frame.from_metres((-1300, 0))),
        users=np.column_stack([frame.from_metres(users[:, :2]), users[:, 2] * 3]),
        no_fly=(frame.shape_from_metres(shapely.box(-1100, -150, -800, 200)),),
        operation=presets.field_operation().replace(
            radius_m=250, wind_mps=4, wind_from_deg=270, duration_s=7200
        ),
        goal=Goal(kind="coverage", points=4),
    ).replace(**changes)


def with_operation(scenario, **changes):
    return scenario.replace(operation=scenario.operation.replace(**changes))


def pinned_at(scenario, points, kind="coverage"):
    return scenario.replace(pinned=tuple(map(tuple, points)), goal=Goal(kind=kind, points=len(points)))
