"""Rasters that tests make for themselves, and a server of terrain tiles on loopback."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import rasterio
import shapely
from pyproj import Transformer
from rasterio import Affine

from tests.tiles import png, position_of
from uavplanner_gui.model.scenario import Scenario

STEP = 0.001


def slope(longitude, latitude):
    """A plane, which bilinear heights follow exactly."""
    return 300 + 900 * ((longitude - 7 + 180) % 360 - 180) + 400 * (latitude - 50)


def mission(longitude=7.05, latitude=50.05, half=0.01):
    return Scenario(
        area=shapely.box(longitude - half, latitude - half, longitude + half, latitude + half),
        station=(longitude - half / 2, latitude),
        users=[(longitude - half / 2, latitude, 30), (longitude + half / 2, latitude, 10)],
    )


def sampled(west=7.0, north=50.1, shape=(100, 100), step=STEP, crs="EPSG:4326", ground=slope):
    """Heights, a transform and a crs, for `geotiff`."""
    x, y = np.meshgrid(west + (np.arange(shape[1]) + 0.5) * step, north - (np.arange(shape[0]) + 0.5) * step)
    degrees = Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)
    return ground(*degrees).astype(np.float32), (step, 0, west, 0, -step, north), crs


def geotiff(path, values, transform, crs, driver="GTiff", edit=lambda dataset: None, **options):
    bands = np.reshape(values, (-1, *np.shape(values)[-2:]))
    size = dict(zip(("count", "height", "width"), bands.shape, strict=True))
    with rasterio.open(
        path, "w", driver, **size, dtype=bands.dtype, crs=crs, transform=Affine(*transform), **options
    ) as dataset:
        edit(dataset)
        dataset.write(bands)
    return path


def terrarium_tile(tile, ground=slope):
    zoom, column, row = tile
    diagonal = [position_of((256 * column + at + 0.5, 256 * row + at + 0.5), zoom) for at in range(256)]
    units = np.round((ground(*np.meshgrid(*np.transpose(diagonal))) + 32768) * 256).astype(int)
    return png(np.dstack([units >> 16, units >> 8 & 255, units & 255]))


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        parts = self.path.removesuffix(".png").split("/")[1:]
        status, headers, body = (
            self.server.answer(tuple(map(int, parts))) if len(parts) == 3 else (404, {}, b"")
        )
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    do_HEAD = do_GET

    def log_message(self, *_):
        pass


@contextmanager
def tile_server(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with HTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.address = f"http://127.0.0.1:{server.server_port}"
        server.asked, server.answer = [], lambda tile: (200, {}, terrarium_tile(tile))
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        try:
            yield server
        finally:
            server.shutdown()
            thread.join()
