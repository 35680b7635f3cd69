"""Sets uavplanner up in .venv, with nothing but Python, and then does one of these.

python3 packaging/bootstrap.py run [ARGUMENTS]           open the window, or run a command
python3 packaging/bootstrap.py test [ARGUMENTS]          run the tests; the arguments go to pytest
python3 packaging/bootstrap.py test-oldest [ARGUMENTS]   the same on the oldest libraries, in .venv-oldest
python3 packaging/bootstrap.py bundle                    build the self-contained program in dist/
python3 packaging/bootstrap.py install [--no-compile]    only set up, with the tools for development
"""

from __future__ import annotations

import hashlib
import importlib.util
import os
import signal
import subprocess
import sys
from pathlib import Path

import libraries
import system_packages

ROOT = Path(__file__).resolve().parent.parent
OLDEST_PYTHON = (3, 11)
PINS = ("pyproject.toml", "constraints.txt")
EXTRAS = {"run": "", "test": "dev", "test-oldest": "dev", "install": "dev", "bundle": "bundle"}


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in EXTRAS:
        print(__doc__, file=sys.stderr)
        return 2
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"uavplanner needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    action, *rest = arguments
    # Carry on even if some are missing: the commands, and Wayland, do without most of them.
    system_packages.provide(system_packages.missing_for_qt())
    oldest = action == "test-oldest"
    python = install(ROOT, EXTRAS[action], oldest=oldest)
    if oldest:  # or the two versions of numba would keep replacing each other's machine code
        os.environ["NUMBA_CACHE_DIR"] = str(python.parents[1] / "kernels")
    if action == "install":
        return 0 if rest == ["--no-compile"] else compile_kernels(ROOT, python)
    if action != "bundle":  # which compiles its own, for any processor
        compile_kernels(ROOT, python)  # if that fails, the program or the tests will say why
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the child to answer
    if action == "run":
        return subprocess.call([python, "-P", "-m", "uavplanner_gui", *rest])
    if action == "bundle":
        return subprocess.call([python, ROOT / "packaging" / "bundle.py", *rest])
    return subprocess.call([python, "-m", "pytest", "--numprocesses=auto", *rest], cwd=ROOT)


def install(root: Path, extra: str, *, oldest: bool = False) -> Path:
    """The environment's Python. If nothing has changed since last time, pip is not run."""
    environment = root / (".venv-oldest" if oldest else ".venv")
    python = environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    # An environment holds absolute paths, so it must be made again when the checkout has moved.
    made = _stamp(environment, "made", str(root))
    if not (made.exists() and python.exists()):
        _create(environment)
        made.touch()
    pins = [(root / name).read_text(encoding="utf-8") for name in PINS]
    stamps = [_stamp(environment, f"installed-{each or 'base'}", *pins) for each in ("", extra)]
    if not all(stamp.exists() for stamp in stamps):
        print(
            f"Installing into {environment.name}. This needs the network, and a few minutes.", file=sys.stderr
        )
        for stamp in environment.glob(".installed-*"):
            if not stamp.name.endswith(stamps[0].suffix):
                stamp.unlink()
        provide = libraries.install_oldest if oldest else libraries.install_tested
        provide(python, root, f".[{extra}]" if extra else ".")
        for stamp in stamps:
            stamp.touch()
    return python


def compile_kernels(root: Path, python: Path) -> int:
    """Now, so that the first plan does not wait; and again when the libraries or the solver have changed."""
    environment, package = python.parents[1], root / "uavplanner_gui"
    sources = sorted(file for layer in ("engine", "model") for file in (package / layer).rglob("*.py"))
    files = [*(root / name for name in PINS), *sources]
    stamp = _stamp(environment, "compiled", *(file.read_text(encoding="utf-8") for file in files))
    if stamp.exists():
        return 0
    for earlier in environment.glob(".compiled.*"):
        earlier.unlink()
    status = subprocess.call([python, "-P", "-m", "uavplanner_gui", "compile"], stdout=sys.stderr)
    if not status:
        stamp.touch()
    return status


def _stamp(environment: Path, name: str, *facts: str) -> Path:
    return environment / f".{name}.{hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]}"


def _create(environment: Path) -> None:
    if importlib.util.find_spec("ensurepip") is None:  # Debian ships it apart from Python
        package = f"python3.{sys.version_info.minor}-venv"
        if not system_packages.provide({"Python's venv module": package}):
            sys.exit(1)
    afresh = ["--clear"] if any(environment.glob(".made.*")) else []  # never empty someone's own environment
    if subprocess.call([sys.executable, "-m", "venv", *afresh, str(environment)]):
        sys.exit(f"Cannot make {environment}; the reason is above. The checkout must be writable.")


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Stopped. Run this again to carry on.")
