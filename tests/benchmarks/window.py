"""How quickly the window appears, pans and replans. Run it on a real display, or under Xvfb."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time

import numpy as np
import shapely

from uavplanner_gui.model import presets
from uavplanner_gui.model.frame import Frame
from uavplanner_gui.model.parameters import Goal, SolverOptions
from uavplanner_gui.model.population import poisson_clusters
from uavplanner_gui.model.scenario import Scenario

_FRAME_S = 1 / 60

# The program as it is started, cut short when the window has first been painted.
FIRST_FRAME = """
import os
from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QApplication

class Watch(QObject):
    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint:
            QTimer.singleShot(0, lambda: os._exit(0))
        return False

import uavplanner_gui.cli
from uavplanner_gui.ui.app import start
window, watch = start(None), Watch()
window.installEventFilter(watch)
QApplication.exec()
"""


def district(users, points, side_m):
    frame, area = Frame((24.94, 60.17)), shapely.box(0, 0, side_m, side_m)
    rows = poisson_clusters(area, users, 2 * points, side_m / 30, seed=1)
    return Scenario(
        area=frame.shape_from_metres(area),
        station=tuple(frame.from_metres((side_m / 2, side_m / 2))),
        users=np.column_stack([frame.from_metres(rows[:, :2]), rows[:, 2]]),
        operation=presets.field_operation().replace(radius_m=200),
        goal=Goal(kind="coverage", points=points),
    )


def wait(condition):
    """In a real event loop, which lets go of Python's lock as the program's own does."""
    from PySide6.QtCore import QEventLoop, QTimer

    loop, poll = QEventLoop(), QTimer(interval=2)
    poll.timeout.connect(lambda: condition() and loop.quit())
    poll.start()
    loop.exec()
    poll.stop()


def start_times_s(repeats):
    times_s = []
    for _ in range(repeats):
        began_s = time.perf_counter()
        subprocess.run([sys.executable, "-c", FIRST_FRAME], check=True)
        times_s.append(time.perf_counter() - began_s)
    return times_s


def drag_times_s(view, grip, goes_on, reach_px=150):
    """Drag round a circle. Each frame is timed from when it was due, so a stall between frames counts too."""
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    times_s, due_s = [], time.perf_counter()
    QTest.mousePress(view.canvas, Qt.MouseButton.LeftButton, pos=grip)
    while len(times_s) < 120 or goes_on():
        turn = len(times_s) / 15
        at = grip + QPoint(round(reach_px * (1 - np.cos(turn))), round(reach_px / 3 * np.sin(turn)))
        QTest.mouseMove(view.canvas, at)
        QApplication.processEvents()
        times_s.append(time.perf_counter() - due_s)
        due_s = max(due_s + _FRAME_S, time.perf_counter())
        wait(lambda due_s=due_s: time.perf_counter() >= due_s)
    QTest.mouseRelease(view.canvas, Qt.MouseButton.LeftButton, pos=grip)
    return times_s


def pan_times_s(window, goes_on=lambda: False):
    from PySide6.QtCore import QPoint

    view, cameras = window.stage.map, set()
    view.set_tool("select")
    connection = view.state.moved.connect(lambda: cameras.add(view.state.camera))
    times_s = drag_times_s(view, QPoint(60, view.canvas.height() // 2), goes_on)
    view.state.disconnect(connection)
    if len(cameras) < 50:
        raise SystemExit("The drag did not pan the map.")
    return times_s


def frame_times_s(window):
    """Through every phase of a run, to its end."""
    window.documents.replace(district(100_000, 100, 5000), None)
    window.planner.plan()
    return pan_times_s(window, lambda: window.workspace.running)


def follow_times_s(window, drags, rest_s):
    """Drag the station: until the first draft is painted, and from the release until the verified plan is."""
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest

    workspace, view, left = window.workspace, window.stage.map, Qt.MouseButton.LeftButton
    window.documents.replace(district(5000, 20, 3000), None)
    window.planner.plan()
    wait(lambda: not workspace.running)

    def until(condition):
        began_s = time.perf_counter()
        wait(condition)
        view.canvas.repaint()
        return time.perf_counter() - began_s

    def pause(time_s):
        end_s = time.perf_counter() + time_s
        wait(lambda: time.perf_counter() >= end_s)

    drafts_s, plans_s = [], []
    for drag in range(drags):
        pause(0.3)
        at = QPoint(*view.state.pixels(workspace.scenario.station)[0].round().astype(int).tolist())
        step = QPoint(round(3 * np.cos(2 * drag + rest_s)), round(3 * np.sin(2 * drag + rest_s)))
        QTest.mousePress(view.canvas, left, pos=at)
        QTest.mouseMove(view.canvas, at := at + 3 * step)
        drafts_s.append(until(lambda: workspace.draft))
        for _ in range(15):
            pause(_FRAME_S)
            QTest.mouseMove(view.canvas, at := at + step)
        pause(rest_s)
        began_s = time.perf_counter()
        QTest.mouseRelease(view.canvas, left, pos=at)
        until(lambda: not workspace.running)
        plans_s.append(time.perf_counter() - began_s)
        if not workspace.exportable:
            raise SystemExit(f"Replanning failed: {window.planner.problem}")
    return drafts_s, plans_s


def stop_times_s(window):
    """From Stop until the window says so, and until the worker rests, at moments spread over every phase."""
    from uavplanner_gui.ui import tasks

    workspace = window.workspace
    workspace.set_solver_options(SolverOptions(time_limit_s=3))  # so that the later phases come sooner

    def run_for(time_s):
        window.documents.replace(district(100_000, 200, 7000), None)
        window.planner.plan()
        began_s = time.perf_counter()
        wait(lambda: time.perf_counter() >= began_s + time_s or not workspace.running)
        return time.perf_counter() - began_s

    whole_s, shown_s, rested_s = run_for(np.inf), [], []
    for share in (0.002, 0.02, 0.06, 0.12, 0.25, 0.45, 0.7, 0.9):
        run_for(share * whole_s)
        began_s = time.perf_counter()
        window.commands.stop.trigger()
        wait(lambda: not workspace.running)
        window.repaint()
        shown_s.append(time.perf_counter() - began_s)
        wait(lambda: not tasks.busy())
        rested_s.append(time.perf_counter() - began_s)
    workspace.set_solver_options(SolverOptions())
    return shown_s, rested_s


def row(title, times_s, target):
    figures_s = statistics.median(times_s), np.percentile(times_s, 95), max(times_s)
    cells = " | ".join(f"{1000 * figure:,.0f} ms" for figure in figures_s)
    print(f"| {title} | {len(times_s)} | {cells} | {target} |", flush=True)


def main(argv=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5, help="starts of the program; twice as many edits")
    repeats = parser.parse_args(argv).repeats
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as home:
        os.environ["UAVPLANNER_HOME"] = home
        print(
            "| The window | Samples | Median | 95th percentile | Worst | Target |\n|---|---|---|---|---|---|"
        )
        row("Until it appears", start_times_s(repeats), "about 2,000 ms")

        from uavplanner_gui.engine.precompile import warm_up
        from uavplanner_gui.ui.app import start

        warm_up()
        window = start(None)
        window.showNormal()
        window.resize(1366, 740)
        for rest_s in (0.0, 0.3):
            drafts_s, plans_s = follow_times_s(window, 2 * repeats, rest_s)
            row("The first draft of a drag, 20 points and 5,000 users", drafts_s, "100 ms")
            row(f"Verified after letting go, with a rest of {rest_s} s", plans_s, "500 ms")
        shown_s, rested_s = stop_times_s(window)
        row("Stop at 200 points, until the window says so", shown_s, "300 ms")
        row("The same, until the worker rests", rested_s, "")
        row("A frame of panning, 100,000 users and a solve running", frame_times_s(window), "under 50 ms")
        window.documents.replace(Scenario(), None)  # or closing would ask about the plan
        window.close()
    return 0


if __name__ == "__main__":
    sys.exit(main())
