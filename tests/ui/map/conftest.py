import pytest
from PySide6.QtWidgets import QApplication

from tests.ui.map.hand import Hand
from uavplanner_gui.ui.map import MapView, labels


@pytest.fixture
def open_map(qtbot, workspace):
    def open_map():
        view = MapView(workspace)
        qtbot.addWidget(view)
        view.resize(1036, 480)
        view.show()
        view.activateWindow()
        view.setFocus()
        QApplication.processEvents()
        return Hand(view)

    return open_map


@pytest.fixture
def hand(open_map):
    return open_map()


@pytest.fixture
def view(hand):
    return hand.view


@pytest.fixture
def read_labels(hand, monkeypatch):
    """A function that draws the map afresh, and gives the text of each label that found a place."""
    placed, place = [], labels.Labels.place

    def note_place(self, label, *arguments, **options):
        found = place(self, label, *arguments, **options)
        placed.extend([label.name.split(" ", 4)[-1]] if found else [])
        return found

    def read():
        placed.clear()
        for layer in hand.view.layers.values():
            layer.update()
        hand.view.canvas.repaint()
        return set(placed)

    monkeypatch.setattr(labels.Labels, "place", note_place)
    return read
