"""Algorithm 1: a particle swarm for stage A, and a discrete one for stage B."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from numpy.random import Generator

from uavplanner_gui.engine.compiled import inner, lean_kernel
from uavplanner_gui.engine.layout import Control, Layout
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.allowed_region import in_region
from uavplanner_gui.engine.search.paper.fitness import Encoding, rate
from uavplanner_gui.engine.search.paper.rounds import StageInput, SwarmSettings, run_rounds
from uavplanner_gui.model.arrays import Floats

_FIRST_SPEED = 0.2  # at most, as a share of a gene's range; the paper gives no figure


class Swarm(NamedTuple):
    inertia: float
    own_pull: float
    swarm_pull: float
    positions: Floats
    velocities: Floats
    fitness: Floats
    own_best: Floats
    own_best_fitness: Floats


def run_swarm(problem: Problem, control: Control, settings: SwarmSettings) -> Layout:
    return run_rounds(problem, control, settings, partial(_swarm, settings))


def _swarm(settings: SwarmSettings, stage: StageInput) -> Iterator[Floats]:
    positions, encoding = stage.first_population(), stage.encoding
    velocities = stage.random.uniform(-_FIRST_SPEED, _FIRST_SPEED, positions.shape) * (
        encoding.high - encoding.low
    )
    fitness = stage.fitness(positions)
    pulls = float(settings.inertia), float(settings.own_pull), float(settings.swarm_pull)
    swarm = Swarm(*pulls, positions, velocities, fitness, positions.copy(), fitness.copy())
    chunk = max(1, stage.rows_per_chunk // stage.size)
    for done in range(0, stage.steps, chunk):
        _fly(encoding, swarm, min(chunk, stage.steps - done), stage.random)
        yield swarm.own_best[swarm.own_best_fitness.argmax()]


@inner
def _next_position(
    encoding: Encoding, swarm: Swarm, particle: int, gene: int, leader: int, random: Generator
) -> float:
    """Eq. 27, within the gene's range."""
    position = swarm.positions[particle, gene]
    swarm.velocities[particle, gene] = (
        swarm.inertia * swarm.velocities[particle, gene]
        + swarm.own_pull * random.random() * (swarm.own_best[particle, gene] - position)
        + swarm.swarm_pull * random.random() * (swarm.own_best[leader, gene] - position)
    )
    position += swarm.velocities[particle, gene]
    if not encoding.low[gene] <= position <= encoding.high[gene]:
        swarm.velocities[particle, gene] = 0.0  # or it would press against the edge for many steps
    return min(max(position, encoding.low[gene]), encoding.high[gene])


@lean_kernel
def _fly(encoding: Encoding, swarm: Swarm, steps: int, random: Generator) -> None:
    particles, genes = swarm.positions.shape
    for _ in range(steps):
        leader = 0
        for particle in range(particles):
            if swarm.own_best_fitness[particle] > swarm.own_best_fitness[leader]:
                leader = particle
        for particle in range(particles):
            for gene in range(0, genes, 2 if encoding.placing else 1):
                first = _next_position(encoding, swarm, particle, gene, leader, random)
                if not encoding.placing:
                    swarm.positions[particle, gene] = math.ceil(first)  # Eq. 28
                    continue
                second = _next_position(encoding, swarm, particle, gene + 1, leader, random)
                if in_region(encoding.allowed, first, second):  # or else the point waits where it is
                    swarm.positions[particle, gene], swarm.positions[particle, gene + 1] = first, second
        rate(encoding, swarm.positions, swarm.fitness)
        for particle in range(particles):
            if swarm.fitness[particle] > swarm.own_best_fitness[particle]:
                swarm.own_best_fitness[particle] = swarm.fitness[particle]
                for gene in range(genes):
                    swarm.own_best[particle, gene] = swarm.positions[particle, gene]
