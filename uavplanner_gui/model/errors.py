"""The errors an operator may meet. Each message names the cause and the remedy, as plain text."""

from typing import Any


class PlannerError(Exception):
    """Base of every expected error. Anything else is a fault in the program."""

    exit_status = 2


class InputError(PlannerError, ValueError):
    """A file, value or option cannot be used."""


class InfeasibleError(PlannerError):
    """The input is sound, but no plan can meet it. `best` is the nearest `Plan`, if there is one."""

    exit_status = 3

    def __init__(self, message: str, best: Any = None) -> None:
        super().__init__(message)
        self.best = best


class CancelledError(PlannerError):
    """The work was stopped before it had anything to show."""

    exit_status = 130

    def __init__(self, message: str = "Stopped before there was a result.") -> None:
        super().__init__(message)
