"""Formats that are no tables, so that none is taken for one. Most are known only to be refused."""

import re
from typing import NamedTuple

from uavplanner_gui.model.errors import InputError

_HEAD_BYTES = 4096
_AS_GEOTIFF = "Open it in a GIS program such as QGIS, and save it as a GeoTIFF."
_ALONE = "Unpack it, and import it as terrain or as people."
_CONVERT = "Open it in a GIS program such as QGIS, and save the layer as a GeoPackage or GeoJSON."
_AS_TABLE = "Ask for the table as CSV or Excel, or paste its rows."
_UNPACK = "Unpack it, and import its files."


class ForeignFormat(NamedTuple):
    name: str
    start: bytes | None  # a pattern for the first bytes
    suffixes: tuple[str, ...]  # by which it is known in an archive, or when it has no such pattern
    remedy: str

    def refusal(self) -> InputError:
        return InputError(f"This is {self.name}, which cannot be imported. {self.remedy}")


GEOTIFF = ForeignFormat("a TIFF or GeoTIFF raster", rb"II[*+]\0|MM\0[*+]", (".tif", ".tiff"), _ALONE)
ASCII_GRID = ForeignFormat(
    "an Esri ASCII grid", rb"(?i)\s*n(cols|rows)\s+\d+\s+n(rows|cols)\s", (".asc",), _ALONE
)
HGT = ForeignFormat("an SRTM .hgt tile", None, (".hgt",), _ALONE)
DTED = ForeignFormat("a DTED tile", rb"(?:(?:VOL|HDR).{77})*UHL1\d{7}[EW]", (".dt0", ".dt1", ".dt2"), _ALONE)
OSM_PBF = ForeignFormat("an OpenStreetMap .pbf extract", rb".{6}OSMHeader", (".pbf",), _CONVERT)
_INDENTED_PAIR = rb"(?:[ \t]+[-+.\dEe]+[ \t]+[-+.\dEe]+[ \t\r]*\n)"
_XML = rb"\s*(?:<[?!].*?>\s*)*+<"
_FORMATS = (
    *(GEOTIFF, ASCII_GRID, HGT, DTED, OSM_PBF),
    ForeignFormat("a PDF", rb"%PDF", (), _AS_TABLE),
    ForeignFormat(
        "a Word document", rb"\{\\rtf|PK\x03\x04.{26}.*word/(?:_rels/)?document\.xml", (), _AS_TABLE
    ),
    ForeignFormat("a picture", rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|\0\0\0\x0cjP", (), _AS_TABLE),
    ForeignFormat("an Access database", rb"\0\x01\0\0Standard (?:Jet|ACE)", (".mdb", ".accdb"), _AS_TABLE),
    ForeignFormat(
        "a gzip, bzip2, xz or Zstandard archive", rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|\(\xb5/\xfd", (), _UNPACK
    ),
    ForeignFormat(
        "a 7z, RAR or tar archive", rb"7z\xbc\xaf|Rar!\x1a|.{257}ustar[\0 ]", (".7z", ".rar"), _UNPACK
    ),
    ForeignFormat("a Parquet or Arrow table", rb"PAR1\x15|ARROW1\0", (".parquet",), _CONVERT),
    ForeignFormat(
        "a netCDF, HDF or GRIB raster",
        rb"CDF[\x01\x02\x05]|\x89HDF|GRIB.{3}[\x01\x02]",
        (".nc",),
        _AS_GEOTIFF,
    ),
    ForeignFormat(
        "a Surfer, GRASS, Erdas or band raster",
        rb"DSAA\s|north:.*\ssouth:|EHFA_HEADER",
        (".bil", ".flt"),
        _AS_GEOTIFF,
    ),
    ForeignFormat("a LAS point cloud", rb"LASF.{0,20}\0", (".las", ".laz"), _AS_GEOTIFF),
    ForeignFormat("a PMTiles archive", rb"PMTiles", (".pmtiles",), "It holds the tiles of a map."),
    ForeignFormat("an Esri file geodatabase", None, (".gdbtable",), _CONVERT),
    ForeignFormat("a MapInfo file", rb"(?i)!table\s|version +\d+\s+charset\s", (".mif", ".mid"), _CONVERT),
    ForeignFormat(
        "an AutoCAD drawing",
        rb"AC10\d\d\0|AutoCAD Binary|\s*(?:999\s.*?)?0\s+SECTION\s",
        (".dxf", ".dwg"),
        _CONVERT,
    ),
    ForeignFormat(
        "an Osmosis polygon",
        rb"[^\n]*\n\S+\s*?\n(?:%b{3,}END\s|%b{80})" % (_INDENTED_PAIR, _INDENTED_PAIR),
        (),
        _CONVERT,
    ),
    ForeignFormat("an NMEA log", rb"(?:[^\n]*\n)?\$G[A-Z]{4},", (".nmea",), "Convert it to GPX."),
    ForeignFormat("an IGC flight log", rb"A[A-Z]{3}[^\n]*\nHFDTE", (".igc",), "Convert it to GPX."),
    ForeignFormat("an OziExplorer file", rb"OziExplorer ", (), "Convert it to GPX."),
    ForeignFormat(
        "Tim Newport-Peace airspace",
        rb"(?:.*\n)?TITLE ?=.*\n(?:BASE|TOPS) ?=",
        (".sua",),
        "Ask for it as OpenAir.",
    ),
    ForeignFormat(
        "a DJI route", _XML + rb"[^>]*dji\.com/wpmz", (), "Its waypoints are neither people nor an outline."
    ),
    ForeignFormat(
        "AIXM", _XML + rb"[^>]*(?:aixm|AIXM)", (), "Ask for the zones as ED-269, OpenAir or GeoJSON."
    ),
    ForeignFormat(
        "GML", _XML + rb"(?!(?:\w+:)?(?:kml|gpx))[^>]*opengis\.net/(?:gml|wfs)", (".gml",), _CONVERT
    ),
)


def foreign_format(data: bytes, suffix: str = "") -> ForeignFormat | None:
    head = data[:_HEAD_BYTES].removeprefix(b"\xef\xbb\xbf")
    for known in _FORMATS:
        if re.match(known.start, head, re.S) if known.start and data else suffix.lower() in known.suffixes:
            return known
    return None
