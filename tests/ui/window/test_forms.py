import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit

from tests.scenarios import with_operation
from uavplanner_gui.model.parameters import Backhaul, Drone, Goal, Operation, Radio
from uavplanner_gui.model.presets import ESTIMATE_NOTICE, aircraft, environments, radios
from uavplanner_gui.model.radio import path_loss
from uavplanner_gui.ui.forms.form import FormRow
from uavplanner_gui.ui.widgets import Fold


@pytest.fixture
def empty(operator):
    operator.press("In longitude and latitude")
    return operator


def test_every_declared_parameter_has_a_control_with_a_tooltip(empty):
    for key in empty.window.sidebar.steps.cards:
        empty.step(key)
    rows = empty.window.sidebar.findChildren(FormRow)
    tips = {row.label.buddy().accessibleName(): row.toolTip() for row in rows}
    for kind in (Drone, Radio, Backhaul, Operation, Goal):
        for parameter in kind.parameters().values():
            assert tips[parameter.label]
    assert "Hover power (<i>P</i><sub>h</sub>)" in [row.label.text() for row in rows]


def test_a_typed_value_is_one_undo_step_from_inside_the_field(empty):
    empty.step("conditions")
    field = empty.type("Wind speed", "4,5")
    assert (empty.scenario.operation.wind_mps, field.text()) == (4.5, "4.5")
    empty.keys("Ctrl+Z")
    assert (empty.scenario.operation.wind_mps, field.text()) == (0, "0")
    empty.keys("Ctrl+Y")
    empty.type("Landing reserve", "35", Qt.Key.Key_Tab)
    assert (empty.scenario.operation.wind_mps, empty.scenario.operation.reserve) == (4.5, 0.35)


def test_the_kit_is_typed_beside_the_drones_and_an_empty_field_is_no_limit(empty):
    empty.step("goal")
    empty.choose("Goal", "Most people with my drones")
    for name, text in {"Drones": "8", "Batteries": "24", "Chargers": "6", "Crews": "1"}.items():
        empty.type(name, text)
    header = empty.window.sidebar.steps.cards["goal"].header
    assert (
        " ".join(header.status.text.split()) == "Most people with 8 drones, 24 batteries, 6 chargers, 1 crew"
    )
    empty.until(lambda: header.height() >= 3 * header.fontMetrics().height())
    assert header.rect().contains(header.summary_box(header.width()))
    assert empty.type("Crews", "0").accessibleDescription() and empty.scenario.operation.crews == 1
    field = empty.type("Crews", " ")
    assert (empty.scenario.operation.crews, field.text(), field.placeholderText()) == (None, "", "no limit")


def test_visiting_every_field_and_turning_the_wheel_changes_nothing(ready):
    awkward = with_operation(ready.scenario, altitude_m=100 / 3, reserve=1 / 7, wind_mps=2**0.5)
    ready.window.documents.replace(awkward, None)
    ready.menu("View", "Units", "Imperial")
    visited = 0
    for key in ready.window.sidebar.steps.cards:
        card = ready.step(key)
        for fold in card.findChildren(Fold):
            ready.click(fold.button)
        for control in card.findChildren(QLineEdit) + card.findChildren(QComboBox):
            if control.isVisible():
                visited += 1
                control.setFocus()
                for turn in (120, -120, -120):
                    here, still = QPointF(5, 5), Qt.KeyboardModifier.NoModifier
                    wheel = QWheelEvent(
                        here,
                        here,
                        QPoint(),
                        QPoint(0, turn),
                        Qt.MouseButton.NoButton,
                        still,
                        Qt.ScrollPhase.NoScrollPhase,
                        False,
                    )
                    QApplication.sendEvent(control, wheel)
                ready.keys("Return")
                ready.keys("Tab")
    assert visited > 35
    assert ready.scenario is awkward


def test_imperial_units_are_typed_and_remembered(empty, open_window):
    empty.menu("View", "Units", "Imperial")
    empty.step("radio")
    assert empty.find(QLineEdit, "Hover altitude").text() == "328"
    empty.type("Hover altitude", "300")
    assert empty.scenario.operation.altitude_m == 91.44
    assert open_window().workspace.units.imperial


