"""The map with everything round it."""

from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from uavplanner_gui.ui.map.background import BackgroundItem
from uavplanner_gui.ui.map.basemap.chooser import BasemapChooser
from uavplanner_gui.ui.map.basemap.tiles import Tiles
from uavplanner_gui.ui.map.canvas import Canvas
from uavplanner_gui.ui.map.controls.actions import MapActions
from uavplanner_gui.ui.map.controls.footer import Footer
from uavplanner_gui.ui.map.controls.menu import ContextMenu
from uavplanner_gui.ui.map.controls.offer import BasemapOffer
from uavplanner_gui.ui.map.controls.options import OptionsBar
from uavplanner_gui.ui.map.controls.strip import ToolStrip, zoom_buttons
from uavplanner_gui.ui.map.controls.typed import Typist
from uavplanner_gui.ui.map.framing import Framing
from uavplanner_gui.ui.map.gestures import Gestures
from uavplanner_gui.ui.map.items import KeptItem, LayerItem
from uavplanner_gui.ui.map.layers import basemap, instruments, legend, overlays
from uavplanner_gui.ui.map.layers.base import Legend, MapLayer, Pace
from uavplanner_gui.ui.map.layers.stack import LAYERS
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.tasks import Task
from uavplanner_gui.ui.workspace import Workspace


class MapView(QWidget):
    site_region_marked = Signal(object)  # a geometry in the scenario's coordinates

    def __init__(self, workspace: Workspace, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.state = state = MapState(workspace, self)
        self.framing = Framing(state)
        self.gestures = Gestures(state)
        self.tiles = Tiles(state)
        self.canvas = Canvas(state, self.gestures, self.framing)
        self.layers = self._stack_layers()
        self.canvas.stack(list(self.layers.values()))

        self._basemaps = BasemapChooser(state, self.framing, self)
        actions = MapActions(state, self.framing, self)
        self.tool_actions = actions.tools
        self.layer_actions = actions.layers
        self.basemap_actions = self._basemaps.actions
        self.view_actions = actions.views
        self.addActions(self.tool_actions + self.view_actions)

        typist = Typist(state, self)
        self.strip = ToolStrip(state, self.framing, actions, self.basemap_actions, self.canvas)
        self.options = OptionsBar(state, typist, self.canvas)
        self.footer = Footer(state, self.gestures)
        self.canvas.menu_wanted.connect(ContextMenu(state, self.gestures, typist, self.canvas).pop_up)
        state.site_marked.connect(self.site_region_marked)
        state.tool_changed.connect(self._focus_for_tool)
        self.zoom = zoom_buttons(actions)
        self._lay_out()
        self.offer = BasemapOffer(self._basemaps, state, self.canvas)
        self.canvas.covers.add_widgets(self.options, self.zoom, self.offer)
        state.picture_changed.connect(self._frame_plan)
        self.fit()
        self._basemaps.restore()

    @property
    def busy(self) -> bool:
        """Whether a layer or a basemap file is still being worked on."""
        return self.canvas.lags or any(work.running for work in self.findChildren(Task))

    def set_tool(self, name: str) -> None:
        """One of "select", "area", "station", "cluster", "zone", "pin" and "site"."""
        self.state.set_tool(name)

    def fit(self) -> None:
        self.framing.fit()

    def open_basemap(self, path: str | Path) -> None:
        """Read an extract, a picture or tiles. A bad file is reported, and the basemap stays as it was."""
        self._basemaps.open_file(Path(path))

    def shutdown(self) -> None:
        """End all background work, for good."""
        self.framing.remember_place()
        self.state.set_basemap(None)
        for work in self.findChildren(Task):
            work.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.shutdown()
        super().closeEvent(event)

    def legend(self) -> Legend:
        """Of what was last drawn, topmost first."""
        entries = (entry for item in reversed(self.layers.values()) for entry in item.legend)
        return [entry for entry in entries if entry.seen_by(self.state.camera)]

    def _stack_layers(self) -> dict[str, LayerItem]:
        """From the bottom up: every map's layers, and those that only the window has."""
        state, tiles, gestures = self.state, self.tiles, self.gestures
        below = LAYERS | {"basemap": basemap.UNTILED_BASEMAP}
        names = self.canvas.covers.avoided_by(below.pop("names"))
        grid, untiled, *others = ((name, self._item_for(layer)) for name, layer in below.items())
        tiled = KeptItem(state, basemap.tiles_layer(tiles.in_view), tiles.changed)
        above = {
            "editing": LayerItem(
                state, overlays.editing_layer(state, gestures), gestures.changed, state.options_changed
            ),
            "legend": LayerItem(state, legend.card_layer(self.legend, self.canvas.covers.widget_rects)),
            "instruments": LayerItem(state, instruments.INSTRUMENTS),
            "credit": LayerItem(state, basemap.credit_layer(tiles.status), tiles.changed),
            "messages": LayerItem(state, overlays.messages_layer(state), state.editing_changed),
        }
        self.canvas.covers.add_layers(*(item.layer for item in above.values()))
        return {
            **dict([grid, untiled, ("tiles", tiled), *others]),
            "site": LayerItem(state, overlays.site_layer(state), state.editing_changed),
            "names": KeptItem(state, names, self.canvas.covers.changed),
            **above,
        }

    def _item_for(self, layer: MapLayer) -> LayerItem:
        if layer.pace in (Pace.BACKGROUND, Pace.BACKGROUND_EXACT):
            return BackgroundItem(self.state, layer, self.canvas)
        return (KeptItem if layer.pace is Pace.KEPT else LayerItem)(self.state, layer)

    def _lay_out(self) -> None:
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.setRowStretch(1, 1)
        grid.addWidget(self.strip, 0, 0)
        grid.addWidget(self.canvas, 1, 0)
        grid.addWidget(self.footer, 2, 0)
        floating = QGridLayout()
        floating.setContentsMargins(8, 16, 8, 8)
        floating.addWidget(self.options, 0, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
        floating.addWidget(self.zoom, 0, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight)
        grid.addLayout(floating, 1, 0)
        self.setFocusProxy(self.canvas)
        in_tab_order: list[QWidget] = [*self.strip.controls, *self.options.controls, self.canvas]
        for first, second in pairwise(in_tab_order):
            self.setTabOrder(first, second)

    def _frame_plan(self) -> None:
        self.framing.frame_plan(may_move=not self.gestures.busy)

    def _focus_for_tool(self) -> None:
        if (
            self.state.tool != "select"
        ):  # so that Esc and Enter reach the map, whichever button chose the tool
            self.canvas.setFocus()
