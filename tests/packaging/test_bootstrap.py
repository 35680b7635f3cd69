"""The set-up script, with every program that it starts replaced by a note of the call."""

import importlib
import io
import os
import platform
import re
import shutil
import subprocess
import sys
import tomllib
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[2]


# What pip says, in its own words.
NO_WHEEL = """ERROR: Could not find a version that satisfies the requirement {0} (from versions: none)
ERROR: No matching distribution found for {0}
"""
CONFLICT = """The conflict is caused by:
    The user requested numba<0.69 and >=0.62
    The user requested (constraint) numba==0.68.1
{0}
ERROR: ResolutionImpossible: for help visit the manual
"""
NO_WHEEL_IN_CONFLICT = CONFLICT.format(
    "\nAdditionally, some packages in these conflicts have no matching distributions available for your "
    "environment:\n    numba\n"
)
DISK_FULL = "ERROR: Could not install packages due to an OSError: [Errno 28] No space left on device\n"


class Programs:
    """Each installation fails with the next of `failures`, until there are none."""

    def __init__(self):
        self.calls, self.status, self.failures, self.online = [], 0, [], True

    def call(self, command, **_):
        self.calls.append(command)
        if "venv" in command:
            for python in ("bin/python", "Scripts/python.exe"):
                (path := Path(command[-1], python)).parent.mkdir(parents=True, exist_ok=True)
                path.touch()
            return 0
        return self.status

    def pip(self, command, **_):
        self.calls.append(command)
        if not self.online:
            said = NO_WHEEL.format("hatchling>=1.27")
        else:
            said = self.failures.pop(0) if self.failures and "--editable" in command else ""
        return nullcontext(SimpleNamespace(stdout=io.StringIO(said), returncode=int(bool(said))))

    def installations(self):
        return [command for command in self.calls if "--editable" in command]

    def projects_installed(self):
        return [command[-1] for command in self.installations()]

    def pinned(self):
        return ["--constraint" in command for command in self.installations()]

    def compilations(self):
        return sum(command[-1] == "compile" for command in self.calls)


@pytest.fixture
def programs(monkeypatch, bootstrap):
    noted = Programs()
    monkeypatch.setattr(subprocess, "call", noted.call)
    monkeypatch.setattr(subprocess, "Popen", noted.pip)
    return noted


@pytest.fixture
def bootstrap(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    return importlib.import_module("bootstrap")


@pytest.fixture
def checkout(tmp_path):
    (folder := tmp_path / "checkout").mkdir()
    for name in ("pyproject.toml", "constraints.txt"):
        (folder / name).write_text("first")
    return folder


def test_pip_runs_only_when_something_is_new(bootstrap, programs, checkout):
    for extra in ("", "", "dev", "", "dev"):
        bootstrap.install(checkout, extra)
    assert programs.projects_installed() == [".", ".[dev]"]
    for pins in ("second", "first"):
        (checkout / "constraints.txt").write_text(pins)
        bootstrap.install(checkout, "dev")
        bootstrap.install(checkout, "")
    assert programs.projects_installed() == [".", ".[dev]", ".[dev]", ".[dev]"]


def test_with_no_network_it_says_so_and_is_tried_again(bootstrap, programs, checkout):
    programs.online = False
    with pytest.raises(SystemExit, match="Check the network") as stop:
        bootstrap.install(checkout, "")
    assert "no wheel" not in str(stop.value)
    programs.online = True
    bootstrap.install(checkout, "")
    assert programs.pinned() == [True, True]


@pytest.mark.parametrize(
    "said", [NO_WHEEL.format("numpy==2.4.6"), CONFLICT.format(""), NO_WHEEL_IN_CONFLICT], ids=range(3)
)
def test_pins_with_no_wheel_give_way_to_versions_that_exist(bootstrap, programs, checkout, capsys, said):
    programs.failures = [said]
    bootstrap.install(checkout, "")
    bootstrap.install(checkout, "")
    assert programs.pinned() == [True, False]
    assert all("--only-binary=:all:" in command for command in programs.installations())
    assert f"tested versions exist for Python {platform.python_version()}" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("said", "cause"),
    [
        (NO_WHEEL.format("PySide6-Essentials==6.12.1"), "no wheel of PySide6-Essentials==6.12.1 for"),
        (NO_WHEEL_IN_CONFLICT, "no wheel of numba for"),
        (CONFLICT.format(""), "The user requested numba.*wheels that exist for"),
    ],
    ids=range(3),
)
def test_a_missing_wheel_is_named_with_the_system(bootstrap, programs, checkout, monkeypatch, said, cause):
    monkeypatch.setattr(bootstrap.libraries, "sys", SimpleNamespace(**vars(sys) | {"platform": "darwin"}))
    monkeypatch.setattr(platform, "mac_ver", lambda: ("13.6", (), "x86_64"))
    monkeypatch.setattr(platform, "machine", lambda: "x86_64")
    programs.failures = [said, said]
    with pytest.raises(SystemExit, match=f"(?s){cause} Python 3.* on macOS 13.6, x86_64") as stop:
        bootstrap.install(checkout, "")
    assert "Check the network" not in str(stop.value)


