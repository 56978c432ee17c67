"""The back ends that cannot run here, against stand-ins for their systems."""

import ctypes
import os
import struct
import sys
from unittest.mock import Mock

import pytest

from app.send.backends import macos, windows
from app.send.backends.base import LEFT, CannotType, NoFocus
from app.send.backends.win32 import Focus, Win32
from tests.desktops.desktop import wait_for

US, THEM = os.getpid(), os.getpid() + 1
MEDIUM, HIGH = 0x2000, 0x3000


@pytest.fixture
def system():
    system = Mock(Win32, get_integrity=lambda _: MEDIUM)
    system.get_focus.return_value = Focus(1, "Notepad", THEM)
    system.get_keys_down.return_value = {0x15}  # the 한/영 key never comes up
    system.get_pointer.return_value = (0, 0), US
    system.is_button_down.return_value = False
    return system


@pytest.mark.skipif(ctypes.sizeof(ctypes.c_void_p) != 8, reason="the layout is that of 64 bits")
def test_windows_gets_each_character_by_itself_in_utf16_units(system, monkeypatch):
    monkeypatch.setattr(ctypes, "CDLL", Mock(return_value=(user32 := Mock())))
    system.send, user32.SendInput.side_effect = Win32().send, lambda count, *_: count
    windows.Windows(system).type(f"한😀\n{LEFT}")
    counts, inputs, sizes = zip(*(x.args for x in user32.SendInput.call_args_list), strict=True)
    assert (counts, set(sizes)) == ((2, 4, 2, 2), {40})
    events = list(struct.iter_unpack("<I4xHHI24x", b"".join(map(bytes, inputs))))
    units = [(1, 0, unit, 4) for unit in (0xD55C, 0xD83D, 0xDE00)]
    assert events[::2] == [*units, (1, 13, 0, 0), (1, 0x25, 0, 1)]
    assert events[1::2] == [(*event[:3], event[3] | 2) for event in events[::2]]


def test_windows_notices_keys_that_were_blocked(system):
    system.send.return_value = False
    with pytest.raises(CannotType):
        windows.Windows(system).type("가")


@pytest.mark.parametrize("level", [HIGH, None])
def test_windows_sends_nothing_to_what_may_be_an_administrators_program(system, level):
    system.get_integrity = {US: MEDIUM, THEM: level}.get
    with pytest.raises(CannotType, match="administrator"):
        windows.Windows(system).type("가")
    system.send.assert_not_called()


@pytest.mark.parametrize("focus", [None, Focus(1, "Progman", THEM)])
def test_windows_sends_nothing_to_no_program(system, focus):
    system.get_focus.return_value = focus
    with pytest.raises(NoFocus):
        windows.Windows(system).type("가")
    system.send.assert_not_called()


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("get_focus", Focus(2, "Notepad", THEM)),
        ("get_keys_down", {0x15, 0x24}),
        ("get_pointer", ((9, 9), THEM)),
    ],
)
def test_windows_watches_the_focus_the_keys_and_the_pointer(system, question, answer):
    backend = windows.Windows(system)
    assert not backend.undisturbed()
    backend.type("가")
    system.get_pointer.return_value, system.is_button_down.return_value = ((5, 5), US), True
    looks = system.get_pointer.call_count
    assert wait_for(lambda: system.get_pointer.call_count > looks + 2) and backend.undisturbed()
    getattr(system, question).return_value = answer
    assert wait_for(lambda: not backend.undisturbed())


@pytest.fixture
def mac(monkeypatch):
    """One stand-in for all three frameworks. `told` is what the program in front tells."""
    mac = Mock(told={"AXFocusedWindow": 1, "AXFocusedUIElement": 2, "AXSelectedTextRange": (5, 0)})
    mac.front = mac.NSWorkspace.sharedWorkspace().frontmostApplication()
    mac.AXValueGetValue = lambda span, *_: (True, span)
    mac.AXUIElementCopyAttributeValue = lambda _, name, __: (
        name not in mac.told,
        mac.told.get(name),
    )
    for name in ("AppKit", "ApplicationServices", "Quartz"):
        monkeypatch.setitem(sys.modules, name, mac)
    monkeypatch.setattr(macos, "LAG", 0)
    return mac


def test_macos_posts_each_character_down_and_up(mac):
    macos.MacOS().type("😀\b")
    made = [call.args[1:] for call in mac.CGEventCreateKeyboardEvent.call_args_list]
    assert made == [(0, True), (0, False), (0x33, True), (0x33, False)]
    assert mac.CGEventKeyboardSetUnicodeString.call_args.args[1:] == (2, "😀")
    assert mac.CGEventPost.call_count == 4


def test_macos_asks_for_permission_instead_of_losing_the_text(mac):
    mac.AXIsProcessTrusted.return_value = False
    with pytest.raises(CannotType, match="Accessibility"):
        macos.MacOS().type("가")


def test_macos_types_neither_into_heullim_nor_into_no_window(mac):
    for process, told in ((US, mac.told), (THEM, {})):
        mac.front.processIdentifier.return_value, mac.told = process, told
        with pytest.raises(NoFocus):
            macos.MacOS().type("가")
    mac.CGEventPost.assert_not_called()


def test_macos_compares_the_caret_with_where_the_text_must_leave_it(mac):
    (backend := macos.MacOS()).type("\b가나다")
    for field, span in ((2, (6, 0)), (2, (7, 1)), (3, (7, 0)), (2, (7, 0))):
        mac.told |= {"AXFocusedUIElement": field, "AXSelectedTextRange": span}
        assert backend.undisturbed() == ((field, span) == (2, (7, 0)))
    del mac.told["AXSelectedTextRange"]
    backend.type("라")
    assert backend.undisturbed() is None
