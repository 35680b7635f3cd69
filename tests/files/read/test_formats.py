"""Each format, mostly as written by another program."""

import sqlite3
from contextlib import closing

import numpy as np
import openpyxl
import pyogrio.raw
import pytest
import shapely
from pyproj import Transformer

from tests.files.read.helpers import (
    PEOPLE,
    SQUARE,
    asked,
    assert_people,
    feature,
    features,
    read,
    saved,
    written_by_gdal,
    zipped,
)
from uavplanner_gui.files.read import AmbiguityError, ReadOptions, preview, read_file
from uavplanner_gui.model.errors import InputError

COUNTS = {"people": [n for _, _, n in PEOPLE]}
RING = f"<LinearRing><coordinates>{' '.join(f'{x},{y},0' for x, y in SQUARE)}</coordinates></LinearRing>"
KML_SQUARE = f"<Polygon><outerBoundaryIs>{RING}</outerBoundaryIs></Polygon>"


def points(crs="EPSG:4326"):
    project = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    return [shapely.Point(project(x, y)) for x, y, _ in PEOPLE]


def shapefile_parts(folder, name, shapes, crs="EPSG:4326", columns=None, **how):
    written_by_gdal(folder / f"{name}.shp", shapes, crs, columns, **how)
    return {path.name: path.read_bytes() for path in folder.glob(f"{name}.*")}


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("name", "crs"),
    [
        ("a.shp", "EPSG:3067"),
        ("a.gpkg", "EPSG:3857"),
        ("a.gpkg", "EPSG:2393"),  # northing first, and on another datum
        ("a.geojson", "EPSG:32635"),
        ("a.geojson", "EPSG:4326"),
        ("a.geojsonl", "EPSG:4326"),
        ("a.kml", "EPSG:4326"),
        ("a.kmz", "EPSG:4326"),
    ],
)
def test_points_written_by_gdal(tmp_path, name, crs):
    how = {"driver": "LIBKML"} if ".km" in name else {}
    path = written_by_gdal(tmp_path / name, points(crs), crs, COUNTS, **how)
    assert_people(read_file("users", path), degrees=1e-7)


def test_a_zip_offers_its_layers_and_ignores_clutter(tmp_path):
    members = shapefile_parts(tmp_path, "homes", points(), columns=COUNTS)
    members |= shapefile_parts(tmp_path, "boundary", [shapely.Polygon(SQUARE)])
    members = {f"data/{name.upper()}": data for name, data in members.items()}
    members |= {"__MACOSX/data/._HOMES.SHP": b"\0", "licence.txt": "Free", "fields.csv": "field,meaning\na,b"}
    path = zipped(tmp_path / "all.zip", members)
    path.write_bytes(b"<html>Moved</html>" + path.read_bytes())  # as a careless download leaves it

    with pytest.raises(AmbiguityError, match="--layer HOMES") as caught:
        read_file("users", path)
    assert {"HOMES: 3 points", "BOUNDARY: 1 polygon"} < {answer.label for answer in caught.value.answers}
    assert_people(read_file("users", path, ReadOptions(layer="homes")))
    assert read_file("area", path, ReadOptions(layer="bound")).area.equals(shapely.Polygon(SQUARE))
    together = read_file("no-fly", path, ReadOptions(layer="all"))
    assert (len(together.no_fly), [row.name for row in together.skipped]) == (1, ["HOMES"] * 3)


def test_a_shapefile_with_parts_missing(tmp_path):
    parts = shapefile_parts(tmp_path, "a", points("EPSG:3067"), "EPSG:3067", COUNTS)
    (tmp_path / "a.prj").unlink()
    with pytest.raises(AmbiguityError, match="--crs"):
        read_file("users", tmp_path / "a.shp")
    options = ReadOptions(crs="EPSG:3067")
    assert_people(read_file("users", tmp_path / "a.dbf", options), degrees=1e-7)

    saved(tmp_path, parts["a.shp"][:-20], "a.shp")
    assert [row.row for row in read_file("users", tmp_path / "a.shp", options).skipped] == [3]
    saved(tmp_path, parts["a.dbf"][:-12], "a.dbf")
    with pytest.raises(InputError, match="copy"):
        read_file("users", tmp_path / "a.shp", options)
    (tmp_path / "a.dbf").unlink()
    assert ".dbf part is missing" in read_file("users", tmp_path / "a.shp", options).notes[0]
    (tmp_path / "a.shx").unlink()
    with pytest.raises(InputError, match=r"\.shx part is missing"):
        read_file("users", tmp_path / "a.shp")


