"""The service area, the no-fly zones and the clusters."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer, Pace
from uavplanner_gui.ui.map.paint import fill, stroke, tint
from uavplanner_gui.ui.map.scene import Scene

_SMALLEST_CLUSTER_PX = 14  # a smaller rim is hidden by the mark at its centre


def _draw(painter: QPainter, scene: Scene) -> Legend:
    camera, theme = scene.camera, scene.theme
    area = scene.area().path(camera)
    fill(painter, area, tint(theme.accent, 0.02 if scene.basemap else 0.07))
    stroke(painter, area, theme.text, 2)
    clusters = scene.clusters()
    rims = clusters.path(camera, clusters.wider_than(_SMALLEST_CLUSTER_PX * camera.scale))
    stroke(painter, rims, theme.muted, dashed=True)
    if "zones" in scene.shown:
        margins, zones = scene.margins().path(camera), scene.zones().path(camera)
        fill(painter, zones if margins.isEmpty() else margins, tint(theme.danger, 0.1))
        stroke(painter, margins, theme.danger, dashed=True)
        fill(painter, zones, tint(theme.danger, 0.45), Qt.BrushStyle.BDiagPattern)
        stroke(painter, zones, theme.danger, 1.6)
    return _legend(scene)


def _legend(scene: Scene) -> Legend:
    scenario, theme = scene.scenario, scene.theme
    legend = [LegendEntry("Service area", "line", (theme.text,))] if scenario.area is not None else []
    if scenario.no_fly and "zones" in scene.shown:
        margin_m = scenario.operation.no_fly_margin_m
        margin = f", {scene.units.length(margin_m)} margin" if margin_m else ""
        legend.append(LegendEntry(f"No-fly{margin}", "hatch", (theme.danger,)))
    elif scenario.no_fly:
        legend.append(LegendEntry("No-fly zones are hidden", "icon:eye-off", (theme.danger,)))
    return legend


SHAPES = MapLayer(_draw, lambda scene: (scene.scenario, scene.basemap), Pace.KEPT)
