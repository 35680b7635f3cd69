"""One phase of annealing a network of cells: on which users, how long, how hot, and side by side."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from functools import cache
from itertools import cycle
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.layout import Control
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.allowed_region import allowed_region
from uavplanner_gui.engine.search.cells.admission import scratch_for
from uavplanner_gui.engine.search.cells.annealing import anneal_cells
from uavplanner_gui.engine.search.cells.links import link_graph
from uavplanner_gui.engine.search.cells.moves import CellMix, CellState
from uavplanner_gui.engine.search.cells.signals import Propagation, propagation_of, signals_for
from uavplanner_gui.engine.search.circles.insertion import price_all
from uavplanner_gui.engine.search.circles.travel_costs import travel_costs
from uavplanner_gui.engine.search.merging import merge_users, rows_per_disc
from uavplanner_gui.engine.search.objective import INFEASIBLE, Evaluation, Objective, fleet_penalty
from uavplanner_gui.engine.search.placement.phases import (
    ANNEALERS,
    FIRST_PENALTY,
    WARM_EFFORT,
    penalty_growth,
)
from uavplanner_gui.engine.search.solution import NONE, Solution, solution_of
from uavplanner_gui.model.parameters import MAX_POINTS

_MERGE_CELLS = (0.08, 0.12, 0.16, 0.22, 0.3, 0.4, 0.55, 1.0)  # in radii
_MOST_ROWS = 12_000
_FEW_POINTS = 12
_WORK, _WORK_PER_POINT = 0.8e7, 3e6  # of one annealer, in rows and links; and for each point beyond a few
_WORK_PER_CHUNK = 3e6
_FEWEST_LINK_CHUNKS = 8  # since the charge for being cut off grows from one to the next
_MOVES_PER_POINT = 3000  # however cheap they are
_JOIN_MOVES_PER_POINT = 1000
_PEOPLE_WORTH = 1e-4  # of η, for all the people, where they only break ties
_RETUNES, _RESIZES = 0.12, 0.12
_REGROUPINGS, _RARE_REGROUPINGS = 0.1, 0.01  # where the circles matter, and where they only break ties


class CellPhase(NamedTuple):
    """Temperatures and charges are in a typical point's worth."""

    rows_per_disc: float  # users are merged down to this
    share: float  # times the work
    hot: float
    cold: float
    runs: int = 1  # on each annealer, with few points
    relocations: float = 0.12
    steps: tuple[float, float] = (0.03, 0.8)  # the least and the most, in radii
    cut_off: tuple[float, float, float] = (0.25, 0.08, 3.0)  # at the start for each annealer, and at the end


EXPLORE = CellPhase(rows_per_disc=60, share=0.7, hot=0.04, cold=0.003, runs=4)
REFINE = CellPhase(rows_per_disc=110, share=0.3, hot=0.015, cold=0.0007, runs=2)
POLISH = CellPhase(
    math.inf, 0.4, hot=0.001, cold=3e-5, relocations=0.02, steps=(0.004, 0.2), cut_off=(3, 3, 3)
)
RETUNE = REFINE._replace(share=0.1, runs=1)
# It links every point at any loss of people, and ends as soon as it has, even after a stop.
JOIN = REFINE._replace(runs=1, relocations=0.5, cut_off=(1e3, 1e3, 1e3))


