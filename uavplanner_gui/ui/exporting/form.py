"""What to export, where, and from when. It asks only what the ticked formats need."""

from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QDateTime, Slot
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDateTimeEdit,
    QFileDialog,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QWidget,
)

from uavplanner_gui.files.export import FIRMWARES, ExportOptions
from uavplanner_gui.files.export.dji import NO_WPML
from uavplanner_gui.files.export.fleet import AIRCRAFT_FORMATS, autopilot_cautions, loaded_formats
from uavplanner_gui.files.export.options import START_YEARS
from uavplanner_gui.files.positions import parse_position
from uavplanner_gui.model.clock import clock_at, time_text
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.model.mission import mission_span_s
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.exporting import choices
from uavplanner_gui.ui.exporting.together import ALL
from uavplanner_gui.ui.flying.start import suggested_start
from uavplanner_gui.ui.messages import MessageLabel
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import Fold, column, row


class ExportForm(QWidget):
    def __init__(self, plan: Plan, format: str | None, start: datetime | None) -> None:
        super().__init__()
        self._plan, self._scenario = plan, plan.scenario
        self._first_launch_s = mission_span_s(plan)[0]
        others = [key for key in AIRCRAFT_FORMATS if key not in (*loaded_formats(plan), format)]
        offered = [key for key in ALL if key not in others]
        self.ticks = {key: QCheckBox(each.title) for key, each in ALL.items()}
        for key, tick in self.ticks.items():
            tick.setChecked(key == format if format else key in offered)
            tick.toggled.connect(self._refresh)
        self.others = Fold("For other autopilots", self._grid(others))
        self.caution = MessageLabel(role="warning")

        self.folder = QLineEdit(str(choices.suggested_folder(self._scenario.name)))
        self.folder.setAccessibleName("Folder")
        self.folder.setMinimumWidth(380)
        browse = QPushButton("Browse…", autoDefault=False)
        browse.clicked.connect(self._browse)

        self.start = QDateTimeEdit()
        self.start.setAccessibleName("Service starts")
        self.start.setDisplayFormat("yyyy-MM-dd  HH:mm:ss")
        self.start.setDateTimeRange(
            *(QDateTime(year, 1, 2, 0, 0, 0) for year in (START_YEARS[0], START_YEARS[-1]))
        )
        self.start.setDateTime(
            QDateTime.fromSecsSinceEpoch(round((start or suggested_start(plan)).timestamp()))
        )
        self.start.setCalendarPopup(True)
        self.start.dateTimeChanged.connect(self._refresh)
        self.first_launch = plain_label()

        self.firmware = QComboBox()
        self.firmware.setToolTip("Whom the QGroundControl missions and the parameters are written for.")
        for key, title in FIRMWARES.items():
            self.firmware.addItem(title, key)
        own = self._scenario.drone.autopilot
        self.firmware.setCurrentIndex(
            self.firmware.findData(own if own in FIRMWARES else choices.last_firmware())
        )
        self.firmware.currentIndexChanged.connect(self._refresh)

        self.anchor = QLineEdit(choices.last_anchor(self._scenario.name))
        self.anchor.setPlaceholderText("Where (0, 0) is, latitude first: 60.17, 24.94")
        self.anchor.setToolTip("This scenario is in plain metres. From the anchor, x runs east and y north.")

        rows = QFormLayout(self)
        rows.setContentsMargins(0, 6, 0, 6)
        rows.setSpacing(12)
        rows.addRow("Write", column(self._grid(offered), self.others, spacing=4))
        rows.addRow("To folder", row(self.folder, browse, spacing=8))
        rows.addRow("Service starts", row(self.start, self.first_launch, None, spacing=8))
        rows.addRow("Autopilot", self.firmware)
        rows.addRow("Anchor", self.anchor)
        rows.setRowVisible(self.anchor, not self._scenario.geographic)
        rows.addRow(self.caution)
        if not others:
            self.others.hide()
        self._rows = rows
        self._refresh()

    def needs_anchor(self) -> bool:
        return not self._scenario.geographic and any(ALL[key].geographic for key in self._ticked())

    def formats(self) -> list[str]:
        if not self._ticked():
            raise InputError("Nothing is ticked. Tick what you want written.")
        return self._ticked()

    def chosen_folder(self) -> Path:
        folder = Path(self.folder.text().strip()).expanduser()
        if not folder.is_absolute():
            self.folder.setFocus()
            raise InputError("The folder's whole path is needed. Type it, or press Browse.")
        return folder

    def chosen_start(self) -> datetime:
        return datetime.fromtimestamp(self.start.dateTime().toSecsSinceEpoch())

    def options(self) -> ExportOptions:
        typed = "" if self._scenario.geographic else self.anchor.text().strip()
        if self.needs_anchor() and not typed:
            self.anchor.setFocus()
            raise InputError(
                "This scenario is in plain metres, and maps and missions need real coordinates. "
                "Type the position of its origin (0, 0) as the anchor."
            )
        anchor = parse_position(typed) if typed else None
        return ExportOptions(start=self.chosen_start(), anchor=anchor, firmware=self.firmware.currentData())

    def remember(self, folder: Path) -> None:
        choices.remember(self._scenario.name, folder, self.firmware.currentData(), self.anchor.text())

    def _grid(self, keys: list[str]) -> QWidget:
        widget = QWidget()
        grid = QGridLayout(widget)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(6)
        for index, key in enumerate(keys):
            grid.addWidget(self.ticks[key], index // 2, index % 2)
        return widget

    def _ticked(self) -> list[str]:
        return [key for key, tick in self.ticks.items() if tick.isChecked()]

    @Slot()
    def _refresh(self) -> None:
        self._rows.setRowVisible(self.firmware, bool({"qgc", "params"} & {*self._ticked()}))
        options = ExportOptions(firmware=self.firmware.currentData())
        cautions = autopilot_cautions(self._plan, self._ticked(), options)
        self.caution.setText(" ".join(cautions if loaded_formats(self._plan) else [NO_WPML, *cautions]))
        self._rows.setRowVisible(self.caution, bool(self.caution.text()))
        start = self.chosen_start()
        past = clock_at(start, self._first_launch_s) < datetime.now().astimezone()
        launch = f"First launch at {time_text(start, self._first_launch_s)}"
        self.first_launch.setText(launch + (", which has passed" if past else ""))
        set_role(self.first_launch, "warning" if past else "muted")

    @Slot()
    def _browse(self) -> None:
        typed = Path(self.folder.text())
        nearest = next((folder for folder in (typed, *typed.parents) if folder.is_dir()), "")
        if chosen := QFileDialog.getExistingDirectory(self, "Export to", str(nearest)):
            self.folder.setText(str(Path(chosen)))
