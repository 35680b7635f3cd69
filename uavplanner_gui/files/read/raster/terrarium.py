"""Terrain from a server of Terrarium tiles: pictures in which height = 256·R + G + B/256 − 32768."""

import http.client
import io
import math
import urllib.error
import urllib.request
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from uavplanner_gui.files.mbtiles import Tile
from uavplanner_gui.files.read.extent import Extent
from uavplanner_gui.files.read.job import LOADED, ReadJob
from uavplanner_gui.files.read.raster import voids
from uavplanner_gui.files.read.raster.base import Patch, Window
from uavplanner_gui.files.read.raster.placing import around, window_of
from uavplanner_gui.files.read.raster.terrain import terrain_reading
from uavplanner_gui.files.read.reading import Reading
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.terrain import (
    HIGHEST_M,
    LOWEST_M,
    WEB_MERCATOR,
    WEB_MERCATOR_WIDTH,
    Grid,
    Heights,
    bilinear,
)

_CELL_M = 30.0  # the world-wide models are no finer
_TILE_SIZES_PX = (256, 512)
_MOST_TILES = 60
_COARSER_ZOOMS = 3  # to try on a server that stops short
_MOST_TILE_BYTES = 4_000_000
_TIMEOUT_S = 10
_NO_SUCH_TILE = (204, 404)
_LAST_LATITUDE_DEG = 84.0
_MOST_WRONG = 0.01  # of a tile's cells


@dataclass(frozen=True)
class TileServer:
    host: str
    url: Callable[[Tile], str]
    user_agent: str


def fetch_terrain(job: ReadJob, server: TileServer) -> Reading:
    extent = Extent.of(job.options.mission)
    if extent is None or extent.frame.origin is None:
        raise InputError(
            "Terrain is fetched for a place on Earth. Give the service area or the station first."
        )
    if abs(extent.middle[1]) > _LAST_LATITUDE_DEG:
        raise InputError("Tiles do not reach so near a pole. Import a file instead.")
    equator_cell_m = WEB_MERCATOR_WIDTH / _TILE_SIZES_PX[0]
    zoom = math.ceil(math.log2(equator_cell_m * math.cos(math.radians(extent.middle[1])) / _CELL_M))
    while zoom > _COARSER_ZOOMS and _tiles_under(extent, zoom)[1].cells > _MOST_TILES:
        zoom -= 1
    for level in range(zoom, zoom - _COARSER_ZOOMS - 1, -1):
        if patch := _fetched(job, server, extent, level):
            _raise_the_sea(job, patch, extent)
            voids.blank_impossible(patch.values)
            job.note("The server's own model may be coarser than its tiles.")
            return terrain_reading(job, patch)
    raise InputError(f"{server.host} has no tiles for this place. Check the address, or import a file.")


def _tiles_under(extent: Extent, zoom: int) -> tuple[Grid, Window]:
    """A grid with a cell for each tile, and which of the world's they are. Columns may pass its edge."""
    width = WEB_MERCATOR_WIDTH / 2**zoom
    world = Grid(
        (2**zoom, 2**zoom),
        (width, 0, -WEB_MERCATOR_WIDTH / 2, 0, -width, WEB_MERCATOR_WIDTH / 2),
        WEB_MERCATOR,
    )
    tiles, middle = world.cells(extent.positions(extent.room_m)), world.cells(extent.middle)
    tiles[:, 0] -= 2**zoom * np.round((tiles[:, 0] - middle[0]) / 2**zoom)
    tiles[:, 1] = tiles[:, 1].clip(0, 2**zoom - 1)
    window = around(tiles.round(), spare=0)
    assert window is not None
    return world.window(*window), window


