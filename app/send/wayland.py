"""Typing on Wayland with wtype, which needs the compositor's virtual keyboard protocol."""

from app.send.backend import BACKSPACE, ENTER, runs_of
from app.send.program import run_program

_KEYS = {ENTER: "Return", BACKSPACE: "BackSpace"}


class Wayland:
    def type(self, text: str) -> None:
        for run in runs_of(text):
            if run in _KEYS:
                run_program("wtype", "-k", _KEYS[run])
            else:
                run_program("wtype", "-", text=run)
