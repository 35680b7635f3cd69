"""What the briefing says about setting up the aircraft: files, parameters and failsafes."""

from uavplanner_gui.files.export import dji, params, qgc, waypoints
from uavplanner_gui.files.export.fleet import NOTHING_TO_LAUNCH, autopilot_cautions, loaded_formats
from uavplanner_gui.files.export.options import ExportOptions
from uavplanner_gui.model.autopilot import AUTOPILOTS
from uavplanner_gui.model.autopilot_settings import range_cautions, settings_for
from uavplanner_gui.model.failsafes import failsafes_for
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.briefing.sheet import Sheet, SheetColumn, SheetRow

_MISSIONS = {
    "waypoints": f"waypoints/NAME{waypoints.SUFFIX} in Mission Planner",
    "qgc": f"qgc/NAME{qgc.SUFFIX} in QGroundControl",
    "dji": f"dji/NAME{dji.SUFFIX} in DJI Pilot 2",
}


def mission_files(plan: Plan) -> str:
    if not plan.sorties:
        return NOTHING_TO_LAUNCH
    ways = [_MISSIONS[key] for key in loaded_formats(plan) if key in _MISSIONS]
    return f"For the mission file NAME, load {' or '.join(ways)}." if ways else dji.NO_WPML


def add_setup(sheet: Sheet, plan: Plan, options: ExportOptions) -> None:
    key = "dji" if plan.scenario.drone.autopilot == "dji" else options.firmware_for(plan)
    if settings := settings_for(plan, key):
        sheet.heading(f"{AUTOPILOTS[key].name} parameters")
        for caution in (*autopilot_cautions(plan, ["params"], options), *range_cautions(settings)):
            sheet.text(caution, bold=True, gap=3)
        fence = f" In Mission Planner, load waypoints/{waypoints.FENCE_NAME} as the fence, if there is one."
        sheet.text(
            f"Load {params.FILE_NAMES[key]} into every drone."
            + (fence if key == "ardupilot" and plan.scenario.no_fly else ""),
            gap=3,
        )
        columns = [SheetColumn("Parameter", key=True), SheetColumn("Value", right=True)]
        sheet.table(
            [*columns, SheetColumn("Meaning", wide=True)],
            [SheetRow([each.name, f"{each.value:g}", each.explained]) for each in settings],
        )
    sheet.heading("Failsafes that can end a normal sortie")
    sheet.table(
        [SheetColumn("Failsafe", key=True), SheetColumn("What it would do. The choice is yours", wide=True)],
        [SheetRow(failsafe) for failsafe in failsafes_for(plan, key)],
    )
