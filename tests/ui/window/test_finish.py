from collections import Counter
from dataclasses import replace

import pytest
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QAction, QShortcut
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPushButton,
    QSlider,
    QTabBar,
    QWidget,
)

from tests.ui.results.hands import open_tab
from tests.ui.window.operator import LAPTOP, small_plan
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.words import limits
from uavplanner_gui.ui.results.groups import ENTRIES
from uavplanner_gui.ui.theme import DARK, LIGHT
from uavplanner_gui.ui.units import Units
from uavplanner_gui.ui.widgets import Fold

CONTROLS = (QAbstractButton, QLineEdit, QComboBox, QAbstractSpinBox, QAbstractItemView, QSlider, QTabBar)


def every_view(operator):
    """Brings each page, step and tab into view in turn."""
    yield "welcome"
    operator.window.documents.replace(small_plan(), None)
    for key in operator.window.sidebar.steps.cards:
        for fold in operator.step(key).findChildren(Fold):
            operator.click(fold.button)
        operator.qtbot.wait(1)
        yield key
    for entry in ENTRIES.values():
        open_tab(operator.window.stage.results, entry.title)
        operator.qtbot.wait(1)
        yield entry.title


def visible(window, kinds):
    return [each for each in window.findChildren(QWidget) if isinstance(each, kinds) and each.isVisible()]


def test_every_control_has_an_accessible_name(operator):
    nameless = set()
    for view in every_view(operator):
        for control in visible(operator.window, CONTROLS):
            part_of_another = isinstance(control, QHeaderView) or isinstance(control.parent(), CONTROLS)
            text = control.text() if isinstance(control, QAbstractButton) else ""
            if not (control.accessibleName() or text or part_of_another):
                nameless.add((view, type(control).__name__, control.toolTip()))
    assert not nameless


def test_nothing_is_clipped_on_a_small_laptop(operator):
    window, clipped = operator.window, set()
    for view in every_view(operator):
        assert window.size().toTuple() == LAPTOP, view
        steps = window.sidebar.steps
        assert steps.widget().width() <= steps.viewport().width() or view == "welcome", view
        for widget in visible(window, (QPushButton, QLabel)):
            if isinstance(widget, QLabel) and widget.wordWrap():
                fits = widget.heightForWidth(widget.width()) <= widget.height()
            else:
                fits = widget.minimumSizeHint().width() <= widget.width()
            if not fits:
                clipped.add((view, widget.text()))
        for choice in visible(window.sidebar, QComboBox):
            texts = [choice.itemText(row) for row in range(choice.count())]
            clipped |= {
                (view, text)
                for text in texts
                if choice.fontMetrics().horizontalAdvance(text) > choice.width() - 32
            }
        button = window.sidebar.run.plan_button
        assert view == "welcome" or button.visibleRegion().boundingRect() == QRect(button.rect())
    assert not clipped


@pytest.mark.parametrize("notes", [(), ("A warning.",)])
def test_the_map_keeps_three_fifths_of_the_height(open_window, notes):
    operator = open_window(size=(1366, 768))
    window = operator.window
    window.documents.replace(small_plan().scenario, None)
    operator.qtbot.wait(1)
    operator.workspace.show_plan(replace(small_plan(), notes=notes))
    operator.qtbot.wait(1)
    assert window.height() == 768 and window.stage.results.isVisible()
    assert window.stage.map.canvas.height() >= 0.6 * 768
    assert window.stage.results.height() >= 180
    assert window.stage.map.footer.isVisible() and window.menuBar().isVisible()
    window.resize(*LAPTOP)  # here the results are at their least, and the map's own bars count
    operator.qtbot.wait(1)
    assert window.stage.map.height() >= 0.6 * LAPTOP[1]


def test_a_warning_leads_to_the_checks(planned):
    planned.workspace.show_plan(replace(small_plan(), notes=("Mind the mast.",)))
    planned.keys("F9")
    planned.press("1 warning")
    assert planned.reads("• Mind the mast.")


def test_errors_follow_the_units(planned):
    windy = planned.scenario.operation.replace(wind_mps=40)
    planned.workspace.edit(planned.scenario.replace(operation=windy), "Wind")
    planned.until(lambda: planned.reads("The wind, 40 m/s,"))
    planned.menu("View", "Units", "Imperial")
    assert planned.reads("The wind, 89.5 mph,")
    with planned.answering(planned.is_told("It is 328 ft away.")):
        planned.workspace.report(InputError("It is 100 m away."))


