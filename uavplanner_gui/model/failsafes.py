"""The failsafes that would end a normal sortie, with this plan's figures. The operator decides on each."""

import math
from typing import NamedTuple

from uavplanner_gui.model.autopilot_settings import flown_by, return_mps
from uavplanner_gui.model.control_link import hidden_from_station
from uavplanner_gui.model.mission import battery_curve
from uavplanner_gui.model.plan import Flight, Plan
from uavplanner_gui.model.returns import (
    Returns,
    blocked_returns,
    farthest_return_m,
    highest_m,
    named,
    returns_of,
)

# PX4 returns when the flight time left is under its estimate of the trip home × this + that.
_PX4_TIME_FACTOR = 1.1
_PX4_TIME_MARGIN_S = 100.0


class Failsafe(NamedTuple):
    name: str
    advice: str


def failsafes_for(plan: Plan, key: str) -> list[Failsafe]:
    """Empty if no launch is still to come."""
    if not plan.sorties:
        return []
    lowest = math.floor(100 * min(flight.landing_battery for flight in plan.sorties.values()) + 1e-6)
    battery = f"Flights land with as little as {lowest} %."
    far = f"Drones fly up to {math.ceil(farthest_return_m(plan)):,} m from their pads"
    extent = f"{far} and {math.ceil(highest_m(plan))} m above them."
    returns, hidden = returns_of(plan), hidden_from_station(plan).sorties
    if hidden:
        far += f", and terrain hides parts of {named(hidden)} from the station"
    listed = {
        "ardupilot": {
            "Battery": f"{battery} If BATT_LOW_MAH or BATT_LOW_VOLT is reached before that, BATT_FS_LOW_ACT "
            "ends every sortie early. To avoid that, set them just below.",
            "Remote control lost": f"{far}. Out of range they return (FS_THR_ENABLE). Bit 0 of FS_OPTIONS "
            "lets the mission go on, with nobody able to take over.",
            "Ground station lost": "If FS_GCS_ENABLE is on, a drone returns when you disconnect to serve "
            "the next. Bit 1 of FS_OPTIONS lets the mission go on.",
            "Fence": f"{extent} The stock 300 m circle and 100 m ceiling turn a drone home, so FENCE_TYPE 4 "
            "leaves both out. To keep them, raise FENCE_RADIUS and FENCE_ALT_MAX and set FENCE_TYPE 7. "
            "No fence acts until you set FENCE_ENABLE 1.",
        },
        "px4": {
            "Battery": f"{battery} If BAT_CRIT_THR is above that, COM_LOW_BAT_ACT may end every sortie "
            "early. To avoid that, set it just below.",
            "Flight time": _px4_flight_time(plan, returns.height_m) if key == "px4" else "",
            "Remote control lost": f"{far}. Out of range they return (NAV_RCL_ACT). Bit 0 of COM_RCL_EXCEPT "
            "lets the mission go on, with nobody able to take over.",
            "Ground station lost": "If NAV_DLL_ACT is on, it ends the sortie when you disconnect to serve "
            "the next drone.",
            "Fence": f"{extent} A lower GF_MAX_HOR_DIST or GF_MAX_VER_DIST, other than 0, stops them. "
            "Uploaded fences are always on (GF_ACTION).",
        },
        "dji": {
            "Battery": f"{battery} The aircraft's own low-battery return may start before that. Watch for "
            "it on the first sortie.",
            "Remote control lost": f"{far}. The routes say to return when the link is lost. You may change "
            "that in DJI Pilot 2; then nobody can take over.",
            "Fence": f"{extent} Set the distance and height limits above that. A route holds no fences.",
        },
    }[key]
    return [*(Failsafe(*each) for each in listed.items()), Failsafe("Any return", _any_return(plan, returns))]


def _any_return(plan: Plan, returns: Returns) -> str:
    height_m, operation = returns.height_m, plan.scenario.operation
    text = f"It climbs to the return height, {height_m:g} m above the launch pad, unless it is higher, "
    text += "and flies level and straight to that pad, without regard to other drones."
    if (clear_m := height_m - highest_m(plan)) < 0:
        text += " The ceiling leaves that height below the highest of them."
    elif clear_m < operation.separation_m:
        text += f" The ceiling leaves it only {clear_m:.0f} m above the highest of them."
    if (most_m := round(returns.most_above_ground_m)) > math.ceil(operation.ceiling_m):
        text += f" Over lower ground it is up to {most_m:,} m above the ground, which is over the ceiling."
    if blocked := blocked_returns(plan):
        text += f" IT WOULD CROSS A NO-FLY ZONE from parts of {named(blocked)}: be ready to take over."
    return " ".join([text, *returns.warnings])


def _px4_flight_time(plan: Plan, return_m: float) -> str:
    early_s = max(_px4_early_s(plan, flight, return_m) for flight in plan.sorties.values())
    rule = (
        f"COM_FLTT_LOW_ACT returns a drone when its time left is under {_PX4_TIME_FACTOR:g} times the trip "
        f"home plus {_PX4_TIME_MARGIN_S:g} s (RTL_TIME_FACTOR, RTL_TIME_MARGIN)."
    )
    if early_s > 0:
        return (
            f"{rule} That is about {early_s:,.0f} s BEFORE ITS SERVICE ENDS. Plan with a larger reserve, or "
            "make it a warning only."
        )
    return f"{rule} With these parameters, service ends about {-early_s:,.0f} s before that."


def _px4_early_s(plan: Plan, flight: Flight, return_m: float) -> float:
    """How long before the end of its service the failsafe would call this flight home."""
    scenario, pilot, track = plan.scenario, flown_by(plan, "px4"), flight.path
    row = int(abs(track.time_s - (flight.serves[-1].to_s if flight.serves else flight.launch_s)).argmin())
    left_s = battery_curve(flight, scenario)[row] * scenario.drone.battery_j / scenario.drone.hover_w
    above_pad_m = track.height_m[row] - track.height_m[0]
    height_m = max(return_m, above_pad_m)
    slow_m = min(pilot.landing_height_m, height_m)
    home_s = (
        (height_m - above_pad_m) / pilot.climb_mps
        + math.dist(*scenario.frame.to_metres(track.xy[[0, row]])) / return_mps(plan, "px4")
        + (height_m - slow_m) / pilot.descent_mps
        + slow_m / pilot.landing_mps
    )
    return float(_PX4_TIME_FACTOR * home_s + _PX4_TIME_MARGIN_S - left_s)
