import numpy as np
import pytest

from tests.engine.search.judge import judge
from tests.scenarios import field_scenario, paper_scenario, with_operation
from uavplanner_gui.engine.layout import Control
from uavplanner_gui.engine.prepare import prepare
from uavplanner_gui.engine.search import SwarmSettings, run_swarm, search
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.parameters import Goal


@pytest.fixture(params=["pso", "ga", "greedy"])
def solver(request):
    return request.param


def test_rounds_never_lose_efficiency_and_stop_by_the_published_rule(solver):
    problem, steps = prepare(paper_scenario()), []
    verdict = judge(problem, search(problem, solver, Control(report=steps.append, effort=0.3)))
    rounds = steps[-1].round
    assert [(step.round, step.stage) for step in steps] == [
        (n + 1, stage) for n in range(rounds) for stage in "AB"
    ]
    assert (np.diff([step.value for step in steps]) >= 0).all()
    assert steps[-1].value == pytest.approx(verdict.efficiency)

    ends = np.array([step.value for step in steps[1::2]])
    rises = ends[10:] / ends[:-10] - 1
    assert rises[-1] <= 1e-4
    assert (rises[:-1] > 1e-4).all()

    best = judge(problem, search(problem, "auto", Control())).efficiency
    assert 0.9 * best < verdict.efficiency <= 1.001 * best


@pytest.mark.parametrize("rotation", ["circles", "shared"])
@pytest.mark.parametrize("kind", ["efficiency", "coverage"])
def test_zones_wind_and_pins_are_respected(solver, rotation, kind):
    scenario = with_operation(field_scenario(goal=Goal(kind=kind, points=4)), rotation=rotation)
    scenario = scenario.replace(radio=scenario.radio.replace(demand_bps=None))
    problem, steps = prepare(scenario.replace(pinned=(tuple(scenario.users[0, :2]),))), []
    control = Control(effort=0.05, report=steps.append, should_stop=lambda: len(steps) >= 6)
    verdict = judge(problem, search(problem, solver, control))
    assert (np.diff([step.value for step in steps]) >= 0).all()
    assert (steps[-1].people, steps[-1].drones) == (verdict.people, verdict.drones)


def test_a_search_stopped_at_once_still_gives_a_layout(solver):
    problem = prepare(field_scenario())
    assert judge(problem, search(problem, solver, Control(should_stop=lambda: True))).drones > 4


def test_the_seed_decides_the_layout(solver):
    problem = prepare(paper_scenario())
    first, again, other = (search(problem, solver, Control(seed, effort=0.02)).points for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("goal", [Goal(kind="coverage", drones=8), Goal(kind="fleet", coverage=0.5)])
def test_goals_without_a_number_of_points_are_refused(solver, goal):
    with pytest.raises(InputError, match="need a number of hover points"):
        search(prepare(paper_scenario(goal=goal)), solver, Control())


def test_the_swarm_takes_its_settings():
    problem = prepare(paper_scenario())

    def values(**changes):
        steps = []
        run_swarm(
            problem, Control(report=steps.append), SwarmSettings(patience_rounds=1, least_rise=9e9, **changes)
        )
        return [step.value for step in steps]

    moving, frozen = values(), values(inertia=0, own_pull=0, swarm_pull=0)
    assert len(moving) == len(frozen) == 2
    assert frozen[0] == values(inertia=0, own_pull=0, swarm_pull=0, steps_a=1)[0] < moving[0]
