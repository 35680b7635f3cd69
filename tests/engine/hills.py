"""Generated ground, and a second opinion on flights and radio over it. Plain metres."""

import math

import numpy as np
import shapely
from scipy.interpolate import RegularGridInterpolator
from scipy.ndimage import gaussian_filter

from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Terrain

HALF_M = 2400


def terrain_of(height_m, cell_m=40):
    """From a function of x and y, with cell centres on the multiples of the cell size."""
    x, y = np.meshgrid(*[np.arange(-HALF_M, HALF_M + 1, cell_m)] * 2)
    corner = -HALF_M - cell_m / 2
    return Terrain(np.broadcast_to(height_m(x, y), x.shape), (cell_m, 0, corner, 0, cell_m, corner), "local")


def mountains(seed, relief_m):
    def height_m(x, y):
        noise = gaussian_filter(np.random.default_rng(seed).normal(size=x.shape), 7)
        return 500 + relief_m * (noise - noise.min()) / np.ptp(noise)

    return terrain_of(height_m)


def over(terrain, users, **changes):
    scenario = Scenario(
        crs="local",
        area=shapely.box(-1500, -1500, 1500, 1500),
        station=(-1200, 0),
        users=users,
        terrain=terrain,
        goal=Goal(kind="coverage", points=1),
    )
    radio = scenario.radio.replace(demand_bps=None, max_people=None)
    return scenario.replace(radio=radio, operation=scenario.operation.replace(duration_s=2400)).replace(
        **changes
    )


def ground_at(scenario):
    """A function of rows of (x, y), above the ground at the station."""
    heights_m = scenario.terrain.heights_m.astype(float)
    axis = np.linspace(-HALF_M, HALF_M, len(heights_m))
    surface = RegularGridInterpolator((axis, axis), heights_m.T, bounds_error=False)
    return lambda xy: surface(xy) - surface([scenario.station])[0]


def heights_above_ground(plan):
    """The least within 15 m, away from the pads; and the greatest straight below."""
    ground, least_m, most_m = ground_at(plan.scenario), math.inf, 0
    ring = 15 * np.exp(1j * np.radians(np.arange(0, 360, 20)))
    for flight in plan.sorties.values():
        corners = np.array([waypoint.place for waypoint in flight.waypoints[1:-1]])
        along_m = np.append(0, np.cumsum(np.linalg.norm(np.diff(corners, axis=0), axis=1)))
        places = np.column_stack([np.interp(np.arange(0, along_m[-1], 2), along_m, c) for c in corners.T])
        most_m = max(most_m, (places[:, 2] - ground(places[:, :2])).max())
        for offset in (0, *ring, *ring[::3] / 2):
            least_m = min(least_m, (places[:, 2] - ground(places[:, :2] + (offset.real, offset.imag))).min())
    return least_m, most_m


def urban_loss_db(distance_m, height_m):
    in_sight = 1 / (1 + 9.61 * math.exp(-0.16 * (math.degrees(math.atan2(height_m, distance_m)) - 9.61)))
    return (
        20 * math.log10(4 * math.pi * 1.8e9 / 299_792_458 * math.hypot(distance_m, height_m))
        + 20
        - 19 * in_sight
    )


def bullington_v(ground, start, end, frequency_hz):
    length_m, wavelength_m = math.dist(start[:2], end[:2]), 299_792_458 / frequency_hz
    shares = np.linspace(0, 1, math.ceil(length_m / 10) + 1)[1:-1]
    if not len(shares):
        return -math.inf
    x, ray = shares * length_m, np.add(start, np.outer(shares, np.subtract(end, start)))
    c = ground(ray[:, :2]) + x * (length_m - x) / (2 * 8_495_000) - ray[:, 2]
    if (c < 0).all():
        return (c * np.sqrt(2 * length_m / (wavelength_m * x * (length_m - x)))).max()
    return math.sqrt(2 * length_m * (c / x).max() * (c / (length_m - x)).max() / wavelength_m)


def loss_db(ground, point, user):
    """With the default radio, from 100 m above a hover point."""
    drone_m, user_m, distance_m = ground([point])[0] + 100, ground([user])[0], math.dist(point, user)
    v = bullington_v(ground, (*point, drone_m), (*user, user_m + 1.5), 1.8e9)
    knife_db = 6.9 + 20 * math.log10(math.hypot(v - 0.1, 1) + v - 0.1) if v > -0.78 else 0
    return (
        urban_loss_db(distance_m, drone_m - user_m)
        + knife_db
        + (1 - math.exp(-knife_db / 6)) * (10 + 2e-5 * distance_m)
    )


def people_in_range(plan):
    ground, points = ground_at(plan.scenario), [point.position for point in plan.points]
    return sum(
        people
        for *user, people in plan.scenario.users_in_area.tolist()
        if any(
            math.dist(p, user) <= 525 and loss_db(ground, p, user) <= urban_loss_db(525, 100) for p in points
        )
    )
