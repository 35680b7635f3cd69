import math
import subprocess
import sys

import numpy as np
import pytest

from uavplanner_gui.files import study_png
from uavplanner_gui.files.study_png import whole_axes, write_study_png
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.study import Chart, Series, Study

BLUE, ORANGE = (0x00, 0x72, 0xB2), (0xE6, 0x9F, 0x00)
RISING = Series("Rising", (1, 2, 3), (1, 2, 3))
GAPPED = Series(r"Costs $\nonsense$", (1, 2, 3, 4, 5), (2.5, 2.5, math.nan, 2.5, 2.5))


def study(*series):
    return Study("points", "A study", tuple(Chart("Title", "N", "η (bit/J)", (each,)) for each in series))


def pixels(path, colour):
    """Rows and columns that have the colour, as Qt's own PNG reader sees them."""
    from PySide6.QtGui import QImage

    image = QImage(str(path)).convertToFormat(QImage.Format.Format_RGBA8888)
    rgba = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)
    return np.nonzero((rgba[..., :3] == colour).all(axis=2))


def test_charts_stand_side_by_side_and_a_gap_stays_open(tmp_path):
    write_study_png(study(RISING, GAPPED), tmp_path / "study.png")
    rows, columns = pixels(tmp_path / "study.png", BLUE)
    left, right = columns < 900, columns >= 900
    assert columns[left][rows[left].argmax()] < 200  # lowest at the left: rows count downwards
    assert rows[left][columns[left].argmax()] < 150  # and high at the right
    level = columns[right & (rows == np.bincount(rows[right]).argmax())]
    assert np.diff(level).max() == pytest.approx(np.ptp(level) / 2, rel=0.1)


def test_each_series_has_its_own_colour(tmp_path):
    write_study_png(Study("swarm", "Two", (Chart("", "x", "y", (RISING, GAPPED)),)), tmp_path / "study.png")
    assert all(len(pixels(tmp_path / "study.png", colour)[0]) > 500 for colour in (BLUE, ORANGE))


def test_only_counts_get_whole_ticks():
    assert whole_axes(Chart("", "", "", (RISING,))) == (True, True)
    assert whole_axes(Chart("", "", "", (RISING, GAPPED))) == (True, False)


@pytest.mark.parametrize("y", [(), (math.nan,), (0,), (7, 7), (0.25, 0.25), (1e9, math.nan, 1e9 + 1)])
def test_a_curve_with_no_extent_is_drawn_all_the_same(tmp_path, y):
    write_study_png(study(Series("", tuple(range(len(y))), y)), tmp_path / "study.png")
    rows, _ = pixels(tmp_path / "study.png", BLUE)
    assert (np.ptp(rows) > 50) == any(map(math.isfinite, y))  # more than the key's sample


def test_with_no_font_on_the_system_eta_is_spelt_out(tmp_path, monkeypatch):
    monkeypatch.setattr(study_png, "_system_font", lambda size: None)
    for label in ("η", "eta", "zeta"):
        write_study_png(Study("", "", (Chart("", "", label, ()),)), tmp_path / label)
    assert (
        (tmp_path / "η").read_bytes() == (tmp_path / "eta").read_bytes() != (tmp_path / "zeta").read_bytes()
    )


def test_a_missing_folder_is_explained(tmp_path):
    with pytest.raises(InputError, match="Cannot write"):
        write_study_png(study(), tmp_path / "missing" / "study.png")


def test_it_loads_no_qt(tmp_path):
    code = (
        "import sys; from uavplanner_gui.files.study_png import *;"
        "write_study_png(Study('', '', (Chart('', '', '', ()),)), sys.argv[1]);"
        "sys.exit('PySide6' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, tmp_path / "study.png"], check=True)
    assert (tmp_path / "study.png").read_bytes().startswith(b"\x89PNG")
