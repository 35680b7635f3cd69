"""What keeps the frames of a pan short, and that the map is exact again after it."""

import gc
import threading
import weakref

import numpy as np
import pytest
import shapely
from PySide6.QtCore import QPoint, QRect, QRectF
from PySide6.QtGui import QPainter, QPainterPath
from PySide6.QtTest import QTest

from tests.ui.map.hand import LEFT, PLAIN, local_scenario, plan_on_the_map
from uavplanner_gui.engine.interruption import checkpoint
from uavplanner_gui.ui import tasks
from uavplanner_gui.ui.collector import Collector
from uavplanner_gui.ui.map.background import _YieldingPainter
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.figures import MapFigures
from uavplanner_gui.ui.map.items import CatchUp, Sheet
from uavplanner_gui.ui.map.layers.base import MapLayer, Pace
from uavplanner_gui.ui.map.paint import draw_image, image_of
from uavplanner_gui.ui.map.scene import Scene


def test_a_pan_moves_slow_layers_and_they_end_as_if_drawn_afresh(hand, view, workspace, monkeypatch):
    workspace.open(plan_on_the_map())
    workspace.set_mission_time(100.0)
    before, drawn, layer = hand.screen(), [], view.layers["markers"].layer
    view.layers["markers"].layer = layer._replace(draw=lambda *both: drawn.append(1) or layer.draw(*both))
    with monkeypatch.context() as patch:
        patch.setattr(CatchUp, "give_turns", lambda *_: None)
        hand.drag(QPoint(60, 200), QPoint(100, 170))
        x, y = hand.at((0, 400)).toTuple()
        moved = view.canvas.grab(QRect(x, y, 1, 1)).toImage().pixelColor(0, 0).getRgb()[:3]
        assert view.busy and not drawn and moved == tuple(before[y + 30, x - 40])
    settled = hand.screen()
    for item in view.layers.values():
        item.update()
    assert drawn and np.array_equal(settled, hand.screen())


def test_slow_layers_take_turns_and_quick_ones_need_not(hand, view, workspace):
    workspace.open(plan_on_the_map())
    items = [view.layers[name] for name in ("shapes", "plan", "markers")]

    def turns(cost_s, frames):
        hand.screen()
        catch_up, away, taken = CatchUp(items), hand.state.camera.panned(5, 0), []
        for item in items:
            item.cost_s = cost_s
        for frame in range(frames):
            catch_up.give_turns(away, 1 + frame / 50)
            taken.append(len(items) - len(catch_up.lagging(away)))
        return taken

    assert turns(0.001, 1) == [3]
    # A frame of 20 ms earns 5 ms, so a layer of 12 ms has its turn in every second or third.
    assert turns(0.012, 6) == [1, 1, 2, 2, 3, 3]


def test_a_layer_that_is_slow_to_prepare_does_not_hold_up_the_others(hand, view, workspace):
    ready = threading.Event()

    def draw(painter, scene):
        return scene.cache.get("slow", (), lambda: ready.wait(60) and [])

    view.layers["relief"].layer = MapLayer(draw, lambda scene: (), Pace.BACKGROUND)
    workspace.open(local_scenario(users=[(0, 0, 5)]))
    try:
        for _ in range(3000):
            if view.layers["people"].legend:
                break
            QTest.qWait(10)
        assert view.layers["people"].legend and view.busy
    finally:
        ready.set()
    hand.wait()


def test_a_worker_waits_at_a_checkpoint_until_the_frame_is_done(qtbot, monkeypatch):
    monkeypatch.setattr(tasks, "_LONGEST_WAIT_S", 60)
    task, arrived, passed = tasks.Task(), threading.Event(), threading.Event()
    with qtbot.waitSignal(task.succeeded, timeout=60_000), tasks.right_of_way():
        task.start(lambda *_: (arrived.set(), checkpoint(), passed.set()))
        assert arrived.wait(60) and not passed.wait(0.05)
    assert passed.is_set()
    task.close()


@pytest.mark.parametrize("corners", [5, 150, 700])
def test_paths_in_slices_hold_every_figure_once_and_whole(qapp, monkeypatch, corners):
    monkeypatch.setattr("uavplanner_gui.ui.map.figures.FIGURES_AT_A_TIME", 7)
    turn = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    ring = 400 * np.column_stack([np.cos(turn), np.sin(turn)])
    shifts = np.arange(60)[:, None] * (1, 0)
    figures = MapFigures([shapely.Polygon(ring + by, [ring / 2 + by]) for by in shifts])
    camera, chosen, joined = Camera(width=1000, height=1000), np.arange(60) % 3 > 0, QPainterPath()
    paths = list(figures.paths(camera, chosen))
    for path in paths:
        assert path.contains(QRectF(840, 490, 5, 5)) and not path.intersects(QRectF(520, 490, 5, 5))
        joined.addPath(path)
    assert len(joined.toSubpathPolygons()) == 2 * 40
    assert len(paths) > 1 and joined.elementCount() == figures.path(camera, chosen).elementCount()


@pytest.mark.parametrize("density", [1, 1.25, 2])
def test_a_picture_laid_in_bands_is_the_same_as_one_laid_whole(qapp, density):
    noise = image_of(np.random.default_rng(0).integers(0, 256, (90, 60, 4), dtype=np.uint8))
    layer = MapLayer(lambda painter, scene: draw_image(painter, scene.camera, noise, scene.camera.bounds))
    scene = Scene.of(local_scenario(), camera=Camera(width=200, height=300))
    sheets = [Sheet.of(layer, scene, density, brush) for brush in (QPainter, _YieldingPainter)]
    whole, banded = (np.array(sheet.image.constBits()).astype(int) for sheet in sheets)
    assert whole.any() and np.abs(whole - banded).max() <= 2


def test_garbage_waits_for_a_drag_to_end(hand, view, monkeypatch):
    class Knot:
        pass

    monkeypatch.setattr(gc, "freeze", lambda: None)
    monkeypatch.setattr(gc, "get_count", lambda: (10**6, 0, 0))
    collector, knot = Collector(view), Knot()
    knot.me, alive = knot, weakref.ref(knot)
    del knot
    QTest.mousePress(view.windowHandle(), LEFT, PLAIN, QPoint(60, 200))
    collector.collect()
    held = alive() is not None
    QTest.mouseRelease(view.windowHandle(), LEFT, PLAIN, QPoint(60, 200))
    collector.collect()
    assert held and alive() is None
