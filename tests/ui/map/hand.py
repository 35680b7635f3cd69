"""A hand on the mouse and an eye on the map. Places are a scenario's positions, or QPoints on the canvas."""

import time
from dataclasses import replace

import numpy as np
import shapely
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QImage, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QToolButton

from tests.ui.results.plans import small_plan
from uavplanner_gui.model.frame import LOCAL
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.map.controls.entry import EntryDialog

Key, LEFT, PLAIN = Qt.Key, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
AREA = shapely.box(-500, -400, 1200, 600)


def local_scenario(**changes):
    return Scenario(crs=LOCAL, area=AREA).replace(**changes)


def plan_on_the_map(users=(), **details):
    """P1 (1000, 0) is circle C1; P2 (0, 400) and P10 (-200, 0) are C2. The radius is 100 m."""
    plan = small_plan(**details)
    return replace(plan, scenario=plan.scenario.replace(area=AREA, users=users))


class Hand:
    def __init__(self, view):
        self.view, self.state = view, view.state

    @property
    def metres(self):
        """How far off a click may be: one pixel, on the ground."""
        return self.state.scene.metres_per_pixel()

    def at(self, place):
        return place if isinstance(place, QPoint) else widget_point(self.view, place)

    def move(self, place):
        QTest.mouseMove(self.view.canvas, self.at(place))
        self.view.canvas.repaint()

    def click(self, *places):
        for place in places:
            QTest.mouseClick(self.view.canvas, LEFT, PLAIN, self.at(place))

    def double_click(self, place):
        """Press, release, double click, release, as a window system sends it."""
        point = QPointF(self.at(place))
        self.click(place)
        second = QMouseEvent(QEvent.Type.MouseButtonDblClick, point, point, LEFT, LEFT, PLAIN)
        QApplication.sendEvent(self.view.canvas, second)
        QTest.mouseRelease(self.view.canvas, LEFT, PLAIN, point.toPoint())

    def drag(self, start, end, meanwhile=lambda: None, button=LEFT):
        start, end = self.at(start), self.at(end)
        QTest.mousePress(self.view.canvas, button, PLAIN, start)
        self.move((start + end) / 2)
        meanwhile()
        self.move(end)
        QTest.mouseRelease(self.view.canvas, button, PLAIN, end)

    def scroll(self, place, notches):
        point, turn = QPointF(self.at(place)), QPoint(0, 120 * notches)
        phase, buttons = Qt.ScrollPhase.NoScrollPhase, Qt.MouseButton.NoButton
        QApplication.sendEvent(
            self.view.canvas, QWheelEvent(point, point, QPoint(), turn, buttons, PLAIN, phase, False)
        )

    def press(self, *keys, modifier=PLAIN):
        for key in keys:
            QTest.keyClick(QApplication.focusWidget() or self.view.canvas, key, modifier)

    def button(self, name):
        QApplication.processEvents()
        (found,) = (each for each in self.view.findChildren(QToolButton) if each.accessibleName() == name)
        assert found.isVisible()
        QTest.mouseClick(found, LEFT)

    def type(self, field, text):
        QTest.mouseClick(field, LEFT)
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Key.Key_Return)

    def go_to(self, text):
        self.type(self.view.strip.go_to, text)

    def from_menu(self, place, title):
        point = self.at(place)
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, self.view.canvas.mapToGlobal(point))
        QApplication.sendEvent(self.view.canvas, event)
        (menu,) = (each for each in self.view.findChildren(QMenu) if each.isVisible())
        (item,) = (each for each in menu.actions() if each.text().startswith(title))
        QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(item).center())

    def dialog(self):
        return next((each for each in self.view.findChildren(EntryDialog) if each.isVisible()), None)

    def confirm(self):
        (default,) = (each for each in self.dialog().buttons.buttons() if each.isDefault())
        QTest.mouseClick(default, LEFT)

    def switch(self, layer):
        next(each for each in self.view.layer_actions if each.data() == layer).trigger()

    def hide(self, layer):
        """One that has no switch."""
        item = self.view.layers[layer]
        item.layer = item.layer._replace(inputs=lambda scene: None)

    def wait(self, until=lambda: True):
        deadline = time.monotonic() + 60
        QApplication.processEvents()
        while self.view.busy or not until():
            assert time.monotonic() < deadline
            time.sleep(0.002)
            QApplication.processEvents()

    def screen(self):
        """Rows of (red, green, blue), once the background work is done."""
        self.wait()
        image = self.view.canvas.grab().toImage().convertToFormat(QImage.Format.Format_RGBX8888)
        return np.array(image.constBits()).reshape(image.height(), image.width(), 4)[..., :3].astype(int)

    def colour(self, place):
        point = self.at(place)
        return self.screen()[point.y(), point.x()]

    def sees(self, colour, place, within_px=2, tolerance=12):
        x, y = self.at(place).toTuple()
        patch = self.screen()[y - within_px : y + within_px + 1, x - within_px : x + within_px + 1]
        return bool((np.abs(patch - QColor(colour).getRgb()[:3]).max(axis=2) <= tolerance).any())

    def legend(self):
        self.screen()
        return [entry.text for entry in self.view.legend()]


def undo_steps(workspace):
    """How many there are. They are all undone and then redone."""
    steps = 0
    while workspace.history.undo_label:
        workspace.undo()
        steps += 1
    for _ in range(steps):
        workspace.redo()
    return steps


def corners(shape):
    return shapely.get_coordinates(shape.exterior)[:-1]


def widget_point(view, position):
    """Where a position of the scenario is on the view's canvas."""
    x, y = view.state.pixels(position)[0].tolist()
    return QPoint(round(x), round(y))
