import csv
import math
import threading

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from tests.scenarios import paper_scenario
from tests.ui.results.hands import choose, click
from uavplanner_gui import api
from uavplanner_gui.engine import sweep
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.study import STUDIES, Chart, Series, Study
from uavplanner_gui.ui.analysis import AnalysisWindow
from uavplanner_gui.ui.analysis.charts import in_units
from uavplanner_gui.ui.units import Units

SOLVING_MS = 120_000  # the first solve on a new machine compiles the kernels


def study(key, *values):
    series = Series("<b>N = 5", tuple(map(float, range(len(values)))), values)
    return Study(key, STUDIES[key], (Chart("Efficiency", "Distance (m)", "η", (series,)),))


@pytest.fixture
def window(qtbot, workspace):
    workspace.open(paper_scenario())
    window = AnalysisWindow(workspace)
    qtbot.addWidget(window)
    window.show()
    return window


@pytest.fixture
def engine(monkeypatch):
    """Reports half a study, and the rest once it is set."""
    gate = threading.Event()

    def run_study(scenario, key, *, should_stop, progress):
        gate.scenario = scenario
        progress(study(key, 9, 7), 0.5)
        while not gate.wait(0.01):
            if should_stop():
                return study(key, 9, 7)
        return study(key, 9, 7, math.nan, 2)

    monkeypatch.setattr(sweep, "run_study", run_study)
    return gate


def plotted(window):
    return list(window.charts.views[0].curves[0][1].getData()[1]) if window.charts.isVisible() else []


def run(window, qtbot, **waiting):
    click(window.run_button)
    qtbot.waitUntil(window.run_button.isEnabled, **waiting)


def save_as(button, name, qtbot):
    def answer():
        dialog = QApplication.activeModalWidget()
        try:
            field = dialog.findChild(QLineEdit, "fileNameEdit")
            field.selectAll()
            QTest.keyClicks(field, name)
            QTest.keyClick(field, Qt.Key.Key_Return)
        finally:
            if dialog.isVisible():  # so that the test fails rather than hangs
                dialog.reject()

    assert button.isEnabled()
    QTimer.singleShot(0, answer)
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(button.isEnabled, timeout=60_000)


def test_curves_grow_and_are_saved(window, engine, workspace, qtbot, tmp_path):
    workspace.settings.setValue("files/folder", str(tmp_path))
    assert not window.csv_button.isEnabled()
    click(window.run_button)
    qtbot.waitUntil(lambda: plotted(window) == [9, 7])
    assert window.message.text() == "50 % done"
    engine.set()
    qtbot.waitUntil(lambda: plotted(window) == [9, 7, 2])
    assert "&lt;b&gt;N" in window.charts.views[0].key.text()

    save_as(window.csv_button, "study", qtbot)
    with (tmp_path / "study.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["y"] and float(row["y"]) for row in csv.DictReader(file)] == [9, 7, "", 2]
    save_as(window.png_button, "study", qtbot)
    assert QImage(str(tmp_path / "study.png")).text("Title") == f"{STUDIES['distance']}: Paper"
    assert window.message.text().startswith("Saved")


@pytest.mark.parametrize("how", ["stop", "escape"])
def test_stopping_or_closing_keeps_what_was_found(window, engine, qtbot, how):
    click(window.run_button)
    if how == "stop":
        click(window.stop_button)
    else:
        QTest.keyClick(window, Qt.Key.Key_Escape)
    qtbot.waitUntil(lambda: not window.job.running)
    window.show()
    assert plotted(window) == [9, 7]
    assert window.message.text().startswith("Stopped early")
    assert window.png_button.isEnabled()


def test_each_choice_keeps_its_own_result(window, engine, workspace, qtbot):
    engine.set()
    run(window, qtbot)
    assert engine.scenario is workspace.scenario
    choose(window.study_chooser, STUDIES["swarm"])
    assert plotted(window) == []
    choose(window.study_chooser, STUDIES["distance"])
    assert plotted(window) == [9, 7, 2]
    workspace.edit(workspace.scenario.replace(station=(1, 1)), "Move")
    assert "has changed" in window.message.text()

    choose(window.source_chooser, "The paper")
    run(window, qtbot)
    assert engine.scenario == api.example("paper")
    assert workspace.scenario.station == (1, 1)


def test_an_unfinished_scenario_says_what_it_needs(window, workspace):
    workspace.edit(workspace.scenario.replace(station=None), "Remove")
    assert not window.run_button.isEnabled()
    assert "place the station" in window.hint.text()


def test_a_real_study(window, workspace, qtbot):
    workspace.open(paper_scenario(goal=Goal(kind="efficiency", points=1)))
    click(window.run_button)
    qtbot.waitUntil(lambda: len(plotted(window)) >= 3 or not window.job.running, timeout=SOLVING_MS)
    window.job.stop()
    qtbot.waitUntil(window.run_button.isEnabled, timeout=SOLVING_MS)
    first, second, third = plotted(window)[:3]
    assert first > second > third  # efficiency falls as the station moves away
    assert len(window.charts.views) == 2


def test_distances_are_charted_in_the_chosen_units():
    series = Series("Station 100 m away", (0.0, 30.48), (1.0, 2.0))
    chart = in_units(Chart("Efficiency", "Distance (m)", "η", (series,)), Units(imperial=True))
    assert (chart.x_label, chart.series[0].name) == ("Distance (ft)", "Station 328 ft away")
    assert chart.series[0].x == pytest.approx((0, 100))
    counted = in_units(Chart("Efficiency", "Hover points N", "η", (series,)), Units(imperial=True))
    assert counted.series[0].x == series.x
