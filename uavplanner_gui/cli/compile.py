"""Compile the solver now, so that the first plan does not wait for it."""

import argparse

from uavplanner_gui.cli.common import tell
from uavplanner_gui.cli.progress import Meter, explaining_compilation
from uavplanner_gui.engine.layout import SOLVERS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    pass


def run(arguments: argparse.Namespace) -> None:
    from uavplanner_gui.engine.precompile import warm_up

    def starting(name: str, done: int, total: int) -> None:
        tell(f"Step {done + 1} of {total}: {name}")
        meter.advance(done / total)

    with Meter("Compiling") as meter, explaining_compilation():
        warm_up(*SOLVERS, starting=starting)
    print("The solver is ready.")
