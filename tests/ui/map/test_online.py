"""The online basemap, against a server on this machine."""

import socket
import threading
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PySide6.QtCore import QPoint, QUrl
from PySide6.QtNetwork import QNetworkDiskCache
from PySide6.QtTest import QTest

from tests.files.export.plans import small_plan
from tests.tiles import plain_tile, world_pixel
from tests.ui.briefing.test_background import front_page
from tests.ui.map.hand import Key
from uavplanner_gui.files.export import ExportOptions
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.exporting.together import export_together
from uavplanner_gui.ui.map.basemap import tiles
from uavplanner_gui.ui.map.basemap.address import OPENSTREETMAP, Address
from uavplanner_gui.ui.tasks import Task

PLACE, ZOOM, SPOT = (13.4, 52.5), 15, QPoint(300, 100)
TILE = plain_tile((255, 0, 0))
EXPIRED = {"Expires": "Thu, 01 Jan 2015 00:00:00 GMT"}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        tile = tuple(map(int, self.path.strip("/").removesuffix(".png").split("/")))
        self.server.asked.append((tile, self.headers))
        self.server.open.wait(30)
        status, headers, body = self.server.answer(tile, self.headers)
        self.send_response(status)
        for name, value in {**headers, "Content-Length": len(body)}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    daemon_threads = False
    request_queue_size = 32

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.template = f"http://127.0.0.1:{self.server_port}/{{z}}/{{x}}/{{y}}.png"
        self.asked, self.connections = [], []
        self.answer = lambda tile, headers: (200, {}, TILE)
        self.open = threading.Event()
        self.open.set()

    def verify_request(self, connection, _):
        self.connections.append(connection)
        return True

    def hang_up(self):
        """Qt opens connections ahead of need, and their threads would wait for ever."""
        for connection in self.connections:
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)

    def handle_error(self, *_):
        """The map hangs up on tiles that it no longer needs."""


@pytest.fixture
def server(workspace):
    workspace.open(Scenario(pinned=(PLACE,)))
    with Server() as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server
        server.open.set()
        server.shutdown()
        thread.join()
        server.hang_up()


def turn_on(hand, server):
    hand.state.look(replace(hand.state.camera, scale=40_075_016.686 / 256 / 2**ZOOM))
    hand.view.basemap_actions[4].trigger()
    address, attribution = hand.dialog().fields
    address.setText(server.template)
    attribution.setText("© <i>Us</i>")
    hand.confirm()


def load(hand, server):
    """From the start, as after a restart: only the disk cache is left. Gives the tiles asked for."""
    server.asked.clear()
    turn_on(hand, server)
    hand.wait(lambda: not hand.view.tiles.waiting)
    return [tile for tile, _ in server.asked]


def shows_tiles(hand):
    red, _, blue = hand.colour(SPOT)
    return red > blue + 100


def test_openstreetmap_is_offered_but_off_until_it_is_turned_on(hand, view):
    view.basemap_actions[4].trigger()
    dialog = hand.dialog()
    assert dialog.fields[0].text() == OPENSTREETMAP
    QTest.keyClick(dialog, Key.Key_Escape)
    assert view.tiles.source is None
    assert [each.isChecked() for each in view.basemap_actions[:5]] == [True, *[False] * 4]


