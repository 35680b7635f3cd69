"""Everyone, and those whom the plan leaves out and why."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.service import Cause
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer, Pace
from uavplanner_gui.ui.map.left_out import CAUSES, left_out
from uavplanner_gui.ui.map.marks import marks
from uavplanner_gui.ui.map.paint import image_of, tint
from uavplanner_gui.ui.map.plane import Plane
from uavplanner_gui.ui.map.scene import Scene
from uavplanner_gui.ui.theme import Theme

_MOST_DOTS = 6000
_MOST_LARGE_DOTS = 1000
_DOT_SIZES = 5
_CELL_PX = 3
_BLUR_CELLS = (1.0, 9.0)  # the least and the most
_LEVELS = (0, 12, 40, 130, 255)
_OPACITIES = (0, 0, 40, 85, 190)  # at those levels
_OPACITIES_OVER_A_BASEMAP = (0, 0, 26, 50, 84)  # those left out lie over everyone, and both must let it show
_RAMPS = {  # in the light theme, and in the dark. Blue, green and purple are Okabe and Ito's
    "grey": (("#A9B4CB", "#1E2A4F"), ("#51607A", "#B9C6E0")),
    "red": (("#E8857B", "#B3201A"), ("#A83A34", "#F0665B")),
    "amber": (("#F1D08F", "#D98E00"), ("#8F7030", "#F5D655")),
    "blue": (("#8CC4E8", "#0072B2"), ("#2A6288", "#56B4E9")),
    "green": (("#8FD9C2", "#009E73"), ("#1F6B55", "#1FBF92")),
    "purple": (("#E6BCD3", "#CC79A7"), ("#7A4864", "#E3A1C6")),
}
_CAUSE_MARKS = {
    Cause.FULL: ("amber", "square"),
    Cause.INTERFERENCE: ("blue", "cross"),
    Cause.BACKHAUL: ("purple", "diamond"),
    Cause.TERRAIN: ("green", "triangle"),
    Cause.FLEET: ("red", "dot"),
}
_LEAST_SHAPE_PX = 5.5  # a smaller mark reads as a dot


@dataclass(frozen=True, eq=False)
class PlacedPeople:
    xy: Floats  # on the plane
    people: Floats

    @classmethod
    def of(cls, plane: Plane, rows: Floats) -> "PlacedPeople":
        rows = rows[rows[:, 2] > 0]
        return cls(plane.project(rows[:, :2]), rows[:, 2])


@dataclass(frozen=True)
class Look:
    name: str  # for the legend
    dot: str
    ramp: tuple[str, str]  # of a density map, from sparse to dense
    shape: str = "dot"


def _people_inputs(scene: Scene) -> tuple[Any, ...] | None:
    users, clusters = scene.scenario.users, scene.scenario.clusters
    return (
        (users, clusters, "density" in scene.shown, _opacities(scene))
        if "people" in scene.shown and (len(users) or clusters)
        else None
    )


def _draw_people(painter: QPainter, scene: Scene) -> Legend:
    plane, scenario = scene.plane, scene.scenario
    inputs = plane, scenario.users, scenario.clusters
    everyone = scene.cache.get("people", inputs, lambda: PlacedPeople.of(plane, scenario.all_users))
    parts = [(everyone, Look("People", scene.theme.muted, _RAMPS["grey"][scene.theme.dark]))]
    return _draw_crowds(painter, scene, everyone, parts)


def _uncovered_inputs(scene: Scene) -> tuple[Any, ...] | None:
    plan = scene.current_plan
    return (
        (plan, "density" in scene.shown, _opacities(scene)) if plan and "uncovered" in scene.shown else None
    )


def _draw_uncovered(painter: QPainter, scene: Scene) -> Legend:
    plane, plan = scene.plane, scene.current_plan
    assert plan is not None
    everyone, *crowds = scene.cache.get(
        "uncovered",
        (plane, plan),
        lambda: [
            PlacedPeople.of(plane, rows)
            for rows in (plan.scenario.all_users, *(left_out(plan)[cause] for cause in _CAUSE_MARKS))
        ],
    )
    parts = [
        (crowd, _cause_look(cause, scene.theme)) for crowd, cause in zip(crowds, _CAUSE_MARKS, strict=True)
    ]
    return _draw_crowds(painter, scene, everyone, parts)


PEOPLE = MapLayer(_draw_people, _people_inputs, Pace.BACKGROUND)
UNCOVERED = MapLayer(_draw_uncovered, _uncovered_inputs, Pace.BACKGROUND_EXACT)


def _cause_look(cause: Cause, theme: Theme) -> Look:
    colour, shape = _CAUSE_MARKS[cause]
    ramp = _RAMPS[colour][theme.dark]
    return Look(f"Left out: {CAUSES[cause][0]}", ramp[1], ramp, shape=shape)


def _opacities(scene: Scene) -> tuple[int, ...]:
    return _OPACITIES_OVER_A_BASEMAP if scene.basemap and scene.plane.geographic else _OPACITIES


def _key(scene: Scene, look: Look) -> tuple[str, ...]:
    """The ends of the ramp, as faint as they are on the map."""
    ends = zip(look.ramp, _opacities(scene)[-2:], strict=True)
    return tuple(tint(colour, opacity / 255).name(QColor.NameFormat.HexArgb) for colour, opacity in ends)


def _draw_crowds(
    painter: QPainter, scene: Scene, everyone: PlacedPeople, parts: Sequence[tuple[PlacedPeople, Look]]
) -> Legend:
    """`everyone` sets the sizes and the shades, so that a handful of them never looks like a multitude."""
    present = [part for part in parts if len(part[0].people)]
    if present and ("density" in scene.shown or len(everyone.people) > _MOST_DOTS):
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        _draw_densities(painter, scene, everyone, present)
        return [LegendEntry(f"{look.name}, few to many", "ramp", _key(scene, look)) for _, look in present]
    for crowd, look in present:
        _draw_dots(painter, scene.camera, everyone, crowd, look)
    return [LegendEntry(look.name, look.shape, (look.dot,)) for _, look in present]


def _draw_dots(
    painter: QPainter, camera: Camera, everyone: PlacedPeople, crowd: PlacedPeople, look: Look
) -> None:
    """A dot grows with its head count."""
    pixels, most = camera.to_pixels(crowd.xy), everyone.people.max()
    smallest, largest = (3.6, 11) if len(everyone.people) < _MOST_LARGE_DOTS else (3, 6)
    sizes = np.linspace(smallest, min(smallest * max(most, 1) ** 0.25, largest), _DOT_SIZES)
    size_of = np.round(np.sqrt(crowd.people / most) * (_DOT_SIZES - 1))
    visible = camera.sees(pixels)
    for index, size in enumerate(sizes.tolist()):
        chosen = pixels[visible & (size_of == index)]
        least = 0 if look.shape == "dot" else _LEAST_SHAPE_PX
        marks(painter, chosen, look.shape, tint(look.dot, 0.8), max(size, least))


def _draw_densities(
    painter: QPainter, scene: Scene, everyone: PlacedPeople, parts: Sequence[tuple[PlacedPeople, Look]]
) -> None:
    camera = scene.camera
    # Rows that lie far apart need a wide blur to read as a density.
    spacing = np.sqrt(np.ptp(everyone.xy[:, 0]) * np.ptp(everyone.xy[:, 1]) / len(everyone.people))
    sigma = float(np.clip(1.1 * spacing / camera.scale / _CELL_PX, *_BLUR_CELLS))
    counted = _counted(camera, everyone)
    if not counted.any():
        return
    whole = _blurred(counted, sigma)
    dense = np.percentile(whole[counted > 0], 99)
    for crowd, look in parts:
        part = whole if crowd is everyone else _blurred(_counted(camera, crowd), sigma)
        level = np.sqrt(np.minimum(part / dense, 1))  # the root keeps the sparse visible
        colours = pg.ColorMap([0, 1], look.ramp).getLookupTable(nPts=256, alpha=True)
        colours[:, 3] = np.interp(np.arange(256), _LEVELS, _opacities(scene))
        image = image_of(colours[(level * 255).astype(np.uint8)])
        painter.drawImage(QRectF(0, 0, image.width() * _CELL_PX, image.height() * _CELL_PX), image)


def _counted(camera: Camera, crowd: PlacedPeople) -> np.ndarray:
    """The people in each cell of the view."""
    rows, columns = camera.height // _CELL_PX + 1, camera.width // _CELL_PX + 1
    west, _, _, north = camera.bounds
    cell = camera.scale * _CELL_PX
    column, row = (crowd.xy[:, 0] - west) / cell, (north - crowd.xy[:, 1]) / cell
    visible = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
    index = row[visible].astype(np.int64) * columns + column[visible].astype(np.int64)
    return np.bincount(index, crowd.people[visible], rows * columns).reshape(rows, columns)


def _blurred(grid: np.ndarray, sigma: float) -> np.ndarray:
    """A Gaussian blur, written out because scipy is too slow to import for a window that is starting."""
    reach = int(3 * sigma)
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2).astype(np.float32)
    result = grid.astype(np.float32)
    for _ in range(2):
        padded = np.pad(result, ((reach, reach), (0, 0)))
        result = np.zeros_like(result)
        for shift, weight in enumerate(weights):
            result += weight * padded[shift : shift + len(result)]
        result = result.T.copy()
    return result