def test_a_wrong_value_is_explained_in_place_and_changes_nothing(ready):
    before = ready.scenario
    ready.step("radio")
    field = ready.type("Hover altitude", "high")
    assert ready.reads("“high” is not a number")
    assert field.text() == "high"
    ready.press("Plan")
    ready.step("goal")
    assert not ready.workspace.running and field.isVisible()
    ready.keys("Esc")
    assert field.text() == "100"
    assert not ready.reads("not a number")

    ready.type("Hover altitude", "150", Qt.Key.Key_Tab)
    assert ready.reads("Not changed. The hover altitude, 150 m, is above the ceiling, 120 m.")
    assert field.text() == "100"
    assert ready.scenario is before


def test_a_value_still_being_typed_is_part_of_the_plan(ready):
    ready.type("Hover points", "2", finish=None)
    ready.keys("F5")
    assert len(ready.await_plan().points) == 2


def test_typing_after_a_click_replaces_the_value(empty):
    empty.step("goal")
    field = empty.find(QLineEdit, "Drones")
    empty.click(field)
    empty.qtbot.keyClicks(field, "16\r")
    assert empty.scenario.goal.drones == 16


def test_an_optional_value_is_unset_by_emptying_its_field(empty):
    empty.step("drones")
    empty.type("Recharge time", "")
    assert empty.scenario.drone.recharge_s is None


def test_aircraft_presets_take_a_payload_and_name_their_source(empty):
    card, preset = empty.step("drones"), aircraft()["alta-x"]
    empty.choose("Aircraft", preset.name)
    empty.type("Turnaround", "5")
    empty.type("Payload", "9,1")
    assert empty.scenario.drone.hover_w == pytest.approx(1421 * 60 / 22, abs=0.1)  # 22 minutes to empty
    assert empty.scenario.drone.turnaround_s == 300
    assert empty.reads(preset.source) and empty.reads(ESTIMATE_NOTICE)
    assert card.header.status.text == "Freefly Alta X, 9.1 kg"
    empty.type("Payload", "12")
    assert empty.reads("Payload must be a number from 0 to 9.1 kg.")

    empty.press("Battery, power and speed")
    empty.type("Battery", "1000")
    assert card.header.status.text == "Your own figures"
    assert not empty.reads(preset.source)


def uses_up_the_budget(scenario):
    radio, operation = scenario.radio, scenario.operation
    inside, outside = path_loss(radio, operation.altitude_m, [operation.radius_m, operation.radius_m + 1])
    return inside <= 10 ** (min(radio.max_path_loss_db, radio.uplink_path_loss_db) / 10) < outside


def test_the_radius_follows_the_link_budget_until_it_is_overridden(empty):
    card = empty.step("radio")
    empty.choose("Radio", radios()["wifi"].name)
    assert empty.scenario.radio.frequency_hz == 2.437e9 and uses_up_the_budget(empty.scenario)
    empty.choose("Surroundings", environments()["suburban"].name)
    empty.type("Hover altitude", "60")
    assert empty.scenario.radio.los_a == 4.88 and uses_up_the_budget(empty.scenario)

    empty.type("Coverage radius", "900")
    empty.choose("Surroundings", "Urban")
    empty.type("Hover altitude", "70")
    assert (empty.scenario.operation.radius_m, empty.scenario.operation.altitude_m) == (900, 70)
    assert card.header.status.state == "warning"

    empty.press("Use 120 m: the widest coverage")
    assert (empty.scenario.operation.radius_m, empty.scenario.operation.altitude_m) == (900, 120)
    empty.click(card.step.use_radius)
    assert uses_up_the_budget(empty.scenario)


def test_need_channels_and_backhaul_are_chosen_in_the_radio_step(empty):
    empty.step("radio")
    assert empty.reads("the downlink limits it") and not empty.reads("Mast height")
    empty.choose("Radio", "Wi-Fi")
    assert empty.reads("the uplink limits it")
    empty.choose("People need", "Basic internet")
    empty.type("Channels", "2")
    empty.choose("Backhaul", "Mesh")
    empty.type("Mast height", "18")
    empty.type("Backhaul range", "3")
    assert empty.reads("from 10 to")
    radio = empty.scenario.radio
    assert (radio.demand_bps, radio.channels, radio.top_bps_per_hz) == (40_000, 2, 1.6)
    assert radio.backhaul == Backhaul(range_m=5000, frequency_hz=2.4e9, mast_m=18)
    empty.keys("Esc")
    empty.choose("Backhaul", "Each drone")
    empty.choose("Radio", "The paper's")
    assert (empty.scenario.radio.demand_bps, empty.scenario.radio.backhaul) == (None, None)
    assert not empty.reads("Channels")


