import pytest

from tests.files.export.plans import small_plan, with_autopilot
from uavplanner_gui.files.export import ExportOptions, export


def rows(plan, folder, separator=",", **listener):
    (path,) = export(plan, "params", folder / "out", **listener)
    lines = path.read_text(encoding="ascii").splitlines()
    assert all(0 < len(line) < 100 for line in lines)
    return [line.split(separator) for line in lines if not line.startswith("#")]


def test_ardupilot_is_set_to_the_plans_figures_in_its_own_units(tmp_path):
    plan = with_autopilot(small_plan(), "ardupilot", acceleration_mps2=3, landing_mps=0.75)
    values = {name: float(value) for name, value in rows(plan, tmp_path)}
    expected = {
        **{"WPNAV_SPEED": 2000, "WPNAV_SPEED_UP": 500, "WPNAV_SPEED_DN": 400, "WPNAV_ACCEL": 300},
        **{"WPNAV_JERK": 1, "LAND_SPEED": 75, "LAND_SPEED_HIGH": 400, "LAND_ALT_LOW": 1000},
        **{"RTL_ALT": 11_000, "RTL_SPEED": 1500, "FENCE_TYPE": 4},
        **{"WP_SPD": 20, "WP_ACC": 3, "LAND_SPD_MS": 0.75, "RTL_ALT_M": 110},
    }
    assert {name: values[name] for name in expected} == expected
    assert not [name for name in values if name.startswith(("FS_", "BATT_", "ARMING", "FENCE_ENABLE"))]


def test_px4_gets_qgroundcontrols_five_columns(tmp_path):
    table = rows(with_autopilot(small_plan(), "px4"), tmp_path, "\t")
    assert {(vehicle, component, kind) for vehicle, component, _, _, kind in table} == {("1", "1", "9")}
    values = {row[2]: float(row[3]) for row in table}
    expected = {"MPC_XY_VEL_MAX": 20, "MPC_XY_CRUISE": 15, "MPC_Z_V_AUTO_UP": 5, "MPC_Z_VEL_MAX_UP": 5}
    expected |= {"MPC_Z_V_AUTO_DN": 4, "NAV_ACC_RAD": 2, "RTL_RETURN_ALT": 110}
    assert {name: values[name] for name in expected} == expected
    assert not [name for name in values if name.startswith(("COM_", "BAT_", "GF_")) or name.endswith("_ACT")]


def test_a_figure_that_the_autopilot_does_not_allow_is_limited_and_told(tmp_path):
    told = []
    table = rows(with_autopilot(small_plan(), "px4", acceleration_mps2=1), tmp_path, "\t", tell=told.append)
    assert ["1", "1", "MPC_ACC_HOR", "2", "9"] in table
    assert len(told) == 2 and "1 m/s² for MPC_ACC_HOR" in told[1]
    assert "WARNING" in (tmp_path / "out").read_text()


@pytest.mark.parametrize(
    ("autopilot", "format", "firmware", "warned"),
    [
        *[("ardupilot", format, None, False) for format in ("qgc", "waypoints", "params")],
        *[("px4", format, None, format == "waypoints") for format in ("qgc", "waypoints", "params")],
        *[("dji", format, None, format != "dji") for format in ("qgc", "params", "dji")],
        *[(None, format, None, format != "csv") for format in ("qgc", "params", "dji", "csv")],
        ("ardupilot", "qgc", "px4", True),
        ("px4", "params", "ardupilot", True),
    ],
)
def test_files_for_another_autopilot_come_with_a_warning(tmp_path, autopilot, format, firmware, warned):
    told, plan = [], with_autopilot(small_plan(), autopilot)
    export(plan, format, tmp_path / "out", ExportOptions(firmware=firmware), tell=told.append)
    assert any("Its timetable will not hold" in text for text in told) == warned
