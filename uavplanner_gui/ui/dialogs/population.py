"""Asks for the size and shape of a test population."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from uavplanner_gui.model.declare import Settings, declare
from uavplanner_gui.ui.forms.fields import finish_typing
from uavplanner_gui.ui.forms.form import SettingsForm
from uavplanner_gui.ui.text import plain_label
from uavplanner_gui.ui.units import Units


class Population(Settings):
    section = "population"

    users: int = declare("People", "", "How many to make.", low=1, high=1_000_000, whole=True, default=2000)
    clusters: int = declare("Clusters", "", "Placed at random.", low=1, high=10_000, whole=True, default=8)
    spread_m: float = declare(
        "Spread", "m", "The standard deviation around a cluster's centre.", low=0, high=100_000, default=100.0
    )
    seed: int = declare(
        "Seed", "", "The same seed gives the same people.", low=0, high=2**31 - 1, whole=True, default=0
    )


class PopulationDialog(QDialog):
    def __init__(self, parent: QWidget, population: Population, units: Units) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate test people")
        self.population, self._units = population, units
        self.form = SettingsForm(Population, self._change)
        self.form.show_values(population, units)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.generate_button = buttons.addButton("Generate", QDialogButtonBox.ButtonRole.AcceptRole)
        self.generate_button.setDefault(True)
        self.generate_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # so that a refused field stops a click
        buttons.accepted.connect(self._accept_if_valid)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.setSizeConstraint(QVBoxLayout.SizeConstraint.SetMinimumSize)
        explanation = "Made-up people in Poisson clusters, for trials. They replace the present ones."
        column.addWidget(plain_label(explanation, "muted", wrap=True))
        column.addWidget(self.form)
        column.addStretch()
        column.addWidget(buttons)
        self.resize(360, 0)

    def _change(self, name: str, value: Any) -> None:
        self.population = self.population.replace(**{name: value})
        self.form.show_values(self.population, self._units)

    def _accept_if_valid(self) -> None:
        if finish_typing():
            self.accept()
