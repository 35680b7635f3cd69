"""How smoothly the map pans and edits under load. Run it on a real display, or under Xvfb."""

import os
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np
import shapely

from tests.benchmarks.window import district, drag_times_s, pan_times_s, row, wait
from tests.places import square, write_osm
from tests.ui.map.hand import widget_point
from uavplanner_gui.model.frame import Frame
from uavplanner_gui.model.parameters import SolverOptions
from uavplanner_gui.model.terrain import Building, Terrain

_SEARCH_S = 8  # the frames go on while the plan is scheduled and checked
_AIM = "50 ms, worst 150 ms"


def corner_times_s(window, corners):
    from uavplanner_gui.ui.map.edits import Picked
    from uavplanner_gui.ui.map.tools.handles import handles_of

    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    radii_m = 2000 + 150 * np.sin(23 * angles) + 10 * np.sin(401 * angles)
    ring = shapely.Polygon(np.column_stack([radii_m * np.cos(angles), radii_m * np.sin(angles)]))
    scenario = district(1000, 4, 1000).replace(area=Frame((24.94, 60.17)).shape_from_metres(ring))
    window.documents.replace(scenario, None)
    view = window.stage.map
    wait(lambda: not view.busy)
    view.state.pick(Picked("area"))
    corner = view.state.outline(scenario.area).corner(handles_of(view.state)[0].corners[0])
    return drag_times_s(view, widget_point(view, corner), lambda: False, reach_px=30)


def built_up(buildings):
    scenario = district(1000, 4, 4000)
    west, south, east, north = scenario.area.bounds
    centres = np.random.default_rng(0).uniform((west, south), (east, north), (buildings, 2))
    outlines = shapely.buffer(shapely.points(centres), 1.5e-4, quad_segs=2)
    return scenario.replace(buildings=[Building(outline, 12) for outline in outlines])


def on_a_whole_tile(scenario):
    """With 3,601² cells of rough hills under it, and 20,000 buildings."""
    random, (longitude, latitude) = np.random.default_rng(0), scenario.station
    waves = np.sin(np.arange(3601, dtype=np.float32) / 25)
    heights_m = 300 + 60 * waves * waves[:, None] + random.random((3601, 3601), np.float32)
    terrain = Terrain(heights_m, (1 / 3600, 0, longitude - 0.5, 0, -1 / 3600, latitude + 0.5), scenario.crs)
    xs, ys = random.uniform(-2500, 2500, (2, 20_000))
    outlines = shapely.transform(shapely.box(xs, ys, xs + 14, ys + 10), scenario.frame.from_metres)
    clear = np.hypot(xs, ys) > 130
    return scenario.replace(terrain=terrain, buildings=[Building(each, 12) for each in outlines[clear]])


def write_town(path, side_m):
    """Named streets 100 m apart under `district`, with a building in each block."""
    lines, things = range(0, side_m + 1, 100), []
    for across, along in product(lines, lines[:-1:5]):
        tags = {"highway": "residential" if across % 500 else "primary", "name": f"Street {across // 100}"}
        corners = [(across + 8 * (step % 100 // 50), along + step) for step in range(0, 501, 50)]
        things += [(corners, tags), ([(y, x) for x, y in corners], tags)]
    things += [(square(x + 50, y + 50, 30), {"building": "yes"}) for x, y in product(lines[:-1], repeat=2)]
    return write_osm(path, things, origin=(24.94, 60.17))


def show_layers(view, names):
    from uavplanner_gui.ui.map.switches import SWITCHES

    for name in SWITCHES:
        view.state.switch(name, name in names)


def settle(window):
    """Until the map is drawn and the autosave written."""
    from uavplanner_gui.ui import tasks

    soonest_s = time.perf_counter() + 2
    wait(lambda: time.perf_counter() > soonest_s and not tasks.busy() and not window.stage.map.busy)


def planned(window):
    if window.workspace.fresh_plan is None:
        raise SystemExit(f"Planning failed: {window.planner.problem}")


def main():
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as home:
        os.environ["UAVPLANNER_HOME"] = home
        from uavplanner_gui.engine.precompile import warm_up
        from uavplanner_gui.ui.app import start
        from uavplanner_gui.ui.map.switches import ON_AT_FIRST, SWITCHES

        warm_up()
        window = start(None)
        window.showNormal()
        window.resize(1366, 740)
        workspace, view = window.workspace, window.stage.map
        settle(window)
        print(
            "| A frame of | Samples | Median | 95th percentile | Worst | Target |\n|---|---|---|---|---|---|"
        )

        workspace.set_solver_options(SolverOptions(time_limit_s=_SEARCH_S))
        window.documents.replace(district(100_000, 200, 7000), None)
        settle(window)
        window.planner.plan()
        times_s = pan_times_s(window, lambda: workspace.running)
        row("Panning: 100,000 users, 200 points, a solve running", times_s, _AIM)
        planned(window)

        show_layers(view, SWITCHES)
        view.open_basemap(write_town(Path(home) / "town.osm", 7000))
        workspace.set_mission_time(600.0)
        settle(window)
        row("Panning: that plan, every layer, a street map, drones flying", pan_times_s(window), _AIM)
        window.planner.plan()
        times_s = pan_times_s(window, lambda: workspace.running)
        row("Panning: all of that, and a solve running", times_s, _AIM)
        planned(window)

        show_layers(view, ON_AT_FIRST)
        window.documents.replace(district(5000, 10, 2000), None)
        settle(window)
        row("Panning: the street map from near", pan_times_s(window), _AIM)
        view.state.set_basemap(None)

        window.documents.replace(built_up(20_000), None)
        row("Panning: 20,000 buildings, from the moment they open", pan_times_s(window), _AIM)

        show_layers(view, SWITCHES)
        window.documents.replace(on_a_whole_tile(district(5000, 10, 2000)), None)
        window.planner.plan()
        wait(lambda: not workspace.running)
        planned(window)
        row(
            "Panning: a 3,601² terrain, 20,000 buildings, every layer, just planned",
            pan_times_s(window),
            _AIM,
        )
        settle(window)
        row("Panning: the same, once it is drawn and autosaved", pan_times_s(window), _AIM)

        million = district(1_000_000, 200, 7000)
        began_s = time.perf_counter()
        window.documents.replace(million, None)
        view.canvas.repaint()
        row("Opening a million users", [time.perf_counter() - began_s], "")
        row("Panning: a million users, from the moment they open", pan_times_s(window), "")
        row("Dragging one of an area's 5,000 corners", corner_times_s(window, 5000), "")
        window.documents.replace(district(10, 1, 100), None)
        window.close()
    return 0


if __name__ == "__main__":
    sys.exit(main())
