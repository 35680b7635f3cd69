"""Rasters as terrain: in metres, cut to the mission, joined, and with the small voids filled."""

import numpy as np

from uavplanner_gui.files.read.extent import Extent
from uavplanner_gui.files.read.job import LOADED, LOCATED, Answer, ReadJob
from uavplanner_gui.files.read.options import UNITS_M, ReadOptions
from uavplanner_gui.files.read.raster import voids
from uavplanner_gui.files.read.raster.base import Patch, Raster, Window
from uavplanner_gui.files.read.raster.meaning import named_as_other, words_of
from uavplanner_gui.files.read.raster.mosaic import finest, joined, span
from uavplanner_gui.files.read.raster.placing import elsewhere, fits, grid_of, window_of
from uavplanner_gui.files.read.reading import Reading
from uavplanner_gui.files.read.vocabulary import length_unit_m
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC, LOCAL
from uavplanner_gui.model.terrain import HIGHEST_M, MAX_CELLS, Grid, Heights, Terrain
from uavplanner_gui.model.words import count

_USUAL_CELLS = 4_000_000  # the room shrinks to stay under this, so that files and plans stay quick
_ROOM_WORTH_MORE_CELLS_M = 1000.0
_HIGHEST_FT = 29_100
_COARSE_M = 50.0
_UNITS = [Answer("Metres", {"unit": "m"}), Answer("Feet", {"unit": "ft"})]


def read_terrain(job: ReadJob, rasters: list[Raster]) -> Reading:
    grids = [grid_of(job, raster) for raster in rasters]
    extent = Extent.of(job.options.mission)
    if extent and not all(fits(grid, extent) for grid in grids):
        own, other = ("plain metres", "longitude and latitude")[:: -1 if extent.frame.origin is None else 1]
        raise InputError(
            f"The terrain is in {own}, but the mission is in {other}. "
            f"Give the terrain's coordinate system ({job.options.flag('crs')})."
        )
    patches = []
    for raster, grid, window in zip(rasters, grids, _windows(job, grids, extent), strict=True):
        if window is None:
            job.note(f"{raster.name} lies away from the mission, and was left out.")
            continue
        values = raster.read(window)
        values *= _unit_m(job, raster, grid, values)
        if wrong := voids.blank_impossible(values):
            job.note(f"{count(wrong, 'cell')} of {raster.name} with no possible height count as voids.")
        patches.append(Patch(raster.name, grid.window(*window), values))
        job.advance(LOADED * len(patches) / len(rasters))
    return terrain_reading(job, joined(job, patches))


def terrain_reading(job: ReadJob, patch: Patch) -> Reading:
    """It takes over the patch's array."""
    heights, (width_m, height_m) = patch.values, patch.grid.cell_m
    if min(heights.shape) < 2:
        raise InputError("The terrain has fewer than 2 × 2 cells at the mission. Choose one that covers it.")
    if zeros := voids.blank_false_zeros(heights, width_m * height_m):
        job.caution(f"Zeros with cliffs all round them, {zeros:,} in all, were taken as missing ground.")
    missing = int(np.isnan(heights).sum())
    if missing == heights.size:
        raise InputError("The terrain has nothing but voids at the mission. Choose one that covers it.")
    job.advance(LOCATED)
    filled = voids.fill_small(heights, width_m * height_m)
    heights.flags.writeable = False
    terrain = Terrain(heights, patch.grid.transform, patch.grid.crs, patch.name, filled)

    coarse = " So coarse a model rounds off summits: keep a generous clearance."
    job.note(f"The cells are {terrain.cell_in_words()}.{coarse if max(terrain.cell_m) > _COARSE_M else ''}")
    if filled:
        job.note(
            f"Small voids, {count(filled, 'cell')} in all, were filled to the highest ground beside each."
        )
    if missing > filled:
        job.note(f"The ground stays unknown in {count(missing - filled, 'cell')}. No drone flies over them.")
    if terrain.range_m[0] < voids.SEA_FLOOR_M:
        job.caution(
            f"The ground goes down to {terrain.range_m[0]:,.0f} m. If that is the sea floor, drones would be "
            "sent too near the water: use terrain that has the water's surface."
        )
    return Reading(
        kind="terrain", crs=LOCAL if terrain.crs == LOCAL else GEOGRAPHIC, terrain=terrain, voids=missing
    )


