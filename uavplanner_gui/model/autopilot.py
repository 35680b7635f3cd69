"""How each autopilot flies a mission, and how far that is known."""

from dataclasses import dataclass, replace
from functools import lru_cache

from uavplanner_gui.model.parameters import Drone


@dataclass(frozen=True)
class Autopilot:
    """The exported parameter file sets an autopilot to these figures, where it has such settings."""

    name: str
    flown: bool  # whether our missions have been flown with it, in a simulator
    acceleration_mps2: float
    vertical_acceleration_mps2: float
    jerk_mps3: float
    top_speed_mps: float  # over the ground
    climb_mps: float  # in the table, the most that it allows
    descent_mps: float
    spool_s: float  # lost between the start of a mission and a climb at full power
    landing_height_m: float  # below this it descends at `landing_mps`
    landing_mps: float
    acceptance_m: float  # how far inside a waypoint it may turn; 0 if it stops at each
    drift_m: float  # plans allow for it to stray this far from the track,
    margin_s: float  # and for its times to be this far out


AUTOPILOTS = {
    "ardupilot": Autopilot(
        name="ArduPilot",
        flown=True,
        acceleration_mps2=2.5,
        vertical_acceleration_mps2=1.0,
        jerk_mps3=1.0,
        top_speed_mps=20.0,
        climb_mps=10.0,
        descent_mps=5.0,
        spool_s=0.9,
        landing_height_m=10.0,
        landing_mps=0.5,
        acceptance_m=1.0,
        drift_m=1.0,
        margin_s=5.0,
    ),
    "px4": Autopilot(
        name="PX4",
        flown=False,
        acceleration_mps2=3.0,
        vertical_acceleration_mps2=2.0,
        jerk_mps3=4.0,
        top_speed_mps=20.0,
        climb_mps=8.0,
        descent_mps=4.0,
        spool_s=7.5,  # 1 s to spool up, a 3 s ramp, and 1.5 m/s for the first 10 m
        landing_height_m=10.0,
        landing_mps=0.8,  # a mean: it slows from 10 m, to 0.7 m/s under 5 m
        acceptance_m=2.0,
        drift_m=2.0,
        margin_s=15.0,
    ),
    # DJI documents the top speed and the stop at each waypoint. The rest is assumed.
    "dji": Autopilot(
        name="DJI",
        flown=False,
        acceleration_mps2=2.0,
        vertical_acceleration_mps2=1.0,
        jerk_mps3=2.0,
        top_speed_mps=15.0,
        climb_mps=6.0,
        descent_mps=5.0,
        spool_s=8.0,
        landing_height_m=10.0,
        landing_mps=0.5,
        acceptance_m=0.0,
        drift_m=2.0,
        margin_s=20.0,
    ),
}
OVERRIDES = (
    "acceleration_mps2",
    "vertical_acceleration_mps2",
    "jerk_mps3",
    "top_speed_mps",
    "landing_height_m",
    "landing_mps",
)


@lru_cache(maxsize=32)
def autopilot_of(drone: Drone) -> Autopilot | None:
    """As it flies this drone: with its overrides, and its vertical speeds if they are allowed."""
    if drone.autopilot is None:
        return None
    usual = AUTOPILOTS[drone.autopilot]
    figures = {name: getattr(drone, name) or getattr(usual, name) for name in OVERRIDES}
    figures |= {
        name: min(getattr(drone, name), getattr(usual, name)) for name in ("climb_mps", "descent_mps")
    }
    figures["landing_mps"] = min(figures["landing_mps"], figures["descent_mps"])
    return replace(usual, **figures)
