"""Carrying a mission on after mishaps."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

import uavplanner_gui as uav
from tests.engine.hills import mountains, over
from tests.engine.mishaps import assert_sound, battery_left, mishap, mission
from tests.engine.test_kit import fits
from tests.scenarios import field_scenario, paper_scenario, pinned_at, with_operation
from uavplanner_gui.model import words

AT_S = 2000.0


@pytest.fixture(scope="module")
def plan():
    return uav.solve(mission(1, drones=8, duration_s=10_800), effort=0.05)


def serving(plan, point):
    return next(f for f in plan.flights for v in f.serves if v.point == point and v.from_s < AT_S < v.to_s)


def by_people(plan):
    return [point.id for point in sorted(plan.points, key=lambda point: point.people)]


def replanned(plan, **report):
    report = uav.Report(**{"at_s": AT_S} | report)
    after = uav.replan(plan, report)
    assert_sound(plan, report, after)
    return after


def lost_s(plan, point):
    return sum(gap.to_s - gap.from_s for gap in plan.gaps if gap.point == point)


@pytest.mark.parametrize("batch", range(10))
def test_200_missions_with_random_mishaps(batch):
    for seed in range(20 * batch, 20 * batch + 20):
        random = np.random.default_rng(seed)
        plan = uav.solve(mission(seed, int(random.integers(3, 7)), duration_s=3000), effort=0.002)
        for _ in range(1 + (seed % 4 == 0)):
            before, plan = plan, uav.replan(plan, report := mishap(plan, random))
            assert_sound(before, report, plan)


def test_no_news_changes_nothing(plan):
    after = replanned(plan)
    assert after.flights == plan.flights and not after.gaps


def test_a_lost_drone_costs_the_fewest_people_their_service(plan, tmp_path):
    least, *_, most = by_people(plan)
    flight = serving(plan, most)
    after = replanned(plan, lost=(flight.drone,))
    assert [f.landing_s for f in after.flights if f.lost] == [
        AT_S
    ] and after.drones_left == plan.summary.drones - 1
    assert 0 < lost_s(after, most) < 600 and lost_s(after, least) == max(
        lost_s(after, p) for p in by_people(plan)
    )
    assert "7 drones keep" in words.answer(after) and "NO SERVICE IN" in words.verdict(after)
    times_s = {flight.launch_s for flight in plan.flights}
    assert sum(flight.launch_s not in times_s for flight in after.flights) <= 6

    uav.save(after, tmp_path / "plan.json")
    assert uav.open_plan(tmp_path / "plan.json") == after


def test_the_replay_takes_only_listed_gaps_and_no_drone_that_is_gone(plan):
    after = replanned(plan, lost=(serving(plan, "P1").drone,))
    first, *others = after.gaps
    shorter = replace(after, gaps=(replace(first, to_s=first.to_s - 1), *others))
    assert [fault.kind for fault in uav.verify(shorter).verdict.faults] == ["gap"]
    gone = replace(after.changes[0], gone=(after.flights[-1].drone,))
    assert {fault.kind for fault in uav.verify(replace(after, changes=(gone,))).verdict.faults} == {"kit"}


def test_a_late_drone_stays_down_and_an_overdue_launch_is_taken_back(plan):
    flight = next(flight for flight in plan.flights if flight.launch_s > AT_S)
    report = uav.Report(at_s=flight.launch_s + 30, unlaunched=(flight.drone,), late_s={flight.drone: 400})
    after = uav.replan(plan, report)
    own = [each.launch_s - flight.launch_s for each in after.flights if each.drone == flight.drone]
    assert after.verdict.status == "verified" and after.gaps and not any(0 <= late_s < 400 for late_s in own)


def test_a_zone_over_a_point_recalls_its_drone_at_once(plan):
    point = plan.point(by_people(plan)[-1])
    after = replanned(plan, zones=(shapely.Point(point.position).buffer(40),))
    recall = f"{serving(plan, point.id).drone} MUST TURN HOME BY T+00:33:20"
    assert any(note.startswith(recall) for note in after.notes[:2])
    assert lost_s(after, point.id) == 10_800 - AT_S
    assert len(after.points) == len(plan.points) + 1 and lost_s(after, after.points[-1].id) < AT_S + 1800


def test_a_flight_that_turns_home_when_it_is_told_keeps_its_reserve(plan):
    after, drone = replanned(plan, wind=(9, 270)), plan.scenario.drone
    recalled = [f for f in after.flights if f.turn_home_s is not None and f.turn_home_s > AT_S]
    assert recalled
    for flight in recalled:
        spared_s = (
            next(f for f in plan.flights if f.launch_s == flight.launch_s).serves[0].to_s - flight.turn_home_s
        )
        left = battery_left(after, flight, AT_S) + spared_s * drone.hover_w / drone.battery_j
        assert left >= plan.scenario.operation.reserve


def test_a_gale_ends_the_mission(plan):
    after = uav.replan(plan, uav.Report(at_s=AT_S, wind=(plan.scenario.drone.max_wind_mps + 1, 0)))
    assert after.flyable and after.flights[-1].launch_s < AT_S and after.summary.people_unbroken == 0
    assert all(f.turn_home_s == AT_S for f in after.flights if f.landing_s > AT_S)


def test_a_large_new_crowd_gets_a_point(plan):
    after = replanned(plan, crowds=(uav.Cluster((-900, 700), 400, 50),))
    assert after.points[-1].people >= 400 and lost_s(after, after.points[-1].id) < AT_S + 900


def test_a_new_points_gap_is_felt_from_its_own_report(plan, tmp_path):
    after = replanned(plan, crowds=(uav.Cluster((-900, 700), 400, 50),))
    uav.save(uav.replan(after, uav.Report(at_s=AT_S + 2000)), tmp_path / "plan.json")
    later, new = uav.open_plan(tmp_path / "plan.json"), after.points[-1].id
    first, felt = (next(gap for gap in gaps if gap.point == new) for gaps in (later.gaps, later.felt_gaps))
    assert (first.from_s, felt.from_s, felt.to_s) == (0, AT_S, first.to_s)


def test_a_drone_lost_just_after_its_launch_does_not_make_its_pad_busy(plan):
    flight = plan.flights[-10]
    after = uav.replan(plan, uav.Report(at_s=flight.launch_s + 5, lost=(flight.drone,)))
    assert "busy_pad" not in [note.code for note in after.notes]


def test_the_kit_holds_when_a_battery_goes_down_with_its_drone():
    plan = uav.solve(with_operation(mission(1, 8, 10_800), batteries=18, chargers=8, crews=1), effort=0.02)
    after = replanned(plan, lost=(serving(plan, "P1").drone,))
    (lost,) = [flight for flight in after.flights if flight.lost]
    assert fits(after, 18, 8, 1) and lost.battery not in {
        f.battery for f in after.flights if f.launch_s > AT_S
    }


def test_those_behind_a_relay_share_its_gap():
    scenario = pinned_at(mission(1), [(-600, 0), (100, 0)])
    mesh = {"range_m": 1000, "frequency_hz": 2.4e9, "mast_m": 10}
    plan = uav.solve(scenario.replace(radio=scenario.radio.replace(backhaul=mesh)))
    after = replanned(plan, lost=(serving(plan, "P1").drone,))
    assert plan.point("P2").via == "P1" and {gap.point for gap in after.gaps if gap.from_s == AT_S} == {
        "P1",
        "P2",
    }


@pytest.mark.parametrize(
    "scenario",
    [
        paper_scenario(),
        field_scenario(origin=(179.999, -17)),
        over(mountains(3, 200), [[0, 0, 50], [-500, 900, 20]], goal=uav.Goal(kind="coverage", points=2)),
    ],
    ids=["paper", "antimeridian", "hills"],
)
def test_other_worlds(scenario):
    plan = uav.solve(with_operation(scenario, duration_s=7200), effort=0.02)
    plan = uav.replan(plan, uav.Report(at_s=AT_S, lost=(serving(plan, "P1").drone,)))
    after = uav.replan(plan, uav.Report(at_s=AT_S + 900, wind=(3, 10)))
    assert (plan.verdict.status, after.verdict.status) == ("verified", "verified")
    assert after.flights[-1].launch_s > 4000 and sum(flight.lost for flight in after.flights) == 1


@pytest.mark.parametrize(
    ("report", "cause"),
    [
        ({"at_s": 10_801}, "outside the mission"),
        ({"at_s": -9999}, "outside the mission"),
        ({"at_s": float("nan")}, "outside the mission"),
        ({"lost": ("D99",)}, "no drone 'D99'"),
        ({"late_s": {"D1": -5}}, "cannot be -5 s late"),
        ({"wind": (-1, 0)}, "wind"),
        ({"crowds": (uav.Cluster((5000, 0), 10, 10),)}, "outside the service area"),
    ],
)
def test_a_bad_report_is_refused(plan, report, cause):
    with pytest.raises(uav.InputError, match=cause):
        uav.replan(plan, uav.Report(**{"at_s": AT_S} | report))


def test_time_does_not_run_backwards(plan):
    with pytest.raises(uav.InputError, match="Give a later time"):
        uav.replan(replanned(plan), uav.Report(at_s=AT_S - 1))


def test_the_last_drone_is_lost(plan):
    after = replanned(plan, lost=tuple({flight.drone for flight in plan.flights}))
    assert after.drones_left == 0 and all(lost_s(after, point.id) == 10_800 - AT_S for point in plan.points)


def test_a_spare_that_the_plan_did_not_need_takes_a_grounded_drones_place(plan):
    plan = replace(plan, scenario=plan.scenario.replace(goal=uav.Goal(kind="coverage", drones=10)))
    after = replanned(plan, grounded=("D2",))
    assert not after.gaps and after.drones_left == 8 and after.summary.drones == 9
    assert any(note.endswith("had not needed: D9.") for note in after.notes)
