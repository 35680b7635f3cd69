"""What a plan says of people is true at every instant, and what it gives up it says."""

import copy
import json
from dataclasses import replace
from pathlib import Path

import pytest
import shapely

from tests.engine.sampling import fewest_people
from tests.scenarios import paper_scenario, pinned_at, with_operation
from uavplanner_gui import api
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.engine.sweep import run_study
from uavplanner_gui.engine.verify import verify
from uavplanner_gui.model import presets, words
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.notes import Note, worded
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.units import Units

# Saved at version 1: 300 people on either rim and 50 in the middle, with reliefs that served off centre.
RIM_V1 = Path(__file__).parents[1] / "fixtures" / "plan-v1-rim.json"


def on_the_rim(**operation):
    scenario = Scenario(
        crs="local",
        area=shapely.box(-900, -900, 900, 900),
        station=(1500, 0),
        users=[[-524, 0, 300], [524, 0, 300], [0, 0, 50]],
    )
    return pinned_at(with_operation(scenario, duration_s=3000, **operation), [(0, 0)])


def test_people_on_the_rim_stay_connected_through_handovers():
    plan = solve(on_the_rim())
    assert plan.summary.people_covered == fewest_people(plan) == 650


def test_a_relief_that_must_wait_lower_reaches_less_far_and_the_plan_counts_so():
    plan = solve(on_the_rim(ceiling_m=100))
    assert (plan.verdict.status, plan.summary.people_covered) == ("verified", 50)
    assert 480 < plan.points[0].footprint.radius_m < 524


def test_the_replay_counts_people_from_the_tracks():
    document = json.loads(RIM_V1.read_text(encoding="utf-8"))
    (fault,) = verify(replace(api.plan_from_json(document), recount=False)).verdict.faults
    assert (fault.message.code, fault.message.values) == ("not_connected", {"claimed": 650, "people": 350})


def test_a_released_plan_that_counted_too_many_opens_corrected(tmp_path):
    plan = api.open_plan(RIM_V1)
    assert (plan.verdict.status, plan.summary.people_covered) == ("verified", 50)
    assert "saved as connecting 650 people" in plan.notes[-1]
    api.save(plan, tmp_path / "again.json")
    assert api.open_plan(tmp_path / "again.json") == plan


def far_crowd(x, **operation):
    scenario = paper_scenario(
        area=shapely.box(-500, -500, 9000, 500),
        station=(0, 0),
        users=[[300, 300, 5], [x, 0, 100]],
        goal=Goal(kind="coverage", drones=40),
    )
    return with_operation(scenario, rotation="shared", **operation)


@pytest.mark.parametrize("x", [5000, 6299])
def test_a_retry_gives_nobody_up_unsaid(x):
    plan = solve(far_crowd(x, separation_m=50, duration_s=3600))
    traded = sum(note.values["people"] for note in plan.notes if note.code == "traded")
    assert plan.summary.people_out_of_reach == 0
    assert plan.summary.people_covered + traded == 105


@pytest.mark.parametrize("x", [6799, 6899])
def test_a_plan_is_described_with_its_own_problem(x):
    scenario = far_crowd(x, separation_m=20, duration_s=600).replace(pinned=[(300, 300), (300, 304)])
    summary = solve(scenario).summary
    assert summary.people_covered + summary.people_out_of_reach <= 105


def test_the_bound_says_that_it_keeps_the_pins():
    plan = solve(pinned_at(paper_scenario(users=[[-200, -200, 500], [200, 200, 5]]), [(200, 200)]))
    assert (
        words.coverage_bound(plan)
        == "No plan with 1 hover point that keeps the 1 pinned point covers more than 5 people."
    )


@pytest.mark.parametrize(("altitude_m", "warned"), [(30, True), (100, False)])
def test_a_radius_beyond_the_link_budget_is_noted(altitude_m, warned):
    assert presets.field_operation().radius_m == 525
    plan = solve(on_the_rim(altitude_m=altitude_m))
    assert any("beyond the link budget" in note for note in plan.notes) == warned


def test_a_study_that_is_too_large_says_so_in_the_operators_terms():
    with pytest.raises(InputError, match="cannot be run for 800 drones"):
        run_study(paper_scenario(goal=Goal(kind="coverage", drones=800)), "distance")


def test_a_note_is_a_string_that_a_view_can_word_in_its_units():
    note = copy.deepcopy(Note("above_ceiling", drone="D{1}", launch_s=3, ceiling_m=121.92))
    assert note == "Drone D{1}, launched at 3 s, flies above the 121.9 m ceiling."
    assert worded(note, Units(imperial=True)).endswith("the 400 ft ceiling.")
    assert worded("Plain {text}", Units()) == "Plain {text}"
