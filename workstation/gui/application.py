"""Starting the window."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication, QProgressDialog

from workstation.catalog.catalog import Catalog, is_catalog
from workstation.errors import WorkstationError
from workstation.gui.theme import apply_theme
from workstation.gui.welcome import Welcome
from workstation.gui.widgets.basics import failure_message
from workstation.gui.window import MainWindow

_DISPLAYS = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")


def _open_existing(folder: Path) -> Catalog:
    waiting: list[QProgressDialog] = []

    def rebuilding() -> None:
        if not waiting:
            waiting.append(QProgressDialog("Bringing the search indexes up to date…", "", 0, 0))
            waiting[0].setCancelButton(None)
            waiting[0].show()
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)

    try:
        return Catalog(folder, rebuilding)
    finally:
        for dialog in waiting:
            dialog.hide()


def open_window(folder: Path) -> MainWindow | None:
    """None if the person leaves the first-start screen without making a catalog."""
    apply_theme()
    files: list[Path] = []
    if is_catalog(folder):
        catalog = _open_existing(folder)
    else:
        welcome = Welcome(folder)
        welcome.exec()
        if welcome.catalog is None:
            return None
        catalog, files = welcome.catalog, welcome.files
    window = MainWindow(catalog)
    window.show()
    window.import_files(files)
    return window


def run(folder: Path) -> int:
    if sys.platform.startswith("linux") and not any(map(os.environ.get, _DISPLAYS)):
        raise WorkstationError(
            "There is no display to open the window on. “workstation --help” lists the commands "
            "that work without one."
        )
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Cataloging Workstation")
    try:
        window = open_window(folder)
    except WorkstationError as error:
        failure_message(None, error).exec()
        raise
    if window is None:
        return 0
    sys.excepthook = lambda _kind, error, _trace: window.report_failure(error)
    return application.exec()
