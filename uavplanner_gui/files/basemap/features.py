"""Which of OpenStreetMap's things a street map shows, by their tags."""

from collections.abc import Mapping
from typing import TypeAlias

Tags: TypeAlias = Mapping[str, str | None]
Kinds: TypeAlias = dict[str, dict[str, str]]  # for each kind, the values of each key; "*" is any but "no"

# A thing is of the first kind that it matches.
AREAS: Kinds = {
    "building": {"building": "*"},
    "water": {"natural": "water", "waterway": "riverbank dock", "landuse": "reservoir basin"},
    "wood": {"natural": "wood scrub", "landuse": "forest"},
    "park": {
        "leisure": "park garden pitch playground golf_course",
        "landuse": "grass meadow cemetery recreation_ground village_green allotments orchard vineyard",
        "natural": "grassland heath wetland",
    },
}
LINES: Kinds = {
    "coast": {"natural": "coastline"},
    "river": {"waterway": "river canal"},
    "stream": {"waterway": "stream drain ditch"},
    "railway": {"railway": "rail light_rail narrow_gauge"},
    "highway": {"highway": "motorway trunk primary"},
    "road": {"highway": "secondary tertiary motorway_link trunk_link primary_link secondary_link"},
    "street": {"highway": "residential unclassified living_street pedestrian tertiary_link road"},
    "path": {"highway": "service track footway path cycleway bridleway steps"},
}
PLACES: Kinds = {
    "city": {"place": "city"},
    "town": {"place": "town"},
    "village": {"place": "village suburb borough"},
    "quarter": {"place": "quarter neighbourhood hamlet island locality"},
    "landmark": {
        "amenity": "hospital fire_station police school university townhall place_of_worship",
        "place": "square",
        "railway": "station",
        "aeroway": "aerodrome helipad",
        "natural": "peak bay",
        "leisure": "stadium",
    },
}
OTHER = "feature"  # anything else with a name: it can be found, but is not drawn
OVERVIEW = ("water", "coast", "river", "railway", "highway", "city", "town", "village", "quarter")
NAME_KEYS = ("name", "name:en", "int_name", "alt_name")
_TELLING_KEYS = ("place", "amenity", "railway", "aeroway", "leisure", "tourism", "natural", "shop")
_TABLES = (AREAS, LINES, PLACES)
_KIND_KEYS = {key for table in _TABLES for rule in table.values() for key in rule}
KEYS = (*NAME_KEYS, *sorted({*_KIND_KEYS, *_TELLING_KEYS, "tunnel", "footway", "boundary"}))
AREA_KEYS = ("building", "landuse", "leisure", "natural", "amenity", "aeroway", "place", "tourism", "shop")


def kind_of(tags: Tags, kinds: Kinds) -> str:
    """Empty if it is of none."""
    for kind, rule in kinds.items():
        for key, values in rule.items():
            if (value := tags.get(key)) and (value != "no" if values == "*" else value in values.split()):
                return kind
    return ""


def is_clutter(tags: Tags) -> bool:
    """Lines that cannot be seen from above, or only double a street."""
    return tags.get("tunnel") not in (None, "no") or tags.get("footway") in ("sidewalk", "crossing")


def in_a_word(tags: Tags, kind: str) -> str:
    """What tells a thing from others of its name, such as "hospital"."""
    value = next(filter(None, map(tags.get, _TELLING_KEYS)), None)
    return (value or ("street" if kind in ("highway", "road") else kind)).replace("_", " ")


def wanted(kinds: Kinds, overview: bool) -> str:
    """The condition for GDAL: things of these kinds, and all that have a name. An overview has far fewer."""
    terms = [] if overview else ['"name" IS NOT NULL']
    for kind, rule in kinds.items():
        if kind in OVERVIEW or not overview:
            terms += [
                f"\"{key}\" <> 'no'" if values == "*" else f'"{key}" IN ({str(values.split())[1:-1]})'
                for key, values in rule.items()
            ]
    return " OR ".join(terms)
