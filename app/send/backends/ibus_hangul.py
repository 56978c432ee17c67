"""Keeping ibus-hangul's input mode. IBus makes a new engine at each switch, in Latin mode."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from app.send.backends import dbus

_SERVICE, _ENGINE = "org.freedesktop.IBus.Hangul", "org.freedesktop.IBus.Engine"
_ENGINES = dbus.Interface(
    "/org/freedesktop/IBus/Engine", _SERVICE, "org.freedesktop.DBus.Introspectable"
)
_MODE = "InputMode"  # the property that the desktop shows as 한 or EN
_KEY, _STATE = 2, 9  # fields of an IBusProperty
_PATIENCE = 1.0  # seconds


@contextmanager
def keeping_its_mode(bus: dbus.Bus) -> Iterator[None]:
    """Give the engine that is there afterwards the mode of the present one, if there is one."""
    before = None
    with suppress(dbus.BusError):
        if bus.has(_SERVICE):  # IBus never answers a call to a service that does not run
            bus.subscribe(_ENGINE, "RegisterProperties")
            before = _mode(bus, _engine(bus))
    try:
        yield
    finally:
        with suppress(dbus.BusError):  # the text has been typed all the same
            if before is not None and _mode(bus, engine := _engine(bus)) != before:
                bus.call(engine, "PropertyActivate", "su", _MODE, before)


def _engine(bus: dbus.Bus) -> dbus.Interface:
    (description,) = bus.call(_ENGINES, "Introspect")
    if not (numbers := re.findall(r'<node name="(\d+)"', description)):
        raise dbus.BusError("another engine is in use")
    return dbus.Interface(f"{_ENGINES.path}/{max(numbers, key=int)}", _SERVICE, _ENGINE)


def _mode(bus: dbus.Bus, engine: dbus.Interface) -> int:
    """An engine announces its properties whenever it is told that it has the focus."""
    bus.call(engine, "FocusIn")
    if announced := bus.next_signal(engine.path, "RegisterProperties", _PATIENCE):
        ((_signature, (_class, _attachments, properties)),) = announced
        for _, fields in properties:
            if fields[_KEY] == _MODE:
                return fields[_STATE]
    raise dbus.BusError("the engine tells no mode")
