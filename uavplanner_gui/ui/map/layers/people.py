"""Everyone, those whom the plan leaves uncovered, and those who lose service with a lost drone."""

from typing import Any

from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.coverage import service_of
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.map.camera import Camera
from uavplanner_gui.ui.map.layers.crowd import Crowd, Look, draw_crowds
from uavplanner_gui.ui.map.layers.raster import Raster, RasterLayer
from uavplanner_gui.ui.map.memo import Memo, same_objects
from uavplanner_gui.ui.map.plane import Plane
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.theme import Theme

_LIGHT_RAMPS = (
    ("#A9B4CB", "#1E2A4F"),
    ("#E8857B", "#B3201A"),
    ("#F1D08F", "#B06A00"),
    ("#F29BDD", "#A1007A"),
)
_DARK_RAMPS = (("#51607A", "#B9C6E0"), ("#A83A34", "#F0665B"), ("#8F7030", "#F5BC55"), ("#8A3C78", "#FF6BD6"))


def current_plan(state: MapState) -> Plan | None:
    """The plan, if what it says about people and data rates can be trusted."""
    return state.picture.plan if state.picture and state.picture.standing == "current" else None


def unserved(plan: Plan) -> tuple[Floats, Floats]:
    """The user rows out of every drone's range, and those in range of a radio too full to serve them all."""
    rows, service = plan.scenario.users_in_area, service_of(plan)
    covered = service.owner >= 0
    return rows[~covered], rows[covered & (service.served < rows[:, 2] * (1 - 1e-9))]


class PeopleLayer(RasterLayer):
    def __init__(self, state: MapState) -> None:
        crowd = Memo(lambda plane, scenario: Crowd.of(plane, scenario.all_users))

        def render(
            camera: Camera, density: float, plane: Plane, scenario: Scenario, theme: Theme, smooth: bool
        ) -> Raster:
            everyone = crowd(plane, scenario)
            return draw_crowds(camera, density, everyone, [(everyone, _looks(theme)["people"])], smooth)

        super().__init__(state, render, state.workspace.scenario_changed)
        state.workspace.scenario_opened.connect(self.start_again)
        self._populated = state.scenario  # the first scenario that had these people: its image still holds

    def inputs(self) -> tuple[Any, ...] | None:
        state, scenario, known = self.state, self.state.scenario, self._populated
        if not same_objects((scenario.users, scenario.clusters), (known.users, known.clusters)):
            self._populated = scenario
        if "people" not in state.shown or not (len(scenario.users) or scenario.clusters):
            return None
        return state.plane, self._populated, state.theme, "density" in state.shown


class UncoveredLayer(RasterLayer):
    def __init__(self, state: MapState) -> None:
        crowds = Memo(
            lambda plane, plan: [Crowd.of(plane, rows) for rows in (plan.scenario.all_users, *unserved(plan))]
        )

        def render(
            camera: Camera, density: float, plane: Plane, plan: Plan, theme: Theme, smooth: bool
        ) -> Raster:
            (everyone, out_of_range, crowded), looks = crowds(plane, plan), _looks(theme)
            parts = [(crowded, looks["crowded"]), (out_of_range, looks["uncovered"])]
            return draw_crowds(camera, density, everyone, parts, smooth)

        super().__init__(state, render)
        state.picture_changed.connect(self.start_again)  # the last plan's people must not linger

    def inputs(self) -> tuple[Any, ...] | None:
        state, plan = self.state, current_plan(self.state)
        if plan is None or "uncovered" not in state.shown:
            return None
        return state.plane, plan, state.theme, "density" in state.shown


class LostLayer(RasterLayer):
    def __init__(self, state: MapState) -> None:
        def render(camera: Camera, density: float, plane: Plane, rows: Floats, theme: Theme) -> Raster:
            lost = Crowd.of(plane, rows)
            return draw_crowds(camera, density, lost, [(lost, _looks(theme)["lost"])], smooth=False)

        super().__init__(state, render, state.workspace.lost_users_changed)

    def inputs(self) -> tuple[Any, ...] | None:
        rows = self.state.workspace.lost_users
        return None if rows is None else (self.state.plane, rows, self.state.theme)


def _looks(theme: Theme) -> dict[str, Look]:
    grey, red, amber, magenta = _DARK_RAMPS if theme.dark else _LIGHT_RAMPS
    return {
        "people": Look("People", theme.muted, grey),
        "uncovered": Look("Uncovered", theme.danger, red),
        "crowded": Look("Partly served: radio full", amber[1], amber),
        "lost": Look("Lose service", magenta[1], magenta, halo="#FFC400"),
    }
