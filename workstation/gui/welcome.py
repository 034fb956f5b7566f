"""The first start: name the library, and choose how its catalog begins."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QPushButton

from workstation.catalog.catalog import Catalog
from workstation.catalog.loading import load_sample
from workstation.errors import WorkstationError
from workstation.gui.center_desk.join_form import JoinForm
from workstation.gui.jobs import Jobs
from workstation.gui.theme import XS, L, M
from workstation.gui.widgets import file_dialogs
from workstation.gui.widgets.basics import STRETCH, Chooser, Dialog, column, holder, label, row
from workstation.marc.callnumbers import SCHEMES

_UNNAMED = "MYLIB"


class Welcome(QDialog):
    """Once accepted, `catalog` is open and `files` are waiting to be imported."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.setWindowTitle("Cataloging Workstation")
        self._folder = folder
        self.catalog: Catalog | None = None
        self.files: list[Path] = []
        self.code = QLineEdit(placeholderText=_UNNAMED, maxLength=16)
        self.code.setAccessibleName("Library code")
        self.scheme = Chooser("Call numbers")
        for value, name in SCHEMES.items():
            self.scheme.addItem(name, value)
        self.fault = label(role="error", wrap=True)
        self.fault.hide()
        form = QFormLayout()
        form.addRow("&Library code", self.code)
        advice = "Your MARC organization code or OCLC symbol. It goes on cards and new records."
        form.addRow("", label(advice, "caption"))
        form.addRow("&Call numbers", self.scheme)

        self.sample, self.empty, self.importing = (
            QPushButton(text) for text in ("Try the &sample", "Start &empty", "&Import a file…")
        )
        self.joining = QPushButton("&Join a center…")
        self.joining.clicked.connect(self._ask_for_center)
        self.sample.setProperty("role", "primary")
        self.sample.clicked.connect(lambda: self._begin(sample=True))
        self.empty.clicked.connect(lambda: self._begin())
        self.importing.clicked.connect(self._choose_files)
        offers = {
            self.sample: "A hundred well-known books to practise on. One undo clears them away.",
            self.empty: "An empty catalog, for books that you catalog yourself.",
            self.importing: "Your records, as MARC, MARCXML, MARC-in-JSON or .mrk.",
            self.joining: "Another desk for a library that shares its records through a center.",
        }
        panels = (
            holder(column(label(text, wrap=True), STRETCH, button, margin=M), panel=True)
            for button, text in offers.items()
        )
        greeting = column(
            label("Welcome to Cataloging Workstation", "display"),
            label("Everything works on this computer, with no network.", "muted"),
            spacing=XS,
        )
        where = label(f"The catalog will be kept in {folder}", "caption", wrap=True)
        choices = row(*panels, spacing=M)
        for place in range(len(offers)):
            choices.setStretch(place, 1)
        self.setLayout(column(greeting, form, self.fault, choices, where, spacing=M + XS, margin=L))
        self.setMinimumWidth(800)

    def _choose_files(self) -> None:
        if files := file_dialogs.files_to_read(self):
            self._begin(files=files)

    def _ask_for_center(self) -> None:
        dialog, form = Dialog(self, "Join a center"), JoinForm()
        folder, scheme = self._folder, self.scheme.currentData()
        jobs = Jobs(dialog)

        def joined(catalog: Catalog) -> None:
            self.catalog = catalog
            dialog.accept()
            self.accept()

        def submit() -> None:
            work = form.joining(lambda library: Catalog.create(folder, library, scheme))
            jobs.run("long", dialog, work, joined, form.finish)

        form.submitted.connect(submit)
        dialog.finished.connect(lambda _result: jobs.close())
        dialog.lay_out(label("The token says which library this desk belongs to.", "muted"), form)
        dialog.setMinimumWidth(560)
        dialog.open()

    def _begin(self, sample: bool = False, files: list[Path] | None = None) -> None:
        code = self.code.text().strip() or _UNNAMED
        try:
            self.catalog = self.catalog or Catalog.create(
                self._folder, code, self.scheme.currentData()
            )
            if sample:
                load_sample(self.catalog)
        except WorkstationError as error:
            self.fault.setText(str(error))
            self.fault.show()
            return
        self.files = files or []
        self.accept()
