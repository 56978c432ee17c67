"""The free page, written on with the emulated pen and read by the shipped models."""

from itertools import chain
from random import Random

import numpy as np
import pypdfium2
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from app.documents import storage
from app.imports.toolbox import Mode
from app.teaching.teacher import Teacher
from app.window import main_window
from prototypes.synthetic.augmentation import extent
from recognizer.ink.model import Character
from recognizer.online.lines.written import CutCandidate, WrittenCharacter
from recognizer.online.reader import Recognizer
from recognizer.online.results import Reading
from recognizer.scan.results import Box
from tests import marks, sketches
from tests.app.imports.reviewer import LEFT, settle
from tests.app.imports.writer import box_of, draw, lasso, read, tap, write
from tests.app.pad.hand import Eraser, Pen
from tests.app.window.user import press
from tests.notes_pdf import handwriting
from tests.paper import PROSE
from tests.scan_files import save_pages

pytestmark = pytest.mark.usefixtures("gate", "real_recognizer")

LAST_LINE = {"내일": 150, "저녁": 330, "학교에서": 510, "만나요": 810}
TURNS = np.linspace(0, 6 * np.pi, 120)
SPIRAL = np.column_stack([np.cos(TURNS), np.sin(TURNS)]) * (40 + 5 * TURNS[:, None]) + (1100, 620)


@pytest.fixture
def real_recognizer(monkeypatch, recognizer):
    def start(teacher):
        teacher.learning_action.setChecked(False)
        teacher.worker.set_recognizer(recognizer)

    monkeypatch.setattr(Teacher, "start", start)
    monkeypatch.setattr(main_window, "warm_up", lambda _: None)


@pytest.fixture
def page(open_window):
    window = open_window()
    window.settings.change(pause=200)
    press(window, "Alt+Shift+F")
    return window


def correct(window, old, new):
    tap(window, old)
    window.pad.correct(new)


def save(window, path):
    window.controller.save_to(path)
    window.controller.file_queue.wait()
    return path


def colour_at(window, x, y):
    canvas = window.import_view.picture
    return canvas.viewport().grab().toImage().pixelColor(canvas.mapFromScene(QPointF(x, y)))


def test_the_grid_comes_first_and_gives_way_while_it_is_empty(open_window):
    window = open_window()
    assert window.pad.isVisible()
    press(window, "Alt+Shift+S")
    assert window.import_view.isVisible() and len(window.editor.document.pages) == 1
    assert not window.controller.modified and window.tools.ruling.currentText() == "Squared paper"
    write(window, "학교")
    press(window, "Ctrl+G")
    assert window.pad.isVisible() and len(window.editor.document.pages) == 2


def test_text_grows_as_one_writes_anywhere_at_any_size_and_all_can_be_undone(page):
    write(page, "오늘 회의", top=500, size=45)
    assert read(page) == "오늘 회의"
    write(page, "학교", left=400, top=80, size=130)
    assert read(page).split() == ["학교", "오늘", "회의"] and page.editor.cell.text == "교"
    assert page.windowTitle().startswith("학교")
    while page.editor.free_ink:
        page.editor.undo()
    assert read(page) == "" and not page.controller.modified


def test_only_the_line_that_changed_is_read_again(page, monkeypatch):
    write(page, "오늘 회의")
    write(page, "학교", top=400)
    read(page)
    lines, read_words = [], Recognizer.read_line
    monkeypatch.setattr(Recognizer, "read_line", lambda *a: lines.append(a) or read_words(*a))
    write(page, "가요", left=360, top=400)
    assert read(page) == "오늘 회의\n\n학교 가요" and len(lines) == 1


def test_a_correction_survives_writing_near_it_and_moves_with_its_ink(page):
    write(page, "오늘 회의")
    correct(page, "늘", "눌")
    write(page, "취소", left=520)
    write(page, "학교", top=160)
    assert read(page).splitlines() == ["학교", "오눌 회의 취소"]
    lasso(page, word := box_of(page, "오눌"))
    draw(page, [word[:2], (word.left, word.top + 150), (word.left, word.top + 300)])
    assert {"학교", "회의 취소", "오눌"} <= set(read(page).splitlines())
    assert box_of(page, "오눌") == word.moved(0, 300)


