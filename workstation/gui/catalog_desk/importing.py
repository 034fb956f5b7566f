"""Importing files: the few questions before, and the report after."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from workstation.catalog.loading import LoadReport, load_files
from workstation.files import printable
from workstation.gui.catalog_desk.report import ReportDialog
from workstation.gui.jobs import Progress
from workstation.gui.widgets.basics import (
    Chooser,
    Dialog,
    label,
)
from workstation.gui.workspace import Workspace
from workstation.words import counted

_ENCODINGS = {
    "Work it out for each record": None,
    "UTF-8": "utf-8",
    "MARC-8": "marc8",
    "Western European (Windows-1252)": "cp1252",
    "Central European (Windows-1250)": "cp1250",
    "Cyrillic (Windows-1251)": "cp1251",
    "Greek (Windows-1253)": "cp1253",
    "Turkish (Windows-1254)": "cp1254",
    "Hebrew (Windows-1255)": "cp1255",
    "Arabic (Windows-1256)": "cp1256",
    "Chinese (GB 18030)": "gb18030",
    "Chinese (Big5)": "big5",
    "Japanese (Shift JIS)": "cp932",
    "Korean (EUC-KR)": "cp949",
}


def start_import(
    workspace: Workspace,
    files: Sequence[Path],
    done: Callable[[LoadReport], object],
    *,
    encoding: str | None = None,
    holdings: bool = True,
) -> None:
    catalog = workspace.catalog

    def work(progress: Progress) -> LoadReport:
        def proceed(share: float, report: LoadReport) -> bool:
            progress.done, progress.detail = share, counted(report.read, "record")
            return not progress.cancelled.is_set()

        progress(0.0)
        return load_files(catalog, files, encoding=encoding, holdings=holdings, proceed=proceed)

    what = printable(files[0].name) if len(files) == 1 else counted(len(files), "file")
    workspace.run_long(f"Importing {what}", work, done)


class ImportDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        workspace: Workspace,
        files: Sequence[Path],
        done: Callable[[LoadReport], object],
    ) -> None:
        super().__init__(parent, "Import records")
        names = [printable(path.name) for path in files]
        listed = ", ".join(names[:8]) + (f" and {len(names) - 8} more" if len(names) > 8 else "")
        library = workspace.catalog.library.replace("&", "&&")
        self.held = QCheckBox(f"{library} &holds these titles")
        self.held.setChecked(True)
        self.encoding = Chooser("Character set")
        self.encoding.addItems(list(_ENCODINGS))
        form = QFormLayout()
        form.addRow("&Character set", self.encoding)
        advice = "Records that are here already are skipped. The whole import can be undone."
        self.add_accept("Import")
        self.add_reject()
        self.lay_out(label(listed, "title", True), self.held, form, label(advice, "muted", True))
        self.setMinimumWidth(460)
        self.accepted.connect(
            lambda: start_import(
                workspace,
                files,
                done,
                encoding=_ENCODINGS[self.encoding.currentText()],
                holdings=self.held.isChecked(),
            )
        )


def import_report(
    parent: QWidget, report: LoadReport, undo: Callable[[str], object]
) -> ReportDialog:
    advice = []
    if report.stopped:
        advice.append("What was loaded before you cancelled is kept. Import again for the rest.")
    if report.damaged:
        advice.append(
            f"{counted(report.damaged, 'damaged record')} came in with all that could be read, "
            "marked with a warning sign in the list."
        )
    if report.set_aside:
        advice.append(f"The rejected records are kept in {report.set_aside}.")
    if not report.needs_attention:
        advice.append("Every record was sound.")
    counts = {
        "read": report.read,
        "added": report.added,
        "here already": report.matched,
        "rejected": report.rejected,
    }
    headline = "Import stopped" if report.stopped else "Import finished"
    dialog = ReportDialog(parent, headline, counts, " ".join(advice), report.problems)
    if change := report.change:
        button = dialog.add_action("Undo this import")
        button.clicked.connect(lambda: undo(change))
        button.clicked.connect(dialog.accept)
    return dialog
