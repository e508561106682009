"""A control for a setting, chosen by the setting's declared type."""

from __future__ import annotations

import re

from qgis.gui import QgsDoubleSpinBox, QgsFileWidget
from qgis.PyQt.QtCore import QLocale, pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QFormLayout, QHBoxLayout, QLineEdit, QSizePolicy, QWidget

from ..core.catalogue import Setting
from .widgets import choice, choose

DECIMALS = 6
# For a number that is declared with no bound.
LARGEST = 999_999_999


class Control(QWidget):
    """Its text is the setting as the engine takes it, and is empty while the default holds."""

    changed = pyqtSignal()

    def __init__(self, setting: Setting, editor: QWidget, *others: QWidget) -> None:
        super().__init__(toolTip=f"<p>{setting.help}</p><p><code>{setting.name}</code></p>")
        self.setting = setting
        editor.setObjectName(setting.name)
        editor.setAccessibleName(setting.label)
        self.setFocusProxy(editor)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (editor, *others):
            layout.addWidget(widget, 1)

    def text(self) -> str:
        raise NotImplementedError

    def take(self, text: str) -> bool:
        """Show `text`. If the control cannot hold it, show the default and return False."""
        raise NotImplementedError


def control_for(setting: Setting) -> Control:
    if setting.name == "ev_range":
        return _Range(setting)
    by_type = {"choice": _Choice, "flag": _Flag, "number": _Number, "whole": _Number, "file": _File}
    return by_type.get(setting.type, _Text)(setting)


def add_rows(layout: QFormLayout, controls: list[Control]) -> None:
    for control in controls:
        layout.addRow(control.setting.label, control)
        layout.labelForField(control).setToolTip(control.toolTip())


class _Text(Control):
    def __init__(self, setting: Setting) -> None:
        self._line = QLineEdit(placeholderText=setting.default or setting.unset)
        super().__init__(setting, self._line)
        self._line.textChanged.connect(self.changed)

    def text(self) -> str:
        return self._line.text().strip()

    def take(self, text: str) -> bool:
        self._line.setText(text)
        return True


class _File(Control):
    def __init__(self, setting: Setting) -> None:
        self._file = QgsFileWidget()
        self._file.lineEdit().setPlaceholderText(setting.unset)
        super().__init__(setting, self._file)
        self._file.fileChanged.connect(self.changed)

    def text(self) -> str:
        return self._file.filePath()

    def take(self, text: str) -> bool:
        self._file.setFilePath(text)
        return True


class _Choice(Control):
    def __init__(self, setting: Setting) -> None:
        self._default = setting.default or ""
        self._box = choice(setting.choices if setting.default else {"": setting.unset, **setting.choices})
        super().__init__(setting, self._box)
        self.take("")
        self._box.currentIndexChanged.connect(self.changed)

    def text(self) -> str:
        return "" if self._box.currentData() == self._default else self._box.currentData()

    def take(self, text: str) -> bool:
        choose(self._box, text if text in self.setting.choices else self._default)
        return not text or text in self.setting.choices


class _Flag(Control):
    def __init__(self, setting: Setting) -> None:
        self._box = QCheckBox(checked=setting.default)
        super().__init__(setting, self._box)
        self._box.toggled.connect(self.changed)

    def text(self) -> str:
        return "" if self._box.isChecked() == self.setting.default else str(self._box.isChecked()).lower()

    def take(self, text: str) -> bool:
        self._box.setChecked({"true": True, "false": False}.get(text.lower(), self.setting.default))
        return text.lower() in ("", "true", "false")


class _Number(Control):
    def __init__(self, setting: Setting) -> None:
        self._least = -LARGEST if setting.least is None else setting.least
        # One step below the least stands for "not set".
        self._default = self._least - 1 if setting.default is None else setting.default
        self._spin = _Spin(0 if setting.type == "whole" else DECIMALS)
        self._spin.setRange(
            min(self._least, self._default), LARGEST if setting.most is None else setting.most
        )
        self._spin.setSuffix(f" {setting.symbol}".rstrip())
        self._spin.setSingleStep(0.05 if setting.type == "number" and 0 < self._default <= 1 else 1)
        self._spin.setClearValue(self._default, setting.unset if setting.default is None else "")
        super().__init__(setting, self._spin)
        self.take("")
        self._spin.valueChanged.connect(self.changed)

    def text(self) -> str:
        return "" if self._spin.value() == self._default else f"{self._spin.value():.15g}"

    def take(self, text: str) -> bool:
        if re.fullmatch(r"-?\d+(\.\d+)?", text):
            self._spin.setValue(float(text))
            if self._spin.value() == float(text) >= self._least:
                return True
        self._spin.setValue(self._default)
        return not text


class _Range(Control):
    """A distance or a share, which the engine takes as one text."""

    def __init__(self, setting: Setting) -> None:
        self._spin, self._unit = _Spin(1), choice({"km": "km", "%": "% of theirs"})
        self._spin.setRange(0, 9999)
        self._spin.setClearValue(0, setting.unset)
        super().__init__(setting, self._spin, self._unit)
        self._unit.setEnabled(False)
        self._spin.valueChanged.connect(lambda value: self._unit.setEnabled(value > 0))
        for signal in (self._spin.valueChanged, self._unit.currentIndexChanged):
            signal.connect(self.changed)

    def text(self) -> str:
        return f"{self._spin.value():g}{self._unit.currentData()}" if self._spin.value() else ""

    def take(self, text: str) -> bool:
        amount = re.fullmatch(r"(\d{1,3}(?:\.\d)?)\s*(km|%)", text)
        self._spin.setValue(float(amount[1]) if amount else 0)
        choose(self._unit, amount[2] if amount else None)
        return bool(self.text()) or not text


class _Spin(QgsDoubleSpinBox):
    """Shows no trailing zeros, and does not widen the dock to fit its largest value."""

    def __init__(self, decimals: int) -> None:
        super().__init__()
        self.setDecimals(decimals)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def textFromValue(self, value: float) -> str:
        locale = self.locale()
        locale.setNumberOptions(QLocale.NumberOption.OmitGroupSeparator)
        return locale.toString(float(value), "g", 15)
