"""A study's charts, growing as its results arrive."""

import html
import math
from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from uavplanner_gui.files.study_png import CHARTS_ACROSS, MOST_MARKERS, whole_axes
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.model.study import Chart
from uavplanner_gui.ui.results.parts.plot import Plot
from uavplanner_gui.ui.theme import Theme
from uavplanner_gui.ui.units import Units
from uavplanner_gui.ui.widgets import Line, column

MARKS = (
    ("o", "●"),
    ("s", "■"),
    ("t1", "▲"),
    ("d", "◆"),
    ("t", "▼"),
    ("star", "★"),
)  # plotted, and in the key


def in_units(chart: Chart, units: Units) -> Chart:
    """For the screen. A saved study stays metric."""
    unit, size = units.scale("m") if chart.x_label.endswith("(m)") else ("m", 1.0)
    series = (
        replace(each, name=units.reworded(each.name), x=tuple(x / size for x in each.x))
        for each in chart.series
    )
    return replace(chart, x_label=chart.x_label.replace("(m)", f"({unit})"), series=tuple(series))


class ChartView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.plot, self.key = Line("heading"), Plot("Chart"), QLabel()
        self.curves: list[tuple[pg.PlotCurveItem, pg.ScatterPlotItem]] = []
        self.key.setTextFormat(Qt.TextFormat.RichText)
        self.key.setWordWrap(True)
        layout = column(self.title, self.plot, self.key)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def show_chart(self, chart: Chart, theme: Theme) -> None:
        self.title.say(chart.title)
        self.plot.setAccessibleName(chart.title)
        self.plot.dress(theme, chart.x_label, chart.y_label)
        self.plot.set_whole(*whole_axes(chart))
        while len(self.curves) < len(chart.series):
            self._add_curve()
        key = []
        for index, (line, marks) in enumerate(self.curves):
            x = y = np.empty(0)
            if index < len(chart.series):
                series = chart.series[index]
                x, y = np.array(series.x, dtype=float), np.array(series.y, dtype=float)
                sign = f'<span style="color: {circle_colour(index)}">{MARKS[index % len(MARKS)][1]}</span>'
                key.append(f"{sign}&nbsp;{html.escape(series.name).replace(' ', '&nbsp;')}")
            marked = np.flatnonzero(np.isfinite(y))[:: len(y) // MOST_MARKERS + 1]
            line.setData(*((x, y) if len(marked) else ([], [])), connect="finite")
            marks.setData(x[marked], y[marked])
        if any(math.isnan(value) for series in chart.series for value in series.y):
            key.append("A&nbsp;gap&nbsp;means&nbsp;no&nbsp;feasible&nbsp;plan.")
        self.key.setText(" &nbsp; ".join(key))

    def _add_curve(self) -> None:
        colour, symbol = circle_colour(len(self.curves)), MARKS[len(self.curves) % len(MARKS)][0]
        line = pg.PlotCurveItem(pen=pg.mkPen(colour, width=2), antialias=True)
        marks = pg.ScatterPlotItem(symbol=symbol, brush=colour, pen=None, size=9)
        self.plot.addItem(line)
        self.plot.addItem(marks)
        self.curves.append((line, marks))


class Charts(QWidget):
    """Views and curves are reused rather than removed, which pyqtgraph does not always survive."""

    def __init__(self) -> None:
        super().__init__()
        self.views: list[ChartView] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(14)

    def show_charts(self, charts: tuple[Chart, ...], theme: Theme) -> None:
        while len(self.views) < len(charts):
            self.views.append(ChartView())
            self._grid.addWidget(self.views[-1], *divmod(len(self.views) - 1, CHARTS_ACROSS))
        for across in range(CHARTS_ACROSS):
            self._grid.setColumnStretch(across, int(across < len(charts)))
        for index, view in enumerate(self.views):
            view.setVisible(index < len(charts))
            if index < len(charts):
                view.show_chart(charts[index], theme)
