"""Tiles from an XYZ server, fetched as OpenStreetMap's tile policy asks."""

from pathlib import Path

import shiboken6
from PySide6.QtCore import QDateTime, QEventLoop, QIODevice, QObject, QTimer, QUrl
from PySide6.QtGui import QImage
from PySide6.QtNetwork import (
    QNetworkAccessManager,
    QNetworkCacheMetaData,
    QNetworkDiskCache,
    QNetworkReply,
    QNetworkRequest,
)

from uavplanner_gui import __version__
from uavplanner_gui.files.mbtiles import Tile
from uavplanner_gui.ui.map.basemap.address import Address
from uavplanner_gui.ui.map.basemap.pyramid import lineage
from uavplanner_gui.ui.map.basemap.tiled import TiledBasemap, TileSource, decoded

USER_AGENT = f"uavplanner/{__version__} (mission planner for emergency radio coverage)"
_DEEPEST_ZOOM = 19
_KEEP_DAYS = 7  # when the server does not say
_CACHE_BYTES = 500 * 2**20
_SETTLE_MS = 120  # the levels that a zoom only passes through are not fetched
_TIMEOUT_MS = 15_000
_NO_SUCH_TILE = (204, 404)
_STATUS = QNetworkRequest.Attribute.HttpStatusCodeAttribute


class _Cache(QNetworkDiskCache):
    """Qt honours the server's cache headers. This adds a lifetime where there are none."""

    def prepare(self, entry: QNetworkCacheMetaData) -> QIODevice:
        return super().prepare(_with_lifetime(entry))

    def updateMetaData(self, entry: QNetworkCacheMetaData) -> None:
        super().updateMetaData(_with_lifetime(entry))


def _with_lifetime(entry: QNetworkCacheMetaData) -> QNetworkCacheMetaData:
    if entry.expirationDate().isValid():
        return entry
    dated = QNetworkCacheMetaData(entry)
    dated.setExpirationDate(QDateTime.currentDateTimeUtc().addDays(_KEEP_DAYS))
    return dated


class OnlineTiles(TiledBasemap):
    max_zoom = _DEEPEST_ZOOM

    def __init__(self, address: Address, cache_folder: Path) -> None:
        self._address, self._cache_folder = address, cache_folder
        self.name, self.attribution = f"Online map: {address.host}", address.credit

    def source(self, parent: QObject) -> TileSource:
        return OnlineSource(self._address, self._cache_folder, parent)

    def fetch(self, tiles: list[Tile]) -> dict[Tile, QImage | None]:
        """These and no others are asked for, and only if the cache lacks them."""
        gathering = _Gathering(tiles)
        source = self.source(gathering)
        source.arrived.connect(gathering.keep)
        source.failed.connect(gathering.strike_off)
        source.want(tiles)
        QTimer.singleShot(_TIMEOUT_MS + _SETTLE_MS * 2, gathering, gathering.quit)
        if tiles:
            gathering.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        source.close()
        images = gathering.images
        shiboken6.delete(gathering)  # here, in the thread that its connections belong to
        return images


class _Gathering(QEventLoop):
    def __init__(self, tiles: list[Tile]) -> None:
        super().__init__()
        self._awaited = set(tiles)
        self.images: dict[Tile, QImage | None] = {}

    def keep(self, tile: Tile, image: QImage | None) -> None:
        self.images[tile] = image
        self.strike_off(tile)

    def strike_off(self, tile: Tile, trouble: str = "") -> None:
        self._awaited.discard(tile)
        if not self._awaited:
            self.quit()


class OnlineSource(TileSource):
    def __init__(self, address: Address, cache_folder: Path, parent: QObject) -> None:
        super().__init__(parent)
        self._address = address
        self._network = QNetworkAccessManager(self)
        self._network.finished.connect(self._receive)
        self._cache = _Cache(self._network)
        self._cache.setCacheDirectory(str(cache_folder))
        self._cache.setMaximumCacheSize(_CACHE_BYTES)
        self._network.setCache(self._cache)
        self._wanted: list[Tile] = []
        self._replies: dict[QNetworkReply, Tile] = {}
        self._settled = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settled.timeout.connect(self._fetch)

    def want(self, tiles: list[Tile]) -> None:
        fresh = not set(tiles) <= set(self._wanted)
        self._wanted = tiles
        for reply in [reply for reply, tile in self._replies.items() if tile not in tiles]:
            del self._replies[reply]
            reply.abort()
        if fresh:
            self._settled.start()

    def close(self) -> None:
        self.want([])
        self._settled.stop()

    def _fetch(self) -> None:
        for tile in self._wanted:
            if tile not in self._replies.values():
                request = QNetworkRequest(self._url(tile))
                request.setHeader(QNetworkRequest.KnownHeaders.UserAgentHeader, USER_AGENT)
                request.setTransferTimeout(_TIMEOUT_MS)
                self._replies[self._network.get(request)] = tile

    def _receive(self, reply: QNetworkReply) -> None:
        reply.deleteLater()
        tile = self._replies.pop(reply, None)
        if tile is None:
            return
        self._wanted = [each for each in self._wanted if each != tile]
        status, sound = reply.attribute(_STATUS), reply.error() == QNetworkReply.NetworkError.NoError
        image = decoded(bytes(reply.readAll().data())) if sound else None
        if image is None and (sound or status in _NO_SUCH_TILE):
            self._cache.remove(self._url(tile))  # such as a hotel's sign-in page
        if image is not None or status in _NO_SUCH_TILE:
            self.arrived.emit(tile, image)
            return
        self._fall_back(tile)
        trouble = "sends no pictures" if sound else f"answers {status}" if status else "cannot be reached"
        self.failed.emit(tile, f"the server {trouble}")

    def _fall_back(self, tile: Tile) -> None:
        """With no network, an expired or a coarser tile from the cache is better than a blank."""
        for each in lineage(tile):
            if stored := self._cache.data(self._url(each)):
                self.arrived.emit(each, decoded(bytes(stored.readAll().data())))
                return

    def _url(self, tile: Tile) -> QUrl:
        return QUrl(self._address.url(tile))
