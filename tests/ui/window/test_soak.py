import gc
import random
import weakref

import numpy as np
import shapely
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from tests.ui.window.operator import small_plan
from uavplanner_gui.model.population import Cluster
from uavplanner_gui.ui import tasks


def random_moves(operator, chance):
    """Each move with its weight. Shapes go straight into the workspace; the rest are real events."""
    frame = operator.scenario.frame

    def somewhere():
        return tuple(frame.from_metres((chance.uniform(0, 2300), chance.uniform(-800, 800))))

    def edit(**changes):
        operator.workspace.edit(operator.scenario.replace(**changes), "Edit")

    def type_into(step, name, low, high):
        operator.step(step)
        operator.type(name, str(chance.randint(low, high)))
        operator.keys("Esc")  # some of these values are refused

    def add_zone():
        zone = frame.shape_from_metres(shapely.Point(frame.to_metres(somewhere())).buffer(90, quad_segs=1))
        edit(no_fly=(*operator.scenario.no_fly[-2:], zone))

    def place_station():
        operator.window.stage.map.set_tool("station")
        operator.click_map(somewhere())

    def plan_and_wait():
        operator.keys("F5")
        operator.until(lambda: not operator.workspace.running)

    return {
        lambda: type_into("goal", "Hover points", 0, 5): 3,
        lambda: type_into("conditions", "Wind speed", 0, 14): 2,
        lambda: type_into("radio", "Hover altitude", 60, 130): 2,
        lambda: edit(clusters=(*operator.scenario.clusters[-2:], Cluster(somewhere(), 40, 60))): 2,
        lambda: edit(users=operator.scenario.users[np.arange(len(operator.scenario.users)) != 0]): 1,
        lambda: edit(pinned=chance.choice([(), (somewhere(),)])): 1,
        add_zone: 1,
        place_station: 2,
        lambda: operator.keys("Ctrl+Z"): 5,
        lambda: operator.keys("Ctrl+Y"): 2,
        lambda: operator.keys("F5"): 2,
        lambda: operator.keys("Shift+F5"): 2,
        lambda: operator.keys("Ctrl+R"): 0.5,
        plan_and_wait: 1,
    }


def test_500_random_edits_undos_plans_and_cancels(planned):
    workspace, chance = planned.workspace, random.Random(6)
    first, shown = planned.scenario, []

    def come_to_rest():
        planned.window.planner.abandon()
        planned.until(lambda: not tasks.busy())
        planned.qtbot.wait(20)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
        return len(planned.window.findChildren(QObject))

    workspace.plan_changed.connect(lambda: workspace.plan and shown.append(weakref.ref(workspace.plan)))
    moves, objects = random_moves(planned, chance), []
    for number in range(1, 501):
        planned.window.setUpdatesEnabled(number % 100 < 20)  # painting every step would double the time
        chance.choices(list(moves), list(moves.values()))[0]()
        QApplication.processEvents()
        if planned.window.commands.export_all.isEnabled():
            assert workspace.plan.scenario == workspace.scenario and not workspace.plan.verdict.faults
        if number in (100, 500):
            objects.append(come_to_rest())

    assert objects[1] <= objects[0] + 20
    assert workspace.scenario != first
    while workspace.history.undo_label is not None:
        planned.keys("Ctrl+Z")
    assert workspace.scenario == first and not planned.window.isWindowModified()

    plans = {id(plan): plan for plan in shown}.values()
    planned.keys("Ctrl+N")
    planned.window.documents.replace(small_plan(), None)  # each layer of the map keeps the last that it drew
    planned.window.repaint()
    planned.until(lambda: not planned.window.stage.map.busy)
    come_to_rest()
    assert len(plans) > 5
    assert sum(plan() not in (None, small_plan()) for plan in plans) <= 2  # a hidden view may keep its last
