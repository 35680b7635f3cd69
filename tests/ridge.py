"""A plan over ground that can be worked out by hand. The station's ground is at 500 m."""

import dataclasses

import numpy as np

from tests.files.export.plans import CAMERINO, small_plan
from uavplanner_gui.model.frame import GEOGRAPHIC, LOCAL, Frame
from uavplanner_gui.model.plan import Pad
from uavplanner_gui.model.terrain import Grid, Terrain

STATION_M = 500.0
CELL_M = 10
BEYOND_M = -60.0  # the valley behind the ridge, from the station's ground


def terrain_of(height_m, origin=None):
    """From 400 m west to 1,200 m east, and from 400 m south to 800 m north."""
    frame = Frame(origin)
    (x, y), (x1, y1) = frame.from_metres([(0, 0), (CELL_M, CELL_M)])
    width, height = x1 - x, y1 - y
    transform = (width, 0, x - 40.5 * width, 0, -height, y + 80.5 * height)
    grid = Grid((121, 161), transform, GEOGRAPHIC if origin else LOCAL)
    xy = frame.to_metres(grid.positions(np.stack(np.meshgrid(range(161), range(121)), axis=-1)))
    return Terrain(STATION_M + height_m(xy[..., 0], xy[..., 1]), grid.transform, grid.crs)


def ridge_plan(ridge_m=150.0, origin=CAMERINO, pad_m=0.0, **operation):
    """One sortie east to P1 at 610 m, over a ridge whose flat top runs from 250 to 350 m."""

    def ground_m(x, y):
        return np.interp(x, (0, 20, 100, 250, 350, 500), (0, pad_m, pad_m, ridge_m, ridge_m, BEYOND_M))

    over_m, hover_m = ridge_m + 50, BEYOND_M + 100
    way = [(20, pad_m), (20, pad_m + 80), (250, over_m), (350, over_m), (610, hover_m)]
    rows = [(30, x, 0, height_m) for x, height_m in [*way, *way[-2::-1]]]
    plan = small_plan(origin, zones=(), east=rows)
    scenario, pad = plan.scenario, tuple(Frame(origin).from_metres((20, 0)).tolist())
    return dataclasses.replace(
        plan,
        scenario=scenario.replace(
            terrain=terrain_of(ground_m, origin), operation=scenario.operation.replace(**operation)
        ),
        points=(dataclasses.replace(plan.points[0], ground_m=BEYOND_M),),
        circles=plan.circles[:1],
        pads=(Pad("Launch 1", pad, pad_m),),
        flights=plan.flights[::2],
    )
