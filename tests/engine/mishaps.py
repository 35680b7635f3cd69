"""Random missions and mishaps, and a second opinion on what a replan makes of them."""

import numpy as np
import shapely

import uavplanner_gui as uav
from tests.engine.sampling import least_distance_m
from tests.scenarios import with_operation
from uavplanner_gui.model import presets


def mission(seed, drones=None, duration_s=4000):
    random, area = np.random.default_rng(seed), shapely.box(-1000, -800, 1000, 800)
    scenario = uav.Scenario(
        crs="local",
        area=area,
        station=(-1200, random.uniform(-500, 500)),
        users=uav.poisson_clusters(area, 150, 14, 120, seed),
        goal=uav.Goal(kind="coverage", drones=drones or int(random.integers(3, 9))),
        drone=presets.aircraft()[random.choice(["ardupilot-multirotor", "matrice-350"])].drone(),
        radio=presets.field_radio().replace(demand_bps=None),
    )
    wind = {"wind_mps": random.uniform(0, 5), "wind_from_deg": random.uniform(0, 360)}
    return with_operation(scenario, radius_m=200, duration_s=duration_s, **wind)


def mishap(plan, random):
    at_s = random.uniform(
        max(plan.replanned_s, plan.flights[0].launch_s + 1), plan.scenario.operation.duration_s
    )
    drone, place = f"D{random.integers(plan.summary.drones) + 1}", tuple(random.uniform(-750, 750, 2))
    reports = [
        {"lost": (drone,)},
        {"grounded": (drone,)},
        {"late_s": {drone: random.uniform(10, 900)}},
        {"wind": (random.uniform(0, 11), random.uniform(0, 360))},
        {"zones": (shapely.Point(place).buffer(random.uniform(50, 300), quad_segs=2),)},
        {"crowds": (uav.Cluster(place, 60, 80),)},
    ]
    return uav.Report(at_s=at_s, **reports[random.integers(len(reports))])


def unlisted_seconds(plan):
    """Without a drone near a point, by the tracks alone, up to the time that each must turn home."""
    operation, times_s = plan.scenario.operation, np.arange(0.5, plan.scenario.operation.duration_s)
    points = np.array([(*point.position, operation.altitude_m) for point in plan.points])
    explained = np.zeros((len(times_s), len(points)), bool)
    for flight in plan.flights:
        t, *columns = flight.track.T
        aloft = slice(*np.searchsorted(times_s, [t[0], min(t[-1], flight.turn_home_s or np.inf)]))
        places = np.column_stack([np.interp(times_s[aloft], t, column) for column in columns])
        explained[aloft] |= (
            np.linalg.norm(places[:, None] - points, axis=2) <= 2 * operation.separation_m + 0.01
        )
    ids = [point.id for point in plan.points]
    for gap in plan.gaps:
        explained[(gap.from_s <= times_s) & (times_s <= gap.to_s), ids.index(gap.point)] = True
    return int((~explained).sum())


def battery_left(plan, flight, from_s):
    """If from then on it cannot exceed its cruise airspeed in the plan's wind, and falls behind."""
    drone, operation = plan.scenario.drone, plan.scenario.operation
    wind = -operation.wind_mps * np.exp(1j * np.radians(90 - operation.wind_from_deg))
    behind_s = 0.0
    for end_s, (leg_s, east_m, north_m, _) in zip(
        flight.track[1:, 0], np.diff(flight.track, axis=0), strict=True
    ):
        if end_s > from_s and (leg_m := np.hypot(east_m, north_m)) > 0.001:
            along = wind * leg_m / complex(east_m, north_m)
            behind_s += max(0, leg_m / (along.real + np.sqrt(drone.cruise_mps**2 - along.imag**2)) - leg_s)
    return flight.landing_battery - behind_s * drone.cruise_w / drone.battery_j


def assert_sound(before, report, after):
    assert after.verdict.status == "verified", (after.verdict.faults[:3], after.verdict.conflicts[:3])
    assert least_distance_m(after, step_s=1.0) >= after.scenario.operation.separation_m
    assert unlisted_seconds(after) == 0
    past = [[f for f in plan.flights if f.launch_s < report.at_s] for plan in (before, after)]
    for old, new in zip(*past, strict=True):
        kept = (
            len(new.track) - 1 if old.drone in report.lost and old.landing_s > report.at_s else len(old.track)
        )
        assert (old.drone, old.battery, old.track[:kept].tolist()) == (
            new.drone,
            new.battery,
            new.track[:kept].tolist(),
        )
    for flight in (flight for flight in after.flights if flight.landing_s > report.at_s):
        warned = any(note.startswith(f"{flight.drone} MUST TURN HOME") for note in after.notes)
        warned &= flight.launch_s < report.at_s
        assert warned or battery_left(after, flight, report.at_s) >= after.scenario.operation.reserve - 1e-6
        t, x, y, _ = flight.track.T
        times_s = np.append(max(report.at_s, t[0]), t[t > max(report.at_s, t[0])])
        way = shapely.LineString(np.column_stack([np.interp(times_s, t, x), np.interp(times_s, t, y)]))
        assert warned or not any(zone.intersects(way) for zone in after.scenario.no_fly)
        assert flight.launch_s < report.at_s or flight.drone not in (*report.lost, *report.grounded)
