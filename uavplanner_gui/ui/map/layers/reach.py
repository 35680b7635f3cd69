"""How far from the station a drone can serve."""

from typing import Any

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from shapely import Geometry

from uavplanner_gui.model.errors import PlannerError
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.layers.base import Legend, LegendEntry, MapLayer, Pace
from uavplanner_gui.ui.map.paint import fill, stroke, tint
from uavplanner_gui.ui.map.scene import Scene


def _inputs(scene: Scene) -> tuple[Any, ...] | None:
    scenario = scene.scenario
    if "reach" not in scene.shown or scenario.station is None:
        return None
    # Scenarios copy the station's tuple, but not the numbers in it.
    obstacles = scenario.no_fly, scenario.terrain, scenario.buildings
    return *scenario.station, scenario.drone, scenario.operation, *obstacles


def _draw(painter: QPainter, scene: Scene) -> Legend:
    """A dashed line round the reach. The ground beyond it is shaded."""
    camera, theme, inputs = scene.camera, scene.theme, (scene.plane, *(_inputs(scene) or ()))
    reach = scene.cache.get(
        "reach", inputs, lambda: MapFigures.of_shapes(scene.plane, _reach(scene.scenario))
    )
    path = reach.path(camera)
    stroke(painter, path, theme.good, 2, dashed=True)
    path.setFillRule(Qt.FillRule.OddEvenFill)
    path.addRect(QRectF(0, 0, camera.width, camera.height))
    fill(painter, path, tint(theme.outline, 0.2))
    return [
        LegendEntry("Reach; shaded beyond" if len(reach) else "Nothing is in reach", "dashes", (theme.good,))
    ]


def _reach(scenario: Scenario) -> Geometry | None:
    from uavplanner_gui.engine.prepare import reach  # slow to import, so it waits for the background

    try:
        shape = reach(scenario)
    except PlannerError:  # the drone cannot fly at all; planning says why
        return None
    return None if shape.is_empty else shape


REACH = MapLayer(_draw, _inputs, Pace.BACKGROUND_EXACT)
