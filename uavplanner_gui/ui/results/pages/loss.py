"""What if a drone is lost."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from uavplanner_gui.model import words
from uavplanner_gui.model.coverage import traced
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.results.parts.columns import whole
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.tasks import Task
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import Tile, button, column, panel, row
from uavplanner_gui.ui.workspace import Workspace

if TYPE_CHECKING:
    from uavplanner_gui.engine.questions import Loss


def _work(plan: Plan, report: object, should_stop: Callable[[], bool]) -> Loss:
    from uavplanner_gui.engine.questions import lose_drone  # slow to import

    loss = lose_drone(plan, should_stop=should_stop)
    traced(loss.plan)
    return loss


class LossPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._asked: Plan | None = None  # the plan that the running job starts from
        self._result: tuple[Plan, Loss] | None = None  # the earlier plan, and what became of it
        self.job = Task(self)
        self.job.crashed.connect(workspace.report)
        self.job.succeeded.connect(self._adopt)

        self.lose_button = button("A drone is lost", "quadcopter", "Replan with one drone fewer.", self.start)
        self.stop_button = button("Cancel", "stop", "Leave the plan as it is.", self.job.drop)
        self.back_button = button("Back to the earlier plan", "undo", "As before the loss.", self._go_back)
        self.message = plain_label(wrap=True)
        self.drones, self.moved = Tile("Drones"), Tile("Hover points moved")
        self.lost, self.connected = Tile("People who lose service"), Tile("People connected")
        self._tiles = panel(row(self.lost, self.moved, self.drones, self.connected))
        top = row(self.lose_button, self.stop_button, self.back_button, self.message, spacing=8)
        top.setStretchFactor(self.message, 1)
        self.set_body(column(top, self._tiles, None))
        self.watch(self.job.changed, workspace.units_changed)
        workspace.plan_changed.connect(self._drop_if_outdated)

    def start(self) -> None:
        plan = self.workspace.plan
        if plan is not None and plan.flyable and not self.workspace.stale and not self.job.running:
            self._asked = plan
            self.job.start(partial(_work, plan))

    def shutdown(self) -> None:
        self.job.drop()

    def refresh(self) -> None:
        if self.plan_or_hint("what the loss of a drone would do to it", to_fly=True) is None:
            return
        running = self.job.running
        self.lose_button.setText("Another drone is lost" if self._result else "A drone is lost")
        self.lose_button.setEnabled(not running and not self.workspace.stale)
        self.stop_button.setVisible(running)
        self.back_button.setVisible(self._result is not None)
        self._tiles.setVisible(self._result is not None)
        self.message.setText(self._message())
        set_role(self.message, "danger" if self.job.problem else "" if self._result else "muted")
        if self._result is not None:
            before, loss = self._result
            for tile, value, remark in (
                (self.lost, loss.people_lost, "Marked on the map" if len(loss.lost_users) else ""),
                (self.moved, loss.moved, f"{len(loss.plan.points)} in all; there were {len(before.points)}"),
                (self.drones, loss.plan.summary.drones, f"There were {before.summary.drones}"),
                (
                    self.connected,
                    loss.plan.summary.people_covered,
                    f"There were {whole(before.summary.people_covered)}",
                ),
            ):
                tile.value.setText(whole(value))
                tile.remark.say(remark)

    def _message(self) -> str:
        if self.job.problem:
            return self.workspace.units.reworded(self.job.problem)
        if self.job.running:
            return "Replanning with one drone fewer…"
        if self.workspace.stale:
            return "The plan is out of date. Press Plan first."
        if self._result is None:
            return "Replan with one drone fewer, moving as few points as it can, and see who loses service."
        return f"{_outcome(*self._result)} This is a new schedule from its start: export it before flying it."

    def _adopt(self, loss: Loss) -> None:
        before, self._asked = self._asked, None
        assert before is not None
        self.workspace.show_plan(loss.plan, "Lose a drone")
        self.workspace.set_lost_users(loss.lost_users)
        self._result = before, loss

    def _go_back(self) -> None:
        if self._result is not None:
            self.workspace.show_plan(self._result[0], "Go back to the earlier plan")

    def _drop_if_outdated(self) -> None:
        """Any change of plan, or an edit that makes it stale, ends both the question and its answer."""
        if self.job.running:
            self.workspace.tell("The plan changed, so replanning for the lost drone was cancelled.")
        if self._result is not None:
            self.workspace.set_lost_users(None)
        self._asked = self._result = None
        self.job.drop()


def _outcome(before: Plan, loss: Loss) -> str:
    lost = (
        words.count(loss.people_lost, "person loses", "people lose") if loss.people_lost else "Nobody loses"
    )
    if loss.moved:
        return f"{lost} service, and {words.count(loss.moved, 'hover point')} moved."
    staying = {point.position for point in loss.plan.points}
    given_up = ", ".join(point.id for point in before.points if point.position not in staying)
    return f"{lost} service. " + (
        f"Give up {given_up}; no other point moves." if given_up else "No point moves."
    )
