"""A plot in the window's colours."""

import html

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy

from uavplanner_gui.model.scale import step_at_least, step_label
from uavplanner_gui.ui.theme import Theme
from uavplanner_gui.ui.units import PREFIXES


class Axis(pg.AxisItem):
    """With `whole` it counts, and never marks half a drone. Other quantities get SI prefixes."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.whole = True
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTextLevel=0, maxTickLevel=0)

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        room = 22 if self.orientation == "left" else 70
        return [(step_at_least(max((high - low) * room / max(size, 1), 1 if self.whole else 1e-12)), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        largest = 0 if self.whole else max(map(abs, values), default=0)
        prefix, size = next((each for each in reversed(PREFIXES) if largest >= each[1]), PREFIXES[0])
        return [f"{step_label(value / size, spacing / size)} {prefix}".rstrip() for value in values]


class Plot(pg.PlotWidget):
    """It always shows all its data: a slip on the trackpad cannot lose the curve."""

    def __init__(self, name: str) -> None:
        axes = {"bottom": Axis("bottom"), "left": Axis("left")}
        super().__init__(axisItems=axes, enableMenu=False)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAntialiasing(True)
        self.setMinimumHeight(60)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        item = self.getPlotItem()
        item.ctrlMenu.setParent(self, Qt.WindowType.Popup)  # pyqtgraph leaves it without an owner
        item.setMouseEnabled(False, False)
        item.hideButtons()
        item.showGrid(y=True, alpha=0.2)
        item.layout.setContentsMargins(4, 10, 14, 4)

    def set_whole(self, x: bool, y: bool) -> None:
        """Which axes count whole things. At first both do."""
        self.getPlotItem().getAxis("bottom").whole = x
        self.getPlotItem().getAxis("left").whole = y

    def dress(self, theme: Theme, x_label: str = "", y_label: str = "") -> None:
        self.setBackground(theme.surface)
        for side, label in (("bottom", x_label), ("left", y_label)):
            axis = self.getPlotItem().getAxis(side)
            axis.setPen(theme.outline)
            axis.setTextPen(theme.muted)
            axis.setLabel(html.escape(label), color=theme.muted)
            axis.showLabel(bool(label))
