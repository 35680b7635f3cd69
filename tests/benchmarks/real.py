"""Plans for the real world: late crews, terrain and shared cells. Name some parts, or none for all."""

import resource
import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import shapely

import uavplanner_gui as uav
from tests.benchmarks.solver_cases import SCALE, generated, in_the_field, square
from tests.benchmarks.solvers import header, row
from tests.engine.hills import mountains, over
from tests.scenarios import pinned_at, with_operation
from uavplanner_gui.cli import main as command
from uavplanner_gui.engine.precompile import warm_up

SHARED = Path(__file__).parents[3] / "shared"
SEEDS = range(5)
AHR = {"ahr-gorge": ("50.5330, 7.0440", 8, 3426), "ahr-town": ("50.5390, 7.0950", 10, 18_204)}
MESH = {"range_m": 1000, "frequency_hz": 2.4e9, "mast_m": 6}


def with_radio(scenario, **changes):
    return scenario.replace(radio=scenario.radio.replace(**changes))


def timed(scenario, seed):
    """Each from a fresh copy, so that nothing is remembered from the run before."""
    scenario = scenario.replace(station=np.add(scenario.station, 1e-8 * seed))
    began_s = time.perf_counter()
    return uav.solve(scenario, seed=seed), time.perf_counter() - began_s


def compare(case, scenario, plain, reference=None):
    plans, times_s = zip(*(timed(scenario, seed) for seed in SEEDS), strict=True)
    time_s, plain_s = statistics.median(times_s), statistics.median(timed(plain, seed)[1] for seed in SEEDS)
    people = [plan.summary.people_covered for plan in plans]
    reference = reference or uav.solve(scenario, seed=9, effort=8).summary.people_covered
    quality = f"{100 * statistics.median(people) / reference:.2f} / {100 * min(people) / reference:.2f} %"
    verified = sum(plan.verdict.status == "verified" for plan in plans)
    row(case, f"{reference:,.0f}", quality, f"{time_s:.2f} s", f"{time_s / plain_s:.1f} ×", verified)


def ahr(case):
    station, points, _ = AHR[case]
    with tempfile.TemporaryDirectory() as folder:
        users, terrain = SHARED / "benchmarks" / f"{case}.csv", SHARED / "field-data" / "N50E007.hgt"
        words = ["--users", users, "--terrain", terrain, "--station", station, "--points", points]
        command(["new", *map(str, words), "-o", f"{folder}/scenario.json"])
        return with_radio(uav.open_scenario(f"{folder}/scenario.json"), demand_bps=None, max_people=None)


def ground():
    cases = {case: (ahr(case), reference) for case, (*_, reference) in AHR.items() if SHARED.is_dir()}
    users = uav.poisson_clusters(shapely.box(-1400, -1400, 1400, 1400), 1000, 14, 160, seed=5)
    cases["mountains"] = over(mountains(7, 700), users, goal=uav.Goal(kind="coverage", points=6)), None
    header("Case", "Reference", "Median / worst", "Time", "Against flat", "Verified")
    for case, (scenario, reference) in cases.items():
        compare(case, scenario, scenario.replace(terrain=None), reference)


def cells():
    town = SCALE["16 drones, 5,000 users"]()
    cases = {
        "16 drones, 5,000 users": (town, None),
        "the same, 3 channels, 40 kbit/s": (with_radio(town, channels=3, demand_bps=40_000), None),
    }
    if SHARED.is_dir():
        for case, reference in (("cells-town", 4345), ("cells-camp", 4760)):
            cases[case] = uav.open_scenario(SHARED / "benchmarks" / f"{case}.json"), reference
        cases["ahr-gorge with a backhaul"] = with_radio(ahr("ahr-gorge"), backhaul=MESH), 3398
    header("Case", "Reference", "Median / worst", "Time", "Against no sharing", "Verified")
    for case, (scenario, reference) in cases.items():
        compare(case, scenario, with_radio(scenario, demand_bps=None, backhaul=None), reference)


def city():
    scenario = SCALE["200 points, 100,000 users"]()
    plan, time_s = timed(with_radio(in_the_field(scenario, scenario.operation.radius_m), channels=3), 0)
    header("Drones", "Flights", "Verdict", "Lateness borne", "Search", "In all", "Peak memory")
    verdict, peak_mb = plan.verdict, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    figures = verdict.slack.late_launch_s, plan.summary.solve_s, time_s
    row(
        plan.summary.drones,
        len(plan.flights),
        verdict.status,
        *(f"{s:.0f} s" for s in figures),
        f"{peak_mb:.0f} MB",
    )


def lateness():
    """The same hover points with punctual launches, and with launches up to 20 s late."""
    header("Area", "Points", "Punctual", "Late", "Most added", "Verified")
    for side_m, points in ((1000, 8), (2000, 13), (4000, 12), (4000, 30)):
        pairs = []
        for seed in SEEDS:
            town = generated(
                square(side_m), 2000, 2 * points, side_m / 2, seed, kind="coverage", points=points
            )
            late = uav.solve(in_the_field(town, side_m / 12, wind_mps=4), effort=0.1)
            same = pinned_at(late.scenario, [point.position for point in late.points])
            pairs.append((uav.solve(with_operation(same, late_s=0)), late))
        drones = np.array([[plan.summary.drones for plan in pair] for pair in pairs])
        verified = sum(late.verdict.status == "verified" for _, late in pairs)
        row(f"{side_m / 1000:g} km", points, *drones.mean(axis=0), np.diff(drones).max(), verified)


if __name__ == "__main__":
    warm_up()
    for part in (city, lateness, ground, cells):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
