"""What the briefing says about power, margins and assumptions."""

import math
from itertools import pairwise

from uavplanner_gui.model import presets, words
from uavplanner_gui.model.autopilot import autopilot_of
from uavplanner_gui.model.autopilot_settings import how_far_tried
from uavplanner_gui.model.ground import SIDEWAYS_M
from uavplanner_gui.model.kit import LAUNCH_S
from uavplanner_gui.model.parameters import Radio
from uavplanner_gui.model.plan import Logistics, Plan, Slack
from uavplanner_gui.ui.units import Units

_SI = Units()


def power(watts: float) -> str:
    """Rounded up: a generator is chosen by it."""
    return f"{math.ceil(watts / 100) / 10:,.1f} kW"


def heights(plan: Plan) -> str:
    return _span([point.height_m for point in plan.points])


def ground_equipment(plan: Plan, logistics: Logistics) -> list[str]:
    drone, operation = plan.scenario.drone, plan.scenario.operation
    limits = ", ".join(words.kit(operation.batteries, operation.chargers, operation.crews))
    batteries = words.count(logistics.batteries, "battery", "batteries")
    mean, peak = power(logistics.mean_charging_w), power(logistics.peak_charging_w)
    return [
        f"{batteries} of {drone.battery_wh:g} Wh, those in the drones included, and "
        f"{words.count(logistics.chargers, 'charger')}. A recharge takes {_SI.duration(drone.on_charger_s)}.",
        f"Charging draws {mean} on average and {peak} at its peak. The generator must supply the peak, "
        "and the chargers' own losses on top.",
        f"It takes {words.count(logistics.crews, 'crew')}, if a launch keeps one busy for {LAUNCH_S:g} s. "
        f"There are {logistics.launches_per_hour:.1f} launches an hour, and at least "
        f"{_SI.duration(drone.turnaround_s)} from a drone's touchdown to its next launch.{_rush(plan)}",
        f"The plan keeps within what the team has: {limits}."
        if limits
        else "No limit on batteries, chargers or crews was given. Check that the team has all of these.",
    ]


def _rush(plan: Plan) -> str:
    """Empty when no pad is used twice."""
    launches = sorted((flight.launch_pad, flight.launch_s) for flight in plan.flights)
    gaps_s = [later[1] - earlier[1] for earlier, later in pairwise(launches) if earlier[0] == later[0]]
    return f" The closest launches from one pad are {_SI.duration(min(gaps_s))} apart." if gaps_s else ""


def margins(plan: Plan, slack: Slack) -> list[tuple[str, str]]:
    operation = plan.scenario.operation
    left = [flight.landing_battery for flight in plan.flights if not (flight.lost or flight.danger)]
    lowest = f"; the emptiest battery lands with {_percent(min(left))}" if left else ""
    lowest += ". Recalled flights are not counted" if any(flight.danger for flight in plan.flights) else ""
    late = f"with launches up to {operation.late_s:g} s late" if operation.late_s else "for punctual launches"
    apart = f"{operation.separation_m:g} m, {late}"
    if plan.verdict and plan.verdict.conflicts:
        apart = f"{operation.separation_m:g} m was asked for and is NOT KEPT: see the timetable"
    clearance = f"{operation.clearance_m:g} m above ground and roofs within {SIDEWAYS_M:g} m of the track"
    return [
        ("Landing reserve", _percent(operation.reserve) + lowest),
        ("Handover", f"{_SI.duration(operation.handover_s)} in which a drone and its relief both serve"),
        ("Separation", apart if operation.separation_m else "TURNED OFF: drones may meet in the air"),
        ("No-fly margin", f"{operation.no_fly_margin_m:g} m"),
        ("Ceiling", f"{operation.ceiling_m:g} m above the ground below the drone"),
        *([("Clearance", clearance)] if plan.scenario.terrain or plan.scenario.buildings else []),
        (
            "Slack: late launch",
            f"{_SI.duration(_down(slack.late_launch_s, 0))} for any launches, each on its own, before a gap, "
            "a short turnaround or a conflict",
        ),
        (
            "Slack: more wind",
            f"{_down(slack.extra_wind_mps, 1):g} m/s from the worst direction, before a battery empties or "
            "the wind limit is met",
        ),
        ("Slack: battery wear", f"{_percent(slack.battery_wear)} of capacity lost, before a battery empties"),
    ]


