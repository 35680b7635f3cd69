"""A street map from an OpenStreetMap extract, .osm.pbf or .osm."""

import os
import re
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TypeAlias

import numpy as np
import shapely

from uavplanner_gui.files.apart import run_apart
from uavplanner_gui.files.basemap import features
from uavplanner_gui.files.basemap.features import AREAS, LINES, PLACES, Tags
from uavplanner_gui.files.basemap.names import Gazetteer, Name
from uavplanner_gui.files.basemap.sea import sea_within
from uavplanner_gui.files.read.extent import LEAST_ROOM_M, Extent
from uavplanner_gui.files.read.formats.osm_pbf import DAMAGED, box_round, gdal_settings, read_layer
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.scenario import Scenario

Box: TypeAlias = tuple[float, float, float, float]  # west, south, east and north, in degrees

ATTRIBUTION = "© OpenStreetMap contributors"
LARGE_BYTES = 16_000_000  # as .pbf, about a city. A larger extract is cut to the mission
QUICK_BYTES = 1_000_000  # a larger one is read in a process of its own
_XML_PER_PBF_BYTE = 15
_HEAD_BYTES, _BLOCK_BYTES = 4096, 1 << 22
_PBF = re.compile(rb"\0\0\0.\n\tOSMHeader", re.S)
_XML = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)*<osm(?:\s[^>]*)?>", re.S)
# GDAL picks a driver by a file's first bytes, and some drivers open what a file names. It sees only these.
_XML_START = b'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">' + b"\n" * 65_536
_LAYERS = {"points": PLACES, "lines": LINES, "multipolygons": AREAS | PLACES}
_COPIED = 0.05  # of the work
_DEGREE_M = 111_320.0
_NAME_EVERY_M = 500.0  # along a street
_LONGEST_NAME = 80


@dataclass(frozen=True, eq=False)
class Extract:
    path: Path
    shapes: dict[str, np.ndarray]  # by their kind in `features`, in degrees
    gazetteer: Gazetteer
    bounds: Box
    large: bool  # so only a part was read:
    cut: Box | None  # all that lies in this box, or with none, an overview of the whole


def is_extract(head: bytes) -> bool:
    return bool(_PBF.match(head) or _XML.match(head))


def cut_holds(cut: Box | None, mission: Scenario) -> bool:
    """Whether a large extract that was cut so still shows the mission."""
    needed = _box_round(mission, LEAST_ROOM_M)
    return needed is None or (cut is not None and shapely.box(*cut).covers(shapely.box(*needed)))


def cut_for(mission: Scenario | None) -> Box | None:
    return _box_round(mission, None)


def read_extract(job: ReadJob, path: Path) -> Extract:
    """A large one is cut to `job.options.mission`."""
    with tempfile.TemporaryDirectory(prefix="uavplanner-", ignore_cleanup_errors=True) as folder:
        try:
            with path.open("rb") as file:
                copy, size = _private_copy(job, file, Path(folder))
        except OSError as error:
            raise InputError(
                f"It cannot be read and copied: {error.strerror or error}. Free some disk space."
            ) from None
        large = size > LARGE_BYTES
        task = (path, copy, large, cut_for(job.options.mission) if large else None)
        if size > QUICK_BYTES:
            return run_apart(_read, task, job.advance, Path(folder))
        return _read(*task, job.advance)


def _box_round(mission: Scenario | None, room_m: float | None) -> Box | None:
    extent = Extent.of(mission)
    if extent is None or extent.frame.origin is None:
        return None
    return box_round(extent, extent.room_m if room_m is None else room_m)


def _private_copy(job: ReadJob, file: IO[bytes], folder: Path) -> tuple[Path, int]:
    """Its path, and the size that it would have as .pbf."""
    size, head = os.fstat(file.fileno()).st_size, file.read(_HEAD_BYTES)
    if not is_extract(head):
        raise InputError("It is not an OpenStreetMap extract. Choose an .osm.pbf or an unpacked .osm file.")
    root = _XML.match(head)
    copy = folder / ("extract.osm" if root else "extract.pbf")
    with copy.open("wb") as target:
        target.write(_XML_START + head[root.end() :] if root else head)
        while block := file.read(_BLOCK_BYTES):
            target.write(block)
            job.advance(_COPIED * file.tell() / size)
    file.seek(max(size - _HEAD_BYTES, 0))
    if root and b"</osm>" not in file.read():
        raise InputError(DAMAGED)
    settings = gdal_settings([*features.AREA_KEYS, "waterway=riverbank"], _LAYERS, features.KEYS)
    copy.with_suffix(".ini").write_text(settings, encoding="utf-8")
    return copy, size // _XML_PER_PBF_BYTE if root else size


