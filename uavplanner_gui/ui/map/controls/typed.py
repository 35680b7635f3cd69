"""Typing positions instead of pointing at them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from uavplanner_gui.files.positions import format_position, parse_position
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.map.controls.entry import Entry, EntryDialog
from uavplanner_gui.ui.map.controls.go_to import position_help
from uavplanner_gui.ui.map.edits import NOUNS, SHAPES, middle_of, moved_building
from uavplanner_gui.ui.map.outline import Outline
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.map.tools.drawing import deliver


class Typist(QObject):
    def __init__(self, state: MapState, view: QWidget) -> None:
        super().__init__(view)
        self._state, self._view = state, view
        state.typing_wanted.connect(self.type_picked)

    def type_picked(self) -> None:
        state, picked, old = self._state, self._state.picked, self._state.picked_thing
        if picked is None:
            return
        kind, corner, noun = picked.kind, picked.corner, NOUNS[picked.kind]
        if kind == "cluster":
            self._ask_position(
                noun, old.centre, lambda to: state.swap(kind, old, replace(old, centre=to), f"Move {noun}")
            )
        elif kind == "building":
            middle = middle_of(state.scenario.crs, old)
            moved = partial(moved_building, state.scenario.crs, old, middle)
            self._ask_position(noun, middle, lambda to: state.swap(kind, old, moved(to), f"Move {noun}"))
        elif kind not in SHAPES:
            self._ask_position(noun, old, lambda to: state.swap(kind, old, to, f"Move {noun}"))
        elif corner is not None:
            outline = state.outline(old)
            self._ask_position(
                "the corner",
                outline.corner(corner),
                lambda to: state.swap(kind, old, outline.moved(corner, to), "Move a corner"),
            )
        else:
            self.type_ring()

    def type_ring(self) -> None:
        """All the corners of the ring that the picked corner is on, or else of the first shell."""
        state, picked, old = self._state, self._state.picked, self._state.picked_thing
        if picked is not None:
            outline = state.outline(old)
            ring = int(outline.ring[picked.corner or 0])
            corners = [(x, y) for x, y in outline.corners[outline.ring == ring].tolist()]
            self._ask_corners(
                corners,
                lambda typed: state.swap(picked.kind, old, outline.with_ring(ring, typed), "Type corners"),
            )

    def type_new(self) -> None:
        """For the drawing tool in hand."""
        state = self._state
        self._ask_corners([], lambda typed: deliver(state, Outline.through(state.scenario.crs, typed)))

    def _ask_position(self, noun: str, position: Position, use: Callable[[Position], None]) -> None:
        scenario = self._state.scenario
        read = _reader(scenario.crs, [position])
        entry = Entry("Position", format_position(position, scenario.crs))
        note = f"{position_help(scenario.geographic)}."
        EntryDialog(self._view, f"Position of {noun}", note, [entry], lambda text: use(read(text))).open()

    def _ask_corners(self, corners: list[Position], use: Callable[[list[Position]], None]) -> None:
        scenario = self._state.scenario
        read = _reader(scenario.crs, corners)
        entry = Entry(
            "Corners", "\n".join(format_position(each, scenario.crs) for each in corners), many_lines=True
        )
        note = f"One corner a line, in order round the outline. {position_help(scenario.geographic)}."
        EntryDialog(self._view, "Corners", note, [entry], lambda text: use(_corners(text, read))).open()


def _reader(crs: str, known: Iterable[Position]) -> Callable[[str], Position]:
    """Text that was left as it was shown keeps its exact position, instead of the rounded one."""
    exact = {format_position(position, crs): position for position in known}
    return lambda text: exact.get(text.strip()) or parse_position(text, crs)


def _corners(text: str, read: Callable[[str], Position]) -> list[Position]:
    corners = []
    for number, line in enumerate(text.splitlines(), 1):
        try:
            corners += [read(line)] if line.strip() else []
        except InputError as error:
            raise InputError(f"Line {number}: {error}") from None
    if len(corners) > 1 and corners[0] == corners[-1]:
        corners.pop()
    if len(set(corners)) < 3:
        raise InputError("An outline needs at least three corners. Type one on each line.")
    return corners
