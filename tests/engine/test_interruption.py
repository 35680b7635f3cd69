import itertools
import threading

import pytest

from tests.scenarios import field_scenario, with_operation
from uavplanner_gui.engine import comparisons
from uavplanner_gui.engine import solve as engine
from uavplanner_gui.engine.interruption import checkpoint, interruptible
from uavplanner_gui.engine.verify import verify
from uavplanner_gui.model.errors import CancelledError


def short_mission():
    return with_operation(field_scenario(), duration_s=1800)


def test_each_block_ends_only_by_its_own_condition():
    went_on = []
    with pytest.raises(CancelledError), interruptible(lambda: True):
        try:
            with interruptible(lambda: False):
                checkpoint()
        except CancelledError:
            went_on.append("after the inner block")
    checkpoint()
    assert not went_on


@pytest.mark.parametrize("share", [0, 0.3, 0.6, 0.9, 1])
def test_an_interrupted_solve_or_check_gives_no_verdict_at_all(share):
    plan = engine.solve(short_mission(), effort=0.01)
    for work in (lambda: engine.solve(plan.scenario, should_stop=lambda: True), lambda: verify(plan)):
        looks = itertools.count()
        with interruptible(lambda looks=looks: next(looks) < 0):
            work()
        last, looks = int(share * 0.8 * next(looks)), itertools.count()
        with pytest.raises(CancelledError), interruptible(lambda looks=looks, last=last: next(looks) >= last):
            work()


def test_a_stop_during_the_comparisons_keeps_the_verified_plan(monkeypatch):
    comparing, ended = threading.Event(), threading.Event()

    def endless(plan, problem):
        comparing.set()
        try:
            while True:
                checkpoint()
                ended.wait(0.005)
        finally:
            ended.set()

    monkeypatch.setattr(comparisons, "compare", endless)
    plan = engine.solve(short_mission(), effort=0.01, should_stop=comparing.is_set)
    assert (plan.verdict.status, plan.summary.stop_reason) == ("verified", "converged")
    assert plan.summary.people_upper_bound is None and ended.wait(30)
