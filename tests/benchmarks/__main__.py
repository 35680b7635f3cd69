"""Every benchmark, one after another, each in a process of its own: `python -m tests.benchmarks`."""

import subprocess
import sys

for name in ("solvers", "missions", "real", "reading", "window", "panning", "results"):
    print(f"\n## {name}\n", flush=True)
    subprocess.run([sys.executable, "-m", f"tests.benchmarks.{name}"], check=True)
