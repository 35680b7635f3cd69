"""From raster files to a `Reading`."""

from pathlib import Path

from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.raster.meaning import seems_people
from uavplanner_gui.files.read.raster.opening import open_rasters
from uavplanner_gui.files.read.raster.population import read_population
from uavplanner_gui.files.read.raster.terrain import read_terrain
from uavplanner_gui.files.read.reading import Reading
from uavplanner_gui.model.errors import InputError


def read_rasters(job: ReadJob, paths: tuple[Path, ...]) -> Reading:
    if job.found.kind not in (None, "users", "terrain"):
        raise InputError("This is a raster, which has no outlines. Import it as terrain or as people.")
    with open_rasters(job, paths) as rasters:
        job.found.has_shapes = True
        job.found.kind = job.found.kind or ("users" if seems_people(rasters[0]) else "terrain")
        return (read_population if job.found.kind == "users" else read_terrain)(job, rasters)
