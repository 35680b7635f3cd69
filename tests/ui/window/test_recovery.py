import subprocess
import sys
import textwrap
from datetime import UTC, datetime

import pytest

from tests.ui.window.operator import small_plan
from uavplanner_gui import api
from uavplanner_gui.files.snapshot import Snapshot, write_snapshot
from uavplanner_gui.model.parameters import Goal
from uavplanner_gui.ui.controllers import autosave

# The real program, with an operator who types, and then meets an error that nothing catches.
VICTIM = """
    import sys
    from pathlib import Path
    from PySide6.QtCore import Qt, QTimer
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication, QLineEdit
    from uavplanner_gui.ui import app

    def work():
        [window] = [each for each in QApplication.topLevelWidgets() if each.inherits("QMainWindow")]
        while window.documents.path is None:
            QApplication.processEvents()
        [field] = [each for each in window.findChildren(QLineEdit) if each.accessibleName() == "Hover points"]
        field.selectAll()
        QTest.keyClicks(field, "11")
        QTest.keyClick(field, Qt.Key.Key_Return)
        window.autosave.written.connect(lambda: print("autosaved", flush=True))
        raise RuntimeError("uncaught")

    application = QApplication([])
    QTimer.singleShot(0, work)
    QTimer.singleShot(120_000, lambda: application.exit(1))
    app.run(Path(sys.argv[1]))
"""


@pytest.fixture(autouse=True)
def quick_autosave(monkeypatch):
    monkeypatch.setattr(autosave, "DELAY_MS", 10)


def autosaves():
    return sorted(autosave.autosave_dir().glob("*.autosave"))


def leave_behind(name, snapshot):
    autosave.autosave_dir().mkdir(parents=True, exist_ok=True)
    write_snapshot(snapshot, autosave.autosave_dir() / f"{name}.autosave")


def test_work_is_recovered_after_the_process_is_killed(open_window, home, tmp_path):
    path, scenario = tmp_path / "mission.json", small_plan().scenario
    api.save(scenario, path)
    command = [sys.executable, "-c", textwrap.dedent(VICTIM), str(path)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as victim:
        try:
            assert victim.stdout.readline() == "autosaved\n"
            assert not open_window().window.recovery_banner.isVisible()  # its owner is alive
        finally:
            victim.kill()
    assert "RuntimeError: uncaught" in (home / "data" / "uavplanner.log").read_text(encoding="utf-8")

    operator = open_window()
    assert operator.reads("“Field” was kept")
    with operator.qtbot.waitSignal(operator.window.autosave.written, timeout=30_000):
        operator.press("Recover")
    assert operator.scenario == scenario.replace(goal=Goal(kind="coverage", points=11))
    assert operator.window.isWindowModified() and not operator.window.recovery_banner.isVisible()
    assert autosaves() == [operator.window.autosave.path]
    operator.keys("Ctrl+S")
    operator.await_saving()
    assert api.open_file(path).goal.points == 11


def test_the_plan_being_flown_and_its_start_come_back_too(open_window):
    plan, start = small_plan(), datetime(2030, 5, 6, 7, 8, tzinfo=UTC)
    leave_behind("old", Snapshot(plan.scenario, plan, None, start))
    operator = open_window()
    operator.press("Recover")
    assert operator.await_plan() == plan
    assert operator.workspace.mission_start == start


def test_two_windows_keep_their_own_autosaves_and_closing_removes_only_its_own(open_window):
    operators = []
    for name in ("First", "Second"):
        operators.append(operator := open_window())
        assert not operator.window.recovery_banner.isVisible()
        operator.press("In plain metres")
        with operator.qtbot.waitSignal(operator.window.autosave.written):
            operator.type("Mission name", name)
    assert len(autosaves()) == 2
    with operator.answering("Discard"):
        operator.keys("Ctrl+Q")
    assert autosaves() == [operators[0].window.autosave.path]


def test_left_work_is_offered_until_it_is_recovered_or_discarded(open_window):
    leave_behind("old", Snapshot(small_plan().scenario, None, None, None))
    first = open_window()
    assert not open_window().window.recovery_banner.isVisible()
    first.come_back()
    first.press("Later")
    first.window.close()
    last = open_window()
    for answer, left in (("Cancel", 1), ("Discard", 0)):
        with last.answering(answer):
            last.press("Discard")
        assert len(autosaves()) == left


def test_a_damaged_autosave_is_explained_and_kept(open_window):
    leave_behind("old", Snapshot(small_plan().scenario, None, None, None))
    [path] = autosaves()
    path.write_bytes(path.read_bytes()[:500])
    operator = open_window()
    with operator.answering(operator.is_told("is damaged")):
        operator.press("Recover")
    assert path.exists() and operator.window.recovery_banner.isVisible()


def test_the_operator_hears_when_autosave_cannot_write(ready):
    autosave.autosave_dir().parent.mkdir(exist_ok=True)
    autosave.autosave_dir().write_text("a file in the way", encoding="utf-8")
    ready.type("Hover points", "7")
    ready.until(lambda: ready.reads("Autosave cannot write"))
    autosave.autosave_dir().unlink()
    ready.type("Hover points", "8")
    ready.until(lambda: not ready.reads("Autosave cannot write"))
    assert len(autosaves()) == 1
