"""Tables as people save them."""

import pytest

from tests.files.read.helpers import PEOPLE, assert_people, read, saved
from uavplanner_gui.files.read import ReadOptions, preview, read_file
from uavplanner_gui.model.errors import InputError

BODY = "A,60.17,24.94,1200\nB,60.182,24.951,35\nC,60.1655,24.9625,2054\n"
PLAIN = "name,lat,lon,people\n" + BODY

SAME_PEOPLE = {
    "plain": PLAIN,
    "windows line ends": PLAIN.replace("\n", "\r\n"),
    "old mac line ends": PLAIN.replace("\n", "\r"),
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", "|"),
    "spaces": PLAIN.replace(",", "   "),
    "spaces around cells": PLAIN.replace(",", " , "),
    "semicolons and decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": "\n".join(
        ",".join(f'"{cell.replace(".", ",")}"' for cell in line.split(",")) for line in PLAIN.split()
    ),
    "separator line": "sep=;\n" + PLAIN.replace(",", ";"),
    "titles": "Shelters by latitude, longitude\nAs of,2024-01-09\n\n" + PLAIN,
    "comments": "# Source: town hall\n# " + PLAIN,
    "empty rows": "\n\n" + PLAIN.replace("\nB", "\n,,,\n  \nB") + ",,,\n\n",
    "hxl under the header": "a,b,c,d\n#loc+name,#geo+lat,#geo+lon,#affected\n" + BODY,
    "hxl under known names": "site,Latitude,Longitude,d\n#loc+name,#geo+lat,#geo+lon,#population\n" + BODY,
    "units under the header": "name,lat,lon,people\n,°,°,persons\n" + BODY,
    "header of two rows": "Name,Position,,People\n,Lat,Lon,\n" + BODY,
    "code fence": f"```csv\n{PLAIN}```\n",
    "trailing separators": PLAIN.replace("\n", ",\n"),
    "stray quote": PLAIN.replace("A,", '"A,'),
    "quotes within a name": PLAIN.replace("A,", '"Old" mill,'),
    "line break in a name": PLAIN.replace("A,", '"Old\nmill",'),
    "thousands commas": PLAIN.replace("1200", '"1,200"').replace("2054", '"2,054 people"'),
    "thousands points": "lat;lon;people\n60,17;24,94;1.200\n60,182;24,951;35\n60,1655;24,9625;2.054 Pers.",
    "thousands spaces": PLAIN.replace("1200", "1\u202f200").replace("2054", "2'054"),
    "full-width digits": PLAIN.replace("60.17", "６０．１７").replace("1200", "約１，２００人"),
    "exponents": PLAIN.replace("60.17", "6.017E+01").replace("1200", "1200.0"),
    "degrees and minutes": "lat,lon,pop\n60°10.2'N,24°56.4'E,1200\n"
    "60°10'55.2\"N,24 57 3.6,35\nN60.1655,24.9625°,2054",
    "minutes in their own columns": "lat_deg,lat_min,lon_deg,lon_min,pop\n60,10.2,24,56.4,1200\n"
    "60,10.92,24,57.06,35\n60,9.93,24,57.75,2054",
    "one cell, order in the header": 'pop,"Lat, Long"\n1200,"60.17, 24.94"\n'
    '35,"(60.182,24.951)"\n2054,60.1655 24.9625',
    "one cell, hemispheres": "gps;pop\n60.17N 24.94E;1200\n24.951E 60.182N;35\n60.1655, 24.9625;2054",
    "wkt": "WKT,pop\nPOINT (24.94 60.17),1200\nPoint Z(24.951 60.182 9),35\nPOINT(24.9625 60.1655),2054",
    "geojson cells": "shape\tpop\n"
    + "\n".join(f'{{"type": "Point", "coordinates": [{x}, {y}]}}\t{n}' for x, y, n in PEOPLE),
    "x and y": "X,Y,count\n24.94,60.17,1200\n24.951,60.182,35\n24.9625,60.1655,2054",
    "degrees beside a national grid": "E,N,name,lat,lon,people\n"
    + BODY.replace("\n", "\n1,2,").join(["1,2,", ""])[:-4],
    "the same position twice": "lat,lon,lat (DM),lon (DM),user_count\n60.17,24.94,60 10.2,24 56.4,1200\n"
    "60.182,24.951,60 10.92,24 57.06,35\n60.1655,24.9625,60 9.93,24 57.75,2054",
    "after an address": "latlon;pop\n" + "\n".join(f'"1 High St\n({y}, {x})";{n}' for x, y, n in PEOPLE),
    "json records": [{"at": {"lat": y, "lng": x}, "people": n} for x, y, n in PEOPLE],
}


