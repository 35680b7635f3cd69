"""A sortie as a DJI WPML route: a zip of a template to edit and the wayline that is flown."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from uavplanner_gui.files.export.earth import DECIMALS, Earth
from uavplanner_gui.files.export.mission import whole_holds_s
from uavplanner_gui.model.autopilot import Autopilot
from uavplanner_gui.model.autopilot_settings import flown_by
from uavplanner_gui.model.parameters import Drone
from uavplanner_gui.model.payload import recognise
from uavplanner_gui.model.plan import Flight, Plan
from uavplanner_gui.model.track import Waypoint

SUFFIX = ".kmz"
NO_WPML = "The Matrice 100 cannot load WPML routes. Its crew works from the briefing's positions and times."
_NAMESPACES = {"xmlns": "http://www.opengis.net/kml/2.2", "xmlns:wpml": "http://www.dji.com/wpmz/1.0.3"}
_MATRICE_350 = 89
_SLOWEST_MPS, _FASTEST_MPS = 1.0, 15.0
_LONGEST_HOVER_S = 300  # no limit is documented, so a long hold is a row of short ones, which costs nothing
_SAFE_TAKE_OFF_M = 20.0
_STOP = "toPointAndStopWithDiscontinuityCurvature"
_HEIGHTS = "relativeToStartPoint"
_HEADING = {"waypointHeadingMode": "followWayline", "waypointHeadingPathMode": "followBadArc"}


class _Stop(NamedTuple):
    coordinates: str
    height_m: float  # above the launch pad, which is the route's start point
    hold_s: int
    onward_mps: float  # WPML gives a waypoint the speed of the leg that leaves it


def predates_wpml(drone: Drone) -> bool:
    return _preset(drone).startswith("matrice-100")


def route_cautions(plan: Plan) -> Iterator[str]:
    if predates_wpml(plan.scenario.drone):
        yield NO_WPML
    if _preset(plan.scenario.drone) != "matrice-350":
        yield "The DJI routes are marked for a Matrice 350. For another model, change that in DJI Pilot 2."
    speeds = {round(each.speed_mps, 2) for flight in plan.sorties.values() for each in flight.waypoints}
    if any(speed != _allowed(speed) for speed in speeds - {0}):
        yield (
            f"DJI routes allow {_SLOWEST_MPS:g} to {_FASTEST_MPS:g} m/s, and some legs of this plan are "
            "outside that. They are written at the limit, so the timetable will not hold."
        )
    if plan.scenario.no_fly:
        yield "The DJI routes fly round the no-fly zones, but that format cannot hold a fence."


def kmz_file(plan: Plan, flight: Flight, earth: Earth, return_m: float) -> bytes:
    stops = _stops(flight.waypoints, flown_by(plan, "dji"), earth)
    documents = {"template.kml": _template(stops, return_m), "waylines.wpml": _waylines(stops, return_m)}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, root in documents.items():
            indent(root)
            text = b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root) + b"\n"
            # A bare ZipInfo has a fixed date, so the same plan gives the same bytes.
            archive.writestr(zipfile.ZipInfo(f"wpmz/{name}"), text, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _preset(drone: Drone) -> str:
    return (recognise(drone) or ("", 0))[0]


def _allowed(speed_mps: float) -> float:
    return min(max(speed_mps, _SLOWEST_MPS), _FASTEST_MPS)


def _stops(waypoints: Sequence[Waypoint], pilot: Autopilot, earth: Earth) -> list[_Stop]:
    """From above the launch pad to above the landing pad: a route has no take-off and no landing."""
    waypoints = [
        each._replace(height_m=round(each.height_m - waypoints[0].height_m, 3)) for each in waypoints
    ]
    aloft = list(waypoints[1:-1])
    if len(aloft) == 1:  # a route needs two waypoints, so one is put on the way down
        aloft.append(waypoints[-1]._replace(height_m=aloft[0].height_m / 2))
    stops = []
    for here, onward, hold_s in zip(aloft, [*aloft[1:], waypoints[-1]], whole_holds_s(aloft), strict=True):
        vertical_mps = pilot.climb_mps if onward.height_m > here.height_m else pilot.descent_mps
        coordinates = ",".join(f"{degrees:.{DECIMALS}f}" for degrees in earth.position((here.x, here.y)))
        stops.append(_Stop(coordinates, here.height_m, hold_s, _allowed(onward.speed_mps or vertical_mps)))
    return stops


def _template(stops: list[_Stop], return_m: float) -> Element:
    root, folder = _document(stops, return_m)
    _add(
        folder,
        templateType="waypoint",
        templateId=0,
        waylineCoordinateSysParam={"coordinateMode": "WGS84", "heightMode": _HEIGHTS},
        autoFlightSpeed=stops[0].onward_mps,
        globalHeight=stops[0].height_m,
        gimbalPitchMode="manual",
        globalWaypointHeadingParam=_HEADING,
        globalWaypointTurnMode=_STOP,
        globalUseStraightLine=1,
    )
    for index, stop in enumerate(stops):
        _placemark(
            folder,
            index,
            stop,
            ellipsoidHeight=stop.height_m,
            height=stop.height_m,
            useGlobalHeight=0,
            useGlobalSpeed=0,
            waypointSpeed=stop.onward_mps,
            useGlobalHeadingParam=1,
            useGlobalTurnParam=1,
        )
    return root


def _waylines(stops: list[_Stop], return_m: float) -> Element:
    root, folder = _document(stops, return_m)
    _add(folder, templateId=0, executeHeightMode=_HEIGHTS, waylineId=0, autoFlightSpeed=stops[0].onward_mps)
    for index, stop in enumerate(stops):
        _placemark(
            folder,
            index,
            stop,
            executeHeight=stop.height_m,
            waypointSpeed=stop.onward_mps,
            waypointHeadingParam=_HEADING,
            waypointTurnParam={"waypointTurnMode": _STOP, "waypointTurnDampingDist": 0},
        )
    return root


def _document(stops: list[_Stop], return_m: float) -> tuple[Element, Element]:
    """The root, and the folder for the waypoints."""
    root = Element("kml", _NAMESPACES)
    document = SubElement(root, "Document")
    _add(
        SubElement(document, "wpml:missionConfig"),
        flyToWaylineMode="safely",
        finishAction="autoLand",
        exitOnRCLost="executeLostAction",
        executeRCLostAction="goBack",
        takeOffSecurityHeight=min(stops[0].height_m, _SAFE_TAKE_OFF_M),
        globalTransitionalSpeed=stops[0].onward_mps,
        globalRTHHeight=return_m,
        droneInfo={"droneEnumValue": _MATRICE_350, "droneSubEnumValue": 0},
    )
    return root, SubElement(document, "Folder")


def _placemark(folder: Element, index: int, stop: _Stop, **fields: object) -> None:
    placemark = SubElement(folder, "Placemark")
    SubElement(SubElement(placemark, "Point"), "coordinates").text = stop.coordinates
    _add(placemark, index=index, **fields, useStraightLine=1)
    if not stop.hold_s:
        return
    group = SubElement(placemark, "wpml:actionGroup")
    _add(
        group,
        actionGroupId=sum(1 for _ in folder.iter(group.tag)) - 1,
        actionGroupStartIndex=index,
        actionGroupEndIndex=index,
        actionGroupMode="sequence",
        actionTrigger={"actionTriggerType": "reachPoint"},
    )
    for number, start_s in enumerate(range(0, stop.hold_s, _LONGEST_HOVER_S)):
        _add(
            SubElement(group, "wpml:action"),
            actionId=number,
            actionActuatorFunc="hover",
            actionActuatorFuncParam={"hoverTime": min(stop.hold_s - start_s, _LONGEST_HOVER_S)},
        )


def _add(parent: Element, **fields: object) -> None:
    for name, value in fields.items():
        child = SubElement(parent, f"wpml:{name}")
        if isinstance(value, dict):
            _add(child, **value)
        else:
            child.text = f"{value:g}" if isinstance(value, float) else str(value)
