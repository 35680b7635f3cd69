"""The drone, the radio, the operation and the goal: every setting of a scenario."""

from typing import Any, Literal, Self

from pydantic import model_validator

from uavplanner_gui.model.declare import Settings, declare

MAX_POINTS = 500
MAX_DRONES = 2000


def _override(label: str, unit: str, help: str, low: float, high: float) -> Any:
    return declare(label, unit, f"{help} Unset: the autopilot's own.", low=low, high=high, default=None)


class Drone(Settings):
    section = "drone"

    battery_wh: float = declare("Battery", "Wh", "Energy in a full battery.", symbol="W", low=0.1, high=1e6)
    hover_w: float = declare("Hover power", "W", "With the payload aboard.", symbol="P_h", low=1, high=1e6)
    cruise_w: float = declare("Cruise power", "W", "In level flight.", symbol="P_t", low=1, high=1e6)
    cruise_mps: float = declare(
        "Cruise speed", "m/s", "Airspeed in level flight.", symbol="V_t", low=0.1, high=100
    )
    climb_w: float = declare("Climb power", "W", "While climbing.", symbol="P_a", low=1, high=1e6)
    climb_mps: float = declare("Climb speed", "m/s", "Straight up.", symbol="V_a", low=0.1, high=50)
    descent_w: float = declare("Descent power", "W", "While descending.", symbol="P_d", low=0, high=1e6)
    descent_mps: float = declare("Descent speed", "m/s", "Straight down.", symbol="V_d", low=0.1, high=50)
    turnaround_s: float = declare(
        "Turnaround",
        "s",
        "From touchdown until the drone can launch again with a full battery.",
        symbol="T_charge",
        low=0,
        high=86_400,
    )
    recharge_s: float | None = declare(
        "Recharge time",
        "s",
        "How long a battery stays on a charger. Unset: the same as the turnaround.",
        low=0,
        high=86_400,
        default=None,
    )
    max_wind_mps: float | None = declare(
        "Wind limit", "m/s", "The most wind the maker allows. Unset: no limit.", low=0, high=100, default=None
    )
    autopilot: Literal["ardupilot", "px4", "dji"] | None = declare(
        "Autopilot",
        "",
        "Times and batteries follow how it flies. Unset: the paper's ideal aircraft, with no inertia.",
        choices=(("ardupilot", "ArduPilot"), ("px4", "PX4"), ("dji", "DJI")),
        default=None,
    )
    acceleration_mps2: float | None = _override("Acceleration", "m/s²", "In level flight.", 0.5, 5)
    vertical_acceleration_mps2: float | None = _override(
        "Vertical acceleration", "m/s²", "Up and down.", 0.5, 5
    )
    jerk_mps3: float | None = _override("Jerk", "m/s³", "How quickly the acceleration changes.", 1, 20)
    top_speed_mps: float | None = _override("Top ground speed", "m/s", "With a following wind too.", 1, 100)
    landing_height_m: float | None = _override(
        "Slow landing from", "m", "Below this it sinks slowly.", 1, 100
    )
    landing_mps: float | None = _override("Landing speed", "m/s", "For the last metres.", 0.3, 2)

    @property
    def battery_j(self) -> float:
        return self.battery_wh * 3600

    @property
    def on_charger_s(self) -> float:
        return self.turnaround_s if self.recharge_s is None else self.recharge_s

    @property
    def farthest_m(self) -> float:
        """More than the furthest that it can fly out and still return. Wind only shortens it."""
        return self.battery_j / self.cruise_w * self.cruise_mps / 2


class Backhaul(Settings):
    section = "radio.backhaul"

    range_m: float = declare("Backhaul range", "m", "Of one link, in a straight line.", low=10, high=1e5)
    frequency_hz: float = declare(
        "Backhaul frequency", "Hz", "It sets how much room a link needs.", low=1e6, high=3e11
    )
    mast_m: float = declare(
        "Mast height", "m", "Of the station's antenna, above the ground.", low=0, high=500
    )


