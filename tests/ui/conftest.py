import gc
import threading
import weakref
from datetime import timedelta
from types import SimpleNamespace

import pytest
import shiboken6
from PySide6.QtCore import QEvent, QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from tests.ui.wall_clock import NOON
from uavplanner_gui.model import clock
from uavplanner_gui.model.errors import PlannerError
from uavplanner_gui.ui import tasks
from uavplanner_gui.ui.theme import LIGHT, apply_theme
from uavplanner_gui.ui.workspace import Workspace

# Qt makes these for itself, and keeps them.
QT_OWN_WIDGETS = {"QTipLabel", "QComboBoxPrivateContainer"}


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Settings, autosaves and caches go here, never to the real home folder."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("UAVPLANNER_HOME", str(folder))
    return folder


@pytest.fixture(autouse=True)
def no_leaks(qapp, monkeypatch):
    """Fails a test that leaves a thread or a timer running, or a widget alive."""
    apply_theme(qapp, LIGHT)
    widgets_before = qapp.topLevelWidgets()
    threads_before = set(threading.enumerate())
    timers = weakref.WeakSet()
    start = QTimer.start

    def start_and_note(timer, *arguments):
        timers.add(timer)
        start(timer, *arguments)

    def leaked_widgets():
        widgets = (widget for widget in qapp.topLevelWidgets() if widget not in widgets_before)
        return [widget for widget in widgets if widget.metaObject().className() not in QT_OWN_WIDGETS]

    monkeypatch.setattr(QTimer, "start", start_and_note)
    # As in the application: the collector must not destroy Qt objects from a worker's thread.
    gc.disable()
    yield
    busy = tasks.busy()
    tasks.stop_all()
    settle()
    gc.collect(0)  # with the collector off, all that this test made is in the youngest generation
    if leaked_widgets():
        gc.collect()
    settle()
    gc.enable()

    leaks = ["a running task"] if busy else []
    threads = set(threading.enumerate()) - threads_before
    leaks += [f"thread {thread.name}" for thread in threads if not thread.name.startswith("Dummy")]
    for timer in timers:
        if shiboken6.isValid(timer) and timer.isActive():
            leaks.append(f"a {timer.interval()} ms timer of {timer.parent()}")
            timer.stop()
    for widget in leaked_widgets():
        leaks.append(f"widget {widget}")
        widget.deleteLater()
    settle()
    assert not leaks, f"The test leaked {', '.join(leaks)}"


@pytest.fixture
def qtbot(qtbot):
    """Its own `wait`, which `waitUntil` calls, ends in a disconnect. That holds a lock of Qt's and asks for
    Python's, and so can deadlock with a worker that makes Qt objects, as the briefing's does.
    """

    def wait(ms):
        loop = QEventLoop()
        QTimer.singleShot(ms, loop.quit)
        loop.exec()

    qtbot.wait = wait
    return qtbot


def settle():
    for _ in range(2):
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def errors():
    """What the workspace was told to report, in order."""
    return []


@pytest.fixture
def workspace(home, no_leaks, errors):
    """An empty workspace. A test fails if it leaves a fault of the program's own in `errors`."""
    workspace = Workspace()
    workspace.reported.connect(errors.append)
    yield workspace
    workspace.deleteLater()
    for error in errors:
        if not isinstance(error, PlannerError):
            raise error


@pytest.fixture
def wall(monkeypatch):
    """The clock stands at `after_s` past noon."""
    wall = SimpleNamespace(after_s=0)
    monkeypatch.setattr(clock, "now", lambda: NOON + timedelta(seconds=wall.after_s))
    return wall
