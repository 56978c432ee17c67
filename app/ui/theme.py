"""The colours, font and style sheet of the whole program, light or dark."""

from dataclasses import dataclass, fields
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from app import assets


@dataclass(frozen=True)
class Colours:
    window: QColor
    paper: QColor
    border: QColor
    hover: QColor
    text: QColor
    muted: QColor
    ink: QColor
    grid: QColor
    accent: QColor
    focus: QColor
    tint: QColor
    selection: QColor
    unsure: QColor
    unsure_tint: QColor

    @classmethod
    def named(cls, **names: str) -> "Colours":
        return cls(**{role: QColor(name) for role, name in names.items()})


LIGHT = Colours.named(
    window="#f4f0e8",
    paper="#fffdf8",
    border="#ddd6c8",
    hover="#e9e3d6",
    text="#2a2723",
    muted="#6f695e",
    ink="#1c2333",
    grid="#dd9a8a",
    accent="#2b5a93",
    focus="#14161c",
    tint="#e3ecf7",
    selection="#c5d9f2",
    unsure="#9a5400",
    unsure_tint="#fdebc4",
)
DARK = Colours.named(
    window="#1c1d21",
    paper="#26272c",
    border="#3b3d45",
    hover="#33353c",
    text="#e9e6df",
    muted="#a09d96",
    ink="#f3efe4",
    grid="#7a4f49",
    accent="#8db8f0",
    focus="#ffffff",
    tint="#2c394c",
    selection="#36517a",
    unsure="#f5bd5c",
    unsure_tint="#4a3a1c",
)


def colours() -> Colours:
    """Return the colours now in use. They change with `QEvent.PaletteChange`."""
    window = QGuiApplication.palette().window().color()
    return DARK if window.lightnessF() < 0.5 else LIGHT


def faded(colour: QColor, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


@cache
def font_family() -> str:
    """Load the bundled font and return its name; if it is gone, the system's font stands in."""
    families = QFontDatabase.applicationFontFamilies(
        QFontDatabase.addApplicationFont(str(assets.FONT))
    )
    return families[0] if families else QGuiApplication.font().family()


def font(pixels: float) -> QFont:
    sized = QFont(font_family())
    sized.setPixelSize(max(1, round(pixels)))
    return sized


def apply_theme(theme: str = "system") -> None:
    """Dress the application. `theme` is "system", "light" or "dark"."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    if not application.styleSheet():
        application.setStyle("Fusion")
        application.setFont(QFont(font_family(), max(10, application.font().pointSize())))
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    chosen = DARK if theme == "dark" or (theme == "system" and system_is_dark) else LIGHT
    application.setPalette(_palette(chosen))
    names = {field.name: getattr(chosen, field.name).name() for field in fields(chosen)}
    sheet = Template(assets.STYLE_SHEET.read_text(encoding="utf-8"))
    application.setStyleSheet(sheet.substitute(names, assets=assets.FOLDER.as_posix()))


def _palette(chosen: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(chosen.window, chosen.window)
    for colour, roles in (
        (chosen.paper, (role.Base, role.ToolTipBase, role.HighlightedText)),
        (chosen.window, (role.AlternateBase,)),
        (chosen.text, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
        (chosen.muted, (role.PlaceholderText,)),
        (chosen.accent, (role.Highlight, role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, colour)
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded(chosen.muted, 0.6))
    return palette
