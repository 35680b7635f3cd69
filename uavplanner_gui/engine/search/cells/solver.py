"""From a layout that ignores sharing and the backhaul to one that makes the most of them."""

import math
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import cycle
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.layout import Control, Layout, Step
from uavplanner_gui.engine.problem import Problem
from uavplanner_gui.engine.search.allowed_region import allowed_region
from uavplanner_gui.engine.search.cells.annealing import CellState, anneal_cells
from uavplanner_gui.engine.search.cells.network import Channel, channel_of, room_for
from uavplanner_gui.engine.search.circles.grouping import best_groups
from uavplanner_gui.engine.search.circles.insertion import price_all
from uavplanner_gui.engine.search.circles.travel_costs import travel_costs
from uavplanner_gui.engine.search.incumbent import objective_of
from uavplanner_gui.engine.search.objective import INFEASIBLE, Evaluation, fleet_penalty
from uavplanner_gui.engine.search.placement.local_search import MoveMix, WalkSettings
from uavplanner_gui.engine.search.solution import NONE, Solution, chains_of, solution_of
from uavplanner_gui.engine.search.user_grid import merge_users, rows_per_disc, user_grid
from uavplanner_gui.model.backhaul import CUT_OFF
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.parameters import MAX_POINTS
from uavplanner_gui.model.service import Connections, connections

_ANNEALERS = 2
_TYPICAL_EFFICIENCY = 0.5  # of the top efficiency, over a cell that others disturb
_MERGE_CELLS = (0.08, 0.12, 0.16, 0.22, 0.3, 0.4, 0.55, 1.0)  # in radii
_MOST_ROWS = 12_000
_WORK, _WORK_PER_POINT = 1.0e7, 4e6  # for one annealer, in rows and links; and for each point beyond a dozen
_WORK_PER_CHUNK = 3e6
_MOVES_PER_POINT = 3000  # however cheap they are
_CUT_OFF_CHARGES = (0.25, 0.08)  # the same, at the start, for each annealer. They grow as it cools
_LAST_CUT_OFF_CHARGE = 3.0
_JOIN_MOVES = 400  # for each point, to link them all however soon the search is told to stop
_CROWDED_EFFORT = 0.3
_FLEET_ROUNDS = 4
_PEOPLE_WORTH = 1e-4  # of η, for all the people, where they only break ties


class _Phase(NamedTuple):
    rows_per_disc: float  # users are merged down to this
    share: float  # of the work
    hot: float  # in a typical point's worth
    cold: float
    runs: int = 1  # on each annealer, with few points


_EXPLORE = _Phase(rows_per_disc=30, share=0.3, hot=0.04, cold=0.003, runs=3)
_REFINE = _Phase(rows_per_disc=110, share=0.3, hot=0.008, cold=0.0007)
_POLISH = _Phase(rows_per_disc=math.inf, share=0.4, hot=0.001, cold=0.00003)


def without_sharing(problem: Problem) -> Problem:
    """For the first stages: a limit on each point's people stands in for its airtime."""
    scenario, radio = problem.coverage.scenario, problem.coverage.radio
    if radio.demand_bps is None or problem.goal.kind == "efficiency":
        return problem
    most = max(1.0, _TYPICAL_EFFICIENCY * radio.top_bps_per_hz * radio.bandwidth_hz / radio.demand_bps)
    radio = radio.replace(max_people=min(most, radio.max_people or 1e9))
    return replace(problem, coverage=type(problem.coverage)(scenario.replace(radio=radio)))


def first_effort(problem: Problem) -> float:
    """Where the cells will surely be full, the first stages give only a start."""
    goal, radio = problem.goal, without_sharing(problem).coverage.radio
    seats = (goal.points or goal.drones or math.inf) * (radio.max_people or math.inf)
    crowded = radio.demand_bps and goal.kind == "coverage" and seats < problem.users[:, 2].sum()
    return _CROWDED_EFFORT if crowded else 1.0


@dataclass(frozen=True, eq=False)
class _Candidate:
    """Judged by the model itself."""

    solution: Solution
    found: Connections
    evaluation: Evaluation


def with_cells(problem: Problem, layout: Layout, control: Control, moves_points: bool) -> Layout:
    """Without `moves_points` only the channels are chosen, unless the backhaul needs more."""
    with ThreadPoolExecutor(_ANNEALERS - 1, thread_name_prefix="cells") as threads:
        return _Search(problem, control, threads, moves_points).run(layout)


