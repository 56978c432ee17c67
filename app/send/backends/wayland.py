"""Typing on Wayland with the virtual keyboard protocol, which sway and its kin have.

The keyboard's key map puts our characters on F13 to F24. wtype takes the letter keys, which a
Korean input method reads by their position, and so turns into jamo.
"""

import os
import socket
import struct
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

from app.send.backends import fcitx
from app.send.backends.base import EVDEV_CODES, NoFocus, Unsupported, keysym_of
from app.send.backends.lease import Lease
from app.send.backends.spare_keys import LOAN, SpareKeys
from app.ui.language import tr

TIMEOUT = 10.0  # seconds

_SPARE_KEYS = [*range(183, 195)]
_KEYBOARDS, _WINDOWS = "zwp_virtual_keyboard_manager_v1", "zwlr_foreign_toplevel_manager_v1"
_DISPLAY = 1  # the one object that exists from the start
# Requests, events and values, as the protocols number them.
_SYNC, _GET_REGISTRY, _BIND, _CREATE_KEYBOARD, _KEYMAP, _KEY = 0, 1, 0, 0, 0, 1
_GLOBAL, _WINDOW, _STATE = 0, 0, 4
_XKB_FORMAT, _ACTIVATED = 1, 2
_XKB_OFFSET = 8  # from an evdev code


class Wayland:
    def __init__(self) -> None:
        self._lease = Lease(_plug_in, LOAN)  # for programs under Xwayland
        self._fcitx = fcitx.suspension()

    def type(self, text: str) -> None:
        with self._lease.use() as (compositor, keyboard, spare):
            if _no_window_is_active(compositor):
                raise NoFocus
            with self._fcitx.use():
                for batch, loans in spare.lend(text):
                    _type(compositor, keyboard, batch, EVDEV_CODES | loans)

    def undisturbed(self) -> None:
        """Wayland tells no program of another's keys and clicks."""

    def close(self) -> None:
        self._lease.wait()
        self._fcitx.wait()


@contextmanager
def _plug_in() -> Iterator[tuple["_Connection", int, SpareKeys]]:
    with closing(_Connection()) as compositor:
        if not {"wl_seat", _KEYBOARDS} <= compositor.globals.keys():
            raise _unsupported()
        manager, seat = compositor.bind(_KEYBOARDS), compositor.bind("wl_seat")
        compositor.request(manager, _CREATE_KEYBOARD, seat, keyboard := compositor.new_id())
        yield compositor, keyboard, SpareKeys(_SPARE_KEYS)


def _type(compositor: "_Connection", keyboard: int, text: str, keys: dict[str, int]) -> None:
    with TemporaryFile(buffering=0) as file:
        size = file.write(_keymap(keys).encode() + b"\0")
        compositor.request(keyboard, _KEYMAP, _XKB_FORMAT, size, descriptor=file.fileno())
    for character in text:
        for down in (True, False):
            milliseconds = int(time.monotonic() * 1000) % 2**32
            compositor.request(keyboard, _KEY, milliseconds, keys[character], down)
    compositor.round_trip()


def _keymap(keys: dict[str, int]) -> str:
    codes = "".join(f"<K{key}> = {key + _XKB_OFFSET};" for key in keys.values())
    symbols = "".join(f"key <K{key}> {{[{keysym_of(c):#x}]}};" for c, key in keys.items())
    return (
        f'xkb_keymap {{ xkb_keycodes "heullim" {{ minimum = 8; maximum = 255; {codes} }};'
        'xkb_types "heullim" { include "complete" }; xkb_compat "heullim" { include "complete" };'
        f'xkb_symbols "heullim" {{ {symbols} }}; }};'
    )


def _no_window_is_active(compositor: "_Connection") -> bool:
    if _WINDOWS not in compositor.globals:
        return False
    manager = compositor.bind(_WINDOWS)
    events = compositor.round_trip()
    windows = {e.words()[0] for e in events if (e.sender, e.opcode) == (manager, _WINDOW)}
    states = (e.words()[1:] for e in events if e.sender in windows and e.opcode == _STATE)
    return not any(_ACTIVATED in state for state in states)


def _unsupported() -> Unsupported:
    return Unsupported(
        tr("This desktop takes no typing.", "이 데스크톱에서는 바로 입력할 수 없습니다.")
    )


class _Event(NamedTuple):
    sender: int
    opcode: int
    arguments: bytes

    def words(self) -> list[int]:
        return memoryview(self.arguments).cast("I").tolist()


class _Connection:
    """Wayland's wire format, over the compositor's Unix socket."""

    def __init__(self) -> None:
        folder, name = (os.environ.get(key, "") for key in ("XDG_RUNTIME_DIR", "WAYLAND_DISPLAY"))
        self.new_id = count(_DISPLAY + 1).__next__
        self._socket = socket.socket(socket.AF_UNIX)
        self._socket.settimeout(TIMEOUT)
        self._incoming = self._socket.makefile("rb")
        self._registry = self.new_id()
        try:
            self._socket.connect(str(Path(folder, name)))
            self.request(_DISPLAY, _GET_REGISTRY, self._registry)
            self.globals = dict(self._announced())
        except OSError as error:
            self.close()
            raise _unsupported() from error

    def close(self) -> None:
        self._incoming.close()
        self._socket.close()

    def bind(self, interface: str) -> int:
        new, version = self.new_id(), 1
        self.request(self._registry, _BIND, self.globals[interface], interface, version, new)
        return new

    def request(
        self, target: int, opcode: int, *arguments: int | str, descriptor: int | None = None
    ) -> None:
        body = b"".join(map(_encoded, arguments))
        message = struct.pack("II", target, (8 + len(body)) << 16 | opcode) + body
        if descriptor is None:
            self._socket.sendall(message)
        else:
            socket.send_fds(self._socket, [message], [descriptor])

    def round_trip(self) -> list[_Event]:
        """Return the events that come until the compositor has dealt with every request."""
        self.request(_DISPLAY, _SYNC, callback := self.new_id())
        events = []
        while (event := self._receive()).sender != callback:
            events.append(event)
        return events

    def _announced(self) -> Iterator[tuple[str, int]]:
        for event in self.round_trip():
            if (event.sender, event.opcode) == (self._registry, _GLOBAL):
                number, length, *_ = event.words()
                yield event.arguments[8 : 8 + length - 1].decode(), number

    def _receive(self) -> _Event:
        if len(header := self._incoming.read(8)) < 8:  # as it does after any error
            raise ConnectionResetError("the compositor has hung up")
        sender, word = struct.unpack("II", header)
        return _Event(sender, word & 0xFFFF, self._incoming.read((word >> 16) - 8))


def _encoded(argument: int | str) -> bytes:
    if isinstance(argument, int):
        return struct.pack("I", argument)
    text = argument.encode() + b"\0"
    return struct.pack("I", len(text)) + text + bytes(-len(text) % 4)
