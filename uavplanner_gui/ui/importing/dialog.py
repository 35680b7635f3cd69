"""The preview: nothing changes until Import is pressed."""

import dataclasses
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from uavplanner_gui.files.read import Kind, Origin, Preview, Reading, ReadOptions
from uavplanner_gui.files.read.formats.detect import SUFFIXES
from uavplanner_gui.files.read.raster.opening import RASTER_SUFFIXES
from uavplanner_gui.files.read.raster.terrarium import TileServer
from uavplanner_gui.model.scenario import Scenario
from uavplanner_gui.model.words import count
from uavplanner_gui.ui.forms.fields import Choice
from uavplanner_gui.ui.importing.form import ImportForm
from uavplanner_gui.ui.importing.outcome import OutcomeView
from uavplanner_gui.ui.importing.proposal import Proposal, Request, propose
from uavplanner_gui.ui.importing.tables import SkippedTable
from uavplanner_gui.ui.messages import give_units
from uavplanner_gui.ui.tasks import Task
from uavplanner_gui.ui.text import set_role
from uavplanner_gui.ui.units import Units

_FORM_WIDTH_PX = 330
_PATTERNS, _RASTER_PATTERNS = (
    " ".join(f"*{suffix}" for suffix in each) for each in (SUFFIXES, RASTER_SUFFIXES)
)
FILE_FILTER = f"Tables, maps and zones ({_PATTERNS} {_RASTER_PATTERNS});;All files (*)"
TERRAIN_FILTER = f"Terrain ({_RASTER_PATTERNS} *.zip);;All files (*)"
_METRIC = Units()


