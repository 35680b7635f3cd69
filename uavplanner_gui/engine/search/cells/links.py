"""Kernels that keep the backhaul's links true while one point changes."""

import math
from typing import NamedTuple

import numpy as np

from uavplanner_gui.engine.compiled import inner
from uavplanner_gui.engine.search.cells.signals import (
    LINK_CAUTION,
    Propagation,
)
from uavplanner_gui.engine.search.shadows import (
    obstruction,
    viewpoint,
)
from uavplanner_gui.engine.search.solution import NONE, Points
from uavplanner_gui.model.arrays import Ints, Mask
from uavplanner_gui.model.backhaul import CLEAR


class LinkGraph(NamedTuple):
    """The mast comes after the last slot."""

    linked: Mask  # [slot, slot]
    joined: Mask  # whether each has a chain of links to the mast
    queue: Ints


def link_graph(slots: int) -> LinkGraph:
    return LinkGraph(
        np.zeros((slots + 1, slots + 1), bool), np.zeros(slots + 1, bool), np.zeros(slots + 1, np.int64)
    )


@inner
def has_link(radio: Propagation, points: Points, x: float, y: float, node: int) -> bool:
    """From a drone at a position to a slot, or to the mast, which comes after the last."""
    to_mast = node == len(points)
    other_x, other_y = (radio.mast[0], radio.mast[1]) if to_mast else (points[node].x, points[node].y)
    length_m = math.hypot(other_x - x, other_y - y)
    if length_m > radio.range_m:
        return False
    eye, other = viewpoint(radio.ground, x, y), viewpoint(radio.ground, other_x, other_y)
    height_m = other.height_m + to_mast * (radio.mast[2] - radio.ground.drone_m)
    above_m = eye.height_m - height_m
    if (
        math.hypot(length_m, max(abs(above_m + radio.rise_m), abs(above_m - radio.rise_m * (not to_mast))))
        > radio.range_m
    ):
        return False
    v = obstruction(radio.ground, eye, (other.column, other.row, height_m), length_m, radio.wavelength_m)
    return v <= CLEAR * (1 + 100 * LINK_CAUTION)


@inner
def relink(radio: Propagation, graph: LinkGraph, points: Points, slot: int) -> None:
    point = points[slot]
    for node in range(len(points) + 1 if radio.range_m else 0):
        there = point.circle != NONE and node != slot and (node == len(points) or points[node].circle != NONE)
        graph.linked[slot, node] = graph.linked[node, slot] = there and has_link(
            radio, points, point.x, point.y, node
        )


@inner
def join_up(radio: Propagation, graph: LinkGraph, points: Points) -> int:
    """Mark the slots that have a chain of links to the mast. Returns how many have none."""
    if not radio.range_m:
        return 0
    mast, waiting = len(points), 0
    for slot in range(mast):
        graph.joined[slot] = False
        waiting += points[slot].circle != NONE
    graph.joined[mast], graph.queue[0], done, reached = True, mast, 0, 1
    while done < reached:
        for slot in range(mast):
            if graph.linked[graph.queue[done], slot] and not graph.joined[slot]:
                graph.joined[slot], graph.queue[reached], reached = True, slot, reached + 1
        done += 1
    return waiting + 1 - reached