def test_a_shapefile_in_an_undeclared_code_page(tmp_path):
    shapefile_parts(tmp_path, "a", points(), columns={"人口": COUNTS["people"]}, encoding="cp932")
    (tmp_path / "a.cpg").unlink()
    assert_people(read_file("users", tmp_path / "a.shp"))


def test_a_geopackage_with_two_layers(tmp_path):
    path = written_by_gdal(tmp_path / "a.gpkg", points(), columns=COUNTS, layer="homes")
    written_by_gdal(path, [shapely.Polygon(SQUARE)], layer="town")
    assert preview("users", path).found.layers == ("homes", "town")
    assert_people(read_file("users", path, ReadOptions(layer="homes")))


@pytest.mark.parametrize("name", ["a.vrt", "a.shp", "a.gpkg", "a.kml", "a.geojson", "a.zip"])
def test_a_file_cannot_make_us_read_another(tmp_path, name):
    other = written_by_gdal(tmp_path / "other.geojson", points())
    layer = f'<OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource></OGRVRTLayer>'
    link = f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>"
    saved(tmp_path, b"\0" * 108, "a.shx")
    path = (
        zipped(tmp_path / name, {"b.shp": link, "b.shx": link})
        if ".zip" in name
        else saved(tmp_path, link, name)
    )
    with pytest.raises(InputError, match=r"neither KML nor GPX|\.shp part"):
        read_file("users", path)


def test_a_geopackage_cannot_either(tmp_path):
    path = written_by_gdal(tmp_path / "a.gpkg", points())
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA writable_schema = ON")
        statement = "CREATE VIRTUAL TABLE v USING VirtualOGR('other.geojson')"
        database.execute("INSERT INTO sqlite_master VALUES ('table', 'v', 'v', 0, ?)", [statement])
    with pytest.raises(InputError, match="outside itself"):
        read_file("users", path)


def test_a_workbook_with_notes_titles_and_numbers_as_text(tmp_path):
    rows = [[], [None, "Shelters"], [None, "No.", "Enlem", "Boylam", "Rakım", "Nüfus"]]
    rows += [[None, 1, 60.17, 24.94, 12, "1 200"], [None, 2, "60,182", "24,951", 8, 35]]
    rows += [[None, 3, 60.1655, 24.9625, 30, 2054.0], [None, 4, 60.1, 24.9, 5, "#N/A"]]
    reading = read_file("users", workbook(tmp_path / "a.xlsx", Notes=[["By", "us"], [1.5, 2.5]], Data=rows))
    assert_people(reading)
    assert [row.row for row in reading.skipped] == [7]


def test_two_sheets_of_people_are_asked_about(tmp_path):
    rows = [["lon", "lat", "people"], *PEOPLE]
    path = workbook(tmp_path / "a.xlsx", North=rows, South=rows[:2])
    with pytest.raises(AmbiguityError, match="--layer South"):
        read_file("users", path)
    assert read_file("users", path, ReadOptions(layer="south")).people == 1200
    assert read_file("users", path, ReadOptions(layer="all")).people == 3289 + 1200


def test_an_opendocument_sheet(tmp_path):
    path = tmp_path / "a.ods"
    pyogrio.raw.write(path, None, list(np.array(PEOPLE).T.copy()), ["lon", "lat", "people"])
    assert_people(read_file("users", path))


def test_a_damaged_workbook(tmp_path):
    with pytest.raises(InputError, match="workbook cannot be opened"):
        read(tmp_path, b"\xd0\xcf\x11\xe0" + bytes(600))
    with pytest.raises(InputError, match="incomplete zip"):
        read(tmp_path, workbook(tmp_path / "a.xlsx").read_bytes()[:900])


