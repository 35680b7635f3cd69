from dataclasses import replace

from PySide6.QtCore import QEvent
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QApplication, QToolTip

from tests.files.export.plans import small_plan, with_network
from uavplanner_gui.ui.theme import LIGHT

ON_THE_LINK = (305, 200)  # half way from P1 to P2, where no route runs


def tooltip(hand, place):
    point, canvas = hand.at(place), hand.view.canvas
    QApplication.sendEvent(canvas, QHelpEvent(QEvent.Type.ToolTip, point, canvas.mapToGlobal(point)))
    text = QToolTip.text()
    QToolTip.hideText()
    return text


def test_links_mast_and_channels_are_drawn_until_switched_off(hand, workspace):
    workspace.open(with_network(small_plan(origin=None, zones=())))
    assert {"Backhaul link", "Backhaul mast, 12 m", "A hover point's channel"} <= set(hand.legend())
    assert hand.sees(LIGHT.text, ON_THE_LINK, within_px=6)
    assert "Channel 1: carries 150 kbit/s" in tooltip(hand, (610, 0))
    hand.switch("network")
    assert not hand.sees(LIGHT.text, ON_THE_LINK, within_px=6)


def test_people_left_out_say_how_many_and_why(hand, workspace):
    plan = with_network(small_plan(origin=None, zones=()))
    users = [(600, 80, 70), (700, 500, 5), (-90, -190, 3)]
    radio = plan.scenario.radio.replace(backhaul=plan.scenario.radio.backhaul.replace(range_m=300))
    workspace.open(replace(plan, scenario=plan.scenario.replace(users=users, radio=radio)))
    causes = "full cell", "beyond the backhaul", "no drone in range"
    assert {f"Left out: {cause}" for cause in causes} <= set(hand.legend())
    for (x, y, _), people, cause in zip(users, (20, 5, 3), causes, strict=True):
        assert f"{people} people left out here: {cause}" in tooltip(hand, (x, y))
