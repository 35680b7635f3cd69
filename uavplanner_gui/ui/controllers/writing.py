"""Saving from a worker, without holding up the window."""

import tempfile
from pathlib import Path

from uavplanner_gui import api
from uavplanner_gui.files.apart import run_apart
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario

# The rows of people become JSON in one call, during which no other thread of the process runs.
MOST_ROWS_IN_A_THREAD = 30_000


def write(document: Scenario | Plan, path: Path) -> None:
    scenario = document.scenario if isinstance(document, Plan) else document
    if len(scenario.users) <= MOST_ROWS_IN_A_THREAD:
        api.save(document, path)
        return
    try:
        refusal = run_apart(
            _save, (document, path.absolute()), lambda done: None, Path(tempfile.gettempdir())
        )
    except InputError:  # the process was ended from outside
        raise InputError(f"Saving {path.name} broke off. Free some memory, and save again.") from None
    if refusal is not None:
        raise refusal


def _save(document: Scenario | Plan, path: Path, report: object) -> InputError | None:
    try:
        api.save(document, path)
    except InputError as error:
        return error
    return None
