"""Rewrites settings.md from the parameters' declarations: `python docs/settings.py`."""

from pathlib import Path

from uavplanner_gui.model.declare import Parameter, Settings
from uavplanner_gui.model.parameters import Backhaul
from uavplanner_gui.model.scenario import Scenario

_OPENING = """# Settings

The groups of settings in [a scenario](files.md#scenario). "New" is what a new scenario starts with.
"If absent" is what a file may leave out. `docs/settings.py` writes this page.
"""


_BACKHAUL = Backhaul(range_m=1000, frequency_hz=2.4e9, mast_m=6)


def page() -> str:
    new = Scenario()
    return _OPENING + "".join(map(_section, (new.drone, new.radio, _BACKHAUL, new.operation, new.goal)))


def _section(settings: Settings) -> str:
    rows = [
        _row(name, parameter, None if settings is _BACKHAUL else getattr(settings, name))
        for name, parameter in settings.parameters().items()
    ]
    head = ["| Key | Meaning | Allowed | New | If absent |", "|---|---|---|---|---|"]
    return "\n".join(["", f"## `{settings.section}`", "", *head, *rows, ""])


def _row(name: str, parameter: Parameter, new: object) -> str:
    symbol = f" ({parameter.symbol})" if parameter.symbol else ""
    allowed = parameter.allowed().removeprefix("a number from ").removeprefix("a ")
    meaning = f"{parameter.label}{symbol}. {parameter.help}"
    return f"| `{name}` | {meaning} | {allowed} | {_shown(new)} | {_shown(parameter.default)} |"


def _shown(value: object) -> str:
    if value is None or value is ...:
        return "unset" if value is None else "required"
    return f"{value:g}" if isinstance(value, float) else str(value)


if __name__ == "__main__":
    Path(__file__).with_suffix(".md").write_text(page(), encoding="utf-8", newline="\n")
