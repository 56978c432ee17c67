"""Wayland's wire format, over the compositor's Unix socket."""

import os
import socket
import struct
from collections import deque
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple

from app.send.backends.base import Unsupported
from app.ui.language import tr

TIMEOUT = 10.0  # seconds

_DISPLAY = 1  # the one object that exists from the start
_SYNC, _GET_REGISTRY, _BIND, _GLOBAL = 0, 1, 0, 0
_FIRST_SERVER_ID = 0xFF000000
_MOST_DESCRIPTORS = 28  # that libwayland sends at once


def unsupported() -> Unsupported:
    return Unsupported(
        tr("This desktop takes no typing.", "이 데스크톱에서는 바로 입력할 수 없습니다.")
    )


class Event(NamedTuple):
    sender: int
    opcode: int
    arguments: bytes

    @property
    def is_from_new_object(self) -> bool:
        """Whether the compositor made its sender."""
        return self.sender >= _FIRST_SERVER_ID

    def words(self) -> list[int]:
        return memoryview(self.arguments).cast("I").tolist()

    def text(self, word: int = 0) -> str:
        """Return the string that begins at that word."""
        content = self.arguments[4 * word + 4 :][: self.words()[word] - 1]
        return content.decode(errors="surrogateescape")


class Compositor:
    def __init__(self) -> None:
        folder, name = (os.environ.get(key, "") for key in ("XDG_RUNTIME_DIR", "WAYLAND_DISPLAY"))
        self.new_id = count(_DISPLAY + 1).__next__
        self._socket = socket.socket(socket.AF_UNIX)
        self._socket.settimeout(TIMEOUT)
        self._incoming, self._descriptors = bytearray(), deque[int]()
        self._registry = self.new_id()
        try:
            self._socket.connect(str(Path(folder, name)))
            self.request(_DISPLAY, _GET_REGISTRY, self._registry)
            self._globals = dict(self._announced())
        except OSError as error:
            self.close()
            raise unsupported() from error

    def close(self) -> None:
        self._socket.close()
        while self._descriptors:
            os.close(self.take_descriptor())

    def has(self, interface: str, version: int = 1) -> bool:
        return interface in self._globals and self._globals[interface][1] >= version

    def bind(self, interface: str, version: int = 1) -> int:
        new, (number, _) = self.new_id(), self._globals[interface]
        self.request(self._registry, _BIND, number, interface, version, new)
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

    def round_trip(self) -> list[Event]:
        """Return the events that come until the compositor has dealt with every request."""
        self.request(_DISPLAY, _SYNC, callback := self.new_id())
        events = []
        while (event := self.receive()).sender != callback:
            events.append(event)
        return events

    def receive(self, forever: bool = False) -> Event:
        self._socket.settimeout(None if forever else TIMEOUT)
        sender, word = struct.unpack("II", self._read(8))
        return Event(sender, word & 0xFFFF, self._read((word >> 16) - 8))

    def take_descriptor(self) -> int:
        """They come beside the events, in the same order."""
        return self._descriptors.popleft()

    def _announced(self) -> Iterator[tuple[str, tuple[int, int]]]:
        for event in self.round_trip():
            if (event.sender, event.opcode) == (self._registry, _GLOBAL):
                number, *_, version = event.words()
                yield event.text(1), (number, version)

    def _read(self, size: int) -> bytes:
        while len(self._incoming) < size:
            content, descriptors, *_ = socket.recv_fds(self._socket, 4096, _MOST_DESCRIPTORS)
            if not content:  # as it does after any error
                raise ConnectionResetError("the compositor has hung up")
            self._incoming += content
            self._descriptors += descriptors
        content = bytes(self._incoming[:size])
        del self._incoming[:size]
        return content


def _encoded(argument: int | str) -> bytes:
    if isinstance(argument, int):
        return struct.pack("I", argument)
    text = argument.encode(errors="surrogateescape") + b"\0"
    return struct.pack("I", len(text)) + text + bytes(-len(text) % 4)
