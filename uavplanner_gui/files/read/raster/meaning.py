"""What a raster's numbers seem to be. Few files say, so this only decides what to offer and what to ask."""

import re

import numpy as np

from uavplanner_gui.files.read.raster.base import Raster, Window
from uavplanner_gui.files.read.vocabulary import Words, fold
from uavplanner_gui.model.terrain import Heights

_PEOPLE = Words("pop wpop population worldpop ppp gpw landscan hrsl people einwohner density pd")
_HEIGHTS = Words("dem dtm dsm dgm dom mnt mdt srtm srtmgl glo elev elevation terrain height heights relief")
_DERIVED = Words("hillshade shade shaded slope aspect landcover ndvi ndsm chm")
_DENSITY = re.compile(r"\bdens|\bpd\b|dichte|\b(per|sq) ?km|\bkm 2\b")
_SAMPLE_CELLS = 300  # along each side
_FEWEST_TO_JUDGE = 400
_ROUGH = 0.2  # the step between neighbours over the mean: far less on any ground above the sea


def words_of(raster: Raster) -> str:
    return fold(f"{raster.name} {raster.description} {raster.unit}")


def named_as_heights(raster: Raster) -> bool:
    return raster.holds_heights or (words_of(raster) in _HEIGHTS and words_of(raster) not in _PEOPLE)


def named_as_density(raster: Raster) -> bool:
    return bool(_DENSITY.search(words_of(raster)))


def named_as_other(raster: Raster) -> bool:
    """Like a population or a hillshade: not the height of the ground."""
    words = words_of(raster)
    return not raster.holds_heights and (words in _DERIVED or (words in _PEOPLE and words not in _HEIGHTS))


def seems_people(raster: Raster) -> bool:
    if named_as_heights(raster) or words_of(raster) in _PEOPLE:
        return not named_as_heights(raster)
    starts = [max(size - _SAMPLE_CELLS, 0) // 2 for size in raster.shape]
    rows, columns = (
        slice(at, min(at + _SAMPLE_CELLS, size)) for at, size in zip(starts, raster.shape, strict=True)
    )
    return not is_smooth(raster.read(Window(rows, columns)), otherwise=False)


def is_smooth(values: Heights, otherwise: bool) -> bool:
    """Whether neighbours are alike, as heights are and head counts are not. `otherwise` for too few cells."""
    steps = np.abs(np.diff(values, axis=1))
    known = np.isfinite(steps) & (values[:, 1:] != 0)
    if known.sum() < _FEWEST_TO_JUDGE:
        return otherwise
    return bool(steps[known].mean() < _ROUGH * np.abs(values[:, 1:][known]).mean())
