"""A form for some of the parameters of a `Settings` class: labelled controls, with room for a refusal."""

import html
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from uavplanner_gui.model.declare import Parameter, Settings
from uavplanner_gui.ui.forms.fields import Choice, Field
from uavplanner_gui.ui.forms.quantity import Quantity
from uavplanner_gui.ui.messages import MessageLabel
from uavplanner_gui.ui.text import plain_label, plain_tooltip, symbol_html
from uavplanner_gui.ui.units import Units
from uavplanner_gui.ui.widgets import column


class FormRow(QWidget):
    """The label above a control of full width or, given a unit label, beside a short one."""

    def __init__(self, label: str, control: QWidget, symbol: str = "", unit: QLabel | None = None) -> None:
        super().__init__()
        self.label = QLabel(html.escape(label) + (f" ({symbol_html(symbol)})" if symbol else ""))
        self.label.setTextFormat(Qt.TextFormat.RichText)
        self.label.setWordWrap(True)
        self.label.setBuddy(control)
        self.complaint = MessageLabel(role="danger")
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(5)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self.label, 0, 0)
        if unit is None:
            grid.addWidget(control, 1, 0)
        else:
            control.setFixedWidth(self.fontMetrics().horizontalAdvance("000000000") + 8)
            unit.setMinimumWidth(self.fontMetrics().horizontalAdvance("W/Hz") + 2)
            grid.addWidget(control, 0, 1)
            grid.addWidget(unit, 0, 2)
        grid.addWidget(self.complaint, 2, 0, 1, -1)
        self.complaint.hide()
        if isinstance(control, Field):
            control.complained.connect(self._complain)

    def _complain(self, message: str) -> None:
        self.complaint.setText(message)
        self.complaint.setVisible(bool(message))


class NumberRow(FormRow):
    def __init__(self, name: str, parameter: Parameter, commit: Callable[[Any], None]) -> None:
        field = Field(parameter.label, lambda text: commit(self._quantity.value(text)))
        field.setAlignment(Qt.AlignmentFlag.AlignRight)
        field.setPlaceholderText("unset" if parameter.default is None else "")
        unit = plain_label(role="muted")
        super().__init__(parameter.label, field, parameter.symbol, unit)
        self.control, self.unit = field, unit
        self._name = name
        self._quantity = Quantity.of(name, parameter, Units())

    def show_value(self, value: float | None, units: Units) -> None:
        self._quantity = quantity = Quantity.of(self._name, self._quantity.parameter, units)
        self.unit.setText(quantity.scale.unit)
        self.setToolTip(plain_tooltip(f"{quantity.parameter.help}\nType {quantity.allowed()}."))
        self.control.show_value(quantity.text(value))

    def show_fallback(self, value: float) -> None:
        """What holds while the field is empty."""
        self.control.setPlaceholderText(self._quantity.text(value))


class ChoiceRow(FormRow):
    def __init__(self, parameter: Parameter, commit: Callable[[Any], None], otherwise: str = "") -> None:
        unset = [(None, "None")] if parameter.default is None else []
        choice = Choice(parameter.label, [*parameter.choices, *unset], otherwise)
        super().__init__(parameter.label, choice, parameter.symbol)
        self.control = choice
        self.setToolTip(plain_tooltip(parameter.help))
        choice.chosen.connect(commit)

    def show_value(self, value: str | None, units: Units) -> None:
        self.control.show_value(value)


class SettingsForm(QWidget):
    """Calls `change(name, value)` for each edit. That may refuse a number with an `InputError`."""

    def __init__(
        self, kind: type[Settings], change: Callable[[str, Any], None], names: Iterable[str] | None = None
    ) -> None:
        super().__init__()
        self.kind = kind
        self.rows: dict[str, NumberRow | ChoiceRow] = {}
        parameters = kind.parameters()
        for name in parameters if names is None else names:
            parameter, commit = parameters[name], partial(change, name)
            row = ChoiceRow(parameter, commit) if parameter.choices else NumberRow(name, parameter, commit)
            self.rows[name] = row
        self.setLayout(column(*self.rows.values(), spacing=5))

    def show_values(self, settings: Settings, units: Units) -> None:
        for name, row in self.rows.items():
            row.show_value(getattr(settings, name), units)
