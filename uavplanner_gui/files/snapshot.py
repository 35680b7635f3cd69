"""The autosave file: one archive with the work as it stood, quick to write at any size.

The user rows go in as a raw array. As JSON, a million of them would hold Python's lock for seconds
and freeze the window, in whichever thread they were written. Buildings go in as WKB for the same reason.
"""

import dataclasses
import io
import zipfile
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np
import shapely

from uavplanner_gui.files.atomic import write_atomic
from uavplanner_gui.files.json_text import json_bytes, parse_json
from uavplanner_gui.files.plan_file import plan_from_json, plan_to_json
from uavplanner_gui.files.scenario_file import scenario_from_json, scenario_to_json
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Building, Buildings

_DAMAGE = (OSError, zipfile.BadZipFile, EOFError, KeyError, ValueError, shapely.errors.ShapelyError)


@dataclass(frozen=True)
class Snapshot:
    scenario: Scenario
    plan: Plan | None  # for this very scenario
    origin: Path | None  # the file that Save would write
    mission_start: datetime | None
    ticks: frozenset[str] = frozenset()  # what the operator has ticked off during the countdown


def write_snapshot(snapshot: Snapshot, path: Path) -> None:
    bare = snapshot.scenario.replace(users=(), buildings=())
    about = {
        "name": bare.name,
        "origin": snapshot.origin and str(snapshot.origin),
        "mission_start": snapshot.mission_start and snapshot.mission_start.isoformat(),
        "ticks": sorted(snapshot.ticks),
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("about.json", json_bytes(about))
        archive.writestr("users", snapshot.scenario.users.astype("<f8").tobytes())
        if buildings := Buildings.of(snapshot.scenario.buildings):
            archive.writestr("outlines", shapely.to_wkb(shapely.geometrycollections(buildings.shapes)))
            archive.writestr("heights", buildings.heights_m.astype("<f8").tobytes())
        if snapshot.plan is None:
            archive.writestr("scenario.json", json_bytes(scenario_to_json(bare)))
        else:
            archive.writestr(
                "plan.json", json_bytes(plan_to_json(dataclasses.replace(snapshot.plan, scenario=bare)))
            )
    write_atomic(path, buffer.getvalue())


def snapshot_name(path: Path) -> str:
    try:
        with zipfile.ZipFile(path) as archive:
            return str(parse_json(archive.read("about.json"), path.name)["name"])
    except _DAMAGE:
        return path.name


def has_countdown(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            about = parse_json(archive.read("about.json"), path.name)
            return bool(about["mission_start"]) and "plan.json" in archive.namelist()
    except _DAMAGE:
        return False


def read_snapshot(path: Path) -> Snapshot:
    """Its plan has no verdict yet: `api.open_snapshot` replays it."""
    try:
        with zipfile.ZipFile(path) as archive:
            users = np.frombuffer(archive.read("users"), "<f8").reshape(-1, 3)
            parts = {
                name: parse_json(archive.read(name), name)
                for name in archive.namelist()
                if name.endswith(".json")
            }
            buildings = _buildings(archive)
        origin, start = parts["about.json"]["origin"], parts["about.json"]["mission_start"]
        ticks = frozenset(parts["about.json"].get("ticks", ()))
        plan = plan_from_json(parts["plan.json"]) if "plan.json" in parts else None
        scenario = (plan.scenario if plan else scenario_from_json(parts["scenario.json"])).replace(
            users=users, buildings=buildings
        )
    except _DAMAGE as error:
        raise InputError(f"The autosave {path} is damaged ({error}). Open your last saved file.") from None
    plan = plan and dataclasses.replace(plan, scenario=scenario)
    return Snapshot(scenario, plan, origin and Path(origin), start and datetime.fromisoformat(start), ticks)


def _buildings(archive: zipfile.ZipFile) -> tuple[Building, ...]:
    if "outlines" not in archive.namelist():
        return ()
    outlines = shapely.get_parts(shapely.from_wkb(archive.read("outlines")))
    heights_m = np.frombuffer(archive.read("heights"), "<f8").tolist()
    return tuple(Building(*pair) for pair in zip(outlines, heights_m, strict=True))
