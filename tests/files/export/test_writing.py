"""What is refused, what is replaced, and what is never touched."""

import dataclasses
import errno
import json
import os
from datetime import datetime
from pathlib import Path

import pytest

from tests.files.export.plans import ARCTIC, CAMERINO, EAST, small_plan, with_conflict, with_fault
from uavplanner_gui.files.export import FORMATS, ExportOptions, export
from uavplanner_gui.files.export.folder import RECORD_NAME
from uavplanner_gui.model.errors import InfeasibleError, InputError


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def names(folder):
    return sorted(set(contents(folder)) - {RECORD_NAME})


def smaller_plan():
    """Another plan, with a different C1-1 and no C2-1."""
    plan = small_plan(ARCTIC)
    return dataclasses.replace(plan, flights=plan.flights[::2])


@pytest.mark.parametrize("format", FORMATS)
def test_a_failed_or_unchecked_plan_is_never_exported(tmp_path, format):
    for plan in (with_fault(small_plan()), dataclasses.replace(small_plan(), verdict=None)):
        with pytest.raises(InfeasibleError):
            export(plan, format, tmp_path / "out")
    assert not contents(tmp_path)


@pytest.mark.parametrize("format", FORMATS)
def test_a_plan_with_conflicts_is_exported_with_a_caution(tmp_path, format):
    told = []
    paths = export(with_conflict(small_plan(zones=())), format, tmp_path / "out", tell=told.append)
    assert all(path.is_file() for path in paths)
    assert told[0].startswith("NOT SEPARATED")


@pytest.mark.parametrize("format", ["geojson", "kml", "qgc", "waypoints", "dji"])
def test_plain_metres_ask_for_an_anchor(tmp_path, format):
    with pytest.raises(InputError, match="--anchor"):
        export(small_plan(None), format, tmp_path / "out")
    assert not contents(tmp_path)


def test_an_anchor_that_cannot_be_right_is_refused(tmp_path):
    options = ExportOptions(anchor=CAMERINO)
    with pytest.raises(InputError, match="cannot be moved"):
        export(small_plan(), "kml", tmp_path / "out", options)
    grid = [(time_s, x + 5e5, y + 4e6, height_m) for time_s, x, y, height_m in EAST]
    with pytest.raises(InputError, match="4,031 km from the origin"):
        export(small_plan(None, east=grid), "qgc", tmp_path / "out", options)


@pytest.mark.parametrize(
    "wrong",
    [{"anchor": (0, 90)}, {"anchor": (float("nan"), 0)}, {"firmware": "dji"}, {"start": datetime.min}],
)
def test_wrong_options_are_refused(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        ExportOptions(**wrong)


def test_an_unknown_format_lists_the_known_ones(tmp_path):
    with pytest.raises(InputError, match="csv, qgc"):
        export(small_plan(), "gpx", tmp_path)


def test_another_plans_missions_go_and_the_operators_files_stay(tmp_path):
    export(small_plan(), "qgc", tmp_path)
    export(small_plan(), "waypoints", tmp_path)
    assert names(tmp_path) == [
        "C1-1.plan",
        "C1-1.waypoints",
        "C2-1.plan",
        "C2-1.waypoints",
        "no-fly-fence.txt",
    ]
    own = {"my copy.plan": (tmp_path / "C2-1.plan").read_bytes(), "C9-1.plan": b"mine"}
    for name, data in own.items():
        (tmp_path / name).write_bytes(data)
    told = []
    export(smaller_plan(), "qgc", tmp_path, tell=told.append)
    assert names(tmp_path) == ["C1-1.plan", "C9-1.plan", "my copy.plan"]
    assert own.items() <= contents(tmp_path).items()
    assert json.loads((tmp_path / "C1-1.plan").read_bytes())["mission"]["plannedHomePosition"][0] == 70
    assert told[2:] == ["Removed 4 files that an earlier export wrote here for another plan."]


def test_a_mission_that_the_operator_changed_is_kept_where_it_cannot_be_flown(tmp_path):
    export(small_plan(), "qgc", tmp_path)
    own = {"C1-1.plan": b"changed 1", "C2-1.plan": b"changed 2", "C1-1.plan.old": b"older"}
    for name, data in own.items():
        (tmp_path / name).write_bytes(data)
    told = []
    export(smaller_plan(), "qgc", tmp_path, tell=told.append)
    kept = {"C1-1.plan.2.old": b"changed 1", "C2-1.plan.old": b"changed 2", "C1-1.plan.old": b"older"}
    assert names(tmp_path) == sorted(["C1-1.plan", *kept])
    assert kept.items() <= contents(tmp_path).items()
    assert len(told) == 4 and "C2-1.plan.old" in told[3]


@pytest.mark.parametrize("record", [b"", b"[1]", b'{"C1-1.plan": 3}', b"\xff\xfe\x00", b"null"])
def test_a_damaged_record_removes_nothing(tmp_path, record):
    export(small_plan(), "qgc", tmp_path)
    (tmp_path / RECORD_NAME).write_bytes(record)
    export(small_plan(), "qgc", tmp_path)
    assert names(tmp_path) == ["C1-1.plan", "C2-1.plan"]


def test_a_full_disk_leaves_the_earlier_export_whole(tmp_path, monkeypatch):
    export(small_plan(), "csv", tmp_path)
    before, calls = contents(tmp_path), iter(range(3))

    def fill_up(_):
        if next(calls) == 2:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fill_up)
    with pytest.raises(InputError, match="No space left"):
        export(smaller_plan(), "csv", tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("end", ["source", "target"])
def test_a_file_held_open_by_excel_undoes_the_whole_export(tmp_path, monkeypatch, end):
    export(small_plan(), "csv", tmp_path)
    before, replace, held = contents(tmp_path), Path.replace, [tmp_path / "points.csv"]

    def replace_unless_held(source, target):
        if {"source": source, "target": target}[end] in held:
            held.clear()
            raise PermissionError(errno.EACCES, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", replace_unless_held)
    with pytest.raises(InputError, match="Close any program"):
        export(smaller_plan(), "csv", tmp_path)
    assert contents(tmp_path) == before


def test_a_file_where_a_folder_is_needed_and_the_reverse(tmp_path):
    (tmp_path / "file").write_bytes(b"mine")
    with pytest.raises(InputError, match="choose another folder"):
        export(small_plan(), "csv", tmp_path / "file")
    with pytest.raises(InputError, match="is a folder"):
        export(small_plan(), "kml", tmp_path)
    assert contents(tmp_path) == {"file": b"mine"}
