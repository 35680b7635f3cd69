"""Exporting from the window."""

from uavplanner_gui.ui.exporting.dialog import run_export
from uavplanner_gui.ui.exporting.together import FORMATS, export_all

__all__ = ["FORMATS", "export_all", "run_export"]
