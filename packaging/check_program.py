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
from pyproj import Transformer

PLACES = [(43.14 + 0.002 * (n % 5), 13.07 + 0.003 * (n // 5), 10 + n) for n in range(20)]
PEOPLE = 390
TOWN = "--users people.csv --area area.gpkg --station 33TUH4300078000 --points 3"
UTM = "EPSG:32633"
WEST, NORTH, CELL_M, CELLS = 341_000, 4_781_000, 25, 200  # the terrain, in UTM
FOOT_M, RISE = 300, 0.08  # its height at the western edge, and its slope up to the east
STATION_EAST = 343_000
PAD_RISE_M = 5  # a mission counts from its pad, which lies within 50 m of the station
HOVER_S = 60  # a longer hold is at a hover point
HOLD_FIELD, ALTITUDE_FIELD = 4, 10  # in a .waypoints file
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
    write(folder / "area.gpkg", area, [], [], geometry_type="Polygon", crs=UTM)
    heights = np.tile(FOOT_M + RISE * CELL_M * (np.arange(CELLS) + 0.5), (CELLS, 1))
    grid = {"width": CELLS, "height": CELLS, "transform": rasterio.Affine(CELL_M, 0, WEST, 0, -CELL_M, NORTH)}
    with rasterio.open(
        folder / "dem.tif", "w", count=1, dtype="float32", crs=UTM, compress="deflate", **grid
    ) as raster:
        raster.write(heights, 1)


def make_plan(trial: Trial, arguments: str, *, cached: bool) -> dict:
    log = trial.run(f"plan {arguments} -o plan.json", NUMBA_DEBUG_CACHE="1")
    saved = [line for line in log.splitlines() if "data saved" in line]
    require(not cached or ("data loaded" in log and not saved), f"kernels were compiled: {saved}")
    plan = json.loads((trial.folder / "plan.json").read_bytes())
    require(plan["verdict"]["status"] == "verified", "the plan is not verified")
    return plan


def check_terrain(trial: Trial, precompiled: bool) -> None:
    lowest_m = json.loads(trial.run("read terrain dem.tif"))["min_m"]
    require(abs(lowest_m - (FOOT_M + RISE * CELL_M / 2)) < 0.1, "the terrain was misread")
    # This reads the area too, so that both GDALs and all three PROJs work in one process.
    trial.run(f"new {TOWN} --terrain dem.tif -o slope.json")
    plan = make_plan(trial, "slope.json", cached=precompiled)
    require(plan["verdict"]["ground_checked"], "the plan was not checked against the ground")
    to_utm = Transformer.from_crs("EPSG:4326", UTM, always_xy=True)
    hovers_m = []
    for point in plan["points"]:
        ground_m = RISE * (to_utm.transform(*point["position"])[0] - STATION_EAST)
        require(abs(point["ground_m"] - ground_m) < 1, f"the ground is not {ground_m:.1f} m at {point}")
        hovers_m.append(ground_m + point["height_m"])
    trial.run("export plan.json --format all -o slope")
    for pattern in ("briefing.pdf", "*.kml", "*.plan"):
        require(any((trial.folder / "slope").rglob(pattern)), f"no {pattern} was written over terrain")
    missions = [file.read_text(encoding="utf-8") for file in (trial.folder / "slope").rglob("*.waypoints")]
    items = [line.split("\t") for mission in missions for line in mission.splitlines()[1:]]
    held_m = [float(item[ALTITUDE_FIELD]) for item in items if float(item[HOLD_FIELD]) > HOVER_S]
    for hover_m in hovers_m:
        require(
            any(abs(each_m - hover_m) < PAD_RISE_M for each_m in held_m),
            f"no mission hovers {hover_m:.0f} m above the station, but at {sorted(set(held_m))}",
        )


def check_commands(trial: Trial, precompiled: bool) -> None:
    require(trial.run("--version").startswith("uavplanner"), "no version")
    for name in ("people.csv", "people.xlsx"):
        users = json.loads(trial.run(f"read users {name}"))["users"]
        require(sum(row[2] for row in users) == PEOPLE, f"{name} was misread")
    trial.run("read users absent.csv", status=2)
    trial.run(f"new {TOWN} -o town.json")

    for solver in ("auto", "pso", "ga", "greedy"):
        make_plan(trial, f"town.json --solver {solver}", cached=precompiled)
    saved = make_plan(trial, "town.json", cached=True)
    require(saved["summary"]["people_total"] == PEOPLE, "the area was misread")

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
        check_terrain(trial, precompiled=windowed.exists())
        if sys.platform == "linux":
            check_window(windowed if windowed.exists() else program, trial.folder, arguments.display)
        else:
            print("The window was not tried: that needs an X server.")
    print(f"{program} works")


if __name__ == "__main__":
    main(sys.argv[1:])
