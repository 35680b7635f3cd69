import dataclasses
import json
import threading
from datetime import datetime

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QLabel, QPushButton, QWidget

from tests.files.export.plans import ARCTIC, small_plan, with_autopilot, with_conflict, with_fault
from tests.files.export.readers import read_csv
from uavplanner_gui.files.plan_file import plan_from_json
from uavplanner_gui.model.errors import InfeasibleError, InputError
from uavplanner_gui.model.presets import aircraft
from uavplanner_gui.ui.exporting import FORMATS, dialog, export_all, run_export
from uavplanner_gui.ui.exporting.dialog import ExportDialog
from uavplanner_gui.ui.exporting.receipt import Receipt

START = datetime(2031, 3, 1, 14)
LEFT = Qt.MouseButton.LeftButton
EVERYTHING = [
    "briefing.pdf",
    "circles.csv",
    "exported-plan.json",
    "flights.json",
    "map.geojson",
    "map.kml",
    "pads.csv",
    "points.csv",
    "px4.params",
    "qgc/C1-1.plan",
    "qgc/C2-1.plan",
    "schedule.csv",
    "waypoints/C1-1.waypoints",
    "waypoints/C2-1.waypoints",
    "waypoints/no-fly-fence.txt",
]


@pytest.fixture
def window(no_leaks):
    widget = QWidget()
    yield widget
    widget.deleteLater()


@pytest.fixture
def opened(window):
    def open_dialog(plan, format=None, start=START):
        shown = ExportDialog(window, plan, format, start)
        shown.show()
        return shown

    return open_dialog


def listing(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*.*"))


def retype(qtbot, field, text):
    qtbot.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClicks(field, text)


def press_export(qtbot, shown):
    qtbot.mouseClick(shown.export_button, LEFT)
    qtbot.waitUntil(lambda: shown.written is not None or shown.message.isVisible(), timeout=20_000)


def once_open(action):
    QTimer.singleShot(0, lambda: action(QApplication.activeModalWidget()))


def test_one_click_exports_everything_and_says_where(qtbot, window, home, monkeypatch):
    starts, urls = [], []
    once_open(lambda shown: qtbot.mouseClick(shown.export_button, LEFT))
    paths = run_export(window, small_plan(name="<i>Hill</i>: town"), None, START, starts.append)
    folder = home / "exports" / "i Hill i town mission"
    assert listing(folder) == EVERYTHING == sorted(path.relative_to(folder).as_posix() for path in paths)
    assert read_csv(folder / "schedule.csv")[0]["launch"] == "2031-03-01 13:59:10"
    assert starts == [START]
    assert (
        plan_from_json(json.loads((folder / "exported-plan.json").read_bytes())).flights
        == small_plan().flights
    )

    receipt = window.findChild(Receipt)
    assert receipt.isVisible() and not receipt.isModal()
    texts = [label.text() for label in receipt.findChildren(QLabel)]
    assert {"Wrote 15 files", str(folder), "2 files in the folder qgc"} <= set(texts)
    assert any("timetable will not hold" in text for text in texts)
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: urls.append(url.toLocalFile()) or True)
    qtbot.mouseClick(next(each for each in receipt.findChildren(QPushButton) if "Open" in each.text()), LEFT)
    assert urls == [folder.as_posix()]


def test_escape_writes_nothing(qtbot, window, home):
    once_open(lambda shown: qtbot.keyClick(shown, Qt.Key.Key_Escape))
    assert run_export(window, small_plan(), None, None) == []
    assert not (home / "exports").exists()


def test_a_failed_plan_gets_no_dialog(window):
    with pytest.raises(InfeasibleError):
        run_export(window, with_fault(small_plan()), None, None)


def test_choices_are_used_and_remembered(qtbot, opened, tmp_path):
    shown = opened(small_plan(), "qgc")
    retype(qtbot, shown.folder, str(tmp_path / "out"))
    qtbot.keyClick(shown.form.firmware, Qt.Key.Key_Down)
    qtbot.mouseClick(shown.form.ticks["csv"], LEFT, pos=QPoint(8, 8))
    qtbot.keyClick(shown.form.start, Qt.Key.Key_Up)  # the year
    press_export(qtbot, shown)
    assert listing(tmp_path / "out") == [name for name in EVERYTHING if name.endswith((".csv", ".plan"))]
    assert json.loads((tmp_path / "out/qgc/C1-1.plan").read_text())["mission"]["firmwareType"] == 3
    assert read_csv(tmp_path / "out/schedule.csv")[0]["launch"] == "2032-03-01 13:59:10"

    again, other = opened(small_plan()), opened(small_plan(name="Coast"))
    assert (again.folder.text(), again.form.firmware.currentText()) == (str(tmp_path / "out"), "ArduPilot")
    assert other.folder.text() == str(tmp_path / "Coast mission")


