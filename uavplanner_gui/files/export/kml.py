"""KML for Google Earth: flights at their heights, in their circle's colour."""

import html
import re
from datetime import datetime
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry

from uavplanner_gui.files.export.earth import Earth
from uavplanner_gui.files.export.launches import conflicts_of, gap_text
from uavplanner_gui.files.export.network import link_name
from uavplanner_gui.model import words
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.backhaul import links_of
from uavplanner_gui.model.clock import time_text
from uavplanner_gui.model.conflict_words import conflict_text
from uavplanner_gui.model.ground import ground_of
from uavplanner_gui.model.network_words import network_lines
from uavplanner_gui.model.palette import circle_colour
from uavplanner_gui.model.plan import Flight, Plan
from uavplanner_gui.model.profile import profile_of

_NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_FLAT_HEIGHTS = "Heights are drawn above the ground, but flown above the launch point."
_TERRAIN_HEIGHTS = "Heights are drawn as elevations, with the terrain's datum taken for sea level."


def kml_file(plan: Plan, earth: Earth, start: datetime | None) -> bytes:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    title = ("NOT SEPARATED: " if conflicts_of(plan) else "") + (
        "GAPS IN SERVICE: " if plan.open_gaps else ""
    )
    title += plan.scenario.name
    heights = _TERRAIN_HEIGHTS if plan.scenario.terrain else _FLAT_HEIGHTS
    verdict = words.verdict(plan, anchored=True)
    answer = filter(None, (f"{words.answer(plan)}.", words.held_back(plan)))
    about = (*answer, verdict, *words.other_notes(plan), heights, *words.limits(plan.scenario))
    document = _feature(root, "Document", title, *about, style="ground")
    _style(document, "ground", "#FFFFFF", opacity=0)
    _style(document, "danger", "#FF2020", opacity=0.35)
    for index in range(len(plan.circles)):
        _style(document, f"circle-{index}", circle_colour(index), opacity=0.2)
    _conflicts(document, plan, earth, start)
    _gaps(document, plan, earth, start)
    _ground(document, plan, earth)
    _circles(document, plan, earth)
    _backhaul(document, plan, earth)
    indent(root)
    return tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"


def _conflicts(document: Element, plan: Plan, earth: Earth, start: datetime | None) -> None:
    if conflicts_of(plan):
        folder = _feature(document, "Folder", "Conflicts")
        for conflict in conflicts_of(plan):
            name = f"NOT SEPARATED: {' and '.join(conflict.drones)}"
            detail = f"At {time_text(start, conflict.time_s)}: {conflict_text(conflict)}"
            mark = _feature(folder, "Placemark", name, detail, style="danger")
            _point(mark, plan, earth.position(conflict.position), conflict.height_m)


def _gaps(document: Element, plan: Plan, earth: Earth, start: datetime | None) -> None:
    if plan.gaps:
        folder = _feature(document, "Folder", "Gaps in service")
        for point in plan.points:
            if lines := [gap_text(gap, start) for gap in plan.felt_gaps if gap.point == point.id]:
                mark = _feature(folder, "Placemark", f"NO SERVICE: {point.id}", *lines, style="danger")
                _polygons(mark, earth.footprint(point))


def _ground(document: Element, plan: Plan, earth: Earth) -> None:
    scenario, folder = plan.scenario, _feature(document, "Folder", "On the ground")
    assert scenario.station is not None
    _polygons(_feature(folder, "Placemark", "Service area", style="ground"), earth.shape(scenario.area))
    for number, zone in enumerate(scenario.no_fly, 1):
        _polygons(_feature(folder, "Placemark", f"No-fly zone {number}", style="danger"), earth.shape(zone))
    for name, position in (
        {"Station": scenario.station} | {pad.id: pad.position for pad in plan.pads}
    ).items():
        mark = SubElement(_feature(folder, "Placemark", name, style="ground"), "Point")
        _coordinates(mark, [(*earth.position(position), 0)])  # with no altitude mode, it lies on the ground


