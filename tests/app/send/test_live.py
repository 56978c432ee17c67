"""Live typing. The typist shows a Backspace as \\b, so each test sees all that was deleted."""

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QGuiApplication

from app.send import live, sender
from app.send.backends.base import DOWN, LEFT, TAB, CannotType
from app.send.typist import Edit, Typist, without_backspaces
from tests.app.pad.fake import strokes_for
from tests.app.pad.hand import Mouse, Pen, draw_on_row, read
from tests.app.send.test_panel import click, tap

NEVER = 600_000  # milliseconds


@pytest.fixture(autouse=True)
def pen_rests_only_when_told(settings, monkeypatch):
    settings.change(pause=NEVER)
    monkeypatch.setattr(sender, "WATCH_EVERY", 5)


def write(panel, text, column=0):
    """Write from a column on, going round the row."""
    columns = panel.pad.canvas.paper_layout.columns
    for offset, character in enumerate(text):
        for stroke in strokes_for(character) if character != " " else ():
            draw_on_row(panel.pad, 0, [(x + (column + offset) % columns, y) for x, y in stroke])


def write_on_spot(panel, text):
    square = panel.spot.square
    for stroke in (stroke for character in text for stroke in strokes_for(character)):
        Mouse(panel.spot).draw([square.topLeft() + QPointF(*p) * square.width() for p in stroke])


def rest(panel):
    for timer in (panel.live._rest, panel.spot._rest):
        if timer.isActive():
            timer.rested.emit()
    read(panel.pad)


def pick(panel, text):
    box = next(box for letter, box in panel.recent.boxes() if letter.text == text)
    Mouse(panel.recent).tap(box.center())


@pytest.fixture
def choose(qtbot, panel):
    def choose(word):
        qtbot.waitUntil(lambda: word in panel.pad.words.offered)
        tap(next(key for key in panel.candidates.words.buttons if key.text() == word))

    return choose


@pytest.mark.parametrize("ruled", [False, True])
def test_a_word_is_typed_when_the_next_is_begun_or_the_pen_rests(panel, settings, arrives, ruled):
    settings.change(panel_ruled=ruled)
    write(panel, "가나")
    pen, row = Pen(panel.pad.canvas), panel.pad.canvas.paper_layout.row_rect(0)
    start = row.topLeft() + QPointF(3.2, 0.2) * row.height()
    pen.press(start)
    arrives("가나")
    pen.move(start + QPointF(0.6 * row.height(), 0))
    pen.release(start + QPointF(0.6 * row.height(), 0))
    rest(panel)
    arrives("가나 가")
    write(panel, "나  다", 4)
    read(panel.pad)
    arrives("가나 가나")
    rest(panel)
    arrives("가나 가나 다")


def test_the_pen_rests_by_the_clock_too(panel, settings, arrives):
    settings.change(pause=1)
    write(panel, "가")
    arrives("가")


def test_a_late_stroke_mends_its_syllable(panel, arrives):
    write(panel, "나가")
    rest(panel)
    draw_on_row(panel.pad, 0, [(1.2, 0.8), (1.8, 0.8)])
    rest(panel)
    arrives("나가\b나")


@pytest.mark.parametrize("ruled", [False, True])
def test_the_writer_goes_round_and_nothing_moves(qtbot, panel, settings, typist, ruled):
    settings.change(panel_ruled=ruled)
    before, column = panel.pad.canvas.geometry(), 0
    columns = panel.pad.canvas.paper_layout.columns
    # The fake takes a full row that ends in 다 for the end of a word, and any other for none.
    rows = "가" * columns, "나 " + "나" * (columns - 3) + "다", "가나 가나가", "나"
    for row in rows:
        for column, character in enumerate(row):
            write(panel, character, column)
            read(panel.pad)
    rest(panel)
    text = "{}{} {} {}".format(*rows)
    qtbot.waitUntil(lambda: without_backspaces(typist.typed) == text)
    assert panel.pad.canvas.geometry() == before


def test_no_space_is_guessed_for_a_writer_who_leaves_a_cell_for_it(qtbot, panel, typist):
    columns = panel.pad.canvas.paper_layout.columns
    text = "가" * columns + " " + "가" * (columns - 2) + "다가"
    write(panel, text)
    rest(panel)
    qtbot.waitUntil(lambda: without_backspaces(typist.typed) == text)


