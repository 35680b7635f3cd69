"""Starts the window."""

import signal
import sys
from pathlib import Path
from types import TracebackType

import shiboken6
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from uavplanner_gui import __version__
from uavplanner_gui.ui.collector import Collector
from uavplanner_gui.ui.icons import application_icon
from uavplanner_gui.ui.tasks import stop_all
from uavplanner_gui.ui.window import MainWindow
from uavplanner_gui.ui.workspace import Workspace

# A frame lets go of Python's lock many times. With a worker busy in Python, it waits one interval
# each time to get it back, and the usual 5 ms would add up to a frozen map.
_SWITCH_INTERVAL_S = 2e-4
_WARM_UP_AFTER_MS = 200  # once the first frame is on the screen


def start(path: Path | None) -> MainWindow:
    """Set up the process and show the window. The caller runs the event loop."""
    application = QApplication.instance() or QApplication(sys.argv[:1])
    application.setApplicationName("uavplanner")
    application.setApplicationVersion(__version__)
    QApplication.setDesktopFileName("uavplanner")
    QApplication.setWindowIcon(application_icon())
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    workspace = Workspace(application)

    def report_uncaught(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, Exception):
            workspace.report(error)
        else:
            sys.__excepthook__(kind, error, trace)

    window = MainWindow(workspace)
    Collector(window)
    sys.excepthook = report_uncaught
    window.show()
    if path is not None:
        window.documents.open(path)
    QTimer.singleShot(_WARM_UP_AFTER_MS, window, window.planner.warm_up)
    return window


def run(path: Path | None) -> int:
    """Show the window, on a scenario or plan if one is given, until it is closed."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C in the terminal ends it; the autosave remains
    window = start(path)
    status = QApplication.exec()
    stop_all()
    shiboken6.delete(window)  # now, while the application is whole
    return status
