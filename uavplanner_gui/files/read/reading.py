"""What a file turned out to hold."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from shapely import Geometry
from shapely.geometry import mapping

from uavplanner_gui.files.read.extent import bounds_of
from uavplanner_gui.files.read.options import Kind
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.population import Cluster
from uavplanner_gui.model.terrain import Building, Terrain

_MOST_SKIPPED_IN_REMARKS = 20


class Skipped(NamedTuple):
    """A row or feature that was left out. Rows count as a spreadsheet shows them, features from 1."""

    row: int
    name: str
    reason: str

    def __str__(self) -> str:
        return f"row {self.row}{f' ({self.name})' if self.name else ''}: {self.reason}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Reading:
    """Positions are in `crs`, which is one of a scenario's two."""

    kind: Kind
    crs: str
    users: Floats = field(default_factory=lambda: np.empty((0, 3)))  # polygons are spread already
    clusters: tuple[Cluster, ...] = ()
    area: Geometry | None = None
    no_fly: tuple[Geometry, ...] = ()
    up_to_m: float | None = None  # the ceiling, if zones were left out for lying above it
    terrain: Terrain | None = None
    voids: int = 0  # cells of the terrain that had no height, filled or not
    buildings: tuple[Building, ...] = ()
    rows: int = 0  # of the file, that were used
    skipped: Sequence[Skipped] = ()
    notes: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()  # those of the notes that must not be missed

    @cached_property
    def all_users(self) -> Floats:
        """The user rows, then the clusters spread out."""
        return np.vstack([self.users, *(cluster.spread(self.crs) for cluster in self.clusters)])

    @property
    def empty(self) -> bool:
        return not (
            len(self.users) or self.clusters or self.area or self.no_fly or self.terrain or self.buildings
        )

    @property
    def people(self) -> float:
        return float(self.users[:, 2].sum()) + sum(cluster.people for cluster in self.clusters)

    def remarks(self) -> list[str]:
        """The notes and the first skipped rows, as lines for a terminal."""
        lines = [*self.notes, *(f"Skipped {row}" for row in self.skipped[:_MOST_SKIPPED_IN_REMARKS])]
        if (more := len(self.skipped) - _MOST_SKIPPED_IN_REMARKS) > 0:
            lines.append(f"Skipped {more:,} more; `uavplanner read` lists them all.")
        return lines

    def as_json(self) -> dict[str, Any]:
        content: dict[str, Any]
        if self.kind == "users":
            content = {"users": self.all_users.tolist()}
        elif self.kind == "area":
            content = {"area": mapping(self.area)}
        elif self.kind == "buildings":
            content = {
                "buildings": [
                    {"geometry": mapping(each.geometry), "height_m": each.height_m} for each in self.buildings
                ]
            }
        elif self.terrain is not None:
            content = {
                "bounds": bounds_of(self.terrain.grid),
                "min_m": self.terrain.range_m[0],
                "max_m": self.terrain.range_m[1],
                "voids": self.voids,
                "filled": self.terrain.filled,
                "cell_m": self.terrain.cell_m,
            }
        else:
            content = {"no_fly": [mapping(zone) for zone in self.no_fly]}
        skipped = [row._asdict() for row in self.skipped]
        return {"crs": self.crs, "notes": list(self.notes), "skipped": skipped, **content}
