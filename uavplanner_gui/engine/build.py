"""From a layout to a plan: scheduled, scored, and in the scenario's coordinates."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from uavplanner_gui.engine.airspace import airspace_of
from uavplanner_gui.engine.layout import Layout
from uavplanner_gui.engine.routes import Airspace, Trips
from uavplanner_gui.engine.schedule import Site, schedule
from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.backhaul import CUT_OFF, MAST
from uavplanner_gui.model.coverage import coverage_of
from uavplanner_gui.model.flight import FlightModel
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.plan import STATION, HoverPoint, Plan, Summary
from uavplanner_gui.model.rotation import Budget, CircleLoad, efficiency_bit_per_j
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.service import connections_of, service_of


def build_plan(scenario: Scenario, layout: Layout, same_as: Sequence[HoverPoint] = ()) -> Plan:
    """Not yet verified. `same_as` gives the points of an earlier plan that these are, one for one."""
    frame, coverage = scenario.frame, coverage_of(scenario)
    free = _positions(frame.from_metres(layout.points[len(scenario.pinned) :]))
    positions = [point.position for point in same_as] or [*scenario.pinned, *free]
    points = frame.to_metres(positions)  # from what is saved, so that a reopened plan scores the same
    ids = [point.id for point in same_as] or [f"P{index + 1}" for index in range(len(points))]
    chains = {f"C{number}": chain for number, chain in enumerate(layout.circles_in_order, 1)}
    flown = schedule(Site(scenario, airspace_of(scenario), points), chains, ids, scenario.goal.drones)
    channels = [point.channel for point in same_as] or layout.channels or [1] * len(points)
    hover_points = tuple(
        HoverPoint(
            point_id,
            position,
            0.0,
            0.0,
            scenario.operation.altitude_m,
            coverage.footprint(xy),
            channel=channel,
        )
        for point_id, position, xy, channel in zip(ids, positions, points, channels, strict=True)
    )
    return scored(
        Plan(scenario, hover_points, flown.circles, Summary(0, 0, 0, 0, 0, 0), flown.pads, flown.flights)
    )


def scored(plan: Plan) -> Plan:
    """With the model's routes and figures for its points, hover times and drones."""
    scenario, layout = plan.scenario, layout_of(plan, plan.scenario)
    airspace, service = airspace_of(scenario), service_of(plan)
    budget = Budget.of(scenario.drone, scenario.operation)
    flown = {} if scenario.idealised else _flown_routes(plan)
    circles, loads, power_w = [], [], 0.0
    for circle, chain in zip(plan.circles, layout.circles, strict=True):
        lines = [airspace.tour(layout.points[list(stops)]) for stops in chain]
        capacity_bps = float(sum(service.capacity_bps[stop] for stops in chain for stop in stops))
        loads.append(CircleLoad(max(1, circle.drones), len(chain), circle.hover_s, capacity_bps))
        power_w += budget.energy_j(airspace.sorties(layout.points, chain), circle.hover_s) / circle.hover_s
        length_m = float(sum(np.hypot(*np.diff(line, axis=0).T).sum() for line in lines))
        routes = tuple(
            flown.get(stops) or _positions(scenario.frame.from_metres(line))
            for stops, line in zip(circle.sorties, lines, strict=True)
        )
        efficiency = efficiency_bit_per_j(loads[-1:], budget.battery_j)
        circles.append(replace(circle, length_m=length_m, efficiency_bit_per_j=efficiency, routes=routes))
    summary = replace(
        plan.summary,
        drones=sum(circle.drones for circle in circles),
        drones_lower_bound=budget.fleet_lower_bound(*_least_trips(scenario, airspace, layout.points)),
        people_covered=float(service.people.sum()),
        people_in_range=float(scenario.users_in_area[service.owner >= 0, 2].sum()),
        people_total=float(scenario.users_in_area[:, 2].sum()),
        efficiency_bit_per_j=efficiency_bit_per_j(loads, budget.battery_j),
        delivered_bit_per_j=float(service.capacity_bps.sum() / power_w),
    )
    return replace(plan, points=_scored_points(plan), circles=tuple(circles), summary=summary)


def _scored_points(plan: Plan) -> tuple[HoverPoint, ...]:
    found, demand_bps = connections_of(plan), plan.scenario.radio.demand_bps
    grounds_m = ground_of(plan.scenario).heights_m(found.points).tolist()
    relays = {MAST: STATION} | {index: point.id for index, point in enumerate(plan.points)}
    vias = found.network.relays().tolist() if found.network else [CUT_OFF] * len(plan.points)
    return tuple(
        replace(
            point,
            people=float(found.service.people[index]),
            capacity_bps=float(found.service.capacity_bps[index]),
            ground_m=grounds_m[index],
            load=None if found.loads is None else min(1.0, float(found.loads[index])),
            throughput_bps=demand_bps and demand_bps * float(found.service.people[index]),
            via=relays.get(vias[index]),
        )
        for index, point in enumerate(plan.points)
    )


def _least_trips(scenario: Scenario, airspace: Airspace, points: Floats) -> Trips:
    """No route over the ground does better: uphill it must climb, and downhill it may take off less high."""
    flight, operation = airspace.flight, scenario.operation
    above_m, level_s = ground_of(scenario).heights_m(points), airspace.round_trips_s(points)
    spared_m = np.clip(-above_m, 0, max(0.0, operation.altitude_m - operation.clearance_m))
    vertical = FlightModel(scenario.drone.replace(autopilot=None)).cost([(0, 0, 0), (0, 0, 1), (0, 0, 0)])
    climb_j = np.maximum(above_m, 0) * max(0.0, flight.climb_j_per_m) - spared_m * vertical.joules
    return Trips(level_s - spared_m * vertical.seconds, scenario.drone.cruise_w * level_s + climb_j)


def _flown_routes(plan: Plan) -> dict[tuple[str, ...], tuple[Position, ...]]:
    """By the points that they serve."""
    missions = {tuple(visit.point for visit in flight.serves): flight.waypoints for flight in plan.flights}
    return {
        stops: tuple(position for position, _ in groupby((each.x, each.y) for each in waypoints))
        for stops, waypoints in missions.items()
    }


def with_flights(plan: Plan) -> Plan:
    """Schedule a plan that came with points and circles only. Its figures stay as they were given."""
    scenario, layout = plan.scenario, layout_of(plan, plan.scenario)
    site, ids = Site(scenario, airspace_of(scenario), layout.points), [point.id for point in plan.points]
    chains = {circle.id: chain for circle, chain in zip(plan.circles, layout.circles, strict=True)}
    flown = schedule(site, chains, ids, plan.summary.drones)
    plan = replace(plan, pads=flown.pads, flights=flown.flights)
    routes = (circle.routes for circle in scored(plan).circles)
    return replace(
        plan, circles=tuple(replace(c, routes=r) for c, r in zip(plan.circles, routes, strict=True))
    )


def layout_of(plan: Plan, scenario: Scenario) -> Layout:
    """A plan's points and circles, in the frame of a scenario with the same crs."""
    index = {point.id: number for number, point in enumerate(plan.points)}
    return Layout(
        scenario.frame.to_metres([point.position for point in plan.points]),
        tuple(tuple(tuple(index[stop] for stop in stops) for stops in c.sorties) for c in plan.circles),
        tuple(point.channel for point in plan.points),
    )


def _positions(rows: Floats) -> tuple[Position, ...]:
    return tuple((x, y) for x, y in np.asarray(rows).tolist())
