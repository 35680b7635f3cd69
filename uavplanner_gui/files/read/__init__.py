"""Operators' files: people, areas, no-fly zones, terrain and buildings, in whatever form they arrive.

Every format becomes a `FileTable` (`formats`), whose rows get `Places` (`places`) and are then read as
people (`people`), ground (`outlines`) or `buildings`. Grids of numbers go through `raster` instead.
What cannot be guessed safely is an `AmbiguityError`.
"""

from uavplanner_gui.files.read.apply import apply_reading
from uavplanner_gui.files.read.job import AmbiguityError
from uavplanner_gui.files.read.options import KINDS, Kind, ReadOptions, add_read_options, options_from
from uavplanner_gui.files.read.reader import Origin, Preview, preview, read_file
from uavplanner_gui.files.read.reading import Reading, Skipped

__all__ = [
    "KINDS",
    "AmbiguityError",
    "Kind",
    "Origin",
    "Preview",
    "ReadOptions",
    "Reading",
    "Skipped",
    "add_read_options",
    "apply_reading",
    "options_from",
    "preview",
    "read_file",
]
