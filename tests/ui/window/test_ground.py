import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.rasters import geotiff, mission, sampled, slope, tile_server
from tests.ui.map.hand import widget_point
from uavplanner_gui.model.terrain import mast_circle


@pytest.fixture
def placed(operator):
    operator.window.documents.replace(mission(), None)
    return operator


def status(operator):
    return operator.step("ground").header.status.text


def test_dropped_tiles_become_terrain_in_one_undo_step(placed, tmp_path):
    tiles = [geotiff(tmp_path / f"dem_{n}.tif", *sampled(7 + n / 20, shape=(100, 50))) for n in (0, 1)]
    assert "not checked" in status(placed)
    with placed.answering(placed.imports()):
        placed.drop(*tiles)
    assert placed.scenario.terrain.heights_at((7.05, 50.05)) == pytest.approx(slope(7.05, 50.05), abs=0.01)
    assert status(placed) == "72 × 111 m cells" and placed.reads("1.tif")
    placed.workspace.edit(placed.scenario.replace(station=(7.3, 50.05)), "Move the station")
    assert status(placed) == "No terrain at the station"
    placed.press("Remove the terrain")
    assert placed.scenario.terrain is None
    for _ in range(3):
        placed.keys("Ctrl+Z")
    assert placed.scenario == mission()


def test_the_preview_asks_for_a_unit_and_about_a_density(placed, tmp_path):
    heights, *place = sampled()
    placed.step("ground")
    with placed.answering(
        placed.picks(geotiff(tmp_path / "dem_ft.tif", heights, *place)), placed.imports("Feet")
    ):
        placed.press("Terrain…")
    assert placed.scenario.terrain.heights_at((7.05, 50.05)) == pytest.approx(365 * 0.3048, abs=0.01)
    with placed.answering(placed.imports("in each cell")):
        placed.drop(geotiff(tmp_path / "density.tif", np.ones((9, 9)), *sampled(7.045, 50.055)[1:]))
    assert placed.scenario.users[:, 2].sum() == 81


def test_terrain_is_fetched_only_after_agreeing_and_then_with_one_click(placed, monkeypatch):
    with tile_server(monkeypatch) as server:

        def answer(button):
            def type_and_press(dialog):
                placed.type("Tile address", server.address + "/{z}/{x}/{y}.png", None, dialog)
                placed.press(button, dialog)

            return type_and_press

        placed.step("ground")
        with placed.answering(answer("Cancel")):
            placed.press("Fetch terrain")
        assert server.asked == []
        with placed.answering(answer("Agree and fetch"), placed.imports()):
            placed.press("Fetch terrain")
        placed.press("Remove the terrain")
        with placed.answering(placed.imports()):
            placed.press("Fetch terrain")
    assert placed.scenario.terrain.heights_at((7.05, 50.05)) == pytest.approx(365, abs=0.02)


def test_a_mast_is_placed_edited_moved_and_deleted(placed):
    view, spot = placed.window.stage.map, (7.053, 50.054)
    placed.step("ground")
    placed.press("Place a mast")
    placed.type("Height of the obstacle", "85")
    placed.click_map(spot)
    (mast,) = placed.scenario.buildings
    assert mast.height_m == 85 and mast_circle("EPSG:4326", mast.geometry)[0] == pytest.approx(spot, abs=1e-4)

    placed.keys("V")
    placed.click_map(spot)
    placed.type("Radius of the obstacle", "40")
    placed.type("Height of the obstacle", "120")
    start = widget_point(view, spot)
    placed.drag(view.canvas, start, (0, 60))
    (crane,) = placed.scenario.buildings
    position, radius_m = mast_circle("EPSG:4326", crane.geometry)
    assert (crane.height_m, radius_m) == pytest.approx((120, 40), abs=0.01)
    assert (widget_point(view, position) - start - QPoint(0, 60)).manhattanLength() <= 2
    QTest.keyClick(view.canvas, Qt.Key.Key_Delete)
    assert not placed.scenario.buildings
    placed.keys("Ctrl+Z")
    assert placed.scenario.buildings == (crane,)


def test_imported_buildings_are_drawn_and_can_be_picked(placed, tmp_path):
    view, path = placed.window.stage.map, tmp_path / "a.csv"
    path.write_text(
        'wkt,height\n"POLYGON ((7.051 50.052, 7.056 50.052, 7.056 50.056, 7.051 50.056, 7.051 50.052))",90'
    )

    def colour():
        return view.canvas.grab().toImage().pixelColor(widget_point(view, (7.0533, 50.0541))).name()

    before = colour()
    with placed.answering(placed.imports()):
        placed.drop(path)
    placed.until(lambda: colour() != before)
    placed.click_map((7.0533, 50.0541))
    placed.type("Height of the obstacle", "95")
    assert placed.scenario.buildings[0].height_m == 95
