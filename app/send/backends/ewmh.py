"""Asking an X11 desktop which window is active, and what that window has received (EWMH)."""

import ctypes
import time
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import POINTER, byref, c_int, c_long, c_ulong, c_void_p
from itertools import count
from typing import NamedTuple

LONGEST_LAG = 10.0  # seconds that a program may take to answer

_PATIENCE = 1.0  # seconds, where doubt costs only a correction
_WRAP = 2**32  # milliseconds after which the server's time starts again
_SERIALS = count(1)
_CLIENT_MESSAGE, _PROPERTY_CHANGES = 33, 1 << 22
# EWMH has the answer sent to the root for SubstructureNotify, and Qt sends it for StructureNotify.
_ANSWERS = 1 << 19 | 1 << 17
_IGNORE_ERROR = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)(lambda *_: 0)


class Burst(NamedTuple):
    """Keys that went to a window, between two of the server's times."""

    window: int
    start: int
    end: int


_HEADER = (
    ("type", c_int),
    ("serial", c_ulong),
    ("sent", c_int),
    ("display", c_void_p),
    ("window", c_ulong),
    ("kind", c_ulong),
)
_PADDING = "padding", c_long * 24  # to the size of any XEvent


class _Message(ctypes.Structure):
    _fields_ = *_HEADER, ("format", c_int), ("data", c_ulong * 5), _PADDING


class _PropertyEvent(ctypes.Structure):
    _fields_ = *_HEADER, ("time", c_ulong), _PADDING


class Desktop:
    def __init__(self, xlib: ctypes.CDLL, display: c_void_p) -> None:
        self._xlib, self._display = xlib, display
        self._root = xlib.XDefaultRootWindow(display)
        xlib.XSetErrorHandler.restype = c_void_p

    def none_has_focus(self) -> bool:
        """Whether the window manager names no active window, or keeps the focus itself."""
        focus = c_ulong()
        self._xlib.XGetInputFocus(self._display, byref(focus), byref(c_int()))
        manager = self._property(self._root, b"_NET_SUPPORTING_WM_CHECK")
        return focus.value in (0, *manager) or self._active() == [0]

    def active_window(self) -> int:
        return sum(self._active())

    def time(self) -> int:
        """Return the server's time, which it tells only in an event."""
        xlib, display, event = self._xlib, self._display, _PropertyEvent()
        size, colours = (0, 0, 1, 1, 0), (c_ulong(0), c_ulong(0))
        window = c_ulong(xlib.XCreateSimpleWindow(display, c_ulong(self._root), *size, *colours))
        xlib.XSelectInput(display, window, c_long(_PROPERTY_CHANGES))
        xlib.XStoreName(display, window, b"")
        xlib.XWindowEvent(display, window, c_long(_PROPERTY_CHANGES), byref(event))
        xlib.XDestroyWindow(display, window)
        return event.time

    def ping(self, seconds: float) -> bool | None:
        """Wait for the active program to read the events so far, and return whether it did.

        None if it takes no pings, or is active no more.
        """
        xlib, display, active = self._xlib, self._display, self.active_window()
        ping, deadline = self._atom(b"_NET_WM_PING"), time.monotonic() + seconds
        with self._ignoring_errors():  # Enter may have closed the window
            if not (active and ping in self._property(active, b"WM_PROTOCOLS")):
                return None
            data = (c_ulong * 5)(ping, next(_SERIALS), active)
            kind, answer = self._atom(b"WM_PROTOCOLS"), _Message()
            question = _Message(_CLIENT_MESSAGE, window=active, kind=kind, format=32, data=data)
            xlib.XSelectInput(display, c_ulong(self._root), c_long(_ANSWERS))
            xlib.XSendEvent(display, c_ulong(active), False, c_long(0), byref(question))
            while self.active_window() == active:
                if xlib.XCheckTypedEvent(display, _CLIENT_MESSAGE, byref(answer)):
                    if answer.data[:2] == data[:2]:
                        return True
                elif time.monotonic() > deadline:
                    return False
                else:
                    time.sleep(0.003)
            return None

    def was_last_input(self, burst: Burst) -> bool | None:
        """Whether that window is active, and has had no key, click or touch since.

        Toolkits put the time of each on the window. None for a program that keeps no such record.
        """
        answered = self.ping(_PATIENCE)  # a click may still be in its queue
        if answered is False or self.active_window() != burst.window:
            return False
        if not answered:
            return None
        with self._ignoring_errors():
            keepers = *self._property(burst.window, b"_NET_WM_USER_TIME_WINDOW"), burst.window
            stamps = [x for each in keepers for x in self._property(each, b"_NET_WM_USER_TIME")]
        if not stamps:
            return None
        return (stamps[0] - burst.start) % _WRAP <= (burst.end - burst.start) % _WRAP

    def _active(self) -> list[int]:
        """Without a window manager, the list is empty."""
        return self._property(self._root, b"_NET_ACTIVE_WINDOW")[:1]

    def _property(self, window: int, name: bytes) -> list[int]:
        items, length, atom = POINTER(c_ulong)(), c_ulong(), c_ulong(self._atom(name))
        wanted = c_long(0), c_long(32), False, c_ulong(0)  # offset, length, delete, any type
        found = byref(c_ulong()), byref(c_int()), byref(length), byref(c_ulong()), byref(items)
        self._xlib.XGetWindowProperty(self._display, c_ulong(window), atom, *wanted, *found)
        values = items[: length.value] if items else []
        self._xlib.XFree(items)
        return values

    def _atom(self, name: bytes) -> int:
        return self._xlib.XInternAtom(self._display, name, False)

    @contextmanager
    def _ignoring_errors(self) -> Iterator[None]:
        """Xlib's own handler would end the process."""
        usual = c_void_p(self._xlib.XSetErrorHandler(_IGNORE_ERROR))
        try:
            yield
        finally:
            self._xlib.XSync(self._display, False)
            self._xlib.XSetErrorHandler(usual)
