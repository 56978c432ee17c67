"""Live typing: the other program's text follows the panel's paper, a word at a time."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QPointF, Signal

from app.documents.model import Caret, Document, Gap, Span
from app.documents.rows import Wrapping
from app.pad.pad import Pad
from app.pad.paper.ring import RingLayout
from app.pad.rest_timer import RestTimer
from app.send.backends.base import BACKSPACE
from app.send.outbox import Outbox
from app.send.running_text import (
    Letter,
    before_last_word,
    letters_of,
    settled,
    text_of,
    without_start,
)
from app.send.sender import Sender
from app.send.spot import Spot
from app.send.typist import Edit
from app.settings import Settings
from recognizer.scan.transcript import shared_length

LONG_REST = 2000  # milliseconds, where a word that is typed too early cannot be mended
# How many cells beyond the last character a stroke must begin to be another word's.
GRID_SPACE, RULED_SPACE = 1.0, 0.6


class LiveTyping(QObject):
    settling = Signal()
    """Some readings are about to be fixed, and so to stand."""

    def __init__(self, pad: Pad, spot: Spot, sender: Sender, outbox: Outbox) -> None:
        super().__init__(pad)
        self.enabled = False
        self.rest = Settings.pause
        """In milliseconds."""
        self._pad, self._editor, self._sender, self._outbox = pad, pad.editor, sender, outbox
        self._typed = ""
        """What has been sent of the text on the paper."""
        self._complete = False
        """The pen has left the last word, or rests."""
        self._ended = False
        """And what is written next will be another word."""
        self._grown = False
        """There is more writing, and not just corrections, since the last text was sent."""
        self._begins_character = self._marks_spaces = self._held = False
        self._rest = RestTimer(self)
        self._rest.rested.connect(self._finish_word)
        for surface in (pad.canvas, spot):
            surface.pen_down.connect(self._rest.stop)
            surface.pen_up.connect(self._wait_for_rest)
            surface.written.connect(self._note_stroke)
        pad.canvas.pen_down.connect(self._follow_pen)
        self._editor.changed.connect(self._catch_up)
        self._editor.edited.connect(self._note_edit)
        sender.moved.connect(self._let_go)
        outbox.emptied.connect(self._catch_up)

    def type(self, text: str) -> None:
        """Add text after the last word."""
        self._pad.complete_input()
        self._grown, self._ended = True, text == " " or self._ended
        end = self._caret_after(letters_of(self._editor.page))
        self._editor.replace(Span(end, self._end_of_paper()), text)
        self.go_to_last_word()

    def backspace(self) -> None:
        """Remove the last character on the paper."""
        letters = letters_of(self._editor.page)
        rest, space = letters[:-1], ""
        if is_typed := 0 < len(letters) <= len(self._typed):
            self._typed = self._typed[:-1]
            self._sender.send(Edit("", BACKSPACE, continues=True))  # a key, wherever the caret is
        if rest and rest[-1].is_gap:
            rest, space = rest[:-1], " " * is_typed
        self._editor.replace(Span(self._caret_after(rest), self._end_of_paper()), space)
        self.go_to_last_word()

    def toggle_space(self) -> None:
        """Put a space before the character that was picked, or take away the one that is there."""
        letters, editor = letters_of(self._editor.page), self._editor
        index = next((n for n, each in enumerate(letters) if each.place >= editor.cursor), 0)
        if editor.picked and index:
            index += letters[index].text == " "
            spaced = letters[index - 1].text == " "
            start = self._caret_after(letters[: index - spaced])
            place = letters[index].place if index < len(letters) else None
            stop = Caret(0, *place) if place else self._end_of_paper()
            editor.replace(Span(start, stop), "" if spaced else " ")
        self.go_to_last_word()

    def go_to_last_word(self) -> None:
        """Its candidates are then the ones on offer."""
        caret = self._caret_after([e for e in letters_of(self._editor.page) if e.text != " "])
        self._editor.select(caret, caret)

    def hand_over(self) -> Callable[[Document, str], None]:
        """Return what types the rest of the paper once it is read, and then some keys."""
        deliver = partial(self._send_rest, self._typed, self._grown)
        self.forget()
        return deliver

    def forget(self) -> None:
        """The paper is about to be cleared, which must delete nothing in the program."""
        self._rest.stop()
        self._typed, self._grown, self._ended = "", False, False

    def _send_rest(self, typed: str, grown: bool, document: Document, keys: str) -> None:
        text = text_of(letters_of(document.pages[0]))
        self._send(typed, text, grown)
        self._sender.send(Edit("", keys, continues=bool(text)))

    # When a word is complete

    def _follow_pen(self, point: QPointF) -> None:
        layout = self._pad.canvas.paper_layout
        if not (self.enabled and isinstance(layout, RingLayout)) or self._editor.document.empty:
            return
        ahead, ruled = layout.ahead(point), self._editor.line(self._editor.cursor.line).ruled
        self._begins_character = ruled and ahead > 0
        if ahead > (RULED_SPACE if ruled else GRID_SPACE) and not layout.in_band(point):
            self._ended = True
            self._finish_word()

    def _wait_for_rest(self) -> None:
        if self.enabled:
            self._rest.wait(self.rest if self._sender.can_replace else max(self.rest, LONG_REST))

    def _finish_word(self) -> None:
        self._complete = True
        self._pad.finish()
        self._catch_up()

    def _note_stroke(self) -> None:
        self._complete, self._ended, self._grown = False, False, True
        self._follow_row_start()
        if self._begins_character:  # only a reading shows whether a narrow gap was a space
            self._begins_character = False
            self._pad.finish()

    def _follow_row_start(self) -> None:
        """Whoever has left a row's first cell empty for a space means none where it is filled."""
        (number, index), columns = self._editor.cursor, self._editor.columns
        line = self._editor.line(number)
        if not (self.enabled and columns) or line.ruled or line.overlaid:
            return
        before = line.cell(index - 1)
        if before.gap is Gap.NONE and not before.pinned and self._marks_spaces:
            pinned = replace(before, pinned=True)
            self._editor.amend(0, {number: line.with_cell(index - 1, pinned)})
        elif before.blank and not before.gap and line.cell(index - 2).ink:
            self._marks_spaces |= Wrapping(line, columns).slot_of(index) % columns == 1

    def _note_edit(self) -> None:
        """A stroke is an edit too, but leaves the paper unread until `_note_stroke` is called."""
        self._complete = True
        self._catch_up()

    # Keeping the program up to date

    def _catch_up(self) -> None:
        if not self.enabled or self._held or self._outbox.busy:
            return
        letters = letters_of(self._editor.page)
        earlier = before_last_word(letters)
        if self._complete and self._editor.document.settled:
            typed, self._typed = self._typed, text_of(letters)
            grown, self._grown = self._grown, False
            self._send(typed, self._typed, grown)
            self._settle(letters if self._ended or not self._sender.can_replace else earlier)
        elif not any(letter.cell.stale for letter in earlier):
            typed, text = self._typed, text_of(earlier)
            if text.startswith(typed):
                self._typed = text
                self._send(typed, text, grown=True)
            if self._typed.startswith(text):
                self._settle(earlier)

    def _send(self, typed: str, text: str, grown: bool) -> None:
        """New writing goes apart from corrections, since it is typed even if those are refused."""
        revised, added = (text[: len(typed)], text[len(typed) :]) if grown else (text, "")
        same = shared_length(typed, revised)
        for edit in (Edit(typed[same:], revised[same:], True), Edit("", added, bool(typed))):
            if edit.old or edit.new:
                self._sender.send(edit)

    def _settle(self, letters: Sequence[Letter]) -> None:
        """A word that the writer has seen typed must not change with the words after it."""
        if letters and (lines := settled(self._editor.page, letters[-1].place)):
            self.settling.emit()
            self._held = True
            self._editor.amend(0, lines)
            self._held = False

    def _let_go(self, kept: int) -> None:
        """What was typed before the caret moved is the user's now, and leaves the paper."""
        count = len(self._typed) - kept
        if count > 0 and (letters := letters_of(self._editor.page)[:count]):
            self._typed = self._typed[count:].removeprefix(" ")
            self._editor.reset(Document((without_start(self._editor.page, letters[-1].place),)))

    def _caret_after(self, letters: Sequence[Letter]) -> Caret:
        return self._editor.caret_after(letters[-1].place) if letters else Caret(0, 0, 0)

    def _end_of_paper(self) -> Caret:
        page = self._editor.page
        last = max(0, len(page.lines) - 1)
        return Caret(0, last, len(page.line(last).cells))