class CellAnnealers:
    def __init__(
        self,
        problem: Problem,
        control: Control,
        threads: Executor,
        report: Callable[[Evaluation, Solution], None],
    ) -> None:
        self.problem, self.control, self._threads, self._report = problem, control, threads, report
        self._randoms = np.random.default_rng([control.seed, 1]).spawn(ANNEALERS)
        self._allowed = allowed_region(problem)
        self._merged = cache(lambda cell_m: merge_users(problem.users, cell_m)[0])
        self.costs = [travel_costs(problem, problem.operation.rotation) for _ in range(ANNEALERS)]

    def anneal(self, phase: CellPhase, objective: Objective, starts: list[Solution]) -> list[Solution]:
        """The layouts after a phase, the best first. They are the starts if none had every point linked."""
        if phase is not JOIN and self.control.should_stop():
            return starts
        radio, points = self._propagation(phase.rows_per_disc), len(starts[0].positions())
        move_cost = len(radio.users) + points * min(
            rows_per_disc(radio.users, radio.radius_m), len(radio.users)
        )
        effort = self.control.effort * (1 if self.control.start is None else WARM_EFFORT)
        moves = effort * min(
            (_WORK + _WORK_PER_POINT * max(0, points - _FEW_POINTS)) / move_cost,
            _MOVES_PER_POINT * (points + 2),
        )
        runs = phase.runs if points <= _FEW_POINTS else 1
        moves = _JOIN_MOVES_PER_POINT * (points + 2) if phase is JOIN else phase.share * moves / runs
        chunks = max(
            _FEWEST_LINK_CHUNKS * (radio.range_m > 0), math.ceil(moves * move_cost / _WORK_PER_CHUNK)
        )
        temperatures = np.geomspace(phase.hot, phase.cold, math.ceil(moves))
        found: list[tuple[Evaluation, Solution]] = []
        for _ in range(runs):
            found += self._run(
                phase, objective, radio, starts, np.array_split(temperatures, min(chunks, len(temperatures)))
            )
        return [
            solution for _, solution in sorted(found, key=lambda each: each[0].rank, reverse=True)
        ] or starts

    def _propagation(self, most_rows_per_disc: float) -> Propagation:
        problem = self.problem
        users, blur_m = problem.users, 0.0
        for cell in _MERGE_CELLS:
            if len(users) <= _MOST_ROWS and rows_per_disc(users, problem.radius_m) <= most_rows_per_disc:
                break
            blur_m = cell * problem.radius_m
            users = self._merged(blur_m)
        return propagation_of(problem, users, blur_m, exact=math.isinf(most_rows_per_disc) and not blur_m)

    def _run(
        self,
        phase: CellPhase,
        objective: Objective,
        radio: Propagation,
        starts: list[Solution],
        chunks: list[np.ndarray],
    ) -> list[tuple[Evaluation, Solution]]:
        goal, count = self.problem.goal, len(starts[0].positions())
        first = price_all(self.costs[0], objective, starts[0].copy(), math.inf)
        worth = max(first.people, 1e-9) / count
        if objective.per_efficiency:
            efficiency = price_all(
                self.costs[0], Objective(per_efficiency=objective.per_efficiency), starts[0].copy(), math.inf
            ).rank[0]
            per_person = (
                efficiency / self.problem.users[:, 2].sum() * (1 if phase is RETUNE else _PEOPLE_WORTH)
            )
            objective, worth = objective._replace(per_person=float(per_person)), max(efficiency, 1e-9) / count
        open_count = phase is not RETUNE and not goal.points
        tours_matter = phase is not RETUNE and objective.per_efficiency and not self.costs[0].shared
        mix = CellMix(
            regroupings=_REGROUPINGS if open_count or tours_matter else _RARE_REGROUPINGS,
            retunes=1.0 if phase is RETUNE else _RETUNES * (radio.channels > 1),
            resizes=_RESIZES * open_count,
            relocations=phase.relocations,
            least_step_m=phase.steps[0] * radio.radius_m,
            most_step_m=phase.steps[1] * radio.radius_m,
            cut_off_charge=0.0,
            penalty_growth=penalty_growth(sum(map(len, chunks))),
        )
        slots = max(count, min(goal.drones or MAX_POINTS, count * 3 // 2 + 6) * open_count)
        runs = []
        for start, costs in zip(cycle(starts), self.costs):
            solution, penalty = with_slots(start, slots), fleet_penalty(FIRST_PENALTY * worth)
            price_all(costs, objective, solution, math.inf)
            room = signals_for(radio, slots), link_graph(slots), scratch_for(len(radio.users), slots)
            state = CellState(radio, *room, self._allowed, costs, objective, penalty, solution)
            runs.append((state, solution.copy(), solution_of(np.empty((0, 2)), [], slots)))

        def advance(annealer: int, chunk: int) -> None:
            first, last = phase.cut_off[annealer], phase.cut_off[-1]
            charged = mix._replace(
                cut_off_charge=worth * first * (last / first) ** (chunk / len(chunks)) ** 3
            )
            anneal_cells(*runs[annealer], charged, worth * chunks[chunk], self._randoms[annealer])

        found: list[tuple[Evaluation, Solution]] = []
        for chunk in range(len(chunks)):
            if found if phase is JOIN else self.control.should_stop():
                break
            others = [self._threads.submit(advance, annealer, chunk) for annealer in range(1, ANNEALERS)]
            advance(0, chunk)
            for other in others:
                other.result()
            found = [(price_all(self.costs[0], objective, best, math.inf), best) for *_, best in runs]
            found = [each for each in found if each[0].rank[0] > INFEASIBLE]
            if found:
                self._report(*max(found, key=lambda each: each[0].rank))
        return found


def with_slots(solution: Solution, slots: int = 0, groups: list[list[int]] | None = None) -> Solution:
    """The same points in the first slots, with what the cells know of them."""
    used = solution.points["circle"] != NONE
    other = solution_of(solution.positions(), groups or solution.groups(), slots)
    for column in ("channel", "surcharge", "people", "capacity_bps"):
        other.points[column][: used.sum()] = solution.points[column][used]
    return other
