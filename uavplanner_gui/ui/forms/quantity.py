"""Between a parameter's SI value and the text in its field."""

import math
from dataclasses import dataclass

import numpy as np

from uavplanner_gui.model.declare import Parameter
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.units import DIGITS, Scale, Units, parse_number

# A field's unit never depends on its value, so that a typed number always means the same.
_BY_UNIT = {"fraction": Scale("%", 0.01), "Hz": Scale("MHz", 1e6)}
_BY_NAME = {"duration_s": Scale("h", 3600), "recharge_s": Scale("min", 60), "turnaround_s": Scale("min", 60)}
_MOST_TYPED_DIGITS = 7


@dataclass(frozen=True)
class Quantity:
    parameter: Parameter
    scale: Scale

    @classmethod
    def of(cls, name: str, parameter: Parameter, units: Units) -> "Quantity":
        return cls(
            parameter, _BY_NAME.get(name) or _BY_UNIT.get(parameter.unit) or units.scale(parameter.unit)
        )

    def text(self, value: float | None) -> str:
        if value is None:
            return ""
        if self.parameter.whole:
            return str(int(value))
        number = value / self.scale.size
        # What somebody typed is shown as it is. What was converted or worked out is rounded.
        typed = math.isclose(float(f"{number:.{_MOST_TYPED_DIGITS}g}"), number, rel_tol=1e-11)
        digits = _MOST_TYPED_DIGITS if typed else DIGITS
        if number and not 1e-6 <= abs(number) < 1e12:
            return f"{number:.{digits}g}"
        return np.format_float_positional(number, digits, fractional=False, trim="-")

    def allowed(self) -> str:
        kind = "a whole number" if self.parameter.whole else "a number"
        low, high = self.text(self.parameter.low), self.text(self.parameter.high)
        return f"{kind} from {low} to {high} {self.scale.unit}".rstrip()

    def value(self, text: str) -> float | None:
        """The SI value that was typed; None for an empty field, if the parameter may be unset."""
        parameter = self.parameter
        refusal = InputError(f"{parameter.label} must be {self.allowed()}.")
        typed = text.strip().removesuffix(self.scale.unit)
        if not typed:
            if parameter.default is None and not text.strip():
                return None
            raise refusal
        number = parse_number(typed)
        for limit in (parameter.low, parameter.high):
            if limit is not None and number == float(self.text(limit)):  # shown rounded, and typed back
                return int(limit) if parameter.whole else limit
        value = float(f"{number * self.scale.size:.12g}")  # 7 % is 0.07, not 0.07000000000000001
        too_low = parameter.low is not None and value < parameter.low
        too_high = parameter.high is not None and value > parameter.high
        if too_low or too_high or (parameter.whole and not value.is_integer()):
            raise refusal
        return int(value) if parameter.whole else value
