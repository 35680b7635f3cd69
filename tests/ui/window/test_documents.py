import json
import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from tests.ui.window.operator import small_plan
from uavplanner_gui import api
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.controllers import writing
from uavplanner_gui.ui.log import log_path


def saved_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def test_a_saved_scenario_is_offered_and_opens_in_the_next_window(ready, open_window, tmp_path):
    ready.type("Hover points", "7", finish=None)
    with ready.answering(ready.picks(tmp_path / "flood & fire")):
        ready.keys("Ctrl+S")
    path = tmp_path / "flood & fire.json"
    assert saved_json(path)["goal"] == {"kind": "coverage", "points": 7}
    assert not ready.window.isWindowModified()

    ready.type("Hover points", "6")
    assert ready.window.isWindowModified()
    ready.keys("Ctrl+S")
    ready.await_saving()
    assert saved_json(path)["goal"]["points"] == 6

    second = open_window()
    second.press("flood  fire.json")
    second.until(lambda: second.window.documents.path == path)
    assert second.scenario == ready.scenario


def test_a_saved_plan_opens_as_it_was_and_save_does_not_write_over_it(planned, tmp_path):
    path = tmp_path / "plan.json"
    with planned.answering(planned.picks(path)):
        planned.menu("File", "Save plan")
    planned.keys("Ctrl+N")
    assert planned.workspace.plan is None
    planned.menu("File", "Open recent", "plan.json")
    assert planned.await_plan().flights == small_plan().flights
    with planned.answering("Cancel"):
        planned.keys("Ctrl+S")
    assert saved_json(path)["format"] == "uavplanner-plan"


@pytest.mark.parametrize("keys", ["Ctrl+N", "Ctrl+Q"])
def test_leaving_unsaved_work_asks_first(ready, tmp_path, keys):
    ready.type("Hover points", "7")
    edited = ready.scenario
    for answers in (["Cancel"], ["Save", "Cancel"]):
        with ready.answering(*answers):
            ready.keys(keys)
        assert ready.scenario is edited and ready.window.isVisible()
    with ready.answering("Save", ready.picks(tmp_path / "kept.json")):
        ready.keys(keys)
    assert api.open_file(tmp_path / "kept.json") == edited
    assert ready.scenario is not edited or not ready.window.isVisible()


@pytest.mark.parametrize("keys", ["Ctrl+N", "Ctrl+Q"])
def test_leaving_an_unsaved_plan_asks_first(ready, tmp_path, keys):
    ready.workspace.show_plan(small_plan())
    for answers in (["Cancel"], ["Save", "Cancel"]):
        with ready.answering(*answers):
            ready.keys(keys)
        assert ready.workspace.plan is small_plan() and ready.window.isVisible()
    with ready.answering("Save", ready.picks(tmp_path / "kept.json")):
        ready.keys(keys)
    assert api.open_plan(tmp_path / "kept.json").flights == small_plan().flights
    assert ready.workspace.plan is None or not ready.window.isVisible()


def test_saving_the_plan_on_leaving_saves_the_scenarios_own_file_too(ready, tmp_path):
    ready.window.documents.replace(
        ready.scenario.replace(pinned=[ready.scenario.station]), tmp_path / "own.json"
    )
    ready.workspace.show_plan(small_plan())
    with ready.answering("Save", ready.picks(tmp_path / "plan.json")):
        ready.keys("Ctrl+Q")
    assert api.open_file(tmp_path / "own.json") == api.open_scenario(tmp_path / "plan.json")


def test_an_exported_plan_is_not_asked_about(ready, tmp_path):
    ready.workspace.show_plan(small_plan())
    with ready.answering(ready.exports(tmp_path)):
        ready.menu("Export", "The plan, to open")
    ready.keys("Ctrl+Q")
    assert not ready.window.isVisible()


def test_work_goes_on_during_a_slow_save_and_closing_waits_for_every_save(ready, tmp_path, monkeypatch):
    gate, save, path = threading.Event(), api.save, tmp_path / "slow.json"
    monkeypatch.setattr(api, "save", lambda *given: gate.wait(30) and save(*given))
    ready.window.documents.replace(ready.scenario, path)
    for points in ("7", "8"):
        ready.type("Hover points", points)
        ready.keys("Ctrl+S")
    assert not path.exists() and ready.window.isWindowModified()
    QTimer.singleShot(0, gate.set)  # fires only if the window's events are still handled
    ready.keys("Ctrl+Q")
    assert saved_json(path)["goal"]["points"] == 8 and not ready.window.isVisible()


def test_many_people_are_written_by_a_process_of_their_own(tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "MOST_ROWS_IN_A_THREAD", -1)
    monkeypatch.setattr(api, "save", None)
    writing.write(small_plan(), tmp_path / "plan.json")
    assert api.open_plan(tmp_path / "plan.json").flights == small_plan().flights
    with pytest.raises(InputError, match="is a folder"):
        writing.write(small_plan().scenario, tmp_path)


def test_undoing_every_edit_leaves_nothing_to_ask_about(ready):
    ready.type("Hover points", "7")
    ready.press("Undo: Change hover points")
    ready.keys("Ctrl+Q")
    assert not ready.window.isVisible()


def test_a_save_that_fails_keeps_the_window_open(ready, tmp_path):
    ready.window.documents.replace(ready.scenario, tmp_path / "unplugged" / "mission.json")
    ready.type("Hover points", "7")
    with ready.answering("Save", ready.is_told("Cannot write")):
        ready.keys("Ctrl+Q")
    assert ready.window.isVisible() and ready.window.isWindowModified()


def test_a_broken_file_is_explained_and_leaves_the_work_alone(planned, tmp_path):
    path = tmp_path / "cut.json"
    api.save(planned.scenario, path)
    path.write_bytes(path.read_bytes()[:900])
    planned.press("Replan after each edit")
    planned.type("Hover points", "7")
    edited = planned.scenario
    with planned.answering(planned.picks(path), "Discard", planned.is_told("truncated")):
        planned.keys("Ctrl+O")
    assert planned.scenario is edited and planned.window.isWindowModified()
    planned.keys("Ctrl+Z")
    assert planned.workspace.exportable


def test_an_unexpected_error_can_be_copied_is_logged_and_shows_once(ready):
    before = ready.scenario
    for _ in range(3):
        ready.workspace.report(KeyError("<i>lost</i>"))
    ready.press("Copy the details")
    assert "KeyError: '<i>lost</i>'" in QApplication.clipboard().text()
    assert log_path().read_text(encoding="utf-8").count("KeyError") == 3
    assert ready.scenario is before
    ready.press("Close")


def test_the_layout_is_remembered(planned, open_window):
    planned.window.resize(planned.window.width(), 640)
    planned.qtbot.wait(1)
    handle = planned.window.stage.splitter.handle(1)
    planned.drag(handle, handle.rect().center(), (0, -60))
    height = planned.window.stage.results.height()
    planned.window.close()

    second = open_window(size=None)
    second.window.documents.replace(small_plan(), None)
    second.qtbot.wait(1)
    assert second.window.height() == 640
    assert second.window.stage.results.height() == height > 190