def test_a_correction_ends_with_the_ink_that_it_was_for(page):
    write(page, "오늘 회의")
    correct(page, "의", "위")
    left, top, right, bottom = box_of(page, "위")
    rows = np.linspace(top, bottom, 9)
    draw(page, [(x, y) for y in rows for x in (left + 12, right)], tool=Eraser)
    write(page, "    사")
    assert read(page) == "오늘 회사"
    for _ in range(len(handwriting("사")) + 1):  # the whole sweep is one step
        page.editor.undo()
    assert read(page) == "오늘 회위"


def test_a_tap_on_a_word_offers_its_candidates_and_a_tap_beside_it_is_a_dot(page):
    write(page, "오늘 회의")
    count = len(page.editor.free_ink)
    tap(page, "회")
    first, rival = page.candidates.choices.buttons[:2]
    assert first.text() == "회" and len(page.editor.free_ink) == count
    chosen = rival.text()
    QTest.mouseClick(rival, LEFT)
    assert read(page) == f"오늘 {chosen}의"
    draw(page, [[900, 300]])
    assert len(page.editor.free_ink) == count + 1


def test_ink_has_its_colour_and_pressure_and_a_highlight_lies_under_it(page):
    page.import_view.pen_options.colours["red"].click()
    page.import_view.pen_options.widths["bold"].click()
    canvas = page.import_view.picture
    pen, at = Pen(canvas.viewport()), lambda x: canvas.viewportTransform().map(QPointF(x, 420))
    pen.press(at(200), pressure=0.1)
    for x in range(220, 800, 20):
        pen.move(at(x), pressure=0.1 if x < 500 else 1.0)
    assert colour_at(page, 700, 420).red() > 2 * colour_at(page, 700, 420).green(), (
        "while it is wet"
    )
    pen.release(at(800))
    press(page, "Alt+Shift+D")
    draw(page, [(600, 380), (600, 460)])
    light, heavy = (
        sum(colour_at(page, x, y).green() < 150 for y in range(405, 435)) for x in (300, 700)
    )
    assert heavy > 1.5 * light and colour_at(page, 600, 420) == colour_at(page, 700, 420)
    marked = colour_at(page, 600, 445)
    assert marked.red() > 240 > 200 > marked.blue()
    press(page, "Ctrl+Z")
    assert colour_at(page, 600, 445) == colour_at(page, 700, 445)


def test_the_lasso_copies_ink_as_ink_or_as_text_and_deletes_it(page):
    write(page, "오늘 회의")
    lasso(page, box_of(page, "회의"))
    page.import_view.lasso_options.text.click()
    assert QGuiApplication.clipboard().text() == "회의"
    press(page, "Ctrl+X")
    assert read(page) == "오늘"
    press(page, "Ctrl+Return")
    press(page, "Ctrl+V")
    assert read(page) == "회의" and len(page.editor.free_ink) == len(handwriting("회의"))
    press(page, "Del")
    assert read(page) == "" and not page.editor.free_ink
    QGuiApplication.clipboard().clear()


def test_the_lasso_says_what_is_a_drawing_and_what_is_writing(page):
    write(page, "오늘 회의")
    draw(page, SPIRAL)
    lasso(page, box_of(page, "회의"))
    assert read(page) == "오늘 회의"
    page.import_view.lasso_options.drawing.click()
    assert read(page) == "오늘"
    page.import_view.lasso_options.writing.click()
    assert read(page) == "오늘 회의"
    lasso(page, Box(900, 450, 1300, 790))
    page.import_view.lasso_options.writing.click()
    assert len(read(page).split()) == 3


def test_a_page_of_notes_comes_back_as_markdown(page, open_window, tmp_path):
    write(page, "오늘 회의", top=80, size=100)
    write(page, "- 과일 사기", top=250)
    write(page, "- 사과", left=240, top=340)
    write(page, "- 감사", top=430)
    draw(page, *sketches.moved(sketches.HOUSE, 200, 580, 2.8))
    before, struck, after, last = (handwriting(*each, 1020, 64) for each in LAST_LINE.items())
    draw(page, *before, *struck, *after, *last)
    assert read(page).endswith("내일 저녁 학교에서 만나요")
    draw(page, *marks.lines_through(*np.array(extent(struck)), Random(1)))
    draw(page, *chain(*marks.insertion(after, handwriting("다시", size=64), last, Random(4))))
    tap(page, "감")
    QTest.mouseClick(next(b for b in page.candidates.choices.buttons if b.text() == "검"), LEFT)
    saved = save(page, tmp_path / "a.heullim")
    assert page.close()
    settle(again := open_window(saved)).exporter.export("markdown", tmp_path / "a.md")
    settle(again)
    (picture,) = (tmp_path / "a.assets").iterdir()
    assert (tmp_path / "a.md").read_text("utf-8") == (
        "# 오늘 회의\n\n- 과일 사기\n  - 사과\n- 검사\n\n"
        f"![](a.assets/{picture.name})\n\n내일 학교에서 다시 만나요\n"
    )


