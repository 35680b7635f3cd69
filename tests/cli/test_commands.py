import csv
import json
import subprocess
import sys

import numpy as np
import pytest
import shapely.affinity

from tests.scenarios import field_scenario, paper_scenario
from uavplanner_gui import api
from uavplanner_gui.cli import main
from uavplanner_gui.model.parameters import Goal

PEOPLE = "lat,lon,people\n-23.550,-46.640,100\n-23.550,-46.620,60\n-23.570,-46.630,10\n"
NEW = "new --users people.csv --station -23.555,-46.63 -o s.json"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "people.csv").write_text(PEOPLE)
    return tmp_path


def run(line):
    return main(line.split())


def load(path):
    return json.loads(path.read_text(encoding="utf-8"))


def test_new_takes_a_radio_a_need_channels_and_a_backhaul(folder):
    assert run(f"{NEW} --points 2 --radio wifi --need messages --channels 2 --backhaul 3000,12") == 0
    scenario = load(folder / "s.json")
    backhaul = {"range_m": 3000, "frequency_hz": 2.4e9, "mast_m": 12}
    wanted = {"frequency_hz": 2.437e9, "demand_bps": 260, "channels": 2, "backhaul": backhaul}
    assert scenario["radio"].items() >= wanted.items()
    assert scenario["operation"]["radius_m"] < 260  # 89 dB in free space is 276 m of slant


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        ("--backhaul far", "5000,10"),
        ("--backhaul 1,2,3", "5000,10"),
        ("--backhaul nan", "Backhaul range"),
        ("--channels 0", "from 1 to 64"),
        ("--need paper --channels 2", "--need"),
    ],
)
def test_new_refuses_a_wrong_network(flags, told, folder, capsys):
    assert run(f"{NEW} --points 2 {flags}") != 0
    assert told in capsys.readouterr().err and not (folder / "s.json").exists()


def test_from_people_to_tables(folder, capsys):
    assert run(f"{NEW} --points 2 --radius 300") == 0
    scenario = load(folder / "s.json")
    assert (scenario["station"], scenario["goal"]) == ([-46.63, -23.555], {"kind": "coverage", "points": 2})
    field = {"rotation": "shared", "reserve": 0.2, "handover_s": 30, "separation_m": 10, "altitude_m": 100}
    assert scenario["operation"].items() >= {**field, "radius_m": 300}.items()

    assert run("plan s.json -o p.json --seed 3") == 0
    assert "3 drones keep 160 of 170 people connected" in capsys.readouterr().out
    assert load(folder / "p.json")["scenario"] == scenario
    assert run("export p.json --format csv -o out --start 2027-03-01T14:30") == 0
    with (folder / "out" / "points.csv").open(encoding="utf-8-sig") as file:
        assert sorted(float(row["people"]) for row in csv.DictReader(file)) == [60, 100]


@pytest.mark.parametrize(("goal", "drones", "people"), [("--drones 2", 2, 100), ("--coverage 0.9", 3, 160)])
def test_the_operators_questions(goal, drones, people, folder):
    assert run(f"{NEW} {goal} --radius 300") == run("plan s.json -o p.json") == 0
    summary = load(folder / "p.json")["summary"]
    assert (summary["drones"], summary["people_covered"]) == (drones, people)


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("plan absent.json -o kept.json", 2, "Cannot read absent.json"),
        ("plan people.csv -o kept.json", 2, "not valid JSON"),
        ("plan far.json -o kept.json", 3, "can reach 7118 m"),
        ("plan far.json -o far.json", 2, "would be overwritten"),
        ("plan far.json -o absent/p.json", 2, "does not exist"),
        ("plan far.json -o kept.json --time-limit -1", 2, "time limit"),
        ("export far.json --format flights -o kept.json", 2, "is a scenario, not a plan"),
        ("export far.json --format flights -o kept.json --start noon", 2, "not a date and time"),
        ("new --users people.csv --station nowhere --points 2 -o kept.json", 2, "nowhere"),
        ("new --users people.csv --station 1,2 --coverage 90 -o kept.json", 2, "goal.coverage"),
        ("new --users people.csv --station 1,2 --points 2 --radius -5 -o kept.json", 2, "radius"),
        ("sweep -o kept.json", 2, "is a file"),
        ("plna", 2, "invalid choice"),
    ],
)
def test_bad_input_is_explained_and_leaves_files_alone(line, status, message, folder, capsys):
    api.save(paper_scenario(station=(9000, 0)), "far.json")
    (folder / "kept.json").write_text("earlier")
    assert run(line) == status
    assert message in capsys.readouterr().err
    assert (folder / "kept.json").read_text() == "earlier"


