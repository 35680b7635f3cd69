"""The scenarios that the solvers are measured on: seven saved ones, and generated ones like them."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import shapely

from tests.scenarios import paper_settings
from uavplanner_gui.files.scenario_file import read_scenario
from uavplanner_gui.model import presets
from uavplanner_gui.model.frame import LOCAL
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.population import poisson_clusters
from uavplanner_gui.model.scenario import Scenario

# The best of three long runs of a plain annealer, not proven optima: η in bit/J, or people.
BEST_KNOWN = {
    "paper-5": 401_161,
    "paper-10": 231_682,
    "paper-10-far": 68_537,
    "district-20": 291_367,
    "town-50": 1_243_637,
    "cover-12": 2_736,
    "cover-40": 11_991,
}


def square(side_m):
    return shapely.box(-side_m / 2, -side_m / 2, side_m / 2, side_m / 2)


def horseshoe(side_m):
    """Concave, with a hole and an island."""
    unit = side_m / 10
    bay, lake = shapely.box(-unit, -2 * unit, 2 * unit, side_m), shapely.Point(-3 * unit, 0).buffer(unit)
    return (square(side_m) - bay - lake) | shapely.box(-0.3 * unit, unit, 1.3 * unit, 4 * unit)


def generated(area, rows, clusters, station_m, seed, *, weighted=False, spread_m=70, **goal):
    """Table II, with four fifths of the rows in clusters and the rest scattered."""
    scattered = rows // 5
    users = np.vstack(
        [
            poisson_clusters(area, rows - scattered, clusters, spread_m, seed),
            poisson_clusters(area, scattered, 4 * scattered, 0, seed + 1),
        ]
    )
    if weighted:
        users[:, 2] = np.ceil(np.random.default_rng(seed).lognormal(0.7, 0.8, rows))
    settings = paper_settings()
    return Scenario(
        name="Generated",
        crs=LOCAL,
        area=area,
        station=(station_m, 0),
        users=users,
        goal=Goal(**goal),
        **settings,
    )


def in_the_field(scenario, radius_m, **operation):
    """The same people with the field defaults: shared spares, a reserve, handovers and separation."""
    operation = presets.field_operation().replace(radius_m=radius_m, **operation)
    return scenario.replace(drone=presets.field_drone(), radio=presets.field_radio(), operation=operation)


def _unshared(scenario, radius_m, **operation):
    """These cases measure the placement of discs. `real.py` has the shared cells."""
    scenario = in_the_field(scenario, radius_m, **operation)
    return scenario.replace(radio=scenario.radio.replace(demand_bps=None, max_people=None))


def _with_zones(scenario):
    zones = shapely.Point(1300, 100).buffer(300), shapely.box(-300, -900, 100, 300)
    return scenario.replace(no_fly=zones)


def _full_radios(scenario):
    return scenario.replace(radio=scenario.radio.replace(max_people=200))


def _saved(name):
    return read_scenario(Path(__file__).parent / "cases" / f"{name}.json")


def _town(seed, rows=5000, **goal):
    return generated(square(4000), rows, 25, 2200, seed, weighted=True, spread_m=200, **goal)


def _city(rows):
    return generated(square(6000), rows, 150, 0, 30, weighted=True, spread_m=130, kind="coverage", points=200)


_efficiency, _coverage = partial(generated, kind="efficiency"), partial(generated, kind="coverage")

QUALITY: dict[str, Callable[[], Scenario]] = {
    **{name: partial(_saved, name) for name in BEST_KNOWN},
    "near-6": lambda: _efficiency(square(500), 500, 6, 0, 11, spread_m=45, points=6),
    "mid-8": lambda: _efficiency(square(600), 600, 7, 2500, 12, spread_m=50, points=8),
    "concave-12": lambda: _efficiency(horseshoe(900), 900, 9, 700, 13, weighted=True, points=12),
    "far-12": lambda: _efficiency(square(700), 700, 8, 4000, 14, spread_m=50, points=12),
    "district-24": lambda: _efficiency(square(1500), 2400, 16, 1800, 15, points=24),
    "concave-30": lambda: _efficiency(horseshoe(2000), 4000, 24, 1200, 16, weighted=True, points=30),
    "cover-8": lambda: _coverage(square(700), 600, 6, 500, 17, points=8),
    "cover-concave-12": lambda: _coverage(horseshoe(1000), 1200, 9, 600, 18, weighted=True, points=12),
    "cover-full-12": lambda: _full_radios(
        _coverage(square(1000), 1000, 6, 600, 19, weighted=True, points=12)
    ),
    "cover-24": lambda: _coverage(square(1400), 2500, 14, 900, 20, weighted=True, points=24),
    "drones-16": lambda: _unshared(_town(21, kind="coverage", drones=16), 300),
    "drones-circles-16": lambda: _unshared(_town(22, kind="coverage", drones=16), 300, rotation="circles"),
    "drones-zones-30": lambda: _with_zones(_unshared(_town(23, kind="coverage", drones=30), 300, wind_mps=4)),
    "share-80": lambda: _unshared(_town(24, kind="fleet", coverage=0.8), 300),
}

SCALE: dict[str, Callable[[], Scenario]] = {
    "200 points, 100,000 users": lambda: _city(100_000),
    "200 points, 1,000,000 users": lambda: _city(1_000_000),
    "16 drones, 5,000 users": lambda: in_the_field(_town(25, kind="coverage", drones=16), 500),
}
