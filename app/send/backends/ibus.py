"""Typing as an IBus engine, which commits whole text. It is the way on GNOME's Wayland.

The engine takes the place of the user's own for as long as one text takes.
"""

import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from app.send.backends import dbus, ibus_hangul
from app.send.backends.base import (
    EVDEV_CODES,
    KEYS,
    KEYSYMS,
    NoFocus,
    Unsupported,
    runs_of,
)
from app.send.backends.ibus_caret import CaretWatch
from app.ui.language import tr

NAME = "heullim"
SETTLE = 0.15  # seconds
LONGEST_WAIT = 0.5  # seconds, for a program that does not report where its caret is

_DAEMON = dbus.Interface("/org/freedesktop/IBus", "org.freedesktop.IBus", "org.freedesktop.IBus")
_ENGINE = dbus.Interface(f"{_DAEMON.path}/Engine/1", None, "org.freedesktop.IBus.Engine")
_NO_FIELD = f"{_DAEMON.path}/InputContext_1"  # the daemon's own, which has the focus if none does
_RELEASE = 1 << 30


class IBus:
    def __init__(self, serves_all: bool = True) -> None:
        """Unless it `serves_all` programs, as on GNOME, another back end may reach the rest."""
        self._serves_all = serves_all
        self._watch: CaretWatch | None = None
        self._address = ""

    def type(self, text: str) -> None:
        goes_on = self.undisturbed()  # so the daemon is the same, and there is no pre-edit
        self.close()
        with ExitStack() as stack:
            try:
                self._address = self._address if goes_on else _find_address()
                control = stack.enter_context(dbus.connect(self._address))
                _require_field(control)
            except dbus.BusError as error:
                advice = tr(
                    "This desktop takes typing only through IBus, which is not running.",
                    "이 데스크톱에서는 IBus로만 바로 입력할 수 있는데, IBus가 꺼져 있습니다.",
                )
                raise Unsupported(advice) from error
            except NoFocus as error:
                if self._serves_all:
                    raise
                raise Unsupported(str(error)) from error
            stack.enter_context(ibus_hangul.keeping_its_mode(control))
            stack.enter_context(_keeping_the_users_engine(control))
            bus = stack.enter_context(dbus.connect(self._address, _answer))
            bus.call(_DAEMON, "RegisterComponent", "v", _component())
            bus.call(_DAEMON, "SetGlobalEngine", "s", NAME)
            # The switch commits the pre-edit of the user's engine. On Wayland a second commit
            # takes the place of one that has not gone out yet, and text overtakes a key.
            bus.serve(0 if goes_on else SETTLE)
            _require_field(bus)
            self._watch = CaretWatch(self._address)
            for run in runs_of(text):
                _commit(bus, run)
                bus.serve(LONGEST_WAIT, until=("SetCursorLocation", "SetSurroundingText"))
                bus.serve(SETTLE / 3)
            self._watch.mark()

    def undisturbed(self) -> bool | None:
        return self._watch.undisturbed() if self._watch else False

    def close(self) -> None:
        if self._watch:
            self._watch.close()
        self._watch = None


def _find_address() -> str:
    try:
        asked = subprocess.run(["ibus", "address"], capture_output=True, timeout=dbus.TIMEOUT)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise dbus.BusError(error) from error
    return asked.stdout.decode(errors="surrogateescape").strip()


def _answer(method: str) -> tuple[str, dbus.Body]:
    """Serve as the factory and as its engine, which lets every key of the keyboard through."""
    replies: dict[str, tuple[str, dbus.Body]] = {
        "CreateEngine": ("o", (_ENGINE.path,)),
        "ProcessKeyEvent": ("b", (False,)),
        "GetAll": ("a{sv}", ({},)),
        "Get": ("v", (("b", False),)),
    }
    return replies.get(method, ("", ()))


def _require_field(bus: dbus.Bus) -> None:
    if bus.get(_DAEMON, "CurrentInputContext") == _NO_FIELD:
        raise NoFocus


@contextmanager
def _keeping_the_users_engine(bus: dbus.Bus) -> Iterator[None]:
    users_engine = ""
    with suppress(dbus.BusError):  # there may be none
        users_engine = _name_of(bus.get(_DAEMON, "GlobalEngine"))
    try:
        yield
    finally:
        with suppress(dbus.BusError):  # the text has been typed all the same
            # When ours leaves, the daemon drops whichever engine is in use. So that comes first.
            deadline = time.monotonic() + dbus.TIMEOUT
            while time.monotonic() < deadline:
                if NAME not in map(_name_of, bus.get(_DAEMON, "ActiveEngines")):
                    break
                time.sleep(0.01)
            bus.call(_DAEMON, "SetGlobalEngine", "s", users_engine)


def _name_of(engine: tuple[str, dbus.Body]) -> str:
    _signature, (_class, _attachments, name, *_) = engine
    return name


def _commit(bus: dbus.Bus, run: str) -> None:
    if run in KEYS:
        for state in (0, _RELEASE):
            bus.emit(_ENGINE, "ForwardKeyEvent", "uuu", KEYSYMS[run], EVDEV_CODES[run], state)
    else:
        text = _serialized("IBusText", "sv", run, _serialized("IBusAttrList", "av", []))
        bus.emit(_ENGINE, "CommitText", "v", text)


def _component() -> tuple[str, dbus.Body]:
    # Name, long name, description, language, licence, author, icon, layout, rank, and 8 more.
    about = NAME, "Heullim", "", "ko", "MIT", "", "", "default", 0, *[""] * 8
    engine = _serialized("IBusEngineDesc", "ssssssssussssssss", *about)
    # Its name, 7 more texts, the files that it watches, and its engines.
    about = f"org.freedesktop.IBus.{NAME}", *[""] * 7
    return _serialized("IBusComponent", "ssssssssavav", *about, [], [engine])


def _serialized(kind: str, signature: str, *fields: object) -> tuple[str, dbus.Body]:
    """An IBus object as a variant: its class, its attachments, and then its fields."""
    return f"(sa{{sv}}{signature})", (kind, {}, *fields)
