"""The layers that can be switched on and off, and are remembered."""

from typing import NamedTuple

from PySide6.QtCore import QSettings


class Switch(NamedTuple):
    title: str
    help: str
    on_at_first: bool = True


SWITCHES = {
    "people": Switch("People", "Dots when there are few rows, a density map when there are many"),
    "density": Switch("People as a density map", "Even when there are few", on_at_first=False),
    "uncovered": Switch(
        "People left uncovered", "Those in the service area whom the plan leaves out, and why"
    ),
    "rate": Switch(
        "Data rate, the paper's", "For a lone user, with no sharing and no interference", on_at_first=False
    ),
    "discs": Switch("Coverage", "The ground that each hover point serves"),
    "routes": Switch("Routes", "The way that each circle's drones fly"),
    "network": Switch("Backhaul and channels", "The links to the mast, and each hover point's channel"),
    "zones": Switch("No-fly zones", "With the margin that drones keep from them"),
    "relief": Switch("Relief", "The terrain, and where it is unknown. Hidden ground is still avoided"),
    "buildings": Switch("Buildings", "With masts and cranes. Hidden ones are still avoided"),
    "reach": Switch("The station's reach", "Where a drone can serve and still get back", on_at_first=False),
    "pads": Switch("Pads", "Launch and landing pads. Zoom in on the station to see them"),
    "legend": Switch("Legend", "What the marks on the map mean"),
}
ON_AT_FIRST = frozenset(name for name, switch in SWITCHES.items() if switch.on_at_first)


def read_switches(settings: QSettings) -> frozenset[str]:
    def is_on(name: str) -> bool:
        return bool(settings.value(f"map/layers/{name}", SWITCHES[name].on_at_first, bool))

    return frozenset(filter(is_on, SWITCHES))


def write_switch(settings: QSettings, name: str, on: bool) -> None:
    settings.setValue(f"map/layers/{name}", on)
