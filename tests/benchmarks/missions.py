"""Whole plans with the field defaults: the fleet as flown against its bound, conflicts, and the time."""

import time

from tests.benchmarks.solver_cases import SCALE, generated, in_the_field, square
from tests.benchmarks.solvers import header, row
from tests.scenarios import pinned_at, with_operation
from uavplanner_gui.engine.precompile import warm_up
from uavplanner_gui.engine.solve import solve

SEEDS = range(5)


def main():
    warm_up()
    header(
        "Area",
        "Points",
        "Lower bound",
        "Shared",
        "Circles",
        "Most over the bound",
        "Within target",
        "Verified",
    )
    for side_m, points in ((1000, 8), (2000, 20), (4000, 12), (4000, 50), (8000, 12), (8000, 30)):
        fleets(side_m, points)
    print()
    header("Case", "Drones", "Flights", "Verdict", "Search", "In all")
    for case, make in SCALE.items():
        if "1,000,000" not in case:
            scenario = make()
            whole_plan(case, in_the_field(scenario, scenario.operation.radius_m))


def fleets(side_m, points):
    """The station is at the edge, in a 4 m/s wind. The paper's rotation gets the same hover points."""
    shared, circles = [], []
    for seed in SEEDS:
        town = generated(square(side_m), 2000, 2 * points, side_m / 2, seed, kind="coverage", points=points)
        scenario = in_the_field(town, min(300, side_m / 12), wind_mps=4)
        shared.append(solve(scenario, effort=0.2))
        same_points = pinned_at(scenario, [point.position for point in shared[-1].points], "efficiency")
        circles.append(solve(with_operation(same_points, rotation="circles")))
    bounds = [plan.summary.drones_lower_bound for plan in shared]
    gaps = [plan.summary.drones - bound for plan, bound in zip(shared, bounds, strict=True)]
    within = sum(gap <= max(1, 0.05 * bound) for gap, bound in zip(gaps, bounds, strict=True))
    means = [sum(plan.summary.drones for plan in plans) / len(SEEDS) for plans in (shared, circles)]
    verified = sum(plan.verdict.status == "verified" for plan in shared + circles)
    counts = f"{within} of {len(SEEDS)}", f"{verified} of {2 * len(SEEDS)}"
    row(f"{side_m / 1000:g} km", points, sum(bounds) / len(SEEDS), *means, max(gaps), *counts)


def whole_plan(case, scenario):
    began_s = time.perf_counter()
    plan = solve(scenario)
    times = f"{plan.summary.solve_s:.1f} s", f"{time.perf_counter() - began_s:.1f} s"
    row(case, plan.summary.drones, f"{len(plan.flights):,}", plan.verdict.status, *times)


if __name__ == "__main__":
    main()
