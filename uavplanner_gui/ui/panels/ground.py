"""The terrain, and what stands on it."""

from uavplanner_gui.files.read.extent import Gaps, gaps_of, percent
from uavplanner_gui.model.parameters import Operation
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Terrain
from uavplanner_gui.model.words import count
from uavplanner_gui.ui.actions import Actions
from uavplanner_gui.ui.panels.step import StepPanel, StepStatus, Tools
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import ActionButton, side_by_side

_INVITATION = "Without terrain the ground is taken as flat, and a flight may meet a hill."
_MOVES_THE_GAPS = ("terrain", "area", "users", "clusters")


class GroundStep(StepPanel):
    key, title, icon_name = "ground", "Ground", "terrain"

    def build(self, actions: Actions, tools: Tools) -> None:
        self._checked: tuple[Scenario, Gaps] | None = None
        self._about = self.add(plain_label(wrap=True))
        self._fetch = ActionButton(actions.fetch_terrain, "Fetch terrain")
        self.add(side_by_side(ActionButton(actions.import_terrain, "Terrain…"), self._fetch))
        self.add(
            side_by_side(
                ActionButton(actions.import_buildings, "Buildings…"),
                ActionButton(tools["mast"], "Place a mast"),
            )
        )
        self.add(self.form(Operation, ["clearance_m"]))
        self._remove_terrain = self.link(
            "delete-outline", "Remove the terrain", lambda: self.edit("Remove the terrain", terrain=None)
        )
        self._remove_buildings = self.link(
            "delete-outline",
            "Remove all buildings and masts",
            lambda: self.edit("Remove all buildings", buildings=()),
        )

    def refresh(self) -> None:
        super().refresh()
        scenario = self.workspace.scenario
        self._about.setText(self._describe(scenario.terrain) if scenario.terrain else _INVITATION)
        set_role(self._about, "warning" if self.status().state == "warning" else "muted")
        self._remove_terrain.setVisible(scenario.terrain is not None)
        self._remove_buildings.setVisible(bool(scenario.buildings))

    def status(self) -> StepStatus:
        scenario = self.workspace.scenario
        buildings = f", {count(len(scenario.buildings), 'building')}" if scenario.buildings else ""
        if scenario.terrain is None:
            if scenario.geographic:
                return StepStatus("warning", f"Ground not checked{buildings or ': add terrain'}")
            return StepStatus("optional", f"Flat{buildings}")
        if lack := self._lack():
            return StepStatus("warning", lack)
        return StepStatus("done", f"{self._cells(scenario.terrain)} cells{buildings}")

    def _describe(self, terrain: Terrain) -> str:
        scale = self.workspace.units.scale("m")
        lowest, highest = (f"{height_m / scale.size:,.0f}" for height_m in terrain.range_m)
        # A file's name has no spaces, at which a label could wrap.
        source = terrain.source[:120].replace("_", "_\u200b") or "Terrain"
        lines = [source, f"{lowest} to {highest} {scale.unit}, in cells of {self._cells(terrain)}"]
        if terrain.filled:
            lines.append(f"Voids filled: {count(terrain.filled, 'cell')}")
        if lack := self._lack():
            lines.append(f"{lack}. Import or fetch it again.")
        return "\n".join(lines)

    def _cells(self, terrain: Terrain) -> str:
        scale = self.workspace.units.scale("m")
        return terrain.cell_in_words(scale.unit, scale.size)

    def _lack(self) -> str:
        # Looking takes a moment, and most edits cannot change the answer.
        scenario = self.workspace.scenario
        if (
            self._checked is None
            or scenario.station != self._checked[0].station
            or any(getattr(scenario, name) is not getattr(self._checked[0], name) for name in _MOVES_THE_GAPS)
        ):
            self._checked = scenario, gaps_of(scenario)
        gaps = self._checked[1]
        if gaps.station:
            return "No terrain at the station"
        return f"No terrain under {percent(gaps.area)} of the area" if gaps.area else ""
