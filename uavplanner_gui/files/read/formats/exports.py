"""Our own maps, read back: of all that they draw, only the area and the zones are what they seem."""

import re

from uavplanner_gui.files.read.table import FileTable, Purpose
from uavplanner_gui.files.read.vocabulary import Role

_AREA = Purpose(("area",), "It is the service area of an exported plan.")
_ZONE = Purpose(("no-fly",), "It is a no-fly zone of an exported plan.")
_FLYING = Purpose((), "It shows how an exported plan is flown.")
_BY_NAME = {
    re.compile(r"Service area"): _AREA,
    re.compile(r"No-fly zone \d+"): _ZONE,
    re.compile(
        r"Station|(Launch|Landing) \d+|P\d+( coverage|( > P\d+)*)|C\d+-\d+|NOT SEPARATED: .*"
        r"|Backhaul P\d+ to (Mast|P\d+)"
    ): _FLYING,
}
_ALWAYS_THERE = {"Service area", "Station", "P1"}


def mark_export(table: FileTable) -> None:
    """By their names, which outlast a trip through another program. What somebody added stays unmarked."""
    labels = table.having(Role.NAME)[:1]
    if table.shapes is None or not labels:
        return
    names = table.joined(labels)
    if _ALWAYS_THERE.issubset(names) and ("P1 coverage" in names or "capacity_bps" in table.names):
        for pattern, purpose in _BY_NAME.items():
            table.purposes |= {row: purpose for row, name in enumerate(names) if pattern.fullmatch(name)}
