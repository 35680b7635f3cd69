"""A plan's figures on a row of cards."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.results.parts.columns import Figure
from uavplanner_gui.ui.results.parts.table_model import title_html
from uavplanner_gui.ui.widgets import Tile, row


class FigureTiles(QWidget):
    def __init__(self, figures: Sequence[Figure]) -> None:
        super().__init__()
        self._figures = figures
        self.tiles = {each.title: Tile(title_html(each.title, each.symbol), each.remark) for each in figures}
        layout = row()
        for tile in self.tiles.values():
            layout.addWidget(tile, 1)
        self.setLayout(layout)

    def show_plan(self, plan: Plan) -> None:
        for figure in self._figures:
            value = figure.value(plan)
            self.tiles[figure.title].value.setText("unknown" if value is None else figure.text(value))
            had = getattr(plan.scenario.operation, figure.limit) if figure.limit else None
            self.tiles[figure.title].remark.say(f"The team has {had:,}" if had else figure.remark)
