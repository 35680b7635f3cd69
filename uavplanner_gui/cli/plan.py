"""Find, schedule and verify a plan for a scenario."""

import argparse
from pathlib import Path

from uavplanner_gui import api
from uavplanner_gui.cli.common import check_output
from uavplanner_gui.cli.progress import Meter, explaining_compilation
from uavplanner_gui.engine.layout import SOLVERS, Progress
from uavplanner_gui.model import words


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scenario", type=Path, metavar="SCENARIO")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="PLAN")
    parser.add_argument("--solver", choices=SOLVERS, default="auto", help="pso is the paper's Algorithm 1")
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="then keep the best plan so far")


def run(arguments: argparse.Namespace) -> None:
    check_output(arguments.output, arguments.scenario)
    scenario = api.open_scenario(arguments.scenario)

    from uavplanner_gui.engine.solve import solve

    def show(best: Progress) -> None:
        people, drones = words.count(best.people, "person", "people"), words.count(best.drones, "drone")
        meter.activity = f"Planning: so far {people} with {drones}"

    with Meter("Planning") as meter, explaining_compilation():
        plan = solve(
            scenario,
            solver=arguments.solver,
            seed=arguments.seed,
            time_limit_s=arguments.time_limit,
            progress=show if meter.visible else None,
        )
    plan.require_flyable()
    api.save(plan, arguments.output)
    lines = [
        f"{words.answer(plan)}.",
        words.held_back(plan),
        words.verdict(plan),
        words.fleet(plan),
        words.coverage_bound(plan),
    ]
    print(
        *filter(None, lines),
        *words.other_notes(plan),
        f"Limits: {' '.join(words.limits(scenario))}",
        sep="\n",
    )
