"""The row above the map: the tools, "Go to", and the layer and basemap menus. And the zoom buttons."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMenu, QToolButton, QVBoxLayout, QWidget

from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.map.controls.actions import MapActions
from uavplanner_gui.ui.map.controls.go_to import GoTo
from uavplanner_gui.ui.map.framing import Framing
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.text import set_role

_GO_TO_PX = 190
_NARROWEST_PX = 480


def button(action: QAction) -> QToolButton:
    result = QToolButton()
    result.setDefaultAction(action)
    result.setAccessibleName(action.text())
    result.setIconSize(QSize(18, 18))
    result.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys with the map
    return result


def zoom_buttons(actions: MapActions) -> QFrame:
    frame = QFrame()
    set_role(frame, "card")
    column = QVBoxLayout(frame)
    column.setContentsMargins(1, 1, 1, 1)
    column.setSpacing(0)
    for action in (actions.zoom_in, actions.zoom_out, actions.fit):
        column.addWidget(button(action))
    return frame


class ToolStrip(QWidget):
    def __init__(
        self, state: MapState, framing: Framing, actions: MapActions, basemaps: list[QAction], canvas: QWidget
    ) -> None:
        super().__init__()
        self.go_to = GoTo(state, framing, canvas)
        self.go_to.setMinimumWidth(_GO_TO_PX)
        self.go_to.setMaximumWidth(260)
        actions.go_to_wanted.connect(self.go_to.start_typing)

        tools = [button(action) for action in actions.tools]
        menus = [
            self._menu_button("Layers", "layers-outline", "Choose what the map shows", actions.layers),
            self._menu_button("Basemap", "map-outline", "Put a map under the plan", basemaps),
        ]
        self._buttons = tools + menus
        self.controls: list[QWidget] = [*tools, self.go_to, *menus]
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 3, 6, 3)
        row.setSpacing(2)
        for each in tools:
            row.addWidget(each)
        row.addStretch(1)
        row.addWidget(self.go_to, 3)
        for each in menus:
            row.addWidget(each)
        self.setMinimumWidth(_NARROWEST_PX)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Buttons lose their words, from the right, rather than be clipped."""
        for each in self._buttons:
            each.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for each in reversed(self._buttons):
            if sum(other.sizeHint().width() + 2 for other in self._buttons) + _GO_TO_PX + 16 > self.width():
                each.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        super().resizeEvent(event)

    def _menu_button(self, title: str, symbol: str, help: str, actions: list[QAction]) -> QToolButton:
        opener = QAction(icon(symbol), title, self)
        opener.setToolTip(help)
        result = button(opener)
        menu = QMenu(result)
        menu.setToolTipsVisible(True)
        menu.addActions(actions)
        result.setMenu(menu)
        result.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return result
