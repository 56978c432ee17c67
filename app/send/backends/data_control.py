"""The clipboard through Wayland's data control protocol, which needs no focus. KWin has it."""

import os
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from select import select
from threading import Event, Thread
from typing import NamedTuple

from app.send.backends.borrowing import is_worth_keeping
from app.send.backends.compositor import Compositor, unsupported

TIMEOUT = 2.0  # seconds for the clipboard's owner to hand it over

Content = dict[str, bytes]  # by MIME type

# The protocol has two names. Under each, this version is the first with a primary selection.
_MANAGERS = {"ext_data_control_manager_v1": 1, "zwlr_data_control_manager_v1": 2}
_CREATE_SOURCE, _GET_DEVICE, _OFFER, _RECEIVE, _SEND = 0, 1, 0, 0, 0
_TEXT = "text/plain;charset=utf-8", "text/plain", "UTF8_STRING"
_OFF_THE_RECORD = {"x-kde-passwordManagerHint": b"secret"}  # keeps it out of Klipper's history


class _Selection(NamedTuple):
    request: int  # that sets it
    event: int  # that announces it


_CLIPBOARD, _PRIMARY = _SELECTIONS = _Selection(0, 1), _Selection(2, 3)


class DataControl:
    def __init__(self) -> None:
        self.fetched = Event()
        self._owners: dict[_Selection, Thread] = {}

    @contextmanager
    def borrowed(self) -> Iterator[None]:
        saved = {selection: _read(selection) for selection in _SELECTIONS}
        try:
            yield
        finally:
            owners, self._owners = self._owners, {}
            for selection, owner in owners.items():
                if owner.is_alive():  # or the user has copied meanwhile
                    _own(selection, saved[selection], Event())

    def offer(self, text: str) -> None:
        content = _as_content(text) | _OFF_THE_RECORD
        self._owners = {each: _own(each, content, self.fetched) for each in _SELECTIONS}


def copy(text: str) -> None:
    """It can be pasted for as long as this process lives."""
    _own(_CLIPBOARD, _as_content(text), Event())


def is_offered(compositor: Compositor) -> bool:
    return any(compositor.has(*manager) for manager in _MANAGERS.items())


def _as_content(text: str) -> Content:
    return dict.fromkeys(_TEXT, text.encode())


def _connect() -> tuple[Compositor, int, int]:
    """Return a new connection, with its manager and its device."""
    compositor = Compositor()
    for name, version in _MANAGERS.items():
        if compositor.has(name, version) and compositor.has("wl_seat"):
            manager, seat = compositor.bind(name, version), compositor.bind("wl_seat")
            compositor.request(manager, _GET_DEVICE, device := compositor.new_id(), seat)
            return compositor, manager, device
    compositor.close()
    raise unsupported()


def _read(selection: _Selection) -> Content:
    compositor, _, device = _connect()
    with closing(compositor):
        offer, kinds = 0, defaultdict[int, list[str]](list)
        for event in compositor.round_trip():
            if (event.sender, event.opcode) == (device, selection.event):
                (offer,) = event.words()
            elif event.is_from_new_object and event.opcode == _OFFER:
                kinds[event.sender].append(event.text())
        content = {}
        for kind in filter(is_worth_keeping, kinds[offer]):
            with suppress(TimeoutError):
                content[kind] = _receive(compositor, offer, kind)
                continue
            break  # its owner hangs
        return content


def _receive(compositor: Compositor, offer: int, kind: str) -> bytes:
    ours, theirs = os.pipe()
    with os.fdopen(ours, "rb", buffering=0) as pipe:
        with os.fdopen(theirs, "wb"):
            compositor.request(offer, _RECEIVE, kind, descriptor=theirs)
        parts: list[bytes] = []
        while select([pipe], [], [], TIMEOUT)[0]:
            if not (part := pipe.read(1 << 16)):
                return b"".join(parts)
            parts.append(part)
    raise TimeoutError


def _own(selection: _Selection, content: Content, fetched: Event) -> Thread:
    """Return a thread that hands out the content, until something else takes its place."""
    compositor, manager, device = _connect()
    source = compositor.new_id() if content else 0
    if source:
        compositor.request(manager, _CREATE_SOURCE, source)
    for kind in content:
        compositor.request(source, _OFFER, kind)
    compositor.request(device, selection.request, source)
    early = compositor.round_trip()

    def serve() -> None:
        with closing(compositor), suppress(OSError):
            while source:
                event = early.pop(0) if early else compositor.receive(forever=True)
                if event.sender != source:
                    continue
                if event.opcode != _SEND:
                    return
                with (
                    suppress(BrokenPipeError),
                    os.fdopen(compositor.take_descriptor(), "wb") as pipe,
                ):
                    os.set_blocking(pipe.fileno(), True)
                    pipe.write(content.get(event.text(), b""))
                if event.text() in _TEXT:
                    fetched.set()

    (owner := Thread(target=serve, name="clipboard", daemon=True)).start()
    return owner
