from itertools import product

import pytest

from tests.scenarios import paper_settings
from uavplanner_gui.model import presets, words
from uavplanner_gui.model.parameters import Radio
from uavplanner_gui.model.scenario import Scenario

RADIOS, URBAN = presets.radios(), presets.environments()["urban"].values


def test_the_field_default():
    radio = presets.field_radio()
    assert (radio.demand_bps, radio.max_people, presets.field_operation().radius_m) == (3000, 700, 525)
    assert presets.matching(presets.needs(), radio) == "calls"


def test_nothing_lingers_from_the_radio_before():
    for before, after in product(RADIOS, RADIOS):
        used = Radio(**RADIOS[before].values, **URBAN).replace(antenna_gain_db=5, channels=7)
        chosen = used.replace(**RADIOS[after].values)
        assert chosen == Radio(**RADIOS[after].values, **URBAN)
        assert presets.matching(RADIOS, chosen) == after


def test_only_the_papers_radio_has_no_limits():
    paper = paper_settings()["radio"]
    assert (paper.demand_bps, paper.max_people, paper.uplink_path_loss_db) == (None, None, None)
    for key in RADIOS.keys() - {"paper"}:
        assert all(RADIOS[key].values[name] for name in ("demand_bps", "max_people", "uplink_path_loss_db"))


@pytest.mark.parametrize(("own_limit", "limit"), [(None, 100), (40, 40)])
def test_a_radio_saved_without_cells_is_known_and_shares_them_by_its_own_figures(own_limit, limit):
    link = {"frequency_hz": 8.68e8, "bandwidth_hz": 1.25e5, "transmit_w": 0.025, "noise_w_per_hz": 1.6e-20}
    saved = Radio(**link, **URBAN, max_path_loss_db=122, max_people=own_limit)
    assert presets.matching(RADIOS, saved) == "lora"
    shared = presets.with_demand(saved, 260)
    assert (shared.demand_bps, shared.top_bps_per_hz, shared.max_people) == (260, 0.0044, limit)
    assert presets.matching(RADIOS, saved.replace(demand_bps=260)) is None  # it has LTE's efficiency


def test_the_limits_follow_the_scenario():
    meshed = Scenario(radio=presets.field_radio().replace(**presets.backhauls()["mesh"].values))
    paper, field = (" ".join(words.limits(each)) for each in (Scenario(**paper_settings()), meshed))
    assert "interference is ignored" in paper and "is assumed" in paper
    assert "ignored" not in field and "assumed" not in field
    assert "handover" in field and "capacity is not modelled" in field
