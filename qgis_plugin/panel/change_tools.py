"""The Results tab's controls for changing a plan. The dispatcher says what they do."""

from __future__ import annotations

import math
import re

from qgis.core import QgsApplication
from qgis.gui import QgsFilterLineEdit
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QLabel, QLineEdit, QMenu, QToolButton, QVBoxLayout, QWidget

from ..compat import QAction
from .widgets import prose, row

STALE = "background: #fff3cd; color: #4d3b00;"
REFUSED = "background: #f8d7da; color: #58151c; padding: 3px;"
MOST_STORY_LINES = 4


class ChangeTools(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.pick = self._action("Select", "Select customers on the map.", "/mActionSelectRectangle.svg")
        self.move_to = self._action("Move", "Give the selected customers to another vehicle. Or drag them.")
        self.move_to.setMenu(QMenu(self))
        self.lock = self._action("Lock", "Keep the selected vehicles' or trips' customers, and their order.")
        self.take_out = self._action("Take out", "Give the selected vehicles' work to the others.")
        self.add_order = self._action("Add order", "Place a customer on the map, and fit them in.")
        self.fit = self._action("Fit plan", "Fit the plan to the inputs as they are, changing little.")
        self.undo = self._action("Undo", "Undo the last change to the plan.", "/mActionUndo.svg")
        self.redo = self._action("Redo", "Make the change again.", "/mActionRedo.svg")
        self.search = QgsFilterLineEdit(objectName="search", placeholderText="Find a customer")
        self.search.setShowSearchIcon(True)
        self.now = QLineEdit(objectName="now", placeholderText="hh:mm", accessibleName="Now")
        self.now.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 7))
        self.now.setToolTip(
            "The time of day, such as 11:30. A change leaves alone all that has begun by then."
        )
        self._stale_text, self._story = prose(), prose()
        self._stale_text.setObjectName("stale")
        self._story.setObjectName("story")
        self._stale = QWidget(styleSheet=STALE, visible=False)
        self._stale.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self._lay_out()

    def context_actions(self) -> list[QAction]:
        return [self.move_to, self.lock, self.take_out, self.fit]

    def now_minutes(self) -> float:
        """For greying the past. The engine reads other ways of writing it too."""
        time = re.fullmatch(r"(\d\d?):(\d\d)", self.now.text().strip())
        return 60 * int(time[1]) + int(time[2]) if time else -math.inf

    def tell(self, story: str, refused: bool = False) -> None:
        lines = story.splitlines()
        more = ["The Notes tab has the rest."] * (len(lines) > MOST_STORY_LINES)
        self._story.setText("\n".join(lines[:MOST_STORY_LINES] + more))
        self._story.setStyleSheet(REFUSED if refused else "")
        self._story.setVisible(bool(story))

    def show_stale(self, changed: list[str]) -> None:
        self._stale_text.setText(f"Stale: the {', '.join(changed)} have changed." if changed else "")
        self._stale.setVisible(bool(changed))

    def _action(self, text: str, tip: str, icon: str = "") -> QAction:
        action = QAction(text, self)
        action.setToolTip(tip)
        if icon:
            action.setIcon(QgsApplication.getThemeIcon(icon))
        return action

    def _lay_out(self) -> None:
        self._stale.setLayout(row(self._stale_text, _button(self.fit)))
        self._stale.layout().setStretch(0, 1)
        self._stale.layout().setContentsMargins(4, 2, 2, 2)
        changes = row(*map(_button, (self.pick, self.move_to, self.lock, self.take_out, self.add_order)))
        day = row(self.search, QLabel(" Now"), self.now, _button(self.undo), _button(self.redo))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._stale)
        layout.addWidget(self._story)
        layout.addLayout(changes)
        layout.addLayout(day)
        for each in (layout, changes, day):
            each.setSpacing(2)


def _button(action: QAction) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(action)
    made.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return made
