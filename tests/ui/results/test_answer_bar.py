from dataclasses import replace

import pytest
from PySide6.QtWidgets import QLabel

from tests.ui.results.hands import open_tab
from tests.ui.results.plans import CONFLICT, FAULT, progress, small_plan
from uavplanner_gui.model.notes import Note
from uavplanner_gui.ui.results import AnswerBar

HELD_BACK = {"range": 580, "terrain": 10}


@pytest.fixture
def bar(qtbot, workspace):
    bar = AnswerBar(workspace)
    qtbot.addWidget(bar)
    bar.resize(1036, 70)
    bar.show()
    return bar


def shown(bar):
    return " / ".join(label.text() for label in bar.findChildren(QLabel) if label.isVisible())


def roles(bar):
    return {label.property("role") for label in bar.findChildren(QLabel) if label.isVisible()}


def test_without_a_plan_it_says_what_to_do(bar):
    assert "press Plan" in shown(bar)
    assert not bar.verdict.isVisible()


def test_a_verified_plan_is_a_sentence_a_verdict_and_what_would_help(bar, workspace):
    workspace.open(small_plan(drones_paper_rotation=8, people_upper_bound=4500, held_back=HELD_BACK))
    assert set(shown(bar).split(" / ")) == {
        "6 drones keep 4,210 of 4,800 people connected",
        "Verified",
        "580 people are left out by the drones' range: move the station nearer to them.",
    }
    assert "good" in roles(bar)
    assert "Out of date" not in shown(bar)
    assert "Stopped early" not in shown(bar)


@pytest.mark.parametrize("stale", [False, True])
@pytest.mark.parametrize(
    ("plan", "word"),
    [(small_plan(faults=(FAULT,)), "Failed"), (replace(small_plan(), verdict=None), "Not checked")],
)
def test_a_plan_that_has_not_passed_never_looks_good(bar, workspace, plan, word, stale):
    workspace.open(small_plan())
    workspace.show_plan(plan)
    if stale:
        workspace.edit(plan.scenario.replace(station=(1, 1)), "Move")
    assert word in shown(bar)
    assert "must not be flown" in shown(bar)
    assert "good" not in roles(bar)


def test_conflicts_are_a_warning(bar, workspace):
    workspace.open(small_plan(conflicts=(CONFLICT, CONFLICT)))
    assert "Not separated" in shown(bar)
    assert "too near 2 times" in shown(bar)
    assert "good" not in roles(bar)


def test_an_edit_marks_the_plan_stale_until_it_is_undone(bar, workspace):
    workspace.open(small_plan())
    workspace.edit(workspace.scenario.replace(station=(1, 1)), "Move")
    assert "Out of date" in shown(bar)
    assert "Verified" not in shown(bar)
    workspace.undo()
    assert "Out of date" not in shown(bar)
    assert "Verified" in shown(bar)


@pytest.mark.parametrize("reason", ["cancelled", "time_limit"])
def test_a_search_cut_short_is_marked(bar, workspace, reason):
    workspace.open(small_plan(stop_reason=reason))
    assert "Stopped early" in shown(bar)


def test_live_figures_replace_the_verdict_during_a_run(bar, workspace):
    workspace.open(small_plan(notes=("A note.",)))
    height = bar.sizeHint().height()
    workspace.set_running(True)
    workspace.progressed.emit(progress("B", 1.25, 43210))
    assert bar.headline.text() == "So far: 7 drones, 4,000 people"
    assert (
        bar.detail.text()
        == "Stage B: forming circles · round 3 · 1.2 s · η 43.2 kbit/J (the paper's measure)"
    )
    assert "Verified" not in shown(bar)
    assert bar.sizeHint().height() == height
    workspace.set_running(False)
    assert "Verified" in shown(bar)


def test_notes_stay_text_and_never_widen_the_window(bar, workspace):
    text = "<b>Zone</b> " + "far away " * 60
    workspace.open(small_plan(notes=(text,)))
    assert bar.warnings.text() == text.strip()
    assert "&lt;b&gt;Zone" in bar.warnings.toolTip()
    assert bar.minimumSizeHint().width() < 600


@pytest.mark.parametrize(
    ("note", "verdict"),
    [
        (
            Note("return_hits_ground", sorties="C1", height_m=120, needed_m=209),
            "Verified, failsafe hits ground",
        ),
        (Note("zones_missing"), "Verified, with warnings"),
        (Note("outside_area", people=3), "Verified"),
    ],
)
def test_a_plan_with_a_warning_is_never_plain_green(bar, workspace, note, verdict):
    workspace.open(small_plan(notes=(note,)))
    assert bar.verdict.text() == verdict
    assert ("good" in roles(bar)) == (verdict == "Verified")


def test_the_checks_give_the_lesser_causes_too(empty_tabs, workspace):
    workspace.open(small_plan(held_back=HELD_BACK))
    assert "Also left out: 10 behind the terrain." in open_tab(empty_tabs, "Checks").remarks.text()


def test_an_answer_with_too_little_room_gets_smaller_letters_and_is_cut_only_at_the_last(bar, workspace):
    workspace.open(small_plan())
    sentence = "6 drones keep 4,210 of 4,800 people connected"
    needed_px = bar.headline.fontMetrics().horizontalAdvance(sentence)
    for share, whole in ((0.85, True), (0.4, False)):
        bar.headline.setFixedWidth(round(share * needed_px))
        text, font = bar.headline.fitted()
        assert (text == sentence) == whole
        assert bar.font().pointSizeF() - 0.25 < font.pointSizeF() < bar.headline.font().pointSizeF()
