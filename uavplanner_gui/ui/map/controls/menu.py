"""The right-click menu: what can be done to the thing under the pointer, and at that place."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QPoint, QPointF, Qt
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from uavplanner_gui.files.positions import format_position
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.ui.map.controls.typed import Typist
from uavplanner_gui.ui.map.edits import NOUNS, SHAPES, Picked
from uavplanner_gui.ui.map.gestures import Gestures
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.map.tools.commands import delete_picked, delete_ring
from uavplanner_gui.ui.map.tools.hits import Hit
from uavplanner_gui.ui.map.tools.placing import place_cluster, place_mast, place_pin, place_station
from uavplanner_gui.ui.map.tools.selecting import choose

Items = dict[str, Callable[[], object]]


class ContextMenu(QObject):
    def __init__(self, state: MapState, gestures: Gestures, typist: Typist, canvas: QWidget) -> None:
        super().__init__(state)
        self._state, self._gestures, self._typist, self._canvas = state, gestures, typist, canvas

    def pop_up(self, point: QPoint) -> None:
        state, pointer = self._state, self._gestures.pointer_at(QPointF(point))
        if self._gestures.tool.drafting:
            groups = [self._for_drawing()]
        else:
            state.set_tool("select", state.picked)
            groups = [self._for_thing(choose(state, pointer.pixel)), self._for_place(pointer.position)]
        menu = QMenu(self._canvas)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for items in groups:
            for title, command in items.items():
                menu.addAction(title, command)
            menu.addSeparator()
        menu.popup(self._canvas.mapToGlobal(point))

    def _for_drawing(self) -> Items:
        press = self._gestures.key
        return {
            "Close the outline": lambda: press(Qt.Key.Key_Return),
            "Remove the last corner": lambda: press(Qt.Key.Key_Backspace),
            "Cancel the drawing": lambda: press(Qt.Key.Key_Escape),
        }

    def _for_thing(self, hit: Hit | None) -> Items:
        state, picked = self._state, self._state.picked
        if picked is None:
            if hit is None or (hit.kind, hit.part) != ("point", "mark") or state.picture is None:
                return {}
            position = tuple(state.picture.points[hit.index].tolist())
            return {"Pin this hover point where it is": lambda: place_pin(state, position)}
        items = (
            self._for_shape(picked)
            if picked.kind in SHAPES
            else {"Type its position…": self._typist.type_picked}
        )
        old, title = state.picked_thing, f"Delete {NOUNS[picked.kind]}"
        return {**items, title: lambda: state.try_swap(picked.kind, old, None, title)}

    def _for_shape(self, picked: Picked) -> Items:
        state = self._state
        items: Items = {"Type all the corners…": self._typist.type_ring}
        if picked.corner is not None:
            items = {
                "Type this corner…": self._typist.type_picked,
                **items,
                "Delete this corner": lambda: delete_picked(state),
            }
            outline = state.outline(state.picked_thing)
            if outline.is_hole(int(outline.ring[picked.corner])):
                items["Delete this hole"] = lambda: delete_ring(state)
            elif outline.part[-1] > 0:
                items["Delete this part"] = lambda: delete_ring(state)
        return items

    def _for_place(self, position: Position) -> Items:
        state, workspace = self._state, self._state.workspace
        text = format_position(position, state.scenario.crs)
        items: Items = {
            "Put the station here": lambda: place_station(state, position),
            "Add a cluster of people here": lambda: place_cluster(state, position),
            "Place a mast here": lambda: place_mast(state, position),
            "Pin a hover point here": lambda: place_pin(state, position),
        }
        if state.scenario.pinned:
            items["Delete all pins"] = lambda: workspace.edit(
                state.scenario.replace(pinned=()), "Delete all pins"
            )
        return {**items, f"Copy {text}": lambda: QApplication.clipboard().setText(text)}
