"""The tiles that the view needs: asking for them, keeping them, and standing in for missing ones."""

from collections import OrderedDict

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QImage

from uavplanner_gui.files.mbtiles import Tile
from uavplanner_gui.model.frame import near_longitude
from uavplanner_gui.ui.map.basemap.pyramid import lineage, tiles_over, wrapped, zoom_for
from uavplanner_gui.ui.map.camera import Bounds
from uavplanner_gui.ui.map.plane import mercator
from uavplanner_gui.ui.map.state import MapState

_MOST_IN_VIEW = 300
_MOST_KEPT = 400
RETRY_MS = 20_000


class TileSource(QObject):
    """What every source of tiles offers."""

    arrived = Signal(object, object)  # a tile, and its QImage or None if the source has no such tile
    failed = Signal(object, str)  # a tile that may come if it is asked for later, and what went wrong

    name = ""
    attribution = ""  # plain text
    min_zoom = 0
    max_zoom = 0
    bounds: tuple[float, float, float, float] | None = None  # in degrees; None for the whole world

    def want(self, tiles: list[Tile]) -> None:
        """Fetch these, without blocking, and forget any others that were asked for."""
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError


def decoded(data: bytes | None) -> QImage | None:
    """None unless the bytes are a picture."""
    image = QImage.fromData(data or b"")
    return None if image.isNull() else image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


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

    def use(self, source: TileSource | None) -> None:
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

    def in_view(self) -> list[tuple[Tile, QImage]]:
        """Coarsest first. Where a tile has not come, a coarser one that holds it stands in."""
        found = {}
        for needed in self._needed:
            for tile in lineage(needed):
                if (image := self._images.get(wrapped(tile))) is not None:
                    found[tile] = image
                    break
        return sorted(found.items(), key=lambda item: item[0])

    def coverage(self) -> Bounds | None:
        """Where the source has tiles, on the plane. None if that is everywhere."""
        meridian = self._state.plane.meridian_deg
        if self.source is None or self.source.bounds is None or meridian is None:
            return None
        west, south, east, north = self.source.bounds
        middle = (west + east) / 2
        turn = float(near_longitude(middle, meridian)) - middle
        (left, bottom), (right, top) = mercator([(west + turn, south), (east + turn, north)]).tolist()
        return None if east - west > 359 else (left, bottom, right, top)

    def status(self) -> str:
        """Which source is on, what is wrong with it here, and whose it is."""
        if self.source is None:
            return ""
        if not self._state.plane.geographic:
            return "A mission in plain metres has no basemap"
        trouble = next(
            (self._failures[tile] for tile in map(wrapped, self._needed) if tile in self._failures), ""
        )
        if not trouble and not self.waiting and not self.in_view():
            trouble = "no tiles here"
        name = f"{self.source.name} ({trouble})" if trouble else self.source.name
        return " · ".join(filter(None, (name, self.source.attribution)))

    def _ask(self) -> None:
        self._needed = self._over_the_view()
        if self.source is None:
            return
        wanted = []
        for needed in self._needed:
            for tile in lineage(wrapped(needed), self.source.min_zoom):
                if tile in self._images:
                    self._images.move_to_end(tile)
                    if self._images[tile] is None:
                        continue  # so try the coarser one
                elif tile not in self._failures and tile not in wanted:
                    wanted.append(tile)
                break
        self.waiting = bool(wanted)
        self.source.want(wanted)

    def _over_the_view(self) -> list[Tile]:
        if self.source is None or not self._state.plane.geographic:
            return []
        camera, coverage = self._state.camera, self.coverage()
        zoom, bounds = zoom_for(camera.scale), camera.bounds
        if zoom < self.source.min_zoom and coverage is not None:  # shrunk tiles: there could be thousands
            if not camera.overlaps(coverage):
                return []
            west, south = map(max, bounds[:2], coverage[:2])
            east, north = map(min, bounds[2:], coverage[2:])
            bounds = west, south, east, north
        return tiles_over(bounds, min(max(zoom, self.source.min_zoom), self.source.max_zoom), _MOST_IN_VIEW)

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
