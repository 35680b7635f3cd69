"""Show, as JSON, how a file of people, an area, no-fly zones, terrain or buildings is read."""

import argparse
import dataclasses
import json
from pathlib import Path

from uavplanner_gui.cli.common import tell
from uavplanner_gui.cli.progress import read_with_meter
from uavplanner_gui.files.read import KINDS, ReadOptions, add_read_options, options_from
from uavplanner_gui.files.read.options import UNITS_M


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument(
        "files", type=Path, nargs="+", metavar="FILE", help="several are the tiles of one raster"
    )
    parser.add_argument(
        "--ceiling",
        type=float,
        default=ReadOptions().ceiling_m,
        metavar="METRES",
        help="zones that start above it are left out (default: %(default)g)",
    )
    add_read_options(parser)
    # As `new` spells them.
    parser.add_argument("--terrain-unit", dest="unit", choices=UNITS_M, help="the same as --unit")
    parser.add_argument("--terrain-crs", dest="crs", metavar="CODE", help="the same as --crs")


def run(arguments: argparse.Namespace) -> None:
    options = dataclasses.replace(options_from(arguments), ceiling_m=arguments.ceiling)
    reading = read_with_meter(arguments.kind, arguments.files, options)
    for caution in reading.cautions:
        tell(f"{arguments.files[0].name}: {caution}")
    print(json.dumps(reading.as_json()))
