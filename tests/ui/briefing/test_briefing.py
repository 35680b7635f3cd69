import dataclasses
import io
import os
import re
import subprocess
import sys
from datetime import datetime

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtGui import QFontDatabase

from tests.files.export.plans import (
    ANTIMERIDIAN,
    ARCTIC,
    CAMERINO,
    small_plan,
    with_autopilot,
    with_conflict,
    with_fault,
    with_network,
)
from tests.ridge import ridge_plan
from uavplanner_gui.files.export import ExportOptions
from uavplanner_gui.model import words
from uavplanner_gui.model.errors import InfeasibleError, InputError
from uavplanner_gui.model.plan import Footprint
from uavplanner_gui.ui.briefing import briefing_pdf, write_briefing
from uavplanner_gui.ui.briefing.plan_map import scene_of


def pages(plan, **options):
    """The text of each page with no white space, which readers of PDF only guess at."""
    reader = PdfReader(io.BytesIO(briefing_pdf(plan, ExportOptions(**options))))
    return [squeezed(page.extract_text()) for page in reader.pages]


def squeezed(text):
    return "".join(text.split()).replace("ﬂ", "fl").replace("ﬁ", "fi")


def missing(text, *phrases):
    return [phrase for phrase in phrases if squeezed(phrase) not in text]


def test_the_briefing_says_all_that_the_crew_needs():
    front, *rest = pages(small_plan(name="<b>Hill</b> & town"), start=datetime(2031, 3, 1, 14))
    assert not missing(
        front,
        "Mission briefing: <b>Hill</b> & town",
        "5 drones keep 95 of 100 people connected",
        "Verified over 3 flights",
        "5 people are out of reach.",
        "12 Batteries 7 Chargers 1 Crews 3.7 kW Peak charging 13:59:10 First launch",  # 3610 W, rounded up
        "P2 · C2",
        "North",
        "200 m",
        "No real one keeps these times",
        *words.limits(small_plan().scenario),
    )
    assert not missing(
        "".join(rest),
        "P2 C2 43.143601° 13.070000° 33T UH",  # 400 m north of the station, at 111,095 m a degree
        "20 m west",
        "2.9 kW on average",
        "The closest launches from one pad are 30 s apart",
        "the emptiest battery lands with 25.6 %",
        "2.5 m/s from the worst direction",  # 2.57, and a margin is never rounded up
        "5 m/s from 270°",
        "No schedule for 3 hover points",
        "qgc/NAME.plan in QGroundControl or waypoints/NAME.waypoints in Mission Planner. 2031-03-01",
        "2 13:59:40 D3 Launch 1 P2 > P3 C2-1",
    )


def test_a_long_timetable_repeats_its_head_and_loses_no_flight():
    plan = small_plan()
    first = plan.flights[0]
    flights = [dataclasses.replace(first, track=np.add(first.track, [600 * n, 0, 0, 0])) for n in range(130)]
    text = pages(dataclasses.replace(plan, flights=tuple(flights)), start=datetime(2031, 3, 1, 14))
    for number, page in enumerate(text, 1):
        assert f"Page{number}of{len(text)}" in page
    timetable = [page for page in text if "D1Launch1" in page]
    assert len(timetable) >= 3
    assert all(not missing(page, "No. Launch Drone Battery From pad To Mission file") for page in timetable)
    assert re.findall(r"(\d+)\d\d:\d\d:\d\dD1", "".join(timetable)) == [str(n) for n in range(1, 131)]
    assert "2031-03-02" in "".join(timetable)


def test_conflicts_are_marked_on_every_page_and_at_their_flights():
    text = pages(with_conflict(small_plan()))
    assert all("DRONESNOTSEPARATED" in page for page in text)
    assert not missing("".join(text), "NOT SEPARATED: 4.2 m from D3 at T+00:00:10", "4.2 m from D1")
    assert "SEPARATED" not in "".join(pages(small_plan()))


def test_plain_metres_need_no_anchor_but_gain_degrees_from_one():
    assert not missing(pages(small_plan(None))[1], "x (m) y (m)", "P3 C2 300.0 400.0")
    assert not missing(pages(small_plan(None), anchor=CAMERINO)[1], "Station 43.140000° 13.070000° 33T")


@pytest.mark.parametrize("origin", [None, ARCTIC, ANTIMERIDIAN])
def test_the_map_is_north_up_and_true_to_its_scale(origin):
    plan = small_plan(origin)
    scene = scene_of(plan, 850, 660)
    station, third = scene.pixels([plan.scenario.station, plan.points[2].position])
    # Mercator's two scales differ by up to 0.7 % on the ellipsoid.
    assert (third - station) * scene.metres_per_pixel() == pytest.approx([300, -400], rel=0.007)
    area = scene.area().path(scene.camera).boundingRect()
    assert 0 < area.left() < area.right() < 850 and 0 < area.top() < area.bottom() < 660
    assert area.height() > 0.8 * 660