def _fetched(job: ReadJob, server: TileServer, extent: Extent, zoom: int) -> Patch | None:
    """None if the server has none of the tiles."""
    grid, (rows, columns) = _tiles_under(extent, zoom)
    places, tiles, opener = list(product(*map(range, grid.shape))), {}, _opener()
    for done, (row, column) in enumerate(places):
        job.advance(LOADED * done / len(places))
        tile = zoom, (columns.start + column) % 2**zoom, rows.start + row
        if (data := _download(job, opener, server, tile)) is not None:
            tiles[row, column] = _heights(server, data)
    if not tiles:
        return None
    size, *others = {len(heights) for heights in tiles.values()}
    if others:
        raise _not_terrarium(server)
    if len(tiles) < len(places):
        job.caution(
            f"The server lacks {len(places) - len(tiles)} of {len(places)} tiles. Their ground is unknown."
        )
    blank = np.full((size, size), np.nan, np.float32)
    values = np.block(
        [[tiles.get((r, c), blank) for c in range(grid.shape[1])] for r in range(grid.shape[0])]
    )
    a, _, c, _, e, f = grid.transform
    cells = Grid((len(values), values.shape[1]), (a / size, 0, c, 0, e / size, f), WEB_MERCATOR)
    window = window_of(cells, extent, extent.room_m)
    assert window is not None
    return Patch(server.host, cells.window(*window), values[window].copy())


class _SameHostOnly(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, request: urllib.request.Request, *answer: Any) -> Any:  # type: ignore[override]
        target = urlsplit(answer[-1])
        if (
            target.scheme not in (request.type, "https")
            or target.hostname != urlsplit(request.full_url).hostname
        ):
            raise InputError(
                f"The server points to {target.hostname or target.scheme}, which is not the one agreed. "
                "Sign in to the network, or give that address."
            )
        return super().redirect_request(request, *answer)


def _opener() -> urllib.request.OpenerDirector:
    import ssl

    import certifi

    trusted = ssl.create_default_context()
    trusted.load_verify_locations(certifi.where())  # a bundled Python may not find the system's
    return urllib.request.build_opener(_SameHostOnly, urllib.request.HTTPSHandler(context=trusted))


def _download(
    job: ReadJob, opener: urllib.request.OpenerDirector, server: TileServer, tile: Tile
) -> bytes | None:
    try:
        request = urllib.request.Request(server.url(tile), headers={"User-Agent": server.user_agent})
        with opener.open(request, timeout=_TIMEOUT_S) as reply:
            data = b""
            while len(data) <= _MOST_TILE_BYTES and (more := reply.read1()):
                job.advance()
                data += more
            return None if reply.status in _NO_SUCH_TILE else data
    except InputError:
        raise
    except urllib.error.HTTPError as error:
        error.close()
        if error.code in _NO_SUCH_TILE:
            return None
        trouble = f"answers {error.code}"
    except (OSError, ValueError, http.client.HTTPException):
        trouble = "cannot be reached"
    raise InputError(f"{server.host} {trouble}. Check the network and the address, or import a file.")


def _heights(server: TileServer, data: bytes) -> Heights:
    from PIL import Image

    try:
        with Image.open(io.BytesIO(data), formats=("PNG", "WEBP")) as image:
            if image.width != image.height or image.width not in _TILE_SIZES_PX:
                raise _not_terrarium(server)
            red, green, blue, opacity = np.asarray(image.convert("RGBA"), np.float32).transpose(2, 0, 1)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise _not_terrarium(server) from None
    heights = 256 * red + green + blue / 256 - 32768
    heights[(opacity < 255) | (heights == -32768)] = np.nan
    if ((heights < LOWEST_M) | (heights > HIGHEST_M)).mean() > _MOST_WRONG:  # a map, or another encoding
        raise _not_terrarium(server)
    return heights


def _not_terrarium(server: TileServer) -> InputError:
    return InputError(
        f"What {server.host} sends is not a whole Terrarium tile. Check the address: "
        "maps and Terrain-RGB tiles cannot be used."
    )


def _raise_the_sea(job: ReadJob, patch: Patch, extent: Extent) -> None:
    """These tiles hold the sea floor. Only where the mission itself lies below sea level is that dry land."""
    mission = job.options.mission
    assert mission is not None
    ashore = [mission.station] if mission.station else mission.all_users[:, :2]
    ground_m = bilinear(patch.values, patch.grid.cells(ashore if len(ashore) else [extent.middle]))
    if (ground_m < voids.SEA_FLOOR_M).mean() <= 0.5 and (below := patch.values < 0).any():
        patch.values[below] = 0
        job.note("These tiles hold the sea floor, so whatever lies below sea level was raised to it.")
