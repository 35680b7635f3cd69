"""What both of the bundle's launchers run."""

import contextlib
import hashlib
import multiprocessing
import os
import shutil
import sys
from pathlib import Path

import platformdirs

# The bundle's kernels were compiled for any processor, and numba takes them only if it is asked for that.
ANY_PROCESSOR = {"NUMBA_CPU_NAME": "generic"}

# pyproj, pyogrio and rasterio each bring a PROJ with a database of its own version, and find it unless these
# say otherwise. PyInstaller points them at pyproj's, and QGIS or PostGIS at theirs.
DATA_PATHS = ("PROJ_DATA", "PROJ_LIB", "GDAL_DATA")


def unpack_kernels(bundle: Path) -> None:
    """numba ignores a cache that it cannot write to, and a bundle is often read-only. So it gets a copy."""
    build = f"{bundle} {Path(sys.executable).stat().st_mtime}"
    cache = platformdirs.user_cache_path("uavplanner", appauthor=False) / f"kernels-{_digest(build)[:12]}"
    if not cache.is_dir():
        draft = cache.with_suffix(f".{os.getpid()}")
        for folder, subfolders, _ in os.walk(bundle / "uavplanner_gui" / "engine", followlinks=True):
            if "__pycache__" in subfolders:
                # This is how numba names the cache of a folder. check_program.py fails if that changes.
                copy = draft / f"{Path(folder).name}_{_digest(folder)}"
                copy.mkdir(parents=True)
                for kernel in Path(folder, "__pycache__").glob("*.nb?"):
                    shutil.copyfile(kernel, copy / kernel.name)
        draft.rename(cache)
    os.environ["NUMBA_CACHE_DIR"] = str(cache)


def _digest(text: str) -> str:
    return hashlib.sha1(os.fsencode(text)).hexdigest()


if __name__ == "__main__":
    multiprocessing.freeze_support()  # a large extract is read by a second run of this program
    os.environ.update(ANY_PROCESSOR)
    for name in DATA_PATHS:
        os.environ.pop(name, None)
    with contextlib.suppress(OSError):  # numba then looks for a place by itself
        unpack_kernels(Path(sys._MEIPASS))
    if sys.platform == "linux":  # or the file manager that "Open folder" starts would load our libraries
        os.environ["LD_LIBRARY_PATH"] = os.environ.get("LD_LIBRARY_PATH_ORIG", "")
    for stream in ("stdout", "stderr"):
        if getattr(sys, stream) is None:  # the windowed launcher on Windows has no console
            setattr(sys, stream, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115

    from uavplanner_gui.cli import main

    sys.exit(main())
