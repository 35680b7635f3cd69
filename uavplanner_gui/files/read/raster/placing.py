"""Where a raster lies, and which of its cells a mission needs."""

import numpy as np

from uavplanner_gui.files.read.extent import Extent, middle_of, place_in_words
from uavplanner_gui.files.read.job import Answer, ReadJob
from uavplanner_gui.files.read.raster.base import Raster, Window
from uavplanner_gui.files.read.systems import choose_system, in_range
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC, LOCAL
from uavplanner_gui.model.terrain import Grid, checked_transform

_WIDEST_CELL_DEG = 0.2  # and the narrowest in metres
_NARROWEST_CELL_M = 0.01
_SPARE_CELLS = 2
_MOST_STRETCH = 10  # of a cell, from the middle of its grid to the mission


def grid_of(job: ReadJob, raster: Raster) -> Grid:
    transform = a, b, c, d, e, f = checked_transform(raster.transform)
    column, row = np.outer(raster.shape[::-1], [0.3, 0.5, 0.7])
    samples = np.column_stack([a * column + b * row + c, d * column + e * row + f])
    are_lengths = raster.crs is None and not job.options.crs and np.hypot(a, d) > _WIDEST_CELL_DEG
    system = choose_system(job, raster.crs, samples, bool(are_lengths))
    crs = (
        system.code if system.code in (LOCAL, GEOGRAPHIC) else _shortest(job.options.crs or raster.crs or "")
    )
    job.found.chosen["crs"] = crs if crs == GEOGRAPHIC else system.code
    grid = Grid(raster.shape, transform, crs)
    if crs != LOCAL and not (system.fits(samples).any() and min(grid.cell_m) > _NARROWEST_CELL_M):
        degrees = Answer("Degrees of longitude and latitude", {"crs": GEOGRAPHIC})
        raise job.ask(
            f"The raster's coordinates, like ({samples[1, 0]:.10g}, {samples[1, 1]:.10g}), do not fit "
            f"{system.name}. Which coordinate system is it in?",
            [degrees] if in_range(samples).all() else [],
            "crs",
        )
    return grid


def fits(grid: Grid, extent: Extent) -> bool:
    """Whether both are at real coordinates, or both in plain metres."""
    return (grid.crs == LOCAL) == (extent.frame.origin is None)


def whole(grid: Grid) -> Window:
    return Window(slice(0, grid.shape[0]), slice(0, grid.shape[1]))


def around(cells: Floats, spare: float = _SPARE_CELLS) -> Window | None:
    """The window on some (column, row), which may reach beyond their grid."""
    cells = cells[np.isfinite(cells).all(axis=1)]
    if not len(cells):
        return None
    (left, top), (right, bottom) = np.floor(cells.min(axis=0) - spare), np.ceil(cells.max(axis=0) + spare)
    return Window(slice(int(top), int(bottom) + 1), slice(int(left), int(right) + 1))


def common(first: Window, second: Window) -> Window | None:
    rows, columns = (
        slice(max(a.start, b.start), min(a.stop, b.stop)) for a, b in zip(first, second, strict=True)
    )
    return Window(rows, columns) if rows.start < rows.stop and columns.start < columns.stop else None


def window_of(grid: Grid, extent: Extent | None, room_m: float) -> Window | None:
    """None if the grid has nothing there."""
    if extent is None:
        return whole(grid)
    cells, (west, south, east, north) = grid.cells(extent.positions(room_m)), extent.box
    # Where a projection is cut, neighbours land a world apart. Only those on the middle's side count.
    farthest = _MOST_STRETCH * (east - west + north - south + 2 * room_m) / min(grid.cell_m)
    wanted = around(cells[np.hypot(*(cells - grid.cells(extent.middle)).T) < farthest])
    return wanted and common(wanted, whole(grid))


def elsewhere(what: str, grid: Grid, extent: Extent) -> InputError:
    middle, crs = middle_of(grid), grid.crs
    distance_m = np.hypot(*(extent.frame.to_metres(middle) - extent.frame.to_metres(extent.middle)))
    return InputError(
        f"The {what} misses the mission: it lies around {place_in_words(middle, crs)}, and the mission "
        f"{distance_m / 1000:,.0f} km from there, around {place_in_words(extent.middle, crs)}. "
        "Choose the file for that place, or check its coordinate system."
    )


def _shortest(crs: str) -> str:
    """Its code where it has one, so that two spellings of one system are known to be the same."""
    from pyproj import CRS

    flat = CRS(crs).to_2d()
    code = flat.to_authority(min_confidence=90)
    return ":".join(code) if code else flat.to_wkt()
