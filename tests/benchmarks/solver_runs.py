"""Timed runs of one solver on one case, in a process of their own so that peak memory is theirs alone."""

import multiprocessing
import sys
import time
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks.solver_cases import QUALITY, SCALE
from tests.engine.search.judge import judge
from uavplanner_gui.engine.layout import Control
from uavplanner_gui.engine.precompile import warm_up
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.engine.search import coverage_upper_bound, search


class Run(NamedTuple):
    value: float  # η for the efficiency goal, drones for the fleet goal, and otherwise people
    wall_s: float
    capped: bool = False
    first_s: float = 0.0  # until the first plan
    bound: float | None = None
    bound_s: float = 0.0


def measure(case, solver, seeds, cap_s, effort=1.0):
    """The runs, and the peak memory in MB. A solver that meets the cap gets no further seed."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pending = pool.apply_async(_measure, (case, solver, seeds, cap_s, effort))
        try:
            return pending.get(1.5 * cap_s + 10 if solver == "highs" else None)
        except multiprocessing.TimeoutError:  # HiGHS looks at its clock only now and then
            return [Run(0.0, cap_s, capped=True)], None


def _measure(case, solver, seeds, cap_s, effort):
    problem = prepare((QUALITY | SCALE)[case]())
    if solver == "highs":
        return [_integer_program(problem, cap_s)], _peak_mb()
    warm_up(solver)
    runs = []
    for seed in seeds:
        runs.append(_search(problem, solver, seed, cap_s, effort))
        if runs[-1].capped:
            break
    if solver == "auto" and problem.goal.kind == "coverage" and problem.goal.points:
        began_s = time.perf_counter()
        bound = coverage_upper_bound(problem, problem.goal.points)
        runs[0] = runs[0]._replace(bound=bound, bound_s=time.perf_counter() - began_s)
    return runs, _peak_mb()


def _search(problem, solver, seed, cap_s, effort):
    began_s, reports_s = time.perf_counter(), []

    def elapsed_s():
        return time.perf_counter() - began_s

    control = Control(
        seed, lambda: elapsed_s() > cap_s, lambda step: reports_s.append(elapsed_s()), effort=effort
    )
    layout = search(problem, solver, control)
    wall_s = elapsed_s()
    verdict = judge(problem, layout)
    value = {"efficiency": verdict.efficiency, "coverage": verdict.people, "fleet": verdict.drones}
    return Run(value[problem.goal.kind], wall_s, wall_s > cap_s, min(reports_s, default=wall_s))


def _integer_program(problem, cap_s):
    from tests.benchmarks.covering_program import cover_on_grid  # scipy would add to the others' memory

    began_s = time.perf_counter()
    points, capped = cover_on_grid(problem, cap_s)
    wall_s = time.perf_counter() - began_s
    people = 0.0 if points is None else problem.coverage.serve(problem.users, points).people.sum()
    return Run(people, wall_s, capped)


def _peak_mb():
    if sys.platform == "win32":
        return None
    if sys.platform == "linux":  # where getrusage would report the parent's peak, if that is higher
        with Path("/proc/self/status").open(encoding="utf-8") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
