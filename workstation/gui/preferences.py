"""This station's preferences."""

from PySide6.QtWidgets import QFormLayout, QWidget

from workstation.gui.theme import APPEARANCES, apply_theme
from workstation.gui.widgets.basics import Chooser, Dialog
from workstation.gui.workspace import Workspace
from workstation.marc.callnumbers import SCHEMES

_FLAGS = {
    "\\": "\\ (backslash)",
    "`": "` (backquote)",
    "|": "| (bar)",
    "~": "~ (tilde)",
    "": "None",
}
# Each setting: its label, what it can be, and what it is until someone chooses.
_SETTINGS = {
    "keying_flag": ("&Keying codes start with ¢ or", _FLAGS, "\\"),
    "classification": ("&New holdings take their call number from", SCHEMES, "lc"),
    "appearance": ("&Appearance", APPEARANCES, "system"),
}


class PreferencesDialog(Dialog):
    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent, "Preferences")
        self._workspace = workspace
        self.choosers: dict[str, Chooser] = {}
        form = QFormLayout()
        for name, (text, options, default) in _SETTINGS.items():
            chooser = self.choosers[name] = Chooser(text.replace("&", ""))
            chooser.setMinimumContentsLength(22)
            for value, option in options.items():
                chooser.addItem(option, value)
            chooser.setCurrentIndex(
                chooser.findData(workspace.catalog.store.setting(name, default))
            )
            form.addRow(text, chooser)
        self.add_accept("Save")
        self.add_reject()
        self.lay_out(form)

    def accept(self) -> None:
        chosen = {name: chooser.currentData() for name, chooser in self.choosers.items()}
        store = self._workspace.catalog.store
        self._workspace.flag = chosen["keying_flag"]
        self._workspace.write(lambda: store.set_settings(chosen))
        apply_theme(chosen["appearance"])
        super().accept()
