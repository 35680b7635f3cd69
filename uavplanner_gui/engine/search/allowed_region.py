"""Where a hover point may go, and the places worth trying."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.random import Generator

from uavplanner_gui.engine.compiled import inner
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.model.arrays import Floats, Ints, Position

_MOST_BANDS = 256
_MOST_DRAWN_SITES = 50_000
_MOST_EDGE_SITES = 2000
_INSET_M = 1e-3


class AllowedRegion(NamedTuple):
    edges: Floats  # rows of (x1, y1, x2, y2): the region's outline, listed band by band
    band_starts: Ints
    south: float
    band_m: float
    spacing_m: float
    sites: Floats  # allowed positions at or near people, busy ones more often
    home: Position  # the allowed position nearest to the station


def allowed_region(problem: Problem, random: Generator | None = None) -> AllowedRegion:
    """Without `random`, no sites are drawn."""
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(problem.region))]
    edges = np.vstack([np.hstack([ring[:-1], ring[1:]]) for ring in rings])
    _, south, _, north = problem.region.bounds
    bands = min(_MOST_BANDS, len(edges))
    band_m = (north - south) / bands
    low, high = np.sort(((edges[:, 1::2] - south) / band_m).astype(int), axis=1).T
    listed = [np.flatnonzero((low <= band) & (band <= high)) for band in range(bands)]
    return AllowedRegion(
        edges=edges[np.concatenate(listed)],
        band_starts=np.cumsum([0, *map(len, listed)], dtype=np.int64),
        south=south,
        band_m=band_m,
        spacing_m=least_spacing_m(problem),
        sites=np.empty((0, 2)) if random is None else _sites(problem, random),
        home=tuple(nearest_allowed(problem, problem.airspace.station[None])[0].tolist()),
    )


def least_spacing_m(problem: Problem) -> float:
    """Never nothing: between points that coincide, rounding would decide who serves whom."""
    return max(problem.spacing_m * (1 + 1e-9), problem.radius_m * 1e-4)


def nearest_allowed(problem: Problem, positions: Floats) -> Floats:
    allowed = np.array(positions, dtype=float)
    outside = ~shapely.contains_xy(problem.region, allowed[:, 0], allowed[:, 1])
    if outside.any():
        inset = problem.region.buffer(-_INSET_M)
        target = problem.region.representative_point() if inset.is_empty else inset
        lines = shapely.shortest_line(target, shapely.points(allowed[outside]))
        allowed[outside] = shapely.get_coordinates(lines)[::2]
    return allowed


def _sites(problem: Problem, random: Generator) -> Floats:
    users = problem.users
    inside = shapely.contains_xy(problem.region, users[:, 0], users[:, 1])
    sites = users[inside]
    if not inside.all():
        beside = random.permutation(users[~inside & problem.in_reach])[:_MOST_EDGE_SITES]
        beside[:, :2] = nearest_allowed(problem, beside[:, :2])
        sites = np.vstack([sites, beside])
    people = np.cumsum(sites[:, 2])
    draws = min(len(sites), _MOST_DRAWN_SITES)
    drawn = np.searchsorted(people, (np.arange(draws) + 0.5) / draws * people[-1])
    return np.vstack([sites[:, :2], sites[drawn, :2]])


@inner
def in_region(allowed: AllowedRegion, x: float, y: float) -> bool:
    """A ray from a position inside crosses the outline an odd number of times."""
    band = (y - allowed.south) / allowed.band_m
    if not 0 <= band < len(allowed.band_starts) - 1:
        return False
    inside, edges = False, allowed.edges
    for edge in range(allowed.band_starts[int(band)], allowed.band_starts[int(band) + 1]):
        x1, y1, x2, y2 = edges[edge, 0], edges[edge, 1], edges[edge, 2], edges[edge, 3]
        if (y1 > y) != (y2 > y) and ((x - x1) * (y2 - y1) < (x2 - x1) * (y - y1)) == (y2 > y1):
            inside = not inside
    return inside
