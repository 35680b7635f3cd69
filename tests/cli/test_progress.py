import io
import sys
import threading

import numba
import pytest

from tests.scenarios import paper_scenario
from uavplanner_gui import api
from uavplanner_gui.cli import main, progress
from uavplanner_gui.cli.common import tell
from uavplanner_gui.engine import precompile
from uavplanner_gui.model.parameters import Goal

PATIENCE_S = 60


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self._written = threading.Condition()

    def isatty(self):
        return True

    def write(self, text):
        with self._written:
            self._written.notify_all()
            return super().write(text)

    def comes_to_show(self, text):
        with self._written:
            return self._written.wait_for(lambda: text in self.getvalue(), PATIENCE_S)

    def screen(self):
        """What is left to see, once each carriage return has had its effect."""
        lines = []
        for written in self.getvalue().split("\n"):
            line = ""
            for part in written.split("\r"):
                line = part + line[len(part) :]
            lines.append(line.rstrip())
        return lines


@pytest.fixture(autouse=True)
def drawn_at_once(monkeypatch, tmp_path):
    monkeypatch.setattr(progress, "FIRST_DRAWN_S", 0)
    monkeypatch.setattr(progress, "REDRAWN_S", 0.005)
    monkeypatch.chdir(tmp_path)


def test_a_terminal_sees_the_share_and_is_left_with_the_notes_alone(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with pytest.raises(KeyboardInterrupt), progress.Meter("Reading {a long name}") as meter:
        assert terminal.comes_to_show("Reading {a long name}")
        assert "%" not in terminal.getvalue()
        meter.advance(0.25)
        assert terminal.comes_to_show("25%")
        tell("A note")
        raise KeyboardInterrupt
    assert terminal.screen() == ["A note", ""]


def test_long_commands_report_to_a_terminal_and_not_to_a_pipe(tmp_path, monkeypatch, capsys):
    precompile.warm_up("auto", "pso")
    api.save(paper_scenario(goal=Goal(kind="efficiency", points=1)), "s.json")
    (tmp_path / "people.csv").write_text("lat,lon,people\n60.171,24.941,120\n")
    last = {}
    leave = progress.Meter.__exit__

    def leave_once_drawn(meter, *error):
        assert not meter.visible or sys.stderr.comes_to_show(last["shown"])
        leave(meter, *error)

    monkeypatch.setattr(progress.Meter, "__exit__", leave_once_drawn)
    for line, last["shown"] in {
        "read users people.csv": "Reading people.csv 100%",
        "plan s.json -o p.json": "Planning: so far",
        "export p.json --format flights -o f.json": "Writing f.json",
        "sweep s.json --study swarm -o study": "100%",
    }.items():
        assert main(line.split()) == 0
        piped = capsys.readouterr()
        assert "\r" not in piped.err and last["shown"] not in piped.err
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stderr", terminal := Terminal())
            assert main(line.split()) == 0
        assert last["shown"] in terminal.getvalue()
        assert terminal.screen() == piped.err.split("\n")
        assert capsys.readouterr().out == piped.out


def test_compiling_is_explained_once_and_only_when_it_happens(capsys):
    kernel = numba.njit(lambda x: x + 1)
    for said in (f"{progress.COMPILING}\n", ""):
        with progress.explaining_compilation():
            assert (kernel(1), kernel(1.5)) == (2, 2.5)
        assert capsys.readouterr() == ("", said)


def test_the_compile_command_leaves_no_solver_anything_to_compile(capsys):
    assert main(["compile"]) == 0
    steps = [line for line in capsys.readouterr().err.splitlines() if line.startswith("Step")]
    assert steps[-1].startswith(f"Step {len(steps)} of {len(steps)}: ")
    api.save(paper_scenario(goal=Goal(kind="efficiency", points=2)), "s.json")
    for solver in ("auto", "pso", "ga", "greedy"):
        assert main(f"plan s.json --solver {solver} -o p.json".split()) == 0
        assert capsys.readouterr().err == ""
