import json

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tests.places import write_osm, write_picture
from tests.ui.window.operator import small_plan
from uavplanner_gui import api

ROWS = "latitude\tlongitude\tpeople\n60.170\t24.940\t30\n60.172\t24.945\t12\n"


def test_a_dropped_table_is_imported_as_one_undo_step(operator, tmp_path):
    path = tmp_path / "shelters.tsv"
    path.write_text(ROWS, encoding="utf-8")
    with operator.answering(operator.imports()):
        dropped = operator.drop(path)
    assert dropped.dropAction() == Qt.DropAction.CopyAction
    assert operator.scenario.users.tolist() == [[24.94, 60.17, 30], [24.945, 60.172, 12]]
    assert operator.scenario.name == "shelters" and operator.window.sidebar.steps.opened == "station"
    operator.keys("Ctrl+Z")
    assert not len(operator.scenario.users) and not operator.window.isWindowModified()


def test_a_plan_dropped_on_the_map_is_opened(ready, tmp_path):
    api.save(small_plan(), tmp_path / "any name")
    ready.drop(tmp_path / "any name")
    assert ready.await_plan() == small_plan()


def test_geojson_that_ends_in_json_is_data_and_cancelling_changes_nothing(ready, tmp_path):
    path, before = tmp_path / "point.json", ready.scenario
    path.write_text(json.dumps({"type": "Point", "coordinates": before.station}), encoding="utf-8")
    with ready.answering("Cancel"):
        ready.drop(path)
    assert ready.scenario is before


def test_a_dropped_basemap_goes_to_the_map(operator, tmp_path):
    path = tmp_path / "torn.mbtiles"
    path.write_bytes(b"not a database")
    with operator.answering(operator.is_told("MBTiles")):
        operator.drop(path)


def test_rows_are_pasted_from_a_spreadsheet(operator):
    QApplication.clipboard().setText(" ")
    operator.keys("Ctrl+V")
    assert "nothing to paste" in operator.window.statusBar().currentMessage()
    QApplication.clipboard().setText(ROWS)
    with operator.answering(operator.imports()):
        operator.keys("Ctrl+V")
    assert operator.scenario.users[:, 2].tolist() == [30, 12]


def test_a_dropped_picture_is_the_basemap_and_a_doubtful_file_is_asked_about(operator, tmp_path):
    def await_basemap(name):
        operator.until(lambda: name in operator.window.stage.map.tiles.status())

    operator.drop(write_picture(tmp_path / "colour.tif"))
    await_basemap("colour.tif")
    grey = write_picture(tmp_path / "grey.tif", bands=lambda red: (red * 70 + 20).astype("uint8"))
    with operator.answering("Terrain or people…", "Cancel"):
        operator.drop(grey)
    with operator.answering("Cancel"):
        operator.drop(grey)
    assert "colour.tif" in operator.window.stage.map.tiles.status()
    for path, answer in ((grey, "Aerial picture"), (write_osm(tmp_path / "town.osm"), "Street map")):
        with operator.answering(answer):
            operator.drop(path)
        await_basemap(path.name)
