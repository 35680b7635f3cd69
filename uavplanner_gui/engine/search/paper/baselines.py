"""The solvers that the paper compares Algorithm 1 with, each used for both stages."""

from collections.abc import Iterator

import numpy as np

from uavplanner_gui.engine.search.paper.rounds import StageInput
from uavplanner_gui.model.arrays import Floats

_CROSSOVER = 0.8
_MUTATION = 0.1


def genetic(stage: StageInput) -> Iterator[Floats]:
    """Tournaments of two, one cut between points, and points that mutate anew. The fittest lives on."""
    random, size = stage.random, stage.size
    point_of_gene = np.arange(len(stage.genes)) // stage.genes_per_point
    points = point_of_gene[-1] + 1
    population = stage.first_population()
    fitness = stage.fitness(population)
    for _ in range(stage.steps):
        first, second = random.integers(size, size=(2, 2, size))
        mothers, fathers = population[np.where(fitness[first] >= fitness[second], first, second)]
        cuts = np.where(random.random(size) < _CROSSOVER, random.integers(1, max(2, points), size), points)
        children = np.where(point_of_gene < cuts[:, None], mothers, fathers)
        mutates = (random.random((size, points)) < _MUTATION)[:, point_of_gene]
        children[mutates] = stage.random_rows(size)[mutates]
        children[0] = population[fitness.argmax()]
        population, fitness = children, stage.fitness(children)
        yield population[fitness.argmax()]


def greedy(stage: StageInput) -> Iterator[Floats]:
    """Each point in turn takes its best option: any circle, or one of as many places as a swarm rates."""
    genes, width = stage.genes, stage.genes_per_point
    points = len(genes) // width
    for point in range(points):
        if stage.encoding.placing:
            options = stage.random.choice(stage.places, max(1, stage.size * stage.steps // points))
        else:
            options = np.arange(1.0, points + 1)[:, None]
        for done in range(0, len(options), stage.rows_per_chunk):
            some = options[done : done + stage.rows_per_chunk]
            population = np.tile(genes, (1 + len(some), 1))
            population[1:, point * width : (point + 1) * width] = some
            genes = population[stage.fitness(population).argmax()]
            yield genes
