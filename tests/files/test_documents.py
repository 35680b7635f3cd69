"""Scenario and plan files."""

import contextlib
import json
from pathlib import Path

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.scenarios import field_scenario, paper_scenario
from uavplanner_gui import api
from uavplanner_gui.engine.solve import solve
from uavplanner_gui.engine.verify import verify
from uavplanner_gui.files.json_text import parse_json
from uavplanner_gui.files.plan_file import plan_from_json
from uavplanner_gui.files.scenario_file import scenario_from_json
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.population import Cluster
from uavplanner_gui.model.scenario import Scenario

FIXTURES = Path(__file__).parents[1] / "fixtures"
SCENARIO_TEXT = (FIXTURES / "scenario-v1.json").read_text(encoding="utf-8")
PLAN_TEXT = (FIXTURES / "plan-v1.json").read_text(encoding="utf-8")


@pytest.mark.parametrize("version", [1, 2])
def test_a_released_scenario_opens_whole(version, tmp_path):
    path = FIXTURES / f"scenario-v{version}.json"
    scenario = api.open_scenario(path)
    assert (scenario.name, scenario.all_users[:, 2].sum()) == ('Città "alta" <b>', 160)
    api.save(scenario, tmp_path / "again.json")
    saved = json.loads((tmp_path / "again.json").read_text(encoding="utf-8"))
    assert all(
        saved[key] == value for key, value in json.loads(path.read_bytes()).items() if key != "version"
    )


@pytest.mark.parametrize("version", [1, 2])
def test_a_released_plan_opens_whole_and_still_verifies(version):
    path = FIXTURES / f"plan-v{version}.json"
    plan, saved = api.open_plan(path), json.loads(path.read_bytes())
    assert plan.verdict.status == "verified"
    for key, value in saved["summary"].items():  # the bound is proved afresh, in this processor's rounding
        assert getattr(plan.summary, key) == (pytest.approx(value, rel=0.01) if "upper" in key else value)
    assert [flight.track.tolist() for flight in plan.flights] == [
        flight["track"] for flight in saved["flights"]
    ]


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(),
        field_scenario(origin=(180, -17), name="七尾市\udcff\n", clusters=[Cluster((180, -17), 10, 50)]),
        paper_scenario(
            area=shapely.box(0, 0, 9, 9) - shapely.box(4, 4, 6, 6) | shapely.box(20, 0, 30, 9),
            pinned=[(1, 1)],
        ),
    ],
)
def test_a_scenario_comes_back_the_same(scenario, tmp_path):
    api.save(scenario, tmp_path / "s.json")
    assert api.open_file(tmp_path / "s.json") == scenario


def test_a_plan_comes_back_the_same(tmp_path):
    plan = solve(field_scenario())
    api.save(plan, tmp_path / "p.json")
    assert api.open_file(tmp_path / "p.json") == plan


def test_a_saved_verdict_is_not_believed(tmp_path):
    document = json.loads(PLAN_TEXT)
    del document["flights"][2]
    (tmp_path / "p.json").write_text(json.dumps(document))
    assert document["verdict"]["status"] == "verified"
    assert api.open_plan(tmp_path / "p.json").verdict.status == "failed"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_files_as_editors_save_them(encoding, tmp_path):
    (tmp_path / "s.json").write_bytes(SCENARIO_TEXT.replace("\n", "\r\n").encode(encoding))
    assert api.open_file(tmp_path / "s.json") == api.open_file(FIXTURES / "scenario-v1.json")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        (SCENARIO_TEXT[:900], "truncated"),
        (SCENARIO_TEXT.replace('"crs":', "crs:"), "not valid JSON.*line 5"),
        ("[" * 100_000, "nested too deeply"),
        ('{"type": "FeatureCollection"}', "not a uavplanner scenario"),
        (SCENARIO_TEXT.replace('"version": 1', '"version": 3'), "newer uavplanner"),
        (PLAN_TEXT.replace('"version": 1', '"version": 3', 1), "plan has version 3"),
        (SCENARIO_TEXT.replace('"no_fly":', '"nofly":'), "nofly is not a known key"),
        (SCENARIO_TEXT.replace('"reserve": 0.2', '"reserve": 20'), r"operation.reserve\) is 20.*0 to 0.95"),
        (SCENARIO_TEXT.replace('"reserve": 0.2', '"reserve": NaN'), "operation.reserve"),
        (SCENARIO_TEXT.replace('"users": [', '"users": [[1, 2], '), r"users\[0\]\[2\] is missing"),
        (SCENARIO_TEXT.replace('"Polygon"', '"Point"', 1), "area is not a GeoJSON Polygon"),
        (PLAN_TEXT.replace('"sortie": "', '"sortie": "../', 1), "sortie"),
        (PLAN_TEXT.replace('"id": "P2"', '"id": "P1"'), "its own id"),
    ],
    ids=lambda value: value[:30],
)
def test_a_broken_file_is_named_with_its_cause(text, message, tmp_path):
    (tmp_path / "broken.json").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=f"broken.json.*{message}"):
        api.open_file(tmp_path / "broken.json")


junk = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.text(max_size=3)
    | st.sampled_from([0, -1, 10**400]),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=2), inner, max_size=2),
    max_leaves=4,
)


def damaged(text, data):
    """The document with one value, at any depth, replaced or removed."""
    parent = document = json.loads(text)
    while True:
        key = data.draw(st.sampled_from(list(parent) if isinstance(parent, dict) else range(len(parent))))
        if not (isinstance(parent[key], dict | list) and parent[key] and data.draw(st.integers(0, 4))):
            break
        parent = parent[key]
    if data.draw(st.integers(0, 4)):
        parent[key] = data.draw(junk)
    else:
        del parent[key]
    return document


@settings(max_examples=300)
@given(st.data())
def test_a_damaged_scenario_is_refused_or_usable(data):
    with contextlib.suppress(InputError):
        assert scenario_from_json(damaged(SCENARIO_TEXT, data)).users_in_metres.shape[1] == 3


@settings(max_examples=300)
@given(st.data())
def test_a_damaged_plan_is_refused_or_judged(data):
    with contextlib.suppress(InputError):
        assert verify(plan_from_json(damaged(PLAN_TEXT, data))).verdict is not None


@given(st.integers(0, len(SCENARIO_TEXT) - 5), st.binary(max_size=4))
def test_a_file_cut_anywhere_is_refused(length, tail):
    with pytest.raises(InputError):
        scenario_from_json(parse_json(SCENARIO_TEXT[:length].encode() + tail, "s.json"))


def test_a_file_cut_anywhere_is_called_truncated():
    text = b'{"a": [-12.5e-3, true, false, null, "x\\u00e9y"], "b": {}}'
    for length in range(1, len(text)):
        with pytest.raises(InputError, match="truncated"):
            parse_json(text[:length], "The file")
