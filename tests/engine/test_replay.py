from dataclasses import replace

import numpy as np
import pytest
import shapely

from tests.scenarios import field_scenario, paper_scenario, pinned_at, with_operation
from uavplanner_gui.engine.logistics import logistics
from uavplanner_gui.engine.replay import replay
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.engine.verify import verify
from uavplanner_gui.model import words
from uavplanner_gui.model.errors import InfeasibleError
from uavplanner_gui.model.notes import Note
from uavplanner_gui.model.plan import Footprint, Pad, Visit


@pytest.fixture(scope="module")
def plan():
    return solve(field_scenario())


@pytest.fixture(scope="module")
def simple():
    """One point 1000 m west of the station: 200 s of travel, and a stay of 1122.152 s."""
    scenario = paper_scenario(station=(1000, 0))
    return solve(with_operation(pinned_at(scenario, [(0, 0)]), reserve=0.2, handover_s=30))


def kinds(plan):
    return {fault.kind for fault in replay(plan).faults}


def with_flight(plan, index, flight):
    return replace(plan, flights=(*plan.flights[:index], flight, *plan.flights[index + 1 :]))


def with_circle(plan, **changes):
    return replace(plan, circles=(replace(plan.circles[0], **changes), *plan.circles[1:]))


def with_point(plan, **changes):
    return replace(plan, points=(replace(plan.points[0], **changes), *plan.points[1:]))


def delayed(flight, delay_s):
    serves = tuple(Visit(v.point, v.from_s + delay_s, v.to_s + delay_s) for v in flight.serves)
    return replace(flight, track=flight.track + np.array([delay_s, 0, 0, 0]), serves=serves)


def test_a_sound_plan_passes(plan):
    assert replay(plan).status == "verified"


def test_any_dropped_flight_is_a_gap(plan):
    for index in range(len(plan.flights)):
        assert "gap" in kinds(replace(plan, flights=plan.flights[:index] + plan.flights[index + 1 :]))


def test_a_missing_drone(plan):
    assert kinds(replace(plan, summary=replace(plan.summary, drones=plan.summary.drones - 1))) == {"fleet"}
    doubled_up = tuple(
        replace(flight, drone="D1") if flight.drone == "D2" else flight for flight in plan.flights
    )
    assert kinds(replace(plan, flights=doubled_up)) == {"turnaround"}


def test_an_overlong_hover(simple):
    track = np.array(simple.flights[3].track)
    track[3:, 0] += 5
    longer = replace(simple.flights[3], track=track, sortie="longer", waypoints=())
    (fault,) = replay(with_flight(simple, 3, longer)).faults
    assert fault.kind == "battery" and "19.7%" in fault.message  # 5 s at 200 W is 0.28 % of 97.58 Wh


@pytest.mark.parametrize(("south_m", "found"), [(-5, {"zone"}), (9, {"zone"}), (11, set())])
def test_a_zone_across_or_beside_the_route(simple, south_m, found):
    scenario = simple.scenario.replace(no_fly=[shapely.box(500, south_m, 501, 50)])
    assert kinds(replace(simple, scenario=scenario)) == found


def test_a_zone_crossing_at_real_coordinates():
    straight = solve(field_scenario(no_fly=()))
    assert kinds(replace(straight, scenario=field_scenario())) == {"zone"}


@pytest.mark.parametrize(("delay_s", "found"), [(10, {"handover"}), (31, {"gap"})])
def test_a_late_launch(simple, delay_s, found):
    assert kinds(with_flight(simple, 3, delayed(simple.flights[3], delay_s))) == found


@pytest.mark.parametrize(
    ("section", "changes", "kind"),
    [
        ("operation", {"wind_mps": 6}, "track"),
        ("operation", {"wind_from_deg": 90}, "track"),
        ("operation", {"duration_s": 9000}, "gap"),
        ("operation", {"altitude_m": 70, "ceiling_m": 95}, "track"),
        ("drone", {"max_wind_mps": 3}, "track"),
        ("drone", {"climb_mps": 4}, "track"),
        ("drone", {"turnaround_s": 900}, "turnaround"),
        ("drone", {"battery_wh": 470}, "battery"),
    ],
)
def test_flights_made_for_other_conditions(plan, section, changes, kind):
    settings = getattr(plan.scenario, section).replace(**changes)
    assert kind in kinds(replace(plan, scenario=plan.scenario.replace(**{section: settings})))


def test_serving_from_the_wrong_place_or_from_the_ground(simple):
    assert kinds(replace(simple, points=(replace(simple.points[0], position=(0, 5)),))) == {"gap"}
    flight = simple.flights[3]
    early = replace(flight, serves=(replace(flight.serves[0], from_s=flight.launch_s - 1),))
    assert kinds(with_flight(simple, 3, early)) == {"gap"}


def test_flights_that_share_a_mission_file_must_be_alike(simple):
    assert kinds(
        with_flight(simple, len(simple.flights) - 1, replace(simple.flights[-1], sortie="C1-P1"))
    ) == {"track"}


@pytest.mark.parametrize("change", [{"x": 30}, {"height_m": 90}, {"hold_s": 7}, {"speed_mps": 9}])
def test_a_mission_must_be_the_one_that_the_track_follows(simple, change):
    def edited(flight):
        first, second, third, *rest = flight.waypoints
        return replace(flight, waypoints=(first, second, third._replace(**change), *rest))

    assert kinds(replace(simple, flights=tuple(map(edited, simple.flights)))) == {"track"}


