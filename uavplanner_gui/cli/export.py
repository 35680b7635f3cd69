"""Write a verified plan as tables, maps, missions or a briefing."""

import argparse
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from uavplanner_gui import api
from uavplanner_gui.cli.common import check_output, tell
from uavplanner_gui.cli.progress import Meter, explaining_compilation
from uavplanner_gui.files.export import FIRMWARES, FORMATS, ExportOptions, export
from uavplanner_gui.files.positions import parse_position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.words import count

if TYPE_CHECKING:
    from uavplanner_gui.ui.map.basemap.base import Basemap


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("plan", type=Path, metavar="PLAN")
    parser.add_argument("--format", required=True, choices=[*FORMATS, "pdf", "all"])
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="PATH",
        help="a folder for csv, qgc, waypoints, dji and all; otherwise a file",
    )
    parser.add_argument("--start", metavar="TIME", help="when service begins, like 2027-03-01T14:30")
    parser.add_argument(
        "--anchor", metavar="POSITION", help="where (0, 0) of a scenario in plain metres lies"
    )
    parser.add_argument(
        "--firmware", choices=list(FIRMWARES), help="for qgc and params (default: the plan's autopilot)"
    )
    parser.add_argument(
        "--basemap",
        type=Path,
        metavar="FILE",
        help="for the briefing's map: an OpenStreetMap extract, a GeoTIFF picture or MBTiles",
    )


def run(arguments: argparse.Namespace) -> None:
    if arguments.output.is_file():
        check_output(arguments.output, arguments.plan)
    options = ExportOptions(
        start=None if arguments.start is None else _clock_time(arguments.start),
        anchor=None if arguments.anchor is None else parse_position(arguments.anchor),
        firmware=arguments.firmware,
    )
    with Meter("Checking the plan") as meter, explaining_compilation():
        plan = api.open_plan(arguments.plan)
        basemap = None
        if arguments.basemap is not None:
            meter.activity = f"Reading {arguments.basemap.name}"
            basemap = _basemap(arguments, plan)
        meter.activity = f"Writing {arguments.output.name}"
        written = _write(plan, arguments.format, arguments.output, options, basemap)
    print(f"Wrote {count(len(written), 'file')}: {arguments.output}")


def _write(
    plan: Plan, format: str, path: Path, options: ExportOptions, basemap: "Basemap | None"
) -> list[Path]:
    if format == "pdf":
        from uavplanner_gui.ui.briefing import write_briefing

        write_briefing(plan, path, options, basemap=basemap, tell=tell)
        return [path]
    if format == "all":
        from uavplanner_gui.ui.exporting import export_all

        return export_all(plan, path, options, tell=tell, basemap=basemap)
    return export(plan, format, path, options, tell=tell)


def _basemap(arguments: argparse.Namespace, plan: Plan) -> "Basemap":
    if arguments.format not in ("pdf", "all"):
        raise InputError("--basemap is for the briefing. Leave it out, or give --format pdf or all.")
    if not plan.scenario.geographic:
        raise InputError("A mission in plain metres has no basemap. Leave --basemap out.")
    if arguments.output.is_file():
        check_output(arguments.output, arguments.basemap)
    from uavplanner_gui.files.read.job import ReadJob
    from uavplanner_gui.files.read.options import ReadOptions
    from uavplanner_gui.ui.map.basemap.opening import open_basemap

    return open_basemap(ReadJob(ReadOptions(mission=plan.scenario)), arguments.basemap)


def _clock_time(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise InputError(
            f"--start is {text!r}, which is not a date and time. Write it like 2027-03-01T14:30, "
            "with an offset such as +01:00 if it is not local time."
        ) from None