def test_a_typed_word_does_not_change_with_the_next(panel, arrives, monkeypatch):
    def in_context(readings, _):
        return [each if len(readings) < 3 else each.certain("사") for each in readings[:1]] + [
            *readings[1:]
        ]

    monkeypatch.setattr(panel.pad.worker.recognizer, "in_context", in_context)
    write(panel, "가")
    rest(panel)
    write(panel, "나", 2)
    rest(panel)
    arrives("가 나")


def test_one_tap_replaces_the_last_word_and_two_an_earlier_one(panel, arrives, choose):
    write(panel, "다나 가나")
    rest(panel)
    choose("가러")
    arrives("다나 가나\b러")
    pick(panel, "다")
    choose("러나")
    arrives("다나 가나\b러" + "\b" * 5 + "러나 가러")
    click(panel, "space")
    choose("가나")
    arrives("다나 가나\b러" + "\b" * 5 + "러나 가러 \b\b나 ")


def test_a_space_is_put_in_and_taken_out(qtbot, panel, typist):
    write(panel, "가나 다")
    rest(panel)
    for picked, text in (("나", "가 나 다"), ("다", "가 나다"), (" ", "가나다")):
        pick(panel, picked)
        click(panel, "gap")
        qtbot.waitUntil(lambda text=text: without_backspaces(typist.typed) == text)


def test_keys_follow_the_last_word_and_make_no_second_space(panel, arrives):
    write(panel, "가")
    tap(panel.common_signs.keys[","])
    click(panel, "space")
    write(panel, "나", 5)
    click(panel, "enter")
    write(panel, "다", 3)
    click(panel, "left")
    arrives(f"가, 나\n다{LEFT}")
    assert not panel.keys["undo"].isEnabled()


@pytest.mark.parametrize("caret_stayed", [True, None])
def test_backspace_is_one_key_for_each_typed_character(panel, typist, arrives, caret_stayed):
    typist.caret_stayed = caret_stayed
    write(panel, "가 나")
    rest(panel)
    write(panel, "다", 3)
    for _ in range(5):  # the first takes what was never typed, and the last the user's own text
        click(panel, "backspace")
    arrives("가 나\b\b\b\b")
    assert panel.keys["backspace"].autoRepeat()


def stop_watching(panel):
    panel.courier._watch.timeout.disconnect()
    panel.courier._thread.wait()


class TestAfterTheCaretHasMoved:
    @pytest.fixture(autouse=True)
    def word(self, qtbot, panel, arrives):
        write(panel, "가나")
        rest(panel)
        arrives("가나")
        qtbot.waitUntil(lambda: bool(panel.pad.words.offered) and not panel.courier.busy)

    def test_the_typed_words_leave_the_paper(self, qtbot, panel, typist, arrives):
        write(panel, "다", 2)
        typist.caret_stayed = False
        qtbot.waitUntil(lambda: "가" not in panel.pad.editor.text)
        rest(panel)
        arrives("가나다")
        assert not panel.keys["undo"].isEnabled()

    @pytest.mark.parametrize("caret_stayed", [False, None])
    def test_a_correction_deletes_nothing(self, qtbot, panel, typist, arrives, caret_stayed):
        stop_watching(panel)  # or the word may leave the paper before its correction is sent
        typist.caret_stayed = caret_stayed
        with qtbot.waitSignal(panel.courier.not_replaced):
            panel.pad.words.choose(1)
        assert panel.notice.isVisible() and typist.typed == "가나"

    def test_new_writing_is_typed_though_its_correction_is_not(self, panel, typist, arrives):
        typist.caret_stayed = None
        draw_on_row(panel.pad, 0, [(1.2, 0.8), (1.8, 0.8)])
        write(panel, "가", 2)
        rest(panel)
        arrives("가나가")

    def test_the_next_word_has_no_space_and_can_be_replaced(self, panel, typist, arrives, choose):
        stop_watching(panel)  # so that the move is found only as that word is typed
        typist.caret_stayed = False
        write(panel, "나가", 3)
        rest(panel)
        arrives("가나나가")
        choose("나러")
        arrives("가나나가\b러")


