"""Columns and figures that more than one view shows."""

import math
from collections.abc import Callable
from datetime import datetime
from typing import Any, NamedTuple

from uavplanner_gui.model import clock
from uavplanner_gui.model.network_words import relay
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.model.plan import Flight, Plan
from uavplanner_gui.ui.results.parts.table_model import Column
from uavplanner_gui.ui.units import Units, prefixed


def whole(number: float) -> str:
    return f"{number:,.0f}"


def percent(number: float) -> str:
    """Rounded down: 99.6 % of the people are not all of them, and a margin is never shown larger."""
    return f"{math.floor(number + 1e-6)} %"


def rounded(number: float) -> str:
    """For a count, or a mean of counts: whole from 100 up, and three digits below."""
    return whole(number) if abs(number) >= 100 else f"{number:.3g}"


def circle_colours(plan: Plan) -> dict[str, str]:
    return {circle.id: circle_colour(index) for index, circle in enumerate(plan.circles)}


def destination(flight: Flight) -> str:
    return " → ".join(visit.point for visit in flight.serves)


def circle_column(plan: Plan, circle_of: Callable[[Any], str]) -> Column:
    colours = circle_colours(plan)
    return Column("Circle", circle_of, colour=lambda row: colours.get(circle_of(row), "gray"))


def time_column(title: str, time_of: Callable[[Any], float], start: datetime | None) -> Column:
    """On the clock once the start is set; until then, from the start of service."""
    if start is not None:
        return Column(title, lambda row: clock.moment(start, time_of(row)), clock.wall_time)
    tip = "Service starts at T+00:00:00. Set the start under Next launches to see clock times."
    return Column(title, time_of, clock.mission_time, "s", tip=tip)


def flight_columns(plan: Plan) -> list[Column]:
    """Who flies, from where, to where."""
    return [
        Column("Drone", lambda flight: flight.drone),
        Column("From", lambda flight: flight.launch_pad),
        Column("To", destination),
        circle_column(plan, lambda flight: flight.circle),
        Column("Sortie", lambda flight: flight.sortie, tip="The name of its exported mission file."),
    ]


def network_columns(plan: Plan, units: Units) -> list[Column]:
    """Of hover points: their shared cells and their backhaul, if the scenario has them."""
    radio = plan.scenario.radio
    cells = [
        Column("Channel", lambda point: point.channel, whole),
        Column(
            "Load",
            lambda point: None if point.load is None else 100 * point.load,
            "{:.0f} %".format,
            "%",
            tip="The share of its airtime in use. A cell is also full at its limit on people.",
        ),
        Column(
            "Throughput",
            lambda point: point.throughput_bps,
            units.rate,
            "bit/s",
            tip="What it carries: its people times their demand.",
        ),
    ]
    via = Column("Backhaul to", relay, tip="The next hop towards the station's mast.")
    return (cells if radio.demand_bps else []) + ([via] if radio.backhaul else [])


class Figure(NamedTuple):
    title: str
    unit: str
    value: Callable[[Plan], float | None]
    remark: str = ""
    symbol: str = ""
    limit: str = ""  # the operation's setting for how many the team has

    def text(self, value: float) -> str:
        return prefixed(value, self.unit) if self.unit else rounded(value)


def _logistic(name: str) -> Callable[[Plan], float | None]:
    return lambda plan: None if plan.logistics is None else getattr(plan.logistics, name)


DRONES = Figure("Drones", "", lambda plan: plan.summary.drones, "Spares included", "M")
LOGISTICS = (
    DRONES,
    Figure("Batteries", "", _logistic("batteries"), "Those in drones too", limit="batteries"),
    Figure("Chargers", "", _logistic("chargers"), "A battery each", limit="chargers"),
    Figure("Crews", "", _logistic("crews"), "A minute a launch", limit="crews"),
    Figure("Launches an hour", "", _logistic("launches_per_hour"), "As many landings"),
    Figure("Mean charging power", "W", _logistic("mean_charging_w"), "Sets the fuel"),
    Figure("Peak charging power", "W", _logistic("peak_charging_w"), "Sets the generator"),
)
PAPER_FIGURES = (
    Figure("Efficiency", "bit/J", lambda plan: plan.summary.efficiency_bit_per_j, "The paper's measure", "η"),
    Figure(
        "Delivered",
        "bit/J",
        lambda plan: plan.summary.delivered_bit_per_j,
        "At the paper's rates",
    ),
)
