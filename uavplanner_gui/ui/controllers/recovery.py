"""Offers the work that a killed window left behind. It stays on disk until it is safe or discarded."""

from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject

from uavplanner_gui import api
from uavplanner_gui.files.snapshot import Snapshot, snapshot_name
from uavplanner_gui.ui.controllers.autosave import SUFFIX, Autosave, autosave_dir, lock_for, remove
from uavplanner_gui.ui.controllers.documents import Documents
from uavplanner_gui.ui.dialogs.message import agrees_to_discard
from uavplanner_gui.ui.panels.banner import Banner
from uavplanner_gui.ui.workspace import Workspace


class Recovery(QObject):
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
            self._banner.present(
                f"uavplanner did not close properly. “{snapshot_name(newest):.80}” was kept as it stood on "
                f"{when:%d %B at %H:%M}.",
                "warning",
                {"Recover": self._recover, "Later": self._banner.hide, "Discard": self._discard},
            )

    def _recover(self) -> None:
        path = self._waiting[-1]
        self._documents.read(lambda: api.open_snapshot(path), self._show, "the autosave")
        self._offer()  # it stands until the work is really back

    def _show(self, snapshot: Snapshot) -> None:
        self._documents.replace(snapshot.plan or snapshot.scenario, snapshot.origin, saved=False)
        self._workspace.set_mission_start(snapshot.mission_start)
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
