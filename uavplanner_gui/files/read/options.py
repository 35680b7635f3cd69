"""What the operator can say about a file, in the window or on the command line."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.parameters import Operation
from uavplanner_gui.model.scenario import Scenario

Kind = Literal["users", "area", "no-fly", "terrain", "buildings"]
KINDS: tuple[Kind, ...] = ("users", "area", "no-fly", "terrain", "buildings")
_IN_ROWS = tuple(kind for kind in KINDS if kind != "terrain")

NO_COLUMN = "none"
ALL_LAYERS = "all"
KEEP_ALL = "all"
UNITS_M = {"m": 1.0, "ft": 0.3048}
HEMISPHERES = ("N", "S", "E", "W", "NE", "NW", "SE", "SW")
_USUAL_CEILING_M: float = Operation.model_fields["ceiling_m"].default
LAT_LON, LON_LAT = "lat-lon", "lon-lat"


def _option(
    value: str, help: str, *, choices: tuple[str, ...] | None = None, kinds: tuple[Kind, ...] = _IN_ROWS
) -> Any:
    argument = {"metavar": value, "help": help, "choices": choices}
    return field(default=None, metadata={"argument": argument, "kinds": kinds})


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Whatever is None is taken from the file, guessed where that is safe, or asked."""

    people: str | None = _option(
        "COLUMN", f"the head-count column, or {NO_COLUMN} for one person a row", kinds=("users",)
    )
    layer: str | None = _option("NAME", f"the layer, sheet or folder to read, or {ALL_LAYERS}")
    crs: str | None = _option(
        "CODE", "the coordinate system, like EPSG:32633, or local for plain metres", kinds=KINDS
    )
    lat_column: str | None = _option("COLUMN", "the column of latitudes, northings or y")
    lon_column: str | None = _option("COLUMN", "the column of longitudes, eastings or x")
    position_column: str | None = _option("COLUMN", "a column with a whole position or shape in each cell")
    radius_column: str | None = _option("COLUMN", f"the column of radii, or {NO_COLUMN}")
    axis_order: str | None = _option(
        "ORDER", f"which coordinate comes first: {LAT_LON} or {LON_LAT}", choices=(LAT_LON, LON_LAT)
    )
    hemisphere: str | None = _option(
        "LETTERS", "where degrees without a sign lie, like W or SW", choices=HEMISPHERES
    )
    decimal: str | None = _option("MARK", "the decimal mark: point or comma", choices=("point", "comma"))
    encoding: str | None = _option("NAME", "the text encoding, like cp1252 or shift_jis")
    ground: str | None = _option(
        "METRES",
        "the highest ground of the mission above sea level, to judge zones that start at an altitude",
    )
    keep: str | None = _option(
        KEEP_ALL, "keep stray rows, and zones that have expired or lie above the ceiling", choices=(KEEP_ALL,)
    )
    density: bool | None = field(
        default=None,
        metadata={
            "argument": {"action": BooleanOptionalAction, "help": "whether a raster holds people per km²"},
            "kinds": ("users",),
        },
    )
    unit: str | None = _option(
        "UNIT", "of the heights: m or ft", choices=tuple(UNITS_M), kinds=("terrain", "buildings")
    )
    height_column: str | None = _option(
        "COLUMN", f"the column of heights above the ground, or {NO_COLUMN}", kinds=("buildings",)
    )
    default_height: str | None = _option(
        "METRES", "of a building with neither a height nor storeys", kinds=("buildings",)
    )

    mission: Scenario | None = None  # rasters and buildings are cut to its surroundings
    ceiling_m: float = _USUAL_CEILING_M
    attended: bool = False  # an operator is watching, so what is only doubtful is asked too
    near: Position | None = None  # where the mission is, which can settle the order of the coordinates
    in_metres: bool = False  # the mission is in plain metres, and so is a file unless it shows otherwise
    prefix: str = ""  # of this file's command-line options, for messages

    def __post_init__(self) -> None:
        if not self.ceiling_m > 0:
            raise InputError(f"The ceiling is {self.ceiling_m:g} m. Give a height above 0.")
        for option in fields(self):
            choices = option.metadata.get("argument", {}).get("choices")
            if choices and getattr(self, option.name) not in (None, *choices):
                raise InputError(f"{self.flag(option.name)} must be {' or '.join(choices)}.")

    def flag(self, name: str) -> str:
        """The command-line spelling of an option."""
        return f"--{self.prefix}{name.replace('_', '-')}"


def add_read_options(parser: ArgumentParser, prefix: str = "", kind: Kind | None = None) -> None:
    """With a prefix such as "area-", the options for a further file. With a kind, only those that apply."""
    group = parser.add_argument_group(f"reading the {prefix.rstrip('-')} file" if prefix else "read options")
    for option in fields(ReadOptions):
        if option.metadata and (kind is None or kind in option.metadata["kinds"]):
            group.add_argument(ReadOptions(prefix=prefix).flag(option.name), **option.metadata["argument"])


def options_from(namespace: Namespace, near: Position | None = None, prefix: str = "") -> ReadOptions:
    given: dict[str, Any] = {
        option.name: getattr(namespace, prefix.replace("-", "_") + option.name, None)
        for option in fields(ReadOptions)
        if option.metadata
    }
    return ReadOptions(**given, near=near, prefix=prefix)
