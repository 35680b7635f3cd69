"""What the scenario and plan files share: the type tag, and checking JSON against a schema."""

from collections.abc import Mapping
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, Strict, ValidationError

from uavplanner_gui.files.migrations import VERSION, migrated
from uavplanner_gui.model.errors import InputError

Number = Annotated[float, Strict(), Field(allow_inf_nan=False)]
Pair = tuple[Number, Number]


class Record(BaseModel):
    """An unknown key is refused: it may be a misspelt setting, and must never be ignored."""

    model_config = ConfigDict(extra="forbid", defer_build=True, coerce_numbers_to_str=True)


RecordType = TypeVar("RecordType", bound=Record)


def parse_tagged(document: Any, kind: str, schema: type[RecordType]) -> RecordType:
    """Check a file's `format` and `version`, migrate it, and check the rest."""
    tag = f"uavplanner-{kind}"
    found = document.get("format") if isinstance(document, dict) else None
    if found != tag:
        raise InputError(
            f'This is not a uavplanner {kind}: its "format" is {found!r:.40}, not "{tag}". '
            "Choose another file; other people's files are imported, not opened."
        )
    saved = document.get("version")
    if isinstance(saved, bool) or not isinstance(saved, int | float) or not saved >= 1 or saved % 1:
        raise InputError(f'The {kind}\'s "version" is {saved!r:.40}. It must be 1 to {VERSION}.')
    if saved > VERSION:
        raise InputError(
            f"This {kind} has version {saved!r:.40}, from a newer uavplanner; this one reads up to version "
            f"{VERSION}. Update uavplanner to open it."
        )
    document = migrated(document, kind, int(saved))
    try:
        return schema.model_validate({k: v for k, v in document.items() if k not in ("format", "version")})
    except ValidationError as error:
        raise InputError(" ".join(_explain(fault) for fault in error.errors()[:3])) from None


def _explain(fault: Mapping[str, Any]) -> str:
    where = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in fault["loc"]).lstrip(".")
    if fault["type"] == "missing":
        return f"{where} is missing. Add it."
    if fault["type"] == "extra_forbidden":
        return f"{where:.60} is not a known key. Check its spelling, or remove it."
    return f"{where} is {fault['input']!r:.40}: {fault['msg'][0].lower()}{fault['msg'][1:]}."
