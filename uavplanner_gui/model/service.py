"""Whom a plan connects, and why it leaves the others out."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from uavplanner_gui.model.arrays import Floats, Ints
from uavplanner_gui.model.backhaul import Network
from uavplanner_gui.model.cells import Links, airtime, cheapest_links, share_cells
from uavplanner_gui.model.coverage import DiscCoverage, Service, coverage_of
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.plan import Footprint, Plan
from uavplanner_gui.model.radio import cell_rate_bps
from uavplanner_gui.model.scenario import Scenario

_FULL = 1 - 1e-6
_LINK_CELLS = 24  # across the people left out, in which the backhaul is tried once each


class Cause(IntEnum):
    NONE = 0  # connected, all of the row
    FLEET = 1  # no hover point is near
    TERRAIN = 2
    BACKHAUL = 3  # a drone over them would have no link
    INTERFERENCE = 4
    FULL = 5


@dataclass(frozen=True, eq=False)
class Connections:
    """For the rows of `scenario.users_in_area`."""

    scenario: Scenario
    points: Floats
    footprints: tuple[Footprint, ...]
    channels: tuple[int, ...]

    @cached_property
    def nearest(self) -> Service:
        """The paper's, which gives C_n."""
        return coverage_of(self.scenario).serve(self.scenario.users_in_metres, self.points, self.footprints)

    @cached_property
    def links(self) -> Links | None:
        """None unless cells are shared."""
        if self.scenario.radio.demand_bps is None:
            return None
        coverage, users = coverage_of(self.scenario), self.scenario.users_in_metres
        heights_m = ground_of(self.scenario).heights_m(self.points) + self.scenario.operation.altitude_m
        in_range = coverage.in_range(users, self.points, self.footprints)
        return share_cells(
            coverage, users, np.column_stack([self.points, heights_m]), np.array(self.channels), in_range
        )

    @cached_property
    def service(self) -> Service:
        """`owner` is the nearest point in range. With shared cells, a rate is that of all the airtime."""
        links, nearest = self.links, self.nearest
        if links is None:
            return nearest
        rates_bps = np.zeros(len(nearest.owner))
        np.maximum.at(rates_bps, links.row, cell_rate_bps(self.scenario.radio, links.sinr))
        served = np.bincount(links.row, links.people, len(rates_bps)).astype(float)
        return replace(
            nearest, rate_bps=rates_bps, served=served, people=self._per_point(links, links.people)
        )

    @cached_property
    def loads(self) -> Floats | None:
        return None if self.links is None else self._airtime(self.links, self.links.sinr)

    @cached_property
    def network(self) -> Network | None:
        return Network(self.scenario, self.points) if self.scenario.radio.backhaul else None

    @cached_property
    def causes(self) -> Ints:
        """For each row, the `Cause` for which some or all of it is left out."""
        users, service = self.scenario.users_in_metres, self.service
        causes = np.where(service.owner >= 0, Cause.FULL, Cause.FLEET)
        far = np.flatnonzero(service.owner < 0)
        if self.scenario.terrain:
            hidden = DiscCoverage(self.scenario).serve(users[far], self.points, self.footprints).owner >= 0
            causes[far[hidden]], far = Cause.TERRAIN, far[~hidden]
        if self.network is not None and len(far):
            cells = (users[far, :2] // max(np.ptp(users[far, :2], axis=0).max() / _LINK_CELLS, 1.0)) @ (1, 1j)
            _, firsts, which = np.unique(cells, return_index=True, return_inverse=True)
            causes[far[~self.network.could_join(users[far[firsts], :2])[which]]] = Cause.BACKHAUL
        if self.links is not None:
            causes[self._jammed(self.links)] = Cause.INTERFERENCE
        return np.where(service.served >= users[:, 2] * _FULL, Cause.NONE, causes)

    def _jammed(self, links: Links) -> Ints:
        """The rows that interference shuts out, or whose cell would mostly have room without it."""
        radio, service = self.scenario.radio, self.service
        best = cheapest_links(links.row, -links.sinr)
        rows, points = links.row[best], links.point[best]
        quiet = np.minimum(
            service.people / np.maximum(self._airtime(links, links.snr), 1e-12), radio.max_people or np.inf
        )
        waiting = np.bincount(
            points, (self.scenario.users_in_metres[:, 2] - service.served)[rows], len(quiet)
        )
        shut_out = (service.rate_bps[rows] == 0) & (cell_rate_bps(radio, links.snr[best]) > 0)
        return rows[shut_out | (quiet - service.people > waiting / 2)[points]]

    def _airtime(self, links: Links, sinr: Floats) -> Floats:
        return self._per_point(
            links, links.people * np.where(links.people > 0, airtime(self.scenario.radio, sinr), 0)
        )

    def _per_point(self, links: Links, values: Floats) -> Floats:
        return np.bincount(links.point, values, len(self.points)).astype(float)


_latest: list[Connections] = []  # a plan is scored, audited, replayed and drawn, and this can take seconds


def connections(
    scenario: Scenario, points: Floats, footprints: tuple[Footprint, ...], channels: tuple[int, ...]
) -> Connections:
    for known in _latest[:]:
        same = known.scenario is scenario and (known.footprints, known.channels) == (footprints, channels)
        if same and np.array_equal(known.points, points):
            return known
    found = Connections(scenario, points, footprints, channels)
    _latest[:] = [found, *_latest[:1]]
    return found


def connections_of(plan: Plan) -> Connections:
    points = plan.scenario.frame.to_metres([point.position for point in plan.points])
    footprints, channels = zip(*((point.footprint, point.channel) for point in plan.points), strict=True)
    return connections(plan.scenario, points, footprints, channels)


def service_of(plan: Plan) -> Service:
    return connections_of(plan).service
