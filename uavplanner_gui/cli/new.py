"""Make a scenario from people, an area, no-fly zones, terrain and buildings, with the field defaults."""

import argparse
import contextlib
import dataclasses
from pathlib import Path

from uavplanner_gui import api
from uavplanner_gui.cli.common import check_output, tell
from uavplanner_gui.cli.progress import read_with_meter
from uavplanner_gui.files.positions import parse_position
from uavplanner_gui.files.read import (
    KINDS,
    Kind,
    Reading,
    add_read_options,
    apply_reading,
    options_from,
)
from uavplanner_gui.files.read.raster.opening import is_raster
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.autopilot import AUTOPILOTS
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.link_budget import carry_radius
from uavplanner_gui.model.parameters import Backhaul, Goal
from uavplanner_gui.model.presets import aircraft, mesh_backhaul, needs, radios, with_demand
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.words import count

_KIT = ("batteries", "chargers", "crews")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--users", type=Path, required=True, metavar="FILE", help="where people are")
    parser.add_argument(
        "--station",
        required=True,
        metavar="POSITION",
        help='latitude first, like "60.17, 24.94"; or UTM or MGRS',
    )
    parser.add_argument(
        "--area", type=Path, metavar="FILE", help="the service area (default: around the users)"
    )
    parser.add_argument(
        "--no-fly", type=Path, action="append", default=[], metavar="FILE", help="may be repeated"
    )
    parser.add_argument(
        "--terrain", type=Path, action="append", default=[], metavar="FILE", help="repeat it for each tile"
    )
    parser.add_argument(
        "--buildings", type=Path, action="append", default=[], metavar="FILE", help="may be repeated"
    )
    goal = parser.add_mutually_exclusive_group(required=True)
    goal.add_argument("--points", type=int, metavar="N", help="the most people with N hover points")
    goal.add_argument("--drones", type=int, metavar="M", help="the most people with M drones")
    goal.add_argument(
        "--coverage", type=float, metavar="FRACTION", help="the fewest drones for this share, like 0.9"
    )
    parser.add_argument("--radio", choices=list(radios()), metavar="KEY", help="one of %(choices)s")
    parser.add_argument(
        "--need", choices=list(needs()), metavar="KEY", help="one of %(choices)s (default: the radio's)"
    )
    parser.add_argument("--channels", type=int, metavar="N", help="default: the radio's")
    parser.add_argument(
        "--backhaul",
        metavar="RANGE_M[,MAST_M]",
        help="mesh links to the station's mast (default: each drone brings its own)",
    )
    parser.add_argument("--radius", type=float, metavar="METRES", help="default: from the link budget")
    parser.add_argument("--aircraft", choices=list(aircraft()), metavar="KEY", help="one of %(choices)s")
    parser.add_argument(
        "--autopilot",
        choices=[*AUTOPILOTS, "none"],
        help="default: the aircraft's; none is the ideal aircraft",
    )
    parser.add_argument("--late", type=float, metavar="SECONDS", help="how late any launch may be")
    for name in _KIT:
        parser.add_argument(f"--{name}", type=int, metavar="N", help="what the team has (default: no limit)")
    for kind in KINDS:
        add_read_options(parser, "" if kind == "users" else f"{kind}-", kind)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="SCENARIO")


def run(arguments: argparse.Namespace) -> None:
    check_output(
        arguments.output,
        arguments.users,
        arguments.area,
        *arguments.no_fly,
        *arguments.terrain,
        *arguments.buildings,
    )
    goal = Goal(
        kind="coverage" if arguments.coverage is None else "fleet",
        points=arguments.points,
        drones=arguments.drones,
        coverage=arguments.coverage,
    )
    options = options_from(arguments, _on_earth(arguments.station))
    users = read_with_meter(
        "users", arguments.users, dataclasses.replace(options, mission=_outline(arguments))
    )
    scenario = Scenario(
        name=arguments.users.stem,
        crs=users.crs,
        station=parse_position(arguments.station, users.crs),
        goal=goal,
    )
    scenario = _with_radio(_with_fleet(scenario, arguments), arguments)

    if arguments.area is not None:
        scenario = _apply(scenario, _read("area", arguments.area, arguments, scenario), arguments.area)
    scenario = _apply(scenario, users, arguments.users)
    for path in arguments.no_fly:
        scenario = _apply(scenario, _read("no-fly", path, arguments, scenario), path)

    people = scenario.users_in_area[:, 2].sum()
    if not people:
        raise InputError(
            f"There are no users in the service area. Check that {arguments.users.name} has people in it, "
            "and that the area is for the same place."
        )
    if arguments.terrain:
        terrain = _read("terrain", arguments.terrain, arguments, scenario)
        scenario = _apply(scenario, terrain, arguments.terrain[0])
    for path in arguments.buildings:
        scenario = _apply(scenario, _read("buildings", path, arguments, scenario), path)
    api.save(scenario, arguments.output)
    print(f"Wrote {arguments.output}: {count(people, 'person', 'people')} in the service area.")


