"""A small invented town as an OpenStreetMap file, and aerial pictures of it."""

from itertools import count
from xml.sax.saxutils import quoteattr

import numpy as np
from pyproj import Geod, Transformer

from tests.rasters import geotiff

ORIGIN = (13.07, 43.14)
RED, BLUE = (255, 0, 0), (0, 0, 255)


def at(east_m, north_m, origin=ORIGIN):
    azimuth_deg = np.degrees(np.arctan2(east_m, north_m))
    return Geod(ellps="WGS84").fwd(*origin, azimuth_deg, np.hypot(east_m, north_m))[:2]


def square(east_m, north_m, half_m):
    return [
        (east_m + x * half_m, north_m + y * half_m) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
    ]


TOWN = [
    ([(-900, 0), (0, 0)], {"highway": "primary", "name": "Rue de l'Église"}),
    ([(0, 0), (900, 0)], {"highway": "primary", "name": "Rue de l'Église"}),
    ([(0, -900), (0, 700)], {"highway": "residential", "name": "Søndre Straße"}),
    ([(-400, -500), (400, -500)], {"highway": "primary", "tunnel": "yes"}),
    (square(-400, 300, 150), {"natural": "water", "name": "Mill Pond"}),
    (square(400, 300, 150), {"leisure": "park"}),
    (square(300, -250, 40), {"building": "yes", "amenity": "hospital", "name": "Töölö <b>Hospital</b>"}),
    ([(-1000, -700), (1000, -700)], {"natural": "coastline"}),  # so the sea is south of it
    ([(-500, -300)], {"place": "village", "name": "Łąka", "name:en": "Meadow"}),
    ([(700, 600)], {"amenity": "cafe", "name": "Łąka"}),
    ([(-700, 600)], {"amenity": "cafe", "name": "Pier 152"}),
]


def write_osm(path, things=TOWN, origin=ORIGIN):
    """A thing is its corners in metres, and its tags. Numbers are negative, as an editor leaves them."""
    numbers, corners, nodes, ways = count(-1, -1), {}, [], []

    def node(place, tags=""):
        number, (longitude, latitude) = next(numbers), at(*place, origin)
        nodes.append(f'<node id="{number}" lat="{latitude:.7f}" lon="{longitude:.7f}">{tags}</node>')
        return number

    for places, tags in things:
        text = "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())
        if len(places) == 1:
            node(places[0], text)
        else:
            corners |= {place: node(place) for place in dict.fromkeys(places) if place not in corners}
            references = "".join(f'<nd ref="{corners[place]}"/>' for place in places)
            ways.append(f'<way id="{next(numbers)}">{references}{text}</way>')
    lines = ["<?xml version='1.0' encoding='UTF-8'?>", '<osm version="0.6">', *nodes, *ways, "</osm>"]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def write_picture(path, crs="EPSG:32633", step=4, size=400, origin=ORIGIN, bands=None, **options):
    """Centred on `origin`. Its lower right quarter is red and the rest blue, unless `bands` recolours it."""
    x, y = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(*origin)
    red = np.zeros((size, size), dtype=bool)
    red[size // 2 :, size // 2 :] = True
    values = bands(red) if bands else np.moveaxis(np.where(red[..., None], RED, BLUE), -1, 0).astype(np.uint8)
    return geotiff(
        path, values, (step, 0, x - step * size / 2, 0, -step, y + step * size / 2), crs, **options
    )
