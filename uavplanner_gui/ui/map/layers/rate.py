"""The paper's data rate (Eq. 4), of a lone user with no interference, at every place that a drone serves."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.coverage import Coverage, TerrainCoverage, coverage_of
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer, Pace
from uavplanner_gui.ui.map.paint import draw_image, image_of
from uavplanner_gui.ui.map.plane import Plane
from uavplanner_gui.ui.map.scene import Scene

_CELL_PX = 2
_VIRIDIS = ("#440154", "#3B528B", "#21918C", "#5EC962", "#FDE725")  # even to the eye, and colour-blind safe
_OPACITY = 150
_SHADES = 256
_TERRAIN_CELLS = 81  # across a footprint. Odd, so that one lies straight below the drone
_FLAT_CELLS = 3  # the middle and the rim give the range


def _inputs(scene: Scene) -> tuple[Any, ...] | None:
    return (scene.current_plan, scene.units) if scene.current_plan and "rate" in scene.shown else None


def _draw(painter: QPainter, scene: Scene) -> Legend:
    plan, units = scene.current_plan, scene.units
    assert plan is not None
    offers = scene.cache.get("offers", (plan,), lambda: _offers(plan))
    low, high = scene.cache.get("rates", (plan,), lambda: _range_bps(offers))
    if high == 0:
        return []
    rates = _rates_bps(scene.camera, scene.plane, plan, offers)
    colours = pg.ColorMap(None, _VIRIDIS).getLookupTable(nPts=_SHADES, alpha=True)
    rgba = colours[np.round(np.interp(rates, (low, high), (0, _SHADES - 1))).astype(np.uint8)]
    rgba[..., 3] = np.where(rates > 0, _OPACITY, 0)
    draw_image(painter, scene.camera, image_of(rgba), scene.camera.bounds)
    return [LegendEntry(f"Paper's rate, unshared: {units.rate(low)} to {units.rate(high)}", "ramp", _VIRIDIS)]


class _Offer:
    """The rates around one hover point. Over terrain they are dear, and are read from a raster made once."""

    def __init__(self, coverage: Coverage, xy: Floats, radius_m: float) -> None:
        self._coverage, self._xy, self._radius_m = coverage, xy, radius_m
        cells = _TERRAIN_CELLS if isinstance(coverage, TerrainCoverage) else _FLAT_CELLS
        self._cell_m = 2 * radius_m / (cells - 1)
        offsets_m = np.stack(
            np.meshgrid(*[np.linspace(-radius_m, radius_m, cells)] * 2, indexing="ij"), axis=-1
        )
        inward = np.maximum(np.linalg.norm(offsets_m, axis=-1, keepdims=True) / (radius_m * (1 - 1e-9)), 1)
        self.raster_bps = self._exact_bps(offsets_m / inward)  # beyond the rim, that of the rim

    def rates_bps(self, offsets_m: Floats) -> Floats:
        if not isinstance(self._coverage, TerrainCoverage):
            return self._exact_bps(offsets_m)
        cells = np.round((offsets_m + self._radius_m) / self._cell_m).astype(np.int64)
        return self.raster_bps[cells[..., 0], cells[..., 1]]

    def _exact_bps(self, offsets_m: Floats) -> Floats:
        return self._coverage.rate_bps(self._xy, self._xy + offsets_m.reshape(-1, 2)).reshape(
            offsets_m.shape[:-1]
        )


def _offers(plan: Plan) -> list[_Offer]:
    coverage, frame = coverage_of(plan.scenario), plan.scenario.frame
    return [_Offer(coverage, frame.to_metres(each.position), each.footprint.radius_m) for each in plan.points]


def _range_bps(offers: list[_Offer]) -> tuple[float, float]:
    """Over every footprint, so that a colour means the same wherever the map looks."""
    rates = np.array([offer.raster_bps for offer in offers])
    return (float(rates[rates > 0].min()), float(rates.max())) if rates.any() else (0, 0)


def _rates_bps(camera: Camera, plane: Plane, plan: Plan, offers: list[_Offer]) -> Floats:
    """For each cell of the view, the rate from the nearest hover point that serves it, or 0."""
    west, south, east, north = camera.bounds
    columns, rows = camera.width // _CELL_PX, camera.height // _CELL_PX
    xs = west + (np.arange(columns) + 0.5) * (east - west) / columns
    ys = north - (np.arange(rows) + 0.5) * (north - south) / rows
    rates, nearest_m = np.zeros((rows, columns)), np.full((rows, columns), np.inf)
    for point, offer in zip(plan.points, offers, strict=True):
        (x, y), radius_m = plane.project(point.position), point.footprint.radius_m
        east_m, north_m = plane.metres_per_unit(y)
        across_m, up_m = (xs - x) * east_m, (ys - y) * north_m
        window = np.ix_(np.abs(up_m) <= radius_m, np.abs(across_m) <= radius_m)
        offsets_m = np.stack(np.broadcast_arrays(across_m[window[1]], up_m[window[0]]), axis=-1)
        distance_m, offered = np.hypot(offsets_m[..., 0], offsets_m[..., 1]), offer.rates_bps(offsets_m)
        joins = (offered > 0) & (distance_m <= radius_m) & (distance_m < nearest_m[window])
        rates[window] = np.where(joins, offered, rates[window])
        nearest_m[window] = np.where(joins, distance_m, nearest_m[window])
    return rates


RATE = MapLayer(_draw, _inputs, Pace.BACKGROUND_EXACT)
