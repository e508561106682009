"""Small widgets that several parts of the panel use."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from qgis.gui import QgsScrollArea
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QToolButton,
    QWidget,
)


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text, toolTip=tip)
    made.clicked.connect(lambda: action())
    return made


def choice(options: Mapping[str, str]) -> QComboBox:
    """`options` maps each value to its label."""
    box = narrow(QComboBox())
    for value, label in options.items():
        box.addItem(label, value)
    return box


def choose(box: QComboBox, value: str | None) -> None:
    """Falls back on the first option."""
    box.setCurrentIndex(0 if value is None else max(box.findData(value), 0))


def narrow(box: QComboBox) -> QComboBox:
    """Keep a long entry from widening the dock."""
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(6)
    return box


def prose(text: str = "") -> QLabel:
    """Wrapped plain text: the user's names and ids are never taken for markup."""
    return QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)


def row(*widgets: QWidget) -> QHBoxLayout:
    layout = QHBoxLayout()
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def form(parent: QWidget) -> QFormLayout:
    layout = QFormLayout(parent)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return layout


def expander(target: QWidget, text: str, tip: str = "") -> QToolButton:
    """A button that unfolds `target`."""
    arrows = (Qt.ArrowType.RightArrow, Qt.ArrowType.DownArrow)
    toggle = QToolButton(text=text, toolTip=tip, checkable=True, autoRaise=True, arrowType=arrows[0])
    toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    toggle.toggled.connect(target.setVisible)
    toggle.toggled.connect(lambda is_open: toggle.setArrowType(arrows[is_open]))
    return toggle


def scrolling(widget: QWidget) -> QgsScrollArea:
    """Unlike Qt's own, it keeps a turning wheel from changing the controls that pass under the pointer."""
    area = QgsScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    # A narrow dock needs the room for the scroll bar.
    widget.layout().setContentsMargins(4, 8, 4, 4)
    area.setWidget(widget)
    return area
