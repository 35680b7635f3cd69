"""What the operator reports during a mission."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from shapely import Geometry

from uavplanner_gui.model.population import Cluster


@dataclass(frozen=True, kw_only=True)
class Report:
    at_s: float
    lost: tuple[str, ...] = ()  # drones. One that is in the air takes its battery with it
    grounded: tuple[str, ...] = ()  # they finish their flight, and fly no more
    late_s: Mapping[str, float] = field(default_factory=dict)  # by drone: how late it is for its next launch
    unlaunched: tuple[str, ...] = ()  # drones whose last launch before `at_s` has not taken place
    wind: tuple[float, float] | None = None  # speed, and the direction that it comes from
    zones: tuple[Geometry, ...] = ()  # new no-fly zones
    crowds: tuple[Cluster, ...] = ()  # new people
