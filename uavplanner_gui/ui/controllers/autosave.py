"""Keeps a copy of unsaved work on disk, written in the background a second after it changes.

Each window has its own file, and holds a lock on it. A file whose lock is free was left by a window
that was killed, or closed during a countdown. A countdown's changes are written at once.
"""

import contextlib
import uuid
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from uavplanner_gui import api
from uavplanner_gui.files.snapshot import Snapshot, has_countdown, snapshot_name, write_snapshot
from uavplanner_gui.model.coverage import traced
from uavplanner_gui.model.errors import PlannerError
from uavplanner_gui.ui.controllers.documents import Documents
from uavplanner_gui.ui.dialogs.message import agrees_to_discard
from uavplanner_gui.ui.folders import data_dir
from uavplanner_gui.ui.log import log_error
from uavplanner_gui.ui.panels.banner import Banner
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
        self._sources = (
            documents.changed,
            workspace.plan_changed,
            workspace.mission_start_changed,
            workspace.ticks_changed,
        )
        for signal in self._sources:
            signal.connect(self._schedule)

    def close(self) -> None:
        """The window is closing in good order. Only a mission that is still running is kept."""
        for signal in self._sources:
            signal.disconnect(self._schedule)
        self._timer.stop()
        self._writing.close()
        if self._workspace.flying:
            self._take_lock()
            try:
                write_snapshot(self._snapshot(), self.path)
            except (OSError, PlannerError) as error:
                log_error(error)
        else:
            remove(self.path)
        self._lock.unlock()

    def _schedule(self) -> None:
        if self._workspace.flying:
            self._timer.start(0)
        elif not self._timer.isActive():  # never postponed, or steady editing would never be saved
            self._timer.start(DELAY_MS)

    def _save(self) -> None:
        if self._writing.running and not self._workspace.flying:
            self._schedule()
            return
        snapshot, path = self._snapshot(), self.path
        if snapshot.plan is None and not self._documents.modified:
            remove(path)
            return
        self._take_lock()
        self._writing.queue(lambda report, should_stop: write_snapshot(snapshot, path))

    def _snapshot(self) -> Snapshot:
        """The plan that is being flown matters more than an edit that it has not taken in."""
        workspace = self._workspace
        plan = workspace.plan if workspace.flying else workspace.fresh_plan
        scenario = workspace.scenario if plan is None else plan.scenario
        return Snapshot(scenario, plan, self._documents.path, workspace.mission_start, workspace.ticks)

    def _take_lock(self) -> None:
        if not self._lock.isLocked():
            with contextlib.suppress(OSError):  # the write will fail too, and say why
                self.path.parent.mkdir(parents=True, exist_ok=True)
            self._lock.tryLock(0)

    def _finish(self, error: Exception | None) -> None:
        if error is None:
            self.trouble.emit("")
            self.written.emit()
        else:
            log_error(error)
            self.trouble.emit(f"Autosave cannot write to {self.path.parent}. Save your work yourself.")


class Recovery(QObject):
    """Offers the work that a killed window left behind. It stays on disk until it is safe or discarded."""

    def __init__(
        self, workspace: Workspace, documents: Documents, autosave: Autosave, banner: Banner
    ) -> None:
        super().__init__(autosave)
        self._workspace, self._documents, self._banner = workspace, documents, banner
        # Holding their locks keeps a second window from offering the same files.
        locks = {path: lock_for(path) for path in autosave_dir().glob(f"*{SUFFIX}")}
        self._locks: dict[Path, QLockFile] = {path: lock for path, lock in locks.items() if lock.tryLock(0)}
        self._waiting = sorted(filter(Path.exists, self._locks), key=lambda path: path.stat().st_mtime)
        self._recovered: list[Path] = []
        autosave.written.connect(self._forget_recovered)
        self._offer()

    def close(self) -> None:
        """What the operator neither recovered nor discarded is offered again at the next start."""
        self._forget_recovered()
        for lock in self._locks.values():
            lock.unlock()

    def _offer(self) -> None:
        if self._waiting:
            newest = self._waiting[-1]
            when = datetime.fromtimestamp(newest.stat().st_mtime)
            cause = (
                "A countdown was running." if has_countdown(newest) else "uavplanner did not close properly."
            )
            self._banner.present(
                f"{cause} “{snapshot_name(newest):.80}” was kept as it stood on {when:%d %B at %H:%M}.",
                "warning",
                {"Recover": self._recover, "Later": self._banner.hide, "Discard": self._discard},
            )

    def _recover(self) -> None:
        path = self._waiting[-1]

        def read() -> Snapshot:
            snapshot = api.open_snapshot(path)
            traced(snapshot.plan)
            return snapshot

        self._documents.read(read, self._show, "the autosave")
        self._offer()  # it stands until the work is really back

    def _show(self, snapshot: Snapshot) -> None:
        self._documents.replace(snapshot.plan or snapshot.scenario, snapshot.origin, saved=False)
        self._workspace.set_mission_start(snapshot.mission_start)
        self._workspace.set_ticks(snapshot.ticks)
        self._workspace.tell("Your work is recovered. Save it to keep it.")
        self._recovered.append(self._waiting.pop())
        self._banner.hide()
        self._offer()

    def _discard(self) -> None:
        self._documents.reading.drop()
        if agrees_to_discard(self._banner.window(), snapshot_name(self._waiting[-1])):
            remove(self._waiting.pop())
        self._offer()

    def _forget_recovered(self) -> None:
        while self._recovered:
            remove(self._recovered.pop())
