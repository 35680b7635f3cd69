"""Which layer, sheet or folder of a file to read."""

from functools import cache
from itertools import takewhile

from uavplanner_gui.files.read.job import Answer, ReadJob
from uavplanner_gui.files.read.options import ALL_LAYERS
from uavplanner_gui.files.read.sources import Notation, offered_sources
from uavplanner_gui.files.read.table import FileLayer
from uavplanner_gui.model.errors import InputError


def choose_layers(job: ReadJob, layers: list[FileLayer]) -> list[FileLayer]:
    if not layers:
        raise InputError("The file has no layer or sheet with data in it. Use another copy.")
    whole = [layer for layer in layers if layer.whole]
    parts = [layer._replace(load=cache(layer.load)) for layer in layers if not layer.whole]
    job.found.layers = tuple(layer.name for layer in parts) if len(layers) > 1 else ()
    wanted = job.options.layer
    if wanted and (wanted.lower() != ALL_LAYERS or wanted in job.found.layers):
        chosen = [_named(job, parts + whole, wanted)]
    elif whole or len(parts) == 1:
        chosen = whole or parts
    else:
        chosen = [layer for layer in parts if layer.summary or _has_positions(layer)] or parts
        if len(chosen) > 1 and not wanted:
            answers = [*_answers(chosen), Answer("All of them together", {"layer": ALL_LAYERS})]
            raise job.ask(f"The file has {len(chosen)} layers or sheets. Which one is wanted?", answers)
    job.found.chosen["layer"] = chosen[0].name if len(chosen) == 1 and not chosen[0].whole else ALL_LAYERS
    return chosen


def short_names(names: list[str]) -> list[str]:
    """Without the words that they all begin with."""
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    common = "".join(letters[0] for letters in alike)
    cut = max(common.rfind(separator) for separator in "_-/") + 1
    return [name[cut:] or name for name in names] if len(names) > 1 and cut > 10 else names


def _named(job: ReadJob, layers: list[FileLayer], wanted: str) -> FileLayer:
    """By its name, or by a part of it that no other has."""
    lower = wanted.casefold()
    for matches in (
        [layer for layer in layers if layer.name == wanted][:1],
        [layer for layer in layers if layer.name.casefold() == lower],
        [layer for layer in layers if lower in layer.name.casefold()],
    ):
        if len(matches) == 1:
            return matches[0]
    raise job.ask(
        f'No single layer or sheet is called "{wanted}". Which one is wanted?', _answers(matches or layers)
    )


def _answers(layers: list[FileLayer]) -> list[Answer]:
    names = short_names([layer.name for layer in layers])
    return [
        Answer(f"{name}: {layer.summary}" if layer.summary else name, {"layer": layer.name})
        for name, layer in zip(names, layers, strict=True)
    ]


def _has_positions(layer: FileLayer) -> bool:
    try:
        table = layer.load()
    except InputError:
        return True  # it may be the one that is wanted, so it must not be passed over
    if table.shapes is not None or not len(table):
        return len(table) > 0
    return any(
        source.notation is not Notation.UNNAMED or not table.has_header for source in offered_sources(table)
    )
