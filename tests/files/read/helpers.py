"""Small files, and independent measures of what is read from them."""

import json
import math
import zipfile

import numpy as np
import pyogrio.raw
import pytest
import shapely
from pyproj import Geod

from uavplanner_gui.files.read import AmbiguityError, ReadOptions, read_file

PEOPLE = [[24.94, 60.17, 1200], [24.951, 60.182, 35], [24.9625, 60.1655, 2054]]
SQUARE = [[24.9, 60.1], [24.92, 60.1], [24.92, 60.11], [24.9, 60.11], [24.9, 60.1]]


def saved(folder, content, name="list.csv", encoding="utf-8"):
    if isinstance(content, dict | list):
        content = json.dumps(content)
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return path


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def read(folder, content, kind="users", **options):
    return read_file(kind, saved(folder, content), ReadOptions(**options))


def asked(folder, content, kind="users", **options):
    with pytest.raises(AmbiguityError) as caught:
        read(folder, content, kind, **options)
    return caught.value


def assert_people(reading, expected=PEOPLE, degrees=1e-9):
    assert reading.crs == "EPSG:4326"
    np.testing.assert_allclose(reading.users, expected, rtol=0, atol=degrees)


def feature(kind, coordinates, **properties):
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": kind, "coordinates": coordinates},
    }


def features(*items, **members):
    return {"type": "FeatureCollection", "features": list(items), **members}


def written_by_gdal(path, shapes, crs="EPSG:4326", columns=None, **how):
    columns = columns or {}
    values = [
        np.array(column, dtype=object if isinstance(column[0], str) else None) for column in columns.values()
    ]
    pyogrio.raw.write(
        path, shapely.to_wkb(shapes), values, list(columns), crs=crs, geometry_type=shapes[0].geom_type, **how
    )
    return path


def area_m2(shape):
    return abs(Geod(ellps="WGS84").geometry_area_perimeter(shapely.orient_polygons(shape))[0])


def distance_m(first, second):
    return Geod(ellps="WGS84").inv(*first, *second)[2]


def assert_disc(zone, centre, radius_m):
    """The zone holds the whole circle, and hardly more."""
    rim = [Geod(ellps="WGS84").fwd(*centre, azimuth, radius_m * 0.9999)[:2] for azimuth in range(360)]
    assert shapely.intersects(zone, shapely.points(rim)).all()
    assert area_m2(zone) == pytest.approx(math.pi * radius_m**2, rel=0.002)
