"""Every sortie's height profile, two abreast."""

from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from uavplanner_gui.model.mission import sorties_in_order
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.briefing.sheet import PAGE, Sheet
from uavplanner_gui.ui.map.layers.legend import ROW_PX
from uavplanner_gui.ui.map.paint import FROM_THE_LEFT, font, write
from uavplanner_gui.ui.profile_chart import ProfileChart
from uavplanner_gui.ui.theme import LIGHT
from uavplanner_gui.ui.units import Units

_ABREAST = 2
_HEIGHT = 160
_TITLES = 28
_ROOM_FOR_THE_HEAD = 90


def add_profiles(sheet: Sheet, plan: Plan) -> None:
    charts = [ProfileChart.of(plan, flight, LIGHT, Units()) for flight in sorties_in_order(plan)]
    sheet.need(_HEIGHT + _ROOM_FOR_THE_HEAD)
    sheet.heading("Height profiles")
    sheet.text(
        "Heights count from each sortie's launch pad, as in its mission, along the way out and back.", gap=2
    )
    sheet.add(ROW_PX, lambda painter: charts[0].paint_key(painter, 0, 0), gap=4)
    for first in range(0, len(charts), _ABREAST):
        sheet.add(_HEIGHT, partial(_paint_row, charts[first : first + _ABREAST]))


def _paint_row(charts: list[ProfileChart], painter: QPainter) -> None:
    width, line = PAGE.width() / _ABREAST, _TITLES / 2
    for index, chart in enumerate(charts):
        left = index * width
        write(
            painter, QRectF(left, 0, width, line), chart.profile.sortie, LIGHT.text, font(True), FROM_THE_LEFT
        )
        write(
            painter,
            QRectF(left, line, width, line),
            chart.summary,
            LIGHT.muted,
            font(size_px=10),
            FROM_THE_LEFT,
        )
        chart.paint(painter, QRectF(left, _TITLES, width, _HEIGHT - _TITLES))
