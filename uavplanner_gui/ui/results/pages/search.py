"""The convergence of the search, live, with both stages."""

from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QLabel

from uavplanner_gui.engine.layout import Progress, Stage
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.results.parts.plot import Plot
from uavplanner_gui.ui.widgets import column, row
from uavplanner_gui.ui.workspace import Workspace

STAGES: dict[Stage, str] = {"A": "Stage A: placing hover points", "B": "Stage B: forming circles"}
REDRAW_MS = 250  # redrawing the curve at every sample would slow the map
MARKS = {"A": ("o", "●", circle_colour(0)), "B": ("d", "◆", circle_colour(1))}
MOST_MARKS = 300  # for each stage; the line has every sample


class Sample(NamedTuple):
    stage: Stage
    elapsed_s: float
    value: float
    drones: int


class SearchLog(QObject):
    """The course of the latest search, noted even while its curve is hidden."""

    changed = Signal()

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.samples: list[Sample] = []
        self.for_efficiency = False  # then a sample's value is η, and otherwise people
        self._pause = QTimer(self, singleShot=True, interval=REDRAW_MS)
        self._pause.timeout.connect(self._announce)
        self._announced = 0
        workspace.run_finished.connect(self._pause.stop)
        workspace.run_started.connect(self._clear)
        workspace.scenario_opened.connect(self._clear)
        workspace.progressed.connect(self._note)

    def _clear(self) -> None:
        self.samples = []
        self.for_efficiency = self._workspace.scenario.goal.kind == "efficiency"
        self._announced = 0
        self._pause.stop()
        self.changed.emit()

    def _note(self, progress: Progress) -> None:
        self.samples.append(Sample(progress.stage, progress.elapsed_s, progress.value, progress.drones))
        if not self._pause.isActive():
            self._announce()

    def _announce(self) -> None:
        if len(self.samples) > self._announced:
            self._announced = len(self.samples)
            self._pause.start()
            self.changed.emit()


class StagePlot(Plot):
    """One quantity against time, each sample marked by the stage that found it."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.set_whole(False, True)
        self.line = pg.PlotCurveItem(antialias=True)
        self.marks = {
            stage: pg.ScatterPlotItem(symbol=symbol, brush=colour, pen=None, size=9)
            for stage, (symbol, _, colour) in MARKS.items()
        }
        for item in (self.line, *self.marks.values()):
            self.addItem(item)

    def show_samples(self, stages: np.ndarray, times_s: np.ndarray, values: np.ndarray) -> None:
        self.line.setData(times_s, values)
        for stage, marks in self.marks.items():
            own = np.flatnonzero(stages == stage)
            own = own[:: -(len(own) // MOST_MARKS + 1)][::-1]
            marks.setData(times_s[own], values[own])
        low, high = values.min(), values.max()
        margin = max(0.08 * (high - low), 0.001 * abs(high), 0.6)
        self.setXRange(0, max(1.03 * times_s[-1], 0.01), padding=0)
        self.setYRange(low - margin, high + margin, padding=0)


class SearchPage(Page):
    def __init__(self, workspace: Workspace, log: SearchLog) -> None:
        super().__init__(workspace)
        self._log = log
        self.value_plot = StagePlot("The best value so far")
        self.drones_plot = StagePlot("The drones it needs")
        key = [
            QLabel(f'<span style="color: {colour}">{sign}</span> {STAGES[stage]}')
            for stage in STAGES
            for _, sign, colour in [MARKS[stage]]
        ]
        plots = row(self.value_plot, self.drones_plot)
        plots.setStretch(0, 2)
        plots.setStretch(1, 1)
        self.set_body(column(row(*key, None, spacing=18), plots))
        self.watch(log.changed, workspace.theme_changed, workspace.run_finished)

    def refresh(self) -> None:
        if not self._log.samples:
            running = self.workspace.running
            self.show_hint(
                "The search is starting…" if running else "Press Plan to watch the search improve."
            )
            return
        self.show_hint("")
        theme = self.workspace.theme
        stages, times_s, values, drones = (np.array(each) for each in zip(*self._log.samples, strict=True))
        for plot, label, series in (
            (self.value_plot, "η, bit/J" if self._log.for_efficiency else "People", values),
            (self.drones_plot, "Drones", drones),
        ):
            plot.dress(theme, "Seconds of search", label)
            plot.line.setPen(theme.outline, width=1)
            plot.show_samples(stages, times_s, series)
