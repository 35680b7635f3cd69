"""Fills numba's cache for every solver. It takes a few seconds once the cache is full."""

from uavplanner_gui.engine.layout import SOLVERS
from uavplanner_gui.engine.precompile import warm_up

for solver in SOLVERS:
    warm_up(solver)
