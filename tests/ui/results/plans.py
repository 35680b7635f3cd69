"""A plan small enough to check by hand, made without the engine.

The drone holds 100 Wh = 360 kJ. It climbs at 600 W, cruises at 300 W, hovers at 360 W and descends at
150 W; it flies 10 m/s level and 5 m/s up and down, so each climb to 100 m takes 20 s.
"""

from dataclasses import replace

import numpy as np

from tests.scenarios import paper_scenario
from uavplanner_gui.engine.layout import Progress
from uavplanner_gui.model.parameters import Drone
from uavplanner_gui.model.plan import (
    Circle,
    Conflict,
    Fault,
    Flight,
    HoverPoint,
    Logistics,
    Plan,
    Slack,
    Summary,
    Verdict,
    Visit,
)

DRONE = Drone(
    battery_wh=100,
    hover_w=360,
    cruise_w=300,
    cruise_mps=10,
    climb_w=600,
    climb_mps=5,
    descent_w=150,
    descent_mps=5,
    turnaround_s=60,
)
POINTS = (
    HoverPoint("P1", (1000, 0), 120, 2e6),
    HoverPoint("P2", (0, 400), 30, 5e5),
    HoverPoint("P10", (-200, 0), 4060, 9e7),
)
CONFLICT = Conflict(("D1", "D2"), 510, (900, 0), 100, 3.048)
FAULT = Fault("gap", "P2 is <b>not</b> served from 600 s to 700 s.")


def flight(drone, circle, point, serve_from_s, hover_s=500):
    """From a station at (0, 0)."""
    x, y = point.position
    travel_s = float(np.hypot(x, y)) / 10
    times_s = serve_from_s - travel_s - 20 + np.cumsum([0, 20, travel_s, hover_s, travel_s, 20])
    places = [(0, 0, 0), (0, 0, 100), (x, y, 100), (x, y, 100), (0, 0, 100), (0, 0, 0)]
    left = 1 - (600 * 20 + 300 * 2 * travel_s + 360 * hover_s + 150 * 20) / 360_000
    serves = (Visit(point.id, serve_from_s, serve_from_s + hover_s),)
    track = np.column_stack([times_s, places])
    return Flight(drone, circle, f"{circle}-{point.id}", "Launch 1", "Landing 1", track, serves, left)


def small_plan(faults=(), conflicts=(), notes=(), **summary):
    """Six flights. D1 is first, at -120 s; D2 is the last to land, at 1120 s."""
    far, middle, near = POINTS
    flights = [
        flight("D1", "C1", far, 0),
        flight("D2", "C1", far, 500),
        flight("D3", "C2", middle, 0),
        flight("D4", "C2", near, 0),
        flight("D10", "C2", middle, 500),
        flight("D5", "C2", near, 500),
    ]
    operation = paper_scenario().operation.replace(rotation="shared", duration_s=1000)
    return Plan(
        scenario=paper_scenario(station=(0, 0), drone=DRONE, operation=operation),
        points=POINTS,
        circles=(
            Circle("C1", (("P1",),), 2, 500, 2000, 2777.8, (((0, 0), (1000, 0), (0, 0)),)),
            Circle("C2", (("P2",), ("P10",)), 4, 500, 1200, 62847.2),
        ),
        summary=replace(Summary(6, 5, 4210, 4800, 50833.3, 71000, "auto", 0, "converged", 0.1), **summary),
        flights=tuple(sorted(flights, key=lambda each: each.launch_s)),
        notes=notes,
        verdict=Verdict(faults, conflicts, Slack(29.9, 4.49, 0.199)),
        logistics=Logistics(14, 8, 21.6, 1500, 2400),
    )


def delayed(plan, by_s):
    later = [replace(each, track=each.track + np.array([by_s, 0, 0, 0])) for each in plan.flights]
    return replace(plan, flights=tuple(later))


def crowded_plan(drones, flights_each):
    flights = [
        flight(f"D{number + 1}", "C1", POINTS[0], number + 800 * turn)
        for number in range(drones)
        for turn in range(flights_each)
    ]
    return replace(small_plan(), flights=tuple(sorted(flights, key=lambda each: each.launch_s)))


def progress(stage, elapsed_s, value, drones=7):
    return Progress(stage, 3, elapsed_s, value, 4000, drones, np.zeros((0, 2)), (), ())
