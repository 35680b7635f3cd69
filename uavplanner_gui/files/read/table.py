"""The one form into which every format is brought: rows of text cells, perhaps each with a shape."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.dtypes import StringDType
from numpy.typing import NDArray
from shapely import Geometry

from uavplanner_gui.files.read import limits
from uavplanner_gui.files.read.options import Kind
from uavplanner_gui.files.read.reading import Skipped
from uavplanner_gui.files.read.vocabulary import Role, fold, role_of
from uavplanner_gui.model.arrays import Ints
from uavplanner_gui.model.errors import InputError

Cells: TypeAlias = NDArray[Any]  # of StringDType, which takes a quarter of the memory of Python strings
Shapes: TypeAlias = NDArray[np.object_]  # a geometry or None in each row

SAMPLE_ROWS = 200
_BLOCK_ROWS = 20_000


class Purpose(NamedTuple):
    """What a row can be imported as, and the reason that it is left out of anything else."""

    kinds: tuple[Kind, ...]
    reason: str


@dataclass(eq=False)
class FileTable:
    names: list[str]
    cells: Cells  # rows by columns
    numbers: Ints  # of each row, as the operator counts them
    hints: dict[int, str] = field(default_factory=dict)  # by column: an HXL tag, a unit or a hemisphere
    shapes: Shapes | None = None
    crs: str | None = None  # of the shapes, where the file says
    position_columns: tuple[int, ...] = ()  # once they are chosen
    has_header: bool = True
    holds_zones: bool = False  # the format is one for no-fly zones
    purposes: dict[int, Purpose] = field(default_factory=dict)  # by row, where the format says
    problems: dict[int, str] = field(default_factory=dict)  # why a row, by index, is left out
    _samples: dict[int, list[str]] = field(default_factory=dict, init=False)

    def __len__(self) -> int:
        return len(self.numbers)

    @cached_property
    def roles(self) -> list[Role | None]:
        tags = {column: role_of(hint) for column, hint in self.hints.items() if hint.startswith("#")}
        return [tags.get(i) or role_of(name) or role_of(self.heading(i)) for i, name in enumerate(self.names)]

    def heading(self, column: int) -> str:
        """The name, with whatever the other rows of the header add."""
        return f"{self.names[column]} {self.hints.get(column, '')}".strip()

    def having(self, *roles: Role) -> list[int]:
        return [column for column, role in enumerate(self.roles) if role in roles]

    def find(self, name: str, flag: str) -> int:
        """The column that the operator named, in any letter case."""
        for same in (str, fold):
            matches = [column for column, own in enumerate(self.names) if same(own) == same(name)]
            if len(matches) == 1:
                return matches[0]
        known = (
            f"The columns are: {', '.join(self.names[:60])}." if self.names else "The file has no columns."
        )
        raise InputError(f'There is no column "{name}" ({flag}). {known}')

    def sample(self, column: int) -> list[str]:
        """Cells that are not blank, from all along the column."""
        if column not in self._samples:
            filled = np.flatnonzero(self.cells[:, column].astype(bool))
            self._samples[column] = self.picked(filled[:: len(filled) // SAMPLE_ROWS + 1], column)
        return self._samples[column]

    def picked(self, rows: Iterable[int], column: int) -> list[str]:
        """One by one: before numpy 2.3, indexing strings by an array garbles them or crashes."""
        return [self.cells[row, column] for row in rows]

    def joined(self, columns: Sequence[int]) -> list[str]:
        """The cells of a column; or of several, with spaces between them."""
        texts: list[str] = []
        for start in range(0, len(self), _BLOCK_ROWS):  # in blocks, between which the window's thread can run
            own = [self.cells[start : start + _BLOCK_ROWS, column].tolist() for column in columns]
            texts += own[0] if len(own) == 1 else [" ".join(row).strip() for row in zip(*own, strict=True)]
        return texts

    def usable(self) -> NDArray[np.bool_]:
        mask = np.ones(len(self), dtype=bool)
        mask[list(self.problems)] = False
        return mask

    def reject(self, row: int | np.integer, reason: str) -> None:
        """Leave a row out. The first reason stands."""
        self.problems.setdefault(int(row), reason)

    def skipped(self) -> list[Skipped]:
        rows = sorted(self.problems)
        labels = self.having(Role.NAME)
        names = self.picked(rows, labels[0]) if labels else [""] * len(rows)
        return [
            Skipped(number, name[:80], self.problems[row])
            for row, number, name in zip(rows, self.numbers[rows].tolist(), names, strict=True)
        ]


class FileLayer(NamedTuple):
    """A table that has not been loaded yet. A `whole` layer holds all the others of its file."""

    name: str
    load: Callable[[], FileTable]
    whole: bool = False
    summary: str = ""  # like "92 polygons", where the format tells without loading


class Feature(NamedTuple):
    shape: Geometry | None
    properties: Mapping[str, Any]
    problem: str = ""
    purpose: Purpose | None = None


def feature_table(features: Sequence[Feature], crs: str | None = None, has_shapes: bool = True) -> FileTable:
    keys = list(dict.fromkeys(key for feature in features for key in feature.properties))
    limits.check_table(len(features), len(keys))
    columns = ([feature.properties.get(key) for feature in features] for key in keys)
    table = column_table(keys, columns, len(features))
    table.problems = {row: feature.problem for row, feature in enumerate(features) if feature.problem}
    table.purposes = {row: feature.purpose for row, feature in enumerate(features) if feature.purpose}
    if has_shapes:
        table.shapes = np.fromiter((feature.shape for feature in features), dtype=object)
        table.crs = crs
    return table


def column_table(names: Sequence[str], columns: Iterable[Sequence[Any]], rows: int) -> FileTable:
    cells = np.empty((rows, len(names)), dtype=StringDType())
    for index, values in enumerate(columns):
        cells[:, index] = [cell_text(value) for value in values]
    return FileTable(distinct_names([cell_text(name) for name in names]), cells, np.arange(1, rows + 1))


def cell_text(value: Any) -> str:
    """A stored value as text. A number is written so that no decimal mark can pass for a thousands mark."""
    if isinstance(value, float):
        text = "" if value != value else repr(value).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and text[-3:].isdigit() else text
    text = "" if value is None else str(value).strip()
    return text if text.isascii() else text.encode("utf-8", "replace").decode("utf-8")


def distinct_names(headings: Sequence[str]) -> list[str]:
    """A name for every column, by which the operator can choose it."""
    names: list[str] = []
    for number, heading in enumerate(headings, 1):
        name = " ".join(heading.split()) or f"column {number}"
        names.append(f"{name} ({number})" if name in names else name)
    return names
