import json

import pytest
import shapely

from tests.engine.mishaps import mission
from uavplanner_gui import Cluster, api, solve
from uavplanner_gui.cli import main


@pytest.fixture(scope="module")
def plan():
    return solve(mission(1, drones=4, duration_s=3000))


@pytest.fixture(autouse=True)
def folder(plan, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    api.save(plan, tmp_path / "plan.json")
    return tmp_path


def replanned(options, output="new.json"):
    assert main(f"replan plan.json --at 600 {options} -o {output}".split()) == 0
    return api.open_plan(output)


def coming(plan, drone):
    return [flight for flight in plan.flights if flight.drone == drone and flight.launch_s >= 600]


def test_a_lost_drone_is_written_over_the_plan(plan, folder, capsys):
    drone = plan.flights[0].drone
    new = replanned(f"--lost {drone}", "plan.json")
    assert new.flyable and new.flights[0].lost and new.flights[0].landing_s == 600
    assert not coming(new, drone) and new.gaps
    assert f"{new.gaps[0].point} (" in capsys.readouterr().out
    assert [path.name for path in folder.iterdir()] == ["plan.json"]


def test_a_grounded_drone_finishes_its_flight(plan):
    first = plan.flights[0]
    new = replanned(f"--grounded {first.drone}")
    assert new.flights[0].track.tolist() == first.track.tolist() and not coming(new, first.drone)


def test_a_late_drone_waits(plan):
    due = next(flight for flight in plan.flights if flight.launch_s >= 600)
    new = replanned(f"--late {due.drone}=300")
    assert dict(new.changes[0].ready_s) == {due.drone: pytest.approx(due.launch_s + 300)}
    assert all(flight.launch_s > due.launch_s + 299 for flight in coming(new, due.drone))


def test_wind_a_zone_and_a_crowd(plan, folder):
    zone = shapely.box(900, 700, 990, 790)
    (folder / "zone.geojson").write_text(json.dumps(zone.__geo_interface__))
    new = replanned("--wind 6,270 --no-fly zone.geojson --crowd -500,200=80,50").scenario
    assert (new.operation.wind_mps, new.operation.wind_from_deg) == (6, 270)
    assert [each.bounds for each in new.no_fly] == [zone.bounds]
    assert new.clusters[-1] == Cluster((-500, 200), 80, 50)


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ("--at 3001", "outside the mission"),
        ("--at=-9000", "outside the mission"),
        ("--at nan", "outside the mission"),
        ("--at 600 --lost D99", "no drone 'D99'"),
        ("--at 600 --grounded D99", "no drone 'D99'"),
        ("--at 600 --late D99=5", "no drone 'D99'"),
        ("--at 600 --late D1", "D3=120"),
        ("--at 600 --late D1=nan", "cannot be nan s late"),
        ("--at 600 --wind 7", "7,270"),
        ("--at 600 --wind nan,0", "Wind"),
        ("--at 600 --wind 3,nan", "Wind"),
        ("--at 600 --crowd 0,0=nan,50", "people"),
        ("--at 600 --crowd 0,0=50,nan", "adius"),
        ("--at 600 --crowd 9000,0=50,20", "outside the service area"),
        ("--at 600 --no-fly absent.kml", "absent.kml"),
    ],
)
def test_a_wrong_report_leaves_the_files_as_they_were(options, told, folder, capsys):
    before = (folder / "plan.json").read_bytes()
    assert main(f"replan plan.json {options} -o plan.json".split()) == 2
    assert told.lower() in capsys.readouterr().err.lower()
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {"plan.json": before}
