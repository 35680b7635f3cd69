"""Work in a process of its own, for a library that can neither be stopped nor lets other threads run."""

import multiprocessing
import os
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeVar

from uavplanner_gui.model.errors import InputError

Result = TypeVar("Result")
_POLL_S = 0.05


def run_apart(
    function: Callable[..., Result],
    arguments: tuple[Any, ...],
    advance: Callable[[float], None],
    scratch: Path,
) -> Result:
    """`function(*arguments, report)`, run in `scratch`. `advance` hears it, and stops it by raising."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(function, arguments, sender, scratch), daemon=True)
    process.start()
    sender.close()
    done = 0.0
    try:
        while True:
            advance(done)
            if receiver.poll(_POLL_S):
                what, value = receiver.recv()
                if what == "result":
                    return value
                if what == "error":
                    raise value
                done = value
    except EOFError:
        raise InputError(
            "Reading it broke off: it is damaged, or too large for the memory. Try a smaller one."
        ) from None
    finally:
        process.kill()
        process.join()
        receiver.close()


def _work(
    function: Callable[..., Any], arguments: tuple[Any, ...], sender: Connection, scratch: Path
) -> None:
    os.chdir(scratch)  # where GDAL puts what does not fit in memory
    try:
        sender.send(("result", function(*arguments, lambda done: sender.send(("progress", done)))))
    except Exception as error:
        sender.send(("error", error))
