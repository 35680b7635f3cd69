"""What a tool is given, and what it may answer."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.ui.map.state import MapState

GRAB_PX = 9  # generous, for a trackpad


@dataclass(frozen=True, eq=False)
class Pointer:
    pixel: Floats
    position: Position  # in the scenario's coordinates


class Drag:
    """One press, move and release. Nothing changes before the release, so dropping a drag undoes it."""

    def move(self, pointer: Pointer) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        """The button was released."""

    def close(self) -> None:
        """It is over, whether finished or dropped."""

    def draw(self, painter: QPainter) -> None:
        """What the release would do."""


class Tool:
    """A tool lives from being chosen until another is. By default it does nothing, and dragging pans."""

    def __init__(self, state: MapState) -> None:
        self.state = state

    @property
    def drafting(self) -> bool:
        """Whether there is a drawing in hand, which the keys then belong to."""
        return False

    def hint(self, usual: str) -> str:
        """The usual one from the table of tools, unless there is something more apt to say."""
        return usual

    def cursor(self, pointer: Pointer) -> Qt.CursorShape | None:
        """Instead of the usual one in the table of tools."""
        return None

    def click(self, pointer: Pointer) -> None:
        """The left button went down and up in one place."""

    def double_click(self, pointer: Pointer) -> None:
        """The first of its two clicks has already been a `click`."""

    def grab(self, pointer: Pointer) -> Drag | None:
        """A drag began here."""
        return None

    def key(self, key: int) -> bool:
        """Whether the key was used."""
        return False

    def draw(self, painter: QPainter, pointer: Pointer | None) -> None:
        """`pointer` is None when it is off the map, or dragging."""
