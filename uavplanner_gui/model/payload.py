"""Which preset and payload a scenario's drone came from. A scenario stores only the figures."""

import math
from bisect import bisect_left
from functools import lru_cache

from uavplanner_gui.model.autopilot import OVERRIDES
from uavplanner_gui.model.parameters import Drone
from uavplanner_gui.model.presets import Aircraft, aircraft

# How a team works on the ground is its own affair: changing these leaves the aircraft what it is.
GROUND_FIGURES = ("turnaround_s", "recharge_s")
# So does another autopilot, or none, as in a file from before there were any.
AUTOPILOT_FIGURES = ("autopilot", *OVERRIDES)
_OWN_FIGURES = (*GROUND_FIGURES, *AUTOPILOT_FIGURES)
_STEPS = 100_000


@lru_cache(maxsize=32)
def recognise(drone: Drone, payload_unit_kg: float = 1.0) -> tuple[str, float] | None:
    """The preset's key and the payload, as round a number of the unit as fits. None for own figures."""
    for key, preset in aircraft().items():
        payload_kg = _payload_kg(preset, drone.hover_w)
        for decimals in range(4):
            rounded_kg = round(payload_kg / payload_unit_kg, decimals) * payload_unit_kg
            rounded_kg = min(rounded_kg, preset.max_payload_kg)
            if _flies_alike(preset.drone(rounded_kg), drone, 0.25 if decimals == 3 else 0):
                return key, rounded_kg
    return None


def with_payload(drone: Drone, key: str, payload_kg: float) -> Drone:
    return aircraft()[key].drone(payload_kg).replace(**{name: getattr(drone, name) for name in _OWN_FIGURES})


def _payload_kg(preset: Aircraft, hover_w: float) -> float:
    def payload_kg(step: int) -> float:
        return preset.max_payload_kg * (step / _STEPS)

    return payload_kg(
        bisect_left(range(_STEPS), hover_w, key=lambda step: preset.drone(payload_kg(step)).hover_w)
    )


def _flies_alike(first: Drone, second: Drone, tolerance_w: float) -> bool:
    return all(
        math.isclose(value, getattr(second, name), abs_tol=tolerance_w)
        if name.endswith("_w")
        else value == getattr(second, name)
        for name, value in first
        if name not in _OWN_FIGURES
    )
