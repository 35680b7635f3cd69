"""The outer loop of Algorithm 1, which the paper's three solvers share: stage A, stage B, and again."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from uavplanner_gui.engine.layout import Control, Layout
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search import initial
from uavplanner_gui.engine.search.allowed_region import allowed_region
from uavplanner_gui.engine.search.incumbent import Incumbent
from uavplanner_gui.engine.search.objective import INFEASIBLE, fleet_penalty
from uavplanner_gui.engine.search.paper.fitness import Encoding, rate
from uavplanner_gui.engine.search.scoring import nearest_for
from uavplanner_gui.engine.search.solution import singles
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.population import poisson_clusters

_PLACES = 4096  # random positions are drawn from this many
_CHUNK_COST = 1e7  # between looks at `should_stop`, in users and points handled


@dataclass(frozen=True)
class SwarmSettings:
    """Table III. The genetic and greedy solvers take their sizes and stopping rule from it too."""

    inertia: float = 0.729  # w
    own_pull: float = 1.49  # c1
    swarm_pull: float = 1.49  # c2
    particles_a: int = 100
    steps_a: int = 100
    particles_b: int = 50
    steps_b_per_point: int = 20
    patience_rounds: int = 10  # L_s
    least_rise: float = 1e-4  # ε_g


@dataclass(frozen=True, eq=False)
class StageInput:
    """What a method is given to improve."""

    encoding: Encoding
    genes: Floats  # the incumbent's
    size: int  # of the population
    steps: int
    places: Floats
    random: Generator

    @property
    def genes_per_point(self) -> int:
        return 2 if self.encoding.placing else 1

    @property
    def rows_per_chunk(self) -> int:
        users = len(self.encoding.grid.users) if self.encoding.placing else 0
        points = len(self.encoding.solution.points)
        return max(
            1, int(_CHUNK_COST / (users + points * (30 + points + len(self.encoding.costs.graph.walls) * 20)))
        )

    def random_rows(self, rows: int) -> Floats:
        if self.encoding.placing:
            return self.random.choice(self.places, (rows, len(self.genes) // 2)).reshape(rows, -1)
        return self.random.integers(1, len(self.genes) + 1, (rows, len(self.genes))).astype(float)

    def first_population(self) -> Floats:
        return np.vstack([self.genes, self.random_rows(self.size - 1)])

    def fitness(self, population: Floats) -> Floats:
        fitness = np.empty(len(population))
        rate(self.encoding, population, fitness)
        return fitness


# A method yields its best genes so far, often enough to be stopped between two of them.
Method = Callable[[StageInput], Iterator[Floats]]


def run_rounds(problem: Problem, control: Control, settings: SwarmSettings, method: Method) -> Layout:
    points = problem.goal.points
    if points is None:
        raise InputError(
            "The paper's solvers need a number of hover points. Set one as the goal, or use the auto solver."
        )
    random, best = np.random.default_rng(control.seed), Incumbent(problem, control)
    allowed, nearest = allowed_region(problem, random), nearest_for(best.grid)
    places = poisson_clusters(problem.region, _PLACES, 4 * _PLACES, 0.0, control.seed)[:, :2]
    earlier = problem.pinned
    if control.start is not None:
        earlier, _ = initial.repaired(problem, best.grid, best.costs, control.start, points)
    best.offer(initial.filled(problem, best.costs, earlier, places, points), singles(points))
    free = points - len(problem.pinned)

    def improve(placing: bool) -> None:
        solution = best.solution.copy()
        if placing:
            corner, far = np.reshape(problem.region.bounds, (2, 2))
            low, high = np.tile(corner + 1e-3, free), np.tile(far - 1e-3, free)
            genes, size, steps = solution.positions()[-free:].ravel(), settings.particles_a, settings.steps_a
        else:
            low, high = np.ones(points), np.full(points, float(points))
            genes, size = solution.points["circle"] + 1.0, settings.particles_b
            steps = settings.steps_b_per_point * points
        encoding = Encoding(
            placing,
            low,
            high,
            best.grid,
            allowed,
            best.costs,
            best.objective,
            fleet_penalty(),
            solution,
            nearest,
        )
        stage = StageInput(encoding, genes, size, max(1, round(steps * control.effort)), places, random)
        for genes in method(stage):  # noqa: B007  the last are kept
            if control.should_stop():
                break
        if stage.fitness(genes[None].copy())[0] > INFEASIBLE:
            best.offer(solution.positions(), solution.groups())

    values = [best.value]
    while not control.should_stop():
        best.round += 1
        if free:
            improve(placing=True)
            best.report("A")
        if best.costs.shared:
            best.regroup(1.0)
        elif not control.should_stop():
            improve(placing=False)
        best.report("B")
        values.append(best.value)
        if len(values) > settings.patience_rounds:
            before = values[-1 - settings.patience_rounds]
            if best.value - before <= settings.least_rise * before:
                break
    if best.costs.shared:
        best.regroup(1.0)
    return best.layout()
