"""Every export of a mission that has been replanned in flight."""

import json
from dataclasses import replace
from datetime import datetime
from functools import cache

import pytest
import shapely

import uavplanner_gui as uav
from tests.engine.mishaps import mission
from tests.files.export.plans import CAMERINO, small_plan
from tests.files.export.readers import read_csv
from tests.ui.briefing.test_briefing import missing, pages
from uavplanner_gui.files.export import ExportOptions, export
from uavplanner_gui.files.export.fleet import AIRCRAFT_FORMATS, NOTHING_TO_LAUNCH
from uavplanner_gui.model import words
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import Frame
from uavplanner_gui.model.notes import Note
from uavplanner_gui.ui.exporting.together import ALL, export_all, export_together

OPTIONS = ExportOptions(anchor=CAMERINO, start=datetime(2031, 3, 1, 14))


@cache
def planned():
    return uav.solve(mission(1, drones=4, duration_s=3000))


@cache
def after(mishap):
    plan = planned()
    first = plan.flights[0]
    way = shapely.LineString([plan.scenario.station, plan.point(first.serves[0].point).position])
    reports = {
        "lost": {"lost": (first.drone,)},
        "wind": {"wind": (9, 90)},
        "zone": {"zones": (way.interpolate(0.5, normalized=True).buffer(60, cap_style="square"),)},
        "crowd": {"crowds": (uav.Cluster((-500, 200), 400, 50),)},
        "over": {"at_s": 2990, "lost": (plan.flights[-1].drone,)},
    }
    return uav.replan(plan, uav.Report(**{"at_s": 600} | reports[mishap]))


@pytest.mark.parametrize("mishap", ["lost", "wind", "zone", "crowd", "over"])
def test_every_format_holds_the_gaps_and_only_the_missions_to_come(mishap, tmp_path):
    plan = after(mishap)
    export_together(planned(), ["qgc", "params"], tmp_path, OPTIONS)
    export_together(plan, list(ALL), tmp_path, OPTIONS)
    rows = read_csv(tmp_path / "schedule.csv")
    past = [float(row["launch_s"]) < plan.replanned_s for row in rows]
    assert [row["status"] != "planned" for row in rows] == [not row["qgc_file"] for row in rows] == past
    assert {path.name for path in tmp_path.glob("qgc/*.plan")} == {row["qgc_file"] for row in rows} - {""}
    assert any(tmp_path.glob("*.param*")) == (not all(past))

    gaps = [(gap.point, gap.from_s, gap.to_s) for gap in plan.gaps]
    features = [
        each["properties"] for each in json.loads((tmp_path / "map.geojson").read_bytes())["features"]
    ]
    since_the_report = [(point, from_s or 600, to_s) for point, from_s, to_s in gaps]
    since_the_report.sort(key=lambda gap: gap[1])
    for listed, expected in (
        (json.loads((tmp_path / "flights.json").read_bytes())["gaps"], gaps),
        ([each for each in features if each["kind"] == "gap"], since_the_report),
    ):
        assert [(each["point"], each["from_s"], each["to_s"]) for each in listed] == expected
    kml = (tmp_path / "map.kml").read_text(encoding="utf-8")
    assert kml.count("<name>NO SERVICE: ") == len({gap.point for gap in plan.gaps})


def test_a_lost_flight_does_not_land(tmp_path):
    export(after("lost"), "csv", tmp_path, OPTIONS)
    row = read_csv(tmp_path / "schedule.csv")[0]
    assert (row["status"], row["landing"], row["landing_battery_percent"]) == ("lost", "", "")
    assert row["check"].startswith("LOST at 14:10:00")


def test_past_flights_neither_bend_a_new_fence_nor_are_drawn_through_it(tmp_path):
    plan = after("zone")
    zone = plan.scenario.no_fly[0]
    assert shapely.LineString(plan.flights[0].path.xy).intersects(zone)
    export_all(plan, tmp_path, OPTIONS)
    to_metres = Frame(CAMERINO).to_metres
    (fence,) = json.loads(next(tmp_path.glob("qgc/*.plan")).read_bytes())["geoFence"]["polygons"]
    outline = shapely.Polygon(to_metres([corner[::-1] for corner in fence["polygon"]]))
    assert outline.hausdorff_distance(zone) < 0.2
    features = json.loads((tmp_path / "map.geojson").read_bytes())["features"]
    routes = [each["geometry"]["coordinates"] for each in features if each["properties"]["kind"] == "route"]
    assert routes and not any(shapely.LineString(to_metres(route)).intersects(zone) for route in routes)
    assert read_csv(tmp_path / "schedule.csv")[0]["status"] == "recalled"


def test_with_no_launch_to_come_missions_are_refused_and_the_rest_is_written(tmp_path):
    for format in AIRCRAFT_FORMATS:
        with pytest.raises(InputError, match="No launch is still to come"):
            export(after("over"), format, tmp_path / format, OPTIONS)
    assert not any(tmp_path.iterdir())
    told = []
    assert tmp_path / "briefing.pdf" in export_all(after("over"), tmp_path, OPTIONS, tell=told.append)
    assert NOTHING_TO_LAUNCH in told


def test_the_briefing_leads_with_recalls_changes_and_gaps():
    plan = after("zone")
    first = plan.flights[0]
    front, *rest = texts = pages(plan, start=OPTIONS.start)
    assert not missing(front, f"{first.drone} MUST TURN HOME BY", "Replanned at T+00:10:00", "Next launch")
    assert not missing("".join(rest), "(recalled)", "RECALLED: turn home by 14:")
    assert not any(missing(text, "DRONES RECALLED") for text in texts)

    plan = after("lost")
    front, *rest = texts = pages(plan, start=OPTIONS.start)
    assert not missing(front, f"{plan.gaps[0].point} (", f"{plan.summary.drones - 1} Drones")
    assert not missing(
        "".join(rest), f"{first.drone} B1 {first.launch_pad}", "LOST at 14:10:00", "(launched)"
    )
    assert not any(missing(text, "GAPS IN SERVICE") for text in texts)


def test_a_kit_that_binds_is_the_advice_and_is_given_once():
    plan = small_plan()
    note = Note("kit_binds", more="4 more batteries", people=5)
    operation = plan.scenario.operation.replace(batteries=12, crews=1)
    plan = replace(plan, summary=replace(plan.summary, held_back={"fleet": 5}))
    assert "would help most" in words.held_back(plan)
    plan = replace(plan, notes=(note,), scenario=plan.scenario.replace(operation=operation))
    assert words.held_back(plan) == f"{note} 5 people are left out for want of a drone near them."
    text = "".join(pages(plan))
    assert text.count("4morebatteries") == 1
    assert not missing(text, "It takes 1 crew,", "what the team has: 12 batteries, 1 crew.")
