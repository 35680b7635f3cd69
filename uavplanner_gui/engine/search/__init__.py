"""The two-stage search: stage A places the hover points, stage B groups them into circles."""

from uavplanner_gui.engine.search.bound.lagrangian import coverage_upper_bound
from uavplanner_gui.engine.search.circles.grouping import best_circles
from uavplanner_gui.engine.search.paper.rounds import SwarmSettings
from uavplanner_gui.engine.search.paper.swarm import run_swarm
from uavplanner_gui.engine.search.solvers import search

__all__ = ["SwarmSettings", "best_circles", "coverage_upper_bound", "run_swarm", "search"]
