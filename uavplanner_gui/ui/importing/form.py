"""The choices of the preview: what the file is, and how its columns are read."""

import re
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from uavplanner_gui.files.read import ReadOptions
from uavplanner_gui.files.read.formats.text import CODE_PAGES
from uavplanner_gui.files.read.job import Findings
from uavplanner_gui.files.read.layers import short_names
from uavplanner_gui.files.read.options import ALL_LAYERS, HEMISPHERES, KEEP_ALL, LAT_LON, LON_LAT, NO_COLUMN
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import LOCAL
from uavplanner_gui.ui.forms.fields import Choice, Field
from uavplanner_gui.ui.units import Units, parse_number

KIND_TITLES = {
    "users": "People",
    "area": "Service area",
    "no-fly": "No-fly zones",
    "terrain": "Terrain",
    "buildings": "Buildings",
}
_LABELS = {  # by field of `ReadOptions`
    "layer": "Layer",
    "people": "Head count",
    "density": "Cells hold",
    "height_column": "Height",
    "unit": "Heights in",
    "default_height": "Default height",
    "radius_column": "Radius",
    "lat_column": "Latitude (y)",
    "lon_column": "Longitude (x)",
    "position_column": "Both in one",
    "crs": "Coordinate system",
    "axis_order": "Order",
    "hemisphere": "Hemisphere",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "ground": "Highest ground",
    "keep": "Rows out of place",
}
_FLAGS = {ReadOptions().flag(name): label for name, label in _LABELS.items()}
_ORDERS = [(LAT_LON, "Latitude (y) first"), (LON_LAT, "Longitude (x) first")]
_SIDES = {"N": "north", "S": "south", "E": "east", "W": "west"}
_HEMISPHERES = [(sides, " and ".join(map(_SIDES.__getitem__, sides)).capitalize()) for sides in HEMISPHERES]
_DENSITY = [(False, "People in each cell"), (True, "People per km²")]
_UNITS = [("m", "Metres"), ("ft", "Feet")]
_KEEP = [(None, "Leave out"), (KEEP_ALL, "Keep")]
_MARKS = [(None, "Automatic"), ("point", "Point: 1,234.5"), ("comma", "Comma: 1.234,5")]


def in_form_words(message: str) -> str:
    """A reader's message with the form's labels in place of command-line options."""
    flags = "|".join(_FLAGS)
    return re.sub(flags, lambda flag: f"“{_FLAGS[flag[0]]}”", re.sub(rf" \((?:{flags})\)", "", message))


def _converted(height: str, factor: float) -> str:
    """A bare number is scaled. Anything else, like "30 ft", is for the reader to take or refuse."""
    if factor == 1:
        return height.strip()
    try:
        return f"{round(parse_number(height) * factor, 4):.10g}"
    except InputError:
        return height.strip()


class ImportForm(QWidget):
    kind_chosen = Signal(object)
    options_chosen = Signal(object)  # the fields of `ReadOptions` to change

    def __init__(self, units: Units) -> None:
        super().__init__()
        self._scale = units.scale("m")
        self._shown: dict[str, str | None] = {}
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.kind = Choice("Import as", KIND_TITLES.items(), "Not known yet")
        self.kind.chosen.connect(self.kind_chosen)
        self._rows.addRow("Import as", self.kind)

        self.crs = Field(_LABELS["crs"], lambda text: self._choose("crs", text.strip() or None))
        self.crs.setPlaceholderText("Like EPSG:32633")
        self.crs.setToolTip(f"An EPSG code, or “{LOCAL}” for plain metres. Empty: as the file says.")
        unit = dict(_UNITS)[self._scale.unit]
        self.ground = self._height_field("ground", f"{unit} above sea level")
        self.default_height = self._height_field("default_height", unit)
        fields = {"crs": self.crs, "ground": self.ground, "default_height": self.default_height}
        self.choices = {name: Choice(label, (), "–") for name, label in _LABELS.items() if name not in fields}
        self.choices["keep"].setToolTip("Stray rows, and zones that have expired or lie above the ceiling.")
        for name, choice in self.choices.items():
            choice.chosen.connect(partial(self._choose, name))
        for name, label in _LABELS.items():
            self._rows.addRow(label, fields.get(name) or self.choices[name])
        self.show_findings(Findings(), ReadOptions())

    def show_findings(self, found: Findings, options: ReadOptions) -> None:
        """Only the choices that this file leaves are offered."""
        self._shown = {name: found.chosen.get(name, getattr(options, name)) for name in _LABELS}
        self.kind.show_value(found.kind)
        self.crs.show_value(self._shown["crs"] or "")
        self._rows.setRowVisible(self.crs, bool(found.columns) or found.has_shapes)
        for name, field in (("ground", self.ground), ("default_height", self.default_height)):
            field.show_value(_converted(self._shown[name] or "", 1 / self._scale.size))
            self._rows.setRowVisible(field, name in found.open_options)
        for name, offers in self._offers(found, options).items():
            choice = self.choices[name]
            choice.clear()
            for value, label in offers:
                choice.addItem(label, value)
            choice.show_value(self._shown[name])
            choice.view().setMinimumWidth(min(choice.view().sizeHintForColumn(0) + 30, 600) if offers else 0)
            self._rows.setRowVisible(choice, bool(offers))

    def _height_field(self, name: str, placeholder: str) -> Field:
        field = Field(
            _LABELS[name], lambda text: self._choose(name, _converted(text, self._scale.size) or None)
        )
        field.setPlaceholderText(placeholder)
        return field

    def _offers(self, found: Findings, options: ReadOptions) -> dict[str, list]:
        columns = [(name, name) for name in found.columns]
        own_columns = [] if found.has_shapes else columns
        layers = list(zip(found.layers, short_names(list(found.layers)), strict=True))
        encodings = dict.fromkeys([self._shown["encoding"], "utf-8", "utf-16", *CODE_PAGES])
        guessed_encoding = options.encoding or self._shown["encoding"] not in (None, "utf-8", "utf-16")
        has_order = (
            self._shown["axis_order"] and not self._shown["lat_column"] and self._shown["crs"] != LOCAL
        )
        return {
            "layer": layers and [*layers, (ALL_LAYERS, "All together")],
            "people": [(NO_COLUMN, "One person a row"), *columns]
            if columns and found.kind == "users"
            else [],
            "density": _DENSITY if "density" in found.open_options else [],
            "height_column": [(NO_COLUMN, "None"), *columns] if columns and found.kind == "buildings" else [],
            "unit": _UNITS if "unit" in found.open_options else [],
            "radius_column": [(NO_COLUMN, "None"), *columns]
            if columns and self._shown["radius_column"]
            else [],
            "lat_column": own_columns,
            "lon_column": own_columns,
            "position_column": own_columns,
            "axis_order": _ORDERS if has_order and (own_columns or options.axis_order) else [],
            "hemisphere": _HEMISPHERES if "hemisphere" in found.open_options else [],
            "keep": _KEEP if "keep" in found.open_options else [],
            "decimal": _MARKS if own_columns or options.decimal else [],
            "encoding": [(name, name) for name in encodings if name] if guessed_encoding else [],
        }

    def _choose(self, name: str, value: str | None) -> None:
        changes = {name: value}
        if name in ("lat_column", "lon_column"):
            other = "lon_column" if name == "lat_column" else "lat_column"
            changes[other] = self._shown[name if value == self._shown[other] else other]  # which swaps them
        self.options_chosen.emit(changes)
