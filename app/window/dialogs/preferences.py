"""The settings dialog. A change counts at once."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSlider,
    QWidget,
)

from app.settings import CELL_SIZES, PAUSES, SettingsStore
from app.teaching.adaptation import Adaptation
from app.ui.language import tr
from app.ui.names import advanced, engine_names
from app.ui.widgets import note

ROW_HEIGHT = 32  # pixels


class Preferences(QDialog):
    def __init__(self, settings: SettingsStore, adaptation: Adaptation, parent: QWidget) -> None:
        super().__init__(parent)
        self._settings = settings
        self.setWindowTitle(tr("Settings", "설정"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._form = QFormLayout(self, horizontalSpacing=18, verticalSpacing=14)
        self._form.setContentsMargins(20, 20, 20, 16)
        system = tr("As the system", "시스템 설정대로")
        self.cell_size = self._slider(tr("Cell size", "칸 크기"), "cell_size", CELL_SIZES, "px")
        self.pause = self._slider(
            tr("Read after a pause of", "멈춘 뒤 읽기까지"), "pause", PAUSES, "ms"
        )
        self.theme = self._choice(
            tr("Theme", "테마"),
            "theme",
            {"system": system, "light": tr("Light", "밝게"), "dark": tr("Dark", "어둡게")},
        )
        # Named in both, for whoever cannot read the language now in use.
        self.language = self._choice(
            "Language / 언어", "language", {"system": system, "ko": "한국어", "en": "English"}
        )
        self.language.activated.connect(self.accept)  # the window is made anew
        self.adapt, self.forget = self._adaptation(adaptation)
        self._form.addRow(note(advanced(), "heading"))
        self.engine = self._choice(tr("Engine", "인식 엔진"), "engine", engine_names())
        buttons = QDialogButtonBox()
        buttons.addButton(tr("Close", "닫기"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        self._form.addRow(buttons)

    def _slider(self, label: str, name: str, allowed: range, unit: str) -> QSlider:
        slider = QSlider(Qt.Orientation.Horizontal)
        slider.setRange(allowed[0], allowed[-1])
        slider.setMinimumSize(240, ROW_HEIGHT)
        slider.setSingleStep(allowed.step)
        slider.setPageStep(4 * allowed.step)
        slider.setAccessibleName(label)
        slider.setValue(getattr(self._settings.value, name))
        figure = QLabel(f"{slider.value()} {unit}")
        figure.setMinimumWidth(64)

        def change(value: int) -> None:
            value -= (value - allowed.start) % allowed.step
            figure.setText(f"{value} {unit}")
            self._settings.change(**{name: value})

        slider.valueChanged.connect(change)
        row = QHBoxLayout()
        row.setSpacing(12)
        row.addWidget(slider)
        row.addWidget(figure)
        self._form.addRow(_label(label), row)
        return slider

    def _adaptation(self, adaptation: Adaptation) -> tuple[QCheckBox, QPushButton]:
        """These belong to the profile in use, and mirror the Teach menu."""
        switch, forgetting = adaptation.switch_action, adaptation.forget_action
        box, button = QCheckBox(switch.text()), QPushButton(forgetting.text())
        box.setChecked(switch.isChecked())
        box.clicked.connect(switch.trigger)
        switch.toggled.connect(box.setChecked)
        button.setAutoDefault(False)
        button.setEnabled(forgetting.isEnabled())
        button.clicked.connect(forgetting.trigger)
        forgetting.enabledChanged.connect(button.setEnabled)
        row = QHBoxLayout()
        row.addWidget(box, 1)
        row.addWidget(button)
        self._form.addRow(_label(tr("While I write", "쓰는 동안")), row)
        return box, button

    def _choice(self, label: str, name: str, choices: dict[str, str]) -> QComboBox:
        box = QComboBox()
        box.setAccessibleName(label)
        for value, text in choices.items():
            box.addItem(text, value)
        box.setCurrentIndex(box.findData(getattr(self._settings.value, name)))
        box.activated.connect(lambda: self._settings.change(**{name: box.currentData()}))
        self._form.addRow(_label(label), box)
        return box


def _label(text: str) -> QLabel:
    label = QLabel(text)
    label.setMinimumHeight(ROW_HEIGHT)
    return label
