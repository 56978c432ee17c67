"""Typing by pasting, with keys that the user allows through the RemoteDesktop portal.

The desktop presses only the keys of its layout, which has no syllables. So text goes by way of
the clipboard. Keys go by their codes, since KDE's portal long took no keysyms.
"""

import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any
from uuid import uuid4

import platformdirs

from app.send.backends import dbus, fcitx
from app.send.backends.base import (
    EVDEV_CODES,
    KEYS,
    CannotType,
    NoFocus,
    Unsupported,
    runs_of,
)
from app.send.backends.borrowing import INSERT, LONGEST_LAG, SHIFT, Clipboard
from app.ui.language import tr

CONSENT_TIME = 120.0  # seconds for the user to answer the desktop's question
FOCUS_RETURN = 0.5  # seconds for the focus to come back from that question

_SERVICE = "org.freedesktop.portal.Desktop"
_PORTAL = dbus.Interface(
    "/org/freedesktop/portal/desktop", _SERVICE, "org.freedesktop.portal.RemoteDesktop"
)
_SHELLS = (  # which take a copy of whatever is put on the clipboard
    dbus.Interface("/org/gnome/Shell", "org.gnome.Shell", "org.gnome.Shell"),
    dbus.Interface("/klipper", "org.kde.klipper", "org.kde.klipper.klipper"),
)
_STEPS, _STEP_TIME = 8, 0.015  # round trips to the shell, and the seconds between them
_KEYBOARD, _UNTIL_REVOKED, _SUCCESS = 1, 2, 0
_GLANCE = 0.1  # seconds between looks at whether the answer is still wanted

Variant = tuple[str, object]


class Portal:
    """The session lasts until `close`, so that the desktop asks only once."""

    def __init__(self, clipboard: Clipboard) -> None:
        self.explain: Callable[[str], object] = lambda _: None
        """Is told why the desktop asks, since its question does not name Heullim."""
        self._clipboard = clipboard
        self._fcitx = fcitx.suspension()
        self._connection = ExitStack()
        self._session: tuple[dbus.Bus, str] | None = None
        self._refused = self._leaving = False
        self._token_file = platformdirs.user_state_path("heullim", False) / "portal-token"

    def type(self, text: str) -> None:
        self._leaving = False
        if not self._is_open():
            self._open()
        with self._fcitx.use(), self._clipboard.borrowed():
            for run in runs_of(text):
                if run in KEYS:
                    self._tap(EVDEV_CODES[run])
                else:
                    self._paste(run)

    def undisturbed(self) -> None:
        """Wayland tells no program of another's keys and clicks."""

    def stop_asking(self) -> None:
        """From any thread, give up waiting for the user's consent."""
        self._leaving = True

    def close(self) -> None:
        self._session = None
        self._connection.close()
        self._fcitx.wait()

    def _is_open(self) -> bool:
        """The user can end a session from the top bar."""
        with suppress(dbus.BusError):
            if self._session:
                bus, path = self._session
                bus.get(dbus.Interface(path, _SERVICE, "org.freedesktop.portal.Session"), "version")
                return True
        return False

    def _open(self) -> None:
        self.close()
        try:
            if not self._refused:
                self._session = self._ask(self._connection.enter_context(dbus.connect()))
        except dbus.BusError as error:
            advice = tr(
                "To type directly, run IBus or install your desktop's xdg-desktop-portal.",
                "바로 입력하려면 IBus를 켜거나 데스크톱용 xdg-desktop-portal을 설치하세요.",
            )
            raise Unsupported(advice) from error
        finally:
            if not self._session:
                self.close()  # which also takes the question off the screen
        if not self._session:
            raise CannotType(
                tr(
                    "To type directly, reopen the panel and allow remote interaction.",
                    "바로 입력하려면 입력판을 다시 열고 원격 조작을 허용하세요.",
                )
            )
        time.sleep(FOCUS_RETURN)

    def _ask(self, bus: dbus.Bus) -> tuple[dbus.Bus, str] | None:
        """Return a session, if the user allows it. Portals before version 2 ignore the token."""
        bus.start(_SERVICE)
        bus.subscribe("org.freedesktop.portal.Request", "Response")
        if not (created := self._request(bus, "CreateSession", session_handle_token=_new_name())):
            raise dbus.BusError("no session was made")
        session = created["session_handle"]
        wishes = {"types": ("u", _KEYBOARD), "persist_mode": ("u", _UNTIL_REVOKED)}
        if not (token := self._take_token()):
            self.explain(
                tr(
                    "Allow remote interaction, so that Heullim can type. It uses no network.",
                    "흘림이 입력할 수 있게 원격 조작을 허용하세요. 네트워크는 쓰지 않습니다.",
                )
            )
        self._request(bus, "SelectDevices", "o", session, **wishes, **token)
        granted = self._request(bus, "Start", "os", session, "")
        if not granted.get("devices", 0) & _KEYBOARD:
            self._refused = True
            return None
        self._keep_token(granted.get("restore_token"))
        return bus, session

    def _request(
        self, bus: dbus.Bus, method: str, signature: str = "", *body: object, **options: Variant
    ) -> dict[str, Any]:
        """Return the results, of which there are none unless the request succeeds."""
        options["handle_token"] = _new_name()
        (request,) = bus.call(_PORTAL, method, signature + "a{sv}", *body, options)
        deadline = time.monotonic() + CONSENT_TIME
        while time.monotonic() < deadline and not self._leaving:
            if response := bus.next_signal(request, "Response", _GLANCE):
                outcome, results = response
                return {key: value for key, (_, value) in results.items() if outcome == _SUCCESS}
        return {}

    def _take_token(self) -> dict[str, Variant]:
        """A token is good for one use, and a damaged one would fail every request."""
        with suppress(OSError, ValueError):
            token = self._token_file.read_bytes()
            self._token_file.unlink()
            return {"restore_token": ("s", token.decode("ascii"))}
        return {}

    def _keep_token(self, token: str | None) -> None:
        with suppress(OSError):
            if token:
                self._token_file.parent.mkdir(parents=True, exist_ok=True)
                self._token_file.touch(0o600)
                self._token_file.write_bytes(token.encode())

    def _paste(self, text: str) -> None:
        self._clipboard.offer(text)
        self._let_the_shell_catch_up()
        # A key that has been through an input method gets the modifiers of the moment when it
        # comes back. So Shift stays down until the program has answered.
        self._notify(SHIFT, down=True)
        try:
            self._clipboard.fetched.clear()
            self._tap(INSERT)
            is_pasted = self._clipboard.fetched.wait(LONGEST_LAG)
        finally:
            self._notify(SHIFT, down=False)
        if not is_pasted:
            raise NoFocus
        self._let_the_shell_catch_up()  # or the next key would overtake the text

    def _let_the_shell_catch_up(self) -> None:
        """It passes the clipboard on in several steps, and a busy shell is slow at each."""
        assert self._session
        for _ in range(_STEPS):
            for shell in _SHELLS:
                with suppress(dbus.BusError):  # a refusal is as good an answer as any
                    self._session[0].get(shell, "ShellVersion")
            time.sleep(_STEP_TIME)

    def _tap(self, code: int) -> None:
        self._notify(code, down=True)
        self._notify(code, down=False)

    def _notify(self, code: int, down: bool) -> None:
        assert self._session
        bus, session = self._session
        bus.call(_PORTAL, "NotifyKeyboardKeycode", "oa{sv}iu", session, {}, code, int(down))


def _new_name() -> Variant:
    return "s", f"heullim{uuid4().hex}"
