"""The default solver: build a layout, anneal it on several annealers, and polish the best."""

import math
from concurrent.futures import Executor, ThreadPoolExecutor
from itertools import cycle, islice

import numpy as np

from uavplanner_gui.engine.layout import Control, Layout
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search import initial
from uavplanner_gui.engine.search.allowed_region import allowed_region
from uavplanner_gui.engine.search.incumbent import Incumbent
from uavplanner_gui.engine.search.objective import INFEASIBLE
from uavplanner_gui.engine.search.placement import phases
from uavplanner_gui.engine.search.placement.annealing import Annealer
from uavplanner_gui.engine.search.placement.phases import ANNEALERS, approximations_of
from uavplanner_gui.engine.search.solution import Solution, singles, solution_of
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.parameters import MAX_POINTS

_CHUNK_COST = 45_000  # between looks at `should_stop`, in the units of `Approximation.move_cost`
_BUILD_MOVES, _BUILD_MOVES_PER_POINT = 200, 3  # between looks at whether the first layout is whole
_FALLBACK_SITES = 1000
_QUICK_REGROUP = 0.05  # the effort of stage B between phases


def run_auto(problem: Problem, control: Control) -> Layout:
    best = Incumbent(problem, control)
    if len(problem.pinned) == problem.goal.points:
        best.offer(problem.pinned, singles(len(problem.pinned)))
    else:
        with ThreadPoolExecutor(ANNEALERS - 1, thread_name_prefix="search") as threads:
            _Search(best, threads).run()
        best.drop_idle_points()
    best.regroup(control.effort * (1.0 if control.start is None else phases.WARM_EFFORT))
    best.report("B")
    return best.layout()


class _Search:
    def __init__(self, best: Incumbent, threads: Executor) -> None:
        self.best, self.threads = best, threads
        self.problem, self.control = problem, control = best.problem, best.control
        self.random, *self.randoms = np.random.default_rng(control.seed).spawn(1 + ANNEALERS)
        self.allowed = allowed_region(problem, self.random)
        self.rough, self.exact = approximations_of(problem, best.grid, ANNEALERS)
        goal = problem.goal
        self.most_points = goal.points or max(len(problem.pinned), min(MAX_POINTS, goal.drones or MAX_POINTS))

    def run(self) -> None:
        best = self.best
        self._build(self._first_solution())
        best.report("A")
        leaders = [best.solution]  # as the annealers rank them, whom a rough approximation may have flattered
        for number, phase in enumerate(phases.phases_for(best, self.rough, self.exact)):
            if number:
                best.regroup(_QUICK_REGROUP)
                best.report("B")
            starts = [*islice(cycle(leaders), phase.runs * ANNEALERS - 1), best.solution]
            finished: list[Annealer] = []
            for first in range(0, len(starts), ANNEALERS):
                if self.control.should_stop():
                    return
                finished += self._anneal(phase, starts[first : first + ANNEALERS])
            leaders = [
                annealer.best
                for annealer in sorted(finished, key=lambda annealer: annealer.rank, reverse=True)
            ]

    def _with_room(self, solution: Solution) -> Solution:
        """With a few empty slots. Many would slow every move."""
        positions = solution.positions()
        return solution_of(positions, solution.groups(), min(self.most_points, len(positions) * 3 // 2 + 4))

    def _first_solution(self) -> Solution:
        """What to build on. For a goal that leaves the number of points open, the smallest plan must do."""
        problem, best = self.problem, self.best
        positions, groups = problem.pinned, singles(len(problem.pinned))
        if not problem.goal.points:
            if not len(positions):
                positions = initial.cheapest_point(problem, best.costs, self.allowed.sites)
                groups = singles(1)
            best.offer(positions, groups)
            best.regroup(1.0, stoppable=False)
            if not best.feasible:
                raise InfeasibleError(initial.too_few_drones(problem, int(best.evaluation.drones)))
            groups = best.solution.groups()
        if self.control.start is not None:
            earlier = initial.repaired(
                problem, self.rough.grid, best.costs, self.control.start, self.most_points
            )
            if len(earlier[0]):
                positions, groups = earlier
                best.offer(positions, groups)
        return solution_of(positions, groups, self.most_points)

    def _build(self, solution: Solution) -> None:
        """A first layout, however soon the search is told to stop."""
        problem, best = self.problem, self.best
        annealer = Annealer(
            self.rough.grid,
            self.allowed,
            self.rough.costs[0],
            best.objective,
            solution,
            math.inf,
            self.random,
        )
        mix = phases.building(best)
        moves = _BUILD_MOVES + _BUILD_MOVES_PER_POINT * best.objective.fewest_points
        counts = {annealer.points}
        while not (annealer.rank[0] == math.inf or (problem.goal.points and annealer.rank[0] > INFEASIBLE)):
            annealer.advance(mix, np.zeros(moves))
            if annealer.points in counts:
                break
            counts.add(annealer.points)
        positions = annealer.best.positions()
        if len(positions) >= best.objective.fewest_points:
            best.offer(positions, annealer.best.groups())
            if not best.feasible:  # a rounded detour has hidden a circle that is too long
                best.offer(positions, singles(len(positions)))
        if not best.feasible:
            positions = initial.filled(
                problem, best.costs, problem.pinned, self.allowed.sites[:_FALLBACK_SITES], self.most_points
            )
            best.offer(positions, singles(len(positions)))

    def _anneal(self, phase: phases.AnnealingPhase, starts: list[Solution]) -> list[Annealer]:
        """One run from each start, side by side."""
        best, approximation = self.best, phase.approximation
        annealers = [
            Annealer(
                approximation.grid,
                self.allowed,
                costs,
                best.objective,
                self._with_room(solution),
                phase.first_penalty,
                random,
            )
            for costs, solution, random in zip(approximation.costs, starts, self.randoms, strict=True)
        ]
        chunks = math.ceil(phase.moves * approximation.move_cost(len(starts[0].points)) / _CHUNK_COST)
        for temperatures in phase.temperatures(chunks):
            if self.control.should_stop():
                break
            others = [
                self.threads.submit(annealer.advance, phase.mix, temperatures) for annealer in annealers[1:]
            ]
            annealers[0].advance(phase.mix, temperatures)
            for other in others:
                other.result()
            leader = max(annealers, key=lambda annealer: annealer.rank)
            if leader.improved and (leader.rank > best.evaluation.rank or approximation is not self.exact):
                best.offer(leader.best.positions(), leader.best.groups())
            best.round += 1
            best.report("A")
        return annealers
