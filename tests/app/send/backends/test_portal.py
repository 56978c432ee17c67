"""The portal back end against a stand-in for the bus. The desktop matrix tries the real one."""

from contextlib import contextmanager

import pytest
from PySide6.QtCore import QMimeData, QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication

from app.send import clipboard
from app.send.backends import dbus, portal
from app.send.sender import Sender
from app.send.typist import Edit

KEYS = {28: "\n", 14: "\b"}


class Desktop(QObject):
    """The bus, the portal behind it, and the program that has the focus."""

    pasting = Signal()

    def __init__(self):
        super().__init__()
        self.answer, self.has_focus, self.in_session = 0, True, False
        self.text, self.tokens, self.held = "", [], set()
        self.pasting.connect(self._paste, Qt.ConnectionType.QueuedConnection)

    def start(self, *_): ...

    subscribe = start

    def get(self, interface, _):
        if interface.name.endswith("Session") and not self.in_session:
            raise dbus.BusError

    def call(self, _, method, signature="", *body):
        if method == "SelectDevices":
            self.tokens.append(body[-1].get("restore_token", ("s", None))[1])
        elif method == "NotifyKeyboardKeycode":
            *_, code, down = body
            (self.held.add if down else self.held.remove)(code)
            if self.held == {42, 110} and self.has_focus:
                self.pasting.emit()
            elif down and self.held == {code}:
                self.text += KEYS.get(code, "")
        return (method,)

    def next_signal(self, request, *_):
        if request != "Start":
            return 0, {"session_handle": ("s", "/session")}
        self.in_session = self.answer == 0
        granted = {"devices": ("u", 1), "restore_token": ("s", f"token{len(self.tokens)}")}
        return None if self.answer is None else (self.answer, granted)

    def _paste(self):
        self.text += QGuiApplication.clipboard().text()


@pytest.fixture
def desktop(qapp, monkeypatch):
    desktop = Desktop()
    monkeypatch.setattr(dbus, "connect", contextmanager(lambda: iter([desktop])))
    monkeypatch.setattr(portal, "FOCUS_RETURN", 0)
    monkeypatch.setattr(clipboard, "TIMEOUT", 0)  # nothing here takes a copy
    return desktop


@pytest.fixture
def sender(desktop):
    sender = Sender([portal.Portal(clipboard.BorrowedClipboard())], 0, desktop)
    yield sender
    sender.finish()
    QGuiApplication.clipboard().clear()


def send(qtbot, sender, text):
    with qtbot.waitSignal(sender.idle):
        sender.send(Edit("", text))


def test_text_and_keys_arrive_in_order_and_the_clipboard_is_given_back(qtbot, desktop, sender):
    copied = QMimeData()
    copied.setText("mine")
    copied.setHtml("<b>mine</b>")
    QGuiApplication.clipboard().setMimeData(copied)
    send(qtbot, sender, "안녕?\b!\n")
    send(qtbot, sender, "흘림")
    assert (desktop.text, desktop.held) == ("안녕?\b!\n흘림", set())
    kept = QGuiApplication.clipboard().mimeData()
    assert (kept.text(), kept.html()) == ("mine", "<b>mine</b>")
    assert len(desktop.tokens) == 1, "it asked twice"


def test_an_ended_session_is_restored_with_the_last_token(qtbot, desktop, sender):
    explained = []
    sender.asking.connect(explained.append)
    for _ in range(3):
        send(qtbot, sender, "\n")
        desktop.in_session = False
    assert (desktop.text, desktop.tokens) == ("\n" * 3, [None, "token1", "token2"])
    assert len(explained) == 1


def test_after_a_refusal_text_is_copied_and_nothing_is_asked_again(qtbot, desktop, sender):
    desktop.answer = 1
    for text in ("하나", "둘"):
        with qtbot.waitSignal(sender.not_typed) as told:
            sender.send(Edit("", text))
        assert QGuiApplication.clipboard().text() == text and "allow" in told.args[0]
    assert (desktop.text, len(desktop.tokens)) == ("", 1)


def test_enter_is_not_pressed_after_text_that_no_one_took(qtbot, desktop, sender, monkeypatch):
    monkeypatch.setattr(portal, "LONGEST_LAG", 0.05)
    desktop.has_focus = False
    send(qtbot, sender, "안녕\n")
    assert (desktop.text, desktop.held) == ("", set())
    assert QGuiApplication.clipboard().text() == "안녕\n"


def test_quitting_waits_for_a_paste_and_not_for_an_answer(qtbot, desktop, sender):
    send(qtbot, sender, "하나")
    sender.send(Edit("", "둘"))
    sender.finish()
    desktop.answer = None
    sender.send(Edit("", "셋"))
    sender.finish()
    assert desktop.text == "하나둘" and not sender.busy
