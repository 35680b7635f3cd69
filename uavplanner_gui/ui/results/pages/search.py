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
from uavplanner_gui.ui.text import plain_tooltip
from uavplanner_gui.ui.widgets import Line, column, row
from uavplanner_gui.ui.workspace import Workspace

STAGES: dict[Stage, str] = {"A": "Stage A: placing hover points", "B": "Stage B: forming circles"}
REDRAW_MS = 300  # after a sample, so that the curve and the map are not redrawn in the same frame
MARKS: dict[Stage, tuple[str, str, str]] = {
    "A": ("o", "●", circle_colour(0)),
    "B": ("d", "◆", circle_colour(1)),
}
MOST_MARKS = 60  # for each stage; the line has every sample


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
        self._pause.timeout.connect(self.changed)
        workspace.run_finished.connect(self._finish)
        workspace.run_started.connect(self._clear)
        workspace.scenario_opened.connect(self._clear)
        workspace.progressed.connect(self._note)
        workspace.progress_skipped.connect(self._note)

    def _clear(self) -> None:
        self.samples = []
        self.for_efficiency = self._workspace.scenario.goal.kind == "efficiency"
        self._pause.stop()
        self.changed.emit()

    def _finish(self) -> None:
        if self._pause.isActive() or not self.samples:
            self._pause.stop()
            self.changed.emit()

    def _note(self, progress: Progress) -> None:
        self.samples.append(Sample(progress.stage, progress.elapsed_s, progress.value, progress.drones))
        if not self._pause.isActive():
            self._pause.start()


class StagePlot(Plot):
    """One quantity against time, each sample marked by the stage that found it."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.getPlotItem().layout.setContentsMargins(2, 6, 10, 0)
        self.line = pg.PlotCurveItem(antialias=True)
        self.marks = {
            stage: pg.ScatterPlotItem(symbol=symbol, brush=colour, pen=None, size=7)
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
        margin = max(0.08 * (high - low), 0.01 * abs(high), 0.6)
        self.setXRange(0, max(1.03 * times_s[-1], 0.01), padding=0)
        self.setYRange(low - margin, high + margin, padding=0)


class Curve(Page):
    """The best value so far, or the drones that it needs, against the seconds of search."""

    def __init__(
        self, workspace: Workspace, log: SearchLog, *, drones: bool = False, brief: bool = False
    ) -> None:
        super().__init__(workspace)
        self._log, self._drones = log, drones
        self.plot = StagePlot("The drones it needs" if drones else "The best value so far")
        self.caption = Line("muted")
        key = []
        for stage, (_, sign, colour) in () if drones else MARKS.items():
            key.append(
                QLabel(f'<span style="color: {colour}">{sign}</span> {stage if brief else STAGES[stage]}')
            )
            key[-1].setToolTip(plain_tooltip(STAGES[stage]))
        body = column(row(self.caption, *key, spacing=8), self.plot, spacing=2)
        body.setStretch(1, 1)
        self.set_body(body)
        self.watch(log.changed)
        workspace.theme_changed.connect(self._dress)
        self._dress()

    def refresh(self) -> None:
        if not self._log.samples:
            running = self.workspace.running
            self.show_hint(
                "The search is starting…" if running else "Press Plan to watch the search improve."
            )
            return
        self.show_hint("")
        stages, times_s, values, drones = (np.array(each) for each in zip(*self._log.samples, strict=True))
        efficiency = self._log.for_efficiency and not self._drones
        what = "Drones" if self._drones else "The paper's measure η in bit/J" if efficiency else "People"
        self.caption.say(f"{what}, by seconds of search")
        self.plot.set_whole(False, not efficiency)
        self.plot.show_samples(stages, times_s, drones if self._drones else values)

    def _dress(self) -> None:
        self.plot.dress(self.workspace.theme)
        self.plot.line.setPen(self.workspace.theme.outline, width=1)


class SearchPage(Page):
    def __init__(self, workspace: Workspace, log: SearchLog) -> None:
        super().__init__(workspace)
        self.value, self.drones = Curve(workspace, log), Curve(workspace, log, drones=True)
        body = row(self.value, self.drones, spacing=0)
        body.setStretch(0, 3)
        body.setStretch(1, 2)
        self.set_body(body)
        body.setContentsMargins(0, 0, 0, 0)

    def refresh(self) -> None:
        self.show_hint("")
