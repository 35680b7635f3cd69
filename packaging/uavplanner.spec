# The PyInstaller recipe. bundle.py runs it, after drawing the icon and compiling the kernels into build/.

import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

HERE = Path(SPECPATH)
ROOT = HERE.parent
BUILD = ROOT / "build"
sys.path[:0] = [str(HERE), str(ROOT)]

from notices import write_notices
from trimming import UNUSED_MODULES, from_the_system, used, without_orphans
from uavplanner_gui import __version__


def kernels():
    """numba names a cache folder after the source's folder, plus a hash. Each goes back beside its source."""
    for source in (ROOT / "uavplanner_gui").rglob("__init__.py"):
        for cache in (BUILD / "kernels").glob(f"{source.parent.name}_*"):
            if any(cache.iterdir()):
                yield str(cache), str(source.parent.relative_to(ROOT) / "__pycache__")


analysis = Analysis(
    [str(HERE / "launcher.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "resources"), "uavplanner_gui/_resources"),
        (str(ROOT / "docs"), "uavplanner_gui/_resources/docs"),
        *collect_data_files("pyogrio", excludes=["tests"]),
        *collect_data_files("rasterio"),
        *kernels(),
    ],
    # Compiled modules import these, where PyInstaller cannot see it.
    hiddenimports=[
        *collect_submodules("pyogrio", lambda name: ".tests" not in name),
        *collect_submodules("rasterio", lambda name: ".rio" not in name),
    ],
    excludes=UNUSED_MODULES,
    # numba finds a kernel's cache by the path of its source, which is lost in the archive. The cache's
    # stamp also reads part of the model's source.
    module_collection_mode={"uavplanner_gui.engine": "py", "uavplanner_gui.model": "pyz+py"},
)
binaries, datas = without_orphans(used(analysis.binaries)), used(analysis.datas)

notices = BUILD / "licences"
shutil.rmtree(notices, ignore_errors=True)
write_notices(notices, [Path(binary[1]) for binary in binaries if from_the_system(binary)])
datas += Tree(str(notices), prefix="licences")

archive = PYZ(analysis.pure)
icon = None if sys.platform == "linux" else str(BUILD / "uavplanner.png")
start = [*analysis.scripts, ("X utf8", None, "OPTION")]  # file names must not depend on a locale being set
launchers = [
    EXE(archive, start, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in (("uavplanner-window", False), ("uavplanner", True))
]
folder = COLLECT(*launchers, binaries, datas, name="uavplanner", upx=False)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="uavplanner.app",
        icon=icon,
        version=__version__,
        # Left alone, these would follow the console launcher, and the window would never come forward.
        info_plist={"CFBundleExecutable": "uavplanner-window", "LSBackgroundOnly": False},
    )
