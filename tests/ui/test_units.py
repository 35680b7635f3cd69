import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QLocale

from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.units import Units, parse_number, prefixed

METRIC, IMPERIAL = Units(), Units(imperial=True)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("12.5", 12.5),
        (" 12,5 ", 12.5),
        ("0,125", 0.125),
        ("−3", -3),
        (",5", 0.5),
        ("1 500", 1500),
        ("1,500,000", 1_500_000),
        ("1.500,25", 1500.25),
        ("1,500.25", 1500.25),
        ("3,2e-20", 3.2e-20),
    ],
)
def test_numbers_are_read_with_either_decimal_mark(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["", "abc", "1,2,3", "1 2", "nan", "inf", "1e999", "1_0", "1..2"])
def test_anything_else_is_refused(text):
    with pytest.raises(InputError, match="not a number"):
        parse_number(text)


def test_a_comma_before_three_digits_is_a_decimal_mark_only_where_people_write_so():
    usual = QLocale()
    try:
        QLocale.setDefault(QLocale("en_GB"))
        with pytest.raises(InputError, match=r"Type 1500 or 1\.500"):
            parse_number("1,500")
        QLocale.setDefault(QLocale("de_DE"))
        assert parse_number("1,500") == 1.5
    finally:
        QLocale.setDefault(usual)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_number_as_python_writes_it_reads_back(number):
    assert parse_number(repr(number)) == number


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (METRIC.length(640.4), "640 m"),
        (METRIC.length(2540), "2.54 km"),
        (IMPERIAL.length(100), "328 ft"),
        (IMPERIAL.length(3218.688), "2 mi"),
        (METRIC.area(25_000), "2.5 ha"),
        (METRIC.area(3.2e6), "3.2 km²"),
        (IMPERIAL.area(40_468.6), "10 acres"),
        (IMPERIAL.speed(10), "22.4 mph"),
        (METRIC.rate(1.234e7), "12.3 Mbit/s"),
        (prefixed(596_667_577, "bit/J"), "597 Mbit/J"),
        (prefixed(999_600, "W"), "1 MW"),
        (prefixed(0, "W"), "0 W"),
        (METRIC.length(999.4), "999 m"),
        (METRIC.length(999.6), "1 km"),
        (IMPERIAL.length(1317), "4,320 ft"),
        (METRIC.duration(0.2), "0 s"),
        (METRIC.duration(270), "4 min 30 s"),
        (METRIC.duration(7199), "2 h"),
        (METRIC.duration(-90), "−1 min 30 s"),
    ],
)
def test_quantities_read_naturally(shown, expected):
    assert shown == expected


@pytest.mark.parametrize(
    ("message", "imperial"),
    [
        (
            "The altitude, 150 m, is above the ceiling, 121.92 m.",
            "The altitude, 492 ft, is above the ceiling, 400 ft.",
        ),
        ("It is 1,609 km off, at 10 m/s.", "It is 1,000 mi off, at 22.4 mph."),
        ("Give 0 to 9.1 kg, in 30 × 60 m cells.", "Give 0 to 20.1 lb, in 98.4 × 197 ft cells."),
        ("It flies at 121.95 m, over 121.92 m.", "It flies at 400.1 ft, over 400 ft."),
        ("They are 16093 m away.", "They are 10 mi away."),
        ("The ground's '30 m' is no position.", None),
        ("“Mast 30 m” is 3 m away.", "“Mast 30 m” is 9.84 ft away."),
        ("Cannot write /maps/camp 30 m wide.json: no room.", None),
        ("A cluster has a radius_m of -1. Give 0 m to 100 km.", None),
        ("The place 100.0, -200.0 m is 5 min and 2 km² off.", None),
    ],
)
def test_messages_are_retold_in_the_chosen_units(message, imperial):
    assert IMPERIAL.reworded(message) == (imperial or message)


@pytest.mark.parametrize(
    ("message", "rounded"),
    [
        ("It reaches 4326 m at 4.4704 m/s, not 0.5 km.", "It reaches 4.33 km at 4.47 m/s, not 500 m."),
        ("It flies at 120.4 m, over 120 m, and 120 m is all.", None),
        ("Give a number from 0.5 to 12345 m.", None),
        ("“Mast 1234 m” at 1234.5, 6789.0 m", None),
    ],
)
def test_metric_messages_get_three_digits_unless_that_misleads(message, rounded):
    assert METRIC.reworded(message) == (rounded or message)
