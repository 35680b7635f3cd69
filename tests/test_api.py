"""The public API. Add to these tables; never change or remove an entry."""

import dataclasses
import inspect
import subprocess
import sys

import pytest

import uavplanner_gui as uav
from uavplanner_gui.model import plan

FUNCTIONS = {
    "example": "key",
    "export": "plan format path options",
    "open_plan": "path",
    "open_scenario": "path",
    "poisson_clusters": "area users clusters spread_m seed",
    "replan": "plan report",
    "save": "document path",
    "solve": "scenario solver seed time_limit_s progress should_stop start effort",
    "verify": "plan",
}
TYPES = {
    "Cluster": "centre people radius_m",
    "Drone": "battery_wh hover_w cruise_w cruise_mps climb_w climb_mps descent_w descent_mps turnaround_s "
    "recharge_s max_wind_mps autopilot acceleration_mps2 vertical_acceleration_mps2 jerk_mps3 top_speed_mps "
    "landing_height_m landing_mps",
    "ExportOptions": "start anchor firmware",
    "Goal": "kind points drones coverage",
    "Operation": "altitude_m radius_m rotation reserve handover_s separation_m wind_mps wind_from_deg "
    "no_fly_margin_m ceiling_m duration_s late_s clearance_m batteries chargers crews",
    "Plan": "scenario points circles summary pads flights notes verdict logistics",
    "Progress": "stage round elapsed_s value people drones points circle_of_point routes",
    "Radio": "frequency_hz bandwidth_hz transmit_w noise_w_per_hz los_a los_b los_loss_db nlos_loss_db "
    "loss_average max_people max_path_loss_db demand_bps channels shannon_share top_bps_per_hz "
    "least_sinr_db antenna_gain_db uplink_path_loss_db backhaul",
    "Report": "at_s lost grounded late_s unlaunched wind zones crowds",
    "Scenario": "name crs area station users clusters no_fly pinned drone radio operation goal no_fly_known "
    "terrain buildings no_fly_known_up_to_m",
}
PARTS_OF_A_PLAN = {
    "Circle": "id sorties drones hover_s length_m efficiency_bit_per_j routes",
    "Conflict": "drones time_s position height_m distance_m late_s pad",
    "Fault": "kind message",
    "Flight": "drone circle sortie launch_pad landing_pad track serves landing_battery waypoints",
    "Gap": "point from_s to_s",
    "HoverPoint": "id position people capacity_bps height_m footprint ground_m channel load "
    "throughput_bps via",
    "Logistics": "batteries chargers launches_per_hour mean_charging_w peak_charging_w crews",
    "Pad": "id position ground_m",
    "Slack": "late_launch_s extra_wind_mps battery_wear",
    "Summary": "drones drones_lower_bound people_covered people_total efficiency_bit_per_j "
    "delivered_bit_per_j solver seed stop_reason solve_s drones_paper_rotation people_upper_bound "
    "people_out_of_reach people_in_range held_back",
    "Verdict": "faults conflicts slack",
    "Visit": "point from_s to_s",
}
ERRORS = ["InfeasibleError", "InputError", "PlannerError"]


def test_the_names():
    assert uav.__all__ == sorted([*FUNCTIONS, *TYPES, *ERRORS])
    assert all(issubclass(getattr(uav, name), uav.PlannerError) for name in ERRORS)


@pytest.mark.parametrize(("name", "arguments"), FUNCTIONS.items())
def test_a_function_keeps_its_arguments_and_needs_no_new_ones(name, arguments):
    pinned, found = arguments.split(), list(inspect.signature(getattr(uav, name)).parameters.values())
    assert [argument.name for argument in found[: len(pinned)]] == pinned
    assert all(argument.default is not argument.empty for argument in found[len(pinned) :])


@pytest.mark.parametrize(("name", "fields"), {**TYPES, **PARTS_OF_A_PLAN}.items())
def test_a_type_keeps_its_fields(name, fields):
    kind = getattr(uav if name in TYPES else plan, name)
    found = (
        [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else [*kind.model_fields]
    )
    assert found[: len(fields.split())] == fields.split()


def test_the_api_loads_no_qt():
    script = "import sys; from uavplanner_gui import *; sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
