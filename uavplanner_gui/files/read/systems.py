"""Coordinate systems: which one a file is in, and the way from it to longitude and latitude."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from uavplanner_gui.files.grid_references import utm_crs
from uavplanner_gui.files.read.job import AmbiguityError, Answer, ReadJob
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC, LOCAL, near_longitude
from uavplanner_gui.model.scenario import MAX_COORDINATE_M
from uavplanner_gui.model.terrain import NAMES_A_FILE

_HOME_SLACK_DEG = 6  # countries use one zone well beyond its nominal edges
_MOST_SPREAD_DEG = 15


@dataclass(frozen=True)
class System:
    code: str
    name: str
    in_degrees: bool = False
    north_first: bool = False  # surveyors there call the northing x
    home: tuple[float, float, float, float] | None = None  # west, south, east, north
    transformer: Any = None
    unit_m: float = 1.0

    def convert(self, xy: Floats) -> Floats:
        """To the scenario's coordinates."""
        if self.transformer is None or len(xy) == 0:
            return xy
        return np.column_stack(self.transformer.transform(xy[:, 0], xy[:, 1]))

    def fits(self, xy: Floats) -> NDArray[np.bool_]:
        """Whether coordinates lie where this system is used."""
        if self.code == LOCAL:
            return np.abs(xy).max(axis=1) <= MAX_COORDINATE_M
        if self.in_degrees:
            return in_range(xy)
        converted = self.convert(xy)
        on_earth = in_range(converted)
        longitude, latitude = np.where(on_earth[:, None], converted, 0).T
        west, south, east, north = self.home or (-180, -90, 180, 90)
        half_width = ((east - west) % 360 or 360) / 2
        across = np.abs(near_longitude(longitude - west - half_width, 0)) * np.cos(np.radians(latitude))
        up = np.abs(latitude - (south + north) / 2) - (north - south) / 2
        return on_earth & (across <= half_width + _HOME_SLACK_DEG) & (up <= _HOME_SLACK_DEG)


WGS84 = System(GEOGRAPHIC, "longitude and latitude", in_degrees=True)
PLAIN_METRES = System(LOCAL, "plain metres")


def in_range(xy: Floats) -> NDArray[np.bool_]:
    """Data from the Pacific may count longitudes on past 180."""
    longitudes = np.abs(xy[:, 0])
    limit = 360 if np.count_nonzero(longitudes > 170) > len(xy) / 2 else 180
    return (longitudes <= limit) & (np.abs(xy[:, 1]) <= 90)


def choose_system(job: ReadJob, stated: str | None, xy: Floats, are_lengths: bool) -> System:
    """`stated` is what the file says or implies, and `xy` a sample of its coordinates, in either order."""
    own = None if stated is None or NAMES_A_FILE.search(stated) else _system(stated)
    could_be_degrees = not are_lengths and max(in_range(xy).mean(), in_range(xy[:, ::-1]).mean()) >= 0.5
    if job.options.crs:
        return _given_system(job, job.options.crs, own, could_be_degrees and _like_degrees(xy))
    if job.options.in_metres and (
        own is None or (own is WGS84 and not (could_be_degrees and _like_degrees(xy)))
    ):
        return PLAIN_METRES
    if own is not None and (could_be_degrees or not own.in_degrees):
        return own
    if stated is None and could_be_degrees and _like_degrees(xy):
        job.note("The file names no coordinate system. Its numbers were taken as degrees on WGS 84.")
        return WGS84
    raise _which_system(job, xy, could_be_degrees)


def _given_system(job: ReadJob, code: str, own: System | None, like_degrees: bool) -> System:
    system, flag = _system(code), job.options.flag("crs")
    if system is None:
        raise InputError(
            f'"{code:.60}" is not a coordinate system that can be used ({flag}). '
            f"Give a code like EPSG:32633, or {LOCAL} for plain metres."
        )
    if like_degrees and not system.in_degrees and (system.code != LOCAL or (own and own.in_degrees)):
        raise InputError(
            f"The file holds degrees, not {system.name}. Leave out {flag}, or give {GEOGRAPHIC}."
        )
    if own not in (None, WGS84) and own.name != system.name:
        job.note(f"The file says that it is in {own.name}, but was read as {system.name}.")
    return system


def _like_degrees(xy: Floats) -> bool:
    """Small numbers may also be metres. Degrees have decimals, and lie close together."""
    middle = xy[len(xy) // 2]
    offsets = near_longitude(xy - middle, 0)
    spread = np.subtract(*np.percentile(offsets, [90, 10], axis=0))
    return bool((spread <= _MOST_SPREAD_DEG).all() and (np.abs(xy * 2 - np.round(xy * 2)) > 0).mean() > 0.25)


def _which_system(job: ReadJob, xy: Floats, could_be_degrees: bool) -> AmbiguityError:
    answers = [Answer("Degrees of longitude and latitude", {"crs": GEOGRAPHIC})] if could_be_degrees else []
    if job.options.near is not None and 1e5 <= np.median(xy.min(axis=1)) <= 9e5:
        answers.append(Answer("The UTM zone of this mission", {"crs": utm_crs(job.options.near)}))
    answers.append(Answer("Plain metres, with no place on Earth", {"crs": LOCAL}))
    return job.ask(
        f"Which coordinate system is ({xy[0, 0]:.10g}, {xy[0, 1]:.10g}) in? The file does not say. "
        "Whoever made it will know the code, like EPSG:32633 for UTM zone 33 north.",
        answers,
        open_option="crs",
    )


def _system(code: str) -> System | None:
    """None for a system that is unknown, or is not tied to the Earth."""
    code = code.strip()
    if code.lower() == LOCAL:
        return PLAIN_METRES
    if code.upper().replace(" ", "") in (GEOGRAPHIC, "4326", "WGS84"):
        return WGS84
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    try:
        crs = CRS.from_user_input(code)
        if not (crs.is_geographic or crs.is_projected) or crs.name.lower().startswith("undefined"):
            return None
        transformer = Transformer.from_crs(crs, GEOGRAPHIC, always_xy=True)
    except (ProjError, ValueError):
        return None
    home = crs.area_of_use.bounds if crs.area_of_use else None
    short_code = code.upper() if len(code) < 20 else crs.name
    axis = crs.axis_info[0]
    unit_m = 1.0 if crs.is_geographic else axis.unit_conversion_factor
    return System(
        short_code, crs.name, crs.is_geographic, axis.direction == "north", home, transformer, unit_m
    )