def test_plain_metres_ask_for_an_anchor_before_anything_is_written(qtbot, opened, home):
    shown = opened(small_plan(None))
    assert shown.anchor.isVisible() and not opened(small_plan()).anchor.isVisible()
    for typed in ("", "somewhere"):
        retype(qtbot, shown.anchor, typed)
        press_export(qtbot, shown)
        assert (typed or "anchor") in shown.message.text() and not (home / "exports").exists()
    retype(qtbot, shown.anchor, "70, 25")
    press_export(qtbot, shown)
    mission = json.loads(shown.written.files["qgc"][0].read_text())["mission"]
    assert mission["plannedHomePosition"] == [70, 25, 0]
    assert opened(small_plan(None)).anchor.text() == "70, 25"
    assert opened(small_plan(None, name="Elsewhere")).anchor.text() == ""


def test_the_briefing_of_plain_metres_needs_no_anchor(qtbot, opened):
    shown = opened(small_plan(None), "pdf")
    press_export(qtbot, shown)
    assert listing(shown.written.folder) == ["briefing.pdf"]


def test_conflicts_are_shown_before_and_after(qtbot, opened):
    shown = opened(with_conflict(small_plan()), "csv")
    assert shown.verdict.text().startswith("NOT SEPARATED")
    assert shown.export_button.text() == "Export with conflicts"
    press_export(qtbot, shown)
    assert shown.written.cautions == [shown.verdict.text()]


def test_the_suggested_start_leaves_time_and_a_past_one_is_pointed_out(opened):
    fresh = opened(small_plan(), start=None).form
    assert 15 * 60 < (fresh.chosen_start() - datetime.now()).total_seconds() < 21 * 60
    assert "passed" not in fresh.first_launch.text()
    late = opened(small_plan(), start=datetime(2020, 1, 1, 8)).form
    assert late.first_launch.text() == "First launch at 07:59:10, which has passed"


def test_a_wrong_folder_can_be_mended_in_the_dialog(qtbot, opened, tmp_path):
    (tmp_path / "file").write_text("mine")
    shown = opened(small_plan(), "kml")
    for folder, complaint in (("here", "whole path"), (tmp_path / "file", "Cannot export")):
        retype(qtbot, shown.folder, str(folder))
        press_export(qtbot, shown)
        assert complaint in shown.message.text()
    retype(qtbot, shown.folder, str(tmp_path / "new"))
    press_export(qtbot, shown)
    assert listing(tmp_path / "new") == ["map.kml"]


def test_writing_runs_in_the_background_and_a_fault_reaches_the_caller(qtbot, window, monkeypatch):
    threads = []

    def break_down(*_):
        threads.append(threading.get_ident())
        raise ZeroDivisionError

    monkeypatch.setattr(dialog, "export_together", break_down)
    once_open(lambda shown: qtbot.keyClick(shown, Qt.Key.Key_Return))
    with pytest.raises(ZeroDivisionError):
        run_export(window, small_plan(), "csv", None)
    assert len(threads) == 1 and threads != [threading.get_ident()]


def test_export_all_writes_nothing_unless_it_can_write_everything(tmp_path):
    assert set(FORMATS) == {
        "csv",
        "geojson",
        "flights",
        "kml",
        "qgc",
        "waypoints",
        "params",
        "dji",
        "pdf",
        "plan",
    }
    with pytest.raises(InputError, match="anchor"):
        export_all(small_plan(None), tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_new_schedule_never_lies_beside_another_plans_missions(qtbot, opened, tmp_path):
    export_all(small_plan(), tmp_path)
    (tmp_path / "qgc" / "mine.plan").write_text("mine")
    shown = opened(small_plan(ARCTIC), "csv")
    retype(qtbot, shown.folder, str(tmp_path))
    press_export(qtbot, shown)
    assert listing(tmp_path) == ["circles.csv", "pads.csv", "points.csv", "qgc/mine.plan", "schedule.csv"]


@pytest.mark.parametrize(
    ("autopilot", "loaded"),
    [("ardupilot", {"qgc", "waypoints", "params"}), ("px4", {"qgc", "params"}), ("dji", {"dji"})],
)
def test_the_dialog_offers_what_the_fleet_loads_and_warns_of_the_rest(qtbot, opened, autopilot, loaded):
    form = opened(with_autopilot(small_plan(), autopilot)).form
    missions = {"qgc", "waypoints", "params", "dji"}
    assert {key for key in missions if form.ticks[key].isVisible()} == loaded == missions & {*form.formats()}
    assert not form.caution.isVisible()
    qtbot.mouseClick(form.others.button, LEFT)
    qtbot.mouseClick(form.ticks[min(missions - loaded)], LEFT, pos=QPoint(8, 8))
    assert form.caution.isVisible() and "timetable will not hold" in form.caution.text()


@pytest.mark.parametrize(
    ("key", "autopilot", "added"),
    [
        ("alta-x", "ardupilot", ["ardupilot.param"]),
        ("matrice-350", "dji", ["dji/C1-1.kmz", "dji/C2-1.kmz"]),
        ("matrice-100-tb47d", "dji", []),
    ],
)
def test_all_adds_what_only_this_fleet_loads(tmp_path, key, autopilot, added):
    plan, told = small_plan(), []
    scenario = plan.scenario.replace(drone=aircraft()[key].drone().replace(autopilot=autopilot))
    export_all(dataclasses.replace(plan, scenario=scenario), tmp_path, tell=told.append)
    assert listing(tmp_path) == sorted({*EVERYTHING, *added} - {"px4.params"})
    assert any("cannot load WPML" in text for text in told) == (not added)
