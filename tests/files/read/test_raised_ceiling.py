from pathlib import Path

import uavplanner_gui as uav
from tests.scenarios import field_scenario, with_operation
from uavplanner_gui.files.read import apply_reading, read_file


def test_a_ceiling_raised_past_a_zone_that_was_left_out_is_noted(tmp_path):
    reading = read_file("no-fly", Path(__file__).with_name("samples") / "zone-above-ceiling.json")
    scenario, _ = apply_reading(field_scenario(), reading, replace=True)
    uav.save(with_operation(scenario, ceiling_m=200, duration_s=600), tmp_path / "raised.json")
    (note, *_) = uav.solve(uav.open_scenario(tmp_path / "raised.json"), effort=0.05).notes
    assert (note.code, note.values) == ("zones_above", {"up_to_m": 120})
