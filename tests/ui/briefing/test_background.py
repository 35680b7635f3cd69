import io

import numpy as np
import pytest
from pypdf import PdfReader

from tests.files.export.plans import small_plan
from tests.places import ORIGIN, RED, write_osm, write_picture
from tests.tiles import plain_tile, world_pixel, write_mbtiles
from uavplanner_gui import api
from uavplanner_gui.cli import main


def front_page(pdf):
    """Its text with no white space, and the pixels of its pictures."""
    page = PdfReader(io.BytesIO(pdf)).pages[0]
    pictures = [np.array(each.image.convert("RGB")).astype(int) for each in page.images]
    return "".join(page.extract_text().split()), pictures


@pytest.fixture
def export(qapp, tmp_path, monkeypatch):
    def export(basemap, origin=ORIGIN, format="pdf"):
        monkeypatch.setattr(api, "open_plan", lambda path: small_plan(origin))
        (tmp_path / "plan.json").touch()
        files = tmp_path / "plan.json", "-o", tmp_path / "out.pdf", "--basemap", basemap
        return main(["export", "--format", format, *map(str, files)])

    return export


def test_a_street_map_comes_with_its_names_and_attribution(export, tmp_path):
    assert export(write_osm(tmp_path / "town.osm")) == 0
    text, pictures = front_page((tmp_path / "out.pdf").read_bytes())
    assert len(pictures) == 1 and "©OpenStreetMapcontributors" in text and "Église" in text


def test_a_picture_and_tiles_come_with_their_attribution(export, tmp_path):
    column, row = (int(value // 256) for value in world_pixel(ORIGIN, 8))
    tiles = write_mbtiles(
        tmp_path / "a.mbtiles", [(8, column, 255 - row, plain_tile(RED))], {"attribution": "©Us"}
    )
    picture = write_picture(tmp_path / "a.tif", edit=lambda file: file.update_tags(TIFFTAG_COPYRIGHT="(c)Us"))
    for path, credit in ((tiles, "©Us"), (picture, "(c)Us")):
        assert export(path) == 0
        text, (pixels,) = front_page((tmp_path / "out.pdf").read_bytes())
        assert credit in text and (pixels[..., 0] - pixels[..., 2] > 100).mean() > 0.05


def test_a_basemap_of_another_place_is_left_out_with_a_warning(export, tmp_path, capsys):
    assert export(write_osm(tmp_path / "town.osm"), origin=(20, 50)) == 0
    text, pictures = front_page((tmp_path / "out.pdf").read_bytes())
    assert "does not reach the mission" in capsys.readouterr().err
    assert not pictures and "OpenStreetMap" not in text


@pytest.mark.parametrize(
    ("details", "name", "complaint"),
    [
        ({"origin": None}, "a.osm", "plain metres"),
        ({"format": "kml"}, "a.osm", "briefing"),
        ({}, "b", "no file"),
    ],
)
def test_a_basemap_that_cannot_be_used_is_refused(export, tmp_path, capsys, details, name, complaint):
    write_osm(tmp_path / "a.osm")
    assert export(tmp_path / name, **details) != 0
    assert complaint in capsys.readouterr().err and not (tmp_path / "out.pdf").exists()