def _with_fleet(scenario: Scenario, arguments: argparse.Namespace) -> Scenario:
    drone = aircraft()[arguments.aircraft].drone() if arguments.aircraft else scenario.drone
    if arguments.autopilot:
        drone = drone.replace(autopilot=None if arguments.autopilot == "none" else arguments.autopilot)
    kit = {name: getattr(arguments, name) for name in _KIT}
    late_s = scenario.operation.late_s if arguments.late is None else arguments.late
    return scenario.replace(drone=drone, operation=scenario.operation.replace(late_s=late_s, **kit))


def _with_radio(scenario: Scenario, arguments: argparse.Namespace) -> Scenario:
    radio = scenario.radio.replace(**radios()[arguments.radio].values) if arguments.radio else scenario.radio
    if arguments.need:
        radio = with_demand(radio, needs()[arguments.need].values["demand_bps"])
    if arguments.channels is not None:
        if radio.demand_bps is None:
            raise InputError("Channels make no difference in the paper's model. Choose another --need.")
        radio = radio.replace(channels=arguments.channels)
    if arguments.backhaul is not None:
        radio = radio.replace(backhaul=_backhaul(arguments.backhaul))
    scenario = carry_radius(scenario, scenario.replace(radio=radio))
    if arguments.radius is None:
        return scenario
    return scenario.replace(operation=scenario.operation.replace(radius_m=arguments.radius))


def _backhaul(text: str) -> Backhaul:
    range_m, comma, mast_m = text.partition(",")
    try:
        figures = {"range_m": float(range_m)} | ({"mast_m": float(mast_m)} if comma else {})
    except ValueError:
        raise InputError(
            f'--backhaul is "{text:.40}". Give the range in metres, and the height of the mast if you like: '
            "5000 or 5000,10."
        ) from None
    return mesh_backhaul().replace(**figures)


def _on_earth(station: str) -> Position | None:
    """The station can show which of a file's coordinates is the latitude, unless it is in plain metres."""
    try:
        return parse_position(station)
    except InputError:
        return None


def _outline(arguments: argparse.Namespace) -> Scenario | None:
    """What is known of the mission before its people are, to cut a country's raster down to it."""
    if not is_raster(arguments.users):
        return None
    scenario = _with_radio(Scenario(station=_on_earth(arguments.station)), arguments)
    if arguments.area is not None:
        with contextlib.suppress(InputError):  # it may be in plain metres, and is read again in any case
            return apply_reading(scenario, _read("area", arguments.area, arguments, scenario), replace=True)[
                0
            ]
    return scenario


def _read(kind: Kind, path: Path | list[Path], arguments: argparse.Namespace, scenario: Scenario) -> Reading:
    options = options_from(arguments, scenario.station if scenario.geographic else None, prefix=f"{kind}-")
    ceiling_m = scenario.operation.ceiling_m
    return read_with_meter(
        kind,
        path,
        dataclasses.replace(
            options, in_metres=not scenario.geographic, ceiling_m=ceiling_m, mission=scenario
        ),
    )


def _apply(scenario: Scenario, reading: Reading, path: Path) -> Scenario:
    scenario, notes = apply_reading(scenario, reading, replace=False)
    for line in (*reading.remarks(), *notes):
        tell(f"{path.name}: {line}")
    return scenario