class Radio(Settings):
    section = "radio"

    frequency_hz: float = declare("Frequency", "Hz", "Carrier frequency.", symbol="f", low=1e6, high=3e11)
    bandwidth_hz: float = declare("Bandwidth", "Hz", "Of one channel.", symbol="B", low=1, high=1e10)
    transmit_w: float = declare(
        "Transmit power", "W", "Of the drone's radio.", symbol="P_tr", low=1e-9, high=1e4
    )
    noise_w_per_hz: float = declare(
        "Noise density", "W/Hz", "At the user's receiver.", symbol="σ^2", low=1e-25, high=1e-3
    )
    los_a: float = declare(
        "Sight-line constant", "", "Places the line-of-sight curve (Eq. 2).", symbol="a", low=0, high=90
    )
    los_b: float = declare(
        "Sight-line slope", "", "Steepness of the line-of-sight curve (Eq. 2).", symbol="b", low=0, high=5
    )
    los_loss_db: float = declare(
        "Loss in sight", "dB", "Beyond free space, with a line of sight.", symbol="η_los", low=0, high=100
    )
    nlos_loss_db: float = declare(
        "Loss out of sight", "dB", "Beyond free space, with none.", symbol="η_nlos", low=0, high=100
    )
    loss_average: Literal["linear", "db"] = declare(
        "Average the losses",
        "",
        "As plain factors, like the paper, or in decibels, as is usual in the field.",
        choices=(("linear", "As factors"), ("db", "In decibels")),
        default="linear",
    )
    max_people: float | None = declare(
        "People per drone",
        "",
        "The most that one radio serves. Unset: no limit.",
        low=1,
        high=1e9,
        default=None,
    )
    max_path_loss_db: float | None = declare(
        "Link budget",
        "dB",
        "The most path loss from drone to handset, before antenna gains. It suggests radius and altitude.",
        low=20,
        high=250,
        default=None,
    )
    demand_bps: float | None = declare(
        "Demand",
        "bit/s",
        "One person's mean in the busy hour. Unset: the paper's model, with no sharing and no interference.",
        low=0.001,
        high=1e10,
        default=None,
    )
    channels: int = declare(
        "Channels", "", "Separate ones, each of the whole bandwidth.", low=1, high=64, whole=True, default=1
    )
    shannon_share: float = declare(
        "Share of Shannon's rate", "fraction", "What a shared cell achieves.", low=1e-4, high=1, default=0.6
    )
    top_bps_per_hz: float = declare(
        "Top efficiency",
        "bit/s/Hz",
        "Of a shared cell, with the best signal.",
        low=1e-4,
        high=30,
        default=4.4,
    )
    least_sinr_db: float = declare(
        "Least SINR", "dB", "Below this, a shared cell cannot be used.", low=-30, high=30, default=-6.0
    )
    antenna_gain_db: float = declare(
        "Antenna gains", "dBi", "The drone's and the handset's together.", low=-30, high=40, default=0.0
    )
    uplink_path_loss_db: float | None = declare(
        "Uplink budget",
        "dB",
        "The most path loss from handset to drone, before antenna gains. Unset: not checked.",
        low=20,
        high=250,
        default=None,
    )
    backhaul: Backhaul | None = None  # None: each drone brings its own

    @property
    def snr_per_gain(self) -> float:
        """The signal-to-noise ratio over a path with no loss."""
        return self.transmit_w * 10 ** (self.antenna_gain_db / 10) / (self.noise_w_per_hz * self.bandwidth_hz)


