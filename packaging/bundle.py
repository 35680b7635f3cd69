"""Builds the self-contained program in dist/, for the system that this runs on."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from launcher import ANY_PROCESSOR
from trimming import strip_symbols

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
ICON_PIXELS = 512


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    draw_icon(BUILD / "uavplanner.png")
    compile_kernels(BUILD / "kernels")
    spec = [HERE / "uavplanner.spec", "--workpath", BUILD, "--distpath", DIST]
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", *spec], check=True
    )
    bundle = DIST / "uavplanner"
    if sys.platform == "linux":
        strip_symbols(bundle / "_internal")
        (bundle / "uavplanner-window").unlink()  # here the two launchers are the same program
        (bundle / "uavplanner-window").symlink_to("uavplanner")
        for extra in (BUILD / "uavplanner.png", HERE / "uavplanner.desktop", HERE / "add-to-menu.sh"):
            shutil.copy(extra, bundle)
    size = sum(path.lstat().st_size for path in bundle.rglob("*") if not path.is_dir())
    print(f"Built {bundle}: {size / 1e6:.0f} MB")


def draw_icon(path: Path) -> None:
    """PyInstaller turns it into the icon formats of Windows and macOS."""
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImageReader

    reader = QImageReader(str(ROOT / "resources" / "icons" / "uavplanner.svg"))
    reader.setScaledSize(QSize(ICON_PIXELS, ICON_PIXELS))
    if not reader.read().save(str(path)):
        sys.exit(f"Cannot draw the icon: {reader.errorString()}")


def compile_kernels(folder: Path) -> None:
    """Now, so that nobody waits for the compiler in the field."""
    shutil.rmtree(folder, ignore_errors=True)  # numba never removes the code of kernels that are gone
    environment = {**os.environ, **ANY_PROCESSOR, "NUMBA_CACHE_DIR": str(folder)}
    subprocess.run([sys.executable, "-m", "uavplanner_gui", "compile"], cwd=ROOT, env=environment, check=True)


if __name__ == "__main__":
    main()
