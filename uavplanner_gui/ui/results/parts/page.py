"""A page that does no work while it is hidden."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLayout, QStackedWidget

from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.text import plain_label
from uavplanner_gui.ui.widgets import panel
from uavplanner_gui.ui.workspace import Workspace

NOT_FLYABLE = "This plan has not passed its check and must not be flown. See Checks, then press Plan again."


def bullets(texts: Iterable[str]) -> str:
    return "\n".join(f"• {text}" for text in texts if text)


class Page(QStackedWidget):
    """Shows its body, or a hint at what to do next. A change while it is hidden only marks it out of date."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.hint = plain_label(role="muted", wrap=True)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hint.setContentsMargins(24, 0, 24, 0)
        self.addWidget(self.hint)
        self._out_of_date = True
        workspace.run_started.connect(self._renew_hint)
        workspace.run_finished.connect(self._renew_hint)

    def set_body(self, layout: QLayout) -> None:
        layout.setContentsMargins(8, 4, 8, 3)
        self.addWidget(panel(layout))

    def watch(self, *signals: SignalInstance) -> None:
        for signal in signals:
            signal.connect(self.invalidate)

    def invalidate(self) -> None:
        self._out_of_date = not self.isVisible()
        if self.isVisible():
            self.refresh()

    def refresh(self) -> None:
        raise NotImplementedError

    def shutdown(self) -> None:
        """Stop timers and background work."""

    def show_hint(self, text: str) -> None:
        """An empty text shows the body."""
        self.hint.setText(text)
        self.setCurrentIndex(0 if text else 1)

    def plan_or_hint(self, what: str, *, to_fly: bool = False) -> Plan | None:
        """The plan, with the body shown; or None, with a hint. What crews act on is `to_fly`."""
        plan = self.workspace.plan
        if plan is None:
            self.show_hint("Planning…" if self.workspace.running else f"Press Plan to see {what}.")
        elif to_fly and not plan.flyable:
            self.show_hint(NOT_FLYABLE)
            return None
        else:
            self.show_hint("")
        return plan

    def hasHeightForWidth(self) -> bool:
        """Or a page with wrapped text would scroll below its preferred height, and not only its least."""
        return False

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._out_of_date:
            self.invalidate()

    def _renew_hint(self) -> None:
        if self.workspace.plan is None:
            self.invalidate()
