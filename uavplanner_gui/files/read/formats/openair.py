"""OpenAir, the text format in which glider pilots pass airspace round."""

import re
from functools import partial

import numpy as np
from shapely import Geometry

from uavplanner_gui.files.positions import parse_position
from uavplanner_gui.files.read.airspace import FLOOR
from uavplanner_gui.files.read.job import LOADED, ReadJob
from uavplanner_gui.files.read.shapes import circle, polygon
from uavplanner_gui.files.read.table import Feature, FileLayer, FileTable, feature_table
from uavplanner_gui.files.read.vocabulary import LENGTH_UNITS_M
from uavplanner_gui.model.arrays import Floats, Position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import GEOGRAPHIC, Frame

_RECORD = re.compile(r"^[ \t]*([A-Za-z]{1,2})(?:[ \t]+([^*\n]*)|$)", re.M)
_ARC_STEP_DEG = 1.0
_MILE_M = LENGTH_UNITS_M["nm"]


def is_openair(head: str) -> bool:
    return all(
        re.search(rf"^[ \t]*{record}", head, re.M) for record in (r"AC\b[^,;\n]*$", r"D[PCAB][ \t]+\d")
    )


def openair_layers(job: ReadJob, name: str, text: str) -> list[FileLayer]:
    return [FileLayer(name, partial(_table, job, text))]


def _table(job: ReadJob, text: str) -> FileTable:
    blocks: list[list[tuple[str, str]]] = []
    for record, value in _RECORD.findall(text):
        if record.upper() == "AC" or not blocks:
            blocks.append([])
        blocks[-1].append((record.upper(), value.strip()))
    blocks = [block for block in blocks if any(record == "AC" or record[0] == "D" for record, _ in block)]
    table = feature_table([_zone(block) for block in job.watch(blocks, 0, LOADED)], GEOGRAPHIC)
    table.holds_zones = True
    return table


def _zone(records: list[tuple[str, str]]) -> Feature:
    said = dict(records)
    properties = {"name": said.get("AN", ""), "class": said.get("AC", ""), FLOOR: said.get("AL", "")}
    try:
        return Feature(_outline(records), properties)
    except InputError as error:
        return Feature(None, properties, str(error))
    except (ValueError, KeyError):
        return Feature(None, properties, "One of its arcs or circles lacks a centre or a number.")


def _outline(records: list[tuple[str, str]]) -> Geometry:
    corners: list[Position] = []
    variables = {"D": "+"}  # the direction of arcs; X is their centre
    for record, value in records:
        if record == "V":
            name, _, setting = value.partition("=")
            variables[name.strip().upper()] = setting.strip()
        elif record == "DP":
            corners.append(parse_position(value))
        elif record == "DC":
            return circle(parse_position(variables["X"]), float(value) * _MILE_M, GEOGRAPHIC)
        elif record in ("DA", "DB"):
            frame = Frame(parse_position(variables["X"]))
            if record == "DA":
                miles, *bearings_deg = map(float, value.split(","))
                radii_m = [miles * _MILE_M] * 2
            else:
                east, north = frame.to_metres([parse_position(end) for end in value.split(",")]).T
                radii_m, bearings_deg = (
                    np.hypot(east, north).tolist(),
                    np.degrees(np.arctan2(east, north)).tolist(),
                )
            corners += frame.from_metres(_arc(radii_m, bearings_deg, variables["D"] != "-")).tolist()
        elif record == "DY":
            raise InputError("It is an airway, given by its centre line. Draw it by hand if it matters.")
    return polygon([np.array(corners).reshape(-1, 2)])


def _arc(radii_m: list[float], bearings_deg: list[float], clockwise: bool) -> Floats:
    (start_deg, end_deg), (start_m, end_m), sense = bearings_deg, radii_m, 1 if clockwise else -1
    sweep_deg = (sense * (end_deg - start_deg)) % 360 or 360
    shares = np.linspace(0, 1, int(sweep_deg / _ARC_STEP_DEG) + 2)
    angles = np.radians(start_deg + sense * sweep_deg * shares)
    return np.column_stack([np.sin(angles), np.cos(angles)]) * (start_m + (end_m - start_m) * shares)[:, None]
