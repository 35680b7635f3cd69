"""The steps in order. One is open at a time, and finishing it opens the next."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QFrame, QScrollArea, QWidget

from uavplanner_gui.model.readiness import missing_steps
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.forms.fields import finish_typing
from uavplanner_gui.ui.panels.card import StepCard
from uavplanner_gui.ui.panels.conditions import ConditionsStep
from uavplanner_gui.ui.panels.drones import DronesStep
from uavplanner_gui.ui.panels.goal import GoalStep
from uavplanner_gui.ui.panels.outlines import AreaStep, ZonesStep
from uavplanner_gui.ui.panels.people import PeopleStep
from uavplanner_gui.ui.panels.radio import RadioStep
from uavplanner_gui.ui.panels.station import StationStep
from uavplanner_gui.ui.panels.step import Tools
from uavplanner_gui.ui.widgets import column
from uavplanner_gui.ui.workspace import Workspace

STEPS = (AreaStep, StationStep, PeopleStep, DronesStep, GoalStep, RadioStep, ZonesStep, ConditionsStep)


class StepList(QScrollArea):
    def __init__(self, workspace: Workspace, actions: Actions, tools: Tools, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._missing = missing_steps(workspace.scenario)
        self.opened: str | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        content = QWidget()
        self.setWidget(content)
        self.cards = {kind.key: StepCard(kind(workspace, actions, tools), content) for kind in STEPS}
        content.setLayout(column(*self.cards.values(), None, spacing=0, margins=(8, 0, 8, 0)))
        for number, (key, card) in enumerate(self.cards.items(), 1):
            card.header.clicked.connect(lambda checked, key=key: self._toggle(key))
            QShortcut(QKeySequence(f"Ctrl+{number}"), self).activated.connect(lambda key=key: self._jump(key))

        workspace.scenario_changed.connect(self._follow)
        workspace.scenario_opened.connect(self.open_next)
        workspace.units_changed.connect(self._refresh)
        self._refresh()
        self.open_next()

    def open_step(self, key: str | None) -> None:
        focus = QApplication.focusWidget()
        if focus is not None and self.isAncestorOf(focus) and (target := key or self.opened):
            self.cards[target].header.setFocus()  # or hiding its panel would pass it to whatever comes next
        self.opened = key
        for each, card in self.cards.items():
            card.set_open(each == key)
        QTimer.singleShot(0, self, self._reveal)  # once the cards have their new sizes

    def open_next(self) -> None:
        """The first step that is not done; then the goal, which differs from mission to mission."""
        self.open_step(next(iter(self._missing), GoalStep.key))

    def _toggle(self, key: str) -> None:
        wanted = None if key == self.opened else key
        if finish_typing():  # a refusal must stay in view
            self.open_step(wanted)
        self.cards[key].header.setChecked(key == self.opened)

    def _jump(self, key: str) -> None:
        if finish_typing():
            self.open_step(key)
            self.cards[key].header.setFocus()

    def _reveal(self) -> None:
        if self.opened is not None:
            card, bar = self.cards[self.opened], self.verticalScrollBar()
            bottom_in_view = card.y() + card.sizeHint().height() - self.viewport().height()
            bar.setValue(min(card.y(), max(bar.value(), bottom_in_view)))

    def _follow(self) -> None:
        before, self._missing = self._missing, missing_steps(self._workspace.scenario)
        self._refresh()
        if self.opened in before and self.opened not in self._missing:
            self.open_next()

    def _refresh(self) -> None:
        for card in self.cards.values():
            card.refresh()
