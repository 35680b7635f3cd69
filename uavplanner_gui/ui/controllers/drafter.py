"""Makes the plan follow a drag: rough drafts while the pointer moves, and the real run while it rests."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal, SignalInstance

from uavplanner_gui.ui.controllers.runs import Sketch, Solve
from uavplanner_gui.ui.log import log_error
from uavplanner_gui.ui.tasks import Task
from uavplanner_gui.ui.workspace import Draft, Workspace


class Drafter(QObject):
    """A hand rests before it lets go, so the run that the release will ask for can be well under way.

    That run is silent until it is claimed. Then these signals tell all that it has done, and does.
    """

    progressed = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._sketching, self._solving = Task(self), Task(self)
        self._early: Solve | None = None
        self._claimed = False
        self._untold: list[tuple[SignalInstance, object]] = []
        self._sketching.succeeded.connect(self._sketched)
        self._sketching.crashed.connect(log_error)
        self._solving.progressed.connect(partial(self._hear, self.progressed))
        self._solving.succeeded.connect(partial(self._hear, self.succeeded))
        self._solving.failed.connect(partial(self._hear, self.failed))

    def follow(self, wanted: bool) -> None:
        """The workspace's proposal has changed."""
        proposal, plan = self._workspace.proposal, self._workspace.plan
        if not self._claimed:
            self._drop_early()
        if wanted and proposal is not None and plan is not None:
            self._sketching.queue(Sketch(proposal, plan))
        else:
            self._sketching.drop()
            self._workspace.set_draft(None)

    def claim(self, run: object) -> bool:
        """Whether this very run has been begun already."""
        if not self._claimed and run == self._early:
            self._claimed = True
            QTimer.singleShot(0, self, self._tell)
        return self._claimed

    def release(self) -> None:
        """The claimed run has ended, or is no longer wanted."""
        if self._claimed:
            self._drop_early()

    def _sketched(self, draft: Draft) -> None:
        workspace = self._workspace
        workspace.set_draft(draft)
        if draft.scenario is not None and not self._sketching.running and not workspace.running:
            self._early = Solve(draft.scenario, workspace.solver_options, workspace.plan, live=True)
            self._solving.start(self._early)

    def _hear(self, signal: SignalInstance, value: object) -> None:
        self._untold.append((signal, value))
        self._tell()

    def _tell(self) -> None:
        while self._claimed and self._untold:
            signal, value = self._untold.pop(0)
            signal.emit(value)

    def _drop_early(self) -> None:
        self._solving.drop()
        self._early, self._claimed, self._untold = None, False, []