def test_ink_stays_under_the_pen_when_the_page_is_zoomed_and_scrolled(page):
    canvas = page.import_view.picture
    canvas.zoom(2)
    canvas.centerOn(QPointF(1000, 1500))
    write(page, "학교", left=950, top=1480)
    assert read(page) == "학교"
    assert box_of(page, "학교")[:2] == pytest.approx((955, 1485), abs=12)


def test_the_last_document_opens_again_with_ink_that_was_not_read_yet(page, open_window, tmp_path):
    write(page, "오늘 회의")
    correct(page, "늘", "눌")
    write(page, "학교", top=400)
    before = [each.points for each in page.editor.free_ink.strokes]
    saved = save(page, tmp_path / "a.heullim")
    assert storage.load(saved).document.pages[0].has_unread_ink and page.close()
    again = open_window()
    assert read(again) == "오눌 회의\n\n학교" and again.controller.path == saved
    assert all(map(np.array_equal, before, (each.points for each in again.editor.free_ink.strokes)))
    again.controller.new()
    assert again.close() and open_window().editor.page.imported.paper


def test_unsaved_ink_and_its_corrections_outlast_a_crash(page, open_window):
    write(page, "오늘 회의")
    correct(page, "늘", "눌")
    press(page, "Ctrl+Return")
    write(page, "학교")
    read(page)
    page.shut_down(keep_unsaved=True)
    read(after := open_window())
    assert after.editor.text == "오눌 회의\n\n학교"


@pytest.mark.parametrize("suffix", [".pdf", ".png"])
def test_notes_over_an_imported_page_join_its_text_and_its_pdf(open_window, tmp_path, suffix):
    window = open_window(save_pages(tmp_path / f"책{suffix}", [PROSE[0], "", ""]))
    assert read(window) == PROSE[0] and window.toolbox.mode is Mode.LASSO
    correct(window, PROSE[0][0], "x")
    window.do.tools.actions()[0].trigger()
    window.import_view.pen_options.colours["red"].click()
    height = window.editor.page.imported.reading.size[1]
    write(window, "학교", left=30, top=0.6 * height, size=0.2 * height)
    lines = [f"x{PROSE[0][1:]}", "학교"]
    assert read(window).split("\n\n") == lines
    press(window, "F9")
    assert read(window).split("\n\n") == lines
    window.open(save(window, tmp_path / "a.heullim"))
    settle(window).exporter.export("pdf", tmp_path / "out.pdf")
    settle(window)
    (exported,) = pypdfium2.PdfDocument(tmp_path / "out.pdf")
    assert exported.get_textpage().get_text_range().splitlines() == lines
    pixels = exported.render(3, rev_byteorder=True).to_numpy().astype(int)
    red = (pixels[..., 0] - pixels[..., 1] > 60).any(axis=1).nonzero()[0] / len(pixels)
    assert (red[0], red[-1]) == pytest.approx((0.6, 0.8), abs=0.04)
    assert (pixels[: len(pixels) // 2].max(axis=2) < 100).any(), "the print is gone"


def test_a_word_is_offered_in_another_cut(page, monkeypatch):
    def as_one(_, word, __):
        numbers = tuple(range(len(word.strokes)))
        whole = WrittenCharacter(Character(word.strokes), numbers, Reading.certain("뭉"))
        return [CutCandidate([whole], 0.3)]

    monkeypatch.setattr(Recognizer, "rival_cuts", as_one)
    write(page, "오늘 회의 취소")
    tap(page, "회")
    settle(page, lambda: "뭉" in page.pad.words.offered)
    page.pad.words.choose(page.pad.words.offered.index("뭉"))
    assert read(page) == "오늘 뭉 취소"
    page.editor.undo()
    assert read(page) == "오늘 회의 취소"
