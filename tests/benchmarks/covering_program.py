"""The textbook peer for the coverage goal: maximal covering as an integer program, solved by HiGHS."""

import numpy as np
import shapely
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.spatial import KDTree

GRID_M = 10


def cover_on_grid(problem, limit_s):
    """The chosen grid nodes, or None if there is no answer in time; and whether the limit cut it short."""
    west, south, east, north = problem.region.bounds
    nodes = np.mgrid[west + 1e-3 : east : GRID_M, south + 1e-3 : north : GRID_M].reshape(2, -1).T
    nodes = nodes[shapely.contains_xy(problem.region, nodes[:, 0], nodes[:, 1])]
    users = problem.users
    pairs = KDTree(users[:, :2]).sparse_distance_matrix(
        KDTree(nodes), problem.radius_m, output_type="ndarray"
    )
    covers = sparse.coo_array((np.ones(len(pairs)), (pairs["i"], pairs["j"])), (len(users), len(nodes)))

    # The unknowns: whether each node is chosen, then whether each user is covered.
    is_node = np.arange(len(nodes) + len(users)) < len(nodes)
    result = milp(
        np.concatenate([np.zeros(len(nodes)), -users[:, 2]]),
        integrality=is_node,
        bounds=Bounds(0, 1),
        constraints=[
            LinearConstraint(sparse.hstack([covers, -sparse.eye_array(len(users))]), lb=0),
            LinearConstraint(is_node.astype(float), ub=problem.goal.points),
        ],
        options={"time_limit": limit_s},
    )
    return (None if result.x is None else nodes[result.x[is_node] > 0.5]), not result.success
