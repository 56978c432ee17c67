import pytest
from PySide6.QtCore import QPointF, Qt

from app.teaching.browser import PrototypeBrowser
from prototypes.writer.writer import standard_strokes
from recognizer.hangul import Role
from tests.app.pad.hand import read, write
from tests.ink import textbook

LEFT = Qt.MouseButton.LeftButton
HIEUT = Role.INITIAL, "ㅎ"


@pytest.fixture
def browse(qtbot, window):
    def browse():
        window.teacher.browser_action.trigger()
        browser = window.findChild(PrototypeBrowser)
        qtbot.waitExposed(browser)
        return browser

    return browse


def click_card(qtbot, browser, number):
    gallery = browser.gallery
    qtbot.mouseClick(
        gallery.viewport(), LEFT, pos=gallery.visualItemRect(gallery.item(number)).center()
    )


def test_every_shipped_prototype_can_be_reached(window, browse):
    browser, seen = browse(), []
    for role in range(len(Role)):
        browser.roles.setCurrentIndex(role)
        for row in range(browser.graphemes.count()):
            browser.graphemes.setCurrentRow(row)
            prototypes = [entry.prototype for entry in browser.gallery.entries]
            assert {(p.role, p.grapheme) for p in prototypes} == {browser.grapheme}
            seen += prototypes
    assert set(seen) == set(window.teacher.recognizer.strings.shipped.prototypes)


def test_the_prototype_that_was_used_comes_first_and_can_be_disabled(qtbot, window, browse, until):
    def winner():
        return window.teacher.recognizer.read(ink).candidates[0].parts[0].prototype

    write(window.pad, textbook("한").strokes)
    read(window.pad, 300)
    ink = window.pad.editor.cell.ink.character()
    used, browser = winner(), browse()
    browser.select(HIEUT)
    until(lambda: browser.gallery.item(0).text() == "shipped\nused 1×")
    assert browser.gallery.entries[0].prototype.id == used
    click_card(qtbot, browser, 0)
    before = browser.gallery.grab().toImage()
    assert not browser.delete.isEnabled()
    qtbot.mouseClick(browser.disable, LEFT)
    until(lambda: browser.disable.text() == "Enable")
    assert winner() != used
    assert browser.gallery.grab().toImage() != before
    qtbot.mouseClick(browser.disable, LEFT)
    until(lambda: winner() == used)


def test_a_lesson_appears_at_once_and_can_be_deleted_and_brought_back(qtbot, window, browse, until):
    browser, lesson = browse(), standard_strokes("한")
    browser.select(HIEUT)
    assert not browser.undo.isEnabled()
    window.teacher.teach([lesson])
    until(lambda: browser.gallery.entries[0].lesson == lesson.id)
    assert len(browser.gallery.entries[0].prototype.strokes) == 3
    click_card(qtbot, browser, 0)
    qtbot.mouseClick(browser.delete, LEFT)
    until(lambda: "0 of yours" in browser.summary.text())
    assert window.teacher.lessons == ()
    qtbot.mouseClick(browser.undo, LEFT)
    until(lambda: "1 of yours" in browser.summary.text())


def test_the_plot_ranks_corrections_and_a_bar_leads_to_its_grapheme(qtbot, window, browse, until):
    for index, (written, meant) in enumerate(("나냐", "나냐", "간감")):
        write(window.pad, textbook(written).strokes, index)
        read(window.pad, 300)
        window.pad.correct(meant)
    browser = browse()
    plot = browser.corrections
    until(lambda: plot.ranking == [((Role.MEDIAL, "ㅑ"), 2), ((Role.FINAL, "ㅁ"), 1)])
    second_bar = plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(1, 0.5)))
    qtbot.mouseClick(plot.viewport(), LEFT, pos=second_bar)
    assert browser.grapheme == (Role.FINAL, "ㅁ")
