"""The right-hand side of the preview: what the file gives, or what it takes to get there."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from uavplanner_gui.files.positions import compass_position, format_position
from uavplanner_gui.files.read import AmbiguityError, Reading
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.frame import LOCAL, frame_at
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.words import count
from uavplanner_gui.ui.importing.form import in_form_words
from uavplanner_gui.ui.importing.proposal import Proposal
from uavplanner_gui.ui.importing.question import QuestionCard
from uavplanner_gui.ui.importing.tables import RowsTable
from uavplanner_gui.ui.map.thumbnail import ROOMY_PX, Thumbnail
from uavplanner_gui.ui.messages import MessageLabel
from uavplanner_gui.ui.text import plain_label
from uavplanner_gui.ui.units import Units

_MOST_NOTE_LINES = 7


class OutcomeView(QWidget):
    def __init__(self, units: Units) -> None:
        super().__init__()
        self._units = units
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)  # holds the focus while there is nothing to press
        self.headline = plain_label(role="title", wrap=True)
        self.where = plain_label(role="muted")
        self.map, self.question = Thumbnail("Map of what will be imported"), QuestionCard()
        self.map.setMinimumSize(*ROOMY_PX)
        self.first_rows = RowsTable("First rows of the file")
        self.left_out = plain_label(role="warning")
        self.notes = MessageLabel()
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setAccessibleName("Notes")
        self._scroll.setWidget(self.notes)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (
            self.headline,
            self.where,
            self.map,
            self.question,
            self.first_rows,
            self._scroll,
            self.left_out,
        ):
            layout.addWidget(widget, int(widget in (self.map, self.question)))
        for widget in (self.question, self.first_rows, self._scroll, self.left_out):
            widget.hide()

    def show_reading(self) -> None:
        self.headline.setText("Reading…")
        if self.question.isAncestorOf(self.window().focusWidget()):
            self.setFocus()
        self.question.setEnabled(False)

    def show_proposal(self, proposal: Proposal) -> None:
        self.headline.setText(_headline(proposal, self._units))
        self.where.setText(_whereabouts(proposal))
        if sketch := proposal.sketch:
            self.map.show_scene(replace(sketch.scene, units=self._units), sketch.bounds)
        if isinstance(proposal.outcome, InputError):
            self.question.show_error(proposal.outcome)
            self.question.setEnabled(True)
        self.question.setVisible(proposal.sketch is None)
        self.map.setVisible(proposal.sketch is not None)
        self.where.setVisible(proposal.sketch is not None)
        found = proposal.preview.found
        self.first_rows.show_rows(found.columns, found.first_rows if proposal.sketch is None else ())

        self.notes.setText("\n".join(f"•  {in_form_words(note)}" for note in proposal.notes))
        most_px = _MOST_NOTE_LINES * self.fontMetrics().lineSpacing()
        self._scroll.setFixedHeight(min(self.notes.heightForWidth(self.width() - 16) + 4, most_px))
        self._scroll.setVisible(bool(proposal.notes))

        reading = proposal.preview.outcome
        skipped = len(reading.skipped) if isinstance(reading, Reading) else 0
        self.left_out.setText(f"{count(skipped, 'row')} of the file will be left out, as listed below.")
        self.left_out.setVisible(bool(skipped))


def _headline(proposal: Proposal, units: Units) -> str:
    reading = proposal.preview.outcome
    if isinstance(reading, Reading) and reading.empty:
        return "Nothing to import"
    if not isinstance(reading, Reading) or proposal.sketch is None:
        return (
            "One question first"
            if isinstance(reading, AmbiguityError)
            else "This cannot be imported as it is"
        )
    if reading.terrain is not None:
        scale = units.scale("m")
        lowest, highest = (f"{height_m / scale.size:,.0f}" for height_m in reading.terrain.range_m)
        return f"Terrain from {lowest} to {highest} {scale.unit}"
    if reading.kind == "buildings":
        tallest = units.length(max(building.height_m for building in reading.buildings))
        return f"{count(len(reading.buildings), 'building')}, up to {tallest} tall"
    if reading.kind == "users":
        rows = "cell" if "density" in proposal.preview.found.open_options else "row"
        clusters = f", {count(len(reading.clusters), 'cluster')}" if reading.clusters else ""
        return f"{count(reading.people, 'person', 'people')} in {count(reading.rows, rows)}{clusters}"
    if reading.kind == "no-fly":
        return f"{count(len(reading.no_fly), 'no-fly zone')} from the file"
    area = frame_at(reading.crs, proposal.sketch.centre).shape_to_metres(reading.area)
    west, south, east, north = area.bounds
    return f"An area of {units.area(area.area)}, {units.length(east - west)} by {units.length(north - south)}"


def _whereabouts(proposal: Proposal) -> str:
    if proposal.sketch is None or not isinstance(proposal.outcome, Scenario):
        return ""
    x, y = proposal.sketch.centre
    if proposal.outcome.crs == LOCAL:
        return f"In plain metres, around {format_position((x, y), LOCAL)}"
    return f"Around {compass_position((x, y))}"
