"""What to bring to the station."""

from uavplanner_gui.ui.results.parts.columns import LOGISTICS
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.results.parts.tiles import FigureTiles
from uavplanner_gui.ui.widgets import row
from uavplanner_gui.ui.workspace import Workspace


class LogisticsPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.figures = FigureTiles(LOGISTICS)
        self.set_body(row(self.figures))
        self.watch(workspace.plan_changed)

    def refresh(self) -> None:
        if plan := self.plan_or_hint("the batteries, chargers and power it needs", to_fly=True):
            self.figures.show_plan(plan)
