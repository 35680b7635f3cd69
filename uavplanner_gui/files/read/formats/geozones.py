"""European UAS geographical zones: ED-269, and ED-318, which is GeoJSON with heights and circles."""

from typing import Any

from shapely import Geometry

from uavplanner_gui.files.read.airspace import EXPIRY, FLOOR, above_ceiling, moment
from uavplanner_gui.files.read.formats.geojson import members, shape_from, type_of
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.files.read.shapes import collection
from uavplanner_gui.files.read.table import Feature
from uavplanner_gui.files.read.vocabulary import LENGTH_UNITS_M, fold
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.words import count

_NO_RESTRICTION = "no restriction"
_RESTRICTIONS = {"prohibited", "req authorisation", "req authorization", "conditional", _NO_RESTRICTION}


def is_geozone(value: Any) -> bool:
    zone = members(value)
    volumes = zone.get("geometry")
    if any("horizontalprojection" in members(volume) for volume in _as_list(volumes)):
        return True
    return "identifier" in _details(zone) and _restriction(zone) in _RESTRICTIONS


def zone_from(job: ReadJob, value: Any) -> Feature:
    """The volumes of a zone that a drone can reach, seen from above."""
    zone = members(value)
    details = _details(zone)
    name = _text(details.get("name")) or _text(details.get("identifier"))
    properties = {"name": name, FLOOR: "", EXPIRY: _end(details)}
    if _restriction(zone) == _NO_RESTRICTION:
        return Feature(None, properties, "The file marks it as NO_RESTRICTION.")
    geometry = zone.get("geometry")
    tiered = type_of(geometry) == "geometrycollection" and "layer" not in members(geometry)
    volumes = _as_list(members(geometry).get("geometries") if tiered else geometry)
    low = [volume for volume in volumes if not above_ceiling(job, _floor(volume))]
    if volumes and not low:
        properties[FLOOR] = _floor(volumes[0])
    elif high := len(volumes) - len(low):
        job.caution(
            f'Left out of "{name:.60}", as lying above the ceiling of {job.options.ceiling_m:g} m: '
            f"{count(high, 'volume')} of {len(volumes)}."
        )
    try:
        return Feature(collection([_outline(volume) for volume in low or volumes]), properties)
    except InputError as error:
        return Feature(None, properties, str(error))


def _floor(value: Any) -> str:
    volume = members(value)
    layer = members(volume.get("layer"))
    if layer:
        parts = (layer.get("lower"), layer.get("uom", "m"), layer.get("lowerreference"))
    else:
        parts = (volume.get("lowerlimit"), volume.get("uomdimensions"), volume.get("lowerverticalreference"))
    return " ".join(str(part) for part in parts if part is not None)


def _end(details: dict[str, Any]) -> str:
    """Of the last period in which the zone applies; empty if one has no end."""
    periods = [
        members(one) for one in _as_list(details.get("applicability", details.get("limitedapplicability")))
    ]
    ends = [
        "" if fold(str(period.get("permanent"))) in ("yes", "true") else str(period.get("enddatetime"))
        for period in periods
    ]
    dated = [(time, end) for end in ends if (time := moment(end))]
    return max(dated)[1] if dated and len(dated) == len(ends) else ""


def _outline(value: Any) -> Geometry:
    volume = members(value)
    if "horizontalprojection" not in volume:
        return shape_from(value)
    unit = fold(str(volume.get("uomdimensions") or "m"))  # of a circle's radius as well as of the heights
    if unit not in LENGTH_UNITS_M:
        raise InputError(f'Its unit, "{unit:.20}", is neither M nor FT.')
    return shape_from(volume["horizontalprojection"], LENGTH_UNITS_M[unit])


def _details(zone: dict[str, Any]) -> dict[str, Any]:
    return members(zone.get("properties")) or zone


def _restriction(zone: dict[str, Any]) -> str:
    details = _details(zone)
    return fold(str(details.get("restriction") or details.get("type"))[:40])


def _text(value: Any) -> str:
    """ED-318 gives a text in several languages."""
    first = next(iter(_as_list(value)), None)
    return str(members(first).get("text", first) or "")


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]
