"""What `engine.compiled` needs of numba beyond its stable interface."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from uavplanner_gui.engine import compiled
from uavplanner_gui.engine.search.circles.insertion import served

CALLER = """
from uavplanner_gui.engine.callee import twice
from uavplanner_gui.engine.compiled import lean_kernel
from uavplanner_gui.engine.offsets import OFFSET

@lean_kernel
def total(x):
    return twice(x) + OFFSET
"""
CALLEE = "from uavplanner_gui.engine.compiled import inner\n\n@inner\ndef twice(x):\n    return 2 * x\n"
SCRIPT = "from uavplanner_gui.engine.caller import total; print(total(10), len(total.stats.cache_hits))"


def test_the_cache_follows_every_source_of_a_kernel(tmp_path):
    engine = tmp_path / "uavplanner_gui" / "engine"
    engine.mkdir(parents=True)
    (engine.parent / "__init__.py").touch()
    shutil.copy(Path(compiled.__file__), engine)

    def run(**sources):
        for name, text in sources.items():
            (engine / f"{name}.py").write_text(text)
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        return subprocess.check_output(
            [sys.executable, "-B", "-c", SCRIPT], cwd=tmp_path, env=environment, text=True
        )

    assert run(caller=CALLER, callee=CALLEE, offsets="OFFSET = 1").split() == ["21", "0"]
    assert run(unrelated=CALLEE).split() == ["21", "1"]
    assert run(callee=CALLEE.replace("2 *", "3 *")).split() == ["31", "0"]
    assert run(offsets="OFFSET = 2").split() == ["32", "0"]


def test_an_inner_function_runs_when_python_calls_it():
    assert served(40.0, 1000.0, 10.0) == (10, 250)


def test_a_lean_kernel_cannot_allocate():
    with pytest.raises(Exception, match="NRT"):
        compiled.lean_kernel(lambda size: np.zeros(size).sum())(3)
