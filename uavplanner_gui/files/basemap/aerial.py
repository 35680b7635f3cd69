"""An aerial picture in a GeoTIFF: in colour, grey or with a palette, in any coordinate system."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from uavplanner_gui.files.read.extent import bounds_of
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.raster.gdal import check_storage, explained, gdal_dataset
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.terrain import Grid, checked_transform

Pixels: TypeAlias = NDArray[np.uint8]  # rows of (red, green, blue, opacity), top row first

PREVIEW_PX = 2048  # along the longer side
MOST_PIXELS_A_VIEW = 48_000_000  # where the file has no overviews. A wider view comes from the preview
_PIXELS_AT_A_TIME = 16_000_000
_STRETCH_PERCENT = (1, 99)
_COLOURS = ("red", "green", "blue")
_LONGEST_CREDIT = 200


class Patch(NamedTuple):
    """A part of the picture. (0, 0) of its pixels is at `corner`, and each spans `step` of the file's."""

    pixels: Pixels
    corner: tuple[int, int]
    step: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Aerial:
    """It holds no open file, so any thread may read from it."""

    path: Path
    grid: Grid
    bounds: tuple[float, float, float, float]  # in degrees. East is past 180 if they cross the antimeridian
    attribution: str
    levels: tuple[float, float]  # the values that are shown as black and as white
    has_overviews: bool
    preview: Patch

    def patch(self, corners: Floats, step: float) -> Patch:
        """What holds these (column, row) of the file's pixel corners, at one pixel in `step` or finer."""
        size = self.grid.shape[::-1]
        left, top = np.clip(np.floor(corners.min(axis=0) - 2 * step), 0, size).astype(int).tolist()
        right, bottom = np.clip(np.ceil(corners.max(axis=0) + 2 * step), 0, size).astype(int).tolist()
        width, height, step = right - left, bottom - top, max(step, 1)
        too_slow = not self.has_overviews and width * height > MOST_PIXELS_A_VIEW
        if step >= min(self.preview.step) or too_slow or not width * height:
            return self.preview
        shape = int(np.ceil(height / step)), int(np.ceil(width / step))
        with _opened(self.path) as dataset:
            values, opacity = _read(dataset, ((top, bottom), (left, right)), shape)
            pixels = _coloured(dataset, values, opacity, self.levels)
        return Patch(pixels, (left, top), (width / shape[1], height / shape[0]))


def open_aerial(job: ReadJob, path: Path) -> Aerial:
    with _opened(path) as dataset:
        if dataset.transform.is_identity or not dataset.crs:
            raise InputError(
                "The picture does not say where on Earth it lies, and a world file beside it is not read. "
                "Export it as a GeoTIFF with a coordinate system."
            )
        transform = checked_transform(tuple(dataset.transform)[:6])
        grid = Grid(dataset.shape, transform, dataset.crs.to_wkt(version="WKT2_2019"))
        bounds = _bounds(grid)
        values, opacity = _overview(job, dataset)
        if not opacity.any():
            raise InputError("The picture is blank: all of it is marked as missing. Export it again.")
        levels = _levels(values, opacity)
        step = dataset.width / opacity.shape[1], dataset.height / opacity.shape[0]
        preview = Patch(_coloured(dataset, values, opacity, levels), (0, 0), step)
        credit = " ".join(dataset.tags().get("TIFFTAG_COPYRIGHT", "").split())[:_LONGEST_CREDIT]
        return Aerial(path, grid, bounds, credit, levels, bool(dataset.overviews(1)), preview)


def is_picture(path: Path) -> bool | None:
    """Whether a TIFF is one. None for one band of whole numbers, which may be grey, heights or people."""
    try:
        with _opened(path) as dataset:
            if len(_bands(dataset)) > 1 or dataset.colorinterp[0].name == "palette":
                return True
            return None if dataset.dtypes[0] in ("uint8", "uint16") else False
    except InputError:
        return False


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    try:
        size = path.stat().st_size
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}. Check that its disk is connected.") from None
    with gdal_dataset("GTiff", "picture", lambda: path.open("rb")) as dataset, explained():
        check_storage(dataset, size)
        if "complex" in dataset.dtypes[0]:
            raise InputError("It holds complex numbers, not a picture. Export it in colour or in grey.")
        yield dataset


def _bounds(grid: Grid) -> tuple[float, float, float, float]:
    middle = grid.positions(np.array(grid.shape[::-1]) / 2)
    if not (np.abs(middle) <= (360, 90)).all():
        raise InputError("The picture's coordinates do not fit its coordinate system. Export it again.")
    west, south, east, north = bounds_of(grid)
    return west, max(south, -90), east if east > west else east + 360, min(north, 90)


def _bands(dataset: Any) -> list[int]:
    names = [colour.name for colour in dataset.colorinterp]
    if set(_COLOURS) <= set(names):
        return [names.index(colour) + 1 for colour in _COLOURS]
    return [1, 2, 3] if len(names) - names.count("alpha") >= len(_COLOURS) else [1]


def _overview(job: ReadJob, dataset: Any) -> tuple[np.ndarray, Pixels]:
    """All of it, small. In strips, since a file without overviews has to be read from end to end."""
    height, width = dataset.shape
    step = int(np.ceil(max(height, width) / PREVIEW_PX))
    rows, columns = -(-height // step), -(-width // step)
    at_a_time, strips = max(_PIXELS_AT_A_TIME // (width * step), 1), []
    for first in range(0, rows, at_a_time):
        job.advance(first / rows)
        last = min(first + at_a_time, rows)
        window = (first * height / rows, last * height / rows), (0, width)
        strips.append(_read(dataset, window, (last - first, columns)))
    values, opacity = zip(*strips, strict=True)
    return np.concatenate(values, axis=1), np.concatenate(opacity)


def _read(dataset: Any, window: Any, shape: tuple[int, int]) -> tuple[np.ndarray, Pixels]:
    """The bands and their opacity. GDAL takes them from the overview that suits the shape."""
    bands = _bands(dataset)
    values = dataset.read(bands, window=window, out_shape=(len(bands), *shape))
    opacity = dataset.read_masks(bands, window=window, out_shape=values.shape).max(axis=0)
    return values, opacity * np.isfinite(values).all(axis=0)


def _levels(values: np.ndarray, opacity: Pixels) -> tuple[float, float]:
    if values.dtype == np.uint8 and values.max() > 1:
        return 0, 255
    black, white = np.percentile(values[:, opacity > 0], _STRETCH_PERCENT).tolist()
    return black, white if white > black else black + 1


def _coloured(dataset: Any, values: np.ndarray, opacity: Pixels, levels: tuple[float, float]) -> Pixels:
    pixels = np.empty((*opacity.shape, 4), np.uint8)
    if dataset.colorinterp[0].name == "palette":
        palette = np.array([colour for _, colour in sorted(dataset.colormap(1).items())], np.uint8)
        pixels[:] = palette.take(values[0], axis=0, mode="clip")
    else:
        black, white = levels
        shades = (np.nan_to_num(values.astype(np.float32)) - black) * (255 / (white - black))
        pixels[..., :3] = np.moveaxis(shades.clip(0, 255), 0, -1)
    pixels[..., 3] = opacity
    return pixels
