"""Asking an X11 desktop which window is active, and pinging that window (EWMH)."""

import ctypes
import time
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import POINTER, byref, c_int, c_long, c_ulong, c_void_p

LONGEST_LAG = 10.0  # seconds that a program may take to answer

_CLIENT_MESSAGE = 33
# EWMH has the answer sent to the root for SubstructureNotify, and Qt sends it for StructureNotify.
_ANSWERS = 1 << 19 | 1 << 17
_IGNORE_ERROR = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)(lambda *_: 0)


class _Message(ctypes.Structure):
    """XClientMessageEvent, padded to the size of any XEvent."""

    _fields_ = (
        ("type", c_int),
        ("serial", c_ulong),
        ("sent", c_int),
        ("display", c_void_p),
        ("window", c_ulong),
        ("kind", c_ulong),
        ("format", c_int),
        ("data", c_ulong * 5),
        ("padding", c_long * 24),
    )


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

    def wait_for_active(self) -> None:
        """Return once the active program has read the events so far, if it answers pings."""
        xlib, display, active = self._xlib, self._display, self._active()
        ping, deadline = self._atom(b"_NET_WM_PING"), time.monotonic() + LONGEST_LAG
        with self._ignoring_errors():  # Enter may have closed the window
            if not (any(active) and ping in self._property(active[0], b"WM_PROTOCOLS")):
                return
            data = (c_ulong * 5)(ping, int(deadline * 1000) % 2**31, active[0])
            kind, answer = self._atom(b"WM_PROTOCOLS"), _Message()
            question = _Message(_CLIENT_MESSAGE, window=active[0], kind=kind, format=32, data=data)
            xlib.XSelectInput(display, c_ulong(self._root), c_long(_ANSWERS))
            xlib.XSendEvent(display, c_ulong(active[0]), False, c_long(0), byref(question))
            while time.monotonic() < deadline and self._active() == active:
                if not xlib.XCheckTypedEvent(display, _CLIENT_MESSAGE, byref(answer)):
                    time.sleep(0.01)
                elif answer.data[:2] == data[:2]:
                    return

    def _active(self) -> list[int]:
        """Without a window manager, the list is empty."""
        return self._property(self._root, b"_NET_ACTIVE_WINDOW")[:1]

    def _property(self, window: int, name: bytes) -> list[int]:
        items, count, atom = POINTER(c_ulong)(), c_ulong(), c_ulong(self._atom(name))
        wanted = c_long(0), c_long(32), False, c_ulong(0)  # offset, length, delete, any type
        found = byref(c_ulong()), byref(c_int()), byref(count), byref(c_ulong()), byref(items)
        self._xlib.XGetWindowProperty(self._display, c_ulong(window), atom, *wanted, *found)
        values = items[: count.value] if items else []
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