@pytest.mark.parametrize("content", SAME_PEOPLE.values(), ids=SAME_PEOPLE)
def test_the_same_people_in_every_form(tmp_path, content):
    reading = read(tmp_path, content)
    assert_people(reading)
    assert reading.skipped == []


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("NAME,LATITUDE ,Longitude (°E),Total Population", "utf-8-sig"),
        ("name,decimalLatitude,decimalLongitude,headCount", "utf-16"),
        ("name,lat,lon,people", "utf-16-be"),
        ("name,lat,lon,people", "utf-32"),
        ("Name,Breitengrad,Längengrad,Bevölkerung", "cp1252"),
        ("Name,geogr. Breite,geogr. Länge,Anzahl", "cp850"),
        ("Nom,Latitude,Longitude,Nombre d'évacués", "mac_roman"),
        ("Nombre,Latitud,Longitud,Población", "cp1252"),
        ("Nome,Latitudine,Longitudine,Abitanti", "cp1252"),
        ("ADI,ENLEM,BOYLAM,KİŞİ SAYISI", "cp1254"),
        ("Nazwa,Szerokość,Długość,Ludność", "cp1250"),
        ("Название,Широта,Долгота,Население", "cp1251"),
        ("الاسم,خط العرض,خط الطول,عدد السكان", "cp1256"),
        ("名称,緯度,経度,避難者数", "cp932"),
        ("名称,纬度,经度,人口", "gbk"),
        ("名稱,緯度,經度,人數", "big5"),
        ("이름,위도,경도,인구수", "cp949"),
    ],
)
def test_languages_and_encodings(tmp_path, header, encoding):
    assert_people(read_file("users", saved(tmp_path, f"{header}\n{BODY}", encoding=encoding)))


def test_long_cells_between_blank_rows(tmp_path):
    """Indexing numpy's strings by an array garbles the long ones, before numpy 2.3."""
    names = ["避難所" * length for length in range(1, 9)]
    content = "名称,緯度,経度\n\n" + "".join(f"{name},,\n\n{name},35.7,139.9\n" for name in names)
    assert [row.name for row in read(tmp_path, content).skipped] == names


def test_a_stray_byte_spoils_nothing_else(tmp_path):
    assert_people(read(tmp_path, f"名称,緯度,経度,人数\n{BODY}".encode().replace(b"B,", b"Caf\xe9,")))


def test_a_stated_encoding_is_used_or_refused(tmp_path):
    content = f"name,lat,lon,ψυχές\n{BODY}".encode("iso8859_7")
    assert_people(read(tmp_path, content, people="ψυχές", encoding="iso8859_7"))
    with pytest.raises(InputError, match="--encoding"):
        read(tmp_path, content, encoding="klingon")


@pytest.mark.parametrize(
    "content",
    [
        "pos,pop\n35V 385700 6672126,7",
        "MGRS,pop\n35VLG8570072126,7",
        "zone,easting,northing,pop\n35V,385700,6672126,7",
        "geom,pop\nSRID=32635;POINT(385700 6672126),7",
    ],
)
def test_grid_references(tmp_path, content):
    assert_people(read(tmp_path, content), [[24.94, 60.17, 7]], degrees=2e-5)


