"""A plan small enough to work out by hand, written down rather than solved.

An aircraft of 15 m/s in a west wind of 5 m/s flies east at 20 m/s, west at 10 m/s, and north or
south at sqrt(200) m/s. It climbs at 5 m/s and descends at 4 m/s.
"""

import dataclasses
import math

import numpy as np
import shapely

from uavplanner_gui.model import presets
from uavplanner_gui.model.frame import GEOGRAPHIC, LOCAL, Frame
from uavplanner_gui.model.parameters import Backhaul
from uavplanner_gui.model.plan import (
    Circle,
    Conflict,
    Fault,
    Flight,
    HoverPoint,
    Logistics,
    Pad,
    Plan,
    Slack,
    Summary,
    Verdict,
    Visit,
)
from uavplanner_gui.model.scenario import Scenario

CAMERINO = (13.07, 43.14)
ARCTIC = (25.0, 70.0)
ANTIMERIDIAN = (179.998, -16.8)  # 213 m west of it
ACROSS_MPS = math.sqrt(200)
ZONE = shapely.box(150, 100, 450, 250)

# Rows of (seconds since the row before, x, y, height).
EAST = [
    (0, 0, 0, 0),
    (18, 0, 0, 90),
    (30, 600, 0, 90),
    (2, 600, 0, 100),
    (40, 600, 0, 100),
    (0.5, 610, 0, 100),
    (900, 610, 0, 100),
    (5, 610, 0, 80),
    (63, -20, 0, 80),
    (20, -20, 0, 0),
]
NORTH = [
    (0, 0, 0, 0),
    (20, 0, 0, 100),
    (400 / ACROSS_MPS, 0, 400, 100),
    (600.4, 0, 400, 100),
    (15, 300, 400, 100),
    (600.4, 300, 400, 100),
    (32, -20, 400, 100),
    (400 / ACROSS_MPS, -20, 0, 100),
    (25, -20, 0, 0),
]


def small_plan(origin=CAMERINO, zones=(ZONE,), east=EAST, name="Hill town"):
    """With no origin, it is in plain metres."""
    frame = Frame(origin)

    def at(x, y):
        return tuple(frame.from_metres((x, y)).tolist())

    def flight(drone, circle, sortie, launch_s, rows, points):
        track = np.array(rows, dtype=float)
        track[:, 0] = launch_s + track[:, 0].cumsum()
        track[:, 1:3] = frame.from_metres(track[:, 1:3])
        serves = tuple(Visit(point, launch_s + 50, launch_s + 600) for point in points)
        return Flight(drone, circle, sortie, "Launch 1", "Landing 1", track, serves, 0.256)

    scenario = Scenario(
        name=name,
        crs=GEOGRAPHIC if origin else LOCAL,
        area=frame.shape_from_metres(shapely.box(-100, -200, 800, 600).reverse()),
        station=at(0, 0),
        users=[(*at(600, 20), 70), (*at(0, 380), 20), (*at(310, 400), 5), (*at(700, 500), 5)],
        no_fly=tuple(map(frame.shape_from_metres, zones)),
        drone=presets.field_drone().replace(cruise_mps=15, climb_mps=5, descent_mps=4, autopilot=None),
        operation=presets.field_operation().replace(radius_m=120, wind_mps=5, wind_from_deg=270),
    )
    return Plan(
        scenario=scenario,
        points=(
            HoverPoint("P1", at(610, 0), 70, 7e7),
            HoverPoint("P2", at(0, 400), 20, 2e7),
            HoverPoint("P3", at(300, 400), 5, 5e6),
        ),
        circles=(
            Circle("C1", (("P1",),), 2, 910, 1220, 3210.5, ((at(0, 0), at(610, 0), at(0, 0)),)),
            Circle(
                "C2",
                (("P2", "P3"),),
                3,
                570,
                1400,
                987,
                ((at(0, 0), at(0, 400), at(300, 400), at(0, 400), at(0, 0)),),
            ),
        ),
        summary=Summary(5, 4, 95, 100, 2000, 1500, "auto", 0, "converged", 0.1),
        pads=(Pad("Launch 1", at(0, 0)), Pad("Landing 1", at(-20, 0))),
        flights=(
            flight("D1", "C1", "C1-1", -50, east, ["P1"]),
            flight("D3", "C2", "C2-1", -20.4, NORTH, ["P2", "P3"]),
            flight("D2", "C1", "C1-1", 860, east, ["P1"]),
        ),
        notes=("5 people are out of reach.",),
        verdict=Verdict((), (), Slack(30, 2.57, 0.256)),
        logistics=Logistics(12, 7, 10.3, 2850, 3610),
    )


def with_network(plan):
    """P2 links to the mast, and relays P3 and P1. P1's cell is full."""
    backhaul = Backhaul(range_m=800, frequency_hz=2.4e9, mast_m=12)
    radio = plan.scenario.radio.replace(channels=2, max_people=50, backhaul=backhaul)
    cells = [(1, 0.25, 150_000, "P2"), (2, 0.1, 60_000, "station"), (1, 0.02, 15_000, "P2")]
    points = tuple(
        dataclasses.replace(point, channel=channel, load=load, throughput_bps=bps, via=via)
        for point, (channel, load, bps, via) in zip(plan.points, cells, strict=True)
    )
    summary = dataclasses.replace(plan.summary, held_back={"full": 20, "fleet": 5})
    return dataclasses.replace(
        plan, scenario=plan.scenario.replace(radio=radio), points=points, summary=summary
    )


def with_conflict(plan):
    """D1 and D3 come too near; D2 is clear."""
    conflict = Conflict(("D1", "D3"), 10.0, plan.points[0].position, 90.0, 4.2)
    return dataclasses.replace(plan, verdict=dataclasses.replace(plan.verdict, conflicts=(conflict,)))


def with_fault(plan):
    fault = Fault("battery", "D1 lands empty.")
    return dataclasses.replace(plan, verdict=dataclasses.replace(plan.verdict, faults=(fault,)))


def with_flights(plan, **changes):
    flights = tuple(dataclasses.replace(flight, **changes) for flight in plan.flights)
    return dataclasses.replace(plan, flights=flights)


def with_autopilot(plan, autopilot, **figures):
    """The flights stay as they are written down."""
    drone = plan.scenario.drone.replace(autopilot=autopilot, **figures)
    return dataclasses.replace(plan, scenario=plan.scenario.replace(drone=drone))
