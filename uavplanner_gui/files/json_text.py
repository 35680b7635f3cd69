"""JSON in and out: tolerant of how editors save it, and laid out so that a person can read it."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from uavplanner_gui.model.errors import InputError

MAX_BYTES = 1 << 30
_PIECE = 1 << 16  # characters
_CUT_TOKEN = re.compile(r"[-+.\w]{0,5}\s*")  # what is left of a number, a word or an escape at the very end


def read_json(path: str | Path) -> Any:
    file = Path(path)
    try:
        if file.stat().st_size > MAX_BYTES:
            raise InputError(
                f"{file.name} is larger than 1 GB, which no scenario or plan is. Check the name."
            )
        return parse_json(file.read_bytes(), file.name)
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror or error}. Check the name and folder."
        ) from None


def parse_json(data: bytes, what: str) -> Any:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    if not data.strip():
        raise InputError(f"{what} is empty. Use another copy of the file.")
    try:
        return json.loads(data)
    except json.JSONDecodeError as error:
        cut_short = error.msg.startswith("Unterminated") or _CUT_TOKEN.fullmatch(error.doc, error.pos)
        cause = "ends too early, as if truncated" if cut_short else f"is not valid JSON ({error.msg})"
        raise InputError(
            f"{what} {cause}, at line {error.lineno}, column {error.colno}. "
            "Mend it there, or use another copy."
        ) from None
    except UnicodeDecodeError:
        raise InputError(
            f"{what} is not JSON text in UTF-8. Save it as UTF-8, or use another copy."
        ) from None
    except (RecursionError, ValueError):
        raise InputError(
            f"{what} is nested too deeply, or has an endless number. Use another copy."
        ) from None


def json_bytes(document: dict[str, Any]) -> bytes:
    """One key a line, and one line for each record of a list."""
    # A lone surrogate, which a file name can bring, becomes the JSON escape for it.
    return b"".join(piece.encode("utf-8", "backslashreplace") for piece in chain(_pieces(document, ""), "\n"))


def _pieces(value: Any, indent: str) -> Iterator[str]:
    """Never a long text in one piece, which would hold Python's lock and stall the window's thread."""
    inner = indent + " "
    if isinstance(value, dict) and (not indent or {"format", "solver", "encoding"} & value.keys()):
        yield "{"
        for index, (key, item) in enumerate(value.items()):
            yield f"{',' if index else ''}\n{inner}{_compact(key)}: "
            yield from _pieces(item, inner)
        yield f"\n{indent}}}"
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        yield "[\n" + ",\n".join(inner + _compact(item) for item in value) + f"\n{indent}]"
    elif isinstance(value, str):
        yield '"'
        yield from (_compact(value[at : at + _PIECE])[1:-1] for at in range(0, len(value), _PIECE))
        yield '"'
    else:
        yield _compact(value)


def _compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)