def test_a_track_that_does_not_land_fails(simple):
    cut = replace(simple.flights[3], track=simple.flights[3].track[:-1], sortie="cut", waypoints=())
    assert kinds(with_flight(simple, 3, cut)) == {"track"}


def test_bounds_and_notes_are_worked_out_afresh(plan):
    false = replace(plan.summary, people_upper_bound=1, people_out_of_reach=7, drones_paper_rotation=99)
    notes = (Note("out_of_range", people=7), "The bridge is closed.")
    again = verify(replace(plan, summary=false, notes=notes))
    assert (again.summary, again.notes) == (plan.summary, (*plan.notes, "The bridge is closed."))


def test_a_head_on_meeting_is_found_between_the_rows(simple):
    # The relief is on station 30 s before the other leaves; 80 s later than that, they meet 250 m out.
    first, second = simple.flights[2], delayed(simple.flights[3], 80)
    scenario = with_operation(simple.scenario, separation_m=10)
    (conflict,) = replay(replace(simple, scenario=scenario, flights=(first, second))).conflicts
    assert conflict.time_s == pytest.approx(first.serves[0].to_s + 25)
    assert (*conflict.position, conflict.height_m, conflict.distance_m) == pytest.approx(
        (250, 0, 100, 0), abs=1e-6
    )


def test_slack_by_hand(simple):
    # The reserve, 70,257.6 J, buys 292.74 s of cruise. The mission keeps its 10 m/s against
    # the wind for 100 s, at (1 + w/10)³ times the power, and gains nothing on the way back.
    slack = simple.verdict.slack
    assert (slack.late_launch_s, slack.battery_wear) == pytest.approx((30, 0.2))
    assert slack.extra_wind_mps == pytest.approx(10 * (3.9274 ** (1 / 3) - 1), abs=0.011)


def test_logistics_by_hand(simple):
    # A launch every 1092.152 s; a battery is aloft for 1362.152 s and then charges for 3600 s.
    scenario = simple.scenario.replace(drone=simple.scenario.drone.replace(recharge_s=3600))
    needs = logistics(replace(simple, scenario=scenario))
    assert (needs.batteries, needs.chargers) == (5, 4)
    assert needs.launches_per_hour == pytest.approx(3600 / 1092.152)
    assert needs.peak_charging_w == pytest.approx(4 * 0.8 * 97.58)
    assert needs.mean_charging_w == pytest.approx(0.8 * 97.58 * 3600 / 1092.152, rel=0.02)


def test_batteries_that_charge_within_the_turnaround_stay_one_a_drone(simple):
    assert (simple.logistics.batteries, simple.logistics.chargers) == (2, 1)


@pytest.mark.parametrize(
    ("forge", "message"),
    [
        (lambda p: replace(p, summary=replace(p.summary, people_covered=900)), "people covered as 900"),
        (
            lambda p: with_circle(p, routes=tuple((r[0], r[len(r) // 2], r[0]) for r in p.circles[0].routes)),
            "routes",
        ),
        (lambda p: with_circle(p, routes=p.circles[0].routes[1:]), "routes"),
        (lambda p: with_circle(p, length_m=10), "length of circle"),
        (lambda p: with_circle(p, efficiency_bit_per_j=1), "efficiency of circle"),
        (lambda p: with_point(p, height_m=101), "height of point"),
        (lambda p: with_point(p, footprint=Footprint(251)), "radius of point"),
        (lambda p: replace(p, pads=(*p.pads, Pad("Far", (13.07, 43.14)))), "Pad Far"),
        (lambda p: replace(p, scenario=p.scenario.replace(pinned=[(13.07, 43.14)])), "Pinned point 1"),
        (lambda p: replace(p, summary=replace(p.summary, efficiency_bit_per_j=1e9)), "efficiency"),
        (
            lambda p: replace(p, circles=(replace(p.circles[0], hover_s=5000), *p.circles[1:])),
            "hovers for 5000 s",
        ),
        (lambda p: replace(p, scenario=with_operation(p.scenario, radius_m=100)), "people covered"),
        (lambda p: replace(p, scenario=with_operation(p.scenario, wind_mps=14)), "wind"),
        (
            lambda p: replace(p, points=(replace(p.points[0], position=(13.2, 43.14)), *p.points[1:])),
            "outside",
        ),
    ],
)
def test_a_false_figure_fails_the_plan(plan, forge, message):
    checked = verify(forge(plan))
    assert any(message in fault.message for fault in checked.verdict.faults)
    assert "must not be flown" in words.answer(checked) and words.verdict(checked).startswith("FAILED")
    with pytest.raises(InfeasibleError, match="must not be flown"):
        checked.require_flyable()


def test_a_plan_without_flights_is_scheduled_and_then_checked(plan):
    assert verify(replace(plan, flights=(), pads=())).verdict.status == "verified"
    short = replace(plan.circles[0], drones=plan.circles[0].drones - 1)
    assert verify(replace(plan, flights=(), circles=(short, *plan.circles[1:]))).verdict.status == "failed"
