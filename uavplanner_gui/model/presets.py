"""Aircraft, environments, radios, needs and backhauls with sourced figures, and the field defaults."""

import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.parameters import Backhaul, Drone, Operation, Radio
from uavplanner_gui.model.power import GRAVITY_MPS2, Rotor
from uavplanner_gui.model.radio import link_radius_m
from uavplanner_gui.model.resources import resource_path

ESTIMATE_NOTICE = "Preset figures are estimates. Check them against your own flights."

# Mean powers in 68 logged flights of a Matrice 100 (Rodrigues et al. 2021): 593, 512 and 486 W.
# Cruising is taken to cost as much as hovering.
_CLIMB_TO_CRUISE = 593 / 512
_DESCENT_TO_CRUISE = 486 / 512

_LINK = (
    "frequency_hz",
    "bandwidth_hz",
    "transmit_w",
    "noise_w_per_hz",
    "max_path_loss_db",
    "antenna_gain_db",
)
_EFFICIENCY = ("shannon_share", "top_bps_per_hz", "least_sinr_db")


@dataclass(frozen=True)
class Preset:
    """Some of a `Radio`'s settings. Apply it with `radio.replace(**preset.values)`."""

    name: str
    source: str
    values: dict[str, Any]

    def matches(self, radio: Radio) -> bool:
        return radio.replace(**self.values) == radio


class RadioPreset(Preset):
    def matches(self, radio: Radio) -> bool:
        """Demand, channels and people are the operator's to change. A file may state no uplink."""
        names = _LINK if radio.demand_bps is None else _LINK + _EFFICIENCY
        uplink = radio.uplink_path_loss_db in (None, self.values["uplink_path_loss_db"])
        return uplink and all(getattr(radio, name) == self.values[name] for name in names)


@dataclass(frozen=True)
class Aircraft:
    """A drone whose powers follow from its payload."""

    name: str
    source: str
    values: dict[str, Any]
    payload_kg: float = 0.0  # a usual one
    max_payload_kg: float = 0.0
    hover_minutes: list[list[float]] | None = None  # rows of (payload in kg, minutes to empty)
    mass_kg: float | None = None  # given when the powers come from the rotor model

    def drone(self, payload_kg: float | None = None) -> Drone:
        payload = self.payload_kg if payload_kg is None else payload_kg
        if not 0 <= payload <= self.max_payload_kg:
            raise InputError(
                f"The figures for {self.name} cover payloads of 0 to {self.max_payload_kg:g} kg, "
                f"not {payload:g} kg. Choose a lighter payload or another aircraft."
            )
        powers_w: dict[str, Any] = {name: round(w, 1) for name, w in self._powers_w(payload).items()}
        return Drone(**self.values, **powers_w)

    def _powers_w(self, payload_kg: float) -> dict[str, float]:
        if self.hover_minutes is not None:
            payloads_kg, minutes = np.array(self.hover_minutes).T
            measured_w = self.values["battery_wh"] * 60 / minutes
            # By Eq. 10, power to the 2/3 is linear in mass.
            hover_w = float(np.interp(payload_kg, payloads_kg, measured_w ** (2 / 3))) ** 1.5
            return {
                "hover_w": hover_w,
                "cruise_w": hover_w,
                "climb_w": hover_w * _CLIMB_TO_CRUISE,
                "descent_w": hover_w * _DESCENT_TO_CRUISE,
            }
        if self.mass_kg is not None:
            rotor, weight_n = Rotor(), (self.mass_kg + payload_kg) * GRAVITY_MPS2
            return {
                "hover_w": rotor.hover_w(weight_n),
                "cruise_w": rotor.cruise_w(weight_n, self.values["cruise_mps"]),
                "climb_w": rotor.vertical_w(weight_n, self.values["climb_mps"]),
                "descent_w": rotor.vertical_w(weight_n, -self.values["descent_mps"]),
            }
        return {}


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads(resource_path("presets.toml").read_text(encoding="utf-8"))


def aircraft() -> dict[str, Aircraft]:
    return {key: Aircraft(**entry) for key, entry in _table()["aircraft"].items()}


def environments() -> dict[str, Preset]:
    return _presets("environment")


def needs() -> dict[str, Preset]:
    return _presets("need", demand_bps=None)


def backhauls() -> dict[str, Preset]:
    return _presets("backhaul", backhaul=None)


def radios() -> dict[str, Preset]:
    """Each sets everything but the surroundings and the backhaul, with the need that it usually serves."""
    surroundings = environments()["urban"].values
    defaults = {name: each.default for name, each in Radio.parameters().items() if name not in surroundings}
    return {
        key: RadioPreset(
            entry["name"], entry["source"], defaults | needs()[entry["need"]].values | entry["values"]
        )
        for key, entry in _table()["radio"].items()
    }


def _presets(kind: str, **unless_given: None) -> dict[str, Preset]:
    return {
        key: Preset(entry["name"], entry["source"], unless_given | entry["values"])
        for key, entry in _table()[kind].items()
    }


def matching(presets: dict[str, Preset], radio: Radio) -> str | None:
    return next((key for key, preset in presets.items() if preset.matches(radio)), None)


def with_demand(radio: Radio, demand_bps: float | None) -> Radio:
    """A known radio that starts to share its cells gets its own efficiency, and its limit if it has none."""
    if radio.demand_bps is None and demand_bps is not None and (key := matching(radios(), radio)):
        values = radios()[key].values
        efficiency = {name: values[name] for name in _EFFICIENCY}
        radio = radio.replace(**efficiency, max_people=radio.max_people or values["max_people"])
    return radio.replace(demand_bps=demand_bps)


def mesh_backhaul() -> Backhaul:
    return Backhaul(**backhauls()["mesh"].values["backhaul"])


def field_drone() -> Drone:
    return aircraft()["ardupilot-multirotor"].drone()


def field_radio() -> Radio:
    return Radio(**radios()["lte"].values, **environments()["urban"].values)


@cache
def field_operation() -> Operation:
    altitude_m = 100
    return Operation(
        altitude_m=altitude_m,
        radius_m=int(link_radius_m(field_radio(), altitude_m)),
        rotation="shared",
        reserve=0.2,
        handover_s=30,
        separation_m=10,
        late_s=20,
    )
