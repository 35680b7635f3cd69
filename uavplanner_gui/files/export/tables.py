"""The plan as spreadsheets: circles, hover points, pads and the schedule."""

from collections.abc import Mapping, Sequence

from uavplanner_gui.files.export import dji, qgc, waypoints
from uavplanner_gui.files.export.earth import Earth, elevation
from uavplanner_gui.files.export.fleet import loaded_formats
from uavplanner_gui.files.export.launches import ListedLaunch, conflicts_of, launches
from uavplanner_gui.files.export.network import network_fields
from uavplanner_gui.files.export.options import ExportOptions
from uavplanner_gui.files.export.spreadsheet import Cell, csv_bytes
from uavplanner_gui.files.positions import format_mgrs
from uavplanner_gui.model import words
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.clock import time_text
from uavplanner_gui.model.plan import HoverPoint, Plan

_DATE_AND_TIME = "%Y-%m-%d %H:%M:%S"
_Row = Mapping[str, Cell]


def tables(plan: Plan, options: ExportOptions) -> dict[str, bytes]:
    earth = Earth.if_known(plan, options.anchor)
    pads: list[_Row] = [
        {"pad": pad.id, **_place(plan, earth, pad.position), **elevation(plan, pad.ground_m)}
        for pad in plan.pads
    ]
    named: dict[str, Sequence[_Row]] = {
        "schedule.csv": _schedule(plan, options),
        "circles.csv": _circles(plan),
        "points.csv": _points(plan, earth),
        "pads.csv": pads,
        "gaps.csv": _gaps(plan, options),
    }
    return {
        name: csv_bytes([list(rows[0]), *(list(row.values()) for row in rows)])
        for name, rows in named.items()
        if rows
    }


def _schedule(plan: Plan, options: ExportOptions) -> list[_Row]:
    if conflicts_of(plan):
        check = "OTHER FLIGHTS ARE NOT SEPARATED"
    else:
        check = "verified" if plan.scenario.operation.separation_m else "verified, separation is turned off"
    check += "; service has gaps" if plan.gaps else ""
    ground = "; ground not checked" if words.ground_unchecked(plan, options.anchor is not None) else ""
    routes = "dji" in loaded_formats(plan)
    return [
        {
            "flight": launch.number,
            "launch": time_text(options.start, launch.flight.launch_s, _DATE_AND_TIME),
            "drone": launch.flight.drone,
            **({"status": launch.stage} if plan.changes else {}),
            "check": ("; ".join(filter(None, (launch.mishap, launch.warning))) or check) + ground,
            "launch_pad": launch.flight.launch_pad,
            "destination": launch.destination,
            "circle": launch.flight.circle,
            "landing": _landing(launch, time_text(options.start, launch.flight.landing_s, _DATE_AND_TIME)),
            "landing_pad": _landing(launch, launch.flight.landing_pad),
            "landing_battery_percent": _landing(launch, round(100 * launch.flight.landing_battery, 1)),
            "qgc_file": _file(launch, qgc.SUFFIX),
            "waypoints_file": _file(launch, waypoints.SUFFIX),
            **({"dji_file": _file(launch, dji.SUFFIX)} if routes else {}),
            "launch_s": round(launch.flight.launch_s, 2),
            "landing_s": _landing(launch, round(launch.flight.landing_s, 2)),
            "battery": launch.flight.battery,
        }
        for launch in launches(plan, options.start)
    ]


def _landing(launch: ListedLaunch, planned: Cell) -> Cell:
    """A flight that is lost or recalled does not land as planned."""
    return "" if launch.mishap else planned


def _file(launch: ListedLaunch, suffix: str) -> str:
    """Missions of the past are not exported."""
    return launch.flight.sortie + suffix if launch.stage == "planned" else ""


def _gaps(plan: Plan, options: ExportOptions) -> list[_Row]:
    return [
        {
            "point": gap.point,
            "people": round(plan.point(gap.point).people, 2),
            "from": time_text(options.start, gap.from_s, _DATE_AND_TIME),
            "to": time_text(options.start, gap.to_s, _DATE_AND_TIME),
            "from_s": round(gap.from_s, 2),
            "to_s": round(gap.to_s, 2),
        }
        for gap in plan.felt_gaps
    ]


def _circles(plan: Plan) -> list[_Row]:
    return [
        {
            "circle": circle.id,
            "points": len(circle.point_ids),
            "drones": circle.drones,
            "hover_s": round(circle.hover_s, 2),
            "length_m": round(circle.length_m, 2),
            "efficiency_bit_per_j": round(circle.efficiency_bit_per_j, 2),
            "people": round(sum(plan.point(point).people for point in circle.point_ids), 2),
            "sorties": " | ".join(" > ".join(sortie) for sortie in circle.sorties),
        }
        for circle in plan.circles
    ]


def _points(plan: Plan, earth: Earth | None) -> list[_Row]:
    return [
        {
            "point": point.id,
            "circle": plan.circles[plan.circle_index(point.id)].id,
            **_place(plan, earth, point.position),
            "altitude_m": point.height_m,
            "radius_m": point.footprint.radius_m,
            "people": round(point.people, 2),
            "capacity_bps": round(point.capacity_bps),
            **_heights(plan, point),
            **network_fields(plan, point),
        }
        for point in plan.points
    ]


def _heights(plan: Plan, point: HoverPoint) -> _Row:
    """On flat ground `altitude_m` says it all."""
    if plan.scenario.terrain is None:
        return {}
    return {
        "above_ground_m": point.height_m,
        "above_station_m": round(point.ground_m + point.height_m, 2),
        **elevation(plan, point.ground_m),
    }


def _place(plan: Plan, earth: Earth | None, position: Position) -> _Row:
    cells: dict[str, Cell] = {}
    if not plan.scenario.geographic:
        cells |= {"x_m": round(position[0], 3), "y_m": round(position[1], 3)}
    if earth is not None:
        degrees = earth.position(position)
        cells |= {"latitude": degrees[1], "longitude": degrees[0], "mgrs": format_mgrs(degrees)}
    return cells
