"""What to bring to the station."""

from PySide6.QtWidgets import QGridLayout

from uavplanner_gui.ui.results.parts.columns import LOGISTICS, rounded
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.results.parts.table_model import title_html
from uavplanner_gui.ui.widgets import Tile, row, scrolling
from uavplanner_gui.ui.workspace import Workspace

ACROSS = 4


class LogisticsPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.tiles = {
            each.title: Tile(title_html(each.title, each.symbol), each.remark) for each in LOGISTICS
        }
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        for index, tile in enumerate(self.tiles.values()):
            grid.addWidget(tile, *divmod(index, ACROSS))
            grid.setColumnStretch(index % ACROSS, 1)
        self.set_body(row(scrolling(grid, "Logistics")))
        self.watch(workspace.plan_changed)

    def refresh(self) -> None:
        plan = self.plan_or_hint("the batteries, chargers and power it needs", to_fly=True)
        if plan is None:
            return
        for figure in LOGISTICS:
            value = figure.value(plan)
            text = "unknown" if value is None else f"{rounded(value)} {figure.unit}"
            self.tiles[figure.title].value.setText(text.strip())
