"""All solvers side by side, the fleet against its bound, and large cases, as Markdown tables.

python -m tests.benchmarks.solvers [quality] [fleet] [scale] [options]
"""

import argparse
import math
import time
from statistics import median

import numpy as np

from tests.benchmarks.solver_cases import BEST_KNOWN, QUALITY, SCALE, generated, in_the_field, square
from tests.benchmarks.solver_runs import measure
from tests.engine.search.judge import loads
from uavplanner_gui.engine.layout import SOLVERS, Control
from uavplanner_gui.engine.precompile import warm_up
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.engine.search import best_circles, search
from uavplanner_gui.model.population import poisson_clusters

_LONG_RUN_SEED = 1000
_GROUPINGS = (("fleet", "shared"), ("fleet", "circles"), ("efficiency", "circles"))


def main(argv=None):
    parser = argparse.ArgumentParser(
        prog="python -m tests.benchmarks.solvers", description=__doc__.split("\n")[0]
    )
    tables = {"quality": quality, "fleet": fleet, "scale": scale}
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"{', '.join(tables)}; all by default")
    parser.add_argument("--cases", nargs="+", choices=QUALITY, default=list(QUALITY), metavar="CASE")
    parser.add_argument("--solvers", nargs="+", choices=[*SOLVERS, "highs"], default=[*SOLVERS, "highs"])
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument(
        "--cap", type=float, default=120, help="seconds for one run of a solver other than auto"
    )
    parser.add_argument(
        "--long", type=float, default=10, help="effort of the run that judges a generated case"
    )
    options = parser.parse_args(argv)
    if unknown := set(options.tables) - set(tables):
        parser.error(f"there is no table {unknown.pop()}")
    warm_up()
    for name in options.tables or tables:
        tables[name](options)
        print()


def quality(options):
    header(
        "Case",
        "Solver",
        "Reference",
        "Median",
        "Worst",
        "Time",
        "Time over pso's",
        "Peak memory",
        "Proven bound",
    )
    for case in options.cases:
        scenario = QUALITY[case]()
        results = {
            solver: measure(case, solver, range(options.seeds), math.inf if solver == "auto" else options.cap)
            for solver in options.solvers
            if _serves(solver, scenario)
        }
        if not results:
            continue
        fewer_is_better = scenario.goal.kind == "fleet"
        reference = BEST_KNOWN.get(case)
        if reference is None:
            seen = [*results.values(), measure(case, "auto", [_LONG_RUN_SEED], math.inf, options.long)]
            reference = (min if fewer_is_better else max)(run.value for runs, _ in seen for run in runs)
        for solver, (runs, peak_mb) in results.items():
            shares = [reference / run.value if fewer_is_better else run.value / reference for run in runs]
            figures = [f"{share:.2%}" if share else "no answer" for share in (median(shares), min(shares))]
            wall = f"{_wall_s(runs):.2f} s{', cut short' if runs[-1].capped else ''}"
            ratio = _ratio(runs, results["pso"][0]) if "pso" in results else ""
            row(case, solver, f"{reference:,.0f}", *figures, wall, ratio, _memory(peak_mb), _bound(runs[0]))


def fleet(options):
    header(
        "Points",
        "Lower bound",
        "Shared spares",
        "Circles, fewest drones",
        "Circles, best η",
        "Slowest of the three",
    )
    for case in (case for case in options.cases if case in BEST_KNOWN):
        problem = prepare(QUALITY[case]())
        _fleet_row(case, problem, search(problem, "auto", Control()).points)
    for count, side_m in ((20, 1000), (20, 6000), (60, 6000), (60, 20_000), (200, 2000), (200, 20_000)):
        problem = prepare(
            in_the_field(generated(square(side_m), 2000, 20, 0, 1, kind="coverage", points=count), 300)
        )
        points = np.unique(poisson_clusters(problem.region, count, 1000 * count, 0)[:, :2], axis=0)
        west, _, east, _ = problem.region.bounds
        _fleet_row(
            f"{len(points)} at random, {(east - west) / 1000:.0f} km across, field defaults", problem, points
        )


def scale(_options):
    header("Case", "People", "First plan", "Time", "Peak memory", "Proven bound")
    for case in SCALE:
        (run,), peak_mb = measure(case, "auto", [0], math.inf)
        row(
            case,
            f"{run.value:,.0f}",
            f"{run.first_s:.2f} s",
            f"{run.wall_s:.1f} s",
            _memory(peak_mb),
            _bound(run),
        )


def _serves(solver, scenario):
    if solver == "highs":
        return scenario.goal.kind == "coverage" and scenario.goal.points and not scenario.radio.max_people
    return solver == "auto" or scenario.goal.points


def _fleet_row(name, problem, points):
    capacity_bps = problem.coverage.serve(problem.users, points).capacity_bps
    fleets, slowest_s = [], 0.0
    for objective, rotation in _GROUPINGS:
        began_s = time.perf_counter()
        chains = best_circles(
            problem, points, objective=objective, rotation=rotation, capacity_bps=capacity_bps
        )
        slowest_s = max(slowest_s, time.perf_counter() - began_s)
        fleets.append(sum(circle.drones for circle in loads(problem, points, chains, capacity_bps)))
    bound = problem.budget.fleet_lower_bound(*problem.airspace.trips(points))
    row(name, bound, *fleets, f"{slowest_s:.2f} s")


def _wall_s(runs):
    return median(run.wall_s for run in runs)


def _ratio(runs, swarm_runs):
    if runs[-1].capped:
        return ""
    ratio = _wall_s(runs) / _wall_s(swarm_runs)
    return ("under " if swarm_runs[-1].capped else "") + (
        f"{ratio:.1f}" if ratio > 0.5 else f"1/{1 / ratio:.1f}"
    )


def _memory(peak_mb):
    return "" if peak_mb is None else f"{peak_mb:.0f} MB"


def _bound(run):
    return "" if run.bound is None else f"{run.bound:,.0f} in {run.bound_s:.2f} s"


def header(*titles):
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
