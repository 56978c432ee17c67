"""Holding Fcitx 5 off while keys are typed. In Korean mode it would scramble them."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from app.send.backends import dbus
from app.send.backends.lease import Lease

DRAIN = 0.75  # seconds for the last key to pass from the program to Fcitx

_CONTROLLER = dbus.Interface("/controller", "org.fcitx.Fcitx5", "org.fcitx.Fcitx.Controller1")
_ACTIVE = 2


def suspension() -> Lease[bool]:
    """It leaves Korean mode, which commits the pre-edit, and goes back. It needs no Fcitx."""
    return Lease(_suspended, DRAIN)


@contextmanager
def _suspended() -> Iterator[bool]:
    with ExitStack() as stack:
        was_active = False
        with suppress(dbus.BusError):
            bus = stack.enter_context(dbus.connect())
            if was_active := bus.call(_CONTROLLER, "State") == (_ACTIVE,):
                bus.call(_CONTROLLER, "Deactivate")
                stack.callback(_resume, bus)
        yield was_active


def _resume(bus: dbus.Bus) -> None:
    with suppress(dbus.BusError):
        bus.call(_CONTROLLER, "Activate")
