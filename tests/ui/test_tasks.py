import subprocess
import sys
import threading
import time

import pytest
import shiboken6
from PySide6.QtCore import QObject

from uavplanner_gui.model.errors import CancelledError, InputError
from uavplanner_gui.ui import tasks
from uavplanner_gui.ui.tasks import Task


def until_stopped(report, should_stop):
    while not should_stop():
        time.sleep(0.002)
    return "stopped"


def test_work_runs_elsewhere_and_signals_arrive_in_order_in_the_gui_thread(qtbot):
    def work(report, should_stop):
        report(1)
        report(2)
        return threading.get_ident()

    seen = []
    task = Task()
    for signal in (task.progressed, task.succeeded):
        signal.connect(lambda value: seen.append((value, threading.get_ident())))
    task.start(work)
    qtbot.waitUntil(lambda: not task.running)
    here = threading.get_ident()
    assert [thread for _, thread in seen] == [here] * 3
    assert [value for value, _ in seen[:2]] == [1, 2]
    assert seen[2][0] != here


@pytest.mark.parametrize(
    ("error", "problem", "crashes"),
    [(InputError("Too far"), "Too far", 0), (CancelledError("Stopped"), "", 0), (ZeroDivisionError(), "", 1)],
)
def test_an_error_is_delivered_and_told_from_a_fault(qtbot, error, problem, crashes):
    def work(report, should_stop):
        raise error

    task, crashed = Task(), []
    task.crashed.connect(crashed.append)
    with qtbot.waitSignal(task.failed) as caught:
        task.start(work)
    assert (caught.args, task.problem, crashed) == ([error], problem, [error] * crashes)


def delivered(qtbot, task):
    seen = []
    task.progressed.connect(seen.append)
    task.succeeded.connect(seen.append)
    qtbot.waitUntil(lambda: not task.running and not tasks.busy())
    qtbot.wait(10)
    return seen


def test_starting_again_drops_even_what_was_already_sent(qtbot):
    task = Task()
    task.start(lambda report, should_stop: report("old"))
    tasks.stop_all()  # it has ended, and its signals wait in the event queue
    task.start(lambda *_: "new")
    assert delivered(qtbot, task) == ["new"]


def test_of_queued_work_only_the_last_gets_its_turn(qtbot):
    task = Task()
    for number in range(4):
        task.queue(lambda *_, number=number: number)
    assert delivered(qtbot, task) == [0, 3]


def test_a_closed_task_has_ended_and_takes_no_more(qtbot):
    task = Task()
    task.start(until_stopped)
    task.queue(lambda *_: "queued")
    task.close()
    assert not tasks.busy()
    task.queue(lambda *_: "late")
    assert delivered(qtbot, task) == []


def test_a_stopped_task_still_delivers_and_can_start_again(qtbot):
    task = Task()
    for _ in range(2):
        task.start(until_stopped)
        with qtbot.waitSignal(task.succeeded) as caught:
            task.stop()
        assert caught.args == ["stopped"]


def test_deleting_the_parent_stops_the_work_and_delivers_nothing(qtbot):
    parent, seen = QObject(), []
    task = Task(parent)
    task.succeeded.connect(seen.append)
    task.start(until_stopped)
    shiboken6.delete(parent)
    qtbot.waitUntil(lambda: not tasks.busy())
    qtbot.wait(10)
    assert seen == []


def test_stop_all_waits():
    task = Task()
    task.start(until_stopped)
    assert tasks.busy()
    tasks.stop_all()
    assert not tasks.busy()


def test_workers_that_start_together_find_the_engine_whole():
    script = """
from PySide6.QtCore import QCoreApplication
from uavplanner_gui.ui import tasks

def work(report, should_stop):
    print(hasattr(sys.modules["uavplanner_gui.engine.solve"], "solve"), end="")

application, workers = QCoreApplication(), [tasks.Task(), tasks.Task()]
for worker in workers:
    worker.start(work)
tasks.stop_all()
"""
    assert subprocess.check_output([sys.executable, "-c", f"import sys{script}"]) == b"TrueTrue"
