"""One reading in progress: its options, its progress, what it has decided, and what it has to ask."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from uavplanner_gui.files.read.options import Kind, ReadOptions
from uavplanner_gui.files.read.reading import Skipped
from uavplanner_gui.files.read.vocabulary import role_of
from uavplanner_gui.model.errors import CancelledError, InputError

T = TypeVar("T")
PARSED, LOADED, LOCATED, COUNTED = 0.4, 0.6, 0.85, 0.9  # the share of a reading that is done by then
_ITEMS_BETWEEN_CHECKS = 256
_MOST_ANSWERS_LISTED = 30


class Answer(NamedTuple):
    label: str
    options: dict[str, Any]  # the fields of `ReadOptions` that it sets


class AmbiguityError(InputError):
    """The file can be read in more than one way. `open_option` also takes values beyond the answers."""

    def __init__(
        self, question: str, answers: Sequence[Answer], options: ReadOptions, open_option: str = ""
    ) -> None:
        self.question, self.answers, self.open_option = question, tuple(answers), open_option
        lines = [_spelled_out(answer, options) for answer in answers[:_MOST_ANSWERS_LISTED]]
        if len(answers) > _MOST_ANSWERS_LISTED:
            lines.append(f"and {len(answers) - _MOST_ANSWERS_LISTED} more")
        if open_option:
            lines.append(f"{options.flag(open_option)} with any other value")
        super().__init__("\n  ".join([f"{question} Settle it with one of:", *lines]))


def _spelled_out(answer: Answer, options: ReadOptions) -> str:
    line = " ".join(_argument(options, name, value) for name, value in answer.options.items())
    return line if answer.label in answer.options.values() else f"{line}   [{answer.label}]"


def _argument(options: ReadOptions, name: str, value: str | bool) -> str:
    if isinstance(value, bool):
        return options.flag(name if value else f"no_{name}")
    return f"{options.flag(name)} {_quoted(value)}"


def _quoted(value: str) -> str:
    """Double quotes, which every platform's shell understands."""
    return value if re.fullmatch(r"[\w.:-]+", value) else f'"{value}"'


@dataclass
class Findings:
    """What the file offers and what was chosen. The preview shows it even when the reading fails."""

    kind: Kind | None = None
    layers: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    first_rows: Sequence[Sequence[str]] = ()
    has_shapes: bool = False  # the format has geometry of its own, so no column holds the position
    chosen: dict[str, Any] = field(default_factory=dict)  # by field of `ReadOptions`
    skipped: Sequence[Skipped] = ()  # when every row was
    other_encodings: dict[str, str] = field(default_factory=dict)  # how a line would read in each
    open_options: set[str] = field(default_factory=set)  # seldom needed, but they would change this reading


@dataclass
class ReadJob:
    options: ReadOptions
    progress: Callable[[float], None] | None = None
    should_stop: Callable[[], bool] | None = None
    found: Findings = field(default_factory=Findings)
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    up_to_m: float | None = None  # the ceiling, once a zone has been left out for lying above it
    void_zones: int = 0  # that were read, but have expired or lie above the ceiling
    _done: float = 0.0

    def advance(self, done: float = 0.0) -> None:
        """Stop here if asked to, and report the share of the work that is done."""
        if self.should_stop is not None and self.should_stop():
            raise CancelledError("The import was cancelled.")
        if self.progress is not None and done >= min(self._done + 0.01, 1):
            self._done = done
            self.progress(done)

    def watch(self, items: Sequence[T], start: float = 0.0, end: float = 0.0) -> Iterator[T]:
        """The items, advancing from `start` to `end` on the way."""
        for first in range(0, len(items), _ITEMS_BETWEEN_CHECKS):
            self.advance(start + (end - start) * first / len(items))
            yield from items[first : first + _ITEMS_BETWEEN_CHECKS]

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def caution(self, text: str) -> None:
        """A note without which the result may mislead."""
        if text not in self.cautions:
            self.cautions.append(text)

    def keeps_all(self) -> bool:
        """To be asked about a row that can be read, but seems not to belong."""
        self.found.open_options.add("keep")
        return self.options.keep is not None

    def ask(self, question: str, answers: Sequence[Answer], open_option: str = "") -> AmbiguityError:
        if any(
            not str(value).isascii() and not role_of(value)
            for one in answers
            for value in one.options.values()
        ):
            answers = [
                *answers,
                *(
                    Answer(f"The headings are garbled, and should read: {line:.60}", {"encoding": page})
                    for page, line in self.found.other_encodings.items()
                ),
            ]
        return AmbiguityError(question, answers, self.options, open_option)
