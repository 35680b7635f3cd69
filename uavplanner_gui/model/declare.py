"""How a parameter is declared. Validation, forms and the reference all read the one declaration."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from uavplanner_gui.model.errors import InputError


@dataclass(frozen=True)
class Parameter:
    """One setting as a person meets it. Values are SI; a `unit` of "fraction" is shown as a percentage."""

    label: str
    unit: str
    help: str
    symbol: str = ""  # the paper's, written like "T_j^h"
    low: float | None = None
    high: float | None = None
    whole: bool = False
    choices: tuple[tuple[str, str], ...] = ()  # (value, label)
    default: Any = ...  # `...` when a file must give it; None when it may be left unset

    def allowed(self) -> str:
        if self.choices:
            return " or ".join(f'"{value}"' for value, _ in self.choices)
        unit = "" if self.unit in ("", "fraction") else f" {self.unit}"
        return f"a {'whole ' if self.whole else ''}number from {self.low:,.12g} to {self.high:,.12g}{unit}"


def declare(label: str, unit: str, help: str, **details: Any) -> Any:
    """A pydantic field that carries its `Parameter`."""
    parameter = Parameter(label, unit, help, **details)
    field = Field(parameter.default, ge=parameter.low, le=parameter.high)
    field.metadata.append(parameter)
    return field


class Settings(BaseModel):
    """A frozen group of parameters. A wrong value raises `InputError`."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    section: ClassVar[str]

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise InputError(" ".join(self._explain(fault) for fault in error.errors())) from None

    @classmethod
    def parameters(cls) -> dict[str, Parameter]:
        """Without any group of settings that is nested in this one."""
        fields = cls.model_fields.items()
        return {
            name: item for name, field in fields for item in field.metadata if isinstance(item, Parameter)
        }

    def replace(self, **changes: Any) -> Self:
        return type(self)(**{**self.model_dump(), **changes})

    @field_validator("*", mode="before")
    @classmethod
    def _refuse_booleans(cls, value: Any) -> Any:
        if isinstance(value, bool):
            raise ValueError("true and false are not numbers")
        return value

    @classmethod
    def _explain(cls, fault: Mapping[str, Any]) -> str:
        if not fault["loc"] or isinstance(fault.get("ctx", {}).get("error"), InputError):
            return str(fault["ctx"]["error"])
        name, known = str(fault["loc"][0]), cls.parameters()
        key = f"{cls.section}.{name}"
        if name in cls.model_fields and name not in known:
            return f"{key} is {fault['input']!r:.40}. It must be a group of settings, or be left out."
        if name not in known:
            similar = get_close_matches(name, known, 1)
            return f"{key} is not a known setting. " + (
                f"Did you mean {similar[0]}?" if similar else "Remove it."
            )
        parameter = known[name]
        found = "missing" if fault["type"] == "missing" else f"{fault['input']!r:.40}"
        return f"{parameter.label} ({key}) is {found}. It must be {parameter.allowed()}."