def assumptions(plan: Plan) -> list[tuple[str, str]]:
    drone, radio, operation = plan.scenario.drone, plan.scenario.radio, plan.scenario.operation
    flown = autopilot_of(drone) or drone
    wind = f"{operation.wind_mps:g} m/s from {operation.wind_from_deg % 360:g}°, constant"
    limit = "" if drone.max_wind_mps is None else f"; the aircraft's limit is {drone.max_wind_mps:g} m/s"
    each = "" if radio.max_people is None else f", {radio.max_people:,.0f} people a drone at most"
    reach = _span([point.footprint.radius_m for point in plan.points])
    shadows = ", less what the terrain hides" if plan.scenario.terrain else ""
    channel = next((each.name for each in presets.environments().values() if each.matches(radio)), "Custom")
    return [
        ("Wind", (wind if operation.wind_mps else "None") + limit),
        (
            "Power",
            f"Hover {drone.hover_w:,.0f} W, cruise {drone.cruise_w:,.0f} W, climb {drone.climb_w:,.0f} W, "
            f"descent {drone.descent_w:,.0f} W",
        ),
        (
            "Speed",
            f"Cruise {drone.cruise_mps:g} m/s through the air, climb {flown.climb_mps:g} m/s, "
            f"descent {flown.descent_mps:g} m/s",
        ),
        ("Coverage", f"{reach} around a drone at {heights(plan)} above the ground{shadows}{each}"),
        *_ground(plan),
        (
            "Radio",
            f"{radio.frequency_hz / 1e6:,g} MHz, {radio.bandwidth_hz / 1e6:g} MHz wide, "
            f"{radio.transmit_w:g} W. Surroundings: {channel}",
        ),
        *_network(plan.scenario.radio),
    ]


def _network(radio: Radio) -> list[tuple[str, str]]:
    demand, backhaul = "Not counted, as in the paper", "Each drone brings its own"
    if radio.demand_bps is not None:
        need = presets.matching(presets.needs(), radio)
        demand = f"{presets.needs()[need].name}: " if need else ""
        demand += f"{_SI.rate(radio.demand_bps)} a person, on {words.count(radio.channels, 'channel')}"
    if links := radio.backhaul:
        backhaul = (
            f"Links of up to {_SI.length(links.range_m)} at {links.frequency_hz / 1e6:,g} MHz, "
            f"to a mast of {links.mast_m:g} m at the station"
        )
    return [("Demand", demand), ("Backhaul", backhaul)]


def _ground(plan: Plan) -> list[tuple[str, str]]:
    terrain = plan.scenario.terrain
    if terrain is None:
        return []
    filled = f", {words.count(terrain.filled, 'void')} filled" if terrain.filled else ""
    return [
        ("Terrain", f"{terrain.source or 'Unnamed'}: cells of {terrain.cell_in_words()}{filled}"),
        ("Mission heights", "They count from the launch pad. Launch each mission from its own pad only"),
    ]


def before_flying(plan: Plan) -> list[str]:
    return [
        f"{how_far_tried(plan.scenario.drone.autopilot)} No mission has been tried on a real aircraft. "
        "Time one sortie before you rely on the timetable.",
        "Set up every drone and decide on its failsafes, as this briefing lists them. The missions alone do "
        f"not make it fly as planned. {presets.ESTIMATE_NOTICE}",
    ]


def _span(lengths_m: list[float]) -> str:
    """Like "100 m", or "80 to 120 m" if they differ."""
    return " to ".join(f"{length_m:,g}" for length_m in sorted({min(lengths_m), max(lengths_m)})) + " m"


def _down(value: float, decimals: int) -> float:
    """A margin is never rounded up."""
    return math.floor(value * 10**decimals + 1e-6) / 10**decimals if math.isfinite(value) else value


def _percent(fraction: float) -> str:
    return f"{_down(100 * fraction, 1):g} %"
