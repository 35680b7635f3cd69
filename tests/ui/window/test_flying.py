from dataclasses import replace
from datetime import timedelta
from functools import cache

import pytest
import shapely

from tests.engine.mishaps import mission
from tests.scenarios import with_operation
from tests.ui.results.hands import cells, open_tab
from tests.ui.results.plans import FAULT
from tests.ui.wall_clock import NOON
from uavplanner_gui import Cluster, Report, api
from uavplanner_gui.engine import replan as engine
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.ui.flying.edits import with_edits
from uavplanner_gui.ui.results.groups import ENTRIES


@cache
def flown():
    return solve(mission(1, drones=5, duration_s=3000))


def serving(plan, time_s):
    return next(f for f in plan.flights if f.serves[0].from_s < time_s < f.serves[0].to_s)


def zone_over(plan, flight):
    return shapely.Point(plan.point(flight.serves[0].point).position).buffer(80, quad_segs=1)


@pytest.fixture
def resting(wall, operator):
    wall.after_s = 300
    operator.window.documents.replace(flown(), None)
    return operator


@pytest.fixture
def flying(resting):
    """Five minutes into the service."""
    resting.workspace.set_mission_start(NOON)
    return resting


def report(operator, kind, drone=None, go="Replan", typed=()):
    def answer(dialog):
        operator.press(kind, dialog)
        if drone:
            operator.choose("Drone", drone, dialog)
        for name, text in typed:
            operator.type(name, text, None, dialog)
        operator.press(go, dialog)

    with operator.answering(answer):
        operator.press("Report…")
    operator.until(lambda: not operator.window.replanner.task.running)


def test_a_lost_drone_from_the_first_tick_to_a_restart(flying, open_window):
    workspace, stage, first = flying.workspace, flying.window.stage, flown().flights[0]
    page = open_tab(stage.results, "Next launches")
    assert cells(page.table)[0][2:4] == [first.drone, first.battery]
    flying.press(f"Tick off {first.drone}")
    assert cells(page.table)[0][2] != first.drone
    ticks, victim = workspace.ticks, serving(flown(), 300)

    report(flying, "A drone is lost", victim.drone)
    plan = workspace.plan
    assert [(f.drone, f.landing_s) for f in plan.flights if f.lost] == [(victim.drone, 300)]
    assert (workspace.stale, workspace.mission_start, workspace.ticks) == (False, NOON, ticks)
    assert victim.drone not in [row[2] for row in cells(page.table)]
    assert not page.warning.isVisible()
    assert flying.reads("Replanned at 12:05:00") and flying.reads("Verified, with gaps")
    assert flying.reads(": export again.")
    flying.press("Show the changes")
    gaps = cells(open_tab(stage.results, "Changes").table)
    assert [victim.serves[0].point, "12:05:00"] in [[row[0], row[2]] for row in gaps]

    path = flying.window.autosave.path  # what a crash would leave
    flying.until(lambda: path.exists() and api.open_snapshot(path).plan.changes)
    with flying.answering("Discard"):
        flying.window.close()
    again = open_window()
    assert again.reads("A countdown was running")
    again.press("Recover")
    again.until(lambda: again.workspace.flying)
    assert (again.workspace.mission_start, again.workspace.ticks) == (NOON, ticks)
    assert (again.workspace.plan.changes, len(again.workspace.plan.gaps)) == (plan.changes, len(plan.gaps))
    assert cells(open_tab(again.window.stage.results, "Next launches").table) == cells(page.table)


def test_an_overdue_launch_that_is_reported_late_has_not_flown(flying, wall):
    late = flown().flights[1]
    wall.after_s = late.launch_s + 15
    report(flying, "A launch is late", late.drone, typed=[("Minutes late", "4")])
    launches_s = [f.launch_s for f in flying.workspace.plan.flights if f.drone == late.drone]
    assert min(launches_s) >= late.launch_s + 240 - 1e-6


def test_a_new_zone_recalls_a_drone_until_that_is_ticked_off(flying):
    workspace, victim = flying.workspace, serving(flown(), 300)
    workspace.edit(workspace.scenario.replace(no_fly=[zone_over(flown(), victim)]), "Draw a zone")
    flying.until(lambda: workspace.plan.changes)
    bar = flying.window.stage.recalls
    assert not workspace.stale and bar.isVisible()
    assert bar.order.text().startswith(f"{victim.drone} MUST TURN HOME BY 12:05:00")
    assert bar.countdown.text() == "NOW"
    flying.press(f"{victim.drone} has turned home")
    assert not (bar.isVisible() and bar.order.text().startswith(victim.drone))
    workspace.undo()
    assert workspace.fresh_plan is flown()


def test_a_what_if_takes_a_typed_time_and_a_crowd_from_the_map(resting):
    report(resting, "There is a new crowd", go="Go to the map", typed=[("Mission time", "0:20:00")])
    resting.click_map((300, 300))
    resting.until(lambda: resting.workspace.plan is not flown())
    plan = resting.workspace.fresh_plan
    assert (plan.replanned_s, len(plan.scenario.clusters)) == (1200, 1)
    resting.click_map((-300, 300))  # an ordinary edit again
    assert not resting.await_plan().changes


def test_a_wind_edit_is_replanned_and_a_mission_flown_again_has_no_ticks(flying, wall):
    workspace = flying.workspace
    workspace.edit(with_operation(workspace.scenario, wind_mps=6), "Change the wind")
    flying.until(lambda: workspace.plan.changes)
    assert (workspace.fresh_plan.replanned_s, workspace.scenario.operation.wind_mps) == (300, 6)
    workspace.set_ticks(frozenset({"D1 launched 0"}))
    wall.after_s = 9000
    workspace.set_mission_start(NOON + timedelta(hours=4))
    assert not workspace.ticks


