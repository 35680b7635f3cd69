"""An autopilot's settings as its ground station loads them, with the failsafes as comments."""

import textwrap
import unicodedata

from uavplanner_gui.model.autopilot import AUTOPILOTS
from uavplanner_gui.model.autopilot_settings import Setting, settings_for
from uavplanner_gui.model.failsafes import failsafes_for
from uavplanner_gui.model.plan import Plan

FILE_NAMES = {"ardupilot": "ardupilot.param", "px4": "px4.params"}
_COMMENT_WIDTH = 90  # ArduPilot reads a file of defaults in lines of 100 bytes
_VEHICLE, _COMPONENT = 1, 1
_REAL32 = 9  # MAV_PARAM_TYPE, which all of our PX4 settings have


def params_file(plan: Plan, firmware: str, cautions: list[str]) -> bytes:
    lines = _comment(f"{AUTOPILOTS[firmware].name} settings for one plan. Load them into every drone.")
    for caution in cautions:
        lines += _comment(f"WARNING: {caution}")
    lines += ["#", *_comment("These can end a normal sortie. What to do about each is your choice.")]
    for failsafe in failsafes_for(plan, firmware):
        lines += _comment(f"{failsafe.name}: {failsafe.advice}")
    lines += ["#", *(_ardupilot if firmware == "ardupilot" else _px4)(settings_for(plan, firmware))]
    return "".join(f"{line}\n" for line in lines).encode("ascii")


def _ardupilot(settings: list[Setting]) -> list[str]:
    lines = [line for each in settings for line in (*_comment(each.explained), f"{each.name},{each.value:g}")]
    lines.append("#")
    lines += _comment(
        "The same under the names and units of ArduCopter 4.7 and later. An autopilot has only one "
        "of the two sets, and Mission Planner reports the other as missing."
    )
    return lines + [f"{each.later_name},{each.allowed:g}" for each in settings if each.later_name]


def _px4(settings: list[Setting]) -> list[str]:
    lines = ["# Vehicle-Id Component-Id Name Value Type"]
    for each in settings:
        lines += [
            *_comment(each.explained),
            f"{_VEHICLE}\t{_COMPONENT}\t{each.name}\t{each.value:g}\t{_REAL32}",
        ]
    return lines


def _comment(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return textwrap.wrap(plain, _COMMENT_WIDTH, initial_indent="# ", subsequent_indent="#   ")
