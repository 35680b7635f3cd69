"""The parameters that make an autopilot fly as the plan has it. None of them switches a failsafe off."""

from typing import NamedTuple

from uavplanner_gui.model.autopilot import AUTOPILOTS, Autopilot, autopilot_of
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.model.returns import return_height_m

FENCE_MARGIN_M = 1.0  # the least that ArduPilot allows: routes pass close to their fences
_CM = 100
_POLYGONS_ONLY = 4
_PX4_TAKE_OFF_MPS = 1.5
_PX4_SLOWED_AT = 0.9  # PX4 slows down between two heights, which must differ


class Setting(NamedTuple):
    name: str
    meaning: str
    planned: float  # in SI units, as are the limits
    unit: str
    low: float
    high: float
    scale: float = 1  # from SI units to the parameter's own
    later_name: str = ""  # from ArduCopter 4.7 on, where it is in SI units

    @property
    def allowed(self) -> float:
        return round(min(max(self.planned, self.low), self.high), 2)

    @property
    def value(self) -> float:
        return round(self.allowed * self.scale, 2)

    @property
    def explained(self) -> str:
        return self.meaning + (f": {self.allowed:g} {self.unit}" if self.unit else "")


def range_cautions(settings: list[Setting]) -> list[str]:
    return [
        f"The plan has {each.planned:.4g} {each.unit} for {each.name}, which is set to its limit of "
        f"{each.allowed:g}. The timetable may not hold: plan again within that limit."
        for each in settings
        if each.allowed != round(each.planned, 2)
    ]


def how_far_tried(key: str | None) -> str:
    if key is None:
        return "Planned for an ideal aircraft that changes speed at once. No real one keeps these times."
    if AUTOPILOTS[key].flown:
        return "ArduPilot missions have been flown only in the simulator of ArduCopter 4.5."
    return f"{AUTOPILOTS[key].name} missions have not been flown at all, so plans carry wider margins."


def flown_by(plan: Plan, key: str) -> Autopilot:
    """The plan's drone under this autopilot, which need not be its own."""
    autopilot = autopilot_of(plan.scenario.drone.replace(autopilot=key))
    assert autopilot is not None
    return autopilot


def _fastest_mps(plan: Plan) -> float:
    return max(each.speed_mps for flight in plan.sorties.values() for each in flight.waypoints)


def return_mps(plan: Plan, key: str) -> float:
    return min(plan.scenario.drone.cruise_mps, flown_by(plan, key).top_speed_mps)


def settings_for(plan: Plan, key: str) -> list[Setting]:
    """Empty for DJI, whose routes carry all that can be set, and if no launch is still to come."""
    listed = {"ardupilot": _ardupilot, "px4": _px4}.get(key)
    return listed(plan, flown_by(plan, key)) if listed and plan.sorties else []


