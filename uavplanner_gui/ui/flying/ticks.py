"""What the operator ticks off. A replan keeps the flights so far, so a drone and a time name each."""

from collections.abc import Collection

from uavplanner_gui.model.plan import Flight, Plan


def launch_tick(flight: Flight) -> str:
    return f"{flight.drone} launched {flight.launch_s:.0f}"


def recall_tick(flight: Flight) -> str:
    return f"{flight.drone} turned home {flight.turn_home_s:.0f}"


def overdue(plan: Plan, ticks: Collection[str], now_s: float) -> list[Flight]:
    """The flights that should be in the air, and that nobody has ticked off."""
    aloft = (flight for flight in plan.flights if flight.launch_s <= now_s < flight.landing_s)
    return [flight for flight in aloft if launch_tick(flight) not in ticks and not flight.lost]


def open_recalls(plan: Plan, ticks: Collection[str], now_s: float) -> list[Flight]:
    """The most urgent first."""
    recalled = (f for f in plan.flights if f.turn_home_s is not None and f.landing_s > now_s)
    return sorted((f for f in recalled if recall_tick(f) not in ticks), key=lambda f: f.turn_home_s or 0.0)
