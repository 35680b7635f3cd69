"""Which files a fleet's autopilot loads, and what to say of those that are written for another."""

from uavplanner_gui.files.export import dji
from uavplanner_gui.files.export.options import ExportOptions
from uavplanner_gui.model.autopilot import AUTOPILOTS
from uavplanner_gui.model.plan import Plan

AIRCRAFT_FORMATS = ("qgc", "waypoints", "params", "dji")
NOTHING_TO_LAUNCH = "No launch is still to come, so there are no missions and no parameters to load."
_LOADED = {
    "ardupilot": ("waypoints", "qgc", "params"),
    "px4": ("qgc", "params"),
    "dji": ("dji",),
    None: ("qgc", "waypoints", "params"),
}


def loaded_formats(plan: Plan) -> tuple[str, ...]:
    drone = plan.scenario.drone
    return () if drone.autopilot == "dji" and dji.predates_wpml(drone) else _LOADED[drone.autopilot]


def with_content(plan: Plan, formats: list[str]) -> list[str]:
    """Missions and parameters are only for launches that are still to come."""
    return [key for key in formats if plan.sorties or key not in AIRCRAFT_FORMATS]


def autopilot_cautions(plan: Plan, formats: list[str], options: ExportOptions) -> list[str]:
    """Empty if all these formats are for the autopilot that the plan was made with."""
    own, firmware = plan.scenario.drone.autopilot, options.firmware_for(plan)
    name = AUTOPILOTS[firmware].name
    written = {
        "qgc": (firmware, f"the QGroundControl missions for {name}"),
        "waypoints": ("ardupilot", "the Mission Planner missions for ArduPilot"),
        "params": (firmware, f"the parameters for {name}"),
        "dji": ("dji", "the DJI routes"),
    }
    formats = with_content(plan, formats)
    others = [files for key, (autopilot, files) in written.items() if key in formats and autopilot != own]
    if not others:
        return []
    planned = AUTOPILOTS[own].name if own else "an ideal aircraft with no autopilot"
    return [
        f"This plan is for {planned}. Its timetable will not hold with {' or '.join(others)}. "
        "To fly those, choose their autopilot for the drone and plan again."
    ]
