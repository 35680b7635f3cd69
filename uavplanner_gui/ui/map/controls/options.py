"""The chosen tool's settings, floating over the map. They also edit the picked cluster, building or mast."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QFrame, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from uavplanner_gui.model.declare import Parameter
from uavplanner_gui.model.population import MAX_CLUSTER_RADIUS_M, MAX_PEOPLE_IN_ROW
from uavplanner_gui.model.terrain import TALLEST_M, Buildings, mast_circle, mast_outline
from uavplanner_gui.ui.forms.fields import Field
from uavplanner_gui.ui.forms.quantity import Quantity
from uavplanner_gui.ui.map.controls.actions import action
from uavplanner_gui.ui.map.controls.strip import button
from uavplanner_gui.ui.map.controls.typed import Typist
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.text import plain_label, set_role

_CHOICES = {
    "figure": {
        "polygon": ("Polygon", "vector-polygon", "Click each corner"),
        "rectangle": ("Rectangle", "rectangle-outline", "Drag from corner to corner"),
        "circle": ("Circle", "circle-outline", "Drag from the centre to the rim"),
    },
    "combine": {
        "replace": ("Replace", "swap-horizontal", "The new shape becomes the service area"),
        "add": ("Add", "vector-union", "Add the new shape to the service area"),
        "cut": ("Cut out", "vector-difference-ba", "Take the new shape out of the service area"),
    },
}
_CLUSTER = {
    "people": Parameter("People", "", "The cluster's head count.", low=0, high=MAX_PEOPLE_IN_ROW),
    "radius_m": Parameter(
        "Radius", "m", "They are spread evenly over this disc.", low=0, high=MAX_CLUSTER_RADIUS_M
    ),
}
_MAST = {
    "height_m": Parameter("Height", "m", "Of its top, above the ground.", low=0.1, high=TALLEST_M),
    "reach_m": Parameter("Radius", "m", "Take in its guy wires, or a crane's jib.", low=0.1, high=TALLEST_M),
}
_NUMBERS = _CLUSTER | _MAST


class OptionsBar(QFrame):
    def __init__(self, state: MapState, typist: Typist, canvas: QWidget) -> None:
        super().__init__()
        self._state = state
        set_role(self, "card")
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(3, 3, 3, 3)
        self._column.setSpacing(1)
        self.controls: list[QWidget] = []
        self.buttons: dict[str, QToolButton] = {}
        self._drawing = self._add_choices("figure")
        self.type_corners = self._add_button(
            button(
                action(self, "Type corners", "Type or paste the corners", typist.type_new, "keyboard-outline")
            )
        )
        self._drawing.append(self.type_corners)
        divider = QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken)
        self._column.addWidget(divider)
        self._combining = [divider, *self._add_choices("combine")]

        self.fields = {
            name: Field(
                f"{each.label} of the {'cluster' if name in _CLUSTER else 'obstacle'}",
                partial(self._commit, name),
            )
            for name, each in _NUMBERS.items()
        }
        self._labels = {name: plain_label() for name in _NUMBERS}
        for name, field in self.fields.items():
            field.setFixedWidth(92)
            field.setToolTip(_NUMBERS[name].help)
            field.complained.connect(self._complain)
            field.returnPressed.connect(canvas.setFocus)
            self._labels[name].setContentsMargins(2, 2, 2, 1)
            self._column.addWidget(self._labels[name])
            self._column.addWidget(field)
            self.controls.append(field)
        workspace = state.workspace
        for cause in (
            state.tool_changed,
            state.editing_changed,
            state.options_changed,
            workspace.units_changed,
            workspace.scenario_changed,
        ):
            cause.connect(self._show)
        self.hide()

    def _add_choices(self, option: str) -> list[QWidget]:
        group = QButtonGroup(self)
        group.setObjectName(option)
        group.buttonClicked.connect(self._choose)
        for value, (title, symbol, help) in _CHOICES[option].items():
            choice = action(self, title, help, None, symbol)
            choice.setCheckable(True)
            choice.setData(value)
            self.buttons[value] = self._add_button(button(choice))
            group.addButton(self.buttons[value])
        return list(group.buttons())

    def _add_button(self, added: QToolButton) -> QToolButton:
        added.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        added.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._column.addWidget(added)
        self.controls.append(added)
        return added

    def _choose(self, clicked: QToolButton) -> None:
        self._state.set_options(**{clicked.group().objectName(): clicked.defaultAction().data()})

    @property
    def _editing(self) -> str:
        """The kind of the thing that is picked with Select."""
        state = self._state
        return state.picked.kind if state.tool == "select" and state.picked is not None else ""

    def _values(self) -> dict[str, float]:
        """The numbers to show: the picked thing's, or those of the next one to be placed."""
        state, thing = self._state, self._state.picked_thing
        if self._editing == "building" and state.picked is not None:
            if state.picked.index not in Buildings.of(state.scenario.buildings).masts:
                return {"height_m": thing.height_m}
            return {"height_m": thing.height_m, "reach_m": mast_circle(state.scenario.crs, thing.geometry)[1]}
        if self._editing == "cluster":
            return {name: getattr(thing, name) for name in _CLUSTER}
        names = {"cluster": _CLUSTER, "mast": _MAST}.get(state.tool, {})
        return {name: getattr(state.options, name) for name in names}

    def _quantity(self, name: str) -> Quantity:
        return Quantity.of(name, _NUMBERS[name], self._state.workspace.units)

    def _commit(self, name: str, text: str) -> None:
        state = self._state
        change: dict[str, Any] = {name: self._quantity(name).value(text)}
        if self._editing == "cluster":
            state.swap(
                "cluster", state.picked_thing, replace(state.picked_thing, **change), "Edit the cluster"
            )
        elif self._editing == "building":
            old, crs = state.picked_thing, state.scenario.crs
            if name == "reach_m":
                change = {"geometry": mast_outline(crs, mast_circle(crs, old.geometry)[0], change[name])}
            state.swap("building", old, replace(old, **change), "Edit the obstacle")
        else:
            state.set_options(**change)

    def _complain(self, message: str) -> None:
        """A field that is merely shown a value must not wipe a notice about something else."""
        if message or any(field.hasFocus() for field in self.fields.values()):
            self._state.set_notice(message)

    def _show(self) -> None:
        state = self._state
        drawing = state.tool in ("area", "zone", "site")
        values = self._values()
        for widget in self._drawing:
            widget.setVisible(drawing)
        for widget in self._combining:
            widget.setVisible(state.tool == "area" and state.scenario.area is not None)
        for value, each in self.buttons.items():
            each.defaultAction().setChecked(value in (state.options.figure, state.options.combine))
        for name, field in self.fields.items():
            quantity = self._quantity(name)
            if name in values:
                field.show_value(quantity.text(values[name]))
            unit = f" ({quantity.scale.unit})" if quantity.scale.unit else ""
            self._labels[name].setText(quantity.parameter.label + unit)
            self._labels[name].setVisible(name in values)
            field.setVisible(name in values)
        self.setHidden(not (drawing or values))
