"""JSON in and out: tolerant of how editors save it, and laid out so that a person can read it."""

import json
import re
from pathlib import Path
from typing import Any

from uavplanner_gui.model.errors import InputError

MAX_BYTES = 1 << 30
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
    return (_laid_out(document, "") + "\n").encode("utf-8", "backslashreplace")


def _laid_out(value: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(value, dict) and (not indent or "format" in value or "solver" in value):
        lines = [f"{inner}{_compact(key)}: {_laid_out(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _compact(item) for item in value) + f"\n{indent}]"
    return _compact(value)


def _compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)
