"""The tabs under the map, with the open tab's pages beside them. A page is built when it is first opened."""

from typing import TypeVar

from PySide6.QtCore import QObject, QSize
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QButtonGroup, QFrame, QPushButton, QStackedWidget, QTabBar, QWidget

from uavplanner_gui.engine.layout import Progress
from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.results.countdown_watch import CountdownWatch
from uavplanner_gui.ui.results.groups import ENTRIES, GROUP_OF, GROUPS
from uavplanner_gui.ui.results.pages.changes import ChangesPage
from uavplanner_gui.ui.results.pages.checks import ChecksPage
from uavplanner_gui.ui.results.pages.compare import ComparePage
from uavplanner_gui.ui.results.pages.fleet import FleetPage
from uavplanner_gui.ui.results.pages.launches import LaunchesPage
from uavplanner_gui.ui.results.pages.overview import OverviewPage
from uavplanner_gui.ui.results.pages.search import SearchLog, SearchPage
from uavplanner_gui.ui.results.parts.page import Page
from uavplanner_gui.ui.results.parts.status import VERIFIED, status, warnings
from uavplanner_gui.ui.text import set_role
from uavplanner_gui.ui.widgets import column, row, scrolling
from uavplanner_gui.ui.workspace import Workspace

KINDS = list(ENTRIES)
LONG_SEARCH_S = 0.5  # a shorter one would only flash its curve
SomePage = TypeVar("SomePage", bound=Page)


class ResultTabs(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._pages: dict[type[Page], Page] = {}
        self._holders: dict[type[Page], QWidget] = {}
        log, self._watch = SearchLog(workspace, self), CountdownWatch(workspace, self)
        # These keep track while their pages are hidden, or not yet built.
        self._trackers: dict[type[Page], tuple[QObject]] = {
            OverviewPage: (log,),
            SearchPage: (log,),
            LaunchesPage: (self._watch,),
        }
        self._last_open = [entries[0].kind for entries in GROUPS.values()]
        self._search_expected = False
        self._return_to: type[Page] | None = None  # the page that the curve of a search took over from
        self.setAccessibleName("Results")

        self.bar = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.bar.setObjectName("result-tabs")
        self.bar.setAccessibleName("Result tabs")
        for title, entries in GROUPS.items():
            self.bar.setTabToolTip(self.bar.addTab(title), ", ".join(entry.title for entry in entries))
        self.buttons = {kind: QPushButton(entry.title) for kind, entry in ENTRIES.items()}
        choice = QButtonGroup(self)
        for index, (kind, button) in enumerate(self.buttons.items()):
            button.setCheckable(True)
            set_role(button, "page")
            button.setToolTip(ENTRIES[kind].tip)
            choice.addButton(button, index)
        head = QFrame()
        head.setObjectName("result-head")
        self._head = row(self.bar, *self.buttons.values(), None, spacing=4, margins=(0, 0, 6, 0))
        head.setLayout(self._head)
        self._stack = QStackedWidget()
        self.setLayout(column(head, self._stack, spacing=0))

        self.bar.currentChanged.connect(self._enter_group)
        choice.idClicked.connect(self._choose)
        workspace.plan_changed.connect(self._flag_pages)
        workspace.mission_start_changed.connect(self._flag_pages)
        self._watch.changed.connect(self._flag_pages)
        workspace.run_started.connect(self._expect_first_search)
        workspace.progressed.connect(self._show_search)
        workspace.run_finished.connect(self._leave_search)
        self._flag_pages()
        self._enter(self.current)

    @property
    def current(self) -> type[Page]:
        return self._last_open[self.bar.currentIndex()]

    def open_page(self, kind: type[SomePage]) -> SomePage:
        self._enter(kind)
        page = self._pages[kind]
        assert isinstance(page, kind)
        return page

    def expect_search(self) -> None:
        """Bring the curve into view if the run goes on for long. One that follows an edit leaves the page."""
        self._search_expected = self._workspace.running

    def show_checks(self) -> None:
        self.open_page(ChecksPage)

    def show_fleet_curve(self) -> None:
        page = self.open_page(FleetPage)
        if not page.plans:
            page.start()

    def show_launches(self) -> None:
        self.open_page(LaunchesPage)

    def show_changes(self) -> None:
        self.open_page(ChangesPage)

    def add_to_head(self, control: QWidget) -> None:
        """At the right, in view from every page."""
        self._head.addWidget(control)

    def keep_plan(self) -> None:
        self.open_page(ComparePage).keep()

    def shutdown(self) -> None:
        for page in self._pages.values():
            page.shutdown()

    def sizeHint(self) -> QSize:
        return QSize(1000, 230)

    def minimumSizeHint(self) -> QSize:
        """The same whichever pages have been built, so that opening one never moves the window."""
        return QSize(600, 140)

    def _choose(self, index: int) -> None:
        self._enter(KINDS[index])

    def _enter_group(self, group: int) -> None:
        self._enter(self._last_open[group])

    def _enter(self, kind: type[Page]) -> None:
        self._return_to, group = None, GROUP_OF[kind]
        self._last_open[group] = kind
        self.bar.setCurrentIndex(group)
        for other, button in self.buttons.items():
            button.setVisible(GROUP_OF[other] == group)
        self.buttons[kind].setChecked(True)
        self._show(kind)

    def _show(self, kind: type[Page]) -> None:
        if kind not in self._pages:
            page = self._pages[kind] = kind(self._workspace, *self._trackers.get(kind, ()))
            self._holders[kind] = scrolling(row(page), ENTRIES[kind].title)
            self._stack.addWidget(self._holders[kind])
        self._stack.setCurrentWidget(self._holders[kind])

    def _flag_pages(self) -> None:
        plan = self._workspace.plan
        state = VERIFIED if plan is None else status(plan)
        warned = icon("alert", "warning") if plan is not None and warnings(plan) else QIcon()
        self._flag(ChecksPage, warned if state is VERIFIED else icon(state.icon, state.role))
        changed = self._watch.changed_at is not None
        counting = QIcon() if self._workspace.mission_start is None else icon("timer-outline", "accent")
        self._flag(LaunchesPage, icon("alert", "danger") if changed else counting)
        title = "Launches changed!" if changed else ""
        self.buttons[LaunchesPage].setText(title or ENTRIES[LaunchesPage].title)
        group = GROUP_OF[LaunchesPage]
        self.bar.setTabText(group, title or list(GROUPS)[group])

    def _flag(self, kind: type[Page], mark: QIcon) -> None:
        self.buttons[kind].setIcon(mark)
        self.bar.setTabIcon(GROUP_OF[kind], mark)

    def _expect_first_search(self) -> None:
        self._search_expected = self._workspace.plan is None

    def _show_search(self, progress: Progress) -> None:
        if self._search_expected and progress.elapsed_s >= LONG_SEARCH_S:
            self._search_expected, earlier = False, self.current
            counting_down = earlier is LaunchesPage and self._workspace.mission_start is not None
            if earlier not in (OverviewPage, SearchPage) and not counting_down:
                self._enter(OverviewPage)
                self._return_to = earlier

    def _leave_search(self) -> None:
        if self._return_to is not None:
            self._enter(self._return_to)