def test_only_the_tiles_on_screen_are_fetched_once_each_under_the_applications_name(hand, view, server):
    asked = load(hand, server)
    x, y = world_pixel(PLACE, ZOOM)
    across, up = view.canvas.width() / 2, view.canvas.height() / 2
    columns, rows = (
        range(int((at - half) // 256), int((at + half) // 256) + 1) for at, half in ((x, across), (y, up))
    )
    assert sorted(asked) == [(ZOOM, column, row) for column in columns for row in rows]
    assert all(headers["User-Agent"].startswith("uavplanner/") for _, headers in server.asked)
    assert shows_tiles(hand)
    assert view.tiles.status() == "Online map: 127.0.0.1 · © <i>Us</i>"


def test_a_slow_server_does_not_hold_up_the_map_or_its_closing(hand, view, server):
    server.open.clear()
    turn_on(hand, server)
    hand.wait(lambda: server.asked)
    before = hand.at(PLACE)
    hand.drag(SPOT, SPOT + QPoint(30, 0))
    assert (hand.at(PLACE) - before, view.tiles.waiting) == (QPoint(30, 0), True)
    view.close()


def test_with_no_cache_headers_tiles_are_kept_for_seven_days(hand, server, home):
    (zoom, column, row), *_ = load(hand, server)
    assert load(hand, server) == [] and shows_tiles(hand)
    cache = QNetworkDiskCache()
    cache.setCacheDirectory(str(home / "cache" / "tiles"))
    expires = cache.metaData(QUrl(server.template.format(z=zoom, x=column, y=row))).expirationDate()
    left = datetime.fromtimestamp(expires.toSecsSinceEpoch(), UTC) - datetime.now(UTC)
    assert abs(left - timedelta(days=7)) < timedelta(minutes=5)


@pytest.mark.parametrize(
    ("policy", "asks_again"),
    [
        ({"Cache-Control": "max-age=3600", **EXPIRED}, False),
        (EXPIRED, True),
        ({"Cache-Control": "no-store"}, True),
        ({"Cache-Control": "no-cache"}, True),
    ],
)
def test_cache_headers_are_honoured(hand, server, policy, asks_again):
    def answer(tile, headers):
        cached = {**policy, "ETag": '"1"'}
        return (304, cached, b"") if headers["If-None-Match"] == '"1"' else (200, cached, TILE)

    server.answer = answer
    first = load(hand, server)
    assert sorted(load(hand, server)) == (sorted(first) if asks_again else [])
    assert shows_tiles(hand)


@pytest.mark.parametrize(
    ("status", "body", "trouble"),
    [
        (503, b"", "answers 503"),
        (403, TILE, "answers 403"),
        (200, b"<html>Sign in</html>", "sends no pictures"),
    ],
    ids=["busy", "blocked", "sign-in page"],
)
def test_a_failed_tile_is_explained_not_cached_and_tried_again(
    hand, view, server, monkeypatch, status, body, trouble
):
    server.answer = lambda tile, headers: (status, {"Cache-Control": "max-age=3600"}, body)
    first = load(hand, server)
    assert trouble in view.tiles.status() and not shows_tiles(hand)
    assert len(first) == len(set(first))
    monkeypatch.setattr(tiles, "RETRY_MS", 50)
    assert set(load(hand, server)) == set(first)
    server.answer = lambda tile, headers: (200, {}, TILE)
    hand.wait(lambda: len(view.tiles.in_view()) == len(first))
    assert shows_tiles(hand) and trouble not in view.tiles.status()


def test_past_the_servers_deepest_zoom_its_tiles_are_enlarged(hand, server):
    server.answer = lambda tile, headers: (200, {}, TILE) if tile[0] <= 13 else (404, {}, b"")
    assert {zoom for zoom, _, _ in load(hand, server)} == {13, 14, 15}
    assert shows_tiles(hand)


def test_with_the_server_gone_expired_and_coarser_tiles_come_from_the_cache(hand, view, server):
    server.answer = lambda tile, headers: (200, EXPIRED, TILE)
    load(hand, server)
    server.verify_request = lambda *_: False  # it drops every connection, but keeps its port from other tests
    server.hang_up()
    turn_on(hand, server)
    hand.scroll(SPOT, 2)
    hand.wait(lambda: not view.tiles.waiting)
    assert shows_tiles(hand) and "cannot be reached" in view.tiles.status()


def test_the_choice_is_remembered_and_so_is_turning_it_off(open_map, server):
    first = open_map()
    load(first, server)
    first.view.close()
    second = open_map()
    second.wait(lambda: shows_tiles(second))
    second.view.basemap_actions[0].trigger()
    assert not shows_tiles(second)
    assert open_map().view.tiles.source is None


@pytest.mark.parametrize(
    "template",
    [
        "",
        "tiles/{z}/{x}/{y}",
        "file:///{z}/{x}/{y}",
        "https://a.example/{z}/{x}",
        "https://a.example/{z}/{x}/{y}?{key}",
    ],
)
def test_an_address_that_cannot_work_is_refused(template):
    with pytest.raises(InputError, match="The address must"):
        Address(template)


def test_addresses_are_filled_in_and_openstreetmap_is_always_credited():
    assert (
        Address("https://{s}.example/{z}/{x}/{-y}{r}.png").url((11, 327, 791))
        == "https://a.example/11/327/1256.png"
    )
    assert Address(OPENSTREETMAP).credit == "© OpenStreetMap contributors"


@pytest.mark.parametrize("status", [200, 503])
def test_the_briefing_asks_for_its_one_view_and_only_once(hand, server, tmp_path, status):
    load(hand, server)
    server.answer = lambda tile, headers: (status, {}, TILE)
    plan, basemap, task, results = small_plan((20, 50)), hand.state.basemap, Task(hand.view), []
    task.succeeded.connect(results.append)

    def export():
        server.asked.clear()
        task.start(lambda *_: export_together(plan, ["pdf"], tmp_path / "out", ExportOptions(), basemap))
        hand.wait()
        return [tile for tile, _ in server.asked], *front_page(results[-1].paths[0].read_bytes())

    asked, text, pictures = export()
    assert 0 < len(set(asked)) == len(asked) <= 30 and len({zoom for zoom, _, _ in asked}) == 1
    if status == 200:
        assert "©<i>Us</i>" in text and (pictures[0][..., 0] - pictures[0][..., 2] > 100).all()
        assert export()[0] == []
    else:
        assert not pictures and any("no background" in caution for caution in results[-1].cautions)
