"""What PyInstaller would collect that the program never uses."""

import re
import subprocess
import sys
from pathlib import Path

Entry = tuple[str, str, str]  # its place in the bundle, its source, its kind

UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("DBus", "Qml", "Quick", "Sql", "Test", "UiTools", "Xml")),
    *(f"PIL._{name}" for name in ("avif", "imagingcms", "imagingtk")),
    *(
        "IPython",
        "hypothesis",
        "lxml",
        "mypy",
        "openpyxl",
        "pytest",
        "readline",
        "rich",
        "setuptools",
        "tkinter",
    ),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "scipy.signal", "scipy.stats"),
]
_UNUSED_FILES = re.compile(
    r"PySide6/(Qt/)?(translations|plugins/(egldeviceintegrations|generic))/"
    r"|PySide6/.*(eglfs|EglFS|EglFs|linuxfb|minimal|vkkhrdisplay|qvnc|opengl32sw|qgtk3)"
    r"|PySide6/.*imageformats/(lib)?q(icns|pdf|tga|tiff|wbmp)"
    r"|numba/np/ufunc/(tbb|omp)pool"
)
# These come with debugging symbols. Stripping is not safe for all: it breaks libraries that were patched.
_WITH_SYMBOLS = ("libpython*", "python3*/lib-dynload/*.so", "llvmlite/binding/*.so")


def used(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if not _UNUSED_FILES.search(Path(entry[0]).as_posix())]


def from_the_system(binary: Entry) -> bool:
    return Path(binary[1]).parent.match("*-linux-gnu*") and not binary[0].startswith("libpython")


def without_orphans(binaries: list[Entry]) -> list[Entry]:
    """On Linux, without the system's libraries that only a plug-in which is now gone had asked for."""
    if sys.platform != "linux":
        return binaries
    own = [entry[1] for entry in binaries if not from_the_system(entry)]
    needed = set(subprocess.run(["ldd", *own], capture_output=True, text=True, check=False).stdout.split())
    return [entry for entry in binaries if not from_the_system(entry) or entry[0] in needed]


def strip_symbols(libraries: Path) -> None:
    files = [file for pattern in _WITH_SYMBOLS for file in libraries.glob(pattern)]
    subprocess.run(["strip", "--strip-unneeded", *files], check=True)
