"""New, Open and Save. Nothing replaces the open scenario until it has been read in full."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QWidget

from uavplanner_gui import api
from uavplanner_gui.model.coverage import traced
from uavplanner_gui.model.errors import PlannerError
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.controllers.recent import RecentFiles
from uavplanner_gui.ui.dialogs.files import DOCUMENT_FILTER, ask_file_to_read, ask_file_to_write
from uavplanner_gui.ui.dialogs.message import Answer, ask_to_save
from uavplanner_gui.ui.tasks import Task
from uavplanner_gui.ui.workspace import Workspace


class Documents(QObject):
    changed = Signal()  # the path, or whether there is anything unsaved

    def __init__(self, workspace: Workspace, recent: RecentFiles, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._recent, self._window = workspace, recent, window
        self.path: Path | None = None  # of the scenario file; Save never writes over a plan
        self._saved: Scenario | None = workspace.scenario
        self.reading = Task(self)
        self.reading.succeeded.connect(self._finish_reading)
        self.reading.failed.connect(self._refuse)
        workspace.scenario_changed.connect(self.changed)
        recent.chosen.connect(self.open)

    @property
    def modified(self) -> bool:
        return self._workspace.scenario != self._saved

    def may_leave(self) -> bool:
        """Asks about unsaved changes. False if the operator wants to stay, or the saving failed."""
        if not self.modified:
            return True
        answer = ask_to_save(self._window, self._workspace.scenario.name)
        return answer == Answer.Discard or (answer == Answer.Save and self.save())

    def start(self, scenario: Scenario) -> bool:
        """Begin on a scenario that has no file."""
        if leaving := self.may_leave():
            self.replace(scenario, None)
        return leaving

    def replace(self, document: Scenario | Plan, path: Path | None, *, saved: bool = True) -> None:
        self.reading.drop()
        scenario = document.scenario if isinstance(document, Plan) else document
        self.path, self._saved = path, scenario if saved else None
        self._workspace.open(document)
        self.changed.emit()

    def choose_and_open(self) -> None:
        if path := ask_file_to_read(self._window, self._workspace.settings, "Open", DOCUMENT_FILTER):
            self.open(path)

    def open(self, path: Path) -> None:
        def show(document: Scenario | Plan) -> None:
            self.replace(document, path.absolute() if isinstance(document, Scenario) else None)
            self._recent.add(path)
            self._workspace.tell(f"Opened {path.name}")

        self.read(lambda: traced(api.open_file(path)), show, path.name)

    def read(self, reader: Callable[[], Any], show: Callable[[Any], None], name: str) -> None:
        """Run `reader` in the background, and `show` its result once the open work may be left."""
        if self.may_leave():
            agreed = self._workspace.scenario
            self.reading.start(lambda report, should_stop: (reader(), show, agreed))
            self._workspace.tell(f"Opening {name}…")

    def save(self) -> bool:
        return self.save_as() if self.path is None else self._save_scenario(self.path)

    def save_as(self) -> bool:
        name = self.path.name if self.path else self._file_name("")
        path = ask_file_to_write(self._window, self._workspace.settings, "Save the scenario", name)
        return path is not None and self._save_scenario(path)

    def save_plan(self) -> None:
        plan = self._workspace.fresh_plan
        if plan is None:
            return
        path = ask_file_to_write(
            self._window, self._workspace.settings, "Save the plan", self._file_name(" plan")
        )
        if path is not None and self._write(plan, path) and self.path in (None, path):
            self.path, self._saved = None, plan.scenario  # the plan file holds the whole scenario
            self.changed.emit()

    def _finish_reading(self, read: tuple[Any, Callable[[Any], None], Scenario]) -> None:
        result, show, agreed = read
        if self._workspace.scenario == agreed or self.may_leave():
            show(result)

    def _refuse(self, error: Exception) -> None:
        self._workspace.tell("")
        self._workspace.report(error)

    def _save_scenario(self, path: Path) -> bool:
        scenario = self._workspace.scenario
        if written := self._write(scenario, path):
            self.path, self._saved = path, scenario
            self.changed.emit()
        return written

    def _write(self, document: Scenario | Plan, path: Path) -> bool:
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            api.save(document, path)
        except PlannerError as error:
            self._workspace.report(error)
            return False
        finally:
            QApplication.restoreOverrideCursor()
        self._recent.add(path)
        self._workspace.tell(f"Saved {path}")
        return True

    def _file_name(self, ending: str) -> str:
        name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "-", self._workspace.scenario.name)  # what Windows forbids
        return f"{name[:60].strip('. ') or 'Untitled'}{ending}.json"
