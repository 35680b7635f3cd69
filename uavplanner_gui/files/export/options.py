"""What an export needs to know besides the plan."""

from dataclasses import dataclass
from datetime import datetime

from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.plan import Plan

FIRMWARES = {"px4": "PX4", "ardupilot": "ArduPilot"}
MAX_ANCHOR_LATITUDE = 85
START_YEARS = range(1971, 3000)  # outside them, Windows cannot work out local time


@dataclass(frozen=True)
class ExportOptions:
    start: datetime | None = None  # when service begins; local time unless it has a time zone
    anchor: Position | None = None  # (longitude, latitude) of the origin of a scenario in plain metres
    firmware: str | None = None  # unset: the plan's autopilot

    def __post_init__(self) -> None:
        if self.firmware is not None and self.firmware not in FIRMWARES:
            raise InputError(f"The firmware is {self.firmware!r:.40}. Choose {' or '.join(FIRMWARES)}.")
        if self.start is not None and self.start.year not in START_YEARS:
            raise InputError(f"The start is in the year {self.start.year}. Give the day of the mission.")
        if self.anchor is not None:
            longitude, latitude = self.anchor
            if not (abs(longitude) <= 180 and abs(latitude) <= MAX_ANCHOR_LATITUDE):
                raise InputError(
                    f"The anchor is at latitude {latitude:g}, longitude {longitude:g}. Give a latitude "
                    f"within {MAX_ANCHOR_LATITUDE}° of the equator and a longitude from -180 to 180."
                )

    def firmware_for(self, plan: Plan) -> str:
        """One of `FIRMWARES`: PX4, if neither these options nor the plan name one."""
        own = plan.scenario.drone.autopilot
        return self.firmware or (own if own in FIRMWARES else "px4")
