"""A second opinion on flights, by stepping through time. It shares no code with the replay."""

import numpy as np
import pyproj


def tracks_in_metres(plan):
    tracks = [np.array(flight.track) for flight in plan.flights]
    if plan.scenario.geographic:
        lon, lat = plan.scenario.station
        project = pyproj.Proj(proj="tmerc", lon_0=lon, lat_0=lat, ellps="WGS84")
        for track in tracks:
            track[:, 1], track[:, 2] = project(track[:, 1], track[:, 2])
    return tracks


def least_distance_m(plan, step_s=0.25):
    tracks = tracks_in_metres(plan)
    times_s = np.arange(min(track[0, 0] for track in tracks), max(track[-1, 0] for track in tracks), step_s)
    drones = {flight.drone: np.full((len(times_s), 3), np.nan) for flight in plan.flights}
    for flight, track in zip(plan.flights, tracks, strict=True):
        aloft = slice(*np.searchsorted(times_s, track[[0, -1], 0]))
        for axis in range(3):
            drones[flight.drone][aloft, axis] = np.interp(times_s[aloft], track[:, 0], track[:, axis + 1])
    places = list(drones.values())
    gaps_m = (np.linalg.norm(a - b, axis=1) for index, a in enumerate(places) for b in places[:index])
    return min((np.nanmin(gap_m, initial=np.inf) for gap_m in gaps_m), default=np.inf)


def unserved_seconds(plan):
    times_s = np.arange(0.25, plan.scenario.operation.duration_s, 0.5)
    served = {point.id: np.zeros(len(times_s), bool) for point in plan.points}
    for flight in plan.flights:
        for visit in flight.serves:
            served[visit.point] |= (visit.from_s <= times_s) & (times_s <= visit.to_s)
    return sum((~moments).sum() for moments in served.values()) / 2


def fewest_people(plan, step_s=2.0):
    """Within the radius of some drone at a hover point, at the worst sampled instant. Plain metres."""
    operation, users = plan.scenario.operation, plan.scenario.users_in_area
    points = np.array([(*point.position, operation.altitude_m) for point in plan.points])
    times_s = np.arange(0, operation.duration_s, step_s)
    reached = np.zeros((len(times_s), len(users)), bool)
    for flight in plan.flights:
        t, *columns = flight.track.T
        places = np.column_stack([np.interp(times_s, t, column, np.nan, np.nan) for column in columns])
        serving = (
            np.linalg.norm(places[:, None] - points, axis=2).min(axis=1) <= 2 * operation.separation_m + 0.01
        )
        reached[serving] |= (
            np.linalg.norm(places[serving, None, :2] - users[:, :2], axis=2) <= operation.radius_m
        )
    return (reached @ users[:, 2]).min()
