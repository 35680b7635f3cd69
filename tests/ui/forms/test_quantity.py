import pytest
from hypothesis import given
from hypothesis import strategies as st

from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.parameters import Drone, Goal, Operation, Radio
from uavplanner_gui.model.payload import recognise
from uavplanner_gui.model.presets import aircraft
from uavplanner_gui.ui.forms.quantity import Quantity
from uavplanner_gui.ui.units import POUND_KG, Units

PARAMETERS = {
    name: each for kind in (Drone, Radio, Operation, Goal) for name, each in kind.parameters().items()
}


def quantity(name, imperial=False):
    return Quantity.of(name, PARAMETERS[name], Units(imperial))


@pytest.mark.parametrize(
    ("name", "imperial", "value", "text", "unit"),
    [
        ("reserve", False, 0.07, "7", "%"),
        ("frequency_hz", False, 2.437e9, "2437", "MHz"),
        ("noise_w_per_hz", False, 3.2e-20, "3.2e-20", "W/Hz"),
        ("duration_s", False, 5400, "1.5", "h"),
        ("altitude_m", True, 121.92, "400", "ft"),
        ("wind_mps", True, 4.4704, "10", "mph"),
        ("recharge_s", False, None, "", "min"),
    ],
)
def test_values_are_shown_and_typed_in_handy_units(name, imperial, value, text, unit):
    shown = quantity(name, imperial)
    assert (shown.text(value), shown.scale.unit) == (text, unit)
    assert shown.value(text) == value


def test_the_unit_may_be_typed_too_but_no_other():
    assert quantity("altitude_m").value("80 m") == 80
    with pytest.raises(InputError):
        quantity("altitude_m").value("0.08 km")


@pytest.mark.parametrize("imperial", [False, True])
def test_every_limit_can_be_typed_as_it_is_shown(imperial):
    for name, parameter in PARAMETERS.items():
        shown = quantity(name, imperial)
        for limit in () if parameter.choices else (parameter.low, parameter.high):
            assert shown.value(shown.text(limit)) == limit


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("reserve", "96", "Landing reserve must be a number from 0 to 95 %"),
        ("reserve", "", "from 0 to 95 %"),
        ("drones", "2,5", "Drones must be a whole number from 1 to 2000"),
    ],
)
def test_a_refusal_gives_the_range_in_the_fields_unit(name, text, message):
    with pytest.raises(InputError, match=message):
        quantity(name).value(text)


@given(st.sampled_from(sorted(aircraft())), st.floats(0, 1), st.sampled_from([1, POUND_KG]))
def test_an_aircraft_and_its_payload_are_recognised_from_the_figures(key, share, unit_kg):
    preset = aircraft()[key]
    payload_kg = int(share * preset.max_payload_kg / unit_kg * 100) / 100 * unit_kg
    drone = preset.drone(payload_kg).replace(turnaround_s=77)
    assert recognise(drone, unit_kg) == (key, pytest.approx(payload_kg))
    assert recognise(drone)[0] == key
    assert recognise(drone.replace(battery_wh=50)) is None
    assert recognise(drone.replace(cruise_w=drone.cruise_w + 1)) is None


def test_a_converted_value_is_rounded_and_a_typed_one_is_not():
    feet = quantity("altitude_m", imperial=True)
    assert feet.text(120) == "394"
    assert feet.text(feet.value("393.75")) == "393.75"
    assert quantity("frequency_hz").text(2_412_345_000) == "2412.345"
