"""Labels cover neither each other nor a hover point, and a new plan is framed."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely
from PySide6.QtCore import QPoint
from PySide6.QtGui import QPainter, QPdfWriter

from tests.files.export.plans import small_plan
from tests.places import ORIGIN, at, write_osm
from tests.ui.map.hand import Key, plan_on_the_map
from uavplanner_gui.model.terrain import Building, mast_outline
from uavplanner_gui.ui.briefing.plan_map import paint_map
from uavplanner_gui.ui.map.paint import Sprite


def crowded(points, seed):
    """Hover points in a knot round the station, with pins and a mast among them."""
    plan, places = small_plan(ORIGIN), np.random.default_rng(seed).normal(0, 45, (points, 2))
    more = [replace(plan.points[0], id=f"P{n}", position=at(*xy)) for n, xy in enumerate(places, 4)]
    first, *others = plan.circles
    sorties = [(point.id,) for point in more]
    circles = replace(first, sorties=(*first.sorties, *sorties)), *others
    mast = Building(mast_outline(plan.scenario.crs, at(60, -70), 5), 30)
    scenario = plan.scenario.replace(buildings=(mast,))
    return replace(plan, scenario=scenario, points=(*plan.points, *more), circles=circles)


@pytest.fixture
def painted(monkeypatch):
    """The name and the box of every sprite that is painted."""
    boxes, paint = [], Sprite.paint

    def note(self, painter, left, top):
        boxes.append((self.name, shapely.box(left, top, left + self.width, top + self.height)))
        paint(self, painter, left, top)

    monkeypatch.setattr(Sprite, "paint", note)
    return boxes


@pytest.mark.parametrize("points", [12, 50])
@pytest.mark.parametrize("where", ["screen", "paper"])
def test_no_label_covers_another_or_a_hover_point(hand, workspace, tmp_path, painted, where, points):
    plan, spots = crowded(points, seed=points), np.random.default_rng(1).uniform(-300, 600, (60, 2))
    villages = [([tuple(xy)], {"place": "village", "name": f"Village {n}"}) for n, xy in enumerate(spots)]
    road = [(-900, -900), (900, 900)], {"highway": "primary", "name": "High Street"}
    workspace.open(plan)
    workspace.set_mission_time(100.0)
    hand.view.open_basemap(write_osm(tmp_path / "town.osm", [road, *villages]))
    hand.switch("legend")
    hand.screen()
    painted.clear()
    if where == "paper":
        page = QPdfWriter(str(tmp_path / "map.pdf"))
        with QPainter(page) as painter:
            paint_map(plan, hand.state.basemap, pytest.fail, 700, 520, painter)
    else:
        for layer in hand.view.layers.values():
            layer.update()
        hand.view.canvas.repaint()
    labels = [(name, box) for name, box in painted if name.startswith(("tag ", "name "))]
    marks = [box for name, box in painted if name.startswith("badge  ")]
    texts = {name.split(" ", 4)[-1].split(" ")[0] for name, _ in labels}
    assert len(marks) == len(plan.points) and {"Station", "Village"} <= texts
    assert where == "paper" or any(text.startswith("D") for text in texts)
    if points == 12 or where == "paper":
        assert {point.id for point in plan.points} <= texts
    assert not [(a, b) for (a, first), (b, second) in combinations(labels, 2) if (first & second).area]
    assert not [name for name, box in labels for mark in marks if (box & mark.centroid.buffer(4)).area]


def hidden_by(hand, layer):
    """The pixels that change when the window leaves out one of the layers that lie over the labels."""
    item, names = hand.view.layers[layer], hand.view.layers["names"]
    kept = item.layer, names.layer
    hand.hide("names")
    with_it = hand.screen()
    hand.hide(layer)
    rows, columns = np.nonzero((with_it != hand.screen()).any(axis=2))
    item.layer, names.layer = kept
    return shapely.box(columns.min(), rows.min(), columns.max() + 1, rows.max() + 1)


@pytest.mark.parametrize(
    "cover", ["legend", "instruments", "credit", "messages", "editing", "offer", "options", "zoom"]
)
def test_no_label_lies_under_what_floats_over_the_map(hand, view, workspace, tmp_path, painted, cover):
    workspace.open(crowded(12, seed=3))
    if cover == "credit":
        view.open_basemap(write_osm(tmp_path / "town.osm"))
    elif cover == "messages":
        hand.state.set_notice("A hover point must lie in the service area.")
    elif cover == "editing":
        hand.go_to("{1:.6f}, {0:.6f}".format(*at(-150, 150)))
    elif cover == "options":
        view.set_tool("cluster")
    hand.wait()
    widgets = {"offer": view.offer, "options": view.options, "zoom": view.zoom}
    if widget := widgets.get(cover):
        assert widget.isVisible()
        left, top, width, height = widget.geometry().translated(-view.canvas.pos()).getRect()
        hidden = shapely.box(left, top, left + width, top + height)
    else:
        hidden = hidden_by(hand, cover)
    middle, station = np.array(hidden.centroid.coords[0]), hand.state.pixels(ORIGIN)[0]
    beside = hand.state.pixels(at(-150, 150))[0] if cover == "editing" else middle
    for nudge in ((0, 0), (-30, 0), (0, 20)):  # the knot goes under it, or the mark to where a label was
        if cover == "editing":
            place = hand.state.plane.position(hand.state.camera.to_plane(station + nudge - (0, 24)))
            hand.state.set_mark(place)
            hidden = shapely.affinity.translate(hidden, *(hand.state.pixels(place)[0] - beside)).buffer(-0.5)
            beside = hand.state.pixels(place)[0]
        else:
            hand.state.look(hand.state.camera.panned(*(middle + nudge - hand.state.pixels(ORIGIN)[0])))
        painted.clear()
        hand.screen()
        labels = dict(each for each in painted if each[0].startswith("tag "))
        assert labels and not [name for name, box in labels.items() if (box & hidden).area]


def test_labels_take_the_room_that_a_card_leaves(hand, view, workspace, painted):
    workspace.open(crowded(0, seed=0))
    hand.wait()
    card = view.offer.geometry().translated(-view.canvas.pos())
    below = np.array([card.center().x(), card.top() + 30])
    hand.state.look(hand.state.camera.panned(*(below - hand.state.pixels(ORIGIN)[0])))

    def station():
        hand.screen()
        return [box for name, box in painted if name.endswith(" Station")][-1]

    assert station().bounds[3] <= card.top()
    hand.button("Do not offer a basemap")
    assert station().bounds[3] > card.top()


def test_a_wide_legend_rises_above_the_offer(hand, view, workspace):
    workspace.open(crowded(0, seed=0))
    hand.switch("rate")
    hand.wait()
    card, legend = view.offer.geometry().translated(-view.canvas.pos()), hidden_by(hand, "legend")
    assert legend.bounds[0] < card.right() and legend.bounds[3] < card.top()


def test_no_drone_is_drawn_over_a_label(hand, workspace, painted):
    workspace.open(crowded(12, seed=3))
    workspace.set_mission_time(100.0)
    hand.switch("legend")
    hand.wait()
    painted.clear()
    for layer in hand.view.layers.values():
        layer.update()
    hand.view.canvas.repaint()
    order = [name.split()[:2] for name, _ in painted]
    first_label = [kind for kind, _ in order].index("tag")
    assert ["badge", "quadcopter"] in order[:first_label] and ["badge", "quadcopter"] not in order[
        first_label:
    ]


def wide_plan():
    plan = plan_on_the_map()
    return replace(plan, scenario=plan.scenario.replace(area=shapely.box(-6000, -6000, 6000, 6000)))


def test_a_new_plan_is_framed_and_stays_so_when_the_map_shrinks(hand, view, workspace):
    plan = wide_plan()
    workspace.open(plan.scenario)
    view.resize(1036, 520)
    workspace.set_plan(plan)
    view.resize(1036, 400)
    hand.wait()
    pixels = hand.state.pixels([(-300, -100), (1100, 500)])  # round the discs
    assert hand.state.camera.sees(pixels).all() and np.ptp(pixels[:, 1]) > 0.7 * hand.state.camera.height


def test_the_operators_own_view_is_kept_until_the_mission_is_fitted_again(hand, workspace):
    plan = wide_plan()
    workspace.open(plan.scenario)
    hand.drag(QPoint(60, 300), QPoint(90, 310))
    chosen = hand.state.camera
    workspace.set_plan(plan)
    assert hand.state.camera == chosen
    hand.press(Key.Key_F)
    workspace.set_plan(replace(plan))
    assert hand.state.camera.scale < chosen.scale / 5
