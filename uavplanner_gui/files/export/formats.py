"""The table of formats, and the one way to export. Everything is built before anything is written."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from uavplanner_gui.files.atomic import write_atomic
from uavplanner_gui.files.export import dji, params, qgc, waypoints
from uavplanner_gui.files.export.earth import Earth
from uavplanner_gui.files.export.fences import exclusion_fences
from uavplanner_gui.files.export.fleet import NOTHING_TO_LAUNCH, autopilot_cautions, with_content
from uavplanner_gui.files.export.folder import Tell, write_folder
from uavplanner_gui.files.export.geojson import geojson_file
from uavplanner_gui.files.export.kml import kml_file
from uavplanner_gui.files.export.launches import conflicts_of, flights_file
from uavplanner_gui.files.export.mission import Item, mission_items
from uavplanner_gui.files.export.options import ExportOptions
from uavplanner_gui.files.export.tables import tables
from uavplanner_gui.model import words
from uavplanner_gui.model.autopilot import AUTOPILOTS
from uavplanner_gui.model.autopilot_settings import range_cautions, settings_for
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.returns import return_height_m

Files = dict[str, bytes]  # by name


@dataclass(frozen=True)
class Format:
    title: str
    build: Callable[[Plan, ExportOptions, Tell], Files]
    folder: bool = False  # whether it makes several files
    geographic: bool = False  # whether plain metres need an anchor
    subfolder: str = ""  # where it goes when several formats share a folder


def _qgc(plan: Plan, options: ExportOptions, tell: Tell) -> Files:
    fences = exclusion_fences(plan, Earth.under(plan, options.anchor), tell)
    return {
        name + qgc.SUFFIX: qgc.qgc_plan(items, fences, plan.scenario.drone, options.firmware_for(plan))
        for name, items in _missions(plan, options).items()
    }


def _waypoints(plan: Plan, options: ExportOptions, tell: Tell) -> Files:
    earth, missions = Earth.under(plan, options.anchor), _missions(plan, options)
    files = {name + waypoints.SUFFIX: waypoints.waypoints_file(items) for name, items in missions.items()}
    if fences := exclusion_fences(plan, earth, tell):
        assert plan.scenario.station is not None
        files[waypoints.FENCE_NAME] = waypoints.fence_file(fences, earth.position(plan.scenario.station))
    return files


def _dji(plan: Plan, options: ExportOptions, tell: Tell) -> Files:
    earth = Earth.under(plan, options.anchor)
    for caution in dji.route_cautions(plan):
        tell(caution)
    return_m = return_height_m(plan)
    return {
        name + dji.SUFFIX: dji.kmz_file(plan, flight, earth, return_m)
        for name, flight in plan.sorties.items()
    }


def _missions(plan: Plan, options: ExportOptions) -> dict[str, list[Item]]:
    earth = Earth.under(plan, options.anchor)
    ideal = plan.scenario.drone.autopilot is None
    # ArduCopter drops a waypoint's radius and goes by its own parameter.
    acceptance_m = 0 if ideal or options.firmware_for(plan) != "px4" else AUTOPILOTS["px4"].acceptance_m
    return {
        name: mission_items(flight.waypoints, earth, ideal=ideal, acceptance_m=acceptance_m)
        for name, flight in plan.sorties.items()
    }


def _params(plan: Plan, options: ExportOptions, tell: Tell) -> Files:
    firmware = options.firmware_for(plan)
    out_of_range = range_cautions(settings_for(plan, firmware))
    for caution in out_of_range:
        tell(caution)
    cautions = [*autopilot_cautions(plan, ["params"], options), *out_of_range]
    return {params.FILE_NAMES[firmware]: params.params_file(plan, firmware, cautions)}


def _kml(plan: Plan, options: ExportOptions, _: Tell) -> Files:
    return {"map.kml": kml_file(plan, Earth.under(plan, options.anchor), options.start)}


def _geojson(plan: Plan, options: ExportOptions, _: Tell) -> Files:
    return {"map.geojson": geojson_file(plan, Earth.under(plan, options.anchor))}


FORMATS = {
    "csv": Format("Schedule and tables (CSV)", lambda plan, options, _: tables(plan, options), folder=True),
    "qgc": Format("QGroundControl missions", _qgc, folder=True, geographic=True, subfolder="qgc"),
    "waypoints": Format(
        "Mission Planner missions", _waypoints, folder=True, geographic=True, subfolder="waypoints"
    ),
    "params": Format("Autopilot parameters", _params),
    "dji": Format("DJI routes (WPML)", _dji, folder=True, geographic=True, subfolder="dji"),
    "kml": Format("Google Earth (KML)", _kml, geographic=True),
    "geojson": Format("GIS layers (GeoJSON)", _geojson, geographic=True),
    "flights": Format("Flight tracks (JSON)", lambda plan, *_: {"flights.json": flights_file(plan)}),
}


def export(
    plan: Plan,
    format: str,
    path: str | Path,
    options: ExportOptions | None = None,
    *,
    tell: Tell = lambda _: None,
) -> list[Path]:
    """Write one format and return its files. `tell` hears what the operator should know about them."""
    if format not in FORMATS:
        raise InputError(f"There is no format {format!r:.40}. Choose one of {', '.join(FORMATS)}.")
    options = options or ExportOptions()
    cautions = check_for_export(plan, [format], options)
    files = FORMATS[format].build(plan, options, cautions.append)
    if FORMATS[format].folder:
        paths = write_folder(plan, Path(path), files, cautions.append)
    else:
        write_atomic(Path(path), *files.values())
        paths = [Path(path)]
    for caution in cautions:
        tell(caution)
    return paths


def check_for_export(plan: Plan, formats: list[str], options: ExportOptions) -> list[str]:
    """Raise unless the plan may be flown. Returns the cautions that are known before anything is built."""
    plan.require_flyable()
    left_out = [NOTHING_TO_LAUNCH] if with_content(plan, formats) != formats else []
    if left_out and not with_content(plan, formats):
        raise InputError(f"{NOTHING_TO_LAUNCH} Export the briefing, the tables or the maps instead.")
    anchored = options.anchor is not None
    doubtful = conflicts_of(plan) or plan.gaps or plan.recalls or words.ground_unchecked(plan, anchored)
    verdict = [words.verdict(plan, anchored)] if doubtful else []
    return verdict + left_out + autopilot_cautions(plan, formats, options)
