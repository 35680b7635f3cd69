"""Run the paper's parameter studies on a scenario, and save each as CSV and PNG."""

import argparse
from pathlib import Path

from uavplanner_gui import api
from uavplanner_gui.cli.common import check_output
from uavplanner_gui.cli.progress import Meter, explaining_compilation
from uavplanner_gui.files.study_csv import write_study_csv
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.study import STUDIES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "scenario", type=Path, nargs="?", metavar="SCENARIO", help="default: the paper's setting"
    )
    parser.add_argument(
        "--study", choices=list(STUDIES), action="append", help="may be repeated; default: all"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")


def run(arguments: argparse.Namespace) -> None:
    folder: Path = arguments.output
    check_output(folder)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Give -o a folder.")
    scenario = api.example("paper") if arguments.scenario is None else api.open_scenario(arguments.scenario)

    from uavplanner_gui.engine.sweep import run_study
    from uavplanner_gui.files.study_png import write_study_png

    for key in arguments.study or STUDIES:
        with Meter(STUDIES[key]) as meter, explaining_compilation():
            study = run_study(
                scenario, key, seed=arguments.seed, progress=lambda _, share: meter.advance(share)
            )
        try:
            folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot make {folder}: {error.strerror}. Write somewhere else.") from None
        write_study_csv(study, folder / f"{key}.csv")
        write_study_png(study, folder / f"{key}.png")
        print(f"Wrote {folder / key}.csv and .png")
