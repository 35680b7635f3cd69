"""Keeps a copy of unsaved work on disk, written in the background a second after it changes.

Each window has its own file, and holds a lock on it. A file whose lock is free was left by a window
that was killed.
"""

import contextlib
import uuid
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from uavplanner_gui.files.snapshot import Snapshot, write_snapshot
from uavplanner_gui.ui.controllers.documents import Documents
from uavplanner_gui.ui.folders import data_dir
from uavplanner_gui.ui.log import log_error
from uavplanner_gui.ui.tasks import Task
from uavplanner_gui.ui.workspace import Workspace

DELAY_MS = 1000
SUFFIX = ".autosave"


def autosave_dir() -> Path:
    return data_dir() / "autosave"


def lock_for(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # held for as long as its process lives, however long that is
    return lock


def remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()


class Autosave(QObject):
    written = Signal()
    trouble = Signal(str)  # empty once it works again

    def __init__(self, workspace: Workspace, documents: Documents, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace, self._documents = workspace, documents
        self.path = autosave_dir() / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = lock_for(self.path)
        self._writing = Task(self)
        self._writing.succeeded.connect(self._finish)
        self._writing.failed.connect(self._finish)
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._save)
        self._sources = (documents.changed, workspace.plan_changed, workspace.mission_start_changed)
        for signal in self._sources:
            signal.connect(self._schedule)

    def close(self) -> None:
        """The window is closing in good order."""
        for signal in self._sources:
            signal.disconnect(self._schedule)
        self._timer.stop()
        self._writing.close()
        remove(self.path)
        self._lock.unlock()

    def _schedule(self) -> None:
        if not self._timer.isActive():  # never postponed, or steady editing would never be saved
            self._timer.start()

    def _save(self) -> None:
        if self._writing.running:
            self._schedule()
            return
        workspace, path = self._workspace, self.path
        plan = workspace.fresh_plan
        if plan is None and not self._documents.modified:
            remove(path)
            return
        if not self._lock.isLocked():
            with contextlib.suppress(OSError):  # the write will fail too, and say why
                path.parent.mkdir(parents=True, exist_ok=True)
            self._lock.tryLock(0)
        snapshot = Snapshot(workspace.scenario, plan, self._documents.path, workspace.mission_start)
        self._writing.start(lambda report, should_stop: write_snapshot(snapshot, path))

    def _finish(self, error: Exception | None) -> None:
        if error is None:
            self.trouble.emit("")
            self.written.emit()
        else:
            log_error(error)
            self.trouble.emit(f"Autosave cannot write to {self.path.parent}. Save your work yourself.")