def _ardupilot(plan: Plan, pilot: Autopilot) -> list[Setting]:
    """Names and ranges are those of ArduCopter 4.5."""
    home_mps, up_mps2 = return_mps(plan, "ardupilot"), pilot.vertical_acceleration_mps2
    top_mps, slow_m = max(_fastest_mps(plan), home_mps), pilot.landing_height_m
    return [
        Setting("WPNAV_SPEED", "Top ground speed", top_mps, "m/s", 0.2, 20, _CM, "WP_SPD"),
        Setting("WPNAV_SPEED_UP", "Climb", pilot.climb_mps, "m/s", 0.1, 10, _CM, "WP_SPD_UP"),
        Setting("WPNAV_SPEED_DN", "Descent", pilot.descent_mps, "m/s", 0.1, 5, _CM, "WP_SPD_DN"),
        Setting("WPNAV_ACCEL", "Acceleration", pilot.acceleration_mps2, "m/s²", 0.5, 5, _CM, "WP_ACC"),
        Setting(
            "WPNAV_ACCEL_C", "Acceleration in corners (0: twice the above)", 0, "", 0, 5, _CM, "WP_ACC_CNR"
        ),
        Setting("WPNAV_ACCEL_Z", "Vertical acceleration", up_mps2, "m/s²", 0.5, 5, _CM, "WP_ACC_Z"),
        Setting("WPNAV_JERK", "Jerk", pilot.jerk_mps3, "m/s³", 1, 20, 1, "WP_JERK"),
        Setting("WPNAV_RADIUS", "Acceptance radius", pilot.acceptance_m, "m", 0.05, 10, _CM, "WP_RADIUS_M"),
        Setting(
            "LAND_SPEED_HIGH", "Descent to land", pilot.descent_mps, "m/s", 0, 5, _CM, "LAND_SPD_HIGH_MS"
        ),
        Setting("LAND_ALT_LOW", "Slow landing from", slow_m, "m", 1, 100, _CM, "LAND_ALT_LOW_M"),
        Setting("LAND_SPEED", "Landing speed", pilot.landing_mps, "m/s", 0.3, 2, _CM, "LAND_SPD_MS"),
        Setting(
            "RTL_ALT",
            "Return height above the launch pad",
            return_height_m(plan),
            "m",
            2,
            3000,
            _CM,
            "RTL_ALT_M",
        ),
        Setting("RTL_SPEED", "Return speed", min(home_mps, 20), "m/s", 0, 20, _CM, "RTL_SPEED_MS"),
        Setting("FENCE_TYPE", "Fence (4: polygons only)", _POLYGONS_ONLY, "", 0, 15),
        Setting("FENCE_MARGIN", "Fence margin", FENCE_MARGIN_M, "m", 1, 10),
    ]


def _px4(plan: Plan, pilot: Autopilot) -> list[Setting]:
    home_mps, up_mps2 = return_mps(plan, "px4"), pilot.vertical_acceleration_mps2
    return [
        Setting("MPC_XY_VEL_MAX", "Top ground speed", max(pilot.top_speed_mps, 3), "m/s", 0, 20),
        Setting("MPC_XY_CRUISE", "Return speed", min(max(home_mps, 3), 20), "m/s", 3, 20),
        Setting("MPC_Z_V_AUTO_UP", "Climb", pilot.climb_mps, "m/s", 0.5, 8),
        Setting("MPC_Z_VEL_MAX_UP", "Fastest climb", pilot.climb_mps, "m/s", 0.5, 8),
        Setting("MPC_Z_V_AUTO_DN", "Descent", pilot.descent_mps, "m/s", 0.5, 4),
        Setting("MPC_Z_VEL_MAX_DN", "Fastest descent", pilot.descent_mps, "m/s", 0.5, 4),
        Setting("MPC_ACC_HOR", "Acceleration", pilot.acceleration_mps2, "m/s²", 2, 15),
        Setting("MPC_ACC_UP_MAX", "Acceleration upwards", up_mps2, "m/s²", 2, 15),
        Setting("MPC_ACC_DOWN_MAX", "Acceleration downwards", up_mps2, "m/s²", 2, 15),
        Setting("MPC_JERK_AUTO", "Jerk", pilot.jerk_mps3, "m/s³", 1, 80),
        Setting("NAV_ACC_RAD", "Acceptance radius", pilot.acceptance_m, "m", 0.05, 200),
        Setting("MPC_TKO_SPEED", "Take-off speed", _PX4_TAKE_OFF_MPS, "m/s", 1, 5),
        Setting("MPC_LAND_ALT1", "Slow landing from", pilot.landing_height_m, "m", 0, 122),
        Setting("MPC_LAND_ALT2", "Fully slowed at", _PX4_SLOWED_AT * pilot.landing_height_m, "m", 0, 122),
        Setting("MPC_LAND_SPEED", "Landing speed", pilot.landing_mps, "m/s", 0.6, 4),
        Setting(
            "RTL_RETURN_ALT", "Return height above the launch pad", return_height_m(plan), "m", 0, 10_000
        ),
    ]
