"""The tabs under the map. A page is built when it is first shown."""

from typing import TypeVar

from PySide6.QtCore import QSize
from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from uavplanner_gui.engine.layout import Progress
from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.results.countdown_watch import CountdownWatch
from uavplanner_gui.ui.results.pages.checks import ChecksPage
from uavplanner_gui.ui.results.pages.compare import ComparePage
from uavplanner_gui.ui.results.pages.fleet import FleetPage
from uavplanner_gui.ui.results.pages.launches import LaunchesPage
from uavplanner_gui.ui.results.pages.logistics import LogisticsPage
from uavplanner_gui.ui.results.pages.loss import LossPage
from uavplanner_gui.ui.results.pages.profile import ProfilePage
from uavplanner_gui.ui.results.pages.search import SearchLog, SearchPage
from uavplanner_gui.ui.results.pages.tables import CirclesPage, PointsPage, SchedulePage
from uavplanner_gui.ui.results.pages.timeline import TimelinePage
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.results.parts.status import VERIFIED, status
from uavplanner_gui.ui.widgets import panel, row
from uavplanner_gui.ui.workspace import Workspace

PAGES: dict[type[Page], tuple[str, str]] = {
    CirclesPage: ("Circles", "Groups of hover points, each with its own drones"),
    PointsPage: ("Hover points", "Where the drones hover, and whom they serve"),
    ProfilePage: ("Profile", "The selected sortie's heights over ground and roofs"),
    SchedulePage: ("Schedule", "Every flight of the mission"),
    TimelinePage: ("Timeline", "Play the mission on the map"),
    LaunchesPage: ("Next launches", "Count down against the real clock"),
    ChecksPage: ("Checks", "The replay's verdict, the slack and the limits"),
    LogisticsPage: ("Logistics", "Batteries, chargers and power"),
    FleetPage: ("Fleet size", "People connected against the number of drones"),
    LossPage: ("Lost drone", "What if a drone is lost"),
    ComparePage: ("Compare", "Keep plans and set two side by side"),
    SearchPage: ("Search", "How the optimiser converges"),
}
KINDS = list(PAGES)
LONG_SEARCH_S = 0.5  # a shorter one would only flash its curve
SomePage = TypeVar("SomePage", bound=Page)


class ResultTabs(QTabWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._pages: dict[type[Page], Page] = {}
        self._holders: list[QWidget] = [panel(row()) for _ in PAGES]
        self._log = SearchLog(workspace, self)
        self._watch = CountdownWatch(workspace, self)
        self._may_show_search = True
        self._return_to: int | None = None  # the tab that the curve of a first search took over from
        self.setAccessibleName("Results")
        self.tabBar().setAccessibleName("Result tabs")
        for holder, (title, tip) in zip(self._holders, PAGES.values(), strict=True):
            self.setTabToolTip(self.addTab(holder, title), tip)

        self.currentChanged.connect(self._enter)
        workspace.plan_changed.connect(self._flag_tabs)
        workspace.mission_start_changed.connect(self._flag_tabs)
        self._watch.changed.connect(self._flag_tabs)
        workspace.progressed.connect(self._show_first_search)
        workspace.run_finished.connect(self._leave_search)
        self._flag_tabs()

    def open_page(self, kind: type[SomePage]) -> SomePage:
        self.setCurrentIndex(KINDS.index(kind))
        page = self._build(kind)
        assert isinstance(page, kind)
        return page

    def show_fleet_curve(self) -> None:
        page = self.open_page(FleetPage)
        if not page.plans:
            page.start()

    def lose_drone(self) -> None:
        self.open_page(LossPage).start()

    def keep_plan(self) -> None:
        self.open_page(ComparePage).keep()

    def shutdown(self) -> None:
        for page in self._pages.values():
            page.shutdown()

    def sizeHint(self) -> QSize:
        return QSize(1000, 230)

    def minimumSizeHint(self) -> QSize:
        """The same whichever pages have been built, so that opening one never moves the window."""
        return QSize(600, 190)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._build(KINDS[self.currentIndex()])

    def _enter(self, index: int) -> None:
        self._return_to = None
        if self.isVisible():
            self._build(KINDS[index])

    def _build(self, kind: type[Page]) -> Page:
        if kind not in self._pages:
            page: Page
            if kind is SearchPage:
                page = SearchPage(self._workspace, self._log)
            elif kind is LaunchesPage:
                page = LaunchesPage(self._workspace, self._watch)
            else:
                page = kind(self._workspace)
            self._pages[kind] = page
            layout = self._holders[KINDS.index(kind)].layout()
            assert layout is not None
            layout.addWidget(page)
            page.show()
        return self._pages[kind]

    def _flag_tabs(self) -> None:
        plan = self._workspace.plan
        state = VERIFIED if plan is None else status(plan)
        self.setTabIcon(
            KINDS.index(ChecksPage), QIcon() if state is VERIFIED else icon(state.icon, state.role)
        )
        launches, changed = KINDS.index(LaunchesPage), self._watch.changed_at is not None
        counting = QIcon() if self._workspace.mission_start is None else icon("timer-outline", "accent")
        self.setTabIcon(launches, icon("alert", "danger") if changed else counting)
        self.setTabText(launches, "Launches changed!" if changed else PAGES[LaunchesPage][0])

    def _show_first_search(self, progress: Progress) -> None:
        """With no plan to read yet, the curve is the one thing worth seeing."""
        if self._may_show_search and self._workspace.plan is None and progress.elapsed_s >= LONG_SEARCH_S:
            self._may_show_search, earlier = False, self.currentIndex()
            self.open_page(SearchPage)
            self._return_to = earlier

    def _leave_search(self) -> None:
        self._may_show_search = True
        if self._return_to is not None:
            self.setCurrentIndex(self._return_to)
