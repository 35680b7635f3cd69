"""New, Open and Save. Nothing replaces the open scenario until it has been read in full.

Files are written in the background, in the order asked for. Leaving the document waits for them.
"""

import re
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEventLoop, QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QWidget

from uavplanner_gui import api
from uavplanner_gui.model.coverage import traced
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.controllers.recent import RecentFiles
from uavplanner_gui.ui.controllers.writing import write
from uavplanner_gui.ui.dialogs.files import DOCUMENT_FILTER, ask_file_to_read, ask_file_to_write
from uavplanner_gui.ui.dialogs.message import Answer, agrees_to_end_mission, ask_to_save, message_box
from uavplanner_gui.ui.tasks import Task
from uavplanner_gui.ui.workspace import Workspace

EXPORTED_PLAN = "exported-plan.json"


class Documents(QObject):
    changed = Signal()  # the path, or whether there is anything unsaved

    def __init__(self, workspace: Workspace, recent: RecentFiles, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._recent, self._window = workspace, recent, window
        self.path: Path | None = None  # of the scenario file; Save never writes over a plan
        self._saved: Scenario | None = workspace.scenario
        self._saved_plan: Plan | None = None
        self._unwritten: deque[tuple[Scenario | Plan, Path]] = deque()  # the first is being written
        self._failures = 0
        self._writing = Task(self)
        self._writing.succeeded.connect(self._finish_writing)
        self._writing.failed.connect(self._finish_writing)
        self.reading = Task(self)
        self.reading.succeeded.connect(self._finish_reading)
        self.reading.failed.connect(self._refuse)
        workspace.scenario_changed.connect(self.changed)
        recent.chosen.connect(self.open)

    @property
    def modified(self) -> bool:
        return self._workspace.scenario != self._saved

    @property
    def plan_unsaved(self) -> bool:
        plan, saved = self._workspace.plan, self._saved_plan
        if plan is None or not self._workspace.exportable:
            return False
        return saved is None or plan.flights is not saved.flights  # a renamed plan has the same flights

    @property
    def saving(self) -> bool:
        return bool(self._unwritten)

    def may_leave(self) -> bool:
        """Asks about unsaved work. False if the operator wants to stay, or the saving failed."""
        if not self._await_writing():
            return False
        if self.plan_unsaved:
            answer, save = self._ask_about_plan(), self._save_both
        elif self.modified:
            answer, save = ask_to_save(self._window, self._workspace.scenario.name), self.save
        else:
            return True
        return answer == Answer.Discard or (answer == Answer.Save and save() and self._await_writing())

    def start(self, scenario: Scenario) -> bool:
        """Begin on a scenario that has no file."""
        if leaving := self._may_replace():
            self.replace(scenario, None)
        return leaving

    def replace(self, document: Scenario | Plan, path: Path | None, *, saved: bool = True) -> None:
        self.reading.drop()
        self._await_writing()
        self._saved_plan = document if saved and isinstance(document, Plan) else None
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
        if self._may_replace():
            agreed = self._workspace.scenario
            self.reading.start(lambda report, should_stop: (reader(), show, agreed))
            self._workspace.tell(f"Opening {name}…")

    def save(self) -> bool:
        """Like the other ways to save, it says whether the writing has been set going."""
        named = [path for document, path in self._unwritten if isinstance(document, Scenario)]
        path = named[-1] if named else self.path
        return self.save_as() if path is None else self._write(self._workspace.scenario, path)

    def save_as(self) -> bool:
        name = self.path.name if self.path else self._file_name("")
        path = ask_file_to_write(self._window, self._workspace.settings, "Save the scenario", name)
        return path is not None and self._write(self._workspace.scenario, path)

    def save_plan(self) -> bool:
        plan = self._workspace.fresh_plan
        if plan is None:
            return False
        path = ask_file_to_write(
            self._window, self._workspace.settings, "Save the plan", self._file_name(" plan")
        )
        return path is not None and self._write(plan, path)

    def note_export(self, plan: Plan, paths: list[Path]) -> None:
        """A plan that was exported in the form that opens again is saved."""
        if any(path.name == EXPORTED_PLAN for path in paths):
            self._saved_plan = plan

    def _may_replace(self) -> bool:
        return (not self._workspace.flying or agrees_to_end_mission(self._window)) and self.may_leave()

    def _save_both(self) -> bool:
        """A scenario with a file of its own goes there too."""
        if not (self.save_plan() and self._await_writing()):
            return False
        return not self.modified or self.save()

    def _ask_about_plan(self) -> Answer:
        question = f"Save the plan for “{self._workspace.scenario.name:.80}”? "
        if self.path is not None and self.modified:
            question += f"The changes to its scenario will go to {self.path.name} too."
        else:
            question += "Its file will hold the scenario too."
        box = message_box(
            self._window, "Unsaved plan", question, Answer.Save | Answer.Discard | Answer.Cancel
        )
        box.setDefaultButton(Answer.Save)
        answer = Answer(box.exec())
        box.deleteLater()
        return answer

    def _finish_reading(self, read: tuple[Any, Callable[[Any], None], Scenario]) -> None:
        result, show, agreed = read
        if self._workspace.scenario == agreed or self.may_leave():
            show(result)

    def _refuse(self, error: Exception) -> None:
        self._workspace.tell("")
        self._workspace.report(error)

    def _write(self, document: Scenario | Plan, path: Path) -> bool:
        self._unwritten.append((document, path))
        self._write_next()
        return True

    def _write_next(self) -> None:
        if self._unwritten and not self._writing.running:
            document, path = self._unwritten[0]
            self._workspace.tell(f"Saving {path.name}…")
            self._writing.start(lambda report, should_stop: write(document, path))

    def _finish_writing(self, error: Exception | None) -> None:
        document, path = self._unwritten.popleft()
        if error is None:
            self._note_saved(document, path)
        else:
            self._failures += 1
            self._refuse(error)
        self._write_next()

    def _note_saved(self, document: Scenario | Plan, path: Path) -> None:
        if isinstance(document, Scenario):
            self.path, self._saved = path, document
        else:
            self._saved_plan = document
            if self.path in (None, path):  # the plan file holds the whole scenario
                self.path, self._saved = None, document.scenario
        self._recent.add(path)
        self._workspace.tell(f"Saved {path}")
        self.changed.emit()

    def _await_writing(self) -> bool:
        """Whether all that was being written is on disk. The window paints meanwhile, but input waits."""
        failures, loop = self._failures, QEventLoop()
        self._writing.changed.connect(loop.quit)
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        while self._unwritten and loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents) == 0:
            pass
        QApplication.restoreOverrideCursor()
        self._writing.changed.disconnect(loop.quit)
        return not self._unwritten and self._failures == failures

    def _file_name(self, ending: str) -> str:
        name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "-", self._workspace.scenario.name)  # what Windows forbids
        return f"{name[:60].strip('. ') or 'Untitled'}{ending}.json"
