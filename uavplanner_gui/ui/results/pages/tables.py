"""Circles, hover points and the schedule: tables that share their selection with the map."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from uavplanner_gui.files.export.launches import conflicts_of, launches, stage_of
from uavplanner_gui.files.positions import format_mgrs
from uavplanner_gui.model.network_words import PAPER_MEASURE
from uavplanner_gui.model.plan import Circle, Flight, HoverPoint, Plan
from uavplanner_gui.ui.flying.wording import when
from uavplanner_gui.ui.results.parts.columns import (
    circle_column,
    flight_columns,
    network_columns,
    percent,
    time_column,
    whole,
)
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.results.parts.table import ResultTable
from uavplanner_gui.ui.results.parts.table_model import Column
from uavplanner_gui.ui.units import prefixed
from uavplanner_gui.ui.widgets import row
from uavplanner_gui.ui.workspace import Selection, Workspace


class TablePage(Page):
    """A subclass says what its rows and columns are, and what each row stands for on the map."""

    name: str
    to_fly = False

    def __init__(self, workspace: Workspace, only: Sequence[str] = ()) -> None:
        """`only` names the columns of a brief table."""
        super().__init__(workspace)
        self._only = only
        self._picking = False
        self.table = ResultTable(self.name.capitalize())
        self.set_body(row(self.table))
        self.table.picked.connect(self._pick)
        self.watch(workspace.plan_changed, workspace.units_changed)
        workspace.selection_changed.connect(self._follow)

    def content(self, plan: Plan) -> tuple[list[Column], Sequence[Any]]:
        raise NotImplementedError

    def selection(self, row: Any) -> Selection:
        raise NotImplementedError

    def is_selected(self, row: Any) -> bool:
        own, wanted = self.selection(row), self.workspace.selection
        return own.point == wanted.point if own.point and wanted.point else own.circle == wanted.circle

    def refresh(self) -> None:
        plan = self.plan_or_hint(f"the {self.name}", to_fly=self.to_fly)
        columns, rows = self.content(plan) if plan else ([], ())
        self.table.fill([each for each in columns if not self._only or each.title in self._only], rows)
        self.table.mark(self.is_selected)

    def _pick(self, row: Any) -> None:
        self._picking = True
        self.workspace.select(Selection() if row is None else self.selection(row))
        self._picking = False

    def _follow(self) -> None:
        if not self.isVisible():
            self.invalidate()
        elif not self._picking:
            self.table.mark(self.is_selected)


class CirclesPage(TablePage):
    name = "circles"

    def content(self, plan: Plan) -> tuple[list[Column], Sequence[Circle]]:
        units, people = self.workspace.units, {point.id: point.people for point in plan.points}
        return [
            circle_column(plan, lambda circle: circle.id),
            Column("Points", lambda circle: len(circle.point_ids), whole, symbol="N_j"),
            Column("Drones", lambda circle: circle.drones, whole, symbol="M_j", tip="Spares included."),
            Column(
                "Hover time",
                lambda circle: circle.hover_s,
                units.duration,
                "s",
                "T_j^h",
                "How long a drone holds a point before the next one takes over.",
            ),
            Column(
                "Length", lambda circle: circle.length_m, units.length, "m", "D_j", "Over all its sorties."
            ),
            Column(
                "Paper's efficiency",
                lambda circle: circle.efficiency_bit_per_j,
                lambda value: prefixed(value, "bit/J"),
                "bit/J",
                "η_j",
                PAPER_MEASURE,
            ),
            Column("People", lambda circle: sum(people[point] for point in circle.point_ids), whole),
            Column(
                "Sorties",
                lambda circle: " | ".join(" → ".join(sortie) for sortie in circle.sorties),
                tip="Hover points in flying order. A bar stands for a landing and a fresh battery.",
            ),
        ], plan.circles

    def selection(self, row: Circle) -> Selection:
        return Selection(circle=row.id)


class PointsPage(TablePage):
    name = "hover points"

    def __init__(self, workspace: Workspace, only: Sequence[str] = ()) -> None:
        super().__init__(workspace, only)
        self._circle_of: dict[str, str] = {}

    def content(self, plan: Plan) -> tuple[list[Column], Sequence[HoverPoint]]:
        units, scenario = self.workspace.units, plan.scenario
        self._circle_of = {point: circle.id for circle in plan.circles for point in circle.point_ids}
        assert scenario.station is not None
        offsets = scenario.frame.to_metres([scenario.station, *(point.position for point in plan.points)])
        distances_m = {
            point.id: math.dist(offset, offsets[0])
            for point, offset in zip(plan.points, offsets[1:], strict=True)
        }
        if scenario.geographic:
            place = [
                Column("Latitude", lambda point: point.position[1], "{:.6f}°".format, "°"),
                Column("Longitude", lambda point: point.position[0], "{:.6f}°".format, "°"),
                Column("MGRS", lambda point: format_mgrs(point.position)),
            ]
        else:  # coordinates, not lengths: they stay in the scenario's own metres
            place = [
                Column("East", lambda point: point.position[0], "{:,.1f} m".format, "m", "x"),
                Column("North", lambda point: point.position[1], "{:,.1f} m".format, "m", "y"),
            ]
        return [
            Column("Point", lambda point: point.id),
            circle_column(plan, lambda point: self._circle_of.get(point.id, "")),
            Column("People", lambda point: point.people, whole),
            *network_columns(plan, units),
            Column(
                "Paper's capacity",
                lambda point: point.capacity_bps,
                units.rate,
                "bit/s",
                "C_n",
                PAPER_MEASURE,
            ),
            Column(
                "From station", lambda point: distances_m[point.id], units.length, "m", tip="Straight line."
            ),
            *self._heights(plan),
            *place,
        ], plan.points

    def _heights(self, plan: Plan) -> list[Column]:
        if plan.scenario.terrain is None:
            return []
        height = self.workspace.units.height
        station_m = float(plan.scenario.terrain.heights_at(plan.scenario.station or ()))
        return [
            Column(
                "Above station",
                lambda point: point.ground_m + point.height_m,
                height,
                "m",
                tip="The drone, over the ground at the station.",
            ),
            Column(
                "Ground elevation",
                lambda point: station_m + point.ground_m,
                height,
                "m",
                tip="Of the ground below the drone, as the terrain gives it.",
            ),
        ]

    def selection(self, row: HoverPoint) -> Selection:
        return Selection(self._circle_of.get(row.id), row.id)


def _percent_left(flight: Flight) -> float | None:
    return None if flight.lost or flight.danger else 100 * flight.landing_battery


class SchedulePage(TablePage):
    name = "schedule"
    to_fly = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.watch(workspace.mission_start_changed)

    def content(self, plan: Plan) -> tuple[list[Column], Sequence[Flight]]:
        start = self.workspace.mission_start
        columns = [
            time_column("Launch", lambda flight: flight.launch_s, start),
            *flight_columns(plan),
            time_column("Landing", lambda flight: flight.landing_s, start),
            Column("Lands on", lambda flight: "" if flight.lost else flight.landing_pad),
            Column("Battery", lambda flight: flight.battery, tip="The one that it launches with."),
            Column("Battery left", _percent_left, percent, "%"),
        ]
        if plan.changes:
            stage = Column(
                "Status", lambda flight: stage_of(plan, flight).capitalize(), tip="At the last replan."
            )
            columns.insert(1, stage)
        if any(flight.turn_home_s is not None for flight in plan.flights):
            columns.append(
                Column("Turn home by", lambda flight: flight.turn_home_s, partial(when, start), "s")
            )
        if conflicts_of(plan):
            near = {id(launch.flight) for launch in launches(plan, start) if launch.warning}
            columns.append(Column("Separation", lambda flight: "TOO NEAR" if id(flight) in near else "Kept"))
        return columns, plan.flights

    def selection(self, row: Flight) -> Selection:
        return Selection(row.circle, row.serves[0].point if len(row.serves) == 1 else None)
