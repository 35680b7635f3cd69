"""Tries an installed uavplanner as an operator would: every command, then the window.

It runs in a temporary folder, and its environment holds nothing but a temporary home.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import rasterio
import shapely
from check_window import check_window
from pyogrio.raw import write

PLACES = [(43.14 + 0.002 * (n % 5), 13.07 + 0.003 * (n // 5), 10 + n) for n in range(20)]
PEOPLE = 390
GROUND_M = 660
BEGINNINGS = {"pdf": b"%PDF", "kml": b"<?xml", "geojson": b"{", "flights": b"{"}
FOLDERS = {"csv": "schedule.csv", "qgc": "*.plan", "waypoints": "*.waypoints"}


class Trial:
    def __init__(self, program: Path, folder: Path) -> None:
        self.program, self.folder = program, folder
        self.environment = {"HOME": str(folder)}
        if os.name == "nt":  # Windows starts nothing without these
            self.environment = dict.fromkeys(("USERPROFILE", "LOCALAPPDATA", "TEMP"), str(folder))
            self.environment["SYSTEMROOT"] = os.environ["SYSTEMROOT"]

    def run(self, command: str, status: int = 0, **variables: str) -> str:
        began = time.monotonic()
        done = subprocess.run(
            [self.program, *command.split()],
            cwd=self.folder,
            env=self.environment | variables,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=900,
            check=False,
        )
        print(f"{time.monotonic() - began:5.1f} s  uavplanner {command}", flush=True)
        require(
            done.returncode == status and "Traceback" not in done.stderr,
            f"exit {done.returncode}: {done.stderr}",
        )
        return done.stdout


def require(holds: object, otherwise: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {otherwise}")


def write_samples(folder: Path) -> None:
    """One file for each of the readers that rest on a compiled library or its data."""
    rows = "".join(f"{latitude},{longitude},{people}\n" for latitude, longitude, people in PLACES)
    (folder / "people.csv").write_text(f"latitude,longitude,people\n{rows}", encoding="utf-8")
    write(folder / "people.xlsx", None, list(np.array(PLACES).T), ["latitude", "longitude", "people"])
    area = shapely.to_wkb([shapely.box(342_500, 4_777_500, 344_500, 4_779_500)])
    write(folder / "area.gpkg", area, [], [], geometry_type="Polygon", crs="EPSG:32633")
    place = {"crs": "EPSG:32633", "transform": rasterio.Affine(100, 0, 342_000, 0, -100, 4_780_000)}
    with rasterio.open(folder / "ground.tif", "w", "GTiff", 2, 2, 1, dtype="int16", **place) as raster:
        raster.write(np.full((1, 2, 2), GROUND_M))


def check_commands(trial: Trial, precompiled: bool) -> None:
    require(trial.run("--version").startswith("uavplanner"), "no version")
    for name in ("people.csv", "people.xlsx"):
        users = json.loads(trial.run(f"read users {name}"))["users"]
        require(sum(row[2] for row in users) == PEOPLE, f"{name} was misread")
    require(json.loads(trial.run("read terrain ground.tif"))["max_m"] == GROUND_M, "the terrain was misread")
    trial.run("read users absent.csv", status=2)
    trial.run("new --users people.csv --area area.gpkg --station 33TUH4300078000 --points 3 -o town.json")

    def plan(solver: str, *, cached: bool) -> None:
        log = trial.run(f"plan town.json --solver {solver} -o plan.json", NUMBA_DEBUG_CACHE="1")
        require(
            not cached or ("data loaded" in log and "data saved" not in log),
            f"kernels were compiled:\n{log[:2000]}",
        )

    for solver in ("auto", "pso", "ga", "greedy"):
        plan(solver, cached=precompiled)
    plan("auto", cached=True)
    saved = json.loads((trial.folder / "plan.json").read_bytes())
    require(saved["summary"]["people_total"] == PEOPLE, "the area was misread")
    require(saved["verdict"]["status"] == "verified", "the plan is not verified")

    for format, beginning in BEGINNINGS.items():
        trial.run(f"export plan.json --format {format} -o out.{format}")
        require(
            (trial.folder / f"out.{format}").read_bytes().startswith(beginning), f"no {format} was written"
        )
    for format, pattern in FOLDERS.items():
        trial.run(f"export plan.json --format {format} -o {format}")
        require(any((trial.folder / format).glob(pattern)), f"no {format} was written")
    trial.run("sweep --study distance -o study")  # on one example; the window opens the other
    require(
        (trial.folder / "study" / "distance.png").read_bytes().startswith(b"\x89PNG"), "no chart was drawn"
    )


def main(words: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the uavplanner command, or a bundle's console launcher")
    parser.add_argument("--display", help="for the X server that this starts; default: a free one")
    arguments = parser.parse_args(words)
    program = arguments.program.absolute()
    windowed = program.with_stem("uavplanner-window")
    with tempfile.TemporaryDirectory() as name:
        trial = Trial(program, Path(name))
        write_samples(trial.folder)
        check_commands(trial, precompiled=windowed.exists())
        if sys.platform == "linux":
            check_window(windowed if windowed.exists() else program, trial.folder, arguments.display)
        else:
            print("The window was not tried: that needs an X server.")
    print(f"{program} works")


if __name__ == "__main__":
    main(sys.argv[1:])
