"""What the commands share."""

import sys
import threading
from pathlib import Path

from tqdm import tqdm

from uavplanner_gui.model.errors import InputError

# Its own lock is one for several processes, and making that starts a bundle a second time on macOS.
tqdm.set_lock(threading.RLock())


def tell(text: str) -> None:
    """Notes go to standard error, so that standard output stays a command's result."""
    tqdm.write(text, file=sys.stderr)  # above the line of progress, if there is one


def check_output(output: Path, *inputs: Path | None) -> None:
    """Refuse before the work, not after it."""
    if not output.resolve().parent.is_dir():
        raise InputError(f"The folder {output.parent} does not exist. Make it, or write somewhere else.")
    if output.exists() and any(source and source.exists() and output.samefile(source) for source in inputs):
        raise InputError(f"{output} is also an input, and would be overwritten. Give -o another name.")
