"""What is guessed, and what is asked."""

import argparse

import pytest

from tests.files.read.helpers import PEOPLE, asked, assert_people, feature, features, read
from uavplanner_gui.files.read import ReadOptions, add_read_options, options_from
from uavplanner_gui.model.errors import InputError


def table(header, row):
    return header + "\n" + "\n".join(row.format(x=x, y=y, n=n) for x, y, n in PEOPLE)


@pytest.mark.parametrize(
    ("content", "answer"),
    [
        (table("lat,lon,residents,evacuees", "{y},{x},9,{n}"), {"people": "evacuees"}),
        (table("lat,lon,capacity,people", "{y},{x},9,{n}"), {"people": "people"}),
        (table("lat,lon,total", "{y},{x},{n}"), {"people": "total"}),
        (table("place;people", "{y}, {x};{n}"), {"axis_order": "lat-lon"}),
        (table("place;people", "[{x}, {y}];{n}"), {"axis_order": "lon-lat"}),
        (table("a,b,people", "{y},{x},{n}"), {"lat_column": "a", "lon_column": "b"}),
        (
            table("home_lat,home_lon,now_lat,now_lon,people", "61.5,23.7,{y},{x},{n}"),
            {"lat_column": "now_lat", "lon_column": "now_lon"},
        ),
        (table("lat,lon,people", "{y},{x},{n}").replace("1200", "1.200"), {"decimal": "comma"}),
    ],
)
def test_an_offered_answer_settles_the_question(tmp_path, content, answer):
    question = asked(tmp_path, content)
    assert answer in [offered.options for offered in question.answers]
    for name, value in answer.items():
        assert f"--{name.replace('_', '-')} {value}" in str(question)
    assert_people(read(tmp_path, content, **answer))


def test_modelled_head_counts_are_decimals(tmp_path):
    assert read(tmp_path, "lat,lon,pop\n60.1,24.9,1.200\n60.2,24.9,0.25").people == 1.45
    assert read(tmp_path, "lat,lon,pop\n60.1,24.9,1.200", decimal="point").people == 1.2
    assert read(tmp_path, features(feature("Point", [24.9, 60.1], pop=1.234))).people == 1.234


@pytest.mark.parametrize(
    "extra",
    ["elevation", "postcode", "school_count", "population density", "person_id", "人口密度", "people (%)"],
)
def test_other_numbers_are_not_head_counts(tmp_path, extra):
    reading = read(tmp_path, table(f"lat,lon,{extra}", "{y},{x},{n}"))
    assert reading.people == 3
    assert "With no head count, each row is one person." in reading.notes
    assert extra in reading.notes[0]


def test_a_blank_head_count_column(tmp_path):
    content = table("lat,lon,people", "{y},{x},")
    reading = read(tmp_path, content)
    assert (reading.people, reading.notes[0]) == (3, 'The column "people" holds no numbers.')
    assert "--people none" in str(asked(tmp_path, content, people="people"))


def test_a_named_column_is_found_in_any_case_or_the_columns_are_listed(tmp_path):
    content = table("lat,lon,Souls", "{y},{x},{n}")
    assert_people(read(tmp_path, content, people="souls "))
    with pytest.raises(InputError, match="The columns are: lat, lon, Souls"):
        read(tmp_path, content, people="soles")


def test_a_width_and_a_length_do_not_pass_for_degrees(tmp_path):
    assert "--lat-column Hochwert" in str(
        asked(tmp_path, "Breite,Länge,Rechtswert,Hochwert\n12.5,30,4468000,5333000")
    )


def test_swapped_columns_are_asked_about_not_mended(tmp_path):
    content = "lat,lon\n139.98,35.7\n139.97,35.71"
    (answer,) = asked(tmp_path, content).answers
    assert_people(read(tmp_path, content, **answer.options), [[139.98, 35.7, 1], [139.97, 35.71, 1]])


def test_columns_that_fit_the_mission_only_when_swapped_are_asked_about(tmp_path):
    assert "swapped" in asked(tmp_path, table("lat,lon", "{x},{y}"), near=(25, 60)).question


@pytest.mark.parametrize("cell", ["35.7 139.98", "139.98 35.7"])
def test_only_one_order_is_possible_beyond_90_degrees(tmp_path, cell):
    assert_people(read(tmp_path, f"name,where\nA,{cell}"), [[139.98, 35.7, 1]])


def test_the_mission_settles_the_order_in_one_cell(tmp_path):
    assert_people(read(tmp_path, table("place;people", "{y} {x};{n}"), near=(25, 60)))


@pytest.mark.parametrize("rows", ["385700,6672126", "10,20\n30,80", "5.3,2.1\n70.4,60.9\n33.3,12.1"])
def test_x_and_y_that_may_be_metres_need_a_system(tmp_path, rows):
    assert "--crs local" in str(asked(tmp_path, "x,y\n" + rows))
    reading = read(tmp_path, "x,y\n" + rows, crs="local")
    assert reading.crs == "local"
    assert reading.users[:, :2].tolist() == [[float(v) for v in row.split(",")] for row in rows.split()]


@pytest.mark.parametrize(
    "content",
    [
        "x,y\n385700,6672126",
        "Hochwert;Rechtswert\n6.672.126;385.700",
        'easting,northing\n"385,700","6,672,126"',
        "x;y\n385700,000;6672126,000",
    ],
)
def test_projected_coordinates(tmp_path, content):
    assert_people(read(tmp_path, content, crs="EPSG:32635"), [[24.94, 60.17, 1]], degrees=2e-5)


def test_a_mission_in_plain_metres_takes_bare_numbers_as_metres(tmp_path):
    for content in ("x,y\n24.94,60.17", feature("Point", [240.5, 600])):
        assert read(tmp_path, content, in_metres=True).crs == "local"
    for content in ("lon,lat\n24.94,60.17", feature("Point", [24.94, 60.17])):
        assert read(tmp_path, content, in_metres=True).crs == "EPSG:4326"


def test_where_surveyors_call_the_northing_x_the_order_is_asked(tmp_path):
    warsaw = "X,Y\n486757,637382"
    assert len(asked(tmp_path, warsaw, crs="EPSG:2180").answers) == 2
    assert_people(read(tmp_path, warsaw, crs="EPSG:2180", axis_order="lat-lon"), [[21.01, 52.23, 1]], 0.01)


@pytest.mark.parametrize(
    ("content", "crs", "cause"),
    [
        ("lat,lon\n60.17,24.94", "EPSG:32635", "holds degrees"),
        ("lat,lon\n60.17,24.94", "local", "holds degrees"),
        ("x,y\n385700,6672126", "EPSG:2056", "far outside"),
        ("x,y\n385700,6672126", "EPSG:999999", "not a coordinate system"),
    ],
)
def test_a_system_that_cannot_be_right_is_refused(tmp_path, content, crs, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content, crs=crs)


def test_options_come_from_the_command_line_and_go_back_into_messages(tmp_path):
    parser = argparse.ArgumentParser()
    add_read_options(parser)
    add_read_options(parser, "no-fly-", "no-fly")
    given = parser.parse_args(["--people", "pop", "--axis-order", "lat-lon", "--no-fly-crs", "local"])
    assert options_from(given) == ReadOptions(people="pop", axis_order="lat-lon")
    assert options_from(given, prefix="no-fly-") == ReadOptions(crs="local", prefix="no-fly-")
    assert "--no-fly-crs" in str(asked(tmp_path, "x,y,radius\n500,900,50", "no-fly", prefix="no-fly-"))
