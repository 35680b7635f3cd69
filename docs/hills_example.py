"""Write resources/examples/hills.json: invented villages on either side of an invented ridge."""

from pathlib import Path

import numpy as np
import shapely
from scipy.ndimage import gaussian_filter

import uavplanner_gui as uav
from uavplanner_gui.model.frame import GEOGRAPHIC, Frame
from uavplanner_gui.model.terrain import Building, Grid, Terrain, mast_outline

PATH = Path(__file__).parents[1] / "resources" / "examples" / "hills.json"
SEED = 7
FRAME = Frame((11.62, 44.12))  # in the Apennines. The ground here is not theirs
GRID = Grid((120, 150), (0.0006, 0, 11.62 - 0.036, 0, -0.0004, 44.12 + 0.026), GEOGRAPHIC)
STATION = (0, 0)
MAST = (420, 330)
# East and north of the station in metres, the spread, and the households.
VILLAGES = ((-150, 620, 170, 150), (-260, -520, 140, 90), (1480, 420, 170, 130), (1560, -480, 130, 70))


def ground_m(xy, random):
    """Two valleys that run north, and between them a ridge with a saddle."""
    x, y = np.moveaxis(xy, -1, 0)
    x = x - 130 * np.sin(y / 520)

    def ridge(middle_m, width_m):
        return np.exp(-(((x - middle_m) / width_m) ** 2))

    saddle = 1 - 0.4 * np.exp(-(((y + 150) / 380) ** 2))
    hills_m = 190 * ridge(760, 330) * saddle + 300 * ridge(-1500, 750) + 340 * ridge(3000, 850)
    rough = sum(size**2 * gaussian_filter(random.normal(size=x.shape), size) for size in (1.5, 3, 6))
    return 410 + 0.015 * y + hills_m + rough * (0.8 + hills_m / 45)


def degrees(xy):
    return FRAME.from_metres(xy).round(6)


def hills():
    random = np.random.default_rng(SEED)
    cells = np.stack(np.meshgrid(*map(np.arange, GRID.shape[::-1])), axis=-1)
    heights_m = ground_m(FRAME.to_metres(GRID.positions(cells)), random).round()
    homes = [random.normal((x, y), (0.7 * spread, 1.3 * spread), (n, 2)) for x, y, spread, n in VILLAGES]
    xy = np.vstack([*homes, random.uniform((-600, -1000), (1900, 1100), (40, 2))])
    buildings = [
        Building(shapely.transform(shapely.box(x - 11, y - 8, x + 11, y + 8), degrees), height_m)
        for village in homes
        for (x, y), height_m in zip(village, (32.0, 15.0, 12.0, 12.0, 9.0, 9.0), strict=False)
    ]
    buildings.append(Building(mast_outline(GEOGRAPHIC, tuple(degrees(MAST)), 8), 70.0))
    town = uav.example("town")
    return uav.Scenario(
        name="Generated hills",
        area=shapely.transform(shapely.MultiPoint(xy).convex_hull.buffer(90).simplify(60), degrees),
        station=tuple(degrees(STATION)),
        users=np.column_stack([degrees(xy), random.integers(1, 6, len(xy))]),
        terrain=Terrain(heights_m, GRID.transform, GRID.crs, "Generated, not the real ground"),
        buildings=tuple(buildings),
        drone=town.drone,
        radio=town.radio,
        operation=town.operation,
        goal=uav.Goal(kind="coverage", drones=8),
    )


if __name__ == "__main__":
    uav.save(hills(), PATH)