class ImportDialog(QDialog):
    """Once accepted, `scenario` is the result. `fault` is an unexpected error, for the caller to raise."""

    def __init__(
        self, parent: QWidget | None, scenario: Scenario, source: Origin, kind: Kind | None, units: Units
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {name_of(source)}")
        give_units(self, units)
        self.scenario: Scenario | None = None
        self.fault: Exception | None = None
        self._request = Request(scenario, source, kind)
        self._preview: Preview | None = None
        self._task = Task(self)
        self._task.progressed.connect(self._show_progress)
        self._task.succeeded.connect(self._show_proposal)
        self._task.failed.connect(self._fail)

        self.form, self.outcome, self.skipped = ImportForm(units), OutcomeView(units), SkippedTable()
        self.merge = Choice("Add or replace", [(False, ""), (True, "")])
        self.surround = QCheckBox("Draw a new service area around the people")
        self.progress = QProgressBar(maximum=100, textVisible=False)
        self._buttons = QDialogButtonBox()
        self.cancel_button = self._buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        self.import_button = self._buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out()

        self.form.kind.show_value(kind)
        self.form.kind.setEnabled(not isinstance(source, TileServer))
        self.form.kind_chosen.connect(self._choose_kind)
        self.form.options_chosen.connect(self._choose_options)
        self.outcome.question.answered.connect(self._choose_options)
        self.merge.chosen.connect(self._choose_merge)
        self.surround.clicked.connect(self._choose_surround)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self._start(reread=True)

    @property
    def busy(self) -> bool:
        return self._task.running

    def done(self, result: int) -> None:
        self._task.drop()
        super().done(result)

    def _lay_out(self) -> None:
        self.form.setFixedWidth(_FORM_WIDTH_PX)
        self.progress.setFixedHeight(6)
        self.progress.setAccessibleName("Reading")
        policy = self.progress.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.progress.setSizePolicy(policy)
        set_role(self.import_button, "primary")
        # Enter, pressed a moment too early, must not cancel.
        self.cancel_button.setAutoDefault(False)

        left = QVBoxLayout()
        left.addWidget(self.form)
        left.addStretch()
        left.addWidget(self.merge)
        left.addWidget(self.surround)
        body = QHBoxLayout()
        body.setSpacing(18)
        body.addLayout(left)
        body.addWidget(self.outcome, 1)
        foot = QHBoxLayout()
        foot.setSpacing(18)
        foot.addWidget(self.progress, 1)
        foot.addWidget(self._buttons)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(18, 16, 18, 14)
        layout.setSpacing(10)
        layout.addLayout(body, 1)
        layout.addWidget(self.skipped)
        layout.addLayout(foot)
        for widget in (self.skipped, self.merge, self.surround):
            widget.hide()
        self.resize(960, 600)
        self.outcome.setFocus()

    @Slot(object)
    def _choose_kind(self, kind: Kind) -> None:
        options = dataclasses.replace(self._request.options, unit=None, density=None)  # they answer doubts
        self._start(reread=True, kind=kind, options=options, replace=None, surround=None)

    @Slot(object)
    def _choose_options(self, changes: dict[str, Any]) -> None:
        options = self._request.options
        if "layer" in changes:  # another layer has other columns
            options = ReadOptions(encoding=options.encoding)
        elif "encoding" in changes:  # and so has another encoding
            options = ReadOptions(layer=options.layer, crs=options.crs)
        elif changes.keys() & {"lat_column", "position_column"}:
            position: dict[str, Any] = dict.fromkeys(
                ("lat_column", "lon_column", "position_column", "axis_order")
            )
            options = dataclasses.replace(options, **position)
        self._start(reread=True, options=dataclasses.replace(options, **changes))

    @Slot(object)
    def _choose_merge(self, replace: bool) -> None:
        self._start(reread=False, replace=replace)

    @Slot(bool)
    def _choose_surround(self, surround: bool) -> None:
        self._start(reread=False, surround=surround)

    def _start(self, reread: bool, **changes: Any) -> None:
        self._request = dataclasses.replace(self._request, **changes)
        self._preview = None if reread else self._preview
        self.scenario = None
        self.import_button.setEnabled(False)
        self.outcome.show_reading()
        self.progress.setValue(0)
        self.progress.show()
        self._task.start(partial(propose, self._request, self._preview))

    @Slot(object)
    def _show_progress(self, done: float) -> None:
        self.progress.setValue(round(100 * done))

    @Slot(object)
    def _show_proposal(self, proposal: Proposal) -> None:
        self.progress.hide()
        self._preview = proposal.preview
        found, reading = proposal.preview
        self.form.show_findings(found, self._request.options)
        self.outcome.show_proposal(proposal)
        self.skipped.show_skipped(reading.skipped if isinstance(reading, Reading) else found.skipped)
        if proposal.replace is not None and found.kind is not None:
            for index, label in enumerate(_merge_choices(found.kind, self._request.scenario)):
                self.merge.setItemText(index, label)
            self.merge.show_value(proposal.replace)
        self.merge.setVisible(proposal.replace is not None)
        self.surround.setChecked(bool(proposal.surround))
        self.surround.setVisible(proposal.surround is not None)

        if isinstance(proposal.outcome, Scenario):
            self.scenario = proposal.outcome
            self.import_button.setEnabled(True)
            self.import_button.setDefault(True)
            if self.focusWidget() in (None, self.outcome):
                self.import_button.setFocus(Qt.FocusReason.OtherFocusReason)

    @Slot(object)
    def _fail(self, error: Exception) -> None:
        self.fault = error
        self.reject()


def import_file(
    parent: QWidget | None,
    scenario: Scenario,
    path: Origin,
    kind: Kind | None = None,
    units: Units = _METRIC,
) -> Scenario | None:
    """The scenario with the file in it, or None if the operator cancels. With no kind, it is guessed."""
    return _run(ImportDialog(parent, scenario, Path(path) if isinstance(path, str) else path, kind, units))


def import_text(
    parent: QWidget | None, scenario: Scenario, text: str, units: Units = _METRIC
) -> Scenario | None:
    """The same for pasted rows."""
    return _run(ImportDialog(parent, scenario, text, None, units))


def name_of(source: Origin) -> str:
    if isinstance(source, TileServer):
        return f"terrain from {source.host}"
    if isinstance(source, tuple):
        return count(len(source), "tile")
    return source.name if isinstance(source, Path) else "pasted rows"


def _run(dialog: ImportDialog) -> Scenario | None:
    accepted = dialog.exec()
    dialog.deleteLater()
    if dialog.fault is not None:
        raise dialog.fault
    return dialog.scenario if accepted else None


def _merge_choices(kind: str, scenario: Scenario) -> tuple[str, str]:
    """The labels for adding to what the scenario has, and for replacing it."""
    present = {
        "users": f"the {count(scenario.all_users[:, 2].sum(), 'person', 'people')}",
        "area": "the area",
        "no-fly": f"the {count(len(scenario.no_fly), 'zone')}",
        "terrain": "the terrain",
        "buildings": f"the {count(len(scenario.buildings), 'building')}",
    }[kind]
    return f"Add to {present} in the mission", f"Replace {present} in the mission"
