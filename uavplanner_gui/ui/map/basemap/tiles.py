"""The tiles that the view needs: asking for them, keeping them, and standing in for missing ones."""

from collections import OrderedDict

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QImage

from uavplanner_gui.files.mbtiles import Tile
from uavplanner_gui.ui.map.basemap.pyramid import lineage, wrapped
from uavplanner_gui.ui.map.basemap.tiled import TiledBasemap, TileSource, best_of
from uavplanner_gui.ui.map.state import MapState

_MOST_KEPT = 400
RETRY_MS = 20_000


class Tiles(QObject):
    changed = Signal()

    def __init__(self, state: MapState) -> None:
        super().__init__(state)
        self._state = state
        self.source: TileSource | None = None
        self._images: OrderedDict[Tile, QImage | None] = OrderedDict()  # None where the source has none
        self._failures: dict[Tile, str] = {}
        self._needed: list[Tile] = []
        self.waiting = False  # for tiles of this view
        self._retry = QTimer(self, singleShot=True)
        self._retry.timeout.connect(self._try_again)
        state.moved.connect(self._ask)
        state.basemap_changed.connect(self._follow_basemap)

    def in_view(self) -> list[tuple[Tile, QImage]]:
        return best_of(self._needed, self._images)

    def status(self) -> str:
        """Which basemap is on, what is wrong with it here, and whose it is."""
        basemap, plane = self._state.basemap, self._state.plane
        if basemap is None:
            return ""
        if not plane.geographic:
            return "A mission in plain metres has no basemap"
        trouble = next(
            (self._failures[tile] for tile in map(wrapped, self._needed) if tile in self._failures), ""
        )
        if self.source is None:
            trouble = "" if basemap.shows_in(plane, self._state.camera) else "it does not reach here"
        elif not trouble and not self.waiting and not self.in_view():
            trouble = "no tiles here"
        name = f"{basemap.name} ({trouble})" if trouble else basemap.name
        return " · ".join(filter(None, (name, basemap.attribution)))

    def _follow_basemap(self) -> None:
        basemap = self._state.basemap
        source = basemap.source(self) if isinstance(basemap, TiledBasemap) else None
        if self.source is not None:
            self.source.close()
            self.source.deleteLater()
        self.source = source
        self._images.clear()
        self._retry.stop()
        if source is not None:
            source.arrived.connect(self._keep)
            source.failed.connect(self._note_failure)
        self._try_again()

    def _ask(self) -> None:
        basemap = self._state.basemap
        if self.source is None or not isinstance(basemap, TiledBasemap):
            self._needed, self.waiting = [], False
            return
        self._needed = basemap.tiles_in(self._state.plane, self._state.camera)
        wanted = []
        for needed in self._needed:
            for tile in lineage(wrapped(needed), basemap.min_zoom):
                if tile in self._images:
                    self._images.move_to_end(tile)
                    if self._images[tile] is None:
                        continue  # so try the coarser one
                elif tile not in self._failures and tile not in wanted:
                    wanted.append(tile)
                break
        self.waiting = bool(wanted)
        self.source.want(wanted)

    def _keep(self, tile: Tile, image: QImage | None) -> None:
        self._images[tile] = image
        while len(self._images) > _MOST_KEPT + 4 * len(self._needed):
            self._images.popitem(last=False)
        self._ask()
        self.changed.emit()

    def _note_failure(self, tile: Tile, trouble: str) -> None:
        self._failures[tile] = trouble
        if not self._retry.isActive():
            self._retry.start(RETRY_MS)
        self._ask()
        self.changed.emit()

    def _try_again(self) -> None:
        self._failures.clear()
        self._ask()
        self.changed.emit()
