"""How far from the station a drone can serve."""

from typing import Any

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from shapely import Geometry

from uavplanner_gui.model.errors import PlannerError
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.map.figures import Figures
from uavplanner_gui.ui.map.layers.base import Key, Layer
from uavplanner_gui.ui.map.memo import Memo, same_objects
from uavplanner_gui.ui.map.paint import fill, stroke, tint
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.tasks import Task


class ReachLayer(Layer):
    """A dashed line round the reach. The ground beyond it is shaded."""

    def __init__(self, state: MapState) -> None:
        super().__init__(state, state.workspace.scenario_changed)
        self.known = False
        self.reach: Geometry | None = None  # None when nothing can be reached
        self._inputs: tuple[Any, ...] = ()
        self._figures = Memo(Figures.of_shapes)
        self._task = Task(state)
        self._task.succeeded.connect(self._show)
        self._task.failed.connect(state.workspace.report)

    def refresh(self) -> None:
        super().refresh()
        scenario = self.state.scenario
        wanted = "reach" in self.state.shown and scenario.station is not None
        # Scenarios copy the station's tuple, but not the numbers in it.
        inputs = (
            (*(scenario.station or ()), scenario.drone, scenario.operation, scenario.no_fly) if wanted else ()
        )
        if not same_objects(inputs, self._inputs):
            self._inputs, self.known = inputs, False
            if wanted:
                self._task.queue(lambda report, should_stop: (inputs, _reach(scenario)))

    def draw(self, painter: QPainter) -> None:
        if self.known:
            camera, theme = self.state.camera, self.state.theme
            path = self._figures(self.state.plane, self.reach).path(camera)
            stroke(painter, path, theme.good, 2, dashed=True)
            path.setFillRule(Qt.FillRule.OddEvenFill)
            path.addRect(QRectF(0, 0, camera.width, camera.height))
            fill(painter, path, tint(theme.outline, 0.2))

    def legend(self) -> list[Key]:
        if not self.known:
            return []
        text = "Nothing is in reach" if self.reach is None else "Reach; shaded beyond"
        return [Key(text, "dashes", (self.state.theme.good,))]

    def _show(self, result: tuple[tuple[Any, ...], Geometry | None]) -> None:
        if result[0] is self._inputs:
            self.known, self.reach = True, result[1]
            self.update()


def _reach(scenario: Scenario) -> Geometry | None:
    from uavplanner_gui.engine.prepare import reach  # slow to import, so it waits for the background

    try:
        shape = reach(scenario)
    except PlannerError:  # the drone cannot fly at all; planning says why
        return None
    return None if shape.is_empty else shape
