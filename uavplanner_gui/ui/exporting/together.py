"""Several formats in one folder, the briefing among them."""

from pathlib import Path
from typing import NamedTuple

from uavplanner_gui.files.export import FORMATS as FILE_FORMATS
from uavplanner_gui.files.export import ExportOptions
from uavplanner_gui.files.export.dji import NO_WPML
from uavplanner_gui.files.export.fleet import loaded_formats, with_content
from uavplanner_gui.files.export.folder import Tell, write_folder
from uavplanner_gui.files.export.formats import Format, check_for_export
from uavplanner_gui.files.json_text import json_bytes
from uavplanner_gui.files.plan_file import plan_to_json
from uavplanner_gui.model.plan import Plan
from uavplanner_gui.ui.briefing import briefing_pdf
from uavplanner_gui.ui.map.basemap.base import Basemap


def _briefing(basemap: Basemap | None) -> Format:
    return Format(
        "Briefing (PDF)",
        lambda plan, options, tell: {"briefing.pdf": briefing_pdf(plan, options, tell, basemap)},
    )


ALL = {
    "pdf": _briefing(None),
    **FILE_FORMATS,
    # Not "plan.json", which is likely to be the name of the operator's own file.
    "plan": Format(
        "The plan, to open again", lambda plan, *_: {"exported-plan.json": json_bytes(plan_to_json(plan))}
    ),
}
FORMATS = {key: format.title for key, format in ALL.items()}


class Written(NamedTuple):
    folder: Path
    files: dict[str, list[Path]]  # by format
    cautions: list[str]

    @property
    def paths(self) -> list[Path]:
        return [path for paths in self.files.values() for path in paths]


def export_all(
    plan: Plan,
    folder: str | Path,
    options: ExportOptions | None = None,
    *,
    tell: Tell = lambda _: None,
    basemap: Basemap | None = None,
) -> list[Path]:
    """Every format, but DJI's routes only for a fleet that loads them, and no parameters for DJI."""
    options = options or ExportOptions()
    wanted = {*loaded_formats(plan), *(["params"] if options.firmware else [])}
    formats = [key for key in ALL if key in wanted or key not in ("dji", "params")]
    written = export_together(plan, formats, Path(folder), options, basemap)
    if not loaded_formats(plan):
        tell(NO_WPML)
    for caution in written.cautions:
        tell(caution)
    return written.paths


def export_together(
    plan: Plan, formats: list[str], folder: Path, options: ExportOptions, basemap: Basemap | None = None
) -> Written:
    cautions = check_for_export(plan, formats, options)
    files: dict[str, bytes] = {}
    paths = {}
    for key in with_content(plan, formats):
        built = (_briefing(basemap) if key == "pdf" else ALL[key]).build(plan, options, cautions.append)
        placed = {Path(ALL[key].subfolder, name).as_posix(): data for name, data in built.items()}
        files |= placed
        paths[key] = [folder / name for name in placed]
    write_folder(plan, folder, files, cautions.append, [format.subfolder for format in ALL.values()])
    return Written(folder, paths, list(dict.fromkeys(cautions)))
