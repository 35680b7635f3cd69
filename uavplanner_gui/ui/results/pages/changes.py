"""What the last replan changed, and the service that it could not save."""

from uavplanner_gui.model.plan import Gap
from uavplanner_gui.ui.flying.wording import differences, when
from uavplanner_gui.ui.results.parts.columns import time_column, whole
from uavplanner_gui.ui.results.parts.page import Page, bullets
from uavplanner_gui.ui.results.parts.table import ResultTable
from uavplanner_gui.ui.results.parts.table_model import Column
from uavplanner_gui.ui.text import plain_label
from uavplanner_gui.ui.widgets import column, row, scrolling
from uavplanner_gui.ui.workspace import Selection, Workspace

NONE_YET = (
    "Press Report when a launch is late, a drone is lost or grounded, the wind changes, or there is a new "
    "zone or crowd.\nWith no countdown running, it asks for a time and shows what would happen."
)


class ChangesPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.text, self.table = plain_label(wrap=True), ResultTable("Gaps in service")
        self.table.picked.connect(self._pick)
        body = row(scrolling(column(self.text, None), "What is different"), self.table, spacing=14)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        self.set_body(body)
        self.watch(workspace.plan_changed, workspace.mission_start_changed, workspace.units_changed)

    def refresh(self) -> None:
        workspace, start = self.workspace, self.workspace.mission_start
        plan = self.plan_or_hint("what a mishap would do to it", to_fly=True)
        if plan is None:
            return
        if not plan.changes:
            self.show_hint(NONE_YET)
            return
        gone = [
            f"{', '.join(change.gone)}: out of service since {when(start, change.at_s)}."
            for change in plan.changes
            if change.gone
        ]
        whole_service = "" if plan.gaps else "Service has no gap."
        self.text.setText(bullets([*differences(plan, workspace), *gone, whole_service]))
        columns = [
            Column("No service at", lambda gap: gap.point),
            Column("People", lambda gap: plan.point(gap.point).people, whole),
            time_column("From", lambda gap: gap.from_s, start),
            time_column("To", lambda gap: gap.to_s, start),
            Column("For", lambda gap: gap.to_s - gap.from_s, workspace.units.duration, "s"),
        ]
        self.table.fill(columns, plan.felt_gaps)
        self.table.setVisible(bool(plan.gaps))

    def _pick(self, gap: Gap | None) -> None:
        plan = self.workspace.plan
        if plan is not None and gap is not None:
            self.workspace.select(Selection(plan.circles[plan.circle_index(gap.point)].id, gap.point))
