"""Every leg against the ground and the roofs, read straight from the scenario's own cells and outlines."""

from collections.abc import Iterator

import numpy as np
import shapely

from uavplanner_gui.engine.replay.legs import HEIGHT, XY, Legs, distinct_rows, fault_of, ground_m, spans
from uavplanner_gui.model.arrays import Floats
from uavplanner_gui.model.autopilot import autopilot_of
from uavplanner_gui.model.notes import fault
from uavplanner_gui.model.plan import Fault, Plan
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Buildings, bilinear

_SIDEWAYS_M = 15.0
_STEP_M, _FINEST_STEP_M = 4.0, 1.0  # between samples: at most half a cell, within these
_PIECE_M = 100.0  # so short that it is straight among the cells too
_ROUNDING_M = 0.05


def clearances(plan: Plan, legs: Legs) -> Iterator[Fault]:
    scenario, operation = plan.scenario, plan.scenario.operation
    ends, which = distinct_rows(np.hstack([legs.start, legs.end]))
    start, end = ends[:, :3], ends[:, 3:]
    lowest_m, highest_m = _above_terrain(scenario, start, end)
    lowest_m = np.minimum(lowest_m, _above_roofs(scenario, start, end))

    pads = np.array([track.places[[0, -1]] for track in legs.tracks])[legs.flight]
    over_pad = ~legs.level & (abs(pads[..., XY] - legs.start[:, None, XY]).max(axis=2) < _ROUNDING_M).any(
        axis=1
    )
    too_low = ~over_pad & (lowest_m[which] < operation.clearance_m - _ROUNDING_M)
    if not (scenario.terrain or scenario.buildings):  # on the paper's flat ground any height will do
        too_low[:] = False
    on_ground_m = (
        np.minimum(legs.start[:, HEIGHT], legs.end[:, HEIGHT]) - ground_m(scenario, start[:, XY])[which]
    )
    for code, wrong in {
        "no_ground": np.isnan(lowest_m[which]) & ~over_pad,
        "too_low": too_low,
        "above_ceiling": highest_m[which] > operation.ceiling_m + (_ROUNDING_M if scenario.terrain else 1e-6),
        "grounded": np.where(over_pad, on_ground_m < -_ROUNDING_M, (lowest_m[which] <= 0) & ~too_low),
    }.items():
        order = np.flatnonzero(wrong)[np.argsort(lowest_m[which[wrong]], kind="stable")]
        for leg in order[np.unique(legs.flight[order], return_index=True)[1]]:
            limits = {"ceiling_m": operation.ceiling_m, "clearance_m": operation.clearance_m}
            height_m = float(np.nan_to_num(lowest_m[which[leg]]))
            yield fault_of(plan.flights[legs.flight[leg]], code, height_m=height_m, **limits)


def pads(plan: Plan, legs: Legs) -> Iterator[Fault]:
    scenario, autopilot = plan.scenario, autopilot_of(plan.scenario.drone)
    for pad in plan.pads:
        if shapely.intersects_xy(Buildings.of(scenario.buildings).shapes, *pad.position).any():
            yield fault("pad_on_building", pad=pad.id)
    for flight, track in zip(plan.flights, legs.tracks, strict=True):
        rise_m = float(track.height_m[-1] - track.height_m[0])
        if autopilot and not flight.lost and rise_m > autopilot.landing_height_m / 2:
            yield fault_of(flight, "hard_landing", rise_m=rise_m)


def _above_terrain(scenario: Scenario, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """For each leg: its least height above the ground beside it, and its greatest above that below it."""
    terrain, frame = scenario.terrain, scenario.frame
    if terrain is None:
        return np.minimum(start, end)[:, HEIGHT], np.maximum(start, end)[:, HEIGHT]
    step_m = float(np.clip(min(terrain.cell_m) / 2, _FINEST_STEP_M, _STEP_M))
    lengths_m = np.hypot(*(end - start)[:, XY].T)
    pieces = np.maximum(1, np.ceil(lengths_m / _PIECE_M)).astype(np.int64)
    leg, piece = spans(np.zeros_like(pieces), pieces)
    first, last = (start[leg] + ((piece + i) / pieces[leg])[:, None] * (end - start)[leg] for i in (0, 1))
    course = np.where(lengths_m > 0, (end - start)[:, XY] @ (1, 1j), 1)[leg]
    left = np.column_stack([-course.imag, course.real]) / abs(course)[:, None]
    near, far, beside = (
        terrain.cells(frame.from_metres(xy)) for xy in (first[:, XY], last[:, XY], first[:, XY] + left)
    )
    steps = np.ceil(lengths_m[leg] / pieces[leg] / step_m).astype(np.int64).clip(1)
    part, sample = spans(np.zeros_like(steps), steps + 1)
    share, sides = (sample / steps[part])[:, None], int(np.ceil(_SIDEWAYS_M / step_m))
    across_m = np.linspace(-_SIDEWAYS_M, _SIDEWAYS_M, 2 * sides + 1)
    cells = (near[part] + share * (far - near)[part])[:, None] + across_m[:, None] * (beside - near)[
        part, None
    ]
    above_m = (first[part] + share * (last - first)[part])[:, HEIGHT, None] + terrain.heights_at(
        scenario.station or ()
    )
    above_m = above_m - bilinear(terrain.heights_m, cells)
    firsts = np.searchsorted(leg[part], np.arange(len(start)))
    return np.minimum.reduceat(above_m.min(axis=1), firsts), np.maximum.reduceat(above_m[:, sides], firsts)


def _above_roofs(scenario: Scenario, start: Floats, end: Floats) -> Floats:
    """A building stands on the highest ground at its corners."""
    lowest_m, buildings = np.full(len(start), np.inf), Buildings.of(scenario.buildings)
    if not buildings:
        return lowest_m
    outlines = shapely.transform(buildings.shapes, scenario.frame.to_metres)
    lines = shapely.linestrings(np.stack([start[:, XY], end[:, XY] + 1e-6], axis=1))
    leg, building = shapely.STRtree(outlines).query(lines, "dwithin", _SIDEWAYS_M)
    corners, pair = shapely.get_coordinates(outlines[building], return_index=True)
    roofs_m = np.full(len(leg), -np.inf)
    np.fmax.at(roofs_m, pair, ground_m(scenario, corners) + buildings.heights_m[building[pair]])
    # Only where a leg comes near a roof's height is it worth finding which part of it passes the building.
    heights_m = np.minimum(start, end)[leg, HEIGHT]
    close = np.flatnonzero(heights_m - roofs_m < scenario.operation.clearance_m)
    passing = shapely.intersection(lines[leg[close]], shapely.buffer(outlines[building[close]], _SIDEWAYS_M))
    passed, pair = shapely.get_coordinates(passing, return_index=True)
    first, step = start[leg[close[pair]]], (end - start)[leg[close[pair]]]
    level_m = np.hypot(*step[:, XY].T)
    share = np.where(
        level_m > 0, np.hypot(*(passed - first[:, XY]).T) / np.maximum(level_m, 1e-9), step[:, HEIGHT] < 0
    )
    np.minimum.at(
        lowest_m, leg[close[pair]], first[:, HEIGHT] + share * step[:, HEIGHT] - roofs_m[close[pair]]
    )
    return lowest_m
