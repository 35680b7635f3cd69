"""Bringing a saved file up to the current format version, one version at a time.

A new version adds a row to each table, and a pair of files to tests/fixtures/.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

Document: TypeAlias = dict[str, Any]  # not yet checked against any schema

VERSION = 2


def _plan_1_to_2(plan: Document) -> Document:
    """Notes become codes. Those that version 1 wrote itself are worked out again on opening."""
    derived = (
        "NO-FLY ZONES MAY",
        "Out of reach:",
        "Not counted:",
        "Nobody is served",
        "The station is very busy",
    )
    notes = plan["notes"] if isinstance(plan.get("notes"), list) else []
    kept = [{"code": "text", "values": {"text": note}} for note in notes if not str(note).startswith(derived)]
    return plan | {"coded_notes": kept, "recount": True}


# By the version that they start from. The scenario's version 2 only adds optional keys.
_MIGRATIONS: dict[str, dict[int, Callable[[Document], Document]]] = {
    "scenario": {1: dict},
    "plan": {1: _plan_1_to_2},
}


def migrated(document: Document, kind: str, version: int) -> Document:
    for earlier in range(version, VERSION):
        document = _MIGRATIONS[kind][earlier](document)
    return document