class _Search:
    def __init__(self, problem: Problem, control: Control, threads: Executor, moves_points: bool) -> None:
        self.problem, self.control, self.threads = problem, control, threads
        self.radio, self.shared = problem.coverage.radio, problem.operation.rotation == "shared"
        random, *self.randoms = np.random.default_rng([control.seed, 1]).spawn(1 + _ANNEALERS)
        self.allowed = allowed_region(problem, random)
        self.costs = [travel_costs(problem, problem.operation.rotation) for _ in range(_ANNEALERS)]
        self.objective = objective_of(problem, user_grid(problem, problem.users[:1]))
        total = float(problem.users[:, 2].sum())
        if self.radio.demand_bps and not self.objective.per_efficiency:  # a tie goes to more people in range
            self.objective = self.objective._replace(per_bps=0.3 * self.objective.per_drone / total)
        self.moves_points, self.round = moves_points, 0

    def run(self, layout: Layout) -> Layout:
        problem = self.problem
        start = self._first_solution(layout)
        best = self._judged(start)
        free = len(layout.points) > len(problem.pinned) or not problem.goal.points
        worth_moving = (
            self.moves_points and not self.objective.per_efficiency and not self._nothing_to_gain(best)
        )
        self.moves_points = free and (worth_moving or best.evaluation.rank[0] <= INFEASIBLE)
        retune = self.radio.demand_bps and self.radio.channels > 1 and not self._nothing_to_gain(best)
        if self.moves_points or retune:
            best = self._improved(best)
        if best.evaluation.rank[0] <= INFEASIBLE and self._cut_off(best.found):
            raise InfeasibleError(_why_cut_off(problem, best.found))
        if not best.evaluation.people and best.found.service.owner.max() >= 0:
            raise InfeasibleError(
                "The people in range get too weak a signal, or too much interference, for any cell to serve "
                "them. Use more power or more channels, or a smaller radius."
            )
        self._report(best.solution, best.evaluation)
        return _layout(best.solution, self.shared)

    def _nothing_to_gain(self, best: _Candidate) -> bool:
        """If no cell is full and none is shut out, the layout that ignores sharing is as good as any."""
        service, users = best.found.service, self.problem.users
        seats = without_sharing(self.problem).coverage.radio.max_people or math.inf
        asking = np.bincount(service.owner[service.owner >= 0], users[service.owner >= 0, 2], 1)
        everyone = service.people.sum() >= asking.sum() * (1 - 1e-9)
        return bool(everyone and (asking.max() < seats or asking.sum() >= users[:, 2].sum()))

    def _first_solution(self, layout: Layout) -> Solution:
        """Each point in turn takes the channel on which the others are heard least, or its earlier one."""
        points, start = layout.points, self.control.start
        groups = [[point for sortie in chain for point in sortie] for chain in layout.circles]
        solution = solution_of(points, groups)
        channels, count = solution.points["channel"], self.radio.channels if self.radio.demand_bps else 1
        for index, point in enumerate(points):
            heard = 1 / (((points[:index] - point) ** 2).sum(axis=1) + self.problem.operation.altitude_m**2)
            channels[index] = np.bincount(channels[:index], heard, count).argmin()
        if start is not None and len(start.channels) == len(points) and max(start.channels) <= count:
            channels[:] = np.subtract(start.channels, 1)
        return solution

    def _improved(self, best: _Candidate) -> _Candidate:
        wanted = target = self.objective.enough_people
        phases = [_EXPLORE, _REFINE, _POLISH] if self.moves_points else [_REFINE._replace(share=0.1)]
        leaders = [best.solution]
        for turn in range(_FLEET_ROUNDS if self.problem.goal.kind == "fleet" else 1):
            for phase in phases[-2:] if turn or self.control.start else phases:
                leaders = self._phase(phase, leaders, target)
            if self._cut_off(self._judged(_with_slots(leaders[0], 0)).found):
                leaders = (
                    self._anneal(
                        self._channel(_REFINE.rows_per_disc),
                        leaders,
                        _JOIN_MOVES * (len(best.solution.points) + 5),
                        _EXPLORE,
                        target,
                        urgent=True,
                    )
                    or leaders
                )
            candidate = self._judged(self._regrouped(leaders[0]))
            best = max(best, candidate, key=lambda each: each.evaluation.rank)
            if candidate.evaluation.people >= wanted or self.control.should_stop():
                break
            # Merged users flattered it, or it has not enough points yet.
            target *= min(1.02, wanted / max(candidate.evaluation.people, 1e-9) * 1.001)
        return best

    def _phase(self, phase: _Phase, leaders: list[Solution], enough_people: float) -> list[Solution]:
        """The layouts after it, the best first."""
        channel, points = self._channel(phase.rows_per_disc), len(leaders[0].positions())
        rows = len(channel.users) + points * min(
            rows_per_disc(channel.users, channel.radius_m), len(channel.users)
        )
        work = (
            self.control.effort
            * (_WORK + _WORK_PER_POINT * max(0, points - 12))
            * (1 if self.control.start is None else 0.4)
        )
        runs = phase.runs if points <= 12 else 1
        moves = phase.share * min(work / rows, self.control.effort * _MOVES_PER_POINT * (points + 2)) / runs
        found = []
        for _ in range(runs):
            if not self.control.should_stop():
                found += self._anneal(channel, leaders, moves, phase, enough_people)
        objective = self.objective._replace(enough_people=enough_people)
        return (
            sorted(
                found, key=lambda each: price_all(self.costs[0], objective, each, math.inf).rank, reverse=True
            )
            or leaders
        )

    def _channel(self, most_rows_per_disc: float) -> Channel:
        problem = self.problem
        users, blur_m = problem.users, 0.0
        for cell in _MERGE_CELLS:
            if len(users) <= _MOST_ROWS and rows_per_disc(users, problem.radius_m) <= most_rows_per_disc:
                break
            blur_m = cell * problem.radius_m
            users = merge_users(problem.users, blur_m)[0]
        return channel_of(problem, users, blur_m, exact=math.isinf(most_rows_per_disc) and not blur_m)

    def _anneal(
        self,
        channel: Channel,
        starts: list[Solution],
        moves: float,
        phase: _Phase,
        enough_people: float,
        urgent: bool = False,
    ) -> list[Solution]:
        """The best of each annealer that found one with every point linked, the best first."""
        goal, radius_m, count = self.problem.goal, self.problem.radius_m, len(starts[0].positions())
        objective, fine = self.objective._replace(enough_people=enough_people), phase is _POLISH
        value = float(starts[0].circles["people"].sum())
        if objective.per_efficiency:
            value = price_all(self.costs[0], objective, starts[0].copy(), math.inf).rank[0]
            per_person = value / self.problem.users[:, 2].sum() * (_PEOPLE_WORTH if self.moves_points else 1)
            objective = objective._replace(per_person=float(per_person))
        worth = max(value, 1e-9) / count
        open_count = self.moves_points and not goal.points
        mix = MoveMix(
            regroupings=0.1
            if open_count or (objective.per_efficiency and self.moves_points and not self.shared)
            else 0.01,
            resizes=0.12 * open_count,
            relocations=0.5 if urgent else 0.02 if fine else 0.12,
            kicks=0.0,
            beside=0.0,
            home=0.0,
            followers=0.0,
            steps=0,
            snaps=0,
            least_leash_m=(0.004 if fine else 0.03) * radius_m,
            most_leash_m=(0.2 if fine else 0.8) * radius_m,
            uphill=WalkSettings(0.0, 0, 0),
            tighten=True,
            penalty_growth=math.exp(min(0.05, 10 / max(moves, 1))),
        )
        retunes = 0.0 if channel.channels == 1 else 0.12 if self.moves_points else 1.0
        slots = goal.points or (min(goal.drones or MAX_POINTS, count * 3 // 2 + 6) if open_count else 0)
        runs = []
        for start, costs in zip(cycle(starts), self.costs):
            solution = _with_slots(start, slots)
            price_all(costs, objective, solution, math.inf)
            room, queue = (
                room_for(channel, len(solution.points)),
                np.zeros(len(solution.points) + 1, np.int64),
            )
            state = CellState(
                channel,
                *room,
                self.allowed,
                costs,
                objective,
                fleet_penalty(0.35 * worth),
                solution,
                queue,
                retunes,
                0.0,
            )
            runs.append((state, solution.copy(), solution_of(np.empty((0, 2)), [], len(solution.points))))

        def advance(index: int, progress: float, temperatures: np.ndarray) -> None:
            state, kept, best = runs[index]
            first = _LAST_CUT_OFF_CHARGE if fine else 1e3 if urgent else _CUT_OFF_CHARGES[index]
            charge = first if urgent else first * (_LAST_CUT_OFF_CHARGE / first) ** progress**3
            anneal_cells(
                state._replace(cut_off_charge=charge * worth),
                kept,
                best,
                mix,
                temperatures,
                self.randoms[index],
            )

        cooling = worth * np.geomspace(phase.hot, phase.cold, math.ceil(moves))
        chunks = max(8 if channel.range_m else 1, math.ceil(moves * len(channel.users) / _WORK_PER_CHUNK))
        for number, temperatures in enumerate(np.array_split(cooling, min(chunks, len(cooling)))):
            others = [
                self.threads.submit(advance, index, number / chunks, temperatures)
                for index in range(1, _ANNEALERS)
            ]
            advance(0, number / chunks, temperatures)
            for other in others:
                other.result()
            ranked = [(price_all(self.costs[0], objective, best, math.inf), best) for *_, best in runs]
            ranked = sorted(
                (each for each in ranked if each[0].rank[0] > INFEASIBLE),
                key=lambda each: each[0].rank,
                reverse=True,
            )
            if ranked:
                self._report(ranked[0][1], ranked[0][0])
            if ranked if urgent else self.control.should_stop():
                break
        return [best for _, best in ranked]

    def _regrouped(self, solution: Solution) -> Solution:
        solution = _with_slots(solution, 0)
        if not self.moves_points:
            return solution
        capacity_bps = solution.points["capacity_bps"] if self.objective.per_efficiency else None
        control = replace(self.control, start=solution.layout(self.shared), effort=0.4 * self.control.effort)
        groups = best_groups(self.problem, self.costs[0], solution.positions(), capacity_bps, control)
        other = _with_slots(solution, 0, groups)
        ranks = [price_all(self.costs[0], self.objective, each, math.inf).rank for each in (solution, other)]
        return other if ranks[1] >= ranks[0] else solution

    def _judged(self, solution: Solution) -> _Candidate:
        coverage, positions = self.problem.coverage, solution.positions()
        frame, pins = coverage.scenario.frame, len(self.problem.pinned)
        saved = np.vstack(
            [positions[:pins], frame.to_metres(frame.from_metres(positions[pins:]))]
        )  # as the plan will have them
        channels = tuple((solution.points["channel"] + 1).tolist())
        found = connections(coverage.scenario, saved, tuple(map(coverage.footprint, saved)), channels)
        service = found.service
        solution.points["people"][:] = service.people
        in_range = np.bincount(
            service.owner[service.owner >= 0], self.problem.users[service.owner >= 0, 2], len(saved)
        )
        sharing = self.radio.demand_bps and not self.objective.per_efficiency
        solution.points["capacity_bps"][:] = in_range if sharing else service.capacity_bps
        evaluation = price_all(self.costs[0], self.objective, solution, math.inf)
        if self._cut_off(found):
            evaluation = evaluation._replace(rank=(-math.inf, 0.0, 0.0, 0.0))
        return _Candidate(solution, found, evaluation)

    @staticmethod
    def _cut_off(found: Connections) -> bool:
        return found.network is not None and bool((found.network.relays() == CUT_OFF).any())

    def _report(self, solution: Solution, evaluation: Evaluation) -> None:
        self.round += 1
        value = evaluation.rank[0] if self.objective.per_efficiency else evaluation.people
        step = Step(
            "A", self.round, value, evaluation.people, int(evaluation.drones), _layout(solution, self.shared)
        )
        self.control.report(step)


def _layout(solution: Solution, shared: bool) -> Layout:
    channels = solution.points["channel"][solution.points["circle"] != NONE] + 1
    return Layout(solution.positions(), chains_of(solution.groups(), shared), tuple(channels.tolist()))


def _with_slots(solution: Solution, slots: int, groups: list[list[int]] | None = None) -> Solution:
    used = solution.points["circle"] != NONE
    other = solution_of(solution.positions(), groups or solution.groups(), slots)
    for column in ("channel", "surcharge", "people", "capacity_bps"):
        other.points[column][: used.sum()] = solution.points[column][used]
    return other


def _why_cut_off(problem: Problem, found: Connections) -> str:
    assert found.network is not None and problem.coverage.radio.backhaul is not None
    backhaul, cut_off = problem.coverage.radio.backhaul, np.flatnonzero(found.network.relays() == CUT_OFF)
    remedy = "Raise the mast, move the station, or use a backhaul with more range"
    if len(cut_off) and cut_off[0] < len(problem.pinned):
        return (
            f"Pinned point {cut_off[0] + 1} has no chain of backhaul links to the mast. {remedy}; or "
            "unpin it, or allow more hover points or drones as relays."
        )
    return (
        f"The {backhaul.mast_m:g} m mast has no clear link of up to {backhaul.range_m:,.0f} m to the "
        f"service area, or too few places there can be linked to it. {remedy}."
    )
