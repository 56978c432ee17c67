"""The interface speaks Korean or English. Both wordings stand side by side, where they are used."""

from PySide6.QtCore import QLocale


def tr(english: str, korean: str) -> str:
    """Return the wording for Qt's default locale, which starts as the system's."""
    return korean if QLocale().language() == QLocale.Language.Korean else english
