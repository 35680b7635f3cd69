from dataclasses import replace
from itertools import combinations

from PySide6.QtCore import QPoint, QRectF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest

from tests.files.export.plans import small_plan
from tests.ridge import ridge_plan
from tests.ui.results.hands import cells, choose, open_tab
from uavplanner_gui.model.profile import Stop
from uavplanner_gui.ui.map.paint import Sprite
from uavplanner_gui.ui.profile_chart import ProfileChart
from uavplanner_gui.ui.results import AnswerBar
from uavplanner_gui.ui.theme import LIGHT
from uavplanner_gui.ui.units import Units
from uavplanner_gui.ui.workspace import Selection


def test_the_profile_follows_the_selection_and_sets_it(empty_tabs, workspace):
    workspace.open(small_plan())
    page = open_tab(empty_tabs, "Profile")
    assert "Ground not checked" in page.message.text()
    workspace.select(Selection("C2", "P3"))
    assert page.view.chart.profile.sortie == "C2-1"
    choose(page.chooser, "C1-1")
    assert (workspace.selection, page.view.chart.profile.sortie) == (Selection("C1", "P1"), "C1-1")


def test_the_profile_reads_out_heights_under_the_pointer(empty_tabs, workspace):
    workspace.open(ridge_plan(pad_m=4))
    page = open_tab(empty_tabs, "Profile")
    assert page.message.text().startswith("Least clearance 50 m")
    QTest.mouseMove(page.view, QPoint(round(0.27 * page.view.width()), 60))
    assert page.message.text().endswith("196 m above the launch pad, 50 m above the ground")
    workspace.set_units(Units(imperial=True))
    assert page.message.text().startswith("Least clearance 164 ft")


def test_hover_points_have_their_heights_over_terrain(empty_tabs, workspace):
    workspace.open(ridge_plan())
    assert cells(open_tab(empty_tabs, "Hover points").table)[0][-5:-3] == ["40 m", "440 m"]


def test_unchecked_ground_is_named_wherever_the_verdict_is(qtbot, empty_tabs, workspace):
    bar = AnswerBar(workspace)
    qtbot.addWidget(bar)
    for plan, unchecked in ((small_plan(), True), (ridge_plan(), False), (small_plan(None), False)):
        plan = replace(plan, notes=())
        workspace.open(plan)
        workspace.keep(plan)
        checks, compare = open_tab(empty_tabs, "Checks"), open_tab(empty_tabs, "Compare")
        for label in (bar.verdict, checks.verdict, compare.sides[1].verdict):
            assert ("ground not checked" in label.text().lower()) == unchecked
            assert label.property("role") == ("warning" if unchecked else "good")
        assert compare.sides[1].verdict.isVisible() == unchecked
        assert ("flat" in open_tab(empty_tabs, "Bounds and limits").limits.text()) == (
            not plan.scenario.terrain
        )


def test_the_tags_of_stops_close_together_all_show_apart(monkeypatch):
    plan, box, tags = ridge_plan(), QRectF(340, 28, 340, 132), []
    chart = ProfileChart.of(plan, plan.flights[0], LIGHT, Units())
    stops = tuple(Stop(f"P{number}", 600 + number, 40) for number in range(6))

    def note(sprite, painter, left, top):
        tags.append(painter.transform().mapRect(QRectF(left, top, sprite.width, sprite.height)))

    monkeypatch.setattr(Sprite, "paint", note)
    paper = QImage(700, 200, QImage.Format.Format_RGB32)
    with QPainter(paper) as painter:
        replace(chart, profile=replace(chart.profile, stops=stops)).paint(painter, box)
    assert len(tags) == 6 and all(map(box.contains, tags))
    assert not any(one.intersects(other) for one, other in combinations(tags, 2))
