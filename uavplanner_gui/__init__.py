"""Mission planner for emergency radio coverage by drones.

The names in `__all__` are the public API, described in docs/api.md. Everything else may change.
They load on first use, so that the window and the commands start quickly.
"""

from importlib import import_module
from typing import Any

__version__ = "1.0.0"

_PUBLIC = {
    "api": ("example", "open_plan", "open_scenario", "save"),
    "engine.layout": ("Progress",),
    "engine.replan": ("replan",),
    "engine.solve": ("solve",),
    "engine.verify": ("verify",),
    "files.export": ("ExportOptions", "export"),
    "model.errors": ("InfeasibleError", "InputError", "PlannerError"),
    "model.parameters": ("Drone", "Goal", "Operation", "Radio"),
    "model.plan": ("Plan",),
    "model.population": ("Cluster", "poisson_clusters"),
    "model.report": ("Report",),
    "model.scenario": ("Scenario",),
}
_HOME = {name: module for module, names in _PUBLIC.items() for name in names}

__all__ = sorted(_HOME)


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOME[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
