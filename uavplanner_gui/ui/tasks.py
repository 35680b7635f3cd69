"""Background work. The function runs in a thread; its signals arrive in the GUI thread."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from typing import Any

from PySide6.QtCore import QObject, Qt, QThread, Signal, Slot

from uavplanner_gui.engine.interruption import interruptible
from uavplanner_gui.model.errors import CancelledError, PlannerError

Work = Callable[[Callable[[Any], None], Callable[[], bool]], Any]  # function(report, should_stop)

# A thread outlives a task that is deleted early: destroying a running QThread aborts the process.
_threads: set["_Thread"] = set()
_importing = threading.Lock()
_window_rests = threading.Event()
_window_rests.set()
_LONGEST_WAIT_S = 0.1
_SHORTEST_TURN_S = 0.003  # or work would come to a halt for as long as frame follows frame
_worker = threading.local()


@contextmanager
def right_of_way() -> Iterator[None]:
    """For the GUI thread, round a frame's work: whoever calls `give_way` meanwhile waits until it is done."""
    _window_rests.clear()
    try:
        yield
    finally:
        _window_rests.set()


def give_way() -> None:
    """For a worker, before it does what would keep Python's lock from the window."""
    if not _window_rests.is_set() and time.perf_counter() > getattr(_worker, "turn_ends_s", 0):
        _window_rests.wait(_LONGEST_WAIT_S)
        _worker.turn_ends_s = time.perf_counter() + _SHORTEST_TURN_S


def _import_engine() -> None:
    """Before any work: two threads that enter a large library by different modules can find it half made."""
    with _importing:
        import_module("uavplanner_gui.engine.solve")


class _Thread(QThread):
    # Each carries `stop` first, by which a task tells the work in hand from work that it has dropped.
    progressed = Signal(object, object)
    ended = Signal(object, object, object)  # then the result and the error

    def __init__(self, function: Work) -> None:
        super().__init__()
        self._function = function
        self.stop, self._dropped = threading.Event(), threading.Event()
        self.ended.connect(self._retire, Qt.ConnectionType.QueuedConnection)
        _threads.add(self)

    def run(self) -> None:
        try:
            _import_engine()
            with interruptible(self._is_given_up):
                result = self._function(partial(self.progressed.emit, self.stop), self.stop.is_set)
        except Exception as error:
            self.ended.emit(self.stop, None, error)
        else:
            self.ended.emit(self.stop, result, None)

    def _is_given_up(self) -> bool:
        """The engine asks this in its long Python loops, which are what would slow a frame."""
        give_way()
        return self._dropped.is_set()

    @Slot()
    def cancel(self) -> None:
        self.stop.set()
        self._dropped.set()

    @Slot()
    def _retire(self) -> None:
        self.wait()
        del self._function  # here, so that whatever it holds is released in the GUI thread
        _threads.discard(self)
        self.deleteLater()


class Task(QObject):
    """Runs one `function(report, should_stop)` at a time. Unless dropped, it ends in `succeeded` or `failed`.

    Deleting the task, or its parent, drops the work.
    """

    progressed = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)
    crashed = Signal(object)  # after `failed`, if the error is a fault in the program
    changed = Signal()  # it started, was asked to stop, ended or was dropped

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._thread: _Thread | None = None
        self._next: Work | None = None
        self._closed = False
        self.stopped = False  # the last run was cut short
        self.problem = ""  # why the last run had no answer, in the operator's words

    @property
    def running(self) -> bool:
        return self._thread is not None

    def start(self, function: Work) -> None:
        """In place of the work in hand, which is dropped."""
        self._forget()
        if not self._closed:
            self._thread = _Thread(function)
            self._thread.progressed.connect(self._progress, Qt.ConnectionType.QueuedConnection)
            self._thread.ended.connect(self._end, Qt.ConnectionType.QueuedConnection)
            self.destroyed.connect(self._thread.cancel)
            self._thread.start()
        self.changed.emit()

    def queue(self, function: Work) -> None:
        """After the work in hand. Of those queued meanwhile, only the last gets its turn."""
        if self.running:
            self._next = function
        else:
            self.start(function)

    def stop(self) -> None:
        """Turn `should_stop()` true. What the function then returns or raises is still delivered."""
        if self._thread is not None:
            self.stopped = True
            self._thread.stop.set()
            self.changed.emit()

    def drop(self) -> None:
        """Stop, and deliver nothing more: not even what is in the event queue already."""
        self._forget()
        self.changed.emit()

    def close(self) -> None:
        """Drop the work in hand, wait until it has returned, and take no more."""
        thread, self._closed = self._thread, True
        self.drop()
        if thread is not None:
            thread.wait()

    def _forget(self) -> None:
        if self._thread is not None:
            self._thread.cancel()
        self._thread = self._next = None
        self.stopped, self.problem = False, ""

    @Slot(object, object)
    def _progress(self, stop: threading.Event, value: object) -> None:
        if self._thread is not None and stop is self._thread.stop:
            self.progressed.emit(value)

    @Slot(object, object, object)
    def _end(self, stop: threading.Event, result: object, error: Exception | None) -> None:
        if self._thread is None or stop is not self._thread.stop:
            return
        self._thread = None
        if self._next is not None:
            self.start(self._next)
        if error is None:
            self.succeeded.emit(result)
        else:
            self.failed.emit(error)
            if not isinstance(error, PlannerError):
                self.crashed.emit(error)
            elif not isinstance(error, CancelledError):
                self.problem = str(error)
        self.changed.emit()


def busy() -> bool:
    """Whether any background work is going on."""
    return any(thread.isRunning() for thread in _threads)


def stop_all() -> None:
    """Cancel all background work and wait until it has stopped."""
    for thread in _threads:
        thread.cancel()
    for thread in list(_threads):
        thread.wait()
