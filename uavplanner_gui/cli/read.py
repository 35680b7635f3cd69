"""Show, as JSON, how a file of people, an area or no-fly zones is read."""

import argparse
import dataclasses
import json
from pathlib import Path

from uavplanner_gui.cli.common import tell
from uavplanner_gui.files.read import ReadOptions, add_read_options, options_from, read_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=["users", "area", "no-fly"])
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument(
        "--ceiling",
        type=float,
        default=ReadOptions().ceiling_m,
        metavar="METRES",
        help="zones that start above it are left out (default: %(default)g)",
    )
    add_read_options(parser)


def run(arguments: argparse.Namespace) -> None:
    options = dataclasses.replace(options_from(arguments), ceiling_m=arguments.ceiling)
    reading = read_file(arguments.kind, arguments.file, options)
    for caution in reading.cautions:
        tell(f"{arguments.file.name}: {caution}")
    print(json.dumps(reading.as_json()))
