import threading

import pytest
import shapely
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from tests.files.read.helpers import PEOPLE, SQUARE, feature, saved
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui import tasks
from uavplanner_gui.ui.importing import import_file, import_text, proposal
from uavplanner_gui.ui.importing.dialog import ImportDialog
from uavplanner_gui.ui.units import Units

TABLE = "name,lat,lon,people,beds\n" + "".join(f"A,{y},{x},{n},7\n" for x, y, n in PEOPLE)


@pytest.fixture
def opened(qtbot):
    def open_dialog(source, scenario=None, kind=None, wait=True, imperial=False):
        dialog = ImportDialog(None, scenario or Scenario(), source, kind, Units(imperial))
        qtbot.addWidget(dialog)
        dialog.show()
        if wait:
            settled(qtbot, dialog)
        return dialog

    return open_dialog


def settled(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.busy, timeout=30_000)


def click(qtbot, dialog, button):
    qtbot.mouseClick(
        button, Qt.MouseButton.LeftButton, pos=button.rect().topLeft() + button.rect().center() / 4
    )
    settled(qtbot, dialog)


def choose(qtbot, dialog, choice, value):
    assert choice.isVisible()
    qtbot.mouseClick(choice, Qt.MouseButton.LeftButton)
    qtbot.keyClick(choice.view(), Qt.Key.Key_Home)
    for _ in range(choice.findData(value)):
        qtbot.keyClick(choice.view(), Qt.Key.Key_Down)
    qtbot.keyClick(choice.view(), Qt.Key.Key_Return)
    settled(qtbot, dialog)


def when_read(key):
    """Press a key in the modal dialog that is about to open, once it has read its file."""

    def press():
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog.busy:
            QTimer.singleShot(10, press)
        else:
            QTest.keyClick(dialog.focusWidget(), key)

    QTimer.singleShot(0, press)


def test_enter_imports_a_clear_file(tmp_path):
    when_read(Qt.Key.Key_Return)
    scenario = import_file(None, Scenario(), saved(tmp_path, TABLE))
    assert scenario.users_in_area.tolist() == PEOPLE


def test_escape_imports_nothing():
    when_read(Qt.Key.Key_Escape)
    assert import_text(None, Scenario(), TABLE) is None


def test_a_fault_of_our_own_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(proposal, "preview", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        import_text(None, Scenario(), TABLE)


def test_the_preview_shows_the_guesses_the_total_and_every_skipped_row(opened):
    dialog = opened(TABLE + "<b>B</b>,60.1,east,5,1\n" * 500)
    assert dialog.outcome.headline.text() == "3,289 people in 3 rows"
    assert dialog.outcome.where.text() == "Around 60.17° N, 24.95° E"
    shown = {name: choice.currentText() for name, choice in dialog.form.choices.items()}
    assert (shown["lat_column"], shown["lon_column"], shown["people"]) == ("lat", "lon", "people")
    rows = dialog.skipped.model()
    assert rows.rowCount() == 500
    assert [rows.index(499, c).data() for c in range(3)] == [
        "504",
        "<b>B</b>",
        '"east" in lon is not a coordinate.',
    ]
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in dialog.outcome.findChildren(QLabel))
    assert dialog.width() <= 1366 and dialog.height() <= 700


