"""The briefing's tables: places, circles and the launch timetable."""

from datetime import datetime
from itertools import groupby

from uavplanner_gui.files.export.earth import Earth
from uavplanner_gui.files.export.launches import ListedLaunch, launches
from uavplanner_gui.files.positions import format_mgrs
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.clock import time_text
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.model.plan import Pad, Plan
from uavplanner_gui.ui.briefing.sheet import TICK_BOX, TICKED_BOX, Sheet, SheetColumn, SheetRow
from uavplanner_gui.ui.results.parts.columns import network_columns
from uavplanner_gui.ui.units import Units

_SI = Units()


def add_points(sheet: Sheet, plan: Plan, earth: Earth | None) -> None:
    rows = []
    for point in plan.points:
        index = plan.circle_index(point.id)
        cells = [point.id, plan.circles[index].id, *_place(earth, point.position)]
        cells += [*_heights(plan, point.ground_m, point.height_m), f"{point.people:,.0f}"]
        rows.append(SheetRow(cells, mark=circle_colour(index)))
    columns = [
        SheetColumn("Point", key=True),
        SheetColumn("Circle"),
        *_place_columns(earth),
        *_height_columns(plan, "Drone above station"),
        SheetColumn("People", right=True),
    ]
    sheet.table(columns, rows)


def add_network(sheet: Sheet, plan: Plan) -> None:
    if columns := network_columns(plan, _SI):
        sheet.heading("Cells and backhaul")
        sheet.table(
            [SheetColumn("Point", key=True), *(SheetColumn(each.title, right=True) for each in columns)],
            [SheetRow([point.id, *(each.text(point) for each in columns)]) for point in plan.points],
        )


def add_pads(sheet: Sheet, plan: Plan, earth: Earth | None) -> None:
    scenario = plan.scenario
    assert scenario.station is not None
    rows = []
    for pad in {pad.id: pad for pad in (Pad("Station", scenario.station), *plan.pads)}.values():
        position = pad.position
        offset_m = scenario.frame.to_metres(position) - scenario.frame.to_metres(scenario.station)
        ways = zip(offset_m.round(1), (("east", "west"), ("north", "south")), strict=True)
        paces = ", ".join(f"{abs(metres):g} m {names[int(metres < 0)]}" for metres, names in ways if metres)
        rows.append(SheetRow([pad.id, *_place(earth, position), *_heights(plan, pad.ground_m), paces]))
    sheet.table(
        [
            SheetColumn("Place", key=True),
            *_place_columns(earth),
            *_height_columns(plan, "Above station"),
            SheetColumn("From the station"),
        ],
        rows,
    )


def add_circles(sheet: Sheet, plan: Plan) -> None:
    if plan.changes:
        sheet.text(
            "These are as first planned. Since the replan drones move between circles: go by the timetable."
        )
    columns = [SheetColumn("Circle", key=True), SheetColumn("Sorties, each on one battery", wide=True)]
    columns += [SheetColumn(title, right=True) for title in ("Drones", "Hover time", "Length")]
    rows = []
    for index, circle in enumerate(plan.circles):
        sorties = ",  ".join(" > ".join(sortie) for sortie in circle.sorties)
        figures = [str(circle.drones or "shared"), _SI.duration(circle.hover_s), _SI.length(circle.length_m)]
        rows.append(SheetRow([circle.id, sorties, *figures], mark=circle_colour(index)))
    sheet.table(columns, rows)


def add_gaps(sheet: Sheet, plan: Plan, start: datetime | None) -> None:
    columns = [SheetColumn("Point", key=True), SheetColumn("From"), SheetColumn("To", wide=True)]
    columns += [SheetColumn(title, right=True) for title in ("Lasts", "People")]
    rows = []
    for gap in plan.felt_gaps:
        times = [
            time_text(start, gap.from_s),
            time_text(start, gap.to_s),
            _SI.duration(gap.to_s - gap.from_s),
        ]
        cells = [gap.point, *times, f"{plan.point(gap.point).people:,.0f}"]
        rows.append(SheetRow(cells, mark=circle_colour(plan.circle_index(gap.point))))
    sheet.table(columns, rows)


def add_timetable(sheet: Sheet, plan: Plan, start: datetime | None) -> None:
    """With clock times, each day has a table of its own."""
    columns = [
        SheetColumn(title, right=title == "Left", key=title in ("Launch", "Drone"), wide=title == "To")
        for title in (
            "No.",
            "Launch",
            "Drone",
            "Battery",
            "From pad",
            "To",
            "Mission file",
            "Lands",
            "On pad",
            "Left",
        )
    ]

    def day(launch: ListedLaunch) -> str:
        return time_text(start, launch.flight.launch_s, "%Y-%m-%d (UTC%z)") if start else ""

    for date, of_the_day in groupby(launches(plan, start), day):
        if date:
            sheet.heading(date, size_px=12)
        sheet.table(columns, [_launch_row(launch, start) for launch in of_the_day])


def _launch_row(launch: ListedLaunch, start: datetime | None) -> SheetRow:
    flight, to_come = launch.flight, launch.stage == "planned"
    out = [
        time_text(start, flight.launch_s),
        flight.drone,
        flight.battery,
        flight.launch_pad,
        launch.destination,
        flight.sortie if to_come else f"({launch.stage})",
    ]
    home = [time_text(start, flight.landing_s), flight.landing_pad, f"{100 * flight.landing_battery:.0f} %"]
    return SheetRow(
        [str(launch.number), *out, *([""] * len(home) if launch.mishap else home)],
        mark=TICK_BOX if to_come else TICKED_BOX,
        alarm=". ".join(filter(None, (launch.mishap, launch.warning))),
    )


def _height_columns(plan: Plan, title: str) -> list[SheetColumn]:
    return [SheetColumn(each, right=True) for each in ("Ground elevation", title) if plan.scenario.terrain]


def _heights(plan: Plan, ground_m: float, height_m: float = 0) -> list[str]:
    ground = ground_of(plan.scenario)
    heights_m = (ground.station_m + ground_m, ground_m + height_m) if ground.terrain else ()
    return [_SI.height(each) for each in heights_m]


def _place_columns(earth: Earth | None) -> list[SheetColumn]:
    return [
        SheetColumn(title) for title in (("Latitude", "Longitude", "MGRS") if earth else ("x (m)", "y (m)"))
    ]


def _place(earth: Earth | None, position: Position) -> list[str]:
    if earth is None:
        return [f"{metres:z.1f}" for metres in position]
    longitude, latitude = earth.position(position)
    return [f"{latitude:z.6f}°", f"{longitude:z.6f}°", format_mgrs((longitude, latitude))]
