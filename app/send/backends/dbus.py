"""A D-Bus connection that can both call and be called. No other module imports jeepney.

jeepney connects to Unix sockets and to nothing else, so no message can leave the machine.
"""

from collections import deque
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import Any, NamedTuple

TIMEOUT = 10.0  # seconds; an input method may first have to start the user's engine

Body = tuple[Any, ...]
Answer = Callable[[str], tuple[str, Body]]
"""From the name of a method that was called, to the signature and the values of its reply."""


class BusError(Exception):
    """There is no such bus or service, or it refused the call, or it did not answer."""


class Interface(NamedTuple):
    path: str
    service: str | None
    name: str


_BUS = Interface("/org/freedesktop/DBus", "org.freedesktop.DBus", "org.freedesktop.DBus")


class Bus:
    def __init__(self, connection: Any, answer: Answer | None) -> None:
        self._connection, self._answer = connection, answer
        self._signals: deque[Any] = deque()

    def has(self, service: str) -> bool:
        return self.call(_BUS, "NameHasOwner", "s", service) == (True,)

    def start(self, service: str) -> None:
        """Have the bus start a service, unless it runs. No call does so by itself."""
        if not self.has(service):
            self.call(_BUS, "StartServiceByName", "su", service, 0)

    def call(self, interface: Interface, method: str, signature: str = "", *body: object) -> Body:
        """Call a running service, and answer the calls that come in until it has replied."""
        from jeepney import DBusAddress, HeaderFields, MessageFlag, MessageType, new_method_call

        message = new_method_call(DBusAddress(*interface), method, signature or None, body)
        message.header.flags |= MessageFlag.no_auto_start
        serial, deadline = next(self._connection.outgoing_serial), monotonic() + TIMEOUT
        with _as_bus_error():
            self._connection.send(message, serial)
            while True:
                received = self._receive(deadline)
                if received.header.fields.get(HeaderFields.reply_serial) == serial:
                    break
        if received.header.message_type is MessageType.error:
            raise BusError(*received.body[:1])
        return received.body

    def get(self, interface: Interface, name: str) -> Any:
        properties = interface._replace(name="org.freedesktop.DBus.Properties")
        ((_signature, value),) = self.call(properties, "Get", "ss", interface.name, name)
        return value

    def emit(self, interface: Interface, signal: str, signature: str, *body: object) -> None:
        from jeepney import DBusAddress, new_signal

        with _as_bus_error():
            self._connection.send(new_signal(DBusAddress(*interface), signal, signature, body))

    def subscribe(self, interface_name: str, member: str, kind: str = "signal") -> None:
        rule = f"type='{kind}',interface='{interface_name}',member='{member}'"
        self.call(_BUS, "AddMatch", "s", rule)

    def next_signal(self, path: str, signal: str, seconds: float = TIMEOUT) -> Body | None:
        """Wait for a signal that was subscribed to, and pass over any that come before it."""
        from jeepney import HeaderFields

        deadline = monotonic() + seconds
        with _as_bus_error(), suppress(TimeoutError):
            while True:
                while not self._signals:
                    self._receive(deadline)
                fields = (message := self._signals.popleft()).header.fields
                if (fields[HeaderFields.path], fields[HeaderFields.member]) == (path, signal):
                    return message.body
        return None

    def take_overheard(self) -> Iterator[tuple[str, Body]]:
        """Yield the name and the arguments of all that was subscribed to, and has come."""
        from jeepney import HeaderFields

        self.serve(0)
        while self._signals:
            message = self._signals.popleft()
            if message.header.fields.get(HeaderFields.interface) != _BUS.name:
                yield message.header.fields[HeaderFields.member], message.body

    def serve(self, seconds: float, until: Collection[str] = ()) -> None:
        """Answer calls for so long, or until one of the named methods has been called."""
        from jeepney import HeaderFields

        deadline = monotonic() + seconds
        with _as_bus_error(), suppress(TimeoutError):
            while self._receive(deadline).header.fields.get(HeaderFields.member) not in until:
                pass

    def _receive(self, deadline: float) -> Any:
        from jeepney import HeaderFields, MessageType, new_method_return

        message = self._connection.receive(timeout=max(0, deadline - monotonic()))
        kind = message.header.message_type
        if kind is MessageType.method_call and self._answer:
            signature, body = self._answer(message.header.fields[HeaderFields.member])
            self._connection.send(new_method_return(message, signature or None, body))
        elif kind in (MessageType.signal, MessageType.method_call):  # it may overtake a reply
            self._signals.append(message)
        return message


@contextmanager
def connect(address: str = "SESSION", answer: Answer | None = None) -> Iterator[Bus]:
    with _as_bus_error():
        from jeepney.io.blocking import open_dbus_connection  # it is installed only on Linux

        connection = open_dbus_connection(address, auth_timeout=TIMEOUT)
    with connection:
        yield Bus(connection, answer)


@contextmanager
def _as_bus_error() -> Iterator[None]:
    try:
        yield
    except (ImportError, KeyError, OSError, RuntimeError, ValueError) as error:
        raise BusError(str(error) or type(error).__name__) from error
