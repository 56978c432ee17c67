"""The layout in a narrow window, and the focus in both themes."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QAbstractButton, QLabel

from app.ui.questions import file_dialog
from app.ui.theme import apply_theme
from tests.app.pad.hand import read, write_text

pytestmark = pytest.mark.usefixtures("fake_recognizer")


def box(widget):
    return QRect(widget.mapTo(widget.window(), QPoint()), widget.size())


def lightness(widget):
    image = widget.window().grab(box(widget)).toImage()
    image = image.convertToFormat(QImage.Format.Format_Grayscale8)
    return np.array(image.constBits(), float) / 255


@pytest.fixture
def dressed(qapp):
    palette, sheet, font = qapp.palette(), qapp.styleSheet(), qapp.font()
    yield apply_theme
    qapp.setStyleSheet(sheet)
    qapp.setPalette(palette)
    qapp.setFont(font)


@pytest.mark.parametrize("language", ["en", "ko"])
def test_nothing_overlaps_or_is_cut_off_in_a_narrow_window(dressed, open_window, qapp, language):
    dressed("light")
    window = open_window(language=language)
    for width in (1280, 1100, 960, 760, 640, 1):
        window.resize(width, 700)
        qapp.processEvents()
        assert window.width() <= max(width, 520)
        assert not box(window.side).intersects(box(window.pad) | box(window.keys))
        assert window.pad.viewport().geometry().contains(window.welcome.geometry())
        assert all(window.keys.widgetForAction(key).isVisible() for key in window.keys.actions())


def test_qts_own_file_dialog_speaks_korean_too(open_window, tmp_path):
    dialog = file_dialog(open_window(language="ko"), "", tmp_path)
    texts = [
        each.text() for kind in (QLabel, QAbstractButton) for each in dialog.findChildren(kind)
    ]
    assert any(texts) and not [text for text in texts if text and text.isascii()]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_focus_shows_as_a_ring_even_on_what_is_checked(dressed, open_window, theme):
    dressed(theme)
    window = open_window()
    write_text(window.pad, "가")
    read(window.pad)
    text, checked = window.side.text, window.candidates.choices.buttons[0]
    for widget in (window.pad, text.view, text.copy_button, checked, window.tools.charset):
        window.side.tabBar().setFocus()
        before = lightness(widget)
        widget.setFocus()
        changed = (abs(lightness(widget) - before) > 0.25).sum()
        assert changed > 1.5 * (widget.width() + widget.height()), widget.accessibleName()