def test_the_map_draws_the_people(opened):
    dialog = opened("lat,lon\n60.1,24.9")
    picture = dialog.outcome.map.grab().toImage()
    middle = picture.pixelColor(picture.width() // 2, picture.height() // 2 - 12)
    assert middle.lightness() < 150


def test_the_guesses_can_be_changed(qtbot, opened):
    dialog = opened(TABLE)
    choose(qtbot, dialog, dialog.form.choices["people"], "beds")
    assert dialog.outcome.headline.text() == "21 people in 3 rows"
    choose(qtbot, dialog, dialog.form.choices["people"], "none")
    assert "each row is one person" in dialog.outcome.notes.text()
    choose(qtbot, dialog, dialog.form.choices["lat_column"], "lon")
    assert dialog.scenario.users[0].tolist() == [60.17, 24.94, 1]


def test_the_kind_is_guessed_and_can_be_changed(qtbot, opened, tmp_path):
    dialog = opened(saved(tmp_path, feature("Polygon", [SQUARE])))
    assert dialog.outcome.headline.text() == "An area of 1.24 km², 1.11 km by 1.11 km"
    choose(qtbot, dialog, dialog.form.kind, "no-fly")
    assert (dialog.scenario.area, len(dialog.scenario.no_fly)) == (None, 1)


def test_a_question_holds_the_import_until_it_is_answered(qtbot, opened):
    dialog = opened(TABLE.replace("beds", "evacuees"))
    assert dialog.outcome.question.text.text() == "Which column holds the head count?"
    assert dialog.outcome.first_rows.model().index(0, 3).data() == "1200"
    qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    assert dialog.isVisible() and not dialog.busy and not dialog.import_button.isEnabled()
    click(qtbot, dialog, dialog.outcome.question.answers[1])
    qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    assert dialog.result() == dialog.DialogCode.Accepted
    assert dialog.scenario.users[:, 2].sum() == 21


def test_unknown_numbers_hold_the_import_until_the_head_count_is_chosen(qtbot, opened):
    dialog = opened(TABLE.replace("people", "souls"))
    assert not dialog.import_button.isEnabled()
    assert [button.text().split()[0] for button in dialog.outcome.question.answers] == [
        "souls",
        "beds",
        "None:",
    ]
    click(qtbot, dialog, dialog.outcome.question.answers[0])
    assert dialog.scenario.users.tolist() == PEOPLE


def test_a_stray_row_is_named_and_can_be_kept(qtbot, opened):
    dialog = opened(TABLE + "Far hall,60.17,0,40,7")
    assert dialog.scenario.users.tolist() == PEOPLE
    assert dialog.skipped.isVisible() and dialog.skipped.model().index(0, 1).data() == "Far hall"
    choose(qtbot, dialog, dialog.form.choices["keep"], "all")
    assert dialog.outcome.headline.text() == "3,329 people in 4 rows"


def test_zones_are_judged_by_the_missions_ceiling_and_ground(qtbot, opened, tmp_path):
    path = saved(tmp_path, feature("Polygon", [SQUARE], lower="900 m AMSL"))
    high = Scenario(operation=Scenario().operation.replace(ceiling_m=300))
    for scenario, headline in ((Scenario(), "Nothing to import"), (high, "1 no-fly zone from the file")):
        dialog = opened(path, scenario, "no-fly")
        assert len(dialog.scenario.no_fly) == 1 and dialog.form.ground.isVisible()
        qtbot.keyClicks(dialog.form.ground, "700")
        qtbot.keyClick(dialog.form.ground, Qt.Key.Key_Return)
        settled(qtbot, dialog)
        assert dialog.outcome.headline.text() == headline


def test_a_typed_coordinate_system_is_previewed_before_it_is_imported(qtbot, opened):
    dialog = opened("x,y\n385700,6672126")
    for code, expected in (
        ("nonsense", "not a coordinate system that can be used. Give"),
        ("EPSG:32635", ""),
    ):
        dialog.form.crs.selectAll()
        qtbot.keyClicks(dialog.form.crs, code)
        qtbot.keyClick(dialog.form.crs, Qt.Key.Key_Return)
        settled(qtbot, dialog)
        assert dialog.isVisible() and expected in dialog.outcome.question.text.text()
    assert dialog.scenario.users[0, :2] == pytest.approx([24.94, 60.17], abs=2e-5)


def test_a_mission_in_metres_asks_nothing_about_x_and_y(opened):
    dialog = opened("x,y,people\n10,20,5", Scenario(crs="local", area=shapely.box(0, 0, 99, 99)))
    assert dialog.scenario.users_in_area.tolist() == [[10, 20, 5]]


def test_add_or_replace_and_a_new_area(qtbot, opened, tmp_path):
    before = Scenario(area=shapely.Polygon(SQUARE), users=[[24.91, 60.105, 11]])
    dialog = opened(saved(tmp_path, TABLE), before)
    assert dialog.merge.currentText() == "Replace the 11 people in the mission"
    assert dialog.scenario.users_in_area.tolist() == PEOPLE  # the old area holds none of them
    choose(qtbot, dialog, dialog.merge, False)
    click(qtbot, dialog, dialog.surround)
    assert (dialog.scenario.area, dialog.scenario.users[:, 2].sum()) == (before.area, 3300)
    assert "not counted: 3,289 of 3,300" in dialog.outcome.notes.text()


def test_reading_runs_off_the_gui_thread_with_progress_and_cancel(qtbot, opened, monkeypatch):
    real, threads = proposal.preview, []

    def slow(*arguments, progress, should_stop):
        threads.append(threading.current_thread())
        progress(0.4)
        while not should_stop():
            threading.Event().wait(0.005)
        return real(*arguments, progress=progress, should_stop=should_stop)

    monkeypatch.setattr(proposal, "preview", slow)
    dialog = opened(TABLE, wait=False)
    qtbot.waitUntil(lambda: dialog.progress.value() == 40)
    qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    assert dialog.isVisible() and not dialog.import_button.isEnabled()
    click(qtbot, dialog, dialog.cancel_button)
    qtbot.waitUntil(lambda: not tasks.busy())
    assert (dialog.isVisible(), dialog.scenario, dialog.fault) == (False, None, None)
    assert threads != [threading.main_thread()]


def test_camerino_gives_its_area_and_then_its_buildings(qtbot, opened, shared):
    path, scenario = next((shared / "field-data").glob("EMSR190_*_vector.zip")), Scenario()
    for layer, headline in (("area_of_interest", "6.56 km by 5.37 km"), ("settlements_poly", "2,675 people")):
        dialog = opened(path, scenario)
        click(qtbot, dialog, next(b for b in dialog.outcome.question.answers if b.text().startswith(layer)))
        assert headline in dialog.outcome.headline.text()
        click(qtbot, dialog, dialog.import_button)
        scenario = dialog.scenario
    assert scenario.users_in_area[:, 2].sum() == 2675


def test_notes_and_heights_follow_the_units(qtbot, opened, tmp_path):
    dialog = opened(
        saved(tmp_path, feature("Polygon", [SQUARE]), "houses.geojson"), kind="buildings", imperial=True
    )
    assert "The default is 49.2 ft" in dialog.outcome.notes.text()
    field = dialog.form.default_height
    assert field.placeholderText() == "Feet"
    qtbot.keyClicks(field, "100")
    qtbot.keyClick(field, Qt.Key.Key_Return)
    settled(qtbot, dialog)
    assert (dialog.scenario.buildings[0].height_m, field.text()) == (30.48, "100")


def test_refusals_and_skipped_rows_follow_the_units(opened):
    rows = "lat,lon,people,radius_m\n60.1,24.9,5,10\n60.1,24.9,5,900000\n"
    dialog = opened(rows, kind="users", imperial=True)
    assert dialog.skipped.model().index(0, 2).data() == "Its radius is over 62.1 mi."
    dialog.outcome.question.show_error(InputError("It lies 16.1 km from there."))
    assert dialog.outcome.question.text.text() == "It lies 10 mi from there."
