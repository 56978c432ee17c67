"""Typing on Wayland with wtype, which needs the compositor's virtual keyboard protocol."""

import os
import subprocess

from app.send.backend import BACKSPACE, ENTER, CannotType, runs_of
from app.ui.language import tr

PATIENCE = 5.0  # seconds, and as many again for every ten characters

_KEYS = {ENTER: "Return", BACKSPACE: "BackSpace"}


class Wayland:
    def type(self, text: str) -> None:
        for run in runs_of(text):
            if run in _KEYS:
                _wtype("-k", _KEYS[run])
            else:
                _wtype("-", text=run)


def _wtype(*arguments: str, text: str = "") -> None:
    """Text goes to its standard input, where neither a shell nor `ps` sees it."""
    try:
        subprocess.run(
            ["wtype", *arguments],
            input=text,
            encoding="utf-8",
            errors="replace",
            env=os.environ | {"LC_ALL": "C.UTF-8"},  # it decodes its input by the locale
            capture_output=True,
            check=True,
            timeout=PATIENCE * (1 + len(text) / 10),
        )
    except FileNotFoundError as error:
        raise CannotType.without("wtype") from error
    except subprocess.CalledProcessError as error:
        cause = " ".join(error.stderr.split())[:120] or f"exit status {error.returncode}"
        raise CannotType(f"wtype: {cause}") from error
    except subprocess.TimeoutExpired as error:
        raise CannotType(tr("wtype did not answer.", "wtype이 응답하지 않습니다.")) from error
