"""What kind of file has been dropped, without reading it."""

import mmap
from pathlib import Path

_TAGS = (b'"uavplanner-scenario"', b'"uavplanner-plan"', '"uavplanner-'.encode("utf-16-le"))


def is_document(path: Path) -> bool:
    """By its tag, since GeoJSON and no-fly files end in .json too."""
    try:
        with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
            return any(content.find(tag) >= 0 for tag in _TAGS)
    except (OSError, ValueError):  # the importer says what is wrong with it
        return False


def is_sidecar(path: Path, paths: list[Path]) -> bool:
    """One of the files that come with a Shapefile or a raster which was dropped too."""
    return path.suffix.lower() in (".dbf", ".shx", ".prj", ".cpg", ".qix", ".sbn", ".sbx", ".tfw") and any(
        other.stem == path.stem and other.suffix.lower() in (".shp", ".asc", ".tif") for other in paths
    )
