"""Street maps and aerial pictures in the window."""

import threading
from dataclasses import replace

import numpy as np
import pytest
import shapely
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from tests.files.export.plans import small_plan
from tests.places import ORIGIN, TOWN, at, square, write_osm, write_picture
from tests.ui.map.hand import Key, local_scenario
from uavplanner_gui.files.basemap import aerial, extract
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.ui.map.basemap import chooser
from uavplanner_gui.ui.map.basemap.streets import INKS, LAND
from uavplanner_gui.ui.theme import DARK, LIGHT


def mission(origin=ORIGIN, half_m=850):
    return Scenario(pinned=(at(-half_m, -half_m, origin), at(half_m, half_m, origin)))


@pytest.fixture
def town(hand, workspace, tmp_path):
    workspace.open(mission())
    hand.view.open_basemap(write_osm(tmp_path / "town.osm"))
    hand.wait()
    return hand


@pytest.mark.parametrize("theme", [LIGHT, DARK])
def test_the_town_is_drawn_where_it_lies(town, workspace, theme):
    workspace.set_theme(theme)
    places = {"water": (-480, 400), "park": (400, 300), "building": (300, -250), "sea": (300, -800)}
    for kind, place in (places | {"highway": (60, 0), "street": (0, 650)}).items():
        assert town.sees(INKS[kind].colour(theme), at(*place), 1, tolerance=14), kind
    assert town.sees(LAND.colour(theme), at(200, -500), 0, tolerance=0)  # over the tunnel
    assert town.view.tiles.status() == "Street map: town.osm · © OpenStreetMap contributors"


@pytest.mark.parametrize("theme", [LIGHT, DARK])
def test_streets_and_water_show_through_the_densest_crowd(hand, workspace, tmp_path, theme):
    """With everyone left out as well, so that two shades lie on top of each other."""
    plan = small_plan(ORIGIN)
    crowd = np.mgrid[-800:801:20, 300:801:20].reshape(2, -1).T
    users = [(*at(*xy), 10) for xy in crowd[::3]]
    area = shapely.MultiPoint(mission(half_m=900).pinned).envelope
    workspace.open(replace(plan, scenario=plan.scenario.replace(area=area, users=users)))
    workspace.set_theme(theme)
    hand.view.open_basemap(write_osm(tmp_path / "town.osm"))
    for layer in ("density", "legend", "discs", "routes"):
        hand.switch(layer)
    hand.hide("names")
    hand.go_to("{1:.6f}, {0:.6f}".format(*at(-200, 520)))
    hand.press(Key.Key_Plus)
    street, land, water = (hand.colour(at(*place)) for place in ((0, 600), (-60, 600), (-400, 420)))
    assert {"People, few to many", "Left out: no drone in range, few to many"} <= set(hand.legend())
    assert np.abs(land - LAND.colour(theme).getRgb()[:3]).max() > 60
    assert np.abs(street - land).max() >= 10 and np.abs(water - land).max() >= 25


def test_detail_follows_the_zoom(town, read_labels):
    assert {"Łąka", "Mill Pond", "Rue de l'Église"} <= read_labels()
    assert "Töölö <b>Hospital</b>" not in read_labels()
    town.press(Key.Key_Minus, Key.Key_Minus)
    assert town.sees(LAND.colour(LIGHT), at(300, -250), 0, tolerance=0)
    town.go_to("toolo")
    town.press(Key.Key_Escape, Key.Key_Plus)
    assert "Töölö <b>Hospital</b>" in read_labels()


def test_go_to_takes_a_name_a_suggestion_or_still_a_position(town):
    field = town.view.strip.go_to
    town.go_to("MILL pond")
    assert town.state.mark == pytest.approx(at(-400, 300), abs=1e-5)
    town.go_to("43.141, 13.071")
    assert town.state.mark == (13.071, 43.141)
    town.go_to("Mil Pont")
    assert "Did you mean “Mill Pond”?" in town.state.notice
    field.clear()
    QTest.keyClicks(field, "lak")
    listed = field.suggestions.popup()
    assert listed.isVisible() and field.suggestions.model().stringList() == ["Łąka (village)", "Łąka (cafe)"]
    for key in (Key.Key_Down, Key.Key_Down, Key.Key_Return):
        QTest.keyClick(listed, key)
    assert town.state.mark == pytest.approx(at(700, 600), abs=1e-5) and not listed.isVisible()


