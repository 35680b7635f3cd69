"""The circles, the hover points and the convergence, side by side."""

from uavplanner_gui.ui.results.pages.search import Curve, SearchLog
from uavplanner_gui.ui.results.pages.tables import CirclesPage, PointsPage
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.widgets import row
from uavplanner_gui.ui.workspace import Workspace


class OverviewPage(Page):
    """Its parts look after themselves."""

    def __init__(self, workspace: Workspace, log: SearchLog) -> None:
        super().__init__(workspace)
        self.circles = CirclesPage(workspace, only=("Circle", "Points", "Drones", "Hover time"))
        self.points = PointsPage(workspace, only=("Point", "Circle", "People", "From station"))
        self.curve = Curve(workspace, log, brief=True)
        body = row(self.circles, self.points, self.curve, spacing=0)
        for index, share in enumerate((39, 32, 29)):
            body.setStretch(index, share)
        self.set_body(body)
        body.setContentsMargins(0, 0, 0, 0)

    def refresh(self) -> None:
        self.show_hint("")
