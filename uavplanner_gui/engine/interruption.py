"""Giving up work whose result nobody waits for any more.

A search that is told to stop still has a best layout to give. A schedule or a replay has nothing until it is
whole, so its long loops call `checkpoint`, which unwinds to the enclosing `interruptible`.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from uavplanner_gui.model.errors import CancelledError

_conditions: ContextVar[tuple[Callable[[], bool], ...]] = ContextVar("conditions", default=())


class _Interrupted(BaseException):
    """No `Exception`, so that no handler on the way can take it for a fault in the plan."""


@contextmanager
def interruptible(given_up: Callable[[], bool] | None) -> Iterator[None]:
    """Raises `CancelledError` from the first checkpoint in this thread at which `given_up()` is true."""
    token = _conditions.set((*_conditions.get(), given_up or (lambda: False)))
    try:
        yield
    except _Interrupted:
        if given_up is None or not given_up():
            raise  # it is for an outer one
        raise CancelledError from None
    finally:
        _conditions.reset(token)


def checkpoint() -> None:
    if any(given_up() for given_up in _conditions.get()):
        raise _Interrupted