def both(first: Terrain, second: Terrain) -> tuple[Terrain, list[str]]:
    """As one, and what the operator should know about that."""
    job = ReadJob(ReadOptions())
    patch = joined(job, [Patch(each.source, each.grid, each.heights_m) for each in (first, second)])
    patch.values.flags.writeable = False
    filled = min(first.filled + second.filled, patch.values.size)
    return Terrain(patch.values, patch.grid.transform, patch.grid.crs, patch.name, filled), job.cautions


def _windows(job: ReadJob, grids: list[Grid], extent: Extent | None) -> list[Window | None]:
    """With as much room round the mission as the number of cells allows."""
    for room_m in extent.rooms_m() if extent else [0.0]:
        windows = [window_of(grid, extent, room_m) for grid in grids]
        cut = [grid.window(*window) for grid, window in zip(grids, windows, strict=True) if window]
        if not cut:
            assert extent is not None
            raise elsewhere("terrain", grids[0], extent)
        cells = cut[0].shape[0] * cut[0].shape[1] if len(cut) == 1 else span(finest(cut), cut).cells
        if cells <= (_USUAL_CELLS if room_m > _ROOM_WORTH_MORE_CELLS_M else MAX_CELLS):
            if extent and any(each not in grids for each in cut):
                job.note(
                    f"Kept the terrain within {room_m / 1000:,.2g} km of the mission. "
                    "Import it again if the mission moves further."
                )
            return windows
    remedy = "Use coarser terrain, or a smaller service area" if extent else "Give the service area first"
    raise InputError(
        f"The terrain has {cells:,} cells{' at the mission' if extent else ''}, over the limit of "
        f"{MAX_CELLS:,}. {remedy}, or cut the file down."
    )


def _unit_m(job: ReadJob, raster: Raster, grid: Grid, values: Heights) -> float:
    job.found.open_options.add("unit")
    stated = _stated_unit_m(raster)
    if job.options.unit:
        if stated and not np.isclose(stated, UNITS_M[job.options.unit], rtol=1e-4):
            job.caution(f"{raster.name} names another unit than the {job.options.unit} that it was read in.")
        return UNITS_M[job.options.unit]
    if named_as_other(raster):
        raise job.ask(
            f"By its name, {raster.name} is not terrain. If it is, in which unit are its heights?",
            _UNITS,
        )
    if stated is None:
        if doubt := _doubt(raster, grid, values):
            raise job.ask(f"{raster.name} names no unit for its heights, and {doubt}. Which is it?", _UNITS)
        job.note("The file names no unit for its heights. They were taken as metres.")
    job.found.chosen["unit"] = "m" if stated in (None, 1) else "ft"
    return stated or 1.0


def _stated_unit_m(raster: Raster) -> float | None:
    if raster.holds_heights:
        return 1.0
    if raster.crs and "VERTCRS" in raster.crs:
        from pyproj import CRS

        return CRS(raster.crs).axis_info[-1].unit_conversion_factor
    unit_m = length_unit_m(raster.unit)
    return unit_m if unit_m in UNITS_M.values() else None


def _doubt(raster: Raster, grid: Grid, values: Heights) -> str:
    if raster.unit:
        return f'"{raster.unit:.20}" is not one that is known'
    if any(length_unit_m(word) == UNITS_M["ft"] for word in words_of(raster).split()):
        return "its name speaks of feet"
    if ((values > HIGHEST_M) & (values < _HIGHEST_FT) & (values != 9999)).any():
        return "they are too high for metres"
    if grid.crs in (LOCAL, GEOGRAPHIC):
        return ""
    from pyproj import CRS

    system = CRS(grid.crs)
    if system.is_projected and system.axis_info[0].unit_conversion_factor != 1:
        return "its coordinates are not in metres"
    if system.is_projected and system.datum and system.datum.name.startswith(("North American", "NAD")):
        return "North American models often use feet"
    return ""