def test_a_time_outside_the_mission_is_refused(resting):
    def answer(dialog):
        resting.type("Mission time", "T+09:00:00", within=dialog)
        assert resting.reads("T+09:00:00 is outside the mission", dialog)
        assert resting.reads("until service ends at T+00:50:00.", dialog)
        resting.press("Cancel", dialog)

    with resting.answering(answer):
        resting.press("Report…")
    assert resting.workspace.fresh_plan is flown()


def test_a_report_before_the_first_launch_is_told_what_to_do_instead(flying, wall):
    wall.after_s = flown().flights[0].launch_s - 60
    flying.press("Report…")
    assert flying.reads("no mission to carry on yet")


def test_a_report_says_where_each_drone_is(flying):
    victim = serving(flown(), 300)
    report(flying, "A drone is lost", f"{victim.drone}, in the air for {victim.serves[0].point}")
    assert list(flying.workspace.plan.drones_gone) == [victim.drone]


def test_a_new_points_gap_starts_at_the_report(wall, operator):
    before = solve(mission(1, drones=5, duration_s=3000).replace(goal=Goal(kind="coverage", points=1)))
    spare = replace(before, scenario=before.scenario.replace(goal=Goal(kind="coverage", drones=6)))
    plan = engine.replan(spare, Report(at_s=1200, crowds=(Cluster((-300, -300), 5000, 10),)))
    operator.window.documents.replace(plan, None)
    [new] = plan.points[len(before.points) :]
    rows = cells(open_tab(operator.window.stage.results, "Changes").table)
    assert next(row[2] for row in rows if row[0] == new.id) == "T+00:20:00"


def test_an_export_shows_its_countdown_and_is_outdated_by_another_start(resting, tmp_path):
    with resting.answering(resting.exports(tmp_path, "60.17, 24.94")):
        resting.press("Export all…")
    assert resting.reads("Next launch in") and resting.reads("This plan has been exported.")
    resting.press("First launch now")
    assert resting.reads("The start has moved since the export")


def test_a_refused_edit_is_taken_back(flying):
    workspace = flying.workspace
    workspace.edit(workspace.scenario.replace(clusters=[Cluster((5000, 0), 50, 10)]), "Place people")
    flying.until(lambda: flying.reads("outside the service area"))
    assert workspace.fresh_plan is flown() and workspace.history.undo_label is None


def test_a_replan_that_fails_its_check_is_not_adopted(flying, monkeypatch):
    failed = replace(flown(), verdict=replace(flown().verdict, faults=(FAULT,)))
    monkeypatch.setattr(engine, "replan", lambda plan, report: failed)
    report(flying, "The wind has changed")
    assert flying.reads("failed its check") and flying.workspace.fresh_plan is flown()


def test_other_edits_and_plan_again_ask_first(flying):
    workspace = flying.workspace
    workspace.edit(workspace.scenario.replace(station=(-1100, 0)), "Move the station")
    flying.until(lambda: flying.reads("has not followed this edit"))
    flying.qtbot.wait(100)
    assert workspace.plan is flown() and not workspace.running
    flying.press("Take the edit back")
    with flying.answering("Cancel"):
        flying.press("Plan again")
    assert workspace.fresh_plan is flown() and workspace.flying and not workspace.running
    with flying.answering("End the countdown"):
        flying.press("Plan again")
    assert workspace.mission_start is None
    assert flying.await_plan() is not flown()


def test_which_edits_amount_to_a_report():
    scenario, now = flown().scenario, Report(at_s=1)
    windy = with_operation(scenario, wind_mps=7, wind_from_deg=90)
    more = windy.replace(users=[*scenario.users, (1, 2, 30)])
    assert with_edits(flown(), more, now)[1] == Report(at_s=1, wind=(7, 90), crowds=(Cluster((1, 2), 30, 0),))
    for other in (with_operation(windy, duration_s=99), scenario.replace(users=scenario.users[1:])):
        assert with_edits(flown(), other, now) is None


def test_every_page_shows_a_replanned_plan(flying):
    plan, workspace, window = flown(), flying.workspace, flying.window
    first = plan.flights[0]
    climbing = engine.replan(plan, Report(at_s=first.launch_s + 3, lost=(first.drone,)))
    crowded = engine.replan(plan, Report(at_s=200, crowds=(Cluster((-700, -600), 900, 60),)))
    zoned = engine.replan(crowded, Report(at_s=400, zones=(zone_over(plan, serving(plan, 400)),)))
    ending = engine.replan(zoned, Report(at_s=2999, lost=("D2", "D3", "D4")))
    assert climbing.flights[0].serves[0].from_s == climbing.flights[0].serves[0].to_s
    assert not ending.sorties and len(crowded.points) > len(plan.points)
    assert any(circle.drones == 0 for circle in crowded.circles)
    for each in (climbing, zoned, ending):
        workspace.carry_on(each)
        workspace.keep(each)
        for time_s, entry in enumerate(ENTRIES.values()):
            open_tab(window.stage.results, entry.title)
            workspace.set_mission_time(first.launch_s + 1 + 60 * time_s)
            window.grab()
        assert window.stage.answer.verdict.text().startswith("Verified, with gaps")
        assert set(window.stage.map.state.scene.picture.outages) == {
            gap.point for gap in each.gaps if gap.to_s > each.replanned_s
        }
