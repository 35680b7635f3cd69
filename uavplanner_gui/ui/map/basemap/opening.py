"""From a file to a basemap, whichever kind it is."""

from pathlib import Path

from uavplanner_gui.files.basemap.aerial import open_aerial
from uavplanner_gui.files.basemap.extract import read_extract
from uavplanner_gui.files.basemap.kinds import basemap_kind
from uavplanner_gui.files.mbtiles import open_mbtiles
from uavplanner_gui.files.read.job import ReadJob
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.map.basemap.aerial import AerialPicture
from uavplanner_gui.ui.map.basemap.base import Basemap
from uavplanner_gui.ui.map.basemap.offline import OfflineTiles
from uavplanner_gui.ui.map.basemap.streets import StreetMap


def open_basemap(job: ReadJob, path: Path) -> Basemap:
    """A large extract is cut to `job.options.mission`."""
    if not path.is_file():
        raise InputError(f"There is no file {path}. Check that its disk is connected, or choose another map.")
    kind = basemap_kind(path)
    if kind == "mbtiles":
        return OfflineTiles(open_mbtiles(path))
    if kind is None:
        raise InputError(
            f"{path.name} cannot be a basemap. Choose an OpenStreetMap extract (.osm.pbf or .osm), "
            "a GeoTIFF picture or an MBTiles file."
        )
    try:
        return (
            StreetMap(read_extract(job, path)) if kind == "extract" else AerialPicture(open_aerial(job, path))
        )
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
