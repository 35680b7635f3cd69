"""The names on a street map, and finding one from what was typed."""

import difflib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from uavplanner_gui.files.basemap.features import PLACES
from uavplanner_gui.files.read.vocabulary import fold
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.frame import near_longitude

# Letters that Unicode does not take apart into a letter and an accent.
_PLAIN = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ħ": "h"})
_STANDING = {kind: rank for rank, kind in enumerate([*PLACES, "water", "park", "wood"])}
_STREETS = ("highway", "road", "street", "river")
_ALIKE = 0.8


class Name(NamedTuple):
    text: str
    kind: str  # as in `features`
    what: str  # in a word, for the operator
    position: Position  # on the thing itself
    size_m: float = 0.0  # a line's length, or the side of a square as large as an area
    slope_deg: float = 0.0  # of a line at `position`, anticlockwise from east
    others: tuple[str, ...] = ()  # that it is also known by


class Gazetteer:
    def __init__(self, names: Sequence[Name]) -> None:
        self.names = names
        self._named: dict[str, list[Name]] = {}
        for name in names:
            for key in {_key(text) for text in (name.text, *name.others)}:
                self._named.setdefault(key, []).append(name)

    def find(self, typed: str, near: Position, most: int = 1) -> list[Name]:
        """Whole names first, then those that begin so. Among equals, the greater place and the nearer."""
        wanted = _key(typed)
        if not (words := wanted.split()):
            return []
        keys: Sequence[str] = list(self._named)
        for word in words:
            keys = [key for key in keys if word in key]
        if any(word.isdigit() for word in words):  # a slip in a position must not find "Pier 152"
            numbers = {word for word in words if word.isdigit()}
            keys = [key for key in keys if numbers <= set(key.split())]
        found: dict[tuple[str, str], Name] = {}
        for key in sorted(keys, key=lambda key: (not key.startswith(wanted), len(key), key))[:most]:
            for name in sorted(self._named[key], key=lambda name: (_standing(name), _apart(name, near))):
                found.setdefault((name.text, name.what), name)
        return list(found.values())[:most]

    def most_like(self, typed: str) -> str:
        """The name that a slip of the finger may have meant; empty if there is none."""
        keys = difflib.get_close_matches(_key(typed), self._named, 1, _ALIKE)
        return self._named[keys[0]][0].text if keys else ""


def _key(text: str) -> str:
    return fold(text).translate(_PLAIN)


def _standing(name: Name) -> int:
    """So that a street comes before the bus stop that is named after it."""
    return _STANDING.get(name.kind, len(_STANDING) + (name.kind not in _STREETS))


def _apart(name: Name, place: Position) -> float:
    east = float(near_longitude(name.position[0], place[0])) - place[0]
    return float(np.hypot(east * np.cos(np.radians(place[1])), name.position[1] - place[1]))
