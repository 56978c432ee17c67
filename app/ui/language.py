"""The interface speaks Korean or English. Both wordings stand side by side, where they are used."""

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator


def tr(english: str, korean: str) -> str:
    """Return the wording for Qt's default locale, which starts as the system's."""
    if QLocale().language() == QLocale.Language.Korean:
        return korean
    return english.replace("…", "...")  # a Korean font sets the ellipsis at mid-height


def speak(language: str) -> None:
    """Choose "ko", "en" or "system" for what is made from now on, Qt's own dialogs included."""
    if language == "system":
        preferred = (name[:2] for name in QLocale.system().uiLanguages())
        language = next((name for name in preferred if name in ("ko", "en")), "en")
    QLocale.setDefault(QLocale(language))
    application = QCoreApplication.instance()
    assert application
    translator = application.findChild(QTranslator) or QTranslator(application)
    application.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if translator.load(f"qtbase_{language}", folder):
        application.installTranslator(translator)
