"""Notices when the launches change under a running countdown, whichever tab is open."""

from datetime import datetime

from PySide6.QtCore import QObject, Signal

from uavplanner_gui.model import clock
from uavplanner_gui.model.mission import mission_span_s
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.workspace import Workspace


class CountdownWatch(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.followed = workspace.plan  # the plan that the crew is taken to be flying
        self.changed_at: datetime | None = None  # when another plan took its place
        workspace.plan_changed.connect(self._compare)
        workspace.mission_start_changed.connect(self.accept)
        workspace.carrying_on.connect(self._follow)

    def accept(self) -> None:
        """Follow the plan on show."""
        self.followed, self.changed_at = self._workspace.plan, None
        self.changed.emit()

    def go_back(self) -> None:
        if self.followed is not None:
            self._workspace.show_plan(self.followed, "Go back to the plan being flown")

    def _follow(self, replan: Plan) -> None:
        if self.changed_at is None:
            self.followed = replan

    def _compare(self) -> None:
        plan, start, followed = self._workspace.plan, self._workspace.mission_start, self.followed
        if (
            start is None
            or followed is None
            or clock.elapsed_s(start) > mission_span_s(followed)[1]
            or (plan is not None and plan.flights == followed.flights)
        ):
            self.accept()
        elif self.changed_at is None:
            self.changed_at = clock.now()
            self._workspace.tell("The plan changed while the countdown was running. See Next launches.")
            self.changed.emit()