def test_hemispheres_in_columns_of_their_own(tmp_path):
    assert_people(
        read(tmp_path, "lat,NS,lon,EW\n23.5,S,46.6,W\n0.5,N,46.7,W"), [[-46.6, -23.5, 1], [-46.7, 0.5, 1]]
    )


@pytest.mark.parametrize("row", ["23.5,46.6", "-23.5,-46.6"])
def test_hemispheres_in_the_headings(tmp_path, row):
    assert_people(read(tmp_path, f"Latitud Sur,Longitude (°W)\n{row}"), [[-46.6, -23.5, 1]])


@pytest.mark.parametrize(("header", "longitude"), [("Latitud;Longitud", -3.7), ("Breite;Länge", 3.7)])
def test_o_is_east_or_west_by_the_language(tmp_path, header, longitude):
    assert_people(read(tmp_path, f"{header}\n40°30'N;3°42'O"), [[longitude, 40.5, 1]])


def test_every_skipped_row_has_its_number_and_reason(tmp_path):
    rows = {
        "D,,24.9,1": "lat is empty",
        "E,north,24.9,1": '"north" in lat is not a coordinate',
        "F,nan,24.9,1": "not a coordinate",
        "G,160.1,24.9,1": "may be swapped",
        "H,0,0,1": "0, 0",
        "I,60.1,24.9,": "people is empty",
        "J,60.1,24.9,-3": "not a head count",
        "K,60.1,24.9,3 families": "not a head count",
        "L,60.1,24.9,10-20": "not a head count",
        "M,60.1,24.9,5k": "not a head count",
        "N,60.1,24.9,80%": "not a head count",
        "O,60.1,24.9,2,054": "more cells than the header",
        ",,,,60.1,24.9": "more cells than the header",
        "P,24.9E,60.1N,1": "not a coordinate",
        "Q,24.95,60.17,1": "seem to be swapped",
        "R,60.1N,24.9O,1": "Write E or W",
        "name,lat,lon,people": "repeats the header",
        "Total,60.1,24.9,3289": "totals",
    }
    reading = read(tmp_path, "Title\n\n" + PLAIN + "\n".join(rows))
    assert_people(reading)
    assert [row.row for row in reading.skipped] == list(range(7, 7 + len(rows)))
    for skipped, (line, reason) in zip(reading.skipped, rows.items(), strict=True):
        assert reason in skipped.reason
        assert skipped.name == line.partition(",")[0]
    assert reading.as_json()["skipped"][0] == {"row": 7, "name": "D", "reason": "Its lat is empty."}


def test_data_above_the_header_is_reported(tmp_path):
    reading = read(tmp_path, "Base,60.2,24.8\n" + PLAIN)
    assert_people(reading)
    assert [(row.row, row.reason) for row in reading.skipped] == [(1, "It lies above the header.")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("name,lat,lon\n", "no rows"),
        ("name,address\nA,High Street", "No positions"),
        ("lat,lon\n60,17,24,94\n60,18,24,95", "more cells than the header"),
        (PLAIN + "\nname,lon,lat,people\nD,24.9,60.1,5", "second table"),
        ("x,y,huso\n440000,4474000,30\n420000,4580000,31", "several UTM zones"),
        ("lat,lon,Population (thousands)\n60.1,24.9,5", "thousands"),
        (bytes(range(256)) * 4, "not a kind of file"),
        (b"%PDF-1.7", "PDF"),
        ("<html><body>Not found</body></html>", "web page"),
    ],
)
def test_what_cannot_be_read_says_why(tmp_path, content, cause):
    with pytest.raises(InputError, match=rf"list\.csv: .*{cause}"):
        read(tmp_path, content)


def test_a_missing_file_or_a_folder(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            read_file("users", path)


def test_pasted_rows_without_a_header_are_placed_by_the_mission():
    text = "".join(f"{x}\t{y}\t{n}\r\n" for x, y, n in PEOPLE)
    assert_people(preview(None, text, ReadOptions(near=(25, 60), people="column 3")).outcome)
    assert preview(None, "35.71 139.98").found.chosen["lat_column"] == "column 1"