def test_all_four_goals_can_be_asked(empty):
    empty.step("goal")
    for question, field, text, goal in [
        ("Fewest drones", "Share of people", "85", Goal(kind="fleet", coverage=0.85)),
        ("Most bits", "Hover points", "7", Goal(kind="efficiency", points=7)),
        ("Most people with N", "Hover points", "3", Goal(kind="coverage", points=3)),
        ("Most people with my", "Drones", "16", Goal(kind="coverage", drones=16)),
    ]:
        empty.choose("Goal", question)
        empty.type(field, text)
        assert empty.scenario.goal == goal
    empty.choose("Goal", "Fewest drones")
    assert empty.scenario.goal.coverage == 0.85


def test_the_solver_and_seed_reach_the_plan(ready):
    ready.press("Advanced")
    ready.choose("Solver", "Greedy")
    ready.type("Seed", "1234567")
    ready.press("Plan")
    summary = ready.await_plan().summary
    assert (summary.solver, summary.seed) == ("greedy", 1234567)


def test_the_station_is_typed_latitude_first(empty):
    card = empty.step("station")
    empty.type("Station position", "somewhere")
    assert empty.scenario.station is None
    assert card.findChild(FormRow).complaint.isVisible()
    empty.type("Station position", "60 10.2 N, 24 56.4 E")
    assert empty.scenario.station == pytest.approx((24.94, 60.17))
    assert card.header.status.state == "done"


def test_a_test_population_fills_the_area(ready):
    def ask(dialog):
        ready.type("People", "0", finish=None, within=dialog)
        ready.press("Generate", dialog)
        assert dialog.isVisible()
        ready.type("People", "750", finish=None, within=dialog)
        ready.press("Generate", dialog)

    ready.step("people")
    with ready.answering(ask):
        ready.press("Generate…")
    assert len(ready.scenario.users) == len(ready.scenario.users_in_area) == 750
    assert ready.step("people").header.status.text == "750 people"


def test_renaming_keeps_the_plan_fresh_and_the_name_as_text(planned):
    planned.type("Mission name", "<b>Flood & co</b>")
    assert planned.workspace.exportable and not planned.workspace.running
    assert planned.workspace.plan.scenario.name == "<b>Flood & co</b>"
    assert planned.window.windowTitle().startswith("<b>Flood & co</b>")


def test_the_autopilot_is_chosen_and_tuned_and_the_aircraft_stays_what_it_is(empty):
    card, preset = empty.step("drones"), aircraft()["alta-x"]
    empty.choose("Aircraft", preset.name)
    empty.choose("Autopilot", "DJI")
    empty.press("Acceleration and landing")
    assert empty.find(QLineEdit, "Top ground speed").placeholderText() == "15"
    empty.type("Acceleration", "1.5")
    empty.type("Payload", "3")
    assert (empty.scenario.drone.autopilot, empty.scenario.drone.acceleration_mps2) == ("dji", 1.5)
    empty.choose("Autopilot", "None")
    assert empty.scenario.drone.autopilot is None and empty.reads("ideal aircraft")
    assert empty.find(QComboBox, "Autopilot").currentText() == "None"
    assert card.header.status.text == "Freefly Alta X, 3 kg"
    empty.choose("Aircraft", preset.name)
    assert empty.scenario.drone.autopilot == preset.drone().autopilot
    empty.step("conditions")
    empty.type("Late launches", "45")
    assert empty.scenario.operation.late_s == 45


def test_a_fields_refusal_follows_the_units(empty):
    empty.menu("View", "Units", "Imperial")
    empty.step("radio")
    field = empty.type("Hover altitude", "500")
    refusal = "500 ft, is above the ceiling, 394 ft."
    assert empty.reads(refusal) and refusal in field.accessibleDescription()
    empty.menu("View", "Units", "Metric")
    empty.type("Hover altitude", "150")
    assert empty.reads("150 m, is above the ceiling, 120 m.")
