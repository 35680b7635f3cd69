"""Importing from the window: a preview, and a new scenario only once the operator agrees."""

from uavplanner_gui.ui.importing.dialog import FILE_FILTER, TERRAIN_FILTER, import_file, import_text, name_of

__all__ = ["FILE_FILTER", "TERRAIN_FILTER", "import_file", "import_text", "name_of"]
