"""The points that a search starts from, and the reasons why there may be none."""

import math

import numpy as np
import shapely

from uavplanner_gui.engine.layout import Layout
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.allowed_region import least_spacing_m, nearest_allowed
from uavplanner_gui.engine.search.circles.travel_costs import TravelCosts, circle_fleets
from uavplanner_gui.engine.search.objective import Objective
from uavplanner_gui.engine.search.scoring import evaluate
from uavplanner_gui.engine.search.solution import solution_of, without_point
from uavplanner_gui.engine.search.user_grid import UserGrid
from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.words import count

_NEAREST_SITES = 256
_LATTICE_NODES = 40_000


def in_range(problem: Problem, costs: TravelCosts, positions: Floats) -> np.ndarray:
    return np.isfinite(circle_fleets(costs, 1, *problem.airspace.trips(positions))[1])


def cheapest_point(problem: Problem, costs: TravelCosts, sites: Floats) -> Floats:
    """The position that covers somebody with the shortest round trip, as one row."""
    station = problem.airspace.station
    by_distance = sites[np.argsort(np.hypot(*(sites - station).T))]
    sample = np.vstack([by_distance[:_NEAREST_SITES], by_distance[:: 1 + len(sites) // _NEAREST_SITES]])
    homewards = station - sample
    distance_m = np.maximum(np.hypot(*homewards.T), 1e-9)[:, None]
    nearer = sample + homewards / distance_m * np.minimum(distance_m, 0.999 * problem.radius_m)
    options = np.vstack([sample, nearer[shapely.contains_xy(problem.region, nearer[:, 0], nearer[:, 1])]])
    cheapest = options[[problem.airspace.trips(options).joules.argmin()]]
    if not in_range(problem, costs, cheapest)[0]:
        raise InfeasibleError(
            "The way round the no-fly zones or over the hills is too long for the battery. Move the station."
        )
    return cheapest


def too_few_drones(problem: Problem, fewest: int) -> str:
    what, remedy = "even one hover point", "or move the station nearer"
    if len(problem.pinned):
        what, remedy = f"the {count(len(problem.pinned), 'pinned point')}", "or unpin some points"
    return (
        f"{count(problem.goal.drones or 0, 'drone')} cannot keep {what} served without a gap: "
        f"that takes {fewest}, spares included. Allow at least {fewest} drones, {remedy}."
    )


def repaired(
    problem: Problem, grid: UserGrid, costs: TravelCosts, start: Layout, most: int
) -> tuple[Floats, list[list[int]]]:
    """The pinned points, then up to `most` in all of the earlier ones, moved to where they are allowed."""
    positions, groups = _allowed(problem, costs, start)
    pinned = len(problem.pinned)
    while True:
        solution = solution_of(positions, groups)
        evaluate(grid, costs, Objective(), solution)
        if len(positions) <= most:
            break
        weakest = pinned + int(solution.points["people"][pinned:].argmin())
        positions, groups = without_point(positions, groups, weakest)
    flyable = [group for group, hover_s in zip(groups, solution.circles["hover_s"], strict=False) if hover_s]
    return positions, _with_singles(flyable, len(positions))


def _allowed(problem: Problem, costs: TravelCosts, start: Layout) -> tuple[Floats, list[list[int]]]:
    moved = nearest_allowed(problem, np.reshape(start.points, (-1, 2)))
    usable, positions = in_range(problem, costs, moved), list(problem.pinned)
    now: dict[int, int] = {}
    for index, position in enumerate(moved):
        gaps_m = np.hypot(*(np.reshape(positions, (-1, 2)) - position).T)
        if gaps_m.min(initial=np.inf) >= least_spacing_m(problem):
            if usable[index]:
                now[index] = len(positions)
                positions.append(position)
        elif (nearest := int(gaps_m.argmin())) < len(problem.pinned) and nearest not in now.values():
            now[index] = nearest  # it has been pinned since
    groups = [[now[point] for sortie in chain for point in sortie if point in now] for chain in start.circles]
    return np.reshape(positions, (-1, 2)), _with_singles(groups, len(positions))


def _with_singles(groups: list[list[int]], points: int) -> list[list[int]]:
    grouped = {point for group in groups for point in group}
    return [group for group in groups if group] + [[point] for point in range(points) if point not in grouped]


def in_earlier_order(points: Floats, earlier: Floats, pinned: int) -> Ints:
    """An order in which each free point stands where the earlier point that it resembles stood."""
    if not len(earlier):
        return np.arange(len(points))
    gaps_m = np.linalg.norm(points[:, None] - earlier, axis=2)
    places = gaps_m.argmin(axis=1)
    matched = gaps_m.argmin(axis=0)[places] == np.arange(len(points))
    vacant = np.setdiff1d(np.arange(len(earlier) + len(points)), places[matched])
    new = np.flatnonzero(~matched[pinned:]) + pinned
    places[new] = vacant[: len(new)]
    return np.concatenate([np.arange(pinned), pinned + np.argsort(places[pinned:])])


def filled(problem: Problem, costs: TravelCosts, positions: Floats, options: Floats, wanted: int) -> Floats:
    """The positions, and the first options that fit. If too few do, the points are packed tightly instead."""
    positions = _with_options(problem, costs, positions, options, wanted)
    if len(positions) == wanted:
        return positions
    spacing_m, region = least_spacing_m(problem) * (1 + 1e-9), problem.region
    outline = shapely.get_coordinates(shapely.segmentize(region, max(spacing_m / 4, region.length / 2000)))
    outline, most = nearest_allowed(problem, outline), len(positions)
    for lattice in _lattices(problem, spacing_m):
        inside = lattice[shapely.contains_xy(region, lattice[:, 0], lattice[:, 1])]
        positions = _with_options(problem, costs, problem.pinned, np.vstack([inside, outline]), wanted)
        if len(positions) == wanted:
            return positions
        most = max(most, len(positions))
    raise InfeasibleError(
        f"Room was found for {count(most, 'hover point')}, not {wanted}: they must be "
        f"{spacing_m:.0f} m apart, in the service area and within reach. "
        "Ask for fewer, enlarge the area, or reduce the separation."
    )


def _with_options(
    problem: Problem, costs: TravelCosts, positions: Floats, options: Floats, wanted: int
) -> Floats:
    taken, spacing_m = list(positions), least_spacing_m(problem)
    options = options[in_range(problem, costs, options)]
    for index in range(wanted):
        if index == len(taken):
            if not len(options):
                break
            taken.append(options[0])
        options = options[np.hypot(*(options - taken[index]).T) >= spacing_m]
    return np.reshape(taken, (-1, 2))


def _lattices(problem: Problem, spacing_m: float) -> list[Floats]:
    """None at all, which leaves the outline; then triangular ones from a corner of the bounds, both ways."""
    corner, far = np.reshape(problem.region.bounds, (2, 2))
    step_m = max(spacing_m, math.sqrt(np.prod(far - corner) / _LATTICE_NODES), max(far - corner) / 2000)
    lattices = [np.empty((0, 2))]
    for axes in (slice(None), slice(None, None, -1)):
        width_m, height_m = (far - corner)[axes]
        columns, rows = np.meshgrid(
            np.arange(width_m / step_m), np.arange(height_m / step_m / math.sqrt(0.75))
        )
        nodes = np.column_stack([(columns + rows % 2 / 2).ravel(), rows.ravel() * math.sqrt(0.75)])
        lattices.append(corner + 1e-3 + step_m * nodes[:, axes])
    return lattices