def _circles(document: Element, plan: Plan, earth: Earth) -> None:
    sorties = plan.sorties.values()
    for index, circle in enumerate(plan.circles):
        style = f"circle-{index}"
        folder = _feature(document, "Folder", f"{circle.id}: {words.count(circle.drones, 'drone')}")
        for point in map(plan.point, circle.point_ids):
            people = f"Serves {words.count(point.people, 'person', 'people')}."
            height = f"Hovers {point.height_m:g} m above the ground."
            network = (f"{line}." for line in network_lines(point))
            mark = _feature(folder, "Placemark", point.id, people, height, *network, style=style)
            _point(mark, plan, earth.position(point.position), point.ground_m + point.height_m)
            disc = _feature(folder, "Placemark", f"{point.id} coverage", people, style=style)
            _polygons(disc, earth.footprint(point))
        for flight in (flight for flight in sorties if flight.circle == circle.id):
            minutes = (flight.landing_s - flight.launch_s) / 60
            detail = f"{flight.launch_pad} to {flight.landing_pad}, {minutes:.1f} min in the air."
            mark = _feature(
                folder, "Placemark", flight.sortie, detail, *_clearances(plan, flight), style=style
            )
            lines = SubElement(mark, "MultiGeometry")
            for piece in earth.lines(flight.path.places):
                _in_the_air(SubElement(lines, "LineString"), plan, piece)


def _backhaul(document: Element, plan: Plan, earth: Earth) -> None:
    if links := links_of(plan):
        folder = _feature(document, "Folder", "Backhaul")
        for point, ends in links:
            mark = _feature(folder, "Placemark", link_name(point), style="ground")
            lines = SubElement(mark, "MultiGeometry")
            for piece in earth.lines(ends):
                _in_the_air(SubElement(lines, "LineString"), plan, piece)


def _clearances(plan: Plan, flight: Flight) -> list[str]:
    return [f"{profile_of(plan, flight).summary()}."] if plan.scenario.terrain else []


def _feature(parent: Element, tag: str, name: str, *sentences: str, style: str = "") -> Element:
    feature = SubElement(parent, tag)
    _text(feature, "name", name)
    if sentences:  # viewers read a description as HTML once the XML is undone, so it is escaped twice
        _text(feature, "description", "<br/>".join(map(html.escape, sentences)))
    if style:
        _text(feature, "styleUrl", f"#{style}")
    return feature


def _style(document: Element, name: str, colour: str, opacity: float) -> None:
    blue_green_red = (colour[5:7] + colour[3:5] + colour[1:3]).lower()
    style = SubElement(document, "Style", id=name)
    _text(SubElement(style, "IconStyle"), "color", f"ff{blue_green_red}")
    line = SubElement(style, "LineStyle")
    _text(line, "color", f"ff{blue_green_red}")
    _text(line, "width", "2.5")
    _text(SubElement(style, "PolyStyle"), "color", f"{round(255 * opacity):02x}{blue_green_red}")
    # The default balloon would show the name as HTML.
    _text(SubElement(style, "BalloonStyle"), "text", "$[description]")


def _point(placemark: Element, plan: Plan, position: Position, height_m: float) -> None:
    point = SubElement(placemark, "Point")
    _text(point, "extrude", "1")
    _in_the_air(point, plan, [(*position, height_m)])


def _polygons(placemark: Element, shape: Geometry) -> None:
    collection = SubElement(placemark, "MultiGeometry")
    for part in shapely.get_parts(shape):
        polygon = SubElement(collection, "Polygon")
        _text(polygon, "tessellate", "1")
        for index, ring in enumerate(shapely.get_rings(part)):
            boundary = SubElement(polygon, "innerBoundaryIs" if index else "outerBoundaryIs")
            _coordinates(SubElement(boundary, "LinearRing"), ring.coords)


def _in_the_air(geometry: Element, plan: Plan, rows: ArrayLike) -> None:
    """The rows' heights count from the ground at the station."""
    ground = ground_of(plan.scenario)
    if ground.terrain and geometry.tag == "LineString":  # a curtain down to the ground: the profile, in place
        _text(geometry, "extrude", "1")
    _text(geometry, "altitudeMode", "absolute" if ground.terrain else "relativeToGround")
    _coordinates(geometry, np.add(rows, (0, 0, ground.station_m)))


def _coordinates(geometry: Element, rows: ArrayLike) -> None:
    tuples = (",".join(np.format_float_positional(x, 8, trim="-") for x in row) for row in np.asarray(rows))
    _text(geometry, "coordinates", " ".join(tuples))


def _text(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = _NOT_IN_XML.sub("\ufffd", text)
