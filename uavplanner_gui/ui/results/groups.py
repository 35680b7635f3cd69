"""Which pages there are, grouped by what the operator is doing. To add a page, add its line here."""

from typing import NamedTuple

from uavplanner_gui.ui.results.pages.bounds import BoundsPage
from uavplanner_gui.ui.results.pages.changes import ChangesPage
from uavplanner_gui.ui.results.pages.checks import ChecksPage
from uavplanner_gui.ui.results.pages.compare import ComparePage
from uavplanner_gui.ui.results.pages.fleet import FleetPage
from uavplanner_gui.ui.results.pages.launches import LaunchesPage
from uavplanner_gui.ui.results.pages.logistics import LogisticsPage
from uavplanner_gui.ui.results.pages.overview import OverviewPage
from uavplanner_gui.ui.results.pages.profile import ProfilePage
from uavplanner_gui.ui.results.pages.search import SearchPage
from uavplanner_gui.ui.results.pages.tables import CirclesPage, PointsPage, SchedulePage
from uavplanner_gui.ui.results.pages.timeline import TimelinePage
from uavplanner_gui.ui.results.parts.page import Page


class Entry(NamedTuple):
    kind: type[Page]
    title: str
    tip: str


GROUPS: dict[str, tuple[Entry, ...]] = {
    "The plan": (
        Entry(OverviewPage, "Overview", "The circles, the hover points and the search, side by side"),
        Entry(CirclesPage, "Circles", "Groups of hover points, each with its own drones"),
        Entry(PointsPage, "Hover points", "Where the drones hover, and whom they serve"),
        Entry(SearchPage, "Search", "How the optimiser converges"),
    ),
    "Fly it": (
        Entry(LaunchesPage, "Next launches", "Count down against the real clock"),
        Entry(ChangesPage, "Changes", "What a report has changed, and the gaps in service"),
        Entry(SchedulePage, "Schedule", "Every flight of the mission"),
        Entry(TimelinePage, "Timeline", "Play the mission on the map"),
        Entry(LogisticsPage, "Logistics", "Batteries, chargers and power"),
    ),
    "Check it": (
        Entry(ChecksPage, "Checks", "The replay's verdict, the warnings and the slack"),
        Entry(ProfilePage, "Profile", "The selected sortie's heights over ground and roofs"),
        Entry(BoundsPage, "Bounds and limits", "How good the plan is, and what the model leaves out"),
    ),
    "What if": (
        Entry(FleetPage, "Fleet size", "People connected against the number of drones"),
        Entry(ComparePage, "Compare", "Keep plans and set two side by side"),
    ),
}
ENTRIES = {entry.kind: entry for entries in GROUPS.values() for entry in entries}
GROUP_OF = {entry.kind: index for index, entries in enumerate(GROUPS.values()) for entry in entries}