def test_tab_goes_down_the_left_side_in_order(planned):
    sidebar = planned.window.sidebar
    planned.step("drones")
    planned.find(QLineEdit, "Mission name").setFocus()
    stops = []
    while sidebar.isAncestorOf(focus := QApplication.focusWidget()):
        stops.append(focus.accessibleName() or focus.text())
        planned.keys("Tab")
    assert stops == [
        *("Mission name", "Save scenario", "Area", "Station", "People", "Drones"),
        *("Aircraft", "Payload", "Turnaround", "Recharge time", "Autopilot"),
        *("Acceleration and landing", "Battery, power and speed"),
        *(
            "Goal",
            "Ground",
            "Radio",
            "No-fly zones",
            "Wind and margins",
            "Plan again",
            "Export all…",
            "Replan after each edit",
        ),
    ]


def test_no_two_commands_share_a_shortcut_and_steps_have_theirs(planned):
    window = planned.window
    keys = [key for action in window.findChildren(QAction) for key in action.shortcuts()]
    keys += [
        each.key()
        for each in window.findChildren(QShortcut)
        if each.context() == Qt.ShortcutContext.WindowShortcut
    ]
    assert [key for key, uses in Counter(key.toString() for key in keys).items() if uses > 1] == []
    planned.keys("Ctrl+4")
    assert window.sidebar.steps.opened == "drones"
    planned.keys("F9")
    assert not window.stage.results.isVisible()
    planned.find(QLineEdit, "Mission name").setFocus()
    planned.keys("Ctrl+K")
    assert window.stage.results.isVisible() and planned.workspace.kept == (small_plan(),)


def test_the_theme_follows_the_system_until_one_is_chosen(operator, open_window):
    def ground():
        return operator.window.welcome.grab().toImage().pixelColor(2, 2).name().upper()

    system = QApplication.styleHints().colorSchemeChanged
    assert ground() == LIGHT.background
    system.emit(Qt.ColorScheme.Dark)
    assert operator.workspace.theme is DARK and ground() == DARK.background
    operator.menu("View", "Theme", "Light")
    system.emit(Qt.ColorScheme.Dark)
    assert operator.workspace.theme is LIGHT and ground() == LIGHT.background
    operator.menu("View", "Theme", "Dark")
    assert open_window().workspace.theme is DARK


def test_about_states_the_limits(operator):
    with operator.answering(operator.is_told(limits()[-1])):
        operator.menu("Help", "About")


@pytest.mark.parametrize("title", ["Analysis", "People against"])
def test_closing_with_a_study_open_leaves_nothing_behind(planned, title):
    planned.menu("Plan", title)
    planned.window.close()
    assert not [each for each in QApplication.topLevelWidgets() if each.isVisible()]


def test_the_export_dialog_gives_warnings_and_refusals_in_the_units(planned, monkeypatch):
    def refuse(*_):
        raise InputError("Some legs are flown at 20 m/s.")

    def answer(dialog):
        assert planned.reads("The crane is 98.4 ft tall.", dialog)
        dialog.anchor.setText("60.17, 24.94")
        planned.press("Export", dialog)
        planned.until(lambda: planned.reads("flown at 44.7 mph.", dialog))
        planned.press("Cancel", dialog)

    monkeypatch.setattr("uavplanner_gui.ui.exporting.dialog.export_together", refuse)
    planned.workspace.show_plan(replace(small_plan(), notes=("The crane is 30 m tall.",)))
    planned.menu("View", "Units", "Imperial")
    assert planned.reads("The crane is 98.4 ft tall.")
    with planned.answering(answer):
        planned.press("Export all…")


def test_a_studys_refusal_follows_the_units(planned):
    planned.window.planner.set_live(False)
    windy = planned.scenario.operation.replace(wind_mps=40)
    planned.workspace.edit(planned.scenario.replace(operation=windy), "Wind")
    planned.menu("Plan", "Analysis")
    planned.press("Run")
    planned.until(lambda: planned.reads("The wind, 40 m/s,"))
    planned.workspace.set_units(Units(imperial=True))
    assert planned.reads("The wind, 89.5 mph,")


def test_a_passing_message_covers_the_maps_hint_for_a_while_and_never_the_position(operator):
    window, footer = operator.window, operator.window.stage.map.footer
    operator.workspace.tell("Opening…")
    window.documents.replace(small_plan(), None)
    operator.qtbot.wait(1)
    assert operator.reads("Opening…") and not footer.hint.isVisible()
    assert footer.position.isVisible()
    window.stage.map.set_tool("station")
    assert footer.hint.isVisible()
