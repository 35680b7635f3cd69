"""Which versions of the libraries pip installs, and why it could not. Standard library only."""

from __future__ import annotations

import platform
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

# Building GDAL, LLVM or Qt from source would fail late, and with a message that helps nobody.
_OPTIONS = ("--disable-pip-version-check", "--only-binary=:all:")
# pip says the same of an index that it cannot reach as of a library with no wheel. This has one everywhere.
_PROBE = ("--dry-run", "--no-deps", "--ignore-installed", "--retries=1", "hatchling")
_UNRESOLVED = re.compile(r"No matching distribution|ResolutionImpossible")
_WITHOUT_WHEEL = re.compile(
    r"No matching distribution found for (\S+)"
    r"|no matching distributions available for your environment:\n((?: +\S+\n)+)"
)
_STEP = re.compile(r"Collecting [\w.-]+|Installing collected packages")
_LINES_SHOWN = 30
_SUPPORTED = "docs/installing.md lists the systems and the versions of Python that have every wheel."


class NoWheelError(Exception):
    """The index answers, but has nothing for this system in the versions that were asked for."""


def install_tested(python: Path, root: Path, project: str) -> None:
    """The pinned versions, or where those do not exist, the newest that the project allows."""
    try:
        _install(python, root, "--constraint", "constraints.txt", "--editable", project)
    except NoWheelError:
        print(
            f"Not all of the tested versions exist for {this_system()}. "
            "Trying the newest that uavplanner allows.",
            file=sys.stderr,
        )
        try:
            _install(python, root, "--editable", project)
        except NoWheelError as error:
            sys.exit(f"{error} The network is not the cause. {_SUPPORTED}")


def install_oldest(python: Path, root: Path, project: str) -> None:
    try:
        _install(python, root, *oldest_allowed(root), "--editable", project)
    except NoWheelError as error:
        sys.exit(f"{error} The oldest versions are tried with the oldest Python that uavplanner allows.")


def oldest_allowed(root: Path) -> list[str]:
    """Each lower bound of the program and of its tests, as a pin."""
    import tomllib  # not at the top, where an old Python would fail before it is told that it is too old

    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needs = [*project["dependencies"], *project["optional-dependencies"]["dev"]]
    bounds = (re.match(r"([\w.-]+).*?[>=~]=\s*([\w.]+)", need) for need in needs)
    return [f"{bound[1]}=={bound[2]}" for bound in bounds if bound]


def this_system() -> str:
    if sys.platform == "darwin":
        system = f"macOS {platform.mac_ver()[0]}"
    elif sys.platform == "linux":
        system = f"Linux with {' '.join(platform.libc_ver()).strip() or 'a C library other than glibc'}"
    else:
        system = platform.system()
    # On Windows, a Python for x86-64 also runs on ARM, and then takes the wheels for x86-64.
    processor = sysconfig.get_platform() if sys.platform == "win32" else platform.machine()
    threading = " (free-threaded)" if sysconfig.get_config_var("Py_GIL_DISABLED") else ""
    return f"Python {platform.python_version()}{threading} on {system}, {processor}"


def _install(python: Path, root: Path, *arguments: str) -> None:
    installed, said = _pip(python, root, *arguments)
    if installed:
        return
    ending = "\n".join(said.splitlines()[-_LINES_SHOWN:])
    reachable, _ = _pip(python, root, *_PROBE)
    if not reachable:
        sys.exit(f"{ending}\n\npip cannot reach its package index. Check the network and try again.")
    if not _UNRESOLVED.search(said):
        sys.exit(f"{ending}\n\nThe installation failed; pip has said why above.")
    if names := [name for one, several in _WITHOUT_WHEEL.findall(said) for name in (one + several).split()]:
        raise NoWheelError(f"There is no wheel of {' or '.join(names)} for {this_system()}.")
    raise NoWheelError(f"{ending}\n\nThe wheels that exist for {this_system()} do not fit together.")


def _pip(python: Path, root: Path, *arguments: str) -> tuple[bool, str]:
    """Whether it succeeded, and what it said. Only its steps are shown as it goes."""
    command = [str(python), "-m", "pip", "install", *_OPTIONS, *arguments]
    said = []
    with subprocess.Popen(
        command, cwd=root, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace"
    ) as pip:
        for line in pip.stdout:
            said.append(line)
            if (step := _STEP.match(line)) and "--dry-run" not in arguments:
                print(f"  {step[0]}", file=sys.stderr)
    return pip.returncode == 0, "".join(said)
