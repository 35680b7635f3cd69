"""Plans within the team's batteries, chargers and crews."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import uavplanner_gui as uav
from tests.engine.mishaps import mission
from tests.scenarios import paper_scenario, with_operation
from uavplanner_gui.engine.replay import replay
from uavplanner_gui.model.kit import Usage

SCENARIO = with_operation(mission(1, drones=10, duration_s=10_800), radius_m=120)


def solved(drones=10, **kit):
    scenario = SCENARIO.replace(goal=uav.Goal(kind="coverage", drones=drones))
    return uav.solve(with_operation(scenario, **kit), effort=0.02)


def batteries_by_the_second(launches_s, landings_s, chargers, recharge_s):
    """Count one in whenever a launch finds none full."""
    used = full = waiting = 0
    charging = []
    for second in range(min(launches_s), max(launches_s) + 1):
        waiting += landings_s.count(second)
        full += charging.count(second)
        charging = [until for until in charging if until > second]
        while waiting and len(charging) < chargers:
            waiting, charging = waiting - 1, [*charging, second + recharge_s]
        for _ in range(launches_s.count(second)):
            used, full = used + (not full), max(0, full - 1)
    return used


def fits(plan, batteries=999, chargers=999, crews=999):
    launches_s = [int(flight.launch_s // 1) + 1 for flight in plan.flights]
    landings_s = [int(flight.landing_s // 1) + 20 for flight in plan.flights]
    recharge_s = int(plan.scenario.drone.recharge_s)
    at_once = max(sum(0 <= b.launch_s - a.launch_s < 80 for b in plan.flights) for a in plan.flights)
    return (
        at_once <= crews
        and batteries_by_the_second(launches_s, landings_s, chargers, recharge_s) <= batteries
    )


@pytest.fixture(scope="module")
def unlimited():
    return {drones: solved(drones) for drones in range(2, 11)}


@given(
    st.lists(st.tuples(st.integers(0, 300), st.integers(1, 60)), min_size=1, max_size=25), st.integers(1, 6)
)
def test_the_queue_for_the_chargers(flights, chargers):
    scenario = with_operation(SCENARIO, late_s=0).replace(drone=SCENARIO.drone.replace(recharge_s=40))
    launches_s, landings_s = [at for at, _ in flights], [at + length for at, length in flights]
    usage = Usage(scenario, np.sort(launches_s), np.sort(landings_s))
    assert usage.batteries(chargers) == batteries_by_the_second(launches_s, landings_s, chargers, 40)


@pytest.mark.parametrize("kit", [{"batteries": 15}, {"batteries": 24, "chargers": 5}])
def test_the_plan_fits_and_no_smaller_fleet_that_fits_does_better(kit, unlimited):
    plan = solved(**kit)
    assert plan.verdict.status == "verified" and fits(plan, **kit) and not fits(unlimited[10], **kit)
    rivals = [each.summary.people_covered for each in unlimited.values() if fits(each, **kit)]
    assert plan.summary.people_covered >= max(rivals)
    assert len({flight.battery for flight in plan.flights}) <= kit.get("batteries", 999)


def test_launches_are_spread_and_a_crew_is_kept_nearly_busy(unlimited):
    assert all(fits(plan, crews=2) for plan in unlimited.values())
    many, one = solved(26), solved(26, crews=1)
    assert not fits(many, crews=1) and fits(many, crews=many.logistics.crews)
    assert one.verdict.status == "verified" and fits(one, crews=1)
    assert one.logistics.launches_per_hour > 0.75 * 3600 / 80
    crowded = replace(many, scenario=with_operation(many.scenario, crews=1))
    assert {fault.message.code for fault in replay(crowded).faults} == {"too_few_crews"}


def test_what_is_said_to_be_lacking_buys_what_is_promised():
    plan = solved(batteries=15)
    (note,) = [note for note in plan.notes if note.code == "kit_binds"]
    more = solved(batteries=15 + int(note.values["more"].split()[0]))
    assert more.summary.people_covered - plan.summary.people_covered >= note.values["people"] > 0


def test_a_kit_too_small_for_one_point_is_told_the_least(unlimited):
    least = next(count for count in range(1, 20) if fits(unlimited[2], batteries=count))
    with pytest.raises(uav.InfeasibleError, match=f"takes at least {least} batteries"):
        solved(batteries=2)
    assert solved(batteries=least).verdict.status == "verified"


@pytest.mark.parametrize(
    ("kit", "code"),
    [
        ({"batteries": 10}, "too_few_batteries"),
        ({"chargers": 1}, "battery_not_full"),
    ],
)
def test_the_replay_holds_a_plan_to_the_kit(kit, code, unlimited):
    plan = replace(unlimited[10], scenario=with_operation(SCENARIO, **kit))
    assert {fault.message.code for fault in replay(plan).faults} == {code}


def test_the_replay_follows_each_battery_by_name(unlimited):
    first, second, *others = unlimited[4].flights
    plan = replace(unlimited[4], flights=(first, replace(second, battery=first.battery), *others))
    assert "battery_not_full" in {fault.message.code for fault in replay(plan).faults}


def test_one_crew_starts_the_papers_mission_one_drone_after_another():
    plan = uav.solve(with_operation(paper_scenario(), crews=1, duration_s=7200), effort=0.05)
    assert plan.verdict.status == "verified" and len(plan.points) == 4
    assert np.diff([flight.launch_s for flight in plan.flights]).min() >= 60 - 1e-3
