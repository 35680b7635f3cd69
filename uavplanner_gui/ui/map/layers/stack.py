"""The layers of every map, in their order. One that is added here shows in the window and everywhere else."""

from dataclasses import replace

from PySide6.QtGui import QPainter

from uavplanner_gui.ui.map.layers import (
    basemap,
    buildings,
    drones,
    grid,
    markers,
    names,
    network,
    people,
    plan,
    rate,
    reach,
    relief,
    shapes,
)
from uavplanner_gui.ui.map.layers.base import Legend
from uavplanner_gui.ui.map.scene import Scene

_FOOT_PX = 36  # where a still map has its scale bar and its attribution

LAYERS = {
    "grid": grid.GRID,
    "basemap": basemap.BASEMAP,
    "relief": relief.RELIEF,
    "reach": reach.REACH,
    "grid figures": grid.FIGURES,
    "buildings": buildings.BUILDINGS,
    "people": people.PEOPLE,
    "rate": rate.RATE,
    "uncovered": people.UNCOVERED,
    "shapes": shapes.SHAPES,
    "plan": plan.PLAN,
    "large plan": plan.LARGE_PLAN,
    "backhaul": network.BACKHAUL,
    "masts": buildings.MASTS,
    "markers": markers.MARKERS,
    "channels": network.CHANNELS,
    "drones": drones.DRONES,
    "names": names.NAMES,
}


def paint_scene(painter: QPainter, scene: Scene) -> Legend:
    """All the layers at once, from the painter's origin. Gives their legend, topmost first."""
    legend: Legend = []
    scene = replace(scene, covered=((0, scene.camera.height - _FOOT_PX, scene.camera.width, _FOOT_PX),))
    for layer in LAYERS.values():
        if layer.inputs(scene) is not None:
            painter.save()
            painter.setClipRect(0, 0, scene.camera.width, scene.camera.height)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            legend = layer.draw(painter, scene) + legend
            painter.restore()
    return legend
