import threading

import pytest

from tests.ui.results.plans import small_plan
from uavplanner_gui.ui.results import ResultTabs


@pytest.fixture
def empty_tabs(qtbot, workspace):
    tabs = ResultTabs(workspace)
    qtbot.addWidget(tabs, before_close_func=ResultTabs.shutdown)
    tabs.resize(1036, 148)
    tabs.show()
    return tabs


@pytest.fixture
def tabs(empty_tabs, workspace):
    workspace.open(small_plan())
    return empty_tabs


@pytest.fixture
def gate():
    """Holds background work until the test sets it."""
    gate = threading.Event()
    yield gate
    gate.set()