def _read(path: Path, copy: Path, large: bool, cut: Box | None, advance: Callable[[float], None]) -> Extract:
    drawn: dict[str, list[shapely.Geometry]] = defaultdict(list)
    named: dict[tuple[str, str, str, tuple[str, ...]], list[shapely.Geometry]] = defaultdict(list)
    for done, (layer, kinds) in enumerate(_LAYERS.items()):
        advance(_COPIED + (1 - _COPIED) * done / (len(_LAYERS) + 1))
        for shape, tags in _things(copy, layer, features.wanted(kinds, large and cut is None), cut):
            kind = "" if layer == "points" else features.kind_of(tags, LINES if layer == "lines" else AREAS)
            if layer == "lines" and features.is_clutter(tags):
                kind = ""
            if kind:
                drawn[kind].append(shape)
            if tags["name"] and not tags["boundary"]:
                kind = (layer != "lines" and features.kind_of(tags, PLACES)) or kind or features.OTHER
                text, *others = (
                    " ".join(each.split())[:_LONGEST_NAME]
                    for each in filter(None, map(tags.get, features.NAME_KEYS))
                )
                named[text, kind, features.in_a_word(tags, kind), tuple(others)].append(shape)
    advance(_COPIED + (1 - _COPIED) * len(_LAYERS) / (len(_LAYERS) + 1))
    shapes = {kind: np.array(own, dtype=object) for kind, own in drawn.items()}
    if not shapes:
        raise InputError(
            f"It has no roads, water or buildings{' near the mission' if cut else ''}. Choose another."
        )
    names = [
        Name(text, kind, what, *spot, others)
        for (text, kind, what, others), own in named.items()
        for spot in _spots(np.array(own, dtype=object))
    ]
    bounds = _bounds(shapes, cut)
    shapes["sea"] = sea_within(shapes.get("coast", np.empty(0, dtype=object)), bounds)
    return Extract(path, shapes, Gazetteer(names), bounds, large, cut)


def _things(copy: Path, layer: str, where: str, cut: Box | None) -> Iterator[tuple[shapely.Geometry, Tags]]:
    outlines, columns = read_layer(copy, layer, where, cut)
    shapes = shapely.from_wkb(outlines, on_invalid="ignore")
    sound = (np.abs(shapely.bounds(shapes)).reshape(-1, 4) <= (180, 90, 180, 90)).all(axis=1)
    rows = zip(*(columns[key][sound].tolist() for key in features.KEYS), strict=True)
    for shape, row in zip(shapes[sound], rows, strict=True):
        yield shape, dict(zip(features.KEYS, row, strict=True))


def _bounds(shapes: dict[str, np.ndarray], cut: Box | None) -> Box:
    """A coast, a river or a lake that touches an extract is often in it whole, so they do not count."""
    local = [own for kind, own in shapes.items() if kind in ("building", "street", "path", "road", "highway")]
    box = shapely.total_bounds(np.concatenate(local or list(shapes.values())))
    if cut is not None:
        box = box.clip(np.tile(cut[:2], 2), np.tile(cut[2:], 2))
    west, south, east, north = box.tolist()
    return west, south, east, north


def _spots(shapes: np.ndarray) -> Iterator[tuple[tuple[float, float], float, float]]:
    """Where things of one name are labelled, each with its size and slope. A street's pieces are joined."""
    linear = shapely.get_dimensions(shapes) == 1
    for shape in shapes[~linear]:
        x, y = shapely.get_coordinates(shapely.point_on_surface(shape))[0].tolist()
        yield (x, y), _DEGREE_M * float(np.sqrt(shape.area * np.cos(np.radians(y)))), 0.0
    if not linear.any():
        return
    for line in shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapes[linear]))):
        xy = shapely.get_coordinates(line)
        steps_m = np.diff(xy, axis=0) * (np.cos(np.radians(xy[0, 1])), 1) * _DEGREE_M
        along_m = np.append(0, np.hypot(*steps_m.T).cumsum())
        count = int(along_m[-1] // _NAME_EVERY_M) + 1
        for at_m in (np.arange(count) + 0.5) / count * along_m[-1]:
            east_m, north_m = steps_m[max(np.searchsorted(along_m, at_m) - 1, 0)]
            x, y = (float(np.interp(at_m, along_m, axis)) for axis in xy.T)
            yield (x, y), float(along_m[-1]), float(np.degrees(np.arctan2(north_m, east_m)))