def test_kml_gives_every_shape_in_every_folder_and_reports_the_rest(tmp_path):
    content = f"""
        <?xml version="1.0"?><kml><Document>
        <Folder><name>A</name><Placemark><styleUrl>#absent</styleUrl>{KML_SQUARE}</Placemark>
          <Folder><name>B & C</name><Placemark><gx:x/><MultiGeometry><MultiGeometry>
            {KML_SQUARE.replace("24.", "25.").replace(",", ", ")}{KML_SQUARE.replace("24.", "26.")}
          </MultiGeometry></MultiGeometry></Placemark></Folder></Folder>
        <Placemark><name>Broken</name>{KML_SQUARE.replace(".", ",")}</Placemark>
        <NetworkLink><name>More</name><Link><href>more.kml</href></Link></NetworkLink>
        </Document></kml>"""
    reading = read(tmp_path, content, "no-fly")
    assert [zone.area for zone in reading.no_fly] == pytest.approx([0.0002, 0.0004])
    assert [row.name for row in reading.skipped] == ["Broken", "More"]
    assert len(read(tmp_path, content, "no-fly", layer="B & C").no_fly) == 1


@pytest.mark.parametrize(
    "attributes",
    [
        '<ExtendedData><Data name="People"><value>12</value></Data></ExtendedData>',
        "<description><![CDATA[<table><tr><td>POP</td><td>12</td></tr></table>]]></description>",
        "<description>School&lt;br&gt;Evacuees: 12</description>",
    ],
)
def test_kml_head_counts(tmp_path, attributes):
    point = "<Point><coordinates>24.94,60.17</coordinates></Point>"
    assert_people(
        read(tmp_path, f"<kml><Placemark>{attributes}{point}</Placemark></kml>"), [[24.94, 60.17, 12]]
    )


def test_gpx_waypoints_are_people_and_a_walked_track_is_the_area(tmp_path):
    def segment(corners):
        return "<trkseg>" + "".join(f'<trkpt lat="{y}" lon="{x}"/>' for x, y in corners) + "</trkseg>"

    track = f"<trk>{segment(SQUARE[:2])}{segment(SQUARE[2:])}</trk>"
    content = f'<gpx xmlns="http://www.topografix.com/GPX/1/1"><wpt lat="60.17" lon="24.94"/>{track}</gpx>'
    assert_people(read(tmp_path, content), [[24.94, 60.17, 1]])
    assert read(tmp_path, content, "area").area.equals(shapely.Polygon(SQUARE))


def test_geojson_without_a_usable_crs_is_asked_about(tmp_path):
    point = feature("Point", [385700, 6672126])
    assert "--crs" in str(asked(tmp_path, features(point)))
    assert "--crs" in str(
        asked(tmp_path, features(point, crs={"type": "link", "properties": {"href": "a.prj"}}))
    )
    old = features(point, crs={"type": "EPSG", "properties": {"code": 32635}})
    assert_people(read(tmp_path, old), [[24.94, 60.17, 1]], degrees=2e-5)


def test_json_edited_by_hand(tmp_path):
    content = '// exported\n{"type": "Point", /* here */ "url": "a://b,]", "coordinates": [24.94, 60.17,],}'
    assert_people(read(tmp_path, content), [[24.94, 60.17, 1]])


def test_json_in_shift_jis_with_a_character_that_ends_in_a_backslash(tmp_path):
    content = '{"type": "Point", "name": "予定表", "coordinates": [24.94, 60.17]}'
    assert_people(read(tmp_path, (" " * 30_000 + content).encode("cp932")), [[24.94, 60.17, 1]])


def test_one_broken_feature_does_not_spoil_the_rest(tmp_path):
    broken = [{"type": "Feature", "geometry": None}, feature("Point", [None, 1]), feature("Blob", []), 7]
    reading = read(tmp_path, features(*broken, feature("Point", ["24.94", "60.17", 30])))
    assert_people(reading, [[24.94, 60.17, 1]])
    assert [row.row for row in reading.skipped] == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"type": "FeatureCollection", "features": [', "ends too early"),
        ("<kml><Placemark>", "cut short"),
        ({"format": "uavplanner-scenario"}, "Open it"),
        ({"type": "Topology", "objects": {}}, "holds no features"),
        (features(), "no rows"),
    ],
)
def test_documents_that_cannot_be_read(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content)
