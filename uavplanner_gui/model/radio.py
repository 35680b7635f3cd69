"""The air-to-ground channel (Eq. 2 to 4), and what a link budget says about radius and altitude."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.parameters import Operation, Radio

LIGHT_MPS = 299_792_458.0
LOWEST_SUGGESTED_ALTITUDE_M = 30.0
HANDSET_M = 1.5
EARTH_M = 8_495_000.0  # 4/3 of the true radius, for refraction


def path_loss(radio: Radio, altitude_m: ArrayLike, distance_m: ArrayLike) -> Floats:
    """Mean path loss as a plain factor, at a horizontal distance (Eq. 2 and 3)."""
    elevation_deg = np.degrees(np.arctan2(altitude_m, distance_m))
    in_sight = 1 / (1 + radio.los_a * np.exp(-radio.los_b * (elevation_deg - radio.los_a)))
    free_space = (4 * np.pi * radio.frequency_hz / LIGHT_MPS * np.hypot(distance_m, altitude_m)) ** 2
    if radio.loss_average == "db":
        excess = 10 ** ((in_sight * radio.los_loss_db + (1 - in_sight) * radio.nlos_loss_db) / 10)
    else:
        excess = in_sight * 10 ** (radio.los_loss_db / 10) + (1 - in_sight) * 10 ** (radio.nlos_loss_db / 10)
    return free_space * excess


def rate_bps(radio: Radio, altitude_m: float, distance_m: ArrayLike) -> Floats:
    """One user's capacity (Eq. 4)."""
    return shannon_bps(radio, path_loss(radio, altitude_m, distance_m))


def shannon_bps(radio: Radio, loss: Floats) -> Floats:
    return radio.bandwidth_hz * np.log1p(radio.snr_per_gain / loss) / np.log(2)


def cell_rate_bps(radio: Radio, sinr: Floats) -> Floats:
    """What a real cell gives a user who has all its airtime."""
    efficiency = np.minimum(radio.shannon_share * np.log2(1 + sinr), radio.top_bps_per_hz)
    return np.where(sinr >= 10 ** (radio.least_sinr_db / 10), radio.bandwidth_hz * efficiency, 0.0)


@lru_cache(maxsize=256)
def radius_at_m(radio: Radio, operation: Operation, height_m: float) -> float:
    """The radius of a drone at another height: where the loss is as great as on the rim of the usual disc."""
    limit = path_loss(radio, operation.altitude_m, operation.radius_m)
    if path_loss(radio, height_m, operation.radius_m) <= limit:
        return operation.radius_m
    return float(_radii_m(radio, np.array([height_m]), float(limit))[0])


def horizon_m(altitude_m: ArrayLike) -> Floats:
    """How far a drone and a handset see each other over a smooth Earth."""
    return np.sqrt(2 * EARTH_M) * (np.sqrt(altitude_m) + np.sqrt(HANDSET_M))


def budget_db(radio: Radio) -> float:
    """The most path loss at which both directions work. Antennas gain alike in both."""
    if radio.max_path_loss_db is None:
        raise InputError("This radio has no link budget. Choose a radio preset, or type the link budget.")
    return min(radio.max_path_loss_db, radio.uplink_path_loss_db or np.inf) + radio.antenna_gain_db


def link_radius_m(radio: Radio, altitude_m: float) -> float:
    """To where the path loss uses up the link budget, or to the horizon; 0 if it does so at once."""
    return float(_link_radii_m(radio, np.array([altitude_m]))[0])


def best_altitude_m(radio: Radio, ceiling_m: float) -> float:
    """The altitude under the ceiling that gives the widest coverage."""
    # A scan, because the high-rise curve has two peaks.
    altitudes = np.linspace(min(LOWEST_SUGGESTED_ALTITUDE_M, ceiling_m), ceiling_m, 2001)
    return float(altitudes[np.argmax(_link_radii_m(radio, altitudes))])


def _link_radii_m(radio: Radio, altitudes_m: Floats) -> Floats:
    return np.minimum(_radii_m(radio, altitudes_m, 10 ** (budget_db(radio) / 10)), horizon_m(altitudes_m))


def _radii_m(radio: Radio, altitudes_m: Floats, limit: float) -> Floats:
    near, far = np.zeros(len(altitudes_m)), np.full(len(altitudes_m), 1e5)
    for _ in range(40):
        middle = (near + far) / 2
        works = path_loss(radio, altitudes_m, middle) <= limit
        near, far = np.where(works, middle, near), np.where(works, far, middle)
    return near
