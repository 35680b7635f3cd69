"""The "Go to" field. It takes a position, or a name from the street map."""

from PySide6.QtCore import QModelIndex, QStringListModel
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractItemView, QCompleter, QLineEdit, QToolButton, QWidget

from uavplanner_gui.files.basemap.names import Gazetteer, Name
from uavplanner_gui.files.positions import parse_position
from uavplanner_gui.model.arrays import Position
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.map.framing import Framing
from uavplanner_gui.ui.map.state import MapState
from uavplanner_gui.ui.text import set_role

_MOST_SUGGESTIONS = 8
_LEAST_LETTERS = 2
_LIST_PX = 340


def position_help(geographic: bool) -> str:
    return (
        "Latitude first, like 52.52, 13.40; or degrees and minutes, UTM or MGRS"
        if geographic
        else "x, y in metres"
    )


class GoTo(QLineEdit):
    def __init__(self, state: MapState, framing: Framing, canvas: QWidget) -> None:
        super().__init__()
        self._state, self._framing, self._canvas = state, framing, canvas
        self.setAccessibleName("Go to a position")
        go = QAction(icon("arrow-right", "muted"), "Go", self)
        go.triggered.connect(self._go)
        self.addAction(go, QLineEdit.ActionPosition.TrailingPosition)
        for inner in self.findChildren(QToolButton):
            inner.setAccessibleName(go.text())
        self._suggested: list[Name] = []
        self._lines = QStringListModel(self)
        self.suggestions = QCompleter(self._lines, self)
        self.suggestions.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.suggestions.setMaxVisibleItems(_MOST_SUGGESTIONS)
        self.suggestions.setWidget(self)
        self.suggestions.activated[QModelIndex].connect(self._take_suggestion)  # type: ignore[index]
        self.returnPressed.connect(self._go)
        self.textEdited.connect(self._suggest)
        state.workspace.scenario_changed.connect(self._explain)
        state.basemap_changed.connect(self._explain)
        self._explain()

    def start_typing(self) -> None:
        self.setFocus()
        self.selectAll()

    @property
    def _gazetteer(self) -> Gazetteer | None:
        basemap = self._state.basemap
        return basemap.gazetteer if basemap and self._state.scenario.geographic else None

    def _explain(self) -> None:
        geographic = self._state.scenario.geographic
        wanted = "name or lat, lon" if self._gazetteer else "lat, lon or MGRS" if geographic else "x, y"
        self.setPlaceholderText(f"Go to: {wanted}")
        names = "A name from the street map, or a position. " if self._gazetteer else ""
        self.setToolTip(f"{names}{position_help(geographic)}. Then press Enter.")

    def _find(self, most: int) -> list[Name]:
        state, gazetteer = self._state, self._gazetteer
        return (
            gazetteer.find(self.text(), state.plane.position(state.camera.centre), most) if gazetteer else []
        )

    def _suggest(self, text: str) -> None:
        self._forgive()
        self._suggested = self._find(_MOST_SUGGESTIONS) if len(text.strip()) >= _LEAST_LETTERS else []
        self._lines.setStringList([f"{name.text} ({name.what})" for name in self._suggested])
        if self._suggested:
            self.suggestions.complete(self.rect().adjusted(min(self.width() - _LIST_PX, 0), 0, 0, 0))
        else:
            self._close_list()

    def _take_suggestion(self, index: QModelIndex) -> None:
        self._go_to_name(self._suggested[index.row()])

    def _go(self) -> None:
        if (listed := self._open_list()) and listed.selectionModel().hasSelection():
            self._take_suggestion(listed.currentIndex())
            return
        try:
            self._arrive(parse_position(self.text(), self._state.scenario.crs))
        except InputError as error:
            if found := self._find(1):
                self._go_to_name(found[0])
            else:
                set_role(self, "invalid")
                self._state.set_notice(self._unknown_name() or str(error))

    def _unknown_name(self) -> str:
        """Empty if what was typed was meant as a position."""
        text, gazetteer = self.text().strip(), self._gazetteer
        if gazetteer is None or sum(map(str.isalpha, text)) <= sum(map(str.isdigit, text)):
            return ""
        alike = gazetteer.most_like(text)
        remedy = f"Did you mean “{alike}”?" if alike else "Try a part of the name, or type a position."
        return f"The street map has nothing called “{text:.60}”. {remedy}"

    def _go_to_name(self, name: Name) -> None:
        self.setText(name.text)
        self._arrive(name.position)
        self._state.workspace.tell(f"The mark is at {name.text} ({name.what}).")

    def _arrive(self, position: Position) -> None:
        self._close_list()
        self._forgive()
        self._framing.go_to(position)
        self._canvas.setFocus()

    def _open_list(self) -> QAbstractItemView | None:
        listed = self.suggestions.popup() if self._gazetteer else None
        return listed if listed and listed.isVisible() else None

    def _close_list(self) -> None:
        if listed := self._open_list():
            listed.hide()

    def _forgive(self) -> None:
        set_role(self, "")
        self._state.set_notice("")
