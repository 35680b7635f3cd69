"""Several patches of terrain as one grid."""

import numpy as np

from uavplanner_gui.files.read.extent import edge_cells
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.raster.base import Patch, Window
from uavplanner_gui.files.read.raster.placing import around
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import LOCAL
from uavplanner_gui.model.terrain import MAX_CELLS, Grid, Heights, bilinear

_SAME_LATTICE_CELLS = 0.01
_CELLS_AT_A_TIME = 250_000
_DATUMS_DIFFER_M = 8.0  # two models of the same ground agree better than this
_MOST_NAMES = 3


def finest(grids: list[Grid]) -> Grid:
    return min(grids, key=_cell_m2)


def span(lattice: Grid, grids: list[Grid]) -> Window:
    """The cells of a lattice whose centres lie within the box round some grids."""
    window = around(np.vstack([_on(lattice, grid, edge_cells(grid)) for grid in grids]), spare=-1 + 1e-6)
    if window is None:
        raise InputError("The tiles lie too far apart to be joined. Choose those under the mission.")
    return window


def joined(job: ReadJob, patches: list[Patch]) -> Patch:
    """Tiles on one lattice keep their cells. Others are resampled onto the finest, where it has no height."""
    if len({patch.grid.crs == LOCAL for patch in patches}) > 1:
        raise InputError("Some tiles are in plain metres and some are not. Import them one at a time.")
    by_lattice: dict[Grid, list[Patch]] = {}
    for patch in patches:
        lattice = next((each for each in by_lattice if _offset(each, patch.grid)), patch.grid)
        by_lattice.setdefault(lattice, []).append(patch)
    groups = [by_lattice[lattice] for lattice in sorted(by_lattice, key=_cell_m2)]
    result = _pasted(job, groups[0], [patch.grid for patch in patches])
    for group in groups[1:]:
        coarser = _pasted(job, group, [patch.grid for patch in group])
        _resample(job, coarser, result)
        job.caution(
            f"{coarser.name} has another grid, and was resampled where the finer terrain has no height. "
            "Check that both count heights from the same datum: a step where they meet is not real."
        )
    return result._replace(name=_names(patches))


def _cell_m2(grid: Grid) -> float:
    return float(np.prod(grid.cell_m))


def _names(patches: list[Patch]) -> str:
    names = list(dict.fromkeys(patch.name for patch in patches))
    more = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + (f" and {more} more" if more > 0 else "")


def _on(lattice: Grid, grid: Grid, cells: np.ndarray) -> np.ndarray:
    return lattice.cells(grid.positions(cells))


def _offset(lattice: Grid, grid: Grid) -> tuple[int, int] | None:
    """The (column, row) at which a grid begins on a lattice, if its cells are the lattice's own."""
    rows, columns = grid.shape
    corners = np.array([(0, 0), (columns, 0), (0, rows)], dtype=float)
    shifts = _on(lattice, grid, corners) - corners
    if lattice.crs != grid.crs or not np.abs(shifts - shifts[0].round()).max() < _SAME_LATTICE_CELLS:
        return None
    return round(shifts[0, 0]), round(shifts[0, 1])


def _pasted(job: ReadJob, patches: list[Patch], to_hold: list[Grid]) -> Patch:
    """Where tiles overlap, the higher counts."""
    if len(to_hold) == 1:
        return patches[0]
    lattice = patches[0].grid
    window = span(lattice, to_hold)
    if window.cells > MAX_CELLS:
        raise InputError(
            f"The tiles take {window.cells:,} cells of the finest, over the limit of {MAX_CELLS:,}. "
            "Choose fewer or coarser tiles, or a smaller service area."
        )
    grid = lattice.window(*window)
    values = np.full(grid.shape, np.nan, np.float32)
    for patch in patches:
        column, row = _offset(lattice, patch.grid) or (0, 0)
        place = values[row - window.rows.start :, column - window.columns.start :]
        place = place[: patch.grid.shape[0], : patch.grid.shape[1]]
        _compare(job, patch.name, patch.values - place)
        np.fmax(place, patch.values, out=place)
    return Patch(_names(patches), grid, values)


def _resample(job: ReadJob, source: Patch, target: Patch) -> None:
    if min(source.grid.shape) < 2:
        return
    rows, columns = target.grid.shape
    step, differences = max(_CELLS_AT_A_TIME // columns, 1), []
    for top in range(0, rows, step):
        job.advance()
        place = target.values[top : top + step]
        cells = np.stack(np.meshgrid(np.arange(columns), top + np.arange(len(place))), axis=-1)
        heights = bilinear(source.values, _on(source.grid, target.grid, cells))
        differences.append((heights - place)[::4, ::4].astype(np.float32))
        np.copyto(place, heights, "same_kind", where=np.isnan(place))
    _compare(job, source.name, np.vstack(differences))


def _compare(job: ReadJob, name: str, differences: Heights) -> None:
    known = differences[~np.isnan(differences)]
    if len(known) and abs(step_m := float(np.median(known))) > _DATUMS_DIFFER_M:
        job.caution(
            f"Where they overlap, {name} lies {abs(step_m):,.0f} m {'above' if step_m > 0 else 'below'} the "
            "other terrain. They may differ in datum or unit. Use tiles from one source."
        )