def test_a_word_is_held_back_longer_where_it_cannot_be_mended(qtbot, panel, typist, settings):
    typist.caret_stayed = None
    click(panel, "space")
    qtbot.waitUntil(lambda: not panel.courier.can_replace)
    settings.change(pause=200)
    write(panel, "가", 1)
    assert panel.live._rest.interval() == live.LONG_REST


@pytest.mark.parametrize("between", ["\n", TAB, LEFT, "😀", "♥\ufe0f"])
def test_nothing_is_deleted_across_a_key_or_an_emoji(typist, between):
    hand = Typist([typist])
    hand.apply(Edit("", f"가{between}나"))
    assert hand.apply(Edit(f"{between}나", "다")).refused
    assert not hand.apply(Edit("나", "다")).refused
    assert typist.typed == f"가{between}나\b다"


def test_words_that_cannot_be_typed_gather_on_the_clipboard(qtbot, panel, typist, choose):
    def copied(text):
        qtbot.waitUntil(lambda: QGuiApplication.clipboard().text() == text)

    typist.trouble = CannotType("no way")
    write(panel, "다")
    rest(panel)
    copied("다")
    write(panel, "가나", 2)
    rest(panel)
    copied("다 가나")
    pick(panel, "가")
    choose("가러")
    copied("다 가러")


def test_closing_types_the_last_word(qtbot, panel, typist):
    write(panel, "가 나")
    with qtbot.waitSignal(panel.closed):
        click(panel, "close")
    assert typist.typed == "가 나"


class TestTheKeypad:
    def press(self, panel, page, *keys):
        if page:
            tap(panel.keypad.tabs.keys[page])
        for key in keys:
            QGuiApplication.processEvents()  # the keys are laid out
            tap(panel.keypad.keys[key])

    def test_every_page_types(self, panel, arrives):
        click(panel, "keypad")
        self.press(panel, "digits", *"010-")
        self.press(panel, "letters", "a", "Aa", "B")
        self.press(panel, "signs", "▶", "⑤")
        self.press(panel, "emoticons", "ㅠㅠ")
        self.press(panel, "speller", "ㄸ", "또", "똠", "ㅋ", "OK")
        self.press(panel, "arrows", "Tab", DOWN)
        arrives(f"010-aB⑤ㅠㅠ똠ㅋ{TAB}{DOWN}")

    def test_the_speller_and_hanja_replace_in_the_program(self, panel, arrives):
        write(panel, "가사")
        rest(panel)
        pick(panel, "가")
        tap(panel.candidates.choices.other)
        self.press(panel, "", "하", "하", "학")
        arrives("가사\b\b학사")
        assert panel.isVisible() and panel.pad.isVisible()
        click(panel, "keypad")
        self.press(panel, "hanja")
        self.press(panel, "", next(key for key in panel.keypad.keys if key.startswith("學士")))
        arrives("가사\b\b학사\b\b學士")


class TestTheSpot:
    @pytest.fixture(autouse=True)
    def spot(self, panel):
        self.width = panel.width()
        click(panel, "spot")
        QGuiApplication.processEvents()

    def test_the_panel_is_small_only_while_it_has_it(self, panel):
        assert panel.width() < self.width / 2
        click(panel, "spot")
        assert panel.width() == self.width

    def test_a_late_stroke_mends_and_a_rest_may_be_a_space(self, panel, arrives):
        write_on_spot(panel, "나가나")
        rest(panel)
        arrives("나가나")
        corner, size = panel.spot.square.topLeft(), panel.spot.cell_size
        Mouse(panel.spot).draw([corner + QPointF(x, 0.8) * size for x in (0.2, 0.8)])
        for text in ("", "가", "나"):
            write_on_spot(panel, text)
            rest(panel)
        arrives("나가나\b다 가나")

    def test_keys_keep_their_place_among_unread_ink(self, panel, arrives):
        panel.pad.worker.recognizer.gate.clear()
        for text, key in (("가나", "space"), ("다가", "enter")):
            write_on_spot(panel, text)
            click(panel, key)
        panel.pad.worker.recognizer.gate.set()
        arrives("가나 다가\n")

    def test_older_ink_fades(self, panel):
        write_on_spot(panel, "다나가")
        read(panel.pad)
        last, *before = (opacity for _, opacity in panel.spot._opacities().values())
        assert last == 1 and len(before) == 2 and max(before) < 0.3
