"""The dialog in which a user adds the digits of their own fonts to the classic engine."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import platformdirs
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidget, QVBoxLayout, QWidget

from app.ui.causes import explain
from app.ui.language import tr
from app.ui.notice import Notice
from app.ui.questions import ask_for_files, file_filter
from app.ui.widgets import button, button_row, note
from prototypes.profile.digit_templates import FONT_SUFFIXES, add_font, list_fonts, remove_font
from recognizer.errors import FileError


class DigitFonts(QDialog):
    def __init__(self, parent: QWidget, profile: Path) -> None:
        super().__init__(parent)
        self.changed = False
        self._profile = profile
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Digits of your own fonts", "내 글꼴의 숫자"))
        purpose = tr(
            "If digits in one font are misread, add the font's file. Its ten digits are kept in"
            " your profile as templates.",
            "어떤 글꼴의 숫자를 자꾸 잘못 읽는다면 그 글꼴 파일을 추가하세요. 숫자 열 개의 모양이"
            " 프로필에 저장됩니다.",
        )
        self.fonts, self.notice = QListWidget(), Notice()
        self.fonts.setAccessibleName(self.windowTitle())
        self.remove = button(tr("Remove", "삭제"), self._remove)
        add = button(tr("Add a font…", "글꼴 추가…"), self._ask_for_font, primary=True)
        column = QVBoxLayout(self)
        for widget in (note(purpose), self.fonts, self.notice):
            column.addWidget(widget)
        column.addLayout(
            button_row(add, self.remove, None, button(tr("Close", "닫기"), self.accept))
        )
        self.resize(420, 300)
        self._list()

    def add(self, font_file: Path) -> None:
        self._change(partial(add_font, self._profile, font_file))

    def _ask_for_font(self) -> None:
        kinds = file_filter(tr("Fonts", "글꼴"), FONT_SUFFIXES)
        folder = platformdirs.user_downloads_path()
        for path in ask_for_files(self, tr("Add a font", "글꼴 추가"), folder, kinds):
            self.add(path)

    def _remove(self) -> None:
        self._change(partial(remove_font, self._profile, self.fonts.currentItem().text()))

    def _change(self, change: Callable[[], object]) -> None:
        self.notice.hide()
        try:
            change()
            self.changed = True
        except FileError as error:
            self.notice.tell(explain(error))
        self._list()

    def _list(self) -> None:
        self.fonts.clear()
        self.fonts.addItems(list_fonts(self._profile))
        self.fonts.setCurrentRow(0)
        self.remove.setEnabled(self.fonts.count() > 0)
