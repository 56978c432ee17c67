"""The back ends that cannot run here, against stand-ins for their systems."""

import ctypes
import struct
from unittest.mock import Mock

import pytest

from app.send.backends.base import CannotType
from app.send.backends.macos import MacOS
from app.send.backends.windows import Windows


@pytest.mark.skipif(ctypes.sizeof(ctypes.c_void_p) != 8, reason="the layout is that of 64 bits")
def test_windows_gets_utf16_units_in_input_structures():
    user32 = Mock(SendInput=Mock(return_value=8))
    Windows(user32).type("한😀\n")
    _, inputs, size = user32.SendInput.call_args.args
    assert size == 40
    events = list(struct.iter_unpack("<I4xHHI24x", bytes(inputs)))
    assert events[::2] == [(1, 0, 0xD55C, 4), (1, 0, 0xD83D, 4), (1, 0, 0xDE00, 4), (1, 13, 0, 0)]
    assert events[1::2] == [(*event[:3], event[3] | 2) for event in events[::2]]


def test_windows_notices_keys_that_were_blocked():
    with pytest.raises(CannotType):
        Windows(Mock(SendInput=Mock(return_value=0))).type("가")


def test_macos_posts_each_character_down_and_up():
    quartz = Mock()
    MacOS(quartz).type("한\b")
    made = [call.args[1:] for call in quartz.CGEventCreateKeyboardEvent.call_args_list]
    assert made == [(0, True), (0, False), (0x33, True), (0x33, False)]
    assert quartz.CGEventKeyboardSetUnicodeString.call_args.args[1:] == (1, b"\x5c\xd5")
    assert quartz.CGEventPost.call_count == quartz.CFRelease.call_count == 4


def test_macos_asks_for_permission_instead_of_losing_the_text():
    with pytest.raises(CannotType):
        MacOS(Mock(AXIsProcessTrusted=Mock(return_value=False))).type("가")
