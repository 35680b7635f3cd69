"""All that the preview shows, worked out off the GUI thread."""

import dataclasses
import operator
from collections.abc import Callable
from dataclasses import dataclass

from uavplanner_gui.files.read import Kind, Origin, Preview, Reading, ReadOptions, apply_reading, preview
from uavplanner_gui.files.read.extent import gaps_of
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.importing.sketch import ImportSketch, sketch_of


@dataclass(frozen=True)
class Request:
    """The operator's choices. Whatever is None is left to the defaults."""

    scenario: Scenario
    source: Origin
    kind: Kind | None = None
    options: ReadOptions = dataclasses.field(default_factory=ReadOptions)
    replace: bool | None = None
    surround: bool | None = None


@dataclass(frozen=True)
class Proposal:
    preview: Preview
    outcome: Scenario | InputError
    notes: tuple[str, ...] = ()
    replace: bool | None = None  # None if the scenario has nothing to replace
    surround: bool | None = None  # None unless people come into an area that is there already
    sketch: ImportSketch | None = None


def propose(
    request: Request,
    earlier: Preview | None,
    progress: Callable[[float], None],
    should_stop: Callable[[], bool],
) -> Proposal:
    """`earlier` saves reading the file again."""
    scenario = request.scenario
    placed = scenario.station or scenario.area
    near = scenario.frame.origin if placed else None
    options = dataclasses.replace(
        request.options,
        near=near,
        in_metres=not scenario.geographic,
        ceiling_m=scenario.operation.ceiling_m,
        attended=True,
        mission=scenario,
    )
    seen = earlier or preview(
        request.kind, request.source, options, progress=progress, should_stop=should_stop
    )
    reading = seen.outcome
    if not isinstance(reading, Reading):
        return Proposal(seen, reading)
    if reading.empty:
        return Proposal(
            seen, InputError("None of the zones in this file applies to the mission."), reading.notes
        )

    replace, surround = _replace(request, reading), _surround(request, reading)
    try:
        result, notes = apply_reading(scenario, reading, replace=bool(replace), surround=bool(surround))
    except InputError as error:
        return Proposal(seen, error, replace=replace, surround=surround)
    notes = list(dict.fromkeys((*reading.cautions, *notes, *reading.notes)))
    return Proposal(seen, result, tuple(notes), replace, surround, sketch_of(reading, result))


def _replace(request: Request, reading: Reading) -> bool | None:
    """A file of people is most often a newer list. Pasted rows and zones come on top of what there is."""
    scenario = request.scenario
    present = {
        "users": len(scenario.all_users),
        "area": scenario.area,
        "no-fly": scenario.no_fly,
        "terrain": scenario.terrain,
        "buildings": scenario.buildings,
    }
    if not present[reading.kind]:
        return None
    if request.replace is not None:
        return request.replace
    if reading.kind == "terrain":  # it replaces the old, unless it is a further tile
        return scenario.crs != reading.crs or all(
            map(operator.le, gaps_of(scenario.replace(terrain=reading.terrain)), gaps_of(scenario))
        )
    return reading.kind == "area" or (reading.kind == "users" and not isinstance(request.source, str))


def _surround(request: Request, reading: Reading) -> bool | None:
    """An area is kept unless it holds none of the people in a file."""
    scenario = request.scenario
    if reading.kind != "users" or scenario.area is None:
        return None
    if request.surround is not None:
        return request.surround
    if scenario.crs != reading.crs or isinstance(request.source, str):
        return False
    return len(scenario.replace(users=reading.all_users, clusters=()).users_in_area) == 0
