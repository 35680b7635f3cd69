import csv
import io
import json
import time
from datetime import datetime, timedelta, timezone

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.files.export.plans import CAMERINO, small_plan, with_conflict, with_flights
from tests.files.export.readers import read_csv
from uavplanner_gui.files.export import ExportOptions, export
from uavplanner_gui.files.export.spreadsheet import csv_bytes
from uavplanner_gui.model.clock import time_text


def tables(plan, folder, **options):
    return {path.stem: read_csv(path) for path in export(plan, "csv", folder, ExportOptions(**options))}


def test_the_schedule_has_clock_times_pads_battery_and_file(tmp_path):
    schedule = tables(small_plan(), tmp_path, start=datetime(2031, 3, 1, 0, 0))["schedule"]
    assert schedule[0] == {
        "flight": "1",
        "launch": "2031-02-28 23:59:10",
        "drone": "D1",
        "battery": "",
        "check": "verified; ground not checked",
        "launch_pad": "Launch 1",
        "destination": "P1",
        "circle": "C1",
        "landing": "2031-03-01 00:17:08",
        "landing_pad": "Landing 1",
        "landing_battery_percent": "25.6",
        "qgc_file": "C1-1.plan",
        "waypoints_file": "C1-1.waypoints",
        "launch_s": "-50",
        "landing_s": "1028.5",
    }
    assert [row["destination"] for row in schedule] == ["P1", "P2 > P3", "P1"]


def test_without_a_start_times_count_from_the_start_of_service(tmp_path):
    launches = [row["launch"] for row in tables(small_plan(), tmp_path)["schedule"]]
    assert launches == ["T-00:00:50", "T-00:00:20", "T+00:14:20"]
    assert time_text(None, 100 * 3600 + 61) == "T+100:01:01"
    assert time_text(None, -0.4) == "T+00:00:00"


def test_a_start_with_a_time_zone_keeps_it():
    assert time_text(datetime(2031, 3, 1, 9, tzinfo=timezone(timedelta(hours=9))), 90) == "09:01:30"


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the time zone cannot be set")
def test_clock_times_follow_the_change_to_summer_time(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        shown = time_text(datetime(2031, 3, 30, 1, 30), 3600)
    time.tzset()
    assert shown == "03:30:00"


def test_every_row_of_a_schedule_with_conflicts_says_so(tmp_path):
    assert [row["check"] for row in tables(with_conflict(small_plan(None)), tmp_path)["schedule"]] == [
        "NOT SEPARATED: 4.2 m from D3 at T+00:00:10",
        "NOT SEPARATED: 4.2 m from D1 at T+00:00:10",
        "OTHER FLIGHTS ARE NOT SEPARATED",
    ]


def test_circles_and_points(tmp_path):
    written = tables(small_plan((-46.635, -23.546)), tmp_path)
    assert list(written["circles"][1].values()) == ["C2", "2", "3", "570", "1400", "987", "25", "P2 > P3"]
    point = written["points"][1]
    assert (point["point"], point["circle"], point["longitude"]) == ("P2", "C2", "-46.635")
    assert float(point["latitude"]) == pytest.approx(-23.546 + 400 / 110_751, abs=1e-7)
    assert point["mgrs"].startswith("23K")
    assert (point["people"], point["capacity_bps"]) == ("20", "20000000")


def test_plain_metres_need_no_anchor_but_gain_degrees_from_one(tmp_path):
    assert tables(small_plan(None), tmp_path)["pads"][1] == {"pad": "Landing 1", "x_m": "-20", "y_m": "0"}
    pad = tables(small_plan(None), tmp_path, anchor=CAMERINO)["pads"][0]
    assert (pad["x_m"], pad["latitude"], pad["longitude"]) == ("0", "43.14", "13.07")


def test_excel_gets_a_byte_order_mark_and_plain_numbers():
    written = csv_bytes([["Città, 北", -1.5, 1e-7, 2e20, -0.0, 3]])
    assert written == '\ufeff"Città, 北",-1.5,0.0000001,200000000000000000000,0,3\r\n'.encode()


def test_names_cannot_become_formulas(tmp_path):
    row = tables(with_flights(small_plan(), drone="=SUM(A1)"), tmp_path)["schedule"][0]
    assert (row["drone"], row["launch_s"]) == ("'=SUM(A1)", "-50")


@given(st.text(alphabet='=+-@;,"\t\r\n a1', max_size=8), st.sampled_from(",;"))
def test_no_text_becomes_a_formula_whichever_separator_excel_expects(text, separator):
    written = csv_bytes([["id", text, "end"]]).decode("utf-8-sig")
    for row in csv.reader(io.StringIO(written, newline=""), delimiter=separator):
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in row)


@pytest.mark.parametrize("origin", [None, CAMERINO])
def test_flights_stay_in_the_scenarios_coordinates(tmp_path, origin):
    plan = with_conflict(small_plan(origin))
    options = ExportOptions(anchor=None if origin else CAMERINO)
    document = json.loads(export(plan, "flights", tmp_path / "flights.json", options)[0].read_text())
    first = document["flights"][0]
    assert [flight["drone"] for flight in document["flights"]] == ["D1", "D3", "D2"]
    assert (first["circle"], first["serves"]) == ("C1", [{"point": "P1", "from_s": 0, "to_s": 550}])
    assert first["track"][1] == pytest.approx([-32, *(origin or (0, 0)), 90])
    (conflict,) = document["conflicts"]
    assert (conflict["drones"], conflict["time_s"]) == (["D1", "D3"], 10)
    assert conflict["position"] == list(plan.points[0].position)
