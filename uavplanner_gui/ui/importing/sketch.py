"""What the preview's small map shows."""

from dataclasses import dataclass

import numpy as np

from uavplanner_gui.files.read import Reading
from uavplanner_gui.files.read.extent import edge_cells
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.terrain import Buildings
from uavplanner_gui.ui.map.camera import Bounds, bounds_of
from uavplanner_gui.ui.map.scene import Scene

_MOST_ROWS = 10_000


@dataclass(frozen=True)
class ImportSketch:
    """What is being imported, and the area and station that it will have around it."""

    centre: Position  # of what is being imported
    scene: Scene
    bounds: Bounds


def sketch_of(reading: Reading, scenario: Scenario) -> ImportSketch:
    users = reading.all_users
    if len(users) > _MOST_ROWS:  # at random, since every nth row of a grid makes stripes
        users = np.random.default_rng(0).choice(users, _MOST_ROWS, replace=False)
    zones = (scenario.no_fly or reading.no_fly) if reading.kind == "no-fly" else ()
    shown = scenario.replace(users=users, clusters=(), no_fly=zones, pinned=(), buildings=reading.buildings)
    scene = Scene.of(shown)
    scene.margins()  # slow for many zones, so it is cached here, off the GUI thread
    terrain = scenario.terrain if reading.kind == "terrain" else None
    positions = [users[:, :2], Buildings.of(shown.buildings).bounds.reshape(-1, 2)]
    positions += [terrain.grid.positions(edge_cells(terrain.grid))] if terrain else []
    own = np.vstack([scene.plane.project(np.vstack(positions)), scene.zones().extremes()])
    own = own[np.isfinite(own).all(axis=1)]
    if len(own) == 0:
        own = scene.area().extremes()
    centre = scene.plane.position((own.min(axis=0) + own.max(axis=0)) / 2)
    return ImportSketch(centre, scene, bounds_of(np.vstack([own, scene.area().extremes()])))
