"""Regenerates docs/images by working the real window through the first mission.

Run it from the checkout as `python docs/screenshots.py`. It needs no display.
"""

import os
import sys
import tempfile
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from uavplanner_gui import api
from uavplanner_gui.ui import app, tasks
from uavplanner_gui.ui.exporting.dialog import ExportDialog
from uavplanner_gui.ui.importing.dialog import ImportDialog
from uavplanner_gui.ui.results.pages.timeline import TimelinePage
from uavplanner_gui.ui.window import MainWindow

IMAGES = Path(__file__).resolve().parent / "images"


def settle() -> None:
    """Until nothing has run in the background for a while."""
    loop, quiet_turns = QEventLoop(), 0
    while quiet_turns < 5:
        QTimer.singleShot(60, loop.quit)
        loop.exec()
        quiet_turns = 0 if tasks.busy() else quiet_turns + 1


def shoot(widget: QWidget, name: str) -> None:
    settle()
    path = IMAGES / f"{name}.png"
    widget.grab().save(str(path))
    with Image.open(path) as picture:  # 256 colours make a file a third of the size
        small = picture.convert("RGB").quantize(
            method=Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE
        )
    small.save(path, optimize=True)


def first_mission(window: MainWindow, folder: Path) -> None:
    town, workspace = api.example("town"), window.workspace
    shoot(window, "welcome")

    people = folder / "town.csv"
    rows = (f"{lat:.6f},{lon:.6f},{heads:g}" for lon, lat, heads in town.all_users)
    people.write_text("\n".join(["latitude,longitude,people", *rows]), encoding="utf-8")

    def preview() -> None:
        dialog = window.findChildren(ImportDialog)[0]
        shoot(dialog, "import")
        dialog.import_button.click()

    QTimer.singleShot(0, preview)
    window.imports.take_file(people, "users")
    shoot(window, "station")

    view = window.stage.map
    x, y = view.state.pixels(workspace.scenario.area.centroid.coords[0])[0].tolist()
    QTest.mouseClick(view.canvas, Qt.MouseButton.LeftButton, pos=QPoint(round(x), round(y)))
    window.commands.plan.trigger()
    shoot(window, "answer")

    assert workspace.plan is not None
    dialog = ExportDialog(window, workspace.plan, None, None)
    dialog.folder.setText("Documents/town")  # not this computer's own folder
    dialog.show()
    shoot(dialog, "export")
    dialog.close()


def the_town(window: MainWindow) -> None:
    window.documents.replace(api.example("town"), None)
    window.commands.plan.trigger()
    shoot(window, "window")

    next(action for action in window.commands.themes.actions() if action.data() == "dark").trigger()
    window.sidebar.steps.open_step("conditions")
    window.stage.results.open_page(TimelinePage)
    window.workspace.set_mission_time(3400)
    shoot(window, "dark")


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ["UAVPLANNER_HOME"] = home
        window = app.start(None)
        sys.excepthook = sys.__excepthook__
        window.showNormal()
        window.resize(1366, 768)
        first_mission(window, Path(home))
        the_town(window)
        window.documents.replace(api.example("town"), None)  # or closing would ask about the plan
        window.close()
        QApplication.processEvents()


if __name__ == "__main__":
    main()
