"""The one form into which every raster format is brought, and a piece of one in memory."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from uavplanner_gui.model.terrain import Grid, Heights, Transform


class Window(NamedTuple):
    rows: slice
    columns: slice

    @property
    def cells(self) -> int:
        return (self.rows.stop - self.rows.start) * (self.columns.stop - self.columns.start)


@dataclass(frozen=True)
class Raster:
    name: str
    shape: tuple[int, int]
    transform: Transform
    read: Callable[[Window], Heights]  # a new array, with NaN where there is no value
    crs: str | None = None  # where the file says
    unit: str = ""  # of its values, likewise
    description: str = ""
    holds_heights: bool = False  # the format is one for terrain


class Patch(NamedTuple):
    name: str
    grid: Grid
    values: Heights
