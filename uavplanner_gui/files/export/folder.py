"""Writing an export to a folder, so that it never holds the missions of two plans.

A small record in the folder lists what was written there, with checksums. Only a file that still
matches it is ever replaced or removed; any other that is in the way is kept under a new name.
"""

import hashlib
import json
import shutil
import uuid
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import TypeAlias

from uavplanner_gui.files.atomic import write_atomic
from uavplanner_gui.model import words
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.plan import Plan

Tell: TypeAlias = Callable[[str], None]

RECORD_NAME = ".uavplanner-export"


def write_folder(
    plan: Plan, folder: Path, files: Mapping[str, bytes], tell: Tell, subfolders: Iterable[str] = ()
) -> list[Path]:
    """Write all the files or none, and clear other plans' exports out of the folder and these subfolders."""
    new = {folder / name: data for name, data in files.items()}
    plan_sum = _plan_checksum(plan)
    try:
        for directory in {folder, *(path.parent for path in new)}:
            directory.mkdir(parents=True, exist_ok=True)
        directories = {folder, *(folder / name for name in subfolders)}
        known = {path: sums for directory in directories for path, sums in _read_record(directory).items()}
        stale = {path for path, (_, made_for) in known.items() if made_for != plan_sum}
        current = {path: sums for path, sums in known.items() if path not in stale}
        current |= {path: (_checksum(data), plan_sum) for path, data in new.items()}
        records = {each / RECORD_NAME: _record(each, current) for each in {path.parent for path in current}}

        in_the_way = {path: _checksum(path.read_bytes()) for path in {*new, *stale} if path.exists()}
        ours = {(path, sums[0]) for path, sums in (*known.items(), *current.items())}
        kept = {path: _spare_name(path) for path, found in in_the_way.items() if (path, found) not in ours}
        old_records = [path for directory in directories if (path := directory / RECORD_NAME).exists()]
        _swap(folder, records | new, [*(in_the_way.keys() - kept), *old_records], kept)
    except OSError as error:
        raise InputError(
            f"Cannot export to {folder}: {error.strerror or error}. Earlier files are unchanged. Close any "
            "program that has one of them open, or choose another folder with room in it."
        ) from None
    if removed := len(stale - new.keys() - kept.keys()):
        tell(f"Removed {words.count(removed, 'file')} that an earlier export wrote here for another plan.")
    for path, spare in sorted(kept.items()):
        tell(f"{path.name} was not as uavplanner had written it, so it is kept as {spare.name}.")
    return list(new)


def _swap(folder: Path, new: Mapping[Path, bytes], obsolete: list[Path], kept: Mapping[Path, Path]) -> None:
    """Write everything aside first. Then move the old files out and the new ones in, or undo it all."""
    # Not from tempfile: on Windows, files made in one of its folders stay private after they are moved.
    aside = folder / f".exporting-{uuid.uuid4().hex[:8]}"
    aside.mkdir()
    try:
        moves = [(path, aside / f"{number}-{path.name}.old") for number, path in enumerate(obsolete)]
        moves += kept.items()
        for number, (path, data) in enumerate(new.items()):
            draft = aside / f"{number}-{path.name}.part"
            write_atomic(draft, data)
            moves.append((draft, path))
        _move_all_or_none(moves)
    finally:
        shutil.rmtree(aside, ignore_errors=True)


def _move_all_or_none(moves: list[tuple[Path, Path]]) -> None:
    for done, (source, target) in enumerate(moves):
        try:
            source.replace(target)
        except BaseException:
            for origin, place in reversed(moves[:done]):
                with suppress(OSError):
                    place.replace(origin)
            raise


def _read_record(directory: Path) -> dict[Path, tuple[str, str]]:
    """For each file that is listed and still there: its checksum, and that of its plan."""
    try:
        listed = dict(json.loads((directory / RECORD_NAME).read_bytes()))
        # Going by the files that are there, so that a damaged record cannot name one elsewhere.
        paths = [path for path in directory.iterdir() if path.name in listed]
        return {path: (listed[path.name]["file"], listed[path.name]["plan"]) for path in paths}
    except (FileNotFoundError, NotADirectoryError, ValueError, TypeError, KeyError):
        return {}


def _record(directory: Path, sums: Mapping[Path, tuple[str, str]]) -> bytes:
    listed = {
        path.name: {"file": file, "plan": plan}
        for path, (file, plan) in sums.items()
        if path.parent == directory
    }
    return json.dumps(listed, indent=1, sort_keys=True).encode("ascii")


def _spare_name(path: Path) -> Path:
    """It ends in .old, so that a ground station does not offer it."""
    names = (f"{path.name}{f'.{number}' if number > 1 else ''}.old" for number in count(1))
    return next(spare for name in names if not (spare := path.with_name(name)).exists())


def _plan_checksum(plan: Plan) -> str:
    flights = (
        ascii((flight.drone, flight.sortie)).encode() + flight.track.tobytes() for flight in plan.flights
    )
    replans = (ascii(change.at_s).encode() for change in plan.changes)  # each leaves fewer sorties to fly
    return _checksum(b"".join([*flights, *replans, *(zone.wkb for zone in plan.scenario.no_fly)]))


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]
