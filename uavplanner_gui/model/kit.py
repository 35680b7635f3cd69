"""What a timetable asks of the batteries, the chargers and the crews."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.plan import Flight
from uavplanner_gui.model.scenario import Scenario

LAUNCH_S = 60.0  # for which a crew is busy
_ROUNDING_S = 1e-4


class Usage(NamedTuple):
    """Each column is in order of time by itself. Every launch is taken to be as late as does most harm."""

    scenario: Scenario
    launch_s: Floats
    landing_s: Floats  # infinite for a battery that went down with its drone

    @classmethod
    def of(cls, scenario: Scenario, flights: Sequence[Flight]) -> "Usage":
        launch_s, landing_s = [flight.launch_s for flight in flights], [*map(battery_back_s, flights)]
        return cls(scenario, np.sort(launch_s), np.sort(landing_s))

    def full_s(self, chargers: int | None) -> Floats:
        """When each landed battery is full again. First come, first served, so the chargers take turns."""
        charge_s, count = self.scenario.drone.on_charger_s, len(self.landing_s)
        chargers = min(chargers or count, count)
        turns = np.pad(self.landing_s + self.scenario.operation.late_s, (0, -count % chargers))
        turns = turns.reshape(-1, chargers)
        before_s = charge_s * np.arange(len(turns))[:, None]
        return (np.maximum.accumulate(turns - before_s) + before_s + charge_s).ravel()[:count]

    def batteries(self, chargers: int | None) -> int:
        refilled = np.searchsorted(self.full_s(chargers), self.launch_s + _ROUNDING_S)
        return int((np.arange(len(refilled)) + 1 - refilled).max())

    def chargers(self, batteries: int) -> int | None:
        """The fewest with so many batteries, or None if no number will do."""
        return next((count for count in range(1, batteries + 1) if self.batteries(count) <= batteries), None)

    @property
    def crews(self) -> int:
        window_s = LAUNCH_S + self.scenario.operation.late_s - _ROUNDING_S
        return int(
            (np.searchsorted(self.launch_s, self.launch_s + window_s) - np.arange(len(self.launch_s))).max()
        )


def battery_back_s(flight: Flight) -> float:
    return np.inf if flight.lost else flight.landing_s


def with_batteries(scenario: Scenario, flights: Sequence[Flight]) -> tuple[Flight, ...]:
    """A flight without one gets the battery that has been full the longest, or else one not yet used."""
    if all(flight.battery for flight in flights):
        return tuple(flights)
    landings = sorted(range(len(flights)), key=lambda index: battery_back_s(flights[index]))
    charged = deque(
        zip(Usage.of(scenario, flights).full_s(scenario.operation.chargers), landings, strict=True)
    )
    named: list[Flight] = []
    full: list[str] = []
    used: set[str] = set()
    for flight in flights:
        while charged[0][0] < flight.launch_s + _ROUNDING_S and charged[0][1] < len(named):
            full.append(named[charged.popleft()[1]].battery)
        battery = flight.battery or (full[0] if full else f"B{len(used) + 1}")
        if battery in full:
            full.remove(battery)
        used.add(battery)
        named.append(replace(flight, battery=battery))
    return tuple(named)