def test_a_bad_file_changes_nothing_and_the_choice_is_remembered(town, open_map, errors, tmp_path):
    torn = write_picture(tmp_path / "torn.tif")
    torn.write_bytes(torn.read_bytes()[:9000])
    (tmp_path / "notes.txt").write_text("a map")
    for path in (torn, tmp_path / "notes.txt", tmp_path / "gone.osm"):
        town.view.open_basemap(path)
        town.wait()
        assert path.name in str(errors.pop())
    assert "town.osm" in town.view.tiles.status()
    town.view.close()
    again = open_map()
    assert again.sees(INKS["park"].colour(LIGHT), at(400, 300), tolerance=0)
    assert [each.text() for each in again.view.basemap_actions if each.isChecked()] == ["Street map…"]


def test_reading_shows_on_the_map_and_can_be_cancelled(town, tmp_path, monkeypatch):
    stopped = threading.Event()

    def read_for_ever(job, path):
        job.advance(0.4)
        while not job.should_stop():
            stopped.wait(0.002)
        stopped.set()

    monkeypatch.setattr(chooser, "open_basemap", read_for_ever)
    offer = town.view.offer
    town.view.open_basemap(tmp_path / "country.osm.pbf")
    while offer.progress.value() != 40:
        QTest.qWait(2)
    assert offer.isVisible() and offer.text.text() == "Reading country.osm.pbf"
    town.button("Cancel reading the basemap")
    assert stopped.wait(30) and not offer.isVisible() and "town.osm" in town.view.tiles.status()


def test_a_large_extract_follows_the_mission(hand, workspace, tmp_path, monkeypatch):
    monkeypatch.setattr(extract, "LARGE_BYTES", 0)
    far = (square(40_000, 0, 200), {"building": "yes"})
    hand.view.open_basemap(write_osm(tmp_path / "region.osm", [*TOWN, far]))
    hand.wait()
    assert "main roads only" in hand.view.tiles.status()
    for middle, building in (((0, 0), (300, -250)), ((40_000, 0), (40_000, 0))):
        workspace.open(Scenario(area=shapely.MultiPoint(mission(at(*middle), 500).pinned).envelope))
        hand.hide("shapes")
        assert hand.sees(INKS["building"].colour(LIGHT), at(*building), 6, tolerance=0)


def test_a_mission_with_nothing_under_it_is_offered_a_basemap(
    hand, open_map, workspace, tmp_path, monkeypatch
):
    offer = hand.view.offer
    for scenario, offered in ((Scenario(), False), (local_scenario(), False), (mission(), True)):
        workspace.open(scenario)
        assert offer.isVisible() == offered
    monkeypatch.setattr(chooser, "ask_file_to_read", lambda *_: write_picture(tmp_path / "a.tif"))
    hand.button("Aerial picture…")
    hand.wait()
    assert hand.view.tiles.status() == "Aerial picture: a.tif" and not offer.isVisible()
    workspace.open(mission((20, 50)))
    assert offer.isVisible() and "does not reach here" in hand.view.tiles.status()
    hand.button("Do not offer a basemap")
    again = open_map()
    again.wait()
    assert not offer.isVisible() and not again.view.offer.isVisible()


@pytest.mark.parametrize(
    ("crs", "step", "origin"),
    [
        ("EPSG:32633", 4, ORIGIN),
        ("EPSG:4326", 5e-5, ORIGIN),
        ("EPSG:3413", 4, (19, 70)),  # turned by 64° against north
        ("EPSG:32760", 4, (179.9999, -16.8)),
    ],
)
def test_a_picture_lies_true_in_any_coordinate_system(
    hand, workspace, tmp_path, monkeypatch, crs, step, origin
):
    from pyproj import Transformer

    monkeypatch.setattr(aerial, "PREVIEW_PX", 45)
    workspace.open(mission(origin, 300))
    hand.view.open_basemap(write_picture(tmp_path / "a.tif", crs, step, origin=origin))
    screen, to_map = hand.screen(), Transformer.from_crs("EPSG:4326", crs, always_xy=True)
    x, y = to_map.transform(*origin)
    for right, down in ((1, 1), (1, -1), (-1, 1), (40, 1), (40, -1), (1, 40), (-1, 40)):
        point = hand.at(to_map.transform(x + right * step, y - down * step, direction="INVERSE"))
        red, _, blue = screen[point.y(), point.x()]
        assert np.sign(red - blue) == (1 if min(right, down) > 0 else -1)
    (tmp_path / "a.tif").unlink()
    hand.press(Key.Key_Plus)
    assert np.ptp(hand.colour(QPoint(300, 100))) > 100  # the preview stands in
