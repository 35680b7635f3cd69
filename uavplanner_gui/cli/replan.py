"""Carry a mission on after a mishap, keeping the flights that have been launched."""

import argparse
from pathlib import Path

from uavplanner_gui import api
from uavplanner_gui.cli.common import check_output, tell
from uavplanner_gui.cli.progress import explaining_compilation, read_with_meter
from uavplanner_gui.files.positions import parse_position
from uavplanner_gui.files.read import ReadOptions, apply_reading
from uavplanner_gui.model import words
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.population import Cluster
from uavplanner_gui.model.report import Report
from uavplanner_gui.model.scenario import Scenario


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("plan", type=Path, metavar="PLAN")
    parser.add_argument(
        "--at", type=float, required=True, metavar="SECONDS", help="from the start of service"
    )
    parser.add_argument("--wind", metavar="MPS,FROM_DEG", help="the wind from now on")
    for option, metavar, meaning in (
        ("--lost", "DRONE", "gone, with its battery if it was flying"),
        ("--grounded", "DRONE", "finishes its flight, and flies no more"),
        ("--late", "DRONE=SECONDS", "late for its next launch"),
        ("--no-fly", "FILE", "new zones"),
        ("--crowd", "POSITION=PEOPLE,RADIUS_M", "new people"),
    ):
        parser.add_argument(
            option, action="append", default=[], metavar=metavar, help=f"{meaning}; repeatable"
        )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="PLAN")


def run(arguments: argparse.Namespace) -> None:
    check_output(arguments.output, *map(Path, arguments.no_fly))
    plan = api.open_plan(arguments.plan)
    late = (text.partition("=") for text in arguments.late)
    wind = None if arguments.wind is None else _numbers(arguments.wind, 2, "--wind", "7,270")
    report = Report(
        at_s=arguments.at,
        lost=tuple(arguments.lost),
        grounded=tuple(arguments.grounded),
        late_s={drone: _numbers(seconds, 1, "--late", "D3=120")[0] for drone, _, seconds in late},
        wind=None if wind is None else (wind[0], wind[1]),
        zones=tuple(
            zone for name in arguments.no_fly for zone in _with_zones(plan.scenario, Path(name)).no_fly
        ),
        crowds=tuple(_crowd(text, plan.scenario) for text in arguments.crowd),
    )

    from uavplanner_gui.engine.replan import replan

    with explaining_compilation():
        plan = replan(plan, report)
    plan.require_flyable()
    api.save(plan, arguments.output)
    print(f"{words.answer(plan)}.", words.verdict(plan), *plan.notes, sep="\n")


def _numbers(text: str, count: int, option: str, example: str) -> list[float]:
    try:
        numbers = [float(part) for part in text.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) != count:
        raise InputError(f"{option} cannot be read. Write it like {option} {example}")
    return numbers


def _crowd(text: str, scenario: Scenario) -> Cluster:
    position, _, figures = text.partition("=")
    people, radius_m = _numbers(figures, 2, "--crowd", '"60.17, 24.94=800,100"')
    return Cluster(parse_position(position, scenario.crs), people, radius_m)


def _with_zones(scenario: Scenario, path: Path) -> Scenario:
    """With this file's zones alone."""
    options = ReadOptions(in_metres=not scenario.geographic, ceiling_m=scenario.operation.ceiling_m)
    reading = read_with_meter("no-fly", path, options)
    zoned, notes = apply_reading(scenario, reading, replace=True)
    for line in (*reading.remarks(), *notes):
        tell(f"{path.name}: {line}")
    return zoned