class Operation(Settings):
    section = "operation"

    altitude_m: float = declare(
        "Hover altitude", "m", "Above the ground below the drone.", symbol="H", low=1, high=10_000
    )
    radius_m: float = declare(
        "Coverage radius", "m", "People this near a hover point are connected.", symbol="R", low=1, high=1e5
    )
    rotation: Literal["circles", "shared"] = declare(
        "Rotation",
        "",
        "Shared spares need the fewest drones. The paper's circles visit several points on one battery.",
        choices=(("shared", "Shared spares"), ("circles", "The paper's circles")),
    )
    reserve: float = declare("Landing reserve", "fraction", "Battery left at touchdown.", low=0, high=0.95)
    handover_s: float = declare(
        "Handover", "s", "How long a drone and its relief both serve.", symbol="h", low=0, high=3600
    )
    separation_m: float = declare(
        "Separation", "m", "The least distance between airborne drones. 0 turns it off.", low=0, high=500
    )
    wind_mps: float = declare(
        "Wind speed", "m/s", "Constant, at flying height.", low=0, high=100, default=0.0
    )
    wind_from_deg: float = declare(
        "Wind from", "°", "Clockwise from north: 270 is a west wind.", low=-360, high=360, default=0.0
    )
    no_fly_margin_m: float = declare(
        "No-fly margin", "m", "Drones stay this far from a no-fly zone.", low=0, high=5000, default=10.0
    )
    ceiling_m: float = declare(
        "Ceiling", "m", "No drone flies higher above the ground below it.", low=1, high=10_000, default=120.0
    )
    duration_s: float = declare(
        "Mission length", "s", "How long every point is served.", low=1, high=7 * 86_400, default=21_600.0
    )
    late_s: float = declare(
        "Late launches",
        "s",
        "Every launch may be this late, each on its own, and the plan still holds.",
        low=0,
        high=600,
        default=0.0,
    )
    clearance_m: float = declare(
        "Clearance",
        "m",
        "The least height above ground and roofs, except straight above a pad.",
        low=0,
        high=1000,
        default=30.0,
    )
    batteries: int | None = declare(
        "Batteries", "", "With those in the drones. Unset: no limit.", low=1, high=100_000, default=None
    )
    chargers: int | None = declare(
        "Chargers",
        "",
        "Each takes one battery at a time. Unset: no limit.",
        low=1,
        high=100_000,
        default=None,
    )
    crews: int | None = declare(
        "Crews", "", "A launch keeps one busy for 60 s. Unset: no limit.", low=1, high=1000, default=None
    )

    @model_validator(mode="after")
    def _under_the_ceiling(self) -> Self:
        if self.altitude_m > self.ceiling_m:
            raise ValueError(
                f"The hover altitude (operation.altitude_m), {self.altitude_m:g} m, is above the ceiling "
                f"(operation.ceiling_m), {self.ceiling_m:g} m. Fly lower, or raise the ceiling if you may."
            )
        return self


class Goal(Settings):
    """`efficiency` takes `points`; `coverage` takes `points` or `drones`; `fleet` takes `coverage`."""

    section = "goal"

    kind: Literal["efficiency", "coverage", "fleet"] = declare(
        "Goal",
        "",
        "What the plan makes best.",
        choices=(
            ("coverage", "Most people"),
            ("fleet", "Fewest drones"),
            ("efficiency", "Most bits a joule"),
        ),
    )
    points: int | None = declare(
        "Hover points", "", "Places to serve.", symbol="N", low=1, high=MAX_POINTS, whole=True, default=None
    )
    drones: int | None = declare(
        "Drones",
        "",
        "All you have, spares too.",
        symbol="M",
        low=1,
        high=MAX_DRONES,
        whole=True,
        default=None,
    )
    coverage: float | None = declare(
        "Share of people", "fraction", "Of those in the service area.", low=1e-6, high=1, default=None
    )

    @model_validator(mode="after")
    def _one_quantity(self) -> Self:
        takes = {"efficiency": ["points"], "coverage": ["points", "drones"], "fleet": ["coverage"]}[self.kind]
        given = [name for name in ("points", "drones", "coverage") if getattr(self, name) is not None]
        if len(given) != 1 or given[0] not in takes:
            raise ValueError(
                f'A goal of kind "{self.kind}" takes {" or ".join(takes)}, and nothing else; '
                f"this one has {' and '.join(given) or 'none'}."
            )
        return self


class SolverOptions(Settings):
    """No part of a scenario: they start from their defaults in every window."""

    section = "search"

    solver: str = declare(
        "Solver",
        "",
        "Automatic is the one to plan with. The others are the paper's, for comparison.",
        choices=(
            ("auto", "Automatic"),
            ("pso", "Particle swarm (Algorithm 1)"),
            ("ga", "Genetic"),
            ("greedy", "Greedy"),
        ),
        default="auto",
    )
    seed: int = declare(
        "Seed",
        "",
        "The same scenario and seed give the same plan.",
        low=0,
        high=2**31 - 1,
        whole=True,
        default=0,
    )
    time_limit_s: float | None = declare(
        "Time limit", "s", "Unset: search until the plan stops improving.", low=0.1, high=86_400, default=None
    )