def test_another_failure_blames_neither_and_keeps_the_pins(bootstrap, programs, checkout):
    programs.failures = [DISK_FULL]
    with pytest.raises(SystemExit, match="No space left") as stop:
        bootstrap.install(checkout, "")
    assert not re.search("network|wheel", str(stop.value))
    assert programs.pinned() == [True]


def test_the_oldest_versions_get_an_environment_of_their_own(bootstrap, programs, checkout):
    (checkout / "pyproject.toml").write_text(
        'project.dependencies = ["a-b>=2.0", "c<3,!=2.5b1,>=2.1", "d==1.2.3"]\n'
        'project.optional-dependencies.dev = ["e", "f>=4.1,<5"]'
    )
    python = bootstrap.install(checkout, "dev", oldest=True)
    assert python.parents[1] == checkout / ".venv-oldest" and not (checkout / ".venv").exists()
    (command,) = programs.installations()
    assert command[-6:] == ["a-b==2.0", "c==2.1", "d==1.2.3", "f==4.1", "--editable", ".[dev]"]


def test_every_library_of_the_program_has_a_lower_bound_to_try(bootstrap):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    oldest = dict(pin.split("==") for pin in bootstrap.libraries.oldest_allowed(ROOT))
    for needed in map(Requirement, project["dependencies"]):
        assert oldest[needed.name] in needed.specifier


def test_the_solver_is_compiled_once_and_again_after_a_change_or_a_failure(bootstrap, programs, checkout):
    (kernel := checkout / "uavplanner_gui" / "engine" / "kernel.py").parent.mkdir(parents=True)
    python = bootstrap.install(checkout, "")
    counts = []
    for source, programs.status in [("a", 0), ("a", 0), ("b", 1), ("b", 0), ("b", 0), ("a", 0)]:
        kernel.write_text(source)
        bootstrap.compile_kernels(checkout, python)
        counts.append(programs.compilations())
    assert counts == [1, 1, 2, 3, 3, 4]


def test_only_our_own_environment_is_emptied_and_only_after_a_move(bootstrap, programs, checkout):
    bootstrap.install(checkout, "")
    bootstrap.install(checkout.rename(checkout.with_name("moved")), "")
    assert ["--clear" in command for command in programs.calls if "venv" in command] == [False, True]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems need no libraries")
@pytest.mark.parametrize(
    ("user", "apt", "installs"), [(0, "apt-get", True), (1000, "apt-get", False), (0, None, False)]
)
def test_a_missing_library_is_installed_or_named(
    bootstrap, programs, monkeypatch, capsys, user, apt, installs
):
    system = bootstrap.system_packages
    monkeypatch.setattr(system, "QT_LIBRARIES", {"libm.so.6": "libc6", "libabsent.so.9": "libabsent9"})
    monkeypatch.setattr(os, "geteuid", lambda: user)
    monkeypatch.setattr(shutil, "which", lambda _: apt)
    assert system.provide(system.missing_for_qt()) is installs
    said = capsys.readouterr().err
    assert "libabsent9" in said and "libc6" not in said
    assert ("sudo apt-get install" in said) is not installs
    assert any("libabsent9" in command for command in programs.calls) is installs


def test_every_dependency_has_a_plain_pin_that_it_allows():
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()[1:]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)
    pins = {canonicalize_name(name): version for name, version in (line.split("==") for line in lines)}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for group in (project["dependencies"], *project["optional-dependencies"].values()):
        for needed in map(Requirement, group):
            assert pins[canonicalize_name(needed.name)] in needed.specifier
