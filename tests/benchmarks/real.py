"""Large cases, late crews, terrain, shared cells and mishaps. Name some parts, or none for all."""

import re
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
from tests.benchmarks.window import district
from tests.engine.hills import mountains, over
from tests.scenarios import pinned_at, with_operation
from uavplanner_gui.cli import main as command
from uavplanner_gui.engine.precompile import warm_up

SHARED = Path(__file__).parents[3] / "shared"
SEEDS = range(5)
AHR = ("ahr-gorge", "ahr-town")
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


def listed(case):
    """A case's row in the table that comes with the data, from its second column on."""
    line = re.search(rf"^\| `{case}` \|(.*)", (SHARED / "benchmarks" / "README.md").read_text("utf-8"), re.M)
    return [cell.strip() for cell in line[1].split("|")]


def reference_of(case):
    return int(listed(case)[3].replace(",", ""))


def ahr(case):
    station, points, *_ = listed(case)
    with tempfile.TemporaryDirectory() as folder:
        users, terrain = SHARED / "benchmarks" / f"{case}.csv", SHARED / "field-data" / "N50E007.hgt"
        words = ["--users", users, "--terrain", terrain, "--station", station, "--points", points]
        command(["new", *map(str, words), "-o", f"{folder}/scenario.json"])
        return with_radio(uav.open_scenario(f"{folder}/scenario.json"), demand_bps=None, max_people=None)


def ground():
    cases = {case: (ahr(case), reference_of(case)) for case in AHR if SHARED.is_dir()}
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
        for case in ("cells-town", "cells-camp"):
            cases[case] = uav.open_scenario(SHARED / "benchmarks" / f"{case}.json"), reference_of(case)
        reached = re.search(
            r"reaches (\S+) on `ahr-gorge`", (SHARED / "benchmarks" / "README.md").read_text("utf-8")
        )
        meshed = with_radio(ahr("ahr-gorge"), backhaul=MESH)
        cases["ahr-gorge with a backhaul"] = meshed, int(reached[1].replace(",", ""))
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


def rows():
    """A whole plan for 16 drones, from ten times the rows."""
    header("Cells", "100,000 rows", "1,000,000 rows", "Ratio")
    towns = [
        district(users, 12, 3000).replace(goal=uav.Goal(kind="coverage", drones=16))
        for users in (100_000, 1_000_000)
    ]
    for case, changes in (("Shared", {}), ("Without limits", {"demand_bps": None, "max_people": None})):
        few_s, many_s = (
            statistics.median(timed(with_radio(town, **changes), seed)[1] for seed in SEEDS) for town in towns
        )
        row(case, f"{few_s:.1f} s", f"{many_s:.1f} s", f"{many_s / few_s:.1f} ×")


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


def mishaps():
    """Each at five moments of a six-hour mission with 20 drones, and then the same town with a small kit."""
    town = SCALE["16 drones, 5,000 users"]().replace(goal=uav.Goal(kind="coverage", drones=20))
    plan = uav.solve(town)
    x, y = np.mean([plan.points[0].position, town.station], axis=0)
    reports = {
        "A drone is lost": {"lost": ("D3",)},
        "A drone is 5 min late": {"late_s": {"D3": 300}},
        "The wind rises to 8 m/s": {"wind": (8, 100)},
        "A new zone": {"zones": (shapely.Point(x, y).buffer(100),)},
        "A new crowd": {"crowds": (uav.Cluster(town.area.centroid.coords[0], 600, 100),)},
    }
    header("Report", "Median", "Worst", "Verified")
    for case, report in reports.items():
        times_s, verified = [], 0
        for at_s in range(1000, 11_000, 2000):
            began_s = time.perf_counter()
            verified += uav.replan(plan, uav.Report(at_s=at_s, **report)).verdict.status == "verified"
            times_s.append(time.perf_counter() - began_s)
        row(case, f"{statistics.median(times_s):.2f} s", f"{max(times_s):.2f} s", verified)
    plan, time_s = timed(with_operation(town, batteries=30, chargers=20, crews=1), 0)
    print(f"30 batteries, 20 chargers and 1 crew: {plan.summary.drones} drones in {time_s:.1f} s")


if __name__ == "__main__":
    warm_up()
    for part in (city, rows, lateness, ground, cells, mishaps):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
