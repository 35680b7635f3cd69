import dataclasses

import pytest

from tests.files.export.plans import small_plan
from tests.files.export.readers import read_csv
from uavplanner_gui.files.export import export
from uavplanner_gui.model.plan import Conflict


@pytest.mark.parametrize(
    ("time_s", "details", "on_maps", "in_schedule"),
    [
        (10, {}, "D1 and D3 pass 4.2 m apart, 90.0 m above the station.", "4.2 m from D3 at T+00:00:10"),
        # D1 is planned to land at 1028.5 s.
        (
            1035,
            {"late_s": 12.7},
            "may pass 4.2 m apart, 90.0 m above the station, if one launches 12 s or",
            "12 s or more late",
        ),
        # D3 launches at -20.4 s.
        (-50, {"pad": "Launch 1"}, "launch from Launch 1 within a minute.", "within a minute of D3"),
    ],
)
def test_each_kind_of_conflict_is_worded_and_marks_both_flights(
    tmp_path, time_s, details, on_maps, in_schedule
):
    plan = small_plan()
    conflict = Conflict(("D1", "D3"), time_s, plan.points[0].position, 90.0, 4.2, **details)
    plan = dataclasses.replace(plan, verdict=dataclasses.replace(plan.verdict, conflicts=(conflict,)))
    checks = [row["check"] for row in read_csv(export(plan, "csv", tmp_path)[0])]
    assert [check.startswith("NOT SEPARATED") for check in checks] == [True, True, False]
    assert in_schedule in checks[0]
    for format in ("kml", "geojson"):
        assert on_maps in export(plan, format, tmp_path / format)[0].read_text(encoding="utf-8")
