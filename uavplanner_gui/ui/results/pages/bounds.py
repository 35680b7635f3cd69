"""How good the plan is beside its bounds and the paper, and what the model leaves out."""

from uavplanner_gui.model import words
from uavplanner_gui.ui.results.parts.columns import PAPER_FIGURES
from uavplanner_gui.ui.results.parts.page import Page, bullets
from uavplanner_gui.ui.results.parts.tiles import FigureTiles
from uavplanner_gui.ui.text import plain_label
from uavplanner_gui.ui.widgets import column, row, scrolling
from uavplanner_gui.ui.workspace import Workspace


class BoundsPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.bounds, self.limits = plain_label(wrap=True), plain_label(wrap=True)
        self.figures = FigureTiles(PAPER_FIGURES)
        bounds = scrolling(column(plain_label("Bounds", "heading"), self.bounds, None), "The bounds")
        limits = scrolling(column(plain_label("Limits", "heading"), self.limits, None), "The limits")
        body = row(bounds, self.figures, limits, spacing=16)
        for index, share in enumerate((26, 34, 40)):
            body.setStretch(index, share)
        self.set_body(body)
        self.watch(workspace.plan_changed, workspace.units_changed)

    def refresh(self) -> None:
        plan = self.plan_or_hint("how near it comes to the best possible")
        if plan is None:
            return
        self.limits.setText(bullets(map(self.workspace.units.reworded, words.limits(plan.scenario))))
        self.figures.setVisible(plan.flyable)
        self.figures.show_plan(plan)
        self.bounds.setText(
            bullets((words.fleet(plan), words.coverage_bound(plan)))
            if plan.flyable
            else "A plan that has not passed its check has no bounds."
        )
