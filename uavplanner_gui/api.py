"""What a program needs besides the model's types. The engine is loaded only when it is called."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from uavplanner_gui.files.json_text import read_json
from uavplanner_gui.files.plan_file import plan_from_json, write_plan
from uavplanner_gui.files.scenario_file import read_scenario, scenario_from_json, write_scenario
from uavplanner_gui.files.snapshot import Snapshot, read_snapshot
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.resources import resource_path
from uavplanner_gui.model.scenario import Scenario


def open_file(path: str | Path) -> Scenario | Plan:
    """A scenario or a plan. A plan is replayed on opening, so look at its `verdict`."""
    document = read_json(path)
    try:
        if not isinstance(document, dict) or document.get("format") != "uavplanner-plan":
            return scenario_from_json(document)
        plan = plan_from_json(document)
    except InputError as error:
        raise InputError(f"{Path(path).name}: {error}") from None
    return _verified(plan)


def open_snapshot(path: Path) -> Snapshot:
    """An autosave. Its plan is replayed, as when it is opened from its own file."""
    snapshot = read_snapshot(path)
    return replace(snapshot, plan=snapshot.plan and _verified(snapshot.plan))


def _verified(plan: Plan) -> Plan:
    from uavplanner_gui.engine.verify import verify

    return verify(plan)


def open_scenario(path: str | Path) -> Scenario:
    """A scenario, or the one inside a plan."""
    opened = open_file(path)
    return opened.scenario if isinstance(opened, Plan) else opened


def open_plan(path: str | Path) -> Plan:
    opened = open_file(path)
    if not isinstance(opened, Plan):
        raise InputError(f"{Path(path).name} is a scenario, not a plan. Plan it first.")
    return opened


def save(document: Scenario | Plan, path: str | Path) -> None:
    """If this fails, an earlier file of that name is left whole."""
    if isinstance(document, Plan):
        write_plan(document, path)
    else:
        write_scenario(document, path)


def examples() -> dict[str, str]:
    """The shipped scenarios' keys and titles."""
    return {
        "town": "A generated town",
        "hills": "Generated hills, with terrain",
        "paper": "The paper's setting",
    }


def example(key: str) -> Scenario:
    if key not in examples():
        raise InputError(f"There is no example {key!r}. Choose {' or '.join(examples())}.")
    return read_scenario(resource_path("examples", f"{key}.json"))