def test_the_map_is_vectors_with_a_key():
    reader = PdfReader(io.BytesIO(briefing_pdf(with_conflict(small_plan()), ExportOptions())))
    assert not any(len(page.images) for page in reader.pages)
    key = "Hover point", "1 conflict", "Coverage, 120 m", "Route", "Service area", "No-fly", "Left out"
    assert not missing(squeezed(reader.pages[0].extract_text()), *key, "Wind 5 m/s from 270°")


def test_every_point_of_a_large_plan_is_named_on_the_map():
    plan = small_plan(None)
    places = np.mgrid[0:720:60, -100:500:60].reshape(2, -1).T.tolist()
    points = [
        dataclasses.replace(plan.points[0], id=f"P{n}", position=tuple(at)) for n, at in enumerate(places, 1)
    ]
    circle = dataclasses.replace(plan.circles[0], sorties=(tuple(point.id for point in points),))
    front = pages(dataclasses.replace(plan, points=tuple(points), circles=(circle,)))[0]
    assert set(re.findall(r"P\d+", front)) >= {point.id for point in points}


def test_points_are_described_by_their_own_heights_and_footprints():
    plan = small_plan()
    higher = dataclasses.replace(plan.points[0], height_m=115, footprint=Footprint(150))
    text = "".join(pages(dataclasses.replace(plan, points=(higher, *plan.points[1:]))))
    assert not missing(text, "Coverage, up to 150 m", "120 to 150 m around a drone at 100 to 115 m")


@pytest.mark.parametrize("count", [20, 38, 60])
def test_many_notes_are_text_and_push_the_map_to_a_page_with_room(count):
    notes = tuple(f"<i>Note</i> {number} &amp;" for number in range(count))
    text = pages(dataclasses.replace(small_plan(), notes=notes))
    assert not missing("".join(text), *notes)
    (with_map,) = (page for page in text if "P2·C2" in page)
    assert not missing(with_map, "North", "Limits, and what to do before flying")


def test_a_failed_plan_gets_no_briefing(tmp_path):
    with pytest.raises(InfeasibleError):
        write_briefing(with_fault(small_plan()), tmp_path / "briefing.pdf")
    assert not list(tmp_path.iterdir())


def test_a_machine_with_no_fonts_is_told_so(tmp_path, monkeypatch):
    monkeypatch.setattr(QFontDatabase, "families", list)
    with pytest.raises(InputError, match="no fonts"):
        write_briefing(small_plan(), tmp_path / "briefing.pdf")


def test_no_display_is_needed(tmp_path, pytestconfig):
    script = (
        "import sys; from tests.files.export.plans import small_plan; "
        "from uavplanner_gui.ui.briefing import write_briefing; write_briefing(small_plan(), sys.argv[1])"
    )
    unset = {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    path = tmp_path / "briefing.pdf"
    subprocess.run(
        [sys.executable, "-c", script, path], env=environment, cwd=pytestconfig.rootpath, check=True
    )
    assert not missing(squeezed(PdfReader(path).pages[0].extract_text()), "5 drones keep")


@pytest.mark.parametrize(
    ("autopilot", "phrases"),
    [
        (
            "ardupilot",
            ["only in the simulator", "WPNAV_SPEED_UP 500 Climb: 5 m/s", "FS_THR_ENABLE", ".waypoints"],
        ),
        ("px4", ["not been flown at all", "px4.params", "COM_FLTT_LOW_ACT", "qgc/NAME.plan"]),
        ("dji", ["wider margins", "low-battery return", "return height, 110 m", "dji/NAME.kmz"]),
    ],
)
def test_the_briefing_sets_up_the_fleets_own_autopilot(autopilot, phrases):
    text = "".join(pages(with_autopilot(small_plan(), autopilot)))
    assert not missing(text, *phrases)
    assert missing(text, "timetable will not hold")


def test_over_terrain_there_are_profiles_and_the_heights_say_what_they_count_from():
    text = "".join(pages(ridge_plan(pad_m=4)))
    assert not missing(
        text, "Height profiles", "Least clearance 50 m", "440 m 40 m", "504 m 4 m", "WOULD HIT"
    )
    assert squeezed("taken to be flat") not in text and squeezed("GROUND NOT CHECKED") not in text


@pytest.mark.parametrize(("origin", "anchor"), [(CAMERINO, None), (None, CAMERINO)])
def test_unchecked_ground_is_named_on_every_page(origin, anchor):
    assert not any(missing(page, "GROUND NOT CHECKED") for page in pages(small_plan(origin), anchor=anchor))


def test_cells_backhaul_and_what_holds_the_plan_back():
    front, *others = pages(with_network(small_plan()))
    for text in (
        "20 people are left out by full cells",
        "Backhaul link",
        "Left out: full cell",
        "Flight permission",
    ):
        assert squeezed(text) in front
    for text in ("P1 1 25 % 150 kbit/s P2", "P2 2 10 % 60 kbit/s Mast", "a person, on 2 channels"):
        assert squeezed(text) in "".join(others)
