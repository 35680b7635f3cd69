from dataclasses import replace

import numpy as np
import pytest
import shapely
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor

from tests.scenarios import field_scenario
from tests.tiles import plain_tile, png, position_of, world_pixel, write_mbtiles
from tests.ui.map.hand import Key, local_scenario
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.theme import LIGHT

RED, BLUE = (255, 0, 0), (0, 0, 255)


def tiles_round(position, zoom, draw, reach=1):
    """Rows for a file: the tile at a position and its neighbours, each made by `draw(column, row)`."""
    column, row = (int(value // 256) for value in world_pixel(position, zoom))
    around = range(-reach, reach + 1)
    places = [(column + right, row + down) for right in around for down in around]
    return [(zoom, x % 2**zoom, 2**zoom - 1 - y, draw(x, y)) for x, y in places]


def set_zoom(hand, zoom):
    hand.state.look(replace(hand.state.camera, scale=40_075_016.686 / 256 / 2**zoom))


def redness(pixels):
    return pixels[..., 0] - pixels[..., 2]


@pytest.mark.parametrize(
    ("near", "tile_zoom", "view_zoom"),
    [((13.4, 52.5), 13, 13), ((19, 70), 19, 19.4), ((-179.9999, -16.8), 16, 15.6), ((-46.6, -23.5), 12, 18)],
)
def test_tiles_line_up_with_the_geometry_to_a_pixel(
    hand, view, workspace, tmp_path, near, tile_zoom, view_zoom
):
    """The tiles are red south-east of one of their pixels' corners, and the area's corner is put there."""
    corner_x, corner_y = (round(value) for value in world_pixel(near, tile_zoom))

    def draw(column, row):
        y, x = np.mgrid[:256, :256]
        red = (x + 256 * column >= corner_x) & (y + 256 * row >= corner_y)
        return png(np.where(red[..., None], RED, BLUE))

    west, north = position_of((corner_x, corner_y), tile_zoom)
    workspace.open(Scenario(area=shapely.box(west, north - 0.05, west + 0.05, north)))
    hand.go_to(f"{north:.9f}, {west:.9f}")
    hand.press(Key.Key_Escape)
    set_zoom(hand, view_zoom)
    hand.drag(QPoint(200, 100), QPoint(163, 71))
    x, y = hand.at((west, north)).toTuple()
    across, down = (y + 90, slice(x - 80, x + 80)), (slice(y - 80, y + 80), x + 90)
    outline = np.abs(hand.screen() - QColor(LIGHT.text).getRgb()[:3]).sum(axis=2)
    hand.hide("shapes")
    view.open_basemap(write_mbtiles(tmp_path / "a.mbtiles", tiles_round(near, tile_zoom, draw)))
    tiles = redness(hand.screen())
    for line in (across, down):
        assert outline[line].min() < 30
        outline_px = np.flatnonzero(outline[line] < 250).mean() + 0.5
        blue, red = tiles[line][[0, -1]]
        assert blue < -100 and red > 100
        edge_px = ((red - tiles[line]) / (red - blue)).sum()  # the middle of the blend that enlarging makes
        assert abs(edge_px - outline_px) <= 1


def test_a_missing_tile_is_filled_from_a_coarser_one_and_there_are_no_seams(hand, view, workspace, tmp_path):
    place = position_of((8800.5 * 256, 5370.5 * 256), 14)
    rows = tiles_round(place, 14, lambda *_: plain_tile(RED), reach=0) + tiles_round(
        place, 12, lambda *_: plain_tile(BLUE)
    )
    workspace.open(Scenario(pinned=(place,)))
    view.open_basemap(write_mbtiles(tmp_path / "a.mbtiles", rows))
    set_zoom(hand, 14.3)
    row = redness(hand.screen())[100, 60:800]
    assert np.abs(row).min() > 100
    assert np.count_nonzero(row > 0) == pytest.approx(256 * 2**0.3, abs=1)


def test_it_says_which_source_is_on_and_where_it_has_tiles(hand, view, workspace, tmp_path, read_labels):
    rows = tiles_round((13.4, 52.5), 13, lambda *_: plain_tile(RED))
    workspace.open(field_scenario())
    view.open_basemap(write_mbtiles(tmp_path / "town.mbtiles", rows, {"attribution": "<b>&copy; Us</b>"}))
    hand.wait()
    assert view.tiles.status() == "Offline map: town.mbtiles (no tiles here) · © Us"
    assert [each.isChecked() for each in view.basemap_actions] == [False, False, False, True, False, False]
    view.basemap_actions[-1].trigger()
    assert redness(hand.colour((13.4, 52.5))) > 100
    assert view.tiles.status() == "Offline map: town.mbtiles · © Us"
    hand.press(*[Key.Key_Minus] * 3)  # far above its only level
    assert redness(hand.colour((13.4, 52.5))) > 100
    hand.press(*[Key.Key_Minus] * 5)
    assert "The basemap is here" in read_labels()
    workspace.open(local_scenario())
    assert "plain metres" in view.tiles.status()
    assert redness(hand.screen()).max() < 50


def test_a_file_is_remembered_and_neither_a_bad_nor_a_vanished_one_does_harm(
    open_map, workspace, errors, tmp_path
):
    path = write_mbtiles(
        tmp_path / "a.mbtiles", tiles_round((13.4, 52.5), 13, lambda *_: plain_tile(RED), reach=4)
    )
    first = open_map()
    first.view.open_basemap(path)
    first.wait()
    first.view.open_basemap(write_mbtiles(tmp_path / "b.mbtiles", [(0, 0, 0, b"\x1f\x8b")]))
    first.wait()
    assert "vector" in str(*errors)
    assert redness(first.colour(QPoint(518, 60))) > 100  # an empty map goes to the tiles
    first.view.close()

    second = open_map()
    assert redness(second.colour(QPoint(518, 60))) > 100
    path.unlink()
    second.go_to("52.5, 13.55")
    second.wait()
    assert "the file cannot be read" in second.view.tiles.status()
    second.view.close()
    assert open_map().sees(LIGHT.map_background, QPoint(518, 60), tolerance=0)
    assert len(errors) == 1


@pytest.mark.parametrize("name", ["berlin.mbtiles", "geography-class-jpg.mbtiles"])
def test_public_samples_are_drawn(hand, view, shared, name):
    hand.go_to("52.53, 13.42")
    hand.press(*[Key.Key_Minus] * (1 if name.startswith("berlin") else 12))
    blank = hand.screen()
    view.open_basemap(shared / "field-data" / name)
    assert (hand.screen() != blank).any(axis=2).mean() > 0.5
    assert view.tiles.status() == f"Offline map: {name}"
