"""The tab for the settings."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QLabel, QPlainTextEdit, QToolButton, QWidget

from ..core.catalogue import FILE_SETTINGS, FORM_SETTINGS, MAIN_SETTINGS
from ..core.jobs import Request
from ..core.profile import own_folder
from ..errors import JobError
from .controls import Control, add_rows, control_for
from .widgets import expander, form

MORE_LINES = 4


class OptionsTab(QWidget):
    """A control that is left as it starts gives no setting, so that the engine's default holds."""

    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._controls = {setting.name: control_for(setting) for setting in FORM_SETTINGS}
        self._groups: dict[str, tuple[QToolButton, list[Control]]] = {}
        self._more = QPlainTextEdit(objectName="more", placeholderText="name = value", tabChangesFocus=True)
        self._more.setMaximumHeight(MORE_LINES * self.fontMetrics().lineSpacing())
        self._folder = QgsFileWidget(objectName="folder")
        self._folder.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        self._folder.lineEdit().setPlaceholderText("Beside the project")
        self._lay_out()
        for signal in (
            *(control.changed for control in self._controls.values()),
            self._more.textChanged,
            self._folder.fileChanged,
        ):
            signal.connect(self.changed)
        self.changed.connect(self._refresh)
        self._refresh()

    def add_to(self, request: Request) -> None:
        request.settings.update(self._settings())
        request.add_settings(self._more.toPlainText())

    def folder(self) -> Path:
        """Where results go. A project that has no file yet keeps them in the profile, so none is lost."""
        home = QgsProject.instance().homePath()
        default = Path(home, "mftw_plans") if home else own_folder() / "plans"
        folder = Path(home or Path.home(), self._folder.filePath()) if self._folder.filePath() else default
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise JobError(
                f"{folder}: {error.strerror}. Choose another folder on the Options tab."
            ) from error
        return folder

    def take(self, settings: dict[str, str], more: str = "") -> None:
        """Put each setting into its control, and those that no control can hold into the text."""
        held = {name for name, control in self._controls.items() if control.take(settings.get(name, ""))}
        rest = [f"{name} = {value}" for name, value in settings.items() if name not in held]
        self._more.setPlainText("\n".join(filter(None, [*rest, more])))

    def state(self) -> dict[str, Any]:
        relative = QgsProject.instance().writePath
        settings, folder = _with_paths(self._settings(), relative), relative(self._folder.filePath())
        return {"settings": settings, "more": self._more.toPlainText(), "folder": folder}

    def restore(self, state: dict[str, Any]) -> None:
        absolute = QgsProject.instance().readPath
        self.take(_with_paths(state.get("settings", {}), absolute), state.get("more", ""))
        self._folder.setFilePath(absolute(state.get("folder", "")))

    def _settings(self) -> dict[str, str]:
        return {name: control.text() for name, control in self._controls.items() if control.text()}

    def _lay_out(self) -> None:
        layout = form(self)
        add_rows(layout, [self._controls[name] for name in MAIN_SETTINGS])
        layout.addRow("Save results in", self._folder)
        others = [control for name, control in self._controls.items() if name not in MAIN_SETTINGS]
        for group in dict.fromkeys(control.setting.group for control in others):
            controls, body = [c for c in others if c.setting.group == group], QWidget(visible=False)
            add_rows(form(body), controls)
            body.layout().setContentsMargins(0, 0, 0, 0)
            self._groups[group] = expander(body, group), controls
            layout.addRow(self._groups[group][0])
            layout.addRow(body)
        layout.addRow(QLabel("More settings, one a line"))
        layout.addRow(self._more)

    def _refresh(self) -> None:
        self._controls["intervals"].setEnabled(bool(self._controls["method"].text()))
        # A setting that is folded away still changes the plan.
        for group, (toggle, controls) in self._groups.items():
            count = sum(bool(control.text()) for control in controls)
            toggle.setText(f"{group} ({count} set)" if count else group)


def _with_paths(settings: dict[str, str], convert: Callable[[str], str]) -> dict[str, str]:
    return {name: convert(value) if name in FILE_SETTINGS else value for name, value in settings.items()}
