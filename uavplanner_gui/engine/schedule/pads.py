"""Where drones launch and land."""

import numpy as np
import shapely

from uavplanner_gui.engine.schedule.course import Site
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.lanes import PAD_REACH_M


def lay_pads(site: Site, pairs: int, turn_rad: float = 0.0) -> tuple[Floats, Floats]:
    """Launch pads and landing pads, at most `pairs` of each, in order from right to left.

    They stand in a row across the traffic, so that a returning drone seldom passes over a launch.
    """
    station, gap_m = site.airspace.station, site.lanes.gap_m
    if not gap_m:
        return station[None], station[None]
    heading = _heading_rad(site) + turn_rad
    ahead, left = np.array([np.cos(heading), np.sin(heading)]), np.array([-np.sin(heading), np.cos(heading)])
    pitch_m = min(max(1.1 * gap_m, 3.0), 2 * PAD_REACH_M - 1)
    steps = np.arange(-np.ceil(PAD_REACH_M / pitch_m), np.ceil(PAD_REACH_M / pitch_m) + 1)
    along_m, across_m = (axis.ravel() for axis in np.meshgrid(steps * pitch_m, (steps + 0.5) * pitch_m))
    spots = station + along_m[:, None] * ahead + across_m[:, None] * left

    usable = np.hypot(along_m, across_m) <= PAD_REACH_M
    usable &= ~shapely.intersects(site.airspace.obstacles, shapely.points(spots))
    usable[usable] = [site.airspace.in_sight(station, spot) for spot in spots[usable]]
    # Under a hover point or its side spot, a pad would be in the way of every handover.
    overhead_m = np.linalg.norm(spots[:, None] - site.points, axis=2).min(axis=1)
    cost_m = np.abs(across_m) + 4 * np.abs(along_m) + 1000 * np.maximum(0, 2 * gap_m - overhead_m)
    chosen = np.flatnonzero(usable)[np.argsort(cost_m[usable], kind="stable")][: 2 * pairs]
    if len(chosen) < 2:
        return station[None], station[None]
    row = spots[chosen[np.argsort(across_m[chosen], kind="stable")]]
    return row[: len(row) // 2], row[len(row) // 2 :]


def share_pads(site: Site, destinations: Floats, pads: int) -> np.ndarray:
    """A pad for each destination: equally many each, and in order of bearing, so that few routes cross."""
    east, north = (destinations - site.airspace.station).T
    leftwards = np.sin(np.arctan2(north, east) - _heading_rad(site))
    return np.argsort(np.argsort(leftwards, kind="stable")) * pads // len(destinations)


def _heading_rad(site: Site) -> float:
    """The axis along which most of the traffic leaves."""
    offsets = site.points - site.airspace.station
    bearings = np.arctan2(offsets[:, 1], offsets[:, 0])
    return float(np.arctan2(np.sin(2 * bearings).sum(), np.cos(2 * bearings).sum()) / 2)
