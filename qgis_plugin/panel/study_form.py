"""What a study is asked: where hubs might be, which settings to vary, and what things cost to buy."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QLabel, QLineEdit, QSpinBox, QWidget

from ..core.catalogue import PRICES, SETTINGS
from ..core.jobs import Request
from ..core.siting import MOST_HUBS, USUAL_HUBS
from ..errors import JobError
from .controls import add_rows, control_for
from .widgets import button, choice, choose, expander, form, prose, row

# The usual questions come first in the list, each with values to show how they are written.
EXAMPLES = {
    "max_hubs": "1, 2, 3",
    "open_hubs": "H1+H2, H1+H4",
    "ev_range": "100%, 70%, 30km",
    "van_type": "small, large",
    "charger_kw": "level1, level2, dc",
    "chargers": "1, 2",
    "direct": "outliers, any",
    "cold_factor": "1, 1.4",
}
# The cores are the whole study's, and a list of files needs a dialog that a line cannot offer.
VARIABLE = [name for name, setting in SETTINGS.items() if name != "workers" and setting.type != "file"]
FIRST_LISTS = [["max_hubs", EXAMPLES["max_hubs"]]]
LISTS = 3


class StudyForm(QWidget):
    changed = pyqtSignal()
    hubs_requested = pyqtSignal()
    study_requested = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.count = QSpinBox(objectName="hub_count", minimum=1, maximum=MOST_HUBS)
        self.at_premises = QCheckBox("At real premises", objectName="at_premises")
        self.at_premises.setToolTip("Car parks, filling stations and the like, from OpenStreetMap.")
        self._lists = [_List(number) for number in range(1, LISTS + 1)]
        self._prices = {setting.name: control_for(setting) for setting in PRICES}
        self._lay_out()
        self.restore({})
        for signal in (
            self.count.valueChanged,
            self.at_premises.toggled,
            *(each.changed for each in self._lists),
            *(control.changed for control in self._prices.values()),
        ):
            signal.connect(self.changed)
        self.changed.connect(self._count_prices)

    def lists(self) -> dict[str, str]:
        lists: dict[str, str] = {}
        for name, values in (each.state() for each in self._lists):
            if name and not values:
                raise JobError(f'Type the values of "{SETTINGS[name].label}" to try, with commas between.')
            if name in lists:
                raise JobError(f'"{SETTINGS[name].label}" is varied twice: put all its values in one list.')
            if name:
                lists[name] = values
        return lists

    def add_to(self, request: Request) -> None:
        request.add_settings("\n".join(f"{name} = {text}" for name, text in self._set_prices().items()))

    def take(self, settings: dict[str, str]) -> None:
        """A case's prices. Those that the form can hold are removed from `settings`."""
        for name, control in self._prices.items():
            if control.take(settings.get(name, "")):
                settings.pop(name, None)

    def state(self) -> dict[str, Any]:
        return {
            "count": self.count.value(),
            "at_premises": self.at_premises.isChecked(),
            "lists": [each.state() for each in self._lists],
            "prices": self._set_prices(),
        }

    def restore(self, state: dict[str, Any]) -> None:
        self.count.setValue(state.get("count", USUAL_HUBS))
        self.at_premises.setChecked(state.get("at_premises", False))
        for each, (name, values) in zip(self._lists, [*state.get("lists", FIRST_LISTS), *[["", ""]] * LISTS]):
            each.restore(name, values)
        self.take(dict(state.get("prices", {})))

    def _set_prices(self) -> dict[str, str]:
        return {name: control.text() for name, control in self._prices.items() if control.text()}

    def _lay_out(self) -> None:
        prices = QWidget(visible=False)
        add_rows(form(prices), list(self._prices.values()))
        prices.layout().setContentsMargins(0, 0, 0, 0)
        self._unfold = expander(prices, "Prices", "What vehicles, batteries, chargers and hubs cost to buy.")
        propose = button("Propose hubs", self.hubs_requested.emit, "They become the hubs on the Places tab.")
        layout = form(self)
        layout.addRow(QLabel("<b>Candidate hubs</b>, if you have none"))
        layout.addRow("How many", row(self.count, self.at_premises))
        layout.addRow(propose)
        layout.addRow(QLabel("<b>Scenarios</b>"))
        layout.addRow(prose("Each combination is searched several times, for the Options tab's time limit."))
        for widget in (*self._lists, self._unfold, prices):
            layout.addRow(widget)
        layout.addRow(button("Run study", self.study_requested.emit, "Plan them all, and recommend one."))

    def _count_prices(self) -> None:
        """A price that is folded away still changes the advice."""
        count = len(self._set_prices())
        self._unfold.setText(f"Prices ({count} set)" if count else "Prices")


class _List(QWidget):
    """A setting, and the values to try for it."""

    changed = pyqtSignal()

    def __init__(self, number: int) -> None:
        super().__init__()
        names = dict.fromkeys([*EXAMPLES, *VARIABLE])
        self._setting = choice({"": "Vary…", **{name: _title(name) for name in names}})
        self._setting.setObjectName(f"vary_{number}")
        self._setting.setAccessibleName("Setting to vary")
        self._values = QLineEdit(objectName=f"values_{number}", accessibleName="Its values", enabled=False)
        self.setLayout(row(self._setting, self._values))
        self.layout().setContentsMargins(0, 0, 0, 0)
        self.layout().setStretch(0, 1)
        self.layout().setStretch(1, 1)
        self._setting.currentIndexChanged.connect(self._follow_setting)
        self._values.textChanged.connect(self.changed)

    def state(self) -> tuple[str, str]:
        return self._setting.currentData(), self._values.text().strip()

    def restore(self, name: str, values: str) -> None:
        choose(self._setting, name)
        self._values.setText(values)

    def _follow_setting(self) -> None:
        setting = SETTINGS.get(self._setting.currentData())
        self._values.clear()
        self._values.setEnabled(setting is not None)
        self._values.setToolTip(setting.help if setting else "")
        example = EXAMPLES.get(setting.name, ", ".join(setting.choices)) if setting else ""
        self._values.setPlaceholderText(example)
        self.changed.emit()


def _title(name: str) -> str:
    """Away from its heading, the label of a van's price is just "Van"."""
    setting = SETTINGS[name]
    return f"{setting.group}: {setting.title}" if setting in PRICES else setting.title
