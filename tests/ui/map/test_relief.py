import dataclasses

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from tests.ridge import ridge_plan, terrain_of
from uavplanner_gui.model.coverage import coverage_of
from uavplanner_gui.ui.controllers.runs import Solve
from uavplanner_gui.ui.theme import DARK, LIGHT


@pytest.mark.parametrize("theme", [LIGHT, DARK])
def test_the_side_of_a_ridge_that_faces_west_is_the_lighter(hand, workspace, theme):
    workspace.set_theme(theme)
    workspace.open(ridge_plan(origin=None).scenario)
    hand.wait()
    assert sum(hand.colour((175, 230))[:3]) > sum(hand.colour((404, 230))[:3]) + 60  # both 75 m up
    assert "Elevation 440 m to 650 m" in hand.legend()
    hand.switch("relief")
    hand.wait()
    assert tuple(hand.colour((175, 230))) == tuple(hand.colour((404, 230)))


def test_the_pointer_tells_the_elevation_or_that_it_is_unknown(hand, workspace):
    terrain = terrain_of(lambda x, y: np.where(np.hypot(x - 500, y - 200) < 60, np.nan, 20.0 * (x > 100)))
    workspace.open(ridge_plan(origin=None).scenario.replace(terrain=terrain))
    hand.wait()
    assert "Ground unknown" in hand.legend()
    for place, text in (((300, 200), "Elevation 520 m"), ((500, 200), "Ground unknown")):
        hand.move(place)
        assert hand.view.footer.elevation.text() == text


def test_the_rate_layer_leaves_out_what_a_wall_hides(hand, workspace):
    plan = ridge_plan(origin=None, radius_m=400)
    scenario = plan.scenario.replace(terrain=terrain_of(lambda x, y: 90.0 * (abs(x - 500) < 15)))
    footprint = coverage_of(scenario).footprint(plan.points[0].position)
    point = dataclasses.replace(plan.points[0], ground_m=0, footprint=footprint)
    workspace.open(dataclasses.replace(plan, scenario=scenario, points=(point,)))
    hand.wait()
    seen, hidden = (610, 230), (380, 60)
    before = [tuple(hand.colour(place)) for place in (seen, hidden)]
    hand.switch("rate")
    hand.wait()
    assert tuple(hand.colour(seen)) != before[0] and tuple(hand.colour(hidden)) == before[1]


def test_a_run_hands_over_footprints_that_are_traced_already(workspace):
    plan = Solve(ridge_plan(20).scenario, workspace.solver_options)(lambda _: None, lambda: False)
    assert plan.points and all("shape" in vars(point.footprint) for point in plan.points)


def test_the_legend_names_unknown_ground_only_while_it_is_in_view(hand, workspace):
    terrain = terrain_of(lambda x, y: np.where(np.hypot(x - 500, y - 200) < 30, np.nan, 0.0))
    workspace.open(ridge_plan(origin=None).scenario.replace(terrain=terrain))
    hand.wait()
    hand.scroll((500, 200), 4)
    assert "Ground unknown" in hand.legend()
    past_the_edge = QPoint(-round(50 / hand.metres), 200)  # where the layer is still drawn
    hand.drag(hand.at((500, 200)), past_the_edge)
    assert "Ground unknown" not in hand.legend()
