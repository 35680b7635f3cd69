"""Tiles from an MBTiles file."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QImage

from uavplanner_gui.files.mbtiles import MBTiles, Tile
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.map.basemap.pyramid import lineage
from uavplanner_gui.ui.map.basemap.tiled import TiledBasemap, TileSource, decoded
from uavplanner_gui.ui.tasks import Task

_BATCH = 12  # a view fills from the middle, and a view that was left is soon given up


class OfflineTiles(TiledBasemap):
    def __init__(self, file: MBTiles) -> None:
        self._file = file
        self.name = f"Offline map: {file.path.name}"
        self.attribution, self.bounds = file.attribution, file.bounds
        self.min_zoom, self.max_zoom = file.min_zoom, file.max_zoom

    def source(self, parent: QObject) -> TileSource:
        return FileSource(self._file, parent)

    def fetch(self, tiles: list[Tile]) -> dict[Tile, QImage | None]:
        with_coarser = {each for tile in tiles for each in lineage(tile, self.min_zoom)}
        return {tile: decoded(data) for tile, data in self._file.read(with_coarser).items()}


class FileSource(TileSource):
    def __init__(self, file: MBTiles, parent: QObject) -> None:
        super().__init__(parent)
        self._file = file
        self._wanted: list[Tile] = []
        self._reading = False  # until a whole batch is delivered, so that none of it is asked for again
        self._task = Task(self)
        self._task.succeeded.connect(self._deliver)

    def want(self, tiles: list[Tile]) -> None:
        self._wanted = tiles
        if tiles and not self._reading:
            self._reading = True
            file, batch = self._file, tiles[:_BATCH]
            self._task.queue(lambda report, should_stop: _read(file, batch))

    def close(self) -> None:
        self._task.close()

    def _deliver(self, images: dict[Tile, QImage | str | None]) -> None:
        for tile, image in images.items():
            (self.failed if isinstance(image, str) else self.arrived).emit(tile, image)
        self._reading = False
        self.want([tile for tile in self._wanted if tile not in images])


def _read(file: MBTiles, tiles: list[Tile]) -> dict[Tile, QImage | str | None]:
    try:
        return {tile: decoded(data) for tile, data in file.read(tiles).items()}
    except InputError:  # the stick was pulled out, or the file is damaged here
        return dict.fromkeys(tiles, "the file cannot be read")