def test_a_plan_that_fails_its_replay_is_not_exported(folder, capsys):
    api.save(field_scenario(), "s.json")
    run("plan s.json -o p.json")
    plan = load(folder / "p.json")
    plan["scenario"]["drone"]["battery_wh"] *= 0.9
    (folder / "p.json").write_text(json.dumps(plan))
    for format in ("csv", "geojson", "flights", "kml", "qgc", "waypoints"):
        assert run(f"export p.json --format {format} -o out") == 3
        assert "must not be flown" in capsys.readouterr().err
    assert not (folder / "out").exists()


def test_sweep_saves_a_table_and_a_picture(folder):
    api.save(paper_scenario(goal=Goal(kind="efficiency", points=1)), "s.json")
    assert run("sweep s.json --study swarm -o study") == 0
    with (folder / "study" / "swarm.csv").open(encoding="utf-8-sig") as file:
        assert len({row["series"] for row in csv.DictReader(file) if float(row["y"]) > 0}) == 4
    assert (folder / "study" / "swarm.png").read_bytes().startswith(b"\x89PNG")


def test_commands_never_load_qt():
    script = f"""
import sys
from uavplanner_gui.cli import main
lines = ["{NEW} --points 1", "read users people.csv"]
lines += ["plan s.json -o p.json", "export p.json --format qgc -o out"]
sys.exit(any(main(line.split()) for line in lines) or "PySide6" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


@pytest.mark.parametrize("goal", ["--points 8", "--drones 16"])
def test_sao_paulo(goal, shared, folder):
    source = str(shared / "field-data" / "spo_hexgrid.csv")
    options = f"--people population --station=-23.546,-46.635 --radius 500 {goal} -o s.json".split()
    assert main(["new", "--users", source, *options]) == run("plan s.json -o p.json") == 0
    assert run("export p.json --format flights -o f.json") == 0
    plan, flights = load(folder / "p.json"), load(folder / "f.json")
    assert (plan["verdict"]["status"], flights["conflicts"]) == ("verified", [])
    assert plan["summary"]["people_total"] == 517_570
    assert len({flight["drone"] for flight in flights["flights"]}) <= plan["summary"]["drones"] <= 16


def test_a_mission_moved_beyond_its_imported_zones_is_warned(folder, capsys):
    far_zone = [[-46.2, -23.6], [-46.1, -23.6], [-46.1, -23.5], [-46.2, -23.6]]
    (folder / "zones.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [far_zone]}))
    assert run(f"{NEW} --points 1 --no-fly zones.geojson") == run("plan s.json -o p.json") == 0
    assert "MAY BE MISSING" not in capsys.readouterr().out

    scenario = api.open_scenario("s.json")
    east = {"area": shapely.affinity.translate(scenario.area, 0.5), "station": (-46.13, -23.555)}
    api.save(scenario.replace(users=scenario.users + np.array([0.5, 0, 0]), **east), "s.json")
    assert run("plan s.json -o p.json") == 0
    assert "NO-FLY ZONES MAY BE MISSING" in capsys.readouterr().out


@pytest.mark.parametrize("command", ["read users people.csv", f"{NEW} --points 1"])
def test_numbers_under_an_unknown_heading_are_pointed_out(folder, capsys, command):
    (folder / "people.csv").write_text(PEOPLE.replace("people", "souls"))
    assert run(command) == 0
    assert "Check the head count" in capsys.readouterr().err
    assert run(f"{command} --people souls") == 0
    assert "Check the head count" not in capsys.readouterr().err


@pytest.mark.parametrize(("option", "zones"), [("", 0), ("--ceiling 200", 1), ("--keep all", 1)])
def test_read_judges_zones_by_the_ceiling(folder, capsys, option, zones):
    (folder / "zones.csv").write_text("lat,lon,radius_m,lower limit\n-23.55,-46.64,300,150 m AGL")
    assert run(f"read no-fly zones.csv {option}") == 0
    assert len(json.loads(capsys.readouterr().out)["no_fly"]) == zones


@pytest.mark.parametrize(("name", "autopilot"), [("px4", "px4"), ("none", None)])
def test_new_takes_the_aircraft_its_autopilot_and_late_launches(name, autopilot):
    assert run(f"{NEW} --points 1 --aircraft matrice-350 --autopilot {name} --late 35") == 0
    scenario = api.open_scenario("s.json")
    assert (scenario.drone.battery_wh, scenario.drone.autopilot) == (526.4, autopilot)
    assert scenario.operation.late_s == 35
    assert run(f"{NEW} --points 1 --late -1") == 2


def test_new_takes_the_kit(folder):
    assert run(f"{NEW} --drones 4 --batteries 9 --chargers 5 --crews 2") == 0
    assert load(folder / "s.json")["operation"].items() >= {"batteries": 9, "chargers": 5, "crews": 2}.items()


@pytest.mark.parametrize("name", ["Batteries", "Chargers", "Crews"])
def test_new_refuses_an_empty_kit(name, folder, capsys):
    assert run(f"{NEW} --drones 4 --{name.lower()} 0") == 2
    assert name in capsys.readouterr().err and not (folder / "s.json").exists()
