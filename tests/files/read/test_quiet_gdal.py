import subprocess
import sys

READ_AN_OPEN_RING = """
import json, threading, pyogrio
from uavplanner_gui.files.read.formats.gdal import quietly

ring = {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1]]]}
features = [{"type": "Feature", "properties": {}, "geometry": ring}]

def read():
    with quietly():
        pyogrio.raw.read(json.dumps({"type": "FeatureCollection", "features": features}).encode())

threading.Thread(target=read).start()
"""


def test_gdal_prints_nothing_from_a_worker_thread():
    """In a program of its own, since GDAL chooses where to print only once."""
    program = [sys.executable, "-c", READ_AN_OPEN_RING]
    assert subprocess.run(program, capture_output=True, text=True, check=True).stderr == ""
