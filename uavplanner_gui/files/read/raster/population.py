"""Rasters as people. Every total is kept, and a coarse cell is spread over its ground."""

import math

import numpy as np

from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.extent import Extent
from uavplanner_gui.files.read.job import COUNTED, Answer, ReadJob
from uavplanner_gui.files.read.raster.base import Raster, Window
from uavplanner_gui.files.read.raster.meaning import is_smooth, named_as_density, named_as_heights
from uavplanner_gui.files.read.raster.placing import elsewhere, fits, grid_of, whole, window_of
from uavplanner_gui.files.read.reading import Reading
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC, LOCAL, ellipsoid
from uavplanner_gui.model.population import MAX_PEOPLE_IN_ROW
from uavplanner_gui.model.terrain import MAX_CELLS, Grid, Heights
from uavplanner_gui.model.words import count

_SPACING_M = 100.0  # the cell of the finer world-wide models
_MOST_ROWS = 500_000  # the spacing grows to stay under this
_TOO_COARSE_M = 300.0
_CROWDED_PER_KM2 = 50_000  # few districts on Earth are, and no whole raster is
_IN_CELLS = Answer("People in each cell", {"density": False})
_PER_KM2 = Answer("People per km²", {"density": True})


def read_population(job: ReadJob, rasters: list[Raster]) -> Reading:
    job.found.open_options.add("density")
    grids = [grid_of(job, raster) for raster in rasters]
    if len({grid.crs == LOCAL for grid in grids}) > 1:
        raise InputError("Some rasters are in plain metres and some are not. Import them one at a time.")
    extent, users, cells = Extent.of(job.options.mission), [], 0
    for raster, grid in zip(rasters, grids, strict=True):
        if raster.holds_heights:
            raise InputError(
                f"{raster.name} holds the heights of the ground, not people. Import it as terrain."
            )
        window = _window(job, grid, extent if extent and fits(grid, extent) else None)
        values, cut = raster.read(window), grid.window(*window)
        centres, people = _people(job, raster, cut, values)
        _refuse_twice(rasters, grids, raster, cut.positions(centres[:: len(centres) // 100 + 1]))
        users.append(_spread(job, cut, centres, people))
        cells += len(people)
        job.advance(COUNTED * len(users) / len(rasters))
    if not cells:
        raise InputError("The raster has nobody in it, or nobody near the mission. Choose another.")
    return Reading(
        kind="users", crs=LOCAL if grids[0].crs == LOCAL else GEOGRAPHIC, users=np.vstack(users), rows=cells
    )


def _window(job: ReadJob, grid: Grid, extent: Extent | None) -> Window:
    """What lies round the service area. With none yet, everything, unless that is too much to spread."""
    everything, mission = whole(grid), job.options.mission
    window = extent and window_of(grid, extent, extent.room_m)
    plenty = everything.cells * math.prod(_parts(grid, _SPACING_M)) > _MOST_ROWS
    if extent and mission and window and window != everything and (mission.area or plenty):
        job.note(
            f"Only the cells within {extent.room_m / 1000:,.2g} km of the mission were read. "
            "Import the file again if the mission moves further."
        )
    else:
        if extent and not window and everything.cells > MAX_CELLS:
            raise elsewhere("raster", grid, extent)
        window = everything
    if window.cells > MAX_CELLS:
        raise InputError(
            f"The raster has {window.cells:,} cells to read, over the limit of {MAX_CELLS:,}. "
            f"Give {'a smaller service area' if extent else 'the service area first'}, or cut the file down."
        )
    return window


def _people(job: ReadJob, raster: Raster, grid: Grid, values: Heights) -> tuple[Floats, Floats]:
    """The (column, row) of each inhabited cell, and its head count."""
    if wrong := int(((values < 0) | (values > MAX_PEOPLE_IN_ROW)).sum()):
        job.note(f"No head count is negative or endless, so {count(wrong, 'cell')} counted as empty.")
    rows, columns = np.nonzero((values > 0) & (values <= MAX_PEOPLE_IN_ROW))
    limits.check_table(len(rows))
    centres, numbers = np.column_stack([columns, rows]).astype(float), values[rows, columns].astype(float)
    areas_km2 = _areas_m2(grid, centres) / 1e6
    on_earth = np.isfinite(areas_km2)
    centres, numbers, areas_km2 = centres[on_earth], numbers[on_earth], areas_km2[on_earth]
    if job.options.density is None and len(numbers):
        if doubt := _doubt(raster, values, float(np.median(numbers / areas_km2))):
            totals = ((_PER_KM2, (numbers * areas_km2).sum()), (_IN_CELLS, numbers.sum()))
            answers = [one._replace(label=f"{one.label}: {total:,.0f} in all") for one, total in totals]
            raise job.ask(f"{doubt} What do the cells of {raster.name} hold?", answers)
        job.note(
            f"Each number was read as the people in its cell, not per km² ({job.options.flag('density')})."
        )
    job.found.chosen["density"] = bool(job.options.density)
    if job.options.density:
        job.note(
            "A density counts for its whole cell, water too, which overstates a coast. Counts are better."
        )
    return centres, numbers * areas_km2 if job.options.density else numbers


def _doubt(raster: Raster, values: Heights, per_km2: float) -> str:
    if named_as_density(raster):
        return "It looks like a density."
    if named_as_heights(raster):
        return "It looks like terrain, which is imported as such."
    if per_km2 > _CROWDED_PER_KM2:
        terrain = " It may also be terrain." if is_smooth(values, otherwise=False) else ""
        return f"As head counts, its numbers would mean {per_km2:,.0f} people per km².{terrain}"
    return ""


def _refuse_twice(rasters: list[Raster], grids: list[Grid], own: Raster, positions: Floats) -> None:
    """Two years or two sexes of one place are not tiles."""
    for other, grid in zip(rasters, grids, strict=True):
        cells = grid.cells(positions)
        inside = ((cells > -0.5) & (cells < np.array(grid.shape[::-1]) - 0.5)).all(axis=1)
        if other is not own and inside.any():
            raise InputError(
                f"{own.name} and {other.name} overlap, so people would be counted twice. Import one."
            )


def _areas_m2(grid: Grid, centres: Floats) -> Floats:
    if grid.crs == LOCAL:
        a, b, _, d, e, _ = grid.transform
        return np.full(len(centres), abs(a * e - b * d))
    middles = grid.positions(centres).T
    (first, _, across_m), (second, _, down_m) = (
        ellipsoid().inv(*middles, *grid.positions(centres + half).T) for half in np.eye(2) / 2
    )
    return 4 * across_m * down_m * np.abs(np.sin(np.radians(first - second)))


def _parts(grid: Grid, spacing_m: float) -> list[int]:
    return [max(round(size_m / spacing_m), 1) for size_m in grid.cell_m]


def _spread(job: ReadJob, grid: Grid, centres: Floats, people: Floats) -> Floats:
    spacing_m = _SPACING_M
    while len(people) * math.prod(_parts(grid, spacing_m)) > max(_MOST_ROWS, len(people)):
        spacing_m *= 1.1
    parts, (width_m, height_m) = _parts(grid, spacing_m), grid.cell_m
    offsets = np.stack(np.meshgrid(*((np.arange(n) + 0.5) / n - 0.5 for n in parts)), axis=-1).reshape(-1, 2)
    apart_m = max(width_m / parts[0], height_m / parts[1])
    cells = f"The cells are {width_m:,.0f} × {height_m:,.0f} m"
    job.note(
        f"{cells}, and each was spread evenly over {len(offsets)} places."
        if len(offsets) > 1
        else f"{cells}."
    )
    if apart_m > _TOO_COARSE_M:
        job.caution(
            f"So wide a raster leaves its people in places {apart_m:,.0f} m apart, which is too coarse to "
            "plan with. Give the service area, and import it again."
        )
    xy = grid.positions(centres[:, None] + offsets)
    xy = np.where(np.isfinite(xy), xy, grid.positions(centres)[:, None])  # at the edge of a world map
    return np.column_stack([xy.reshape(-1, 2), np.repeat(people / len(offsets), len(offsets))])
