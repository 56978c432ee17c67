"""Running a helper program. Text goes to its standard input, never through a shell."""

import os
import shutil
import subprocess

from app.language import tr
from app.send.backend import CannotType

PATIENCE = 5.0  # seconds, and as many again for every ten characters


def run_program(name: str, *arguments: str, text: str = "") -> str:
    """Return what the program prints."""
    if (path := shutil.which(name)) is None:
        missing = tr("Install {} to type directly.", "바로 입력하려면 {} 패키지를 설치하세요.")
        raise CannotType(missing.format(name))
    try:
        return subprocess.run(
            [path, *arguments],
            input=text,
            encoding="utf-8",
            errors="replace",
            env=os.environ | {"LC_ALL": "C.UTF-8"},  # they decode their input by the locale
            capture_output=True,
            check=True,
            timeout=PATIENCE * (1 + len(text) / 10),
        ).stdout
    except subprocess.CalledProcessError as error:
        cause = " ".join(error.stderr.split())[:120] or f"exit status {error.returncode}"
        raise CannotType(f"{name}: {cause}") from error
    except subprocess.TimeoutExpired as error:
        raise CannotType(tr("{} did not answer.", "{}: 응답이 없습니다.").format(name)) from error
    except OSError as error:
        raise CannotType(f"{name}: {error.strerror}") from error
