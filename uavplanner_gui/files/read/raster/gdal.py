"""GeoTIFF, SRTM and DTED, through rasterio.

GDAL would look beside a raster for sidecars, and some drivers open whatever a file names. So one driver
is allowed, and it sees a file system that holds nothing but this file, under a name of our own.
"""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, Any

import numpy as np

from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.raster.base import Raster, Window
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.terrain import Heights

_SETTINGS = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_GEOREF_SOURCES": "INTERNAL",
    "GDAL_CACHEMAX": 64 * 2**20,
    "GTIFF_REPORT_COMPD_CS": "YES",  # which has the unit of the heights
    "GTIFF_IGNORE_READ_ERRORS": "NO",
    "DTED_VERIFY_CHECKSUM": "YES",
}
_HGT_NAME = re.compile(r"([NS]\d\d)_?([EW]\d{3})", re.I)
_HGT_BYTES = (2 * 1201**2, 2 * 3601**2, 2 * 1801 * 3601)
_DTED_COLUMN_BYTES = 12  # besides its heights
_MOST_BLOCK_BYTES = 256_000_000  # GDAL unpacks a whole block to read one cell of it
_CELLS_AT_A_TIME = 1_000_000
_TRUNCATED = "The file ends too early, as if truncated. Download or copy it again."


@contextmanager
def gdal_raster(
    job: ReadJob, driver: str, name: str, size: int, content: Callable[[], IO[bytes]]
) -> Iterator[Raster]:
    own_name = _hgt_name(name, size) if driver == "SRTMHGT" else "raster"
    with gdal_dataset(driver, own_name, content) as dataset:
        with explained():
            check_storage(dataset, size)
            _check(dataset)
            raster = Raster(
                name,
                dataset.shape,
                tuple(dataset.transform)[:6],
                partial(_read, job, dataset),
                crs=dataset.crs.to_wkt(version="WKT2_2019") if dataset.crs else None,
                unit=dataset.units[0] or _tagged_unit(dataset),
                description=dataset.descriptions[0] or "",
                holds_heights=driver != "GTiff",
            )
        yield raster


@contextmanager
def gdal_dataset(driver: str, own_name: str, content: Callable[[], IO[bytes]]) -> Iterator[Any]:
    """Call `check_storage` before anything else is asked of it."""
    import rasterio

    def opener(path: str, mode: str = "rb") -> IO[bytes]:
        if path != own_name:
            raise FileNotFoundError(path)
        return content()

    with rasterio.Env(**_SETTINGS):
        with explained():
            dataset = rasterio.open(own_name, driver=driver, opener=opener)
        with dataset:
            yield dataset


def _hgt_name(name: str, size: int) -> str:
    if size not in _HGT_BYTES:
        raise InputError(
            f"An SRTM tile has {_HGT_BYTES[0]:,} or {_HGT_BYTES[1]:,} bytes, and this has {size:,}: it is "
            "truncated, or no such tile. Download or copy it again."
        )
    corner = _HGT_NAME.search(name)
    if corner is None:
        raise InputError(
            "Only its name says where an SRTM tile lies. Give it back its name, like N50E007.hgt."
        )
    return f"{corner[1]}{corner[2]}".upper() + ".hgt"


def check_storage(dataset: Any, size: int) -> None:
    # First, since GDAL would open that file as soon as it is asked for a mask or a value.
    if dataset.tags(ns="OVERVIEWS"):
        raise InputError(
            "The raster names another file, which is never opened. Export it as a plain GeoTIFF."
        )
    height, width = dataset.block_shapes[0]
    if height * width * dataset.count * np.dtype(dataset.dtypes[0]).itemsize > _MOST_BLOCK_BYTES:
        raise InputError(
            f"The raster is stored in blocks of {width:,} × {height:,} cells, too large to unpack. "
            "Cut it down to the mission's surroundings first."
        )
    if dataset.driver == "DTED" and dataset.width * (2 * dataset.height + _DTED_COLUMN_BYTES) > size:
        raise InputError(_TRUNCATED)
    last = ((dataset.height - 1) // height, (dataset.width - 1) // width)
    if dataset.driver == "GTiff" and sum(_block_place(dataset, *last)) > size:
        raise InputError(_TRUNCATED)


def _check(dataset: Any) -> None:
    layers = [colour.name for colour in dataset.colorinterp if colour.name != "alpha"]
    if len(layers) != 1 or layers == ["palette"] or "complex" in dataset.dtypes[0]:
        raise InputError(
            "This is a picture, or has several bands. Terrain and people need one number in each cell: "
            "export that band alone."
        )
    if dataset.transform.is_identity:
        raise InputError(
            "The raster does not say where it lies, and a world file beside it is not read. "
            "Export it as a GeoTIFF."
        )


def _tagged_unit(dataset: Any) -> str:
    tags = dataset.tags() | dataset.tags(1)
    return next((value for key, value in tags.items() if key.lower() in ("unit", "units", "unittype")), "")


def _block_place(dataset: Any, row: int, column: int) -> list[int]:
    """Its offset and its length in the file; both 0 for one that was never written."""
    items = (f"BLOCK_{what}_{column}_{row}" for what in ("OFFSET", "SIZE"))
    return [int(dataset.get_tag_item(item, "TIFF", bidx=1) or 0) for item in items]


def _read(job: ReadJob, dataset: Any, window: Window) -> Heights:
    rows, columns = window
    values = np.empty((rows.stop - rows.start, columns.stop - columns.start), np.float32)
    step = max(_CELLS_AT_A_TIME // values.shape[1], 1)
    for first in range(0, len(values), step):
        job.advance()
        part = (rows.start + first, min(rows.start + first + step, rows.stop)), (columns.start, columns.stop)
        with explained():
            stored = dataset.read(1, window=part, masked=True)
        values[first : first + step] = (
            stored.astype(float).filled(np.nan) * dataset.scales[0] + dataset.offsets[0]
        )
    if dataset.driver == "GTiff" and dataset.nodata is None:
        _blank_missing_blocks(job, dataset, window, values)
    return values


def _blank_missing_blocks(job: ReadJob, dataset: Any, window: Window, values: Heights) -> None:
    """GDAL reads them as 0."""
    (rows, columns), (height, width) = window, dataset.block_shapes[0]
    for top in job.watch(range(rows.start // height * height, rows.stop, height)):
        for left in range(columns.start // width * width, columns.stop, width):
            if not all(_block_place(dataset, top // height, left // width)):
                down, across = top - rows.start, left - columns.start
                values[max(down, 0) : down + height, max(across, 0) : across + width] = np.nan


@contextmanager
def explained() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception:  # damage surfaces as errors of many kinds
        raise InputError("The raster is damaged or truncated. Download or copy it again.") from None
