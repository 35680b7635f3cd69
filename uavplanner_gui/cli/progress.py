"""What a command shows while somebody waits for it."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from tqdm import tqdm

from uavplanner_gui.cli.common import tell
from uavplanner_gui.files.read import Kind, Reading, ReadOptions, read_file

FIRST_DRAWN_S = 0.5  # a command that is quicker shows nothing
REDRAWN_S = 0.2
COMPILING = "Compiling the solver, once after installing. It takes a minute or two."
_CLOCK, _BAR = "{elapsed} {desc}", "{elapsed} {desc} {percentage:3.0f}%|{bar:20}|"


class Meter:
    """One line on a terminal, wiped at the end: a clock, the activity, and the share done if it is known.

    A thread draws it, so that the clock runs through steps that report nothing. A pipe gets none of it.
    """

    def __init__(self, activity: str) -> None:
        self.activity = activity
        self.visible = sys.stderr.isatty()
        self._share: float | None = None
        self._finished = threading.Event()
        self._drawer = threading.Thread(target=self._draw, daemon=True)

    def advance(self, share: float) -> None:
        self._share = share

    def __enter__(self) -> Self:
        if self.visible:
            self._drawer.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        if self.visible:
            self._drawer.join()

    def _draw(self) -> None:
        if self._finished.wait(FIRST_DRAWN_S):
            return
        with tqdm(desc=self.activity, total=1, bar_format=_CLOCK, leave=False, dynamic_ncols=True) as line:
            while not self._finished.wait(REDRAWN_S):
                line.bar_format = _CLOCK if self._share is None else _BAR
                line.n = self._share or 0
                line.set_description_str(self.activity)


def read_with_meter(kind: Kind, path: Path | list[Path], options: ReadOptions) -> Reading:
    first = path if isinstance(path, Path) else path[0]
    with Meter(f"Reading {first.name}") as meter:
        return read_file(kind, path, options, progress=meter.advance)


@contextmanager
def explaining_compilation() -> Iterator[None]:
    """Say why the wait is long, once and only if it is. A pipe gets this too: it would seem to hang."""
    from uavplanner_gui.engine.precompile import on_compiling

    unsaid = [COMPILING]
    with on_compiling(lambda: tell(unsaid.pop()) if unsaid else None):
        yield
