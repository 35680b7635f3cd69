"""From a file to a `Reading`: format, layer, table, places, and then people or outlines."""

import dataclasses
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np

from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.buildings import read_buildings
from uavplanner_gui.files.read.formats.detect import file_layers, text_layers
from uavplanner_gui.files.read.formats.exports import mark_export
from uavplanner_gui.files.read.formats.text import tidy_text
from uavplanner_gui.files.read.guess import guess_kind
from uavplanner_gui.files.read.job import Findings, ReadJob
from uavplanner_gui.files.read.layers import choose_layers
from uavplanner_gui.files.read.options import KINDS, Kind, ReadOptions
from uavplanner_gui.files.read.outlines import read_outlines
from uavplanner_gui.files.read.people import read_people
from uavplanner_gui.files.read.places import places_of
from uavplanner_gui.files.read.raster.opening import is_raster
from uavplanner_gui.files.read.raster.reader import read_rasters
from uavplanner_gui.files.read.raster.terrarium import TileServer, fetch_terrain
from uavplanner_gui.files.read.reading import Reading, Skipped
from uavplanner_gui.files.read.shapes import merged
from uavplanner_gui.files.read.table import FileLayer
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.words import count

Origin: TypeAlias = (
    Path | tuple[Path, ...] | str | TileServer
)  # a file, raster tiles, pasted text or a server

_WANTED = {"users": "people", "area": "an area", "no-fly": "no-fly zones", "buildings": "buildings"}
_FIRST_ROWS = 20
_NO_OPTIONS = ReadOptions()


class Preview(NamedTuple):
    """A reading or the reason that there is none, and in both cases what could be chosen otherwise."""

    found: Findings
    outcome: Reading | InputError


def read_file(
    kind: Kind,
    path: str | Path | Sequence[Path],
    options: ReadOptions = _NO_OPTIONS,
    *,
    progress: Callable[[float], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Reading:
    """Several paths are the tiles of one raster. `progress` gets the share that is done.

    Stopping raises `CancelledError`.
    """
    if kind not in KINDS:
        raise InputError(f"A file is read as {', '.join(KINDS)}; not as {kind!r}.")
    paths = (Path(path),) if isinstance(path, str | Path) else tuple(path)
    outcome = preview(
        kind, paths[0] if len(paths) == 1 else paths, options, progress=progress, should_stop=should_stop
    ).outcome
    if isinstance(outcome, InputError):
        if len(paths) == 1:
            outcome.args = (f"{paths[0].name}: {outcome}",)
        raise outcome
    return outcome


def preview(
    kind: Kind | None,
    source: Origin,
    options: ReadOptions = _NO_OPTIONS,
    *,
    progress: Callable[[float], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Preview:
    """With no kind, it is guessed."""
    job = ReadJob(options, progress, should_stop, Findings(kind))
    try:
        with np.errstate(all="ignore"):  # absurd numbers overflow, and are then found to be out of range
            reading = _read(job, source)
    except InputError as error:
        return Preview(job.found, error)
    job.advance(1)
    notes, cautions = (*job.cautions, *job.notes), tuple(job.cautions)
    return Preview(job.found, dataclasses.replace(reading, notes=notes, cautions=cautions))


def _read(job: ReadJob, source: Origin) -> Reading:
    if isinstance(source, TileServer):
        return fetch_terrain(job, source)
    if isinstance(source, tuple):
        return read_rasters(job, source)
    if isinstance(source, Path):
        if job.found.kind == "terrain" or is_raster(source):
            return read_rasters(job, (source,))
        name, layers = source.stem, file_layers(job, source)
    elif job.found.kind == "terrain":
        raise InputError("Terrain comes as a raster, not as rows. Import its file.")
    else:
        name, layers = "", text_layers(job, "", tidy_text(source.encode("utf-8", "replace").decode()))
    chosen = choose_layers(job, layers)
    return _combined(job, chosen, [_read_layer(job, name, layer) for layer in chosen])


def _read_layer(job: ReadJob, file_name: str, layer: FileLayer) -> Reading:
    table = layer.load()
    limits.check_table(len(table))
    job.found.columns, job.found.has_shapes = tuple(table.names), table.shapes is not None
    job.found.first_rows = table.cells[:_FIRST_ROWS].tolist()
    if not len(table):
        return Reading(kind=job.found.kind or "users", crs="")
    mark_export(table)
    places = places_of(job, table)
    kind = job.found.kind = job.found.kind or guess_kind(f"{file_name} {layer.name}", table, places)
    for row, purpose in table.purposes.items():
        if kind not in purpose.kinds:
            table.reject(row, purpose.reason)
    if table.purposes and not table.usable().any():
        reading = Reading(kind=kind, crs=places.crs)
    elif kind == "buildings":
        reading = read_buildings(job, table, places)
    else:
        reading = (
            read_people(job, table, places) if kind == "users" else read_outlines(job, table, places, kind)
        )
    return dataclasses.replace(reading, rows=len(table) - len(table.problems), skipped=table.skipped())


def _combined(job: ReadJob, layers: list[FileLayer], readings: list[Reading]) -> Reading:
    skipped = [
        row if len(layers) == 1 else Skipped(row.row, f"{layer.name}: {row.name}".rstrip(": "), row.reason)
        for layer, reading in zip(layers, readings, strict=True)
        for row in reading.skipped
    ]
    useful = [reading for reading in readings if not reading.empty]
    if not useful and job.void_zones:  # a clear sky is an answer too
        useful = [reading for reading in readings if reading.crs]
    if not useful:
        job.found.skipped = skipped
        raise _nothing_read(readings[0].kind, skipped)
    if len({reading.crs for reading in useful}) > 1:
        raise InputError("Some layers are in plain metres and some are not. Import them one at a time.")
    areas = [reading.area for reading in useful if reading.area is not None]
    return Reading(
        kind=useful[0].kind,
        crs=useful[0].crs,
        users=np.vstack([reading.users for reading in useful]),
        clusters=tuple(cluster for reading in useful for cluster in reading.clusters),
        area=merged(areas) if areas else None,
        no_fly=tuple(zone for reading in useful for zone in reading.no_fly),
        up_to_m=job.up_to_m,
        buildings=tuple(building for reading in useful for building in reading.buildings),
        rows=sum(reading.rows for reading in useful),
        skipped=skipped,
    )


def _nothing_read(kind: Kind, skipped: list[Skipped]) -> InputError:
    if not skipped:
        return InputError("The file has no rows of data. Check that it was saved or exported in full.")
    commonest = Counter(row.reason for row in skipped).most_common(1)[0][0]
    example = next(row for row in skipped if row.reason == commonest)
    return InputError(
        f"Nothing in {count(len(skipped), 'row')} could be read as {_WANTED[kind]}. For example, {example} "
        "Check the layer, the columns, and what the file is imported as."
    )
