"""Holding Fcitx 5 off while keys are typed. In Korean mode it would scramble them."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from app.send.backends import dbus

DRAIN = 0.3  # seconds for the last key to pass from the program to Fcitx

_CONTROLLER = dbus.Interface("/controller", "org.fcitx.Fcitx5", "org.fcitx.Fcitx.Controller1")
_ACTIVE = 2


@contextmanager
def suspended() -> Iterator[None]:
    """Leave Korean mode, which commits the pre-edit, and go back. With no Fcitx, do nothing."""
    with ExitStack() as stack:
        with suppress(dbus.BusError):
            bus = stack.enter_context(dbus.connect())
            if bus.call(_CONTROLLER, "State") == (_ACTIVE,):
                bus.call(_CONTROLLER, "Deactivate")
                stack.callback(_resume, bus)
        yield


def _resume(bus: dbus.Bus) -> None:
    time.sleep(DRAIN)
    with suppress(dbus.BusError):
        bus.call(_CONTROLLER, "Activate")
