from tests.files.export.plans import small_plan, with_autopilot
from uavplanner_gui.files.export import ExportOptions, export


def rows(plan, folder, separator=",", told=None, **options):
    (path,) = export(
        plan, "params", folder / "out", ExportOptions(**options), tell=([] if told is None else told).append
    )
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
