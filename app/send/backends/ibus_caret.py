"""Following the caret, by overhearing what programs tell IBus. No key is looked at or kept."""

from contextlib import ExitStack

from app.send.backends import dbus

_CONTEXT = "org.freedesktop.IBus.InputContext"
_PLACES = "SetCursorLocation", "SetCursorLocationRelative"
_RESET = "Reset"  # which comes with a click, and with our own keys too


class CaretWatch:
    """Begin it before a text, and call `mark` after."""

    def __init__(self, address: str) -> None:
        self._connection = ExitStack()
        self._bus = self._connection.enter_context(dbus.connect(address))
        self._place: tuple[str, dbus.Body] | None = None
        self._is_disturbed = False
        for method in (*_PLACES, _RESET, "ProcessKeyEvent", "FocusOut"):
            self._bus.subscribe(_CONTEXT, method, "method_call")

    def mark(self) -> None:
        for method, arguments in self._bus.take_overheard():
            if method in _PLACES:
                self._place = method, arguments
            elif method != _RESET:
                self._is_disturbed = True

    def undisturbed(self) -> bool | None:
        """A program that did not report the move that our text made would report no other."""
        try:
            self._is_disturbed |= any(call != self._place for call in self._bus.take_overheard())
        except dbus.BusError:
            self._is_disturbed = True
        if self._is_disturbed:
            self.close()
        return None if self._place is None else not self._is_disturbed

    def close(self) -> None:
        self._connection.close()
