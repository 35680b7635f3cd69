"""Choose a study, run it, watch its charts grow, and save them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QProgressBar, QStackedWidget, QWidget

from uavplanner_gui import api
from uavplanner_gui.files.study_csv import write_study_csv
from uavplanner_gui.files.study_png import write_study_png
from uavplanner_gui.model.scenario import Scenario, missing_steps
from uavplanner_gui.model.study import STUDIES, Study
from uavplanner_gui.ui.analysis.charts import Charts, in_units
from uavplanner_gui.ui.dialogs.files import ask_file_to_write
from uavplanner_gui.ui.icons import icon
from uavplanner_gui.ui.messages import MessageLabel
from uavplanner_gui.ui.tasks import Task
from uavplanner_gui.ui.text import plain_label, set_role
from uavplanner_gui.ui.widgets import button, column, row
from uavplanner_gui.ui.workspace import Workspace

OWN, PAPER = "Your scenario", "The paper's example"
INVITATION = (
    "Choose a study and press Run.\n"
    "Like the paper, a study seeks the most bits a joule (η), whatever your goal. Your plan is not changed."
)
WRITERS = {"csv": (write_study_csv, "Tables (*.csv)"), "png": (write_study_png, "Pictures (*.png)")}


class Result(NamedTuple):
    study: Study
    scenario: Scenario
    complete: bool


def _work(scenario: Scenario, key: str, report: Callable[[Any], None], stop: Callable[[], bool]) -> Study:
    from uavplanner_gui.engine.sweep import run_study  # slow to import

    return run_study(scenario, key, should_stop=stop, progress=lambda study, share: report((study, share)))


class AnalysisWindow(QDialog):
    """Each study's last result is kept while the window lives: some take minutes."""

    def __init__(self, workspace: Workspace, parent: QWidget | None = None) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self._workspace = workspace
        self._results: dict[tuple[str, str], Result] = {}
        self._scenario = workspace.scenario  # of the running study
        self._saved = ""  # where the result on show was last saved
        self.job, self.saving = Task(self), Task(self)

        self.study_chooser, self.source_chooser = QComboBox(), QComboBox()
        self.study_chooser.setAccessibleName("Study")
        for key, title in STUDIES.items():
            self.study_chooser.addItem(title, key)
        self.source_chooser.setAccessibleName("Scenario to study")
        self.source_chooser.addItems([OWN, PAPER])
        self.source_chooser.setCurrentText(PAPER if missing_steps(workspace.scenario) else OWN)
        self.run_button = button("Run", "play", "Run the study.", self._run)
        self.run_button.setIcon(icon("play", "on_accent"))
        self.run_button.setDefault(True)
        self.stop_button = button("Stop", "stop", "Keep what has been found so far.", self.job.stop)
        self.csv_button = button("Save CSV…", "table", "Save the numbers.", lambda: self._save("csv"))
        self.png_button = button("Save PNG…", "image-outline", "Save the charts.", lambda: self._save("png"))
        self.progress = QProgressBar(textVisible=False, maximum=1000)
        self.progress.setAccessibleName("Progress of the study")
        self.progress.setFixedHeight(5)
        self.charts = Charts()
        self.hint, self.message = plain_label(role="muted", wrap=True), MessageLabel()
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._middle = QStackedWidget()
        self._middle.addWidget(self.hint)
        self._middle.addWidget(self.charts)
        self._lay_out()

        self.job.crashed.connect(workspace.report)
        self.saving.crashed.connect(workspace.report)
        self.job.progressed.connect(self._advance)
        self.job.succeeded.connect(self._finish)
        self.saving.succeeded.connect(self._note_saved)
        self.study_chooser.currentIndexChanged.connect(self._clear_messages)
        self.source_chooser.currentIndexChanged.connect(self._clear_messages)
        for signal in (
            self.job.changed,
            self.saving.changed,
            workspace.scenario_changed,
            workspace.theme_changed,
            workspace.units_changed,
        ):
            signal.connect(self._refresh)

    @property
    def result_shown(self) -> Result | None:
        return self._results.get(self._choice)

    def shutdown(self) -> None:
        self.job.drop()

    def setVisible(self, visible: bool) -> None:
        """Closing the window stops the study: nobody would see it use the laptop's battery."""
        super().setVisible(visible)
        if visible:
            self._refresh()
        else:
            self.job.stop()

    @property
    def _choice(self) -> tuple[str, str]:
        return self.study_chooser.currentData(), self.source_chooser.currentText()

    def _lay_out(self) -> None:
        choice = (
            self.study_chooser,
            plain_label("for"),
            self.source_chooser,
            self.run_button,
            self.stop_button,
        )
        bottom = row(self.message, self.csv_button, self.png_button)
        bottom.setStretch(0, 1)
        layout = column(row(*choice, None), self.progress, self._middle, bottom, spacing=10)
        layout.setContentsMargins(14, 12, 14, 12)
        self.setLayout(layout)
        self.setWindowTitle("Analysis")
        self.resize(1040, 560)

    def _clear_messages(self) -> None:
        self._saved = self.job.problem = self.saving.problem = ""
        self._refresh()

    def _note_saved(self, message: str) -> None:
        self._saved = message

    def _run(self) -> None:
        self._clear_messages()
        key, source = self._choice
        self._scenario = api.example("paper") if source == PAPER else self._workspace.scenario
        self.progress.setValue(0)
        self.job.start(partial(_work, self._scenario, key))

    def _advance(self, progress: tuple[Study, float]) -> None:
        study, share = progress
        self._results[self._choice] = Result(study, self._scenario, complete=False)
        self.progress.setValue(round(share * self.progress.maximum()))
        self._refresh()

    def _finish(self, study: Study) -> None:
        self._results[self._choice] = Result(study, self._scenario, complete=not self.job.stopped)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        running, result = self.job.running, self.result_shown
        missing = missing_steps(self._workspace.scenario) if self._choice[1] == OWN else {}
        drawn = result is not None and any(each.x for chart in result.study.charts for each in chart.series)
        for widget in (self.study_chooser, self.source_chooser):
            widget.setEnabled(not running)
        self.run_button.setEnabled(not running and not missing)
        self.stop_button.setEnabled(running and not self.job.stopped)
        for widget_to_save in (self.csv_button, self.png_button):
            widget_to_save.setEnabled(drawn and not running and not self.saving.running)
        if not running:
            self.progress.setValue(0)

        self._middle.setCurrentIndex(int(drawn))
        if result is not None and drawn:
            charts = tuple(in_units(chart, self._workspace.units) for chart in result.study.charts)
            self.charts.show_charts(charts, self._workspace.theme)
        elif missing:
            self.hint.setText(f"First {', then '.join(missing.values())}. Or choose “{PAPER}” above.")
        else:
            self.hint.setText("Starting…" if running else INVITATION)
        text, role = self._message(result)
        self.message.setText(text)
        set_role(self.message, role)

    def _message(self, result: Result | None) -> tuple[str, str]:
        if problem := self.saving.problem or self.job.problem:
            return problem, "danger"
        if self.job.running:
            done = f"{100 * self.progress.value() // self.progress.maximum()} % done"
            return ("Stopping…" if self.job.stopped else done), "muted"
        if result is None or self._saved:
            return self._saved, "good"
        if self._choice[1] == OWN and result.scenario != self._workspace.scenario:
            return "Your scenario has changed since this study. Press Run.", "warning"
        if not result.complete:
            return "Stopped early: the curves are not complete.", "warning"
        return f"Done, for “{result.scenario.name}”.", "muted"

    def _save(self, suffix: str) -> None:
        result, (write, kinds) = self.result_shown, WRITERS[suffix]
        assert result is not None
        name = f"study-{result.study.key}.{suffix}"
        if path := ask_file_to_write(self, self._workspace.settings, "Save the study", name, kinds):
            cut = "" if result.complete else " (stopped early)"
            study = replace(result.study, title=f"{result.study.title}: {result.scenario.name}{cut}")

            def save(report: object, should_stop: object) -> str:
                write(study, path)
                return f"Saved {path}"

            self.saving.start(save)
